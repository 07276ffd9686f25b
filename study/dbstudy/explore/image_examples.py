"""Examples made of a few classes of images, such as the first taste of MNIST."""

from dataclasses import replace

import numpy as np

from dbstudy.data.options import ReadOptions
from dbstudy.data.prepare import prepare, sample_rows
from dbstudy.data.raw import RawData
from dbstudy.data.readers.named import NAMED_SOURCES
from dbstudy.errors import UserError
from dbstudy.explore.projected_data import ProjectedData

DIGITS = ("0", "3", "6", "7")
IMAGES_PER_DIGIT = 150


def mnist_sample(options: ReadOptions) -> ProjectedData:
    raw = draw_from_classes(NAMED_SOURCES["mnist-5k"](), DIGITS, IMAGES_PER_DIGIT, options.seed)
    return ProjectedData("mnist", prepare(raw, options), options)


def draw_from_classes(raw: RawData, classes: tuple[str, ...], each: int, seed: int) -> RawData:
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
