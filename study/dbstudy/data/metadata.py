"""IDs, labels, texts and a layout that are kept apart from the features."""

from dataclasses import replace

from dbstudy.data.matching import match_any_ids
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.data.row_table import with_first_line
from dbstudy.data.tables.side_columns import annotate
from dbstudy.data.tables.table import Table
from dbstudy.data.wording import count, listing, quoted


def for_the_source(options: ReadOptions, metadata: Table) -> ReadOptions:
    """Without the options that name columns of the metadata."""

    def is_there(name: str | None) -> bool:
        return bool(name and metadata.find(name))

    return replace(
        options,
        id_column=None if is_there(options.id_column) else options.id_column,
        label_column=None if is_there(options.label_column) else options.label_column,
        ignore=tuple(name for name in options.ignore if not is_there(name)),
        projection_columns=None
        if any(map(is_there, options.projection_columns or ()))
        else options.projection_columns,
    )


def attach_metadata(raw: RawData, table: Table, options: ReadOptions) -> None:
    table = with_first_line(table, len(raw.ids))
    match = match_any_ids(raw.row_ids, raw.annotations, table)
    rows, key = match.rows, match.key
    raw.notes += [f"{table.name}: " + note for note in table.notes]
    columns = listing(map(quoted, table.columns), 12)
    raw.notes += [f"Metadata: {columns} of {table.name}, {match.how}.", *match.notes]
    if missing := [quoted(name) for name in raw.ids[rows < 0]]:
        raw.notes.append(f"No metadata for {count(len(missing), 'row')}: {listing(missing)}.")
    own = for_the_source(options, table)
    choices = ReadOptions(
        id_column=key or (None if own.id_column else options.id_column),
        label_column=None if own.label_column else options.label_column,
        ignore=tuple(name for name in options.ignore if name not in own.ignore),
        projection_columns=None if own.projection_columns else options.projection_columns,
    )
    annotate(raw, table, rows, choices, sets_ids=key is None)
