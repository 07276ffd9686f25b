"""Telling a condition that was repeated on purpose from a row that was entered twice."""

import pandas as pd

from dbstudy.analysis.intake.columns import Columns
from dbstudy.data.wording import count
from dbstudy.errors import UserError
from dbstudy.messages import Option, Words


def refuse_repeats(columns: Columns, frame: pd.DataFrame, factors: list[str]) -> None:
    """Where the factors were only inferred, a repeat may be a mistake or an overlooked factor."""
    cells = frame.groupby(["participant", *factors]).ngroup()
    if cells.is_unique:
        return
    mistake = (
        "Many rows are doubled: a factor's column may be missing or empty."
        if cells.duplicated().mean() > 0.25
        else "Remove one of the two rows, or correct its condition."
    )
    on_purpose = Option("factors", ",".join(factors))
    remedy = f"{mistake} If conditions were repeated on purpose, give " + on_purpose
    raise _doubled(columns, frame, factors, cells, remedy + " and the repeats are averaged.")


def check_repeats(columns: Columns, frame: pd.DataFrame, factors: list[str]) -> None:
    """Ratings may repeat exactly, so copies are refused only if the table is even without them."""
    cells = frame.groupby(["participant", *factors]).ngroup()
    if cells.is_unique:
        return
    whole = pd.DataFrame({name: columns.text(name) for name in columns.headings})
    rows = whole.groupby(list(whole)).ngroup()
    copies = rows.duplicated()
    if rows.duplicated(keep=False).all():
        remedy = "Every row has a copy, as if the table was pasted twice. Remove the copies."
        raise _doubled(columns, frame, factors, rows, remedy)
    if copies.any() and cells[~copies].value_counts().nunique() == 1:
        raise _doubled(columns, frame, factors, rows, "The two rows are equal. Remove one.")
    fewest, most = cells.value_counts().agg(["min", "max"])
    each = f"{fewest} to {most}" if fewest < most else most
    columns.notes.append(f"Each participant's {each} trials of a condition were averaged.")
    if copies.any():
        columns.notes.append(
            f"Kept {count(copies.sum(), 'row')} equal to an earlier one in every column (the "
            f"first: {columns.table.place(copies.argmax())})."
        )


def _doubled(
    columns: Columns, frame: pd.DataFrame, factors: list[str], keys: pd.Series, remedy: Words
) -> UserError:
    row, place = keys.duplicated().argmax(), columns.table.place
    return UserError(
        f"{place(row)}: a doubled trial. Participant {frame.at[row, 'participant']} already has "
        f"{' / '.join(frame.loc[row, factors])} ({place((keys == keys[row]).argmax())}). " + remedy
    )
