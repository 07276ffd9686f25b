"""Study files of each version must load, and mean the same, in every later release."""

import hashlib
from pathlib import Path

import pytest
from click.testing import CliRunner

from dbstudy.catalog.finding import load_study
from dbstudy.cli import main
from dbstudy.design.meaning import meaning_of, stimuli_digest, study_digest

SAMPLES = Path(__file__).parents[1] / "samples"


@pytest.mark.parametrize(
    ("name", "digest", "of_stimuli", "schedule"),
    [
        ("study-v1/defaults", "3c8bb75e3340df17", "a4bbadc1c78966d2", "33b3db008f8fcafa"),
        ("study-v1/cells", "979303dc1a65316c", "b2a4b070e11020fe", "2a7ed48507155360"),
        ("study-v2/defaults", "ad4cd22b5db35c93", "ab1a05f05f28ac6c", "9e65f418b4332b9d"),
        ("study-v2/variants", "7f2a9f7745a2285d", "de3c970652c0f560", "7ae19be73f3fec40"),
    ],
)
def test_digests_and_schedules_stay_the_same(name, digest, of_stimuli, schedule):
    path = SAMPLES / f"{name}.toml"
    study = load_study(path)
    printed = CliRunner().invoke(main, ["schedule", "--study", str(path)]).stdout
    assert (study_digest(study)[:16], stimuli_digest(study)[:16]) == (digest, of_stimuli)
    assert hashlib.sha256(printed.encode()).hexdigest()[:16] == schedule


@pytest.mark.parametrize(("folder", "key"), [("study-v1", "participants"), ("study-v2", "version")])
def test_no_default_has_changed(folder, key):
    """defaults.toml spells them all out, so one that changed would show up as a difference."""
    meaning = meaning_of(load_study(SAMPLES / folder / "defaults.toml"))
    assert set(meaning) == {"seed", key, "factors", "controlled"}


def test_a_file_that_departs_from_the_defaults():
    study = load_study(SAMPLES / "study-v1" / "cells.toml")
    assert study.factors == {
        "technique": ("similarity", "distortion_aware", "lasso"),
        "inspection": ("none", "both"),
    }
    assert study.fixed == {"nontriviality": "high", "clusters": 2}
    assert (study.data.options.metric, study.stimuli.evaluations) == ("cosine", 12)
    assert (study.brushing.pause_ms, study.brushing.shape_erasing) == (500, False)
    assert study.technique_title("lasso") == "Schlinge"
    assert study.procedure.instructions["lasso"] == "Umfahre jede Zelle."
    assert study.procedure.prompt_for("Sandal") == "Wähle jede Zelle: Sandal"
    assert study.procedure.demographics == ()
    assert [question.options for question in study.procedure.closing] == [study.techniques]
