"""Undo, redo and saved work, against a plain list of label arrays."""

from pathlib import Path

import numpy as np
import pytest

from dbstudy.brushing import Event
from dbstudy.data.options import ReadOptions
from dbstudy.explore.autosave import QUIET_MS, Autosave
from dbstudy.explore.choice import choose_data
from dbstudy.explore.history import MAX_UNDO_STEPS
from dbstudy.explore.projected_data import prepare_scatterplot
from dbstudy.explore.session import Session
from dbstudy.explore.work import ViewState, read_work
from dbstudy.explore.workspace import open_workspace
from support.explorer import read_labels

ACTIONS = ["stroke"] * 5 + ["undo", "undo", "redo", "clear", "brush", "technique", "layout"]


@pytest.fixture
def projected(plants):
    return choose_data("plants.csv", None, ReadOptions())


def stroke(session, random, t):
    places = session.frame(t).positions
    path = places[random.integers(len(places), size=3)] + random.normal(0, 15, (3, 2))
    erasing = bool(random.random() < 0.3)
    for step, (kind, at) in enumerate([("move", 0), ("down", 0), ("move", 1), ("up", 1)]):
        session.handle(Event(t + 900 * step, kind, *path[at], shift=erasing))


@pytest.mark.parametrize("seed", range(6))
def test_any_sequence_undoes_redoes_and_reopens(projected, seed):
    random = np.random.default_rng(seed)
    states, position = [[0] * 60], 0
    for _ in range(3):
        with open_workspace(Path("results/explore/plants"), projected.origin()) as workspace:
            session = Session(prepare_scatterplot(projected).scene, workspace.opened.brushes)
            autosave = Autosave(workspace, projected.dataset)
            assert session.labels.tolist() == states[position]
            for t in range(0, 100_000, 5000):
                action = random.choice(ACTIONS)
                if action == "undo":
                    session.undo(t)
                    position = max(0, position - 1)
                elif action == "redo":
                    session.redo(t)
                    position = min(len(states) - 1, position + 1)
                elif action == "brush":
                    session.activate(int(random.integers(1, 4)), t)
                elif action == "technique":
                    session.switch_technique(str(random.choice(list(session.techniques))), t)
                elif action == "layout":
                    session.toggle_layout(t)
                else:
                    session.clear_active(t) if action == "clear" else stroke(session, random, t)
                    if session.labels.tolist() != states[position]:
                        states[position + 1 :] = [session.labels.tolist()]
                        position += 1
                session.frame(t + 4000)  # every timer runs out
                assert session.labels.tolist() == states[position], action
            # Nothing is saved on the way out, as after a crash.
            autosave.keep_up(session.brushwork(), ViewState(), t, still_ms=0)
            autosave.wait()
    assert len(states) > 1
    assert read_labels().brush.astype(int).tolist() == states[position]


def test_undo_during_a_stroke_takes_back_that_stroke_alone(projected):
    session = Session(prepare_scatterplot(projected).scene)
    first, second = session.scene.layout[:2]
    session.switch_technique("similarity", 0)
    session.handle(Event(0, "down", *first))
    session.handle(Event(1, "up", *first))
    before = session.labels.copy()
    session.handle(Event(2, "down", *second))
    assert session.labels.sum() > before.sum() > 0
    session.undo(3)
    session.handle(Event(4, "move", *second))
    session.handle(Event(5, "up", *second))
    np.testing.assert_array_equal(session.labels, before)


def test_only_the_latest_steps_are_kept(projected):
    session = Session(prepare_scatterplot(projected).scene)
    states = np.random.default_rng(0).integers(0, 11, (MAX_UNDO_STEPS + 20, 60))
    for labels in states:
        session.take_over(labels, [], 0)
    for _ in states:
        session.undo(0)
    np.testing.assert_array_equal(session.labels, states[-MAX_UNDO_STEPS - 1])


def test_a_long_labels_file_waits_for_a_pause_but_the_work_does_not(projected, monkeypatch):
    monkeypatch.setattr("dbstudy.explore.autosave._QUICK_ROWS", 59)
    with open_workspace(
        Path("results/explore/plants"), projected.origin(), Path("out")
    ) as workspace:
        session, autosave = (
            Session(prepare_scatterplot(projected).scene),
            Autosave(workspace, projected.dataset),
        )
        session.take_over(np.ones(60), [], 0)
        autosave.keep_up(session.brushwork(), ViewState(), 0, still_ms=0)
        autosave.wait()
        assert read_work(Path("out/work.json")).brushes == session.brushwork().packed()
        assert not Path("out/labels.csv").exists()
        autosave.keep_up(session.brushwork(), ViewState(), QUIET_MS, still_ms=QUIET_MS)
        autosave.wait()
        assert set(read_labels("out").brush) == {"1"}
