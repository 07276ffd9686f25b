import io
import runpy
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import pdist
from sklearn.datasets import load_breast_cancer, load_iris, load_wine
from sklearn.mixture import GaussianMixture

from dbstudy.catalog.finding import load_study
from dbstudy.design.schedule import build_schedule
from dbstudy.stimuli.clusters.classes import Classes
from dbstudy.stimuli.clusters.nontriviality import gaussian_fit, nontriviality_levels
from dbstudy.stimuli.clusters.sampling import Sampler
from dbstudy.stimuli.clusters.separability import (
    separability,
    separable_sets,
)
from dbstudy.stimuli.clusters.targets import assign_targets
from dbstudy.stimuli.md_space import UNLABELLED, load_md_space, number_classes, reduce_dimensions
from support.study_files import load_design

HERE = Path(__file__).parent
SHAPES = {"high": {0, 2, 3}, "low": {1, 4, 6}, "intermediate": {5, 7, 8, 9}}


@pytest.fixture(scope="module")
def digits():
    study = load_study("study1")
    return Classes(study, load_md_space(study))


@pytest.fixture(scope="module")
def samples(digits):
    return list(map(Sampler(digits).draw, digits.plan))


@pytest.fixture(scope="module")
def indices():
    return pd.read_csv(HERE / "separability-benchmark.csv", comment="#", index_col=0).ch_btwn


def test_the_script_gives_the_benchmarks_index_for_the_data_sets_at_hand(indices, tmp_path, capsys):
    at_hand = {"wine": load_wine(), "breast_cancer_wisconsin_prognostic": load_breast_cancer()}
    at_hand["iris"] = load_iris()
    at_hand["iris"].data[[34, 37]] = (4.9, 3.1, 1.5, 0.1)  # two misprints in UCI's copy
    for name, dataset in at_hand.items():
        (tmp_path / name).mkdir()
        np.save(tmp_path / name / "data.npy", dataset.data)
        np.save(tmp_path / name / "label.npy", dataset.target)
    runpy.run_path(HERE / "make_separability_benchmark.py")["main"](tmp_path)
    remade = pd.read_csv(io.StringIO(capsys.readouterr().out), index_col=0).ch_btwn
    assert remade.to_dict() == pytest.approx(indices[list(at_hand)].to_dict(), abs=2e-6)


@pytest.mark.filterwarnings("error")
def test_classes_without_spread_are_inseparable_or_perfectly_separable():
    assert separability(np.zeros((4, 2)), np.zeros((4, 2))) == 0
    assert separability(np.zeros((4, 2)), np.ones((4, 2))) == 1


def test_the_default_threshold_is_the_benchmarks_90th_percentile(indices):
    assert len(indices) == 90
    assert load_study("study1").stimuli.threshold == round(np.percentile(indices, 90), 3)


@pytest.mark.parametrize("seed", range(10))
def test_separable_sets_equal_a_search_of_all_combinations(seed):
    random = np.random.default_rng(seed)
    upper = np.triu(random.random((9, 9)) < 0.65, 1)
    separable = upper | upper.T
    for size in (2, 3, 4, 5):
        expected = [
            group
            for group in combinations(range(9), size)
            if 0 in group and all(separable[pair] for pair in combinations(group, 2))
        ]
        found = separable_sets(separable, size, (0,), random.permutation(9).tolist())
        assert sorted(tuple(sorted(group)) for group in found) == expected


def test_the_separable_digits(digits):
    pairs, triples, quadruples = (
        list(separable_sets(digits.separability >= 0.813, size, (), range(10)))
        for size in (2, 3, 4)
    )
    assert (len(pairs), len(triples)) == (18, 13)
    assert quadruples == [(0, 1, 6, 7), (0, 3, 6, 7), (0, 6, 7, 8)]


def test_the_digits_nontriviality(digits):
    assert all(digit in SHAPES[level] for digit, level in enumerate(digits.nontriviality))


def test_gaussian_fit_equals_scikit_learn():
    points = np.random.default_rng(0).exponential([1, 2, 3], (200, 3))
    expected = GaussianMixture(covariance_type="spherical").fit(points).score(points)
    assert gaussian_fit(points) == pytest.approx(expected)


@pytest.mark.parametrize("expected", ["LH", "LIH", "LIIH", "LLIHH", "LLIIIHH"])
def test_any_number_of_classes_is_cut_into_thirds(expected):
    ball = np.random.default_rng(0).normal(size=(20, 3))
    levels = nontriviality_levels([ball * (1 + index) for index in range(len(expected))])
    assert "".join(level[0] for level in levels).upper() == expected


