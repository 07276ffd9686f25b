import sys
from pathlib import Path

import numpy as np
import pytest
from sklearn.manifold import trustworthiness

from dbstudy.errors import UserError
from dbstudy.experiment.preparing import prepare_stimuli
from dbstudy.experiment.run import open_run
from dbstudy.stimuli.storage.store import StimulusStore


@pytest.fixture
def own(blob_study, monkeypatch):
    """Writes a module whose function has this body, from line 3, and loads a study of it."""
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def write(body, arguments="data, seed"):
        sys.modules.pop("my_maps", None)
        code = f"import numpy as np\ndef flat({arguments}):\n    {body}\n"
        Path("my_maps.py").write_text(code, encoding="utf-8")
        return blob_study({'"pca"': '"my_maps:flat"'})

    yield write
    sys.modules.pop("my_maps", None)


def test_a_users_function_runs_in_workers_and_is_measured(own):
    study = own("points = data[:, 1:3] * 2; data[:] = 0; return points.tolist()")
    prepare_stimuli(study, jobs=2)
    store = StimulusStore(study)
    rows = [row for row in store.manifest().values() if row.distortion == "flat"]
    assert len(rows) == 4
    for row in rows:
        stimulus = store.load(row.stimulus)
        assert stimulus.data.all()
        assert np.array_equal(stimulus.projection, stimulus.data[:, 1:3] * 2)
        expected = trustworthiness(stimulus.data, stimulus.projection)
        assert row.trustworthiness == pytest.approx(expected)
    assert "\nflat " in store.check_path.read_text("utf-8")


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("return 1 / 0", "line 3: flat raised ZeroDivisionError"),
        ("return np.linalg.inv(data)", "line 3: flat raised LinAlgError"),
        ("raise SystemExit", "line 2: flat raised SystemExit"),
        ("return data", r"line 2: flat returned the shape \(24, 4\) .* \(24, 2\)"),
        ("data[:, :2]", "line 2: flat returned None"),
        ("return data[:, :2], seed", "line 2: flat returned a tuple"),
        ("return data[:, :2] * 1j", "line 2: flat returned .* real numbers"),
        ("data[:3] = np.nan; return data[:, :2]", "line 2: flat returned NaN .* 3 of the 24"),
        ("return data[:, :2] * 0", "line 2: flat returned the same position"),
    ],
)
def test_a_faulty_function_is_named_with_its_line(own, body, message):
    with pytest.raises(UserError, match=rf"my_maps\.py, {message}"):
        prepare_stimuli(own(body), jobs=1)


def test_a_function_with_other_arguments_is_told_the_right_ones(own):
    with pytest.raises(UserError, match=r"line 2: flat .*function\(data, seed\)"):
        prepare_stimuli(own("return data[:, :2]", "data"), jobs=1)


def test_an_edit_replaces_the_stimuli_until_someone_has_seen_them(own):
    prepare_stimuli(own("return data[:, :2]"), jobs=1)
    study = own("return data[:, 2:]")
    assert prepare_stimuli(study, jobs=1).generated == 4
    with open_run(study, "P1") as run:
        run.consent()
    before = {path: path.read_bytes() for path in study.stimuli_folder.iterdir()}
    with pytest.raises(UserError, match=r"change to the function flat.*Undo"):
        prepare_stimuli(own("return data[:, 1:3]"), jobs=1)
    assert {path: path.read_bytes() for path in study.stimuli_folder.iterdir()} == before
    commented = own("return data[:, 2:]  # the last two")
    prepare_stimuli(commented, jobs=1)
    assert all(path.read_bytes() == before[path] for path in before if path.suffix == ".npz")
    assert prepare_stimuli(commented, jobs=1).generated == 0
