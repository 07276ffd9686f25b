"""The large data that the benchmarks run on. Nothing here downloads."""

import os
import struct
from functools import cache
from pathlib import Path

import numpy as np

from dbstudy.data.dataset import Dataset
from dbstudy.data.readers import named
from dbstudy.data.readers.idx import idx_image_files
from dbstudy.data.sources import load_dataset
from dbstudy.errors import UserError
from dbstudy.explore.projection import pca
from dbstudy.files import cache_folder, replacing

FASHION_VARIABLE = "DBSTUDY_FASHION_MNIST"
_FASHION_IMAGES = 70_000


def fashion_folder() -> Path:
    """Fashion-MNIST's IDX files: in the folder that the user names, Debian's, or the cache's."""
    if given := os.environ.get(FASHION_VARIABLE):
        if not _has_images(folder := Path(given).expanduser().resolve()):
            raise UserError(f"{FASHION_VARIABLE} names {folder}, which holds no IDX image files.")
        return folder
    if _has_images(named.DEBIAN_FASHION_FOLDER):
        return named.DEBIAN_FASHION_FOLDER
    folder = cache_folder() / "fashion-mnist"
    if not _has_images(folder):
        downloaded = next(cache_folder().glob("openml/**/Fashion-MNIST.arff.gz"), None)
        if downloaded is None:
            raise UserError(
                "There is no Fashion-MNIST on this computer, and the benchmarks download nothing. "
                f"Install Debian's dataset-fashion-mnist, or set {FASHION_VARIABLE} to a folder "
                "with its four IDX files."
            )
        _convert_arff(downloaded, folder)
    return folder


@cache
def fashion() -> Dataset:
    dataset = load_dataset(fashion_folder())
    if len(dataset) != _FASHION_IMAGES or dataset.labels is None:
        raise UserError(
            f"{fashion_folder()} does not hold {_FASHION_IMAGES:,} labelled images. It needs the "
            "images and the labels of both the train and the t10k part."
        )
    return dataset


@cache
def fashion_rows() -> np.ndarray:
    """All of Fashion-MNIST, in 50 principal components."""
    return pca(fashion().features, 50)


def million_rows() -> np.ndarray:
    """Made up: 20 Gaussian clusters of unequal size in 50 dimensions.

    Each has axes of its own, whose variances fall as 1 / rank^1.3, about as Fashion-MNIST's do.
    """
    random = np.random.default_rng(0)
    spreads = np.arange(1, 51) ** -0.65
    rows = random.standard_normal((1_000_000, 50), dtype=np.float32)
    clusters = random.choice(20, len(rows), p=random.dirichlet(np.full(20, 5)))
    for cluster in range(20):
        axes = np.linalg.qr(random.normal(size=(50, 50)))[0] * spreads[:, None]
        centre = 2 * spreads * random.normal(size=50)
        rows[clusters == cluster] = rows[clusters == cluster] @ axes + centre
    return rows


def _has_images(folder: Path) -> bool:
    return folder.is_dir() and bool(idx_image_files(folder))


def _convert_arff(path: Path, folder: Path) -> None:
    """scikit-learn's own reader would go to OpenML for whatever its cache lacks."""
    cells = np.loadtxt(path, np.uint8, comments=("@", "%"), delimiter=",")
    parts = {"labels-idx1": cells[:, -1], "images-idx3": cells[:, :-1].reshape(-1, 28, 28)}
    for name, array in parts.items():
        with replacing(folder / f"all-{name}-ubyte") as file:
            file.write(struct.pack(f">4B{array.ndim}I", 0, 0, 8, array.ndim, *array.shape))
            file.write(array.tobytes())
