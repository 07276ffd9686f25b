"""From what is assigned to `view.labels` to a brush number for each point."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dbstudy.data.dataset import Dataset
from dbstudy.errors import UserError


def brushes_from(given: ArrayLike, dataset: Dataset, most: int) -> tuple[np.ndarray, list[str]]:
    """Return the numbers, and the brushes' names if the labels were text or categories."""
    rows = len(dataset.row_status)
    shape = np.shape(given)
    if shape != (rows,):
        raise UserError(
            f"labels needs one value for each of the {rows:,} rows, but has the shape {shape}."
        )
    column = pd.Series(given).infer_objects()
    if pd.api.types.is_numeric_dtype(column):
        return _numbers(column.to_numpy(dtype=float, na_value=0), most)[dataset.rows], []
    classes = column.iloc[dataset.rows].astype("category")
    classes = classes.cat.set_categories([name for name in classes.cat.categories if name != ""])
    names = [str(name) for name in classes.cat.categories]
    if len(names) > most:
        raise UserError(
            f"labels has {len(names):,} different values, and there are only {most} brushes. "
            "Set the rarer ones to None."
        )
    return classes.cat.codes.to_numpy(dtype=np.int64) + 1, names


def _numbers(numbers: np.ndarray, most: int) -> np.ndarray:
    wrong = np.flatnonzero((numbers < 0) | (numbers > most) | (numbers != numbers.round()))
    if wrong.size:
        value = numbers[wrong[0]]
        remedy = " If -1 marks noise, add 1 to all of them." if value == -1 else ""
        raise UserError(
            f"labels[{wrong[0]}] is {value:g}. A label is a brush's number, from 1 to {most}, "
            f"or 0 for no brush.{remedy}"
        )
    return numbers.astype(np.int64)