def test_the_md_space_has_ten_standardised_uncorrelated_components(digits):
    np.testing.assert_allclose(np.cov(digits.space.data.T, ddof=0), np.eye(10), atol=1e-9)


def test_few_features_are_kept_and_empty_dimensions_are_not():
    features = np.random.default_rng(0).normal(size=(50, 3))
    assert np.array_equal(reduce_dimensions(np.c_[features, np.ones(50)], 10), features)
    assert reduce_dimensions(np.tile(features, 5), 10).shape == (50, 3)


@pytest.mark.parametrize("columns", [4, 30, 2100])
def test_sparse_features_are_reduced_as_dense_ones(columns):
    random = np.random.default_rng(0)
    dense = random.poisson(
        random.gamma(0.3, size=(60, 3)) ** 2 @ random.gamma(0.5, size=(3, columns))
    )
    dense[:, 0] = 0
    reduced = reduce_dimensions(sparse.csr_array(dense.astype(np.float32)), 3)
    left, lengths, _ = np.linalg.svd(dense - dense.mean(axis=0), full_matrices=False)
    np.testing.assert_allclose(pdist(reduced), pdist((left * lengths)[:, :3]), atol=1e-6)


def test_labels_become_numbers():
    labels, names = number_classes(np.array(["7", "10", "", "7"]))
    assert (labels.tolist(), names) == ([7, 10, UNLABELLED, 7], {7: "7", 10: "10"})
    labels, names = number_classes(np.array(["1", "01", "cat"]))
    assert (labels.tolist(), names) == ([1, 0, 2], {0: "01", 1: "1", 2: "cat"})


def test_each_sample_is_what_its_name_promises(digits, samples):
    for sample in samples:
        spec = sample.spec
        labels, counts = np.unique(sample.labels, return_counts=True)
        assert counts.tolist() == [spec.points] * spec.clusters
        assert len(set(sample.rows)) == len(sample.rows)
        assert all(digits.separability[pair] >= 0.813 for pair in combinations(labels, 2))
        assert sample.target in labels
        assert spec.nontriviality == "any" or sample.target in SHAPES[spec.nontriviality]
        assert np.array_equal(sample.images, digits.space.images[sample.rows])
        assert np.array_equal(sample.labels, digits.space.labels[sample.rows])


def test_training_shares_no_row_with_main_trials(samples):
    training, main = set(), set()
    for sample in samples:
        (training if sample.spec.training else main).update(sample.rows)
    assert training
    assert main
    assert not training & main


def test_the_order_of_the_points_does_not_tell_their_class(samples):
    for sample in samples:
        same_as_next = np.mean(sample.labels[1:] == sample.labels[:-1])
        assert same_as_next == pytest.approx(1 / sample.spec.clusters, abs=0.15)


@pytest.mark.parametrize("name", ["study1", "study2"])
def test_no_level_of_a_factor_gets_more_of_a_target(digits, name):
    study = load_study(name)
    targets = assign_targets(Classes(study, digits.space))
    table = pd.DataFrame(
        {**trial.conditions, "target": targets[trial.stimulus][0]}
        for trial in build_schedule(study)
    )
    for factor in ("technique", "distortion", "inspection"):
        counts = pd.crosstab(table.target, table[factor])
        assert (counts.max(axis=1) - counts.min(axis=1)).max() <= 3
    for _, counts in table.groupby("nontriviality").target.value_counts().groupby(level=0):
        assert len(counts) == 3
        assert counts.max() - counts.min() <= 8


def test_where_size_is_a_factor_every_size_has_the_same_targets(digits, tmp_path):
    factors = {"technique": ["m_ball", "similarity"], "clusters": [2, 4]}
    classes = Classes(load_design(tmp_path, 12, factors, {}, version=2), digits.space)
    targets = assign_targets(classes)
    for size in (2, 4):
        used = {targets[s.name][0] for s in classes.plan if s.clusters == size and not s.training}
        assert used == {0, 1, 3, 6, 7, 8}  # the digits of the three separable quadruples


def test_the_example_shows_the_target_and_is_not_on_the_canvas(digits, samples):
    for sample in samples[::40]:
        of_target = digits.space.images[digits.space.labels == sample.target]
        assert (of_target == sample.example_image).all(axis=(1, 2)).any()
        assert not (sample.images == sample.example_image).all(axis=(1, 2)).any()
