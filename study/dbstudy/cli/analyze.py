"""`dbstudy analyze`."""

from pathlib import Path
from typing import Any

import click

from dbstudy.cli.trial_options import load_source, trial_options
from dbstudy.messages import as_flag


@click.command("analyze")
@trial_options
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="Where to write.  [default: results/STUDY/report, results/STUDY/simulated/report, or "
    "results/FILE-table/report]",
)
def command(out: Path | None, **options: Any) -> None:
    """Write the statistics, figures and report of a study or a table of trials."""
    source = load_source(**options)

    from dbstudy.analysis.report.terminal import print_summary
    from dbstudy.analysis.report.write import write_report
    from dbstudy.analysis.results import analyse
    from dbstudy.paper.findings.judging import PAPER

    results = analyse(source.trials, PAPER)
    page = write_report(source, results, out or source.home / "report", as_flag)
    print_summary(source, results, as_flag)
    click.echo(f"Report: {page}")
