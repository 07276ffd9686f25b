"""The trial table that we write, and the marks by which a table says what it is."""

import pandas as pd

from dbstudy.analysis.intake.columns import Columns
from dbstudy.analysis.trials import Provenance, Trials
from dbstudy.data.wording import listing
from dbstudy.errors import UserError
from dbstudy.messages import Option

FORMAT_VERSION = 1
MARKS = ("factors", "origin", "simulated", "dbstudy_format")
_TRUE_WORDS = {"true", "yes", "y", "1", "1.0", "simulated"}


def export(trials: Trials, rows: pd.DataFrame) -> pd.DataFrame:
    """`factors` tells them from controlled variables, which a Latin square may cross as well."""
    leading = ["participant", *trials.factors, *(each.name for each in trials.main_measures)]
    secondary = [name for name in trials.measures if name not in leading]
    others = [name for name in rows if name not in leading + secondary]
    marks = {"factors": ":".join(trials.factors), "dbstudy_format": FORMAT_VERSION}
    return rows.assign(**marks)[[*leading, *others, *marks, *secondary]].reset_index(drop=True)


def refuse_newer(columns: Columns) -> None:
    if (pd.to_numeric(columns.text("dbstudy_format"), errors="coerce") > FORMAT_VERSION).any():
        raise UserError(f"{columns.table.name} was written by a newer dbstudy. Upgrade to read it.")


def marked_factors(columns: Columns) -> list[str]:
    written = sorted(set(columns.text("factors")) - {""})
    if len(written) > 1:
        raise UserError(
            f"{columns.table.name} joins studies with different factors ({listing(written)}). "
            "Split the table, or name the shared factors with " + Option("factors") + "."
        )
    return written[0].split(":") if written else []


def marked_origin(columns: Columns, declared_simulated: bool) -> Provenance:
    origin, place = columns.text("origin").str.casefold(), columns.table.place
    simulated = columns.text("simulated").str.casefold().isin(_TRUE_WORDS)
    simulated |= origin == Provenance.SIMULATED
    people = origin == Provenance.PEOPLE
    if simulated.any() and not simulated.all():
        raise UserError(
            f"{place(simulated.argmax())} is marked as simulated, but {place(simulated.argmin())} "
            "is not. Simulated and real trials are never analysed together: split the table."
        )
    if declared_simulated and people.any():
        raise UserError(
            f"{place(people.argmax())} is marked as a person's trial. Drop "
            + Option("simulated", True)
            + "."
        )
    if declared_simulated or simulated.all():
        return Provenance.SIMULATED
    return Provenance.PEOPLE if people.all() else Provenance.UNKNOWN
