"""From bare arrays, alone or under their usual names, to rows with IDs, labels and images."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dbstudy.data.limits import check_size
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData, as_text, square_images
from dbstudy.data.tables.identifiers import counts_rows
from dbstudy.data.wording import listing, quoted
from dbstudy.errors import UserError
from dbstudy.messages import Option, Words

# The names under which an archive or a JSON object may hold each part, in order of preference.
_KEYS = {
    "data": ("data", "hd", "features", "embeddings", "x", "x_train"),
    "projection": ("projection", "ld"),
    "labels": ("labels", "label", "y", "y_train", "target"),
    "images": ("images",),
    "ids": ("ids", "id"),
}
_NUMBERED_ROWS = "IDs: the rows are numbered from 0."


def from_parts(name: str, parts: dict[str, Any], options: ReadOptions) -> RawData:
    """Data, with any of a projection, labels, images and IDs, under their usual names."""
    keys = _assign_keys(name, parts, options)
    raw = from_array(name, parts[keys["data"]], options)
    unused = [quoted(key) for key in parts if key not in keys.values()]
    uses = [f"{role} from {quoted(key)}" for role, key in keys.items()]
    raw.notes.append(f"Read {', '.join(uses)}.")
    if unused:
        raw.notes.append(f"Not used: {listing(unused)}.")
    if "projection" in keys:
        raw.projection = as_projection(name, parts[keys["projection"]], len(raw.ids))
    if "images" in keys:
        raw.images = as_images(name, parts[keys["images"]], len(raw.ids))
    if "labels" in keys:
        raw.labels = _one_per_row(raw, keys["labels"], parts[keys["labels"]]).astype(str)
    if "ids" in keys:
        raw.id_name, raw.ids = "id", _one_per_row(raw, keys["ids"], parts[keys["ids"]])
        raw.notes.remove(_NUMBERED_ROWS)
    return raw


def from_array(name: str, data: Any, options: ReadOptions) -> RawData:
    """Rows of numbers, or a stack of images."""
    _refuse_column_choice(name, options)
    array = _numeric(name, "the data", data)
    if array.ndim < 2 or not array.size:
        raise UserError(
            f"{name}: the data has shape {array.shape}. It needs one row of numbers per point."
        )
    check_size(name, len(array), array[0].size, options.sample)
    values = array.reshape(len(array), -1)
    is_stack = array.ndim == 3 or (array.ndim == 4 and {array.shape[1], array.shape[3]} & {1, 3, 4})
    images = as_images(name, array, len(array)) if is_stack else square_images(values)
    stem = "column" if images is None else "pixel"
    names = tuple(f"{stem} {number}" for number in range(values.shape[1]))
    notes: list[Words] = [_NUMBERED_ROWS]
    notes += [
        f"Check {quoted(names[at])}: it counts the rows, and is used as a feature. "
        "If it is an ID, remove it from the array."
        for at in {0, len(names) - 1}
        if images is None and counts_rows(values[:, at])
    ]
    ids = as_text(range(len(values)))
    return RawData(name, values, names, "index", ids, images=images, notes=notes)


def refuse_named_columns(name: str, options: ReadOptions) -> None:
    if options.id_column or options.label_column:
        option = "id" if options.id_column else "label"
        raise UserError(
            f"{name} has no named columns. Leave out " + Option(option) + ".", option=option
        )
    _refuse_column_choice(name, options)


def _refuse_column_choice(name: str, options: ReadOptions) -> None:
    if options.features or options.ignore or options.projection_columns:
        raise UserError(
            f"{name} has no named columns, so none can be chosen. "
            "Leave out that option, or save the data as a table."
        )


def as_projection(name: str, projection: Any, rows: int) -> NDArray[np.float64]:
    array = _numeric(name, "the projection", projection)
    if array.shape != (rows, 2):
        raise UserError(
            f"{name}: the projection has shape {array.shape}. "
            f"It needs an x and a y for each row of the data: ({rows}, 2)."
        )
    return np.array(array, dtype=np.float64)


def as_images(name: str, images: Any, rows: int) -> NDArray[np.uint8]:
    """Bytes, shaped (rows, height, width) or (rows, height, width, 3)."""
    array = _numeric(name, "the images", images)
    given = array.shape
    side = round(given[-1] ** 0.5) if array.ndim == 2 else 0
    if side and side * side == given[-1]:
        array = array.reshape(-1, side, side)
    if array.ndim == 4 and given[3] not in (1, 3, 4):
        array = array.transpose(0, 2, 3, 1)  # PyTorch puts the channels first.
    if array.ndim == 4 and array.shape[3] in (1, 3, 4):
        array = array[..., 0] if array.shape[3] == 1 else array[..., :3]
    is_colour = array.ndim == 4 and array.shape[3] == 3
    if not (array.ndim == 3 or is_colour) or len(array) != rows or not array.size:
        raise UserError(
            f"{name}: the images have shape {given}. Give one for each row of the data: "
            f"({rows}, height, width), or ({rows}, height, width, 3) for colour."
        )
    if array.dtype == np.uint8:
        return array
    levels = np.nan_to_num(array.astype(np.float32), posinf=0, neginf=0)
    low = min(levels.min(), 0)
    return np.asarray(np.round((levels - low) * (255 / (levels.max() - low or 1))), dtype=np.uint8)


def _assign_keys(name: str, parts: dict[str, Any], options: ReadOptions) -> dict[str, str]:
    present = {key.strip().lower(): key for key, part in parts.items() if part is not None}
    has = f"It has {listing(map(quoted, parts), 20) or 'nothing'}."
    keys = {}
    for role, names in _KEYS.items():
        if found := [present[key] for key in names if key in present]:
            keys[role] = found[0]
    for role, option, wanted in (
        ("labels", "label", options.label_column),
        ("ids", "id", options.id_column),
    ):
        if wanted:
            if wanted.lower() not in present:
                raise UserError(f"{name} has no array {quoted(wanted)}. {has}", option=option)
            keys[role] = present[wanted.lower()]
    if "data" not in keys:
        others = [key for key in parts if key not in keys.values()]
        matrices = [key for key in others if getattr(parts[key], "ndim", 0) >= 2]
        if len(matrices) != 1 and "images" not in keys:
            raise UserError(
                f"{name}: cannot tell which array is the data. {has} Call the data 'hd' or 'data', "
                "and any projection 'ld' or 'projection'."
            )
        keys = {"data": matrices[0] if len(matrices) == 1 else keys["images"], **keys}
    return keys


def _numeric(name: str, what: str, data: Any) -> NDArray[Any]:
    if hasattr(data, "toarray"):  # A sparse matrix.
        data = data.toarray()
    if np.ma.isMaskedArray(data):
        data = np.ma.filled(data.astype(np.float64), np.nan)
    try:
        array = np.asarray(data)
        if array.dtype.kind in "OUS":
            array = array.astype(np.float64)
    except (ValueError, TypeError, OverflowError):
        raise UserError(
            f"{name}: {what} must be equally long rows of numbers{_first_bad_row(data)}."
        ) from None
    if array.dtype.kind not in "biuf":
        raise UserError(f"{name}: {what} must be real numbers, not {array.dtype}. Convert it.")
    return array.view(np.uint8) if array.dtype.kind == "b" else array


def _first_bad_row(data: Any) -> str:
    for index, row in enumerate(data if isinstance(data, list | tuple | np.ndarray) else ()):
        try:
            if np.asarray(row, dtype=np.float64).shape != np.shape(data[0]):
                return f", but the row at index {index} differs in length from the first"
        except (ValueError, TypeError, OverflowError):
            return f", but the row at index {index} is {quoted(str(row))}"
    return ""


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
