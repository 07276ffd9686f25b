"""`dbstudy simulate`."""

from typing import TYPE_CHECKING

import click

from dbstudy.cli.progress import progress_bar
from dbstudy.cli.shared_options import jobs_option, study_option
from dbstudy.messages import Option, as_flag

if TYPE_CHECKING:
    from dbstudy.design.study import Study

_TRIALS = 36


@click.command("simulate")
@study_option
@jobs_option
@click.option(
    "--sensitivity",
    is_flag=True,
    help="Write no records; show how the techniques rank under other assumptions.",
)
@click.option(
    "--trials",
    type=click.IntRange(2),
    help=f"With --sensitivity: the trials for each technique and assumption. [default: {_TRIALS}]",
)
def command(study_name: str, jobs: int | None, sensitivity: bool, trials: int | None) -> None:
    """Rehearse a study with simulated participants.

    Fills every free slot of the simulated cohort, with no display. The records are kept apart
    from people's, and are no evidence about people.
    """
    from dbstudy.catalog.finding import load_study

    if trials and not sensitivity:
        raise click.UsageError("--trials needs --sensitivity. A cohort does all of its trials.")
    study = load_study(study_name)
    if sensitivity:
        _show_sensitivity(study, trials or _TRIALS, jobs)
    else:
        _fill_cohort(study, jobs)


def _show_sensitivity(study: "Study", trials: int, jobs: int | None) -> None:
    from dbstudy.simulation.sensitivity import measure_sensitivity

    with progress_bar() as progress:
        measured = measure_sensitivity(study, trials, jobs, progress)
    ranking = measured.ranking()
    count = len(measured.trials) // len(ranking)
    click.echo(f"SIMULATED: means of the same {count} trials. This is no evidence about people.")
    width = max(len("Technique"), *ranking.technique.str.len())
    for assumption, rows in ranking.groupby("assumption", sort=False):
        click.echo(f"\n{assumption}\n  Rank  {'Technique':{width}}  F1 (standard error)  Time")
        for row in rows.sort_values("place", kind="stable").itertuples():
            score = f"{row.f1:.3f} ({row.standard_error:.3f})"
            click.echo(f"  {row.place:4}  {row.technique:{width}}  {score:19}  {row.time_s:.0f} s")
    click.echo(f"\nSIMULATED: each trial's result is in {measured.path}")


def _fill_cohort(study: "Study", jobs: int | None) -> None:
    from dbstudy.simulation.rehearsal import simulate_cohort

    with progress_bar() as progress:
        count = simulate_cohort(study, jobs, progress)
    folder = study.results_folder(simulated=True)
    click.echo(
        f"SIMULATED: {count} participants' records written to {folder}"
        if count
        else f"SIMULATED: the cohort in {folder} is complete. Delete that folder to run it again."
    )
    click.echo(f"Next: dbstudy analyze {as_flag(Option('study', study.argument))} --simulated")
