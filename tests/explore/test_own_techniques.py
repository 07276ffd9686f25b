"""`--technique`: the lasso, a user's class, and one with a fault."""

import sys
from pathlib import Path

import pytest

import dbstudy
from support.explorer import ON_SCREEN, drag, key, paint, read_labels, script_window

PLANTS = "plants.csv --xy x y"
FAULTY = """\
from dbstudy.brushing import Setting
from dbstudy.examples.lasso import Lasso
class Snare(Lasso):
    settings = {"edge": Setting(300, "where it fails", 0, 600)}
    def __init__(self, scene): super().__init__(scene); self.edge = scene.settings.own["edge"]
    def handle(self, event):
        super().handle(event)
        if event.kind == "up" and event.x > self.edge:
            raise KeyError("too far right")
"""


@pytest.fixture(autouse=True)
def _module(monkeypatch, plants):
    Path("snare.py").write_text(FAULTY)
    monkeypatch.setattr(sys, "path", [*sys.path])
    yield
    sys.modules.pop("snare", None)


def loop(kind):
    x, y = ON_SCREEN[kind]
    return drag((x - 40, y - 40), (x + 40, y - 40), (x + 40, y + 40), (x - 40, y + 40))


def brushed():
    return sorted(read_labels().query("brush != '0'").id.str[0])


def test_the_lasso_takes_what_it_encloses(explore):
    explore(f"{PLANTS} --technique lasso", loop("c"))
    assert brushed() == ["c"] * 20


def test_a_fault_is_named_by_its_line_and_loses_no_work(explore):
    output = explore(f"{PLANTS} --technique snare:Snare", loop("a"), loop("b"), fails=True)
    assert "snare.py, line 9: Snare raised KeyError: 'too far right'" in output
    assert brushed() == ["a"] * 20
    assert "Reopened" in explore(PLANTS)


def test_a_frame_of_the_wrong_shape_is_named(explore):
    short = "    def frame(self, t): return replace(super().frame(t), opacity=[1.0])\n"
    Path("snare.py").write_text(f"from dataclasses import replace\n{FAULTY}{short}")
    output = explore(f"{PLANTS} --technique snare:Snare", loop("a"), fails=True)
    assert "Snare.frame must give `opacity` as an array of shape (60,)" in output


def test_its_own_setting_can_be_given(explore):
    explore(f"{PLANTS} --technique snare:Snare --settings edge=600", loop("a"), loop("b"))
    assert brushed() == ["a"] * 20 + ["b"] * 20


def test_with_nothing_saved_the_window_outlives_a_fault(plants, monkeypatch, capsys):
    script_window(monkeypatch, loop("a"), loop("b"), key("t"), paint("c"))
    labels = dbstudy.brush(plants, xy=("x", "y"), technique="snare:Snare")
    assert sorted(plants.id[labels == 1].str[0]) == ["a"] * 20 + ["c"] * 20
    assert "snare.py, line 9" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--technique laso", "data_driven, lasso"),
        ("--technique snare:Snar", "Did you mean"),
        ("--technique snare:Snare --settings edge=700", "less than or equal to 600"),
        ("--settings lens_panter=box", 'Did you mean "lens_painter"'),
        ("--settings relocation=slow", "'timed' or 'paced'"),
        ("--settings paced", "paced=VALUE"),
        ("--color hight", "height"),
        ("--import-column kind", "--import-labels"),
    ],
)
def test_a_wrong_name_is_refused_before_anything_is_written(explore, options, message):
    assert message in explore(f"{PLANTS} {options}", fails=True)
    assert not Path("results").exists()
