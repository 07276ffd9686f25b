"""Several arrays in one file: which is the data, and which are its labels, IDs and images."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.arrays import NUMBERED_ROWS, as_projection, from_array, numeric_array
from dbstudy.data.options import ReadOptions
from dbstudy.data.pictures import as_images
from dbstudy.data.raw import RawData
from dbstudy.data.row_ids import as_text
from dbstudy.data.tables.side_columns import annotate
from dbstudy.data.tables.typed_columns import arrow_cells, table_from_columns
from dbstudy.data.wording import listing, quoted
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option

# The names under which an archive or a JSON object may hold each part, in order of preference.
KEYS = {
    "data": ("data", "hd", "features", "embeddings", "x", "x_train"),
    "projection": ("projection", "ld"),
    "labels": ("labels", "label", "y", "y_train", "target"),
    "images": ("images",),
    "ids": ("ids", "id"),
}


def from_named_arrays(name: str, arrays: dict[str, Any], options: ReadOptions) -> RawData:
    options.refuse(f"{name} has no named columns", "ignore", "xy")
    keys = _assign_keys(name, arrays, options)
    unnamed = replace(options, id_column=None, label_column=None, features=())
    raw = from_array(name, arrays[keys["data"]], unnamed)
    raw.notes.append(
        f"Read {', '.join(f'{role} from {quoted(key)}' for role, key in keys.items())}."
    )
    rows = len(raw.ids)
    if "projection" in keys:
        raw.projection = as_projection(name, arrays[keys["projection"]], rows)
    if "images" in keys:
        raw.images = as_images(
            name, numeric_array(name, "the images", arrays[keys["images"]]), rows
        )
    if "labels" in keys:
        raw.labels = _one_per_row(raw, keys["labels"], arrays[keys["labels"]]).astype(str)
    if "ids" in keys:
        raw.id_name, raw.ids = "id", _one_per_row(raw, keys["ids"], arrays[keys["ids"]])
        raw.notes.remove(NUMBERED_ROWS)

    others = {key: array for key, array in arrays.items() if key not in keys.values()}
    columns = [
        (key, arrow_cells(array))
        for key, array in others.items()
        if _is_column(array, rows) and not options.as_released
    ]
    if columns:
        table = table_from_columns(name, columns)
        annotate(raw, table, np.arange(rows), ReadOptions(), sets_ids=True)
        raw.notes.append(f"Annotations: {listing(map(quoted, raw.annotations))}.")
    if unused := [quoted(key) for key in others if key not in dict(columns)]:
        raw.notes.append(f"Not used: {listing(unused)}.")
    return raw


def _is_column(array: Any, rows: int) -> bool:
    if isinstance(array, list):
        return len(array) == rows and not isinstance(array[0], list)
    return getattr(array, "shape", None) == (rows,)


def _assign_keys(name: str, arrays: dict[str, Any], options: ReadOptions) -> dict[str, str]:
    present = {key.strip().lower(): key for key, array in arrays.items() if array is not None}
    has = f"It has {listing(map(quoted, arrays), 20) or 'nothing'}."
    keys = {}
    for role, names in KEYS.items():
        if found := [present[key] for key in names if key in present]:
            keys[role] = found[0]
    for role, option, wanted in (
        ("data", "features", ",".join(options.features)),
        ("labels", "label", options.label_column),
        ("ids", "id", options.id_column),
    ):
        if wanted:
            if wanted.lower() not in present:
                raise UserError(f"{name} has no array {quoted(wanted)}. {has}", option=option)
            keys[role] = present[wanted.lower()]
    if "data" not in keys:
        others = [key for key in arrays if key not in keys.values()]
        matrices = [key for key in others if getattr(arrays[key], "ndim", 0) >= 2]
        if len(matrices) != 1 and "images" not in keys:
            raise UserError(
                f"{name}: cannot tell which array is the data. {has} Call the data 'hd' or 'data', "
                "and any projection 'ld' or 'projection'"
                + Advice(", or name the data with ", Option("features"))
                + "."
            )
        keys = {"data": matrices[0] if len(matrices) == 1 else keys["images"], **keys}
    return keys


def _one_per_row(raw: RawData, key: str, items: Any) -> NDArray[np.object_]:
    array = np.squeeze(np.asarray(items, dtype=object))
    if array.shape != raw.ids.shape:
        raise UserError(
            f"{raw.name}: {quoted(key)} has shape {array.shape}. "
            f"It needs one value for each of the {len(raw.ids):,} rows."
        )
    return as_text(map(_item_text, array))


def _item_text(item: object) -> str:
    if isinstance(item, bytes):
        return item.decode("utf-8", errors="replace")
    if isinstance(item, float):
        return str(item).removesuffix(".0")
    return "" if item is None else str(item)
