"""Options that several commands share."""

import csv

import click

study_option = click.option(
    "--study",
    "study_name",
    default="study1",
    show_default=True,
    metavar="NAME|FILE",
    help="A bundled study (study1, study2, pilot) or a TOML study file.",
)

simulated_option = click.option(
    "--simulated", is_flag=True, help="Use the simulated participants' records, not people's."
)

jobs_option = click.option(
    "--jobs",
    type=click.IntRange(min=1),
    help="Worker processes; the result is the same for any number.  [default: one per core]",
)

monitor_option = click.option(
    "--monitor",
    type=click.IntRange(min=1),
    metavar="N",
    help="The monitor to open the window on; `dbstudy doctor` lists them.  [default: 1]",
)


def comma_separated(
    _context: click.Context, _option: click.Parameter, lists: tuple[str, ...]
) -> tuple[str, ...]:
    """Split at commas; a name that has one goes in double quotes, as in CSV."""
    rows = csv.reader(lists, skipinitialspace=True)
    return tuple(name.strip() for row in rows for name in row if name.strip())
