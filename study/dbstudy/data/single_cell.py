"""Single-cell data: a matrix of cells by genes, with what was worked out about each cell."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from dbstudy.data.arrays import as_projection, from_named_matrix
from dbstudy.data.matrices import Matrix, dense, stored_values
from dbstudy.data.names import find_name
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.tables.identifiers import is_whole
from dbstudy.data.tables.side_columns import annotate_from_frame
from dbstudy.data.wording import listing, quoted
from dbstudy.errors import UserError
from dbstudy.messages import Advice, Option

_LAYOUTS = ("X_umap", "X_tsne", "X_draw_graph_fa", "X_draw_graph_fr", "X_phate", "spatial")
_JUDGED_VALUES = 100_000

Stored = Callable[[], Any]
"""Reads one matrix. A file may hold many, of which one is wanted."""


def from_counts(name: str, matrix: Matrix, cells: Any, genes: Any, options: ReadOptions) -> RawData:
    options.refuse(f"{name} has no columns but its genes", "id", "label", "xy")
    raw = from_named_matrix(name, matrix, ("barcode", cells), genes, options)
    raw.is_counts = _are_counts(raw.values)
    raw.notes.append("Read as 10x Genomics counts: each cell is a point. IDs: the barcodes.")
    return raw


def _are_counts(matrix: Matrix) -> bool:
    values = stored_values(matrix).ravel()[:_JUDGED_VALUES]
    return bool(len(values)) and is_whole(values) and values.min() >= 0 and values.max() > 1


def from_anndata(name: str, data: Any, options: ReadOptions) -> RawData:
    def in_memory(matrix: Any) -> Any:
        return matrix.to_memory() if hasattr(matrix, "to_memory") else matrix[:]

    layers = {**({} if data.X is None else {"X": data.X}), **data.layers}
    return from_annotated(
        name,
        data.obs,
        data.var_names,
        {key: partial(in_memory, matrix) for key, matrix in layers.items() if key},
        {
            key: (matrix.shape[1], partial(in_memory, matrix))
            for key, matrix in data.obsm.items()
            if matrix.ndim == 2 and not hasattr(matrix, "columns")
        },
        options,
    )


def from_annotated(
    name: str,
    obs: Any,
    genes: Any,
    layers: Mapping[str, Stored],
    obsm: Mapping[str, tuple[int, Stored]],
    options: ReadOptions,
) -> RawData:
    """AnnData's parts. `layers` includes X, and `obsm` gives each matrix's width too."""
    key, is_named = _feature_key(name, layers, obsm, options)
    ids = (str(obs.index.name or "obs_names"), obs.index)
    matrix = layers[key]() if key in layers else obsm[key][1]()
    columns = genes if key in layers else [f"{key}[{at}]" for at in range(obsm[key][0])]
    ignored = tuple(column for column in options.ignore if find_name(name, obs.columns, column))
    picks = replace(
        options,
        features=() if is_named else options.features,
        ignore=tuple(column for column in options.ignore if column not in ignored),
    )
    raw = from_named_matrix(name, matrix, ids, map(str, columns), picks)
    raw.is_counts = key in layers and _are_counts(raw.values)
    others = [quoted(other) for other in (*layers, *obsm) if other != key]
    raw.notes.append(
        f"The features are from {quoted(key)}"
        + (
            Advice("; ", Option("features"), f" chooses genes, or one of {listing(others, 12)}")
            if others
            else ""
        )
        + "."
    )

    axes = {other: dense(read()) for other, (width, read) in obsm.items() if width in (2, 3)}
    layout = next((other for other in _LAYOUTS if other in axes), None)
    if layout and not options.projection_columns and not options.projection_file:
        raw.projection = as_projection(name, axes.pop(layout)[:, :2], len(obs))
        raw.notes.append(f"Projection: {quoted(layout)}.")
    frame = obs.assign(
        **{f"{other}[{at}]": array[:, at] for other, array in axes.items() for at in (0, 1)}
    )
    annotate_from_frame(raw, frame, options)
    return raw


def _feature_key(
    name: str, layers: Mapping[str, Stored], obsm: Mapping[str, object], options: ReadOptions
) -> tuple[str, bool]:
    """The matrix that holds the features, and whether the user named it and not some genes."""
    keys = [*layers, *obsm]
    if len(options.features) == 1 and (key := find_name(name, keys, options.features[0])):
        return key, True
    for key in ("X",) if options.features else ("X_pca", "X"):
        if key in keys:
            return key, False
    raise UserError(
        f"{name} has no matrix X; it has {listing(map(quoted, keys), 20) or 'no other either'}."
        + Advice(" Choose one with ", Option("features"), "."),
        option="features",
    )
