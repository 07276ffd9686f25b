"""`dbstudy replay`"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from dbstudy.cli.progress import progress_bar
from dbstudy.cli.shared_options import simulated_option, study_option

if TYPE_CHECKING:
    from dbstudy.experiment.replay import Recording


@click.command("replay")
@click.argument("participant_id", metavar="[ID]", required=False)
@study_option
@simulated_option
@click.option(
    "--trial",
    type=click.IntRange(min=1),
    metavar="N",
    help="Only this trial, numbered as in the schedule.  [default: all; for a GIF, the first]",
)
@click.option(
    "--gif",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write the trial to this file instead of opening a window.",
)
@click.option(
    "--verify",
    is_flag=True,
    help="Recompute each selection, F1 and time from the events, with no display, and fail on "
    "any difference. With no ID, check the whole cohort.",
)
def command(
    participant_id: str | None,
    study_name: str,
    simulated: bool,
    trial: int | None,
    gif: Path | None,
    verify: bool,
) -> None:
    """Play a participant's trials back, or check them against their events."""
    if participant_id is None and not verify:
        raise click.UsageError("Give the ID to play back, or --verify to check everyone.")
    if verify and gif:
        raise click.UsageError("Use either --verify or --gif.")
    if gif and gif.suffix.lower() != ".gif":
        raise click.UsageError(f"The file for --gif must end in .gif, and {gif} does not.")

    from dbstudy.catalog.finding import load_study
    from dbstudy.experiment.replay import load_recordings, main_trials

    recordings = load_recordings(load_study(study_name), participant_id, simulated=simulated)
    if trial or not verify:
        recordings = main_trials(recordings, trial)
    if verify:
        _verify(recordings, simulated)
        return

    from dbstudy.window import playback

    if gif:
        playback.write_gif(recordings[0], gif)
        click.echo(f"Wrote {gif} ({recordings[0].caption})")
    else:
        playback.play(recordings)


def _verify(recordings: list["Recording"], simulated: bool) -> None:
    from dbstudy.experiment.replay import find_differences

    found = []
    with progress_bar() as report:
        for done, recording in enumerate(recordings, start=1):
            found.append(find_differences(recording))
            report("Replaying", done, len(recordings))
    if differing := [differences for differences in found if differences]:
        click.echo("\n".join(line for differences in differing for line in differences))
        raise click.ClickException(
            f"{len(differing)} of {len(recordings)} replays differ from what is stored. Compare "
            "the records with a backup, and replay with the dbstudy version, and any technique "
            "of your own, as they were when the records were written."
        )
    training = sum(recording.trial is None for recording in recordings)
    people = len({recording.participant_id for recording in recordings})
    click.echo(
        "Verified: every selection, F1 and time follows from the events.\n"
        f"{'Simulated participants' if simulated else 'Participants'}: {people}, "
        f"trials: {len(recordings) - training}, training rounds: {training}"
    )
