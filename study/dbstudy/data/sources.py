"""Loading a data set from a name, a file, a folder or memory."""

from pathlib import Path

from dbstudy.data.dataset import Dataset
from dbstudy.data.named import NAMED_SOURCES
from dbstudy.data.options import ReadOptions
from dbstudy.data.prepare import prepare

__all__ = ["NAMED_SOURCES", "ReadOptions", "load_dataset"]


def load_dataset(source: str | Path, options: ReadOptions | None = None) -> Dataset:
    return prepare(NAMED_SOURCES[str(source)](), options or ReadOptions())
