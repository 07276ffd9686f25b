"""From the command line, through the window's own loop, to the files."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from filelock import FileLock
from PIL import Image
from sklearn.metrics import f1_score

import dbstudy
from dbstudy.errors import UserError
from support.explorer import ON_SCREEN, ctrl, drag, key, paint, read_labels, rename, script_window

PLANTS = "plants.csv --xy x y"
FOLDER = Path("results/explore/plants")
SIMILARITY = key("t")


def brushes_by_cluster(labels):
    return labels.groupby(labels.id.str[0]).brush.agg(set).to_dict()


def test_labels_keep_their_ids_past_dropped_and_unsampled_rows(explore, plants):
    plants.loc[[1, 4], "mass"] = np.nan
    plants.to_csv("plants.csv", index=False)
    before = Path("plants.csv").read_bytes()
    explore(f"{PLANTS} --sample 45", SIMILARITY, paint("b"), rename("=Tall, Größe"))
    labels = read_labels()
    assert labels.id.tolist() == plants.id.tolist()
    assert labels.id[labels.status == "dropped"].tolist() == ["b01", "b04"]
    kept = labels[labels.status == "kept"]
    assert len(kept) == 45
    assert brushes_by_cluster(kept) == {"a": {"0"}, "b": {"1"}, "c": {"0"}}
    assert set(labels.brush.drop(kept.index)) == {""}
    assert set(labels.brush_name[labels.brush == "1"]) == {"'=Tall, Größe"}
    assert Path("plants.csv").read_bytes() == before


def test_work_reopens_as_it_was_and_can_still_be_undone(explore, plants):
    explore(PLANTS, SIMILARITY, paint("a"), key("0"), paint("c"), rename("Ten"), key("v"), key("+"))
    saved = json.loads((FOLDER / "work.json").read_bytes())
    assert (saved["view"]["zoom"], saved["view"]["style"]) == (1.5, "glyphs")
    saved["view"]["center"] = pytest.approx(saved["view"]["center"])
    assert "Reopened" in explore(PLANTS)
    assert json.loads((FOLDER / "work.json").read_bytes()) == saved
    assert brushes_by_cluster(read_labels()) == {"a": {"1"}, "b": {"0"}, "c": {"10"}}
    explore(PLANTS, ctrl("z"))
    assert brushes_by_cluster(read_labels()) == {"a": {"1"}, "b": {"0"}, "c": {"0"}}


def test_changed_data_gets_its_own_folder_and_can_import_by_id(explore, plants):
    explore(PLANTS, SIMILARITY, paint("b"), rename("Wide"))
    first = (FOLDER / "work.json").read_bytes()
    plants.iloc[:2:-1].to_csv("plants.csv", index=False)
    assert "there were 60 rows, now 57" in explore(
        f"{PLANTS} --out {FOLDER.as_posix()}", fails=True
    )
    explore(f"{PLANTS} --import-labels {FOLDER.as_posix()}/labels.csv")
    labels = read_labels("results/explore/plants-2")
    assert brushes_by_cluster(labels) == {"a": {"0"}, "b": {"1"}, "c": {"0"}}
    assert set(labels.brush_name) == {"", "Wide"}
    assert (FOLDER / "work.json").read_bytes() == first


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,brush\na00,101\n", "line 2"),
        ("id,brush\na00,1\na00,2\n", "line 3: ID 'a00' occurs again"),
        ("id\na00\n", "brush"),
    ],
)
def test_labels_that_cannot_be_imported(explore, plants, content, message):
    Path("old.csv").write_text(content)
    assert message in explore(f"{PLANTS} --import-labels old.csv", fails=True)


@pytest.mark.parametrize(
    ("content", "message"), [("{", "damaged"), ("[]", "damaged"), ('{"version": 3}', "newer")]
)
def test_unreadable_work_is_left_alone(explore, plants, content, message):
    FOLDER.mkdir(parents=True)
    (FOLDER / "work.json").write_text(content)
    assert message in explore(PLANTS, fails=True)
    assert (FOLDER / "work.json").read_text() == content


def test_files_of_the_user_are_never_replaced(explore, plants):
    before = Path("plants.csv").read_bytes()
    Path("labels.csv").write_bytes(before)
    assert "would replace the input" in explore("labels.csv --out .", fails=True)
    assert "left alone" in explore("plants.csv --out .", fails=True)
    assert Path("labels.csv").read_bytes() == before


def test_a_second_window_does_not_take_the_same_work(explore, plants):
    explore(PLANTS)
    with FileLock(FOLDER / ".work.lock"):
        assert "another window" in explore(PLANTS, fails=True)


def test_a_labels_file_that_cannot_be_written_loses_no_work(explore, plants):
    explore(PLANTS)
    (FOLDER / "labels.csv").unlink()
    (FOLDER / "labels.csv").mkdir()  # it fails as one does that Excel holds open
    with pytest.raises(StopIteration):  # the window stays open, and the script has run out
        explore(PLANTS, SIMILARITY, paint("c"))
    (FOLDER / "labels.csv").rmdir()
    explore(PLANTS)
    assert brushes_by_cluster(read_labels())["c"] == {"1"}


def test_pictures_show_the_brushes_and_never_replace_each_other(explore, plants):
    from dbstudy.window.theme import BRUSH_COLORS

    def blue_share(name):
        x, y = ON_SCREEN["b"]
        with Image.open(FOLDER / name) as picture:
            cluster = picture.convert("RGB").crop((2 * x - 60, 2 * y - 60, 2 * x + 60, 2 * y + 60))
        return (np.abs(np.asarray(cluster) - np.array(BRUSH_COLORS[0])).max(axis=2) < 90).mean()

    explore(PLANTS, key("p"), SIMILARITY, paint("b"), key("p"))
    assert blue_share("picture-1.png") == 0
    assert blue_share("picture-2.png") > 0.05
    assert blue_share("view.png") > 0.05


def test_the_summary_scores_brushes_against_known_labels(explore, plants):
    plants["label"] = np.where(plants.id.str[0].isin(["a", "b"]), "low", "high")
    plants.to_csv("plants.csv", index=False)
    expected = f1_score(plants.label == "low", plants.id.str[0] == "a")
    output = explore(PLANTS, SIMILARITY, paint("a"))
    assert f"Brush 1: 20 points, most like label 'low' (F1 {expected:.3f})" in output


@pytest.mark.parametrize(
    "table",
    [
        "a\n1.5\n2.5\n",
        "a,b,k\n1.5,2,7\n2.5,1,7\n9,9.5,7\n8,7,7\n1.5,2,7\n",
        "a\n" + "1.5\n2\n" * 20,
    ],
    ids=["two rows", "five rows and a constant", "duplicates"],
)
def test_tiny_tables_work_with_every_technique(explore, table):
    Path("plants.csv").write_text(table)
    across = [*drag((262, 308), (850, 100), (850, 500)), *key("t"), *key("v")]
    explore("plants.csv", *[across] * 6)
    assert len(read_labels()) == table.count("\n") - 1


def test_describe_opens_no_window_and_writes_nothing(explore, plants, monkeypatch):
    monkeypatch.setenv("SDL_VIDEODRIVER", "none such")
    name, *numbers = explore("plants.csv --describe").splitlines()[-1].split()
    assert name == "mass"
    assert list(map(float, numbers)) == pytest.approx(
        plants.mass.agg(["min", "max", "mean"]).tolist()
    )
    assert "No display" in explore("plants.csv", fails=True)
    assert not Path("results").exists()


def test_brush_twice_with_an_array_and_a_data_frame(plants, monkeypatch, capsys):
    places, kinds = plants[["x", "y"]], plants.id.str[0]
    script_window(monkeypatch, SIMILARITY, paint("a"), key("2"), paint("b"))
    labels = dbstudy.brush(plants[["height", "mass"]].to_numpy(), places.to_numpy())
    assert labels.tolist() == kinds.map({"a": 1, "b": 2, "c": 0}).tolist()

    frame = plants.set_index("id")[["height", "mass"]]
    frame.loc["c02", "mass"] = np.nan
    before = frame.copy()
    script_window(monkeypatch, SIMILARITY, paint("c"))
    labels = dbstudy.brush(frame, places, images=np.eye(64)[:60].reshape(60, 8, 8))
    assert labels.tolist() == ((kinds == "c") & (plants.id != "c02")).astype(int).tolist()
    pd.testing.assert_frame_equal(frame, before)
    told = capsys.readouterr().err
    assert "Dropped 1 row" in told
    assert "--" not in told
    assert not Path("results").exists()
    with pytest.raises(UserError, match=r"\(60, 2\)"):
        dbstudy.brush(frame, places[:5])
