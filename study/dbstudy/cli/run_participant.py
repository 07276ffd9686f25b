"""`dbstudy run-participant`"""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import click

from dbstudy.cli.shared_options import monitor_option, study_option
from dbstudy.errors import UserError

if TYPE_CHECKING:
    from dbstudy.experiment.run import Run

_INTERRUPTED = 130


@click.command("run-participant")
@click.argument("participant_id", metavar="ID")
@study_option
@click.option(
    "--slot",
    type=click.IntRange(min=1),
    metavar="N",
    help="The place in the schedule for a new participant.  [default: the lowest free one]",
)
@click.option(
    "--simulate", is_flag=True, help="Let a simulated participant do it, with no display."
)
@click.option("--fullscreen", is_flag=True, help="Fill the screen. F11 switches at any time.")
@monitor_option
def command(
    participant_id: str,
    study_name: str,
    slot: int | None,
    simulate: bool,
    fullscreen: bool,
    monitor: int | None,
) -> None:
    """Run one participant, or resume where they stopped."""
    if simulate and (fullscreen or monitor):
        flag = "--fullscreen" if fullscreen else "--monitor"
        raise click.UsageError(f"--simulate opens no window, so leave out {flag}.")

    from dbstudy.catalog.finding import load_study
    from dbstudy.experiment.run import open_run
    from dbstudy.experiment.status import resume_hints

    study = load_study(study_name)
    if simulate:
        from dbstudy.simulation.rehearsal import simulate_participant

        simulate_participant(study, participant_id, slot)
        folder = study.results_folder(simulated=True)
        click.echo(f"Simulated {participant_id}. The record is in {folder}, apart from people's.")
        return

    with open_run(study, participant_id, slot=slot) as run:
        verb = "Resuming" if run.resumed else "Starting"
        click.echo(f"{verb} {participant_id} in slot {run.slot} of {study.name}.")
        for hint in [] if run.resumed else resume_hints(study, participant_id):
            click.echo(f"Note: {hint} If you meant that run, close the window now.")
        click.echo("Preparing the window. The first time after an install, this can take a minute.")
        try:
            from dbstudy.window.participant.conductor import conduct, get_ready

            get_ready(run, monitor or 1)
            with _explaining_faults(run):
                conduct(run, fullscreen=fullscreen, monitor=monitor or 1)
        except KeyboardInterrupt:
            click.echo(_outcome(run))
            raise SystemExit(_INTERRUPTED) from None
        click.echo(_outcome(run))


@contextmanager
def _explaining_faults(run: "Run") -> Iterator[None]:
    from dbstudy.plugins import blaming

    try:
        with blaming(*map(run.study.technique_class, run.study.techniques), remedy="Correct it."):
            yield
    except UserError as error:
        raise UserError(error.words + f"\n{_outcome(run)}", option=error.option) from error
    except Exception as error:
        traceback.print_exc()
        raise UserError(
            f"The run failed with the {type(error).__name__} above, which is a fault in dbstudy. "
            f"Please report it.\n{_outcome(run)}"
        ) from error


def _outcome(run: "Run") -> str:
    from dbstudy.experiment.steps import Consent

    if isinstance(run.step, Consent):
        return f"{run.participant_id} gave no consent. Nothing was stored, and the slot is free."
    saved = (
        f"{run.trials_done} of {run.trials_total} trials are saved in {run.study.results_folder()}"
    )
    if run.finished:
        return f"{run.participant_id} has finished: {saved}."
    return f"{run.participant_id} has stopped: {saved}. The same command resumes the run."
