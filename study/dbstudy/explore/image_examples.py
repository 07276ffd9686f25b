"""The examples made of images: a first taste of MNIST, and labelling Fashion-MNIST."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from dbstudy.data.options import ReadOptions
from dbstudy.data.prepare import prepare, sample_rows
from dbstudy.data.raw import RawData, from_pixels
from dbstudy.data.readers.idx import idx_image_files, read_idx_files
from dbstudy.data.readers.named import FASHION_CLASSES, NAMED_SOURCES
from dbstudy.errors import UserError
from dbstudy.explore.projected_data import ProjectedData

DIGITS = ("0", "3", "6", "7")
IMAGES_PER_DIGIT = 150
GARMENTS = ("T-shirt/top", "Trouser", "Sandal", "Dress")
IMAGES_PER_GARMENT = 120


def mnist_sample(options: ReadOptions) -> ProjectedData:
    raw = _draw(NAMED_SOURCES["mnist-5k"](), DIGITS, IMAGES_PER_DIGIT, options.seed)
    return ProjectedData("mnist", prepare(raw, options), options)


def fashion(folder: Path | None, options: ReadOptions) -> ProjectedData:
    everything = _find_fashion() if folder is None else _read_fashion(folder)
    raw = _draw(everything, GARMENTS, IMAGES_PER_GARMENT, options.seed)
    return ProjectedData("fashion", prepare(raw, options), options, hide_labels=True)


def _find_fashion() -> RawData:
    try:
        return NAMED_SOURCES["fashion-mnist"]()
    except UserError as error:
        raise UserError(
            f"{error} With a folder: dbstudy explore --example fashion FOLDER"
        ) from None


def _read_fashion(folder: Path) -> RawData:
    paths = idx_image_files(folder) if folder.is_dir() else []
    images, classes, notes = read_idx_files(paths) if paths else (None, None, [])
    if images is None or classes is None or images.ndim != 3 or images.dtype != np.uint8:
        raise UserError(
            f"{folder} is not a folder of Fashion-MNIST's IDX files. It needs "
            "train-images-idx3-ubyte.gz and train-labels-idx1-ubyte.gz, or the t10k pair."
        )
    if not np.isin(classes, range(len(FASHION_CLASSES))).all():
        raise UserError(f"{folder} has labels other than 0 to 9. Give Fashion-MNIST's files.")
    raw = from_pixels(str(folder), images, np.array(FASHION_CLASSES)[classes.astype(int)])
    raw.notes += notes
    return raw


def _draw(raw: RawData, classes: tuple[str, ...], each: int, seed: int) -> RawData:
    """A seeded draw from each class. The images keep their index in the whole set as their ID."""
    if raw.labels is None or raw.images is None:
        raise UserError(f"{raw.name} has no labels file. Install or download it again.")
    drawn = []
    for name in classes:
        rows = np.flatnonzero(raw.labels == name)
        if len(rows) < each:
            raise UserError(
                f"{raw.name} has {len(rows)} images of {name}, and the example needs {each}. "
                "Give the complete files."
            )
        drawn.append(rows[sample_rows(len(rows), ReadOptions(sample=each, seed=seed))])
    rows = np.sort(np.concatenate(drawn))
    note = f"Drew {each} images each of {', '.join(classes)}, with seed {seed}."
    return replace(
        raw,
        values=raw.values[rows],
        ids=raw.ids[rows],
        labels=raw.labels[rows],
        images=raw.images[rows],
        notes=[*raw.notes, note],
    )
