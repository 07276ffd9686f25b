"""`dbstudy analyze`."""

from pathlib import Path
from typing import Any

import click

from dbstudy.cli.trial_options import load_source, trial_options


@click.command("analyze")
@trial_options
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="Where to write.  [default: results/STUDY/report, results/STUDY/simulated/report, or "
    "results/FILE-table/report]",
)
def command(out: Path | None, **where: Any) -> None:
    """Write the statistics, figures and report of a study or a table of trials."""
    source = load_source(**where)

    from dbstudy.analysis.report.terminal import print_summary
    from dbstudy.analysis.report.write import write_report
    from dbstudy.analysis.results import analyse
    from dbstudy.paper.findings.claims import judge

    results = analyse(source.trials, judge)
    page = write_report(source, results, out or source.home / "report")
    print_summary(source, results)
    click.echo(f"Report: {page}")
