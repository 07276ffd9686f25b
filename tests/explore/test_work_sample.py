"""Work saved in format 1 must open for ever. Never regenerate the sample; add one beside it."""

import json
import shutil
from pathlib import Path

import pytest

from support.explorer import ctrl, read_labels

SAMPLE = Path(__file__).parents[1] / "samples" / "work-v1"
COMMAND = "plants.csv --xy x y --sample 50 --out work"


@pytest.fixture(autouse=True)
def _copy(tmp_path):
    shutil.copytree(SAMPLE, tmp_path, dirs_exist_ok=True)
    (tmp_path / "work" / "labels.csv").unlink()


def test_it_reopens_with_its_labels_and_view(explore):
    assert "Reopened" in explore(COMMAND)
    assert Path("work/labels.csv").read_bytes() == (SAMPLE / "work/labels.csv").read_bytes()
    old, new = (json.loads((root / "work/work.json").read_bytes()) for root in (SAMPLE, Path()))
    assert new["view"] == {**old["view"], "center": pytest.approx(old["view"]["center"])}


def test_labels_edited_by_hand_are_kept(explore):
    labels = Path("work/labels.csv")
    explore(COMMAND)
    assert not list(labels.parent.glob("*previous*"))
    edited = labels.read_bytes() + b"my note\n"
    labels.write_bytes(edited)
    assert "kept as labels-previous-1.csv" in explore(COMMAND)
    assert Path("work/labels-previous-1.csv").read_bytes() == edited


def test_its_undone_stroke_can_be_redone(explore):
    explore(COMMAND, ctrl("y"))
    labels = read_labels("work").query("status == 'kept'")
    names = labels.groupby(labels.id.str[0]).brush_name.agg(set).to_dict()
    assert names == {"a": {"Short"}, "b": {"Größer"}, "c": {"Brush 3"}}
