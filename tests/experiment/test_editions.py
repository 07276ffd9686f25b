"""A folder goes on with the definition that its study was begun with."""

import shutil
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner

from dbstudy.catalog import editions
from dbstudy.catalog.finding import load_study
from dbstudy.cli import main
from dbstudy.design.pinning import pin_definition
from dbstudy.errors import UserError
from dbstudy.experiment.cohort import load_cohort
from support.scripted_run import take_part

SAMPLE = Path(__file__).parents[1] / "samples" / "pilot-half-run-v1"
NOTICE = "begun in this folder with an earlier definition"


@pytest.fixture
def half_run(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(SAMPLE, tmp_path / "lab"))


def contents(pattern):
    return {path: path.read_bytes() for path in Path().glob(pattern)}


def test_a_released_pilot_resumes_seats_replays_and_analyses(half_run, caplog, undrawn):
    def pilot(*arguments):
        caplog.clear()
        result = CliRunner().invoke(main, [*arguments, "--study", "pilot"], catch_exceptions=False)
        assert result.exit_code == 0, result.output
        assert caplog.text.count(NOTICE) == 1
        assert "dbstudy init new-pilot --from pilot" in caplog.text
        return result.output

    before = contents("stimuli/pilot/*.[nc][ps][zv]") | contents("results/pilot/simulated/*")
    assert "up to date" in pilot("generate-stimuli", "--for", "P01")
    assert take_part(load_study("pilot"), "SIM03", simulated=True) == 3
    assert take_part(load_study("pilot"), "P01") == 1
    assert "Simulated participants: 3, trials: 36" in pilot("replay", "--verify", "--simulated")
    assert "12/12" in pilot("status")
    pilot("analyze", "--simulated")
    then = pd.read_csv("finished/trials.csv")[:28]
    now = pd.read_csv("results/pilot/simulated/report/trials.csv")[:28]
    pd.testing.assert_frame_equal(now[then.columns], then)
    assert all(path.read_bytes() == content for path, content in before.items())


@pytest.mark.parametrize("lost", ["stimuli", "results"])
def test_released_stimuli_or_records_alone_are_enough(half_run, lost):
    shutil.rmtree(lost)
    assert load_study("pilot").version == 1
    assert load_study("study1").version == 2


def test_a_folder_elsewhere_is_read_where_it_is():
    study = load_study("pilot", SAMPLE)
    assert [len(person.trials) for person in load_cohort(study, True).participants] == [12, 12, 4]


def test_an_upgrade_cannot_change_a_study_that_has_begun(tmp_path, monkeypatch):
    begun = load_study("pilot", tmp_path)
    pin_definition(begun, begun.stimuli_folder)
    upgraded = begun.text.replace("seed = 3", "seed = 4")
    monkeypatch.setattr(editions, "bundled_text", lambda *_: upgraded)
    assert load_study("pilot", tmp_path).seed == 3
    assert load_study("pilot", tmp_path / "new").seed == 4


@pytest.mark.parametrize("place", ["stimuli", "results"])
def test_either_copy_can_raise_the_cohort_and_change_nothing_else(tmp_path, place):
    begun = load_study("pilot", tmp_path)
    pin_definition(begun, begun.stimuli_folder)
    pin_definition(begun, begun.results_folder())
    copy = tmp_path / place / "pilot" / "study.toml"
    copy.write_text(begun.text.replace("participants = 4", "participants = 8"), encoding="utf-8")
    assert load_study("pilot", tmp_path).participants == 8
    copy.write_text(begun.text.replace("seed = 3", "seed = 4"), encoding="utf-8")
    with pytest.raises(UserError, match="define different studies"):
        load_study("pilot", tmp_path)
