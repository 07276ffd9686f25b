"""`dbstudy simulate`."""

import click

from dbstudy.cli.progress import progress_bar
from dbstudy.cli.shared_options import jobs_option, study_option
from dbstudy.messages import Option, as_flag


@click.command("simulate")
@study_option
@jobs_option
def command(study_name: str, jobs: int | None) -> None:
    """Rehearse a study with simulated participants.

    Fills every free slot of the simulated cohort, with no display. The records are kept apart
    from people's, and are no evidence about people.
    """
    from dbstudy.catalog.finding import load_study
    from dbstudy.simulation.rehearsal import simulate_cohort

    study = load_study(study_name)
    with progress_bar() as progress:
        count = simulate_cohort(study, jobs, progress)
    folder = study.results_folder(simulated=True)
    click.echo(
        f"SIMULATED: {count} participants' records written to {folder}"
        if count
        else f"SIMULATED: the cohort in {folder} is complete. Delete that folder to run it again."
    )
    click.echo(f"Next: dbstudy analyze {as_flag(Option('study', study.argument))} --simulated")
