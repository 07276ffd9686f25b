"""`dbstudy generate-stimuli`."""

import click

from dbstudy.cli.progress import progress_bar
from dbstudy.cli.shared_options import jobs_option, study_option


@click.command("generate-stimuli")
@study_option
@jobs_option
@click.option(
    "--slot",
    type=click.IntRange(min=1),
    metavar="N",
    help="Make only what this slot needs.  [default: every slot]",
)
@click.option(
    "--for",
    "participant_id",
    metavar="ID",
    help="Make only what this participant needs: the slot that they hold, or the lowest free one.",
)
@click.option(
    "--discard-simulated",
    is_flag=True,
    help="If stimuli must be generated, first delete the study's simulated results.",
)
def command(
    study_name: str,
    jobs: int | None,
    slot: int | None,
    participant_id: str | None,
    discard_simulated: bool,
) -> None:
    """Generate the projections that a study shows.

    Writes stimuli/STUDY/. Keeps what is up to date, so it carries on after an interruption, and
    never replaces a stimulus that records refer to. A study file of version 1 always gets all of
    its stimuli.
    """
    from dbstudy.catalog.finding import load_study
    from dbstudy.experiment.preparing import prepare_stimuli, slot_to_prepare
    from dbstudy.stimuli.storage.store import StimulusStore

    study = load_study(study_name)
    slot = slot_to_prepare(study, participant_id, slot)
    try:
        with progress_bar() as progress:
            outcome = prepare_stimuli(
                study, jobs, progress, slot=slot, discard_simulated=discard_simulated
            )
    except KeyboardInterrupt:
        click.echo("Finished stimuli are kept. Run the same command to carry on.", err=True)
        raise
    store = StimulusStore(study)
    check = store.distortion_check()
    place = f"in {store.folder}" if slot is None else f"needed for slot {slot} in {store.folder}"
    if outcome.generated:
        click.echo("\n".join([*outcome.notes, "", check.describe(), ""]))
        click.echo(f"Stimuli {place}: {outcome.generated} generated, {outcome.kept} kept.")
    else:
        click.echo(f"The {outcome.kept} stimuli {place} are up to date. {check.verdict}")
    click.echo(f"Gallery: {store.gallery_path}")
    if not check.passed:
        click.secho(
            f"Warning: results by distortion level may mislead; see {store.check_path} and the "
            "gallery. More points, stimuli or stimuli.evaluations, or data with more dimensions, "
            "set the levels further apart.",
            fg="yellow",
            err=True,
        )
