"""A copy of an AnnData file, with the brushes among its cells' annotations."""

import shutil
from collections.abc import Sequence
from itertools import count
from pathlib import Path

import numpy as np
import pandas as pd

from dbstudy.data.dataset import Dataset
from dbstudy.data.optional import require
from dbstudy.errors import UserError
from dbstudy.files import replacing
from dbstudy.messages import Option

_OPTION = Option("export_h5ad")


def check_export(source: Path | None, target: Path) -> None:
    """Call it before the work begins."""
    if source is None or source.suffix.lower() != ".h5ad":
        problem = " copies an .h5ad file, and none is opened. Leave it out, and use labels.csv."
    elif target.exists() and target.samefile(source):
        problem = f" would replace the input {source}. Give the copy another name."
    elif target.suffix.lower() != ".h5ad":
        problem = f" needs a name that ends in .h5ad, which {target} does not."
    else:
        return
    raise UserError(_OPTION + problem, option="export_h5ad")


def write_h5ad(
    source: Path, target: Path, dataset: Dataset, labels: np.ndarray, names: Sequence[str]
) -> str:
    """Return the name of the new column of `obs`. Only `obs` is read, however large the file."""
    h5py, io = (require(module, "anndata", source) for module in ("h5py", "anndata.io"))
    in_use = dict.fromkeys(names[number - 1] for number in np.unique(labels) if number)
    used = pd.Index(list(in_use), dtype=object)
    name_of_cell = dataset.per_source_row(np.array([None, *names], dtype=object)[labels], None)
    try:
        with replacing(target) as draft:
            with source.open("rb") as original:
                shutil.copyfileobj(original, draft)
            draft.flush()
            with h5py.File(draft.name, "r+") as file:
                obs = io.read_elem(file["obs"])
                if len(obs) != len(name_of_cell):
                    raise OSError(f"{source} has changed since it was opened")
                free = (f"brush_{number}" if number > 1 else "brush" for number in count(1))
                column = next(name for name in free if name not in obs)
                io.write_elem(file["obs"], column, pd.Categorical(name_of_cell, categories=used))
                file["obs"].attrs["column-order"] = [*obs.columns, column]
    except OSError as error:
        raise UserError(
            f"{target} cannot be written ({error.strerror or error}). Your work is saved: check "
            "the folder and the free space, and run the same command again."
        ) from None
    return column
