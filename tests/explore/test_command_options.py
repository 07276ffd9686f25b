"""Metadata, transposing, colours, settings and the .h5ad copy, from the command line."""

import errno
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import dbstudy
from dbstudy.api.options import projected_from_keywords
from dbstudy.errors import UserError
from dbstudy.locking import claim
from support.explorer import ON_SCREEN, drag, key, move, paint, read_labels, rename

PLANTS = "plants.csv --xy x y"
WORK = Path("results/explore/plants/work.json")


def test_a_transposed_table_with_metadata_is_coloured_by_its_column(explore, plants):
    plants.set_index("id").T.to_csv("plants.csv", index_label="measure")
    plants.assign(kind=plants.id.str[0])[["id", "kind"]][::-1].to_csv("kinds.csv", index=False)
    output = explore("plants.csv --transpose --metadata kinds.csv --label kind --color Kind")
    assert output.startswith("plants.csv: 60 rows, 4 features")
    assert json.loads(WORK.read_bytes())["view"]["color"] == "kind"
    assert read_labels().label.tolist() == plants.id.str[0].tolist()


def test_a_folder_with_no_flock_is_opened_by_one_window_at_a_time(explore, plants, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSYS, "no locks here")

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", refuse)
    explore(PLANTS)
    with claim(WORK.with_name(".work.lock")):
        assert "another window" in explore(PLANTS, fails=True)


class TestH5ad:
    @pytest.fixture(autouse=True)
    def _cells(self, plants):
        self.anndata = pytest.importorskip("anndata")
        obs = pd.DataFrame({"brush": np.arange(60)}, index=plants.id.to_numpy(dtype=object))
        layouts = {"X_umap": plants[["x", "y"]].to_numpy()}
        cells = self.anndata.AnnData(plants[["height", "mass"]].to_numpy(), obs, obsm=layouts)
        cells.write_h5ad("cells.h5ad")

    def test_the_copy_has_the_brushes_and_all_that_the_file_had(self, explore, plants):
        before = Path("cells.h5ad").read_bytes()
        command = "cells.h5ad --sample 45 --technique similarity --export-h5ad copy.h5ad"
        assert 'obs["brush_2"]' in explore(command, paint("b"), rename("Größer"))
        copy, shown = self.anndata.read_h5ad("copy.h5ad"), read_labels("results/explore/cells")
        expected = (plants.id.str[0] == "b") & (shown.status == "kept")
        assert (copy.obs.brush_2 == "Größer").tolist() == expected.tolist()
        assert copy.obs.brush_2.isna().tolist() == (~expected).tolist()
        assert copy.obs.brush.tolist() == list(range(60))
        np.testing.assert_array_equal(copy.X, plants[["height", "mass"]])
        assert Path("cells.h5ad").read_bytes() == before

    def test_nothing_brushed_gives_an_empty_column(self, explore):
        explore("cells.h5ad --export-h5ad copy.h5ad")
        assert self.anndata.read_h5ad("copy.h5ad").obs.brush_2.isna().all()

    @pytest.mark.parametrize(
        ("arguments", "message"),
        [
            ("cells.h5ad --export-h5ad ./cells.h5ad", "would replace the input"),
            ("cells.h5ad --export-h5ad plants.csv", "ends in .h5ad"),
            ("plants.csv --export-h5ad copy.h5ad", "none is opened"),
        ],
    )
    def test_a_wrong_copy_is_refused_before_the_work(self, explore, arguments, message):
        assert message in explore(arguments, fails=True)
        assert not Path("results").exists()


def test_the_box_takes_what_it_encloses_and_points_move_only_on_space(plants, open_window):
    projected = projected_from_keywords("plants.csv", xy=("x", "y"))
    window = open_window(projected, settings={"lens_painter": "box", "relocation": "paced"})
    x, y = ON_SCREEN["c"]
    window.do(drag((x + 200, y + 200), (x - 40, y - 40)), move((x, y)))
    assert (window.brushed(), window.session.counts()[1]) == ({"c"}, 20)
    assert not window.frame(after=5000).relocated
    window.do(key("SPACE"))
    assert window.frame(after=1000).relocated


@pytest.mark.parametrize("technique", ["reach", "lasso"])
def test_a_technique_with_no_box_says_which_has_one(explore, plants, technique):
    output = explore(f"{PLANTS} --technique {technique} --settings lens_painter=box")
    assert "distortion_aware, has the box and paced relocation. Press T" in output


def test_naming_the_labels_later_keeps_no_copy_of_an_unedited_file(explore, plants):
    plants.assign(note=[f"note {row}" for row in range(60)]).to_csv("plants.csv", index=False)
    explore(f"{PLANTS} --technique similarity", paint("a"))
    assert "label" not in read_labels()
    assert "Reopened" in explore(f"{PLANTS} --label note")
    assert read_labels().label[3] == "note 3"
    assert not list(WORK.parent.glob("*previous*"))


def test_work_reopens_with_and_without_metadata_that_names_its_rows(explore, plants):
    plants.drop(columns="id").to_csv("plants.csv", index=False)
    plants.assign(kind=plants.id.str[0])[["id", "kind"]].to_csv("kinds.csv", index=False)
    command = f"{PLANTS} --sample 50 --technique similarity"
    explore(command, paint("b"), rename("Broad"))
    before = read_labels()
    assert "Reopened" in explore(f"{command} --metadata kinds.csv")
    after = read_labels()
    assert after.id.tolist() == plants.id.tolist()
    assert after.brush.equals(before.brush)
    assert set(after.label[after.brush_name == "Broad"]) == {"b"}
    assert "Reopened" in explore(command)
    assert read_labels().equals(before)
    assert not list(WORK.parent.glob("*previous*"))


def test_python_is_told_of_other_work_in_its_own_keywords(explore, plants):
    explore(f"{PLANTS} --technique similarity --out work", paint("a"))
    with pytest.raises(UserError, match=r"\(`?scale\S* was auto, now none"):
        dbstudy.brush("plants.csv", xy=("x", "y"), scale="none", out="work")
