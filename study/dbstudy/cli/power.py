"""`dbstudy power`."""

from pathlib import Path
from typing import Any

import click

from dbstudy.cli.trial_options import load_source, trial_options


@click.command("power")
@trial_options
@click.option(
    "--max-participants",
    type=click.IntRange(2, 1000),
    default=96,
    show_default=True,
    help="The largest cohort to try.",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="Where to write.  [default: a folder named power, beside the report's]",
)
def command(max_participants: int, out: Path | None, **where: Any) -> None:
    """Estimate from a pilot how many participants each effect needs."""
    source = load_source(**where)

    from dbstudy.analysis.report.power_report import print_power, write_power
    from dbstudy.analysis.stats.power import balanced_sizes, power_table

    table = power_table(source.trials, balanced_sizes(source.cohort_step, max_participants))
    plot = write_power(source, table, out or source.home / "power")
    print_power(source, table)
    click.echo(f"Plot, with power.csv beside it: {plot}")
