"""Keep large neighbourhoods on disk, so that a data set is prepared once."""

import contextlib
import hashlib
import zipfile

import numpy as np
from numpy.typing import ArrayLike

from dbstudy.brushing.neighbors.neighborhood import Neighborhood, checked_data
from dbstudy.files import cache_folder, keep_newest, replacing
from dbstudy.progress import Progress

_FORMAT = 1
_CACHED_FROM_ROWS = 5000
_MOST_FILES = 8


def cached_neighborhood(
    data: ArrayLike, progress: Progress | None = None, kind: type[Neighborhood] = Neighborhood
) -> Neighborhood:
    array = checked_data(data)
    if len(array) < _CACHED_FROM_ROWS:
        return kind(array, progress)
    digest = hashlib.sha256(repr(array.shape).encode())
    digest.update(array.data)
    path = cache_folder() / "neighborhoods" / f"v{_FORMAT}-{kind.__name__}-{digest.hexdigest()}.npz"
    # A missing, damaged or unwritable cache costs time and nothing else.
    unreadable = (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile)
    with contextlib.suppress(*unreadable), path.open("rb") as stored, np.load(stored) as tables:
        return kind._from_tables(array, tables)
    neighborhood = kind(array, progress)
    with contextlib.suppress(OSError):
        with replacing(path) as file:
            np.savez(file, allow_pickle=False, **neighborhood._tables())
        keep_newest(path.parent, "*.npz", _MOST_FILES)
    return neighborhood
