"""Stata's .dta. Variables with value labels become categories."""

import struct
import warnings
from pathlib import Path

import pandas as pd

from dbstudy.data.options import ReadOptions
from dbstudy.data.tables.table import Table
from dbstudy.data.tables.typed_columns import table_from_frame
from dbstudy.data.text import open_bytes
from dbstudy.errors import UserError


def read(path: Path, options: ReadOptions) -> Table:
    try:
        with open_bytes(path) as file, warnings.catch_warnings(action="ignore"):
            frame = pd.read_stata(file)
    except (ValueError, KeyError, IndexError, OverflowError, struct.error, StopIteration) as error:
        raise UserError(
            f"{path} cannot be read as a Stata file ({str(error).strip()[:200]}). "
            "In Stata, save it as CSV with `export delimited`."
        ) from None
    return table_from_frame(str(path), frame)
