"""The Fashion-MNIST use case: labelling four kinds of garment whose true labels are hidden."""

from pathlib import Path

import numpy as np

from dbstudy.data.options import ReadOptions
from dbstudy.data.prepare import prepare
from dbstudy.data.raw import RawData, from_pixels
from dbstudy.data.readers.idx import idx_image_files, read_idx_files
from dbstudy.data.readers.named import FASHION_CLASSES, NAMED_SOURCES
from dbstudy.errors import UserError
from dbstudy.explore.image_examples import draw_from_classes
from dbstudy.explore.projected_data import ProjectedData
from dbstudy.messages import Option, command_line

GARMENTS = ("T-shirt/top", "Trouser", "Sandal", "Dress")
IMAGES_PER_GARMENT = 120


def fashion(folder: Path | None, options: ReadOptions) -> ProjectedData:
    everything = _find_fashion() if folder is None else _read_fashion(folder)
    raw = draw_from_classes(everything, GARMENTS, IMAGES_PER_GARMENT, options.seed)
    return ProjectedData("fashion", prepare(raw, options), options, hide_labels=True)


def _find_fashion() -> RawData:
    try:
        return NAMED_SOURCES["fashion-mnist"]()
    except UserError as error:
        command = command_line("explore", Option("example", "fashion"), "FOLDER")
        raise UserError(error.words + f" With a folder: {command}") from None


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
