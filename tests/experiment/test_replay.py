import pytest
from PIL import Image

from dbstudy.experiment.cohort import load_cohort
from support.scripted_run import alter_first, dbstudy, record_files, take_part


def test_verify_passes_for_a_cohort_and_for_one_participant(lab):
    take_part(lab, "S1", simulated=True)
    take_part(lab, "S2", trials=1, simulated=True)
    trials = load_cohort(lab).trials_each + 1
    output = dbstudy("replay", "--verify", "--simulated")
    assert f"Simulated participants: 2, trials: {trials}, training rounds: 5" in output
    output = dbstudy("replay", "S1", "--verify", "--simulated", "--trial", "2")
    assert "participants: 1, trials: 1, training rounds: 0" in output


@pytest.mark.parametrize(
    ("field", "change", "message"),
    [
        ("selection", lambda points: [*points, max(points, default=0) + 1], "they differ in 1"),
        ("f1", lambda f1: abs(f1 - 1e-9), "the stored F1 is"),
        ("time_s", lambda seconds: seconds + 0.001, "the stored time is 2.001 s"),
        ("distortion", lambda _: "mild", "the stored distortion is mild"),
        ("events", lambda text: text[:20] + text[24:], "the stored events are damaged"),
    ],
)
def test_verify_fails_on_one_altered_value(lab, field, change, message):
    take_part(lab, "A", trials=1)
    take_part(lab, "B", trials=2)
    alter_first(*record_files(lab, "B"), "trial", **{field: change})
    output = dbstudy("replay", "--verify", exit_code=1)
    assert "B, trial 1: " in output
    assert message in output
    assert "1 of 5 replays differ" in output
    dbstudy("replay", "A", "--verify")


def test_nothing_to_replay_is_not_a_pass(lab):
    assert "holds no trials" in dbstudy("replay", "--verify", exit_code=1)
    take_part(lab, "A", trials=1)
    assert "no participant A" in dbstudy("replay", "A", "--simulated", "--verify", exit_code=1)
    assert "no trial 2" in dbstudy("replay", "A", "--trial", "2", "--verify", exit_code=1)
    assert "Give the ID" in dbstudy("replay", exit_code=2)


def test_a_trial_is_written_as_a_gif(lab):
    take_part(lab, "A", trials=2)
    assert "A, trial 2" in dbstudy("replay", "A", "--trial", "2", "--gif", "trial.gif")
    with Image.open("trial.gif") as gif:
        assert gif.n_frames > 1
