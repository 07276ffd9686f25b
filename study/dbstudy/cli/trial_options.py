"""The options by which `analyze` and `power` find their trials."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from dbstudy.cli.progress import progress_bar
from dbstudy.cli.shared_options import comma_separated, simulated_option, study_option
from dbstudy.data.options import DECIMALS

if TYPE_CHECKING:
    from dbstudy.analysis.source import Source


def _filters(
    context: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> dict[str, list[str]]:
    wanted: dict[str, list[str]] = {}
    for each in given:
        column, equals, value = each.partition("=")
        if not equals or column.endswith(("!", "<", ">")):
            raise click.BadParameter(f"{each!r} is not COLUMN=VALUE, such as phase=main.")
        wanted.setdefault(column.strip(), []).append(value.strip())
    return wanted


_OPTIONS = (
    study_option,
    simulated_option,
    click.option(
        "--exclude-flag",
        metavar="FLAG",
        multiple=True,
        callback=comma_separated,
        help="Leave out the trials with this flag, such as paused. Repeatable.",
    ),
    click.option(
        "--trials",
        type=click.Path(exists=True, dir_okay=False, path_type=Path),
        help="Read this CSV, TSV or xlsx table of trials, and no records.",
    ),
    click.option(
        "--participant",
        metavar="COLUMN",
        help="The table's column of IDs.  [default: participant, subject, id or the like]",
    ),
    click.option(
        "--measure",
        metavar="COLUMN",
        multiple=True,
        help="A column to analyse. Repeatable.  [default: f1 and time_s, or the only candidate]",
    ),
    click.option(
        "--factors",
        metavar="A,B,C",
        multiple=True,
        callback=comma_separated,
        help="The table's factors; repeats are averaged.  [default: the columns that are crossed]",
    ),
    click.option(
        "--between",
        metavar="A,B",
        multiple=True,
        callback=comma_separated,
        help="The table's between-subject factors.",
    ),
    click.option(
        "--stimulus",
        metavar="COLUMN",
        help="The table's column that names what each trial showed.  [default: stimulus]",
    ),
    click.option(
        "--where",
        metavar="COLUMN=VALUE",
        multiple=True,
        callback=_filters,
        help="Keep only these rows. Repeatable; values for one column are alternatives.",
    ),
    click.option(
        "--blanks",
        type=click.Choice(["refuse", "drop"]),
        help="What to do about the table's blank cells.  [default: refuse]",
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
    exclude_flag: tuple[str, ...],
    trials: Path | None,
    **about: Any,
) -> "Source":
    """`about` holds the options that describe a table."""
    for name, value in about.items():
        if value and trials is None:
            raise click.UsageError(f"--{name} describes a table, so it needs --trials FILE.")

    from dbstudy.analysis.intake.request import TableRequest
    from dbstudy.analysis.source import study_source, table_source
    from dbstudy.catalog.finding import load_study
    from dbstudy.data.formats import read_table
    from dbstudy.paper.outcomes import BRUSHING

    if trials is None:
        own = load_study(study_name)
        with progress_bar() as progress:
            return study_source(
                own, BRUSHING, simulated=simulated, excluded_flags=exclude_flag, progress=progress
            )

    named = click.get_current_context().get_parameter_source("study_name")
    study = None if named is ParameterSource.DEFAULT else load_study(study_name)
    table = read_table(
        trials, **{name: about.pop(name) for name in ("sheet", "encoding", "decimal")}
    )
    measures, drop = about.pop("measure"), about.pop("blanks") == "drop"
    request = TableRequest(measures=measures, drop_blanks=drop, simulated=simulated, **about)
    return table_source(
        table, request, BRUSHING, path=trials, excluded_flags=exclude_flag, study=study
    )
