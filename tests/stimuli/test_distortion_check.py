import numpy as np
import pytest

from dbstudy.catalog.finding import load_study
from dbstudy.stimuli.generate import generate_stimuli
from dbstudy.stimuli.quality.distortion_check import check_distortions
from dbstudy.stimuli.storage.manifest import ManifestRow
from dbstudy.stimuli.storage.store import StimulusStore

EXPECTED = {"low": (0.99, 0.98), "high_mn": (0.91, 0.81), "high_fn": (0.75, 0.91)}


def check(levels, count=8, width=0.004):
    return check_distortions(
        [
            ManifestRow.model_construct(
                distortion=level, trustworthiness=trust + offset, continuity=continuity + offset
            )
            for level, (trust, continuity) in levels.items()
            for offset in np.linspace(-width, width, count)
        ]
    )


def test_the_pilots_stimuli_are_as_distorted_as_expected(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study = load_study("pilot")
    generate_stimuli(study, jobs=1)
    result = StimulusStore(study).distortion_check()
    assert result.passed
    assert [level.distortion for level in result.levels] == list(EXPECTED)
    for level in result.levels:
        measured = (level.trustworthiness, level.continuity)
        assert measured == pytest.approx(EXPECTED[level.distortion], abs=0.04)


def test_classes_that_stay_in_one_piece_fail():
    result = check(EXPECTED | {"high_mn": (0.91, 0.90)})
    failed = [(c.measure, c.higher, c.lower) for c in result.comparisons if not c.passed]
    assert failed == [("continuity", "high_fn", "high_mn")]
    assert "NOT" in result.verdict


def test_a_gap_that_could_be_chance_fails():
    levels = {"low": (0.80, 0.9), "high_fn": (0.77, 0.9)}
    assert check(levels).passed
    assert not check(levels, width=0.15).passed


def test_the_test_is_exact_for_four_stimuli_a_level():
    assert [c.p for c in check(EXPECTED, count=4).comparisons] == pytest.approx([1 / 70] * 4)


def test_fewer_stimuli_must_not_overlap():
    levels = {"low": (0.80, 0.9), "high_fn": (0.70, 0.9)}
    assert check(levels, count=2).comparisons[0].p is None
    assert check(levels, count=2).passed
    assert not check(levels, count=2, width=0.1).passed


def test_one_level_claims_no_difference():
    assert "nothing to compare" in check({"low": (0.99, 0.98)}).verdict
