"""The options by which `analyze` and `power` find their trials."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import click
from click.core import ParameterSource

from dbstudy.cli.shared_options import simulated_option, study_option
from dbstudy.data.options import DECIMALS

if TYPE_CHECKING:
    from dbstudy.analysis.source import Source

_OPTIONS = (
    study_option,
    simulated_option,
    click.option(
        "--trials",
        type=click.Path(exists=True, dir_okay=False, path_type=Path),
        help="Read this CSV, TSV or xlsx table of trials, and no records.",
    ),
    click.option(
        "--factors",
        metavar="A,B,C",
        help="The table's factors.  [default: the columns that are crossed]",
    ),
    click.option("--sheet", metavar="NAME", help="The table's sheet, in a workbook."),
    click.option("--encoding", metavar="NAME", help="The table's encoding, such as cp1252."),
    click.option("--decimal", type=click.Choice(DECIMALS), help="The table's decimal mark."),
)


def trial_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def load_source(
    study_name: str,
    simulated: bool,
    trials: Path | None,
    factors: str | None,
    **reading: str | None,
) -> "Source":
    from dbstudy.analysis.source import study_source, table_source
    from dbstudy.catalog.finding import load_study
    from dbstudy.data.formats import read_table

    if trials is None:
        for name, value in {"factors": factors, **reading}.items():
            if value is not None:
                raise click.UsageError(f"--{name} describes a table, so it needs --trials FILE.")
        return study_source(load_study(study_name), simulated=simulated)

    named = click.get_current_context().get_parameter_source("study_name")
    study = None if named is ParameterSource.DEFAULT else load_study(study_name)
    table = read_table(
        trials, sheet=reading["sheet"], encoding=reading["encoding"], decimal=reading["decimal"]
    )
    names = factors.split(",") if factors else []
    return table_source(trials, table, names, study, Path(), simulated=simulated)
