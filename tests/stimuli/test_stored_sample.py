import io
import shutil
from pathlib import Path

import numpy as np
import pytest
from sklearn.manifold import trustworthiness

from dbstudy.catalog.finding import load_study
from dbstudy.design.stimulus_plan import stimuli_of_slot
from dbstudy.errors import UserError
from dbstudy.stimuli.generate import generate_stimuli
from dbstudy.stimuli.storage.stimulus import decode
from dbstudy.stimuli.storage.store import StimulusStore

SAMPLE = Path(__file__).parents[1] / "samples" / "stimuli-v1"


@pytest.fixture
def store(tmp_path, monkeypatch):
    shutil.copytree(SAMPLE, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return StimulusStore(load_study("sample.toml"))


def test_version_1_opens_and_counts_as_up_to_date(store):
    assert generate_stimuli(store.study).kept == 4
    for name, row in store.manifest().items():
        stimulus = store.load(name)
        assert stimulus.images.shape == (20, 28, 28)
        assert stimulus.target_name == str(row.target)
        assert np.count_nonzero(stimulus.labels == stimulus.target) == 10
        expected = trustworthiness(stimulus.data, stimulus.projection)
        assert row.trustworthiness == pytest.approx(expected)


def test_version_2_opens_and_counts_as_up_to_date(tmp_path):
    shutil.copytree(SAMPLE.with_name("stimuli-v2"), tmp_path, dirs_exist_ok=True)
    store = StimulusStore(load_study(tmp_path / "sample.toml", tmp_path))
    assert generate_stimuli(store.study, names=stimuli_of_slot(store.study, 1)).generated == 0
    assert {(row.data, row.version) for row in store.manifest().values()} == {("mnist-5k", 2)}
    for name, row in store.manifest().items():
        stimulus = store.load(name)
        expected = trustworthiness(stimulus.data, stimulus.projection)
        assert row.trustworthiness == pytest.approx(expected)


def test_a_newer_manifest_is_refused_and_left_alone(store):
    newer = store.manifest_path.read_text(encoding="utf-8").replace(",1\n", ",3\n")
    store.manifest_path.write_text(newer, encoding="utf-8")
    with pytest.raises(UserError, match=r"version 3.*Upgrade"):
        generate_stimuli(store.study)
    assert store.manifest_path.read_text(encoding="utf-8") == newer


def test_a_newer_stimulus_is_refused():
    file = io.BytesIO()
    np.savez(file, version=2)
    with pytest.raises(UserError, match=r"new\.npz has format version 2"):
        decode(file.getvalue(), "new.npz")
