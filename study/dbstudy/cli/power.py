"""`dbstudy power`."""

from pathlib import Path
from typing import Any

import click

from dbstudy.cli.trial_options import load_source, trial_options
from dbstudy.messages import as_flag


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
def command(max_participants: int, out: Path | None, **options: Any) -> None:
    """Estimate from a pilot how many participants each effect and finding needs."""
    source = load_source(**options)

    from dbstudy.analysis.report.power_report import print_power, write_power
    from dbstudy.analysis.results import main_tests
    from dbstudy.analysis.stats.power import balanced_sizes, finding_power, power_table
    from dbstudy.paper.findings.judging import PAPER

    trials, tests = source.trials, main_tests(source.trials)
    sizes = balanced_sizes(source.cohort_step, max_participants, trials.groups)
    table = power_table(trials, tests, sizes)
    findings = finding_power(trials, PAPER.judge(trials, tests), sizes)
    plot = write_power(source, table, findings, out or source.home / "power")
    print_power(source, table, findings, as_flag)
    click.echo(f"Plot, with power.csv beside it: {plot}")
