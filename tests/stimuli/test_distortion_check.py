import numpy as np
import pytest

from dbstudy.catalog.finding import load_study
from dbstudy.design.stimulus_plan import stimuli_of_slot
from dbstudy.stimuli.generate import generate_stimuli
from dbstudy.stimuli.quality.distortion_check import check_distortions
from dbstudy.stimuli.storage.manifest import ManifestRow
from dbstudy.stimuli.storage.store import StimulusStore

EXPECTED = {"low": (0.99, 0.98), "high_mn": (0.84, 0.74), "high_fn": (0.75, 0.89)}


def check(levels, count=8, width=0.004, planned=0):
    return check_distortions(
        [
            ManifestRow.model_construct(
                distortion=level, trustworthiness=trust + offset, continuity=continuity + offset
            )
            for level, (trust, continuity) in levels.items()
            for offset in np.linspace(-width, width, count)
        ],
        planned,
    )


def test_the_pilots_stimuli_are_as_distorted_as_expected(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study = load_study("pilot")
    generate_stimuli(study, jobs=1, names=stimuli_of_slot(study, 1))
    result = StimulusStore(study).distortion_check()
    assert result.passed
    assert [level.distortion for level in result.levels] == list(EXPECTED)
    for level in result.levels:
        measured = (level.trustworthiness, level.continuity)
        assert measured == pytest.approx(EXPECTED[level.distortion], abs=0.04)


def test_classes_that_stay_in_one_piece_fail():
    result = check(EXPECTED | {"high_mn": (0.84, 0.88)})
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


def test_a_partly_generated_study_says_so_and_is_not_taken_for_one_of_one_level():
    verdict = check({"low": (0.99, 0.98)}, planned=32).verdict
    assert "8 of the 32" in verdict
    assert "one distortion level" not in verdict


def test_the_first_stimuli_fail_only_if_they_rule_a_gap_out():
    unclear = {"low": (0.80, 0.9), "high_fn": (0.77, 0.9)}
    assert not check(unclear, width=0.15, planned=16).passed
    early = check(unclear, width=0.15, planned=64)
    assert early.passed
    assert "too early" in early.verdict
    assert not check({"low": (0.80, 0.9), "high_fn": (0.80, 0.9)}, planned=64).passed


def test_levels_that_promise_nothing_are_measured_and_not_tested():
    result = check({"umap": (0.5, 0.5), "pca": (0.6, 0.6), "low": (0.99, 0.98)})
    assert [level.distortion for level in result.levels] == ["low", "pca", "umap"]
    assert result.passed
    assert "none is tested" in result.verdict
