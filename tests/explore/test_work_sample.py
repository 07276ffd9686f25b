"""Saved work of every format must open for ever. Never regenerate a sample; add one beside it."""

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


def copy_sample(name):
    shutil.rmtree("work")
    shutil.copytree(SAMPLE.with_name(name), ".", dirs_exist_ok=True)
    saved = read_labels("work")
    Path("work/labels.csv").unlink()
    return saved


def test_format_2_reopens_with_its_many_brushes_and_its_colours(explore):
    saved = copy_sample("work-v2")
    assert "Reopened" in explore("plants.csv --xy x y --out work")
    assert read_labels("work").equals(saved)
    assert set(saved.brush) == {"", "0", "1", "12"}
    assert json.loads(Path("work/work.json").read_bytes())["view"]["color"] == "mass"


def test_released_work_keeps_its_rows_where_the_file_is_read_differently_now(explore):
    saved = copy_sample("work-v1-misread")
    before = Path("work/work.json").read_bytes()
    output = explore("notes.csv --out work")
    assert "29 of 30 rows, 8 features" in output
    assert "carried over" in output
    expected = saved.brush.where(saved.id != "n03", "")  # its vector is empty
    assert read_labels("work").brush.tolist() == expected.tolist()
    assert Path("work/work-v1.json").read_bytes() == before
    assert "carried over" not in explore("notes.csv --out work")


def test_released_work_is_not_carried_to_a_file_that_has_changed(explore):
    copy_sample("work-v1-misread")
    header, *lines = Path("notes.csv").read_text().splitlines(keepends=True)
    Path("notes.csv").write_text("".join([header, *lines[::-1]]))
    assert "holds work on other data" in explore("notes.csv --out work", fails=True)


def test_released_work_on_points_that_were_no_rows_keeps_the_released_reading(explore):
    saved = copy_sample("work-v1-entries")
    shutil.copytree("work", "results/explore/counts")
    for _ in range(2):
        output = explore("counts.mtx")
        assert "48 rows" in output
        assert "how dbstudy 0.1.0 read the file" in output
        assert read_labels("results/explore/counts").equals(saved)
    assert "12 rows, 6 features" in explore("counts.mtx --out afresh")
    assert "12 rows, 6 features" in explore("counts.mtx --describe")


def test_released_work_reopens_on_a_file_that_is_refused_now(explore):
    saved = copy_sample("work-v1-entries")
    Path("counts.mtx").rename("counts.arff")
    assert "ARFF" in explore("counts.arff", fails=True)
    explore("counts.arff --out work")
    assert read_labels("work").equals(saved)


def test_the_released_reading_is_not_kept_for_a_file_that_has_changed(explore):
    copy_sample("work-v1-entries")
    Path("counts.mtx").write_text(Path("counts.mtx").read_text().rstrip() + "0\n")
    output = explore("counts.mtx --out work", fails=True)
    assert "12 rows, 6 features" in output
    assert "holds work on other data" in output
