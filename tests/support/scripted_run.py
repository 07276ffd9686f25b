"""A quick driver of a Run, which makes one stroke in each trial, and ways to look at its files."""

import json

from click.testing import CliRunner

from dbstudy.brushing import Event
from dbstudy.cli import main
from dbstudy.experiment.run import open_run
from dbstudy.experiment.steps import Consent, MainTrial, Questions, Training


def brush(trial):
    x, y = trial.scene.layout[trial.stimulus.labels == trial.stimulus.target][0]
    trial.handle(Event(250, "move", x, y))
    trial.handle(Event(1200, "down", x, y))
    trial.handle(Event(1400, "move", x + 40 / 3, y + 25))
    trial.handle(Event(1500, "up", x + 40 / 3, y + 25))
    return trial.finish(2250)


def take_step(run):
    match run.step:
        case Consent():
            run.consent()
        case Questions(questions=questions):
            run.answer({questions[-1].key: f"said by {run.participant_id}"})
        case MainTrial() | Training(rounds_done=0):
            run.save_trial(brush(run.start_trial()))
        case _:
            run.advance()


def go_to(run, kind):
    while not isinstance(run.step, kind):
        take_step(run)


def take_part(study, participant_id, trials=None, **options):
    """Run to the thanks, or until so many trials are done. Return the slot."""
    with open_run(study, participant_id, **options) as run:
        while not run.finished and (isinstance(run.step, Consent) or run.trials_done != trials):
            take_step(run)
        return run.slot


def dbstudy(*arguments, exit_code=0, reply=None):
    result = CliRunner().invoke(
        main, [*arguments, "--study", "tiny.toml"], input=reply, catch_exceptions=False
    )
    assert result.exit_code == exit_code, result.output
    return " ".join(result.output.split())


def record_files(study, participant_id, simulated=False):
    return sorted(study.results_folder(simulated=simulated).glob(f"{participant_id}.*.jsonl"))


def stored_lines(path):
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def alter_first(path, kind, **changes):
    """Apply a function to each named field of the first line of that kind."""
    lines = stored_lines(path)
    line = next(line for line in lines if line["kind"] == kind)
    line.update({name: change(line[name]) for name, change in changes.items()})
    path.write_text("".join(json.dumps(line) + "\n" for line in lines), encoding="utf-8")
