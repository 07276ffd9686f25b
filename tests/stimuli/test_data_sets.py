"""The data set as a variable."""

from collections import defaultdict

import numpy as np
import pandas as pd
import pytest

from dbstudy.catalog.finding import load_study
from dbstudy.errors import UserError
from dbstudy.experiment.preparing import prepare_stimuli
from dbstudy.stimuli.data_check import describe_data
from dbstudy.stimuli.md_space import load_md_space
from dbstudy.stimuli.storage.store import StimulusStore

WITHIN = {'source = "a.npz"\n': "", "[fixed]": 'data = ["a.npz", "b.npz"]\n[fixed]'}
BETWEEN = WITHIN | {"data = [": "[between]\ndata = [", "participants = 2": "participants = 4"}


def rewrite(name, change):
    with np.load(name) as arrays:
        data, labels = change(arrays["data"], arrays["labels"])
    np.savez(name, data=data, labels=labels)


@pytest.mark.parametrize("design", [WITHIN, BETWEEN], ids=["within", "between"])
def test_each_stimulus_comes_from_its_data_set_and_training_has_rows_of_its_own(blob_study, design):
    study = blob_study(design)
    prepare_stimuli(study, jobs=1)
    store, rows = StimulusStore(study), defaultdict(set)
    for spec, row in store.made():
        stimulus = store.load(spec.name)
        assert row.data == spec.conditions["data"]
        with np.load(f"{row.data}.npz") as source:
            np.testing.assert_allclose(stimulus.data, source["data"][stimulus.rows], atol=1e-5)
        rows[row.data, spec.training].update(stimulus.rows)
    assert len(rows) == 4
    assert not any(rows[name, True] & rows[name, False] for name in "ab")
    levels = [(level.data, level.distortion) for level in store.distortion_check().levels]
    assert levels == [("a", "high_fn"), ("a", "pca"), ("b", "high_fn"), ("b", "pca")]


def test_a_change_to_one_data_set_replaces_only_its_stimuli(blob_study):
    study = blob_study(BETWEEN)
    total = prepare_stimuli(study, jobs=1).generated
    assert prepare_stimuli(study, jobs=1).generated == 0
    rewrite("b.npz", lambda data, labels: (data + 1, labels))
    assert prepare_stimuli(study, jobs=1, slot=1).generated == 0
    assert {row.data for row in StimulusStore(study).manifest().values()} == {"a"}
    assert prepare_stimuli(study, jobs=1)[:2] == (total / 2, total / 2)


def test_the_check_describes_each_data_set_and_names_the_one_that_falls_short(blob_study):
    study = blob_study(WITHIN)
    assert [line for line in describe_data(study) if line.startswith("Data")] == [
        "Data set a: a.npz",
        "Data set b: b.npz",
    ]
    rewrite("b.npz", lambda data, labels: (data[:80], labels[:80]))
    with pytest.raises(UserError, match=r"training_clusters \(for the data set b\): .* has 2"):
        list(describe_data(study))


def test_a_fault_in_reading_names_the_data_sets_own_table(blob_study):
    table = '[datasets.second]\nsource = "b.npz"\nlabel = "kind"\n[stimuli]'
    study = blob_study(WITHIN | {'"b.npz"]': '"second"]', "[stimuli]": table})
    with pytest.raises(UserError, match=r"datasets\.second\.label"):
        list(describe_data(study))


def test_counts_are_transposed_scaled_and_labelled_from_a_file_beside_the_study(
    blob_study, tmp_path, monkeypatch
):
    counts = np.random.default_rng(0).poisson(5, (12, 4)) + 1
    cells = [f"cell{index}" for index in range(12)]
    pd.DataFrame(counts.T, list("wxyz"), cells).to_csv("counts.csv", index_label="gene")
    pd.DataFrame({"cell": cells, "kind": list("AB" * 6)})[::-1].to_csv("kinds.csv", index=False)
    keys = 'metadata = "kinds.csv"\nlabel = "kind"\ntranspose = true\nscale = "log"'
    blob_study({'"a.npz"': f'"counts.csv"\n{keys}'})
    monkeypatch.chdir(tmp_path.parent)
    study = load_study(tmp_path / "blobs.toml")
    space, totals = load_md_space(study), counts.sum(axis=1, keepdims=True)
    np.testing.assert_allclose(space.data, np.log1p(counts / totals * np.median(totals)), 1e-6)
    assert [space.class_names[label] for label in space.labels] == list("AB" * 6)
    (tmp_path / "kinds.csv").unlink()
    with pytest.raises(UserError, match=r"data\.metadata: .*kinds\.csv does not exist"):
        load_md_space(study)


@pytest.mark.parametrize(("version", "features"), [(1, 3), (2, 2)])
def test_a_version_1_study_keeps_the_features_that_the_release_chose(blob_study, version, features):
    """The first release measured distances on a column of numbered clusters too."""
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(40, 2)), columns=["a", "b"])
    table.assign(leiden=[0, 1, 2, 3] * 10, kind=list("AB" * 20)).to_csv("birds.csv", index=False)
    changes = {"version = 2": f"version = {version}", '"a.npz"': '"birds.csv"\nlabel = "kind"'}
    assert load_md_space(blob_study(changes)).data.shape[1] == features
