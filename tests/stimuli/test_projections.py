from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from openTSNE import TSNE, TSNEEmbedding, initialization
from openTSNE.affinity import MultiscaleMixture, PerplexityBasedNN, PrecomputedAffinities
from scipy.spatial.distance import cdist
from sklearn import manifold
from sklearn.datasets import make_blobs
from sklearn.manifold import trustworthiness
from threadpoolctl import threadpool_limits

from dbstudy.catalog.finding import load_study
from dbstudy.errors import UserError
from dbstudy.projections import load_projection
from dbstudy.projections.methods.optimised_tsne import search_bounds
from dbstudy.projections.quality.measures import measure_quality
from dbstudy.projections.quality.ranking import Ranking
from dbstudy.projections.signature import Tuning
from dbstudy.projections.tsne import fit as tsne
from dbstudy.projections.tsne import like_scikit_learn
from dbstudy.projections.tsne.exact_descent import (
    ExactDescent,
    exact_gradient,
    padded_affinities,
)
from dbstudy.projections.tsne.search import maximise
from dbstudy.projections.tsne.sketch import rough_affinities
from dbstudy.stimuli.clusters.classes import Classes
from dbstudy.stimuli.clusters.sampling import Sampler
from dbstudy.stimuli.md_space import load_md_space
from dbstudy.stimuli.recipe import tuning_of

SKETCHING = {"search_steps": 120}


def blobs(count):
    return make_blobs(count, n_features=6, cluster_std=2.5, random_state=0)[0]


def project(level, data, seed, **tuning):
    return load_projection(level)(Ranking(data), seed, Tuning(5, 2, 2)._replace(**tuning)).points


def both_measures(data, points):
    return trustworthiness(data, points), trustworthiness(points, data)


def numpy_gradient(embedding, affinities, **_):
    points = np.asarray(embedding)
    kernel = 1 / (1 + cdist(points, points, "sqeuclidean"))
    np.fill_diagonal(kernel, 0)
    weights = (affinities.toarray() - kernel / kernel.sum()) * kernel
    return 0.0, (weights[:, :, None] * (points[:, None] - points[None])).sum(axis=1)


@pytest.mark.parametrize("count", [7, 64, 101])
@pytest.mark.parametrize("scale", [1e-4, 1, 50])
def test_gradient_equals_plain_numpy(count, scale):
    affinities = MultiscaleMixture(blobs(count), 2).P
    points = np.random.default_rng(count).normal(0, scale, (count, 2))
    _, expected = numpy_gradient(points, affinities)
    gradient = exact_gradient(points, padded_affinities(affinities))
    np.testing.assert_allclose(gradient, expected, atol=1e-4 * np.abs(expected).max())


@pytest.mark.parametrize("learning_rate", ["auto", 300])
def test_compiled_descent_takes_the_steps_that_opentsne_takes(learning_rate):
    affinities = MultiscaleMixture(blobs(80), 10).P
    start = np.random.default_rng(0).normal(0, 3, (80, 2))

    def run(**method):
        wrapped = PrecomputedAffinities(affinities.copy())
        embedding = TSNEEmbedding(start, wrapped, learning_rate=learning_rate, **method)
        for exaggeration in (12, 1):
            embedding.optimize(
                4, exaggeration=exaggeration, momentum=0.8, max_step_norm=5, inplace=True
            )
        return np.asarray(embedding)

    expected = run(negative_gradient_method=numpy_gradient)
    np.testing.assert_allclose(run(optimizer=ExactDescent(80)), expected, atol=1e-2)


@pytest.mark.parametrize("limit", [tsne.EXACT_LIMIT, 0], ids=["exact", "approximate"])
def test_a_fit_is_as_good_as_stock_opentsne(limit, monkeypatch):
    monkeypatch.setattr(tsne, "EXACT_LIMIT", limit)
    data = blobs(120)
    stock = TSNE(perplexity=15, learning_rate=50, random_state=0).fit(data)
    ours = tsne.fit_tsne(Ranking(data), initialization.pca(data, random_state=0), 15, 50)
    assert trustworthiness(data, ours) == pytest.approx(trustworthiness(data, stock), abs=0.01)


@pytest.mark.parametrize("count", [6, 20, 200])
def test_the_search_ends_where_opentsne_would_lower_the_perplexity(count):
    (lowest, highest), _ = search_bounds(count)
    assert 0 < lowest < highest
    assert MultiscaleMixture(blobs(count), count).effective_perplexities_ == [highest]


@pytest.mark.parametrize("neighbors", [1, 5, 20])
def test_quality_equals_scikit_learn(neighbors):
    data = blobs(90)
    projection = data[:, :2] + np.random.default_rng(neighbors).normal(size=(90, 2))
    expected = (
        trustworthiness(data, projection, n_neighbors=neighbors),
        trustworthiness(projection, data, n_neighbors=neighbors),
    )
    assert measure_quality(Ranking(data), projection, neighbors) == pytest.approx(expected)


def test_a_perfect_projection_scores_one_despite_ties():
    grid = np.random.default_rng(0).integers(0, 4, (60, 2)).astype(float)
    assert measure_quality(Ranking(grid), grid, 5) == (1, 1)


def test_the_search_closes_in_on_a_peak_within_its_budget():
    trials = []

    def hill(a, b):
        trials.append((a, b))
        return -(np.log(a / 20) ** 2) - np.log(b / 300) ** 2

    best, *_ = maximise(hill, [(2, 150), (10, 1000)], evaluations=22, random_starts=10, seed=1)
    assert len(trials) == 22
    assert best == pytest.approx((20, 300), rel=0.2)


@pytest.mark.parametrize(("level", "tuning"), [("high_mn", {}), ("low", {}), ("low", SKETCHING)])
def test_tsne_follows_its_seed_and_copes_with_repeated_rows(level, tuning):
    data = np.repeat(blobs(10), 5, axis=0)
    first, again, other = (project(level, data, seed, **tuning) for seed in (1, 1, 2))
    assert np.isfinite(first).all()
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.parametrize("perplexity", [2, 7.3, 39])
def test_a_sketchs_affinities_are_opentsnes_to_two_digits(perplexity):
    data = blobs(120) / 3
    expected = PerplexityBasedNN(data, perplexity, method="exact").P.toarray()
    assert np.abs(rough_affinities(Ranking(data), perplexity) - expected).sum() < 0.02


def test_a_search_over_sketches_ends_in_a_full_fit_that_is_as_good():
    ranking, tuning = Ranking(blobs(150)), Tuning(5, 14, 10)
    full, sketched = (
        load_projection("low")(ranking, 0, each) for each in (tuning, tuning._replace(**SKETCHING))
    )
    scores = [measure_quality(ranking, each.points, 5).harmonic_mean for each in (full, sketched)]
    assert scores[1] > scores[0] - 0.003
    refitted = tsne.fit_tsne(ranking, tsne.pca_start(ranking, 0), *sketched[1:])
    assert np.array_equal(sketched.points, refitted)


def test_high_mn_is_as_distorted_as_scikit_learns_on_the_same_rows():
    """Single fits differ by about 0.013 by chance, so it takes dozens to tell."""
    theirs = pd.read_csv(Path(__file__).with_name("scikit-learn-high-mn.csv"), comment="#")
    study = load_study("study1")
    classes = Classes(study, load_md_space(study))
    sampler, specs = Sampler(classes), {spec.name: spec for spec in classes.plan}
    ours = []
    for sample in (sampler.draw(specs[name]) for name in theirs.stimulus):
        ranking = Ranking(sample.data)
        with threadpool_limits(1):
            made = load_projection("high_mn")(ranking, sample.seed, tuning_of(study.stimuli))
        ours.append(measure_quality(ranking, made.points, 5))
    trust, continuity = np.mean(ours, axis=0)
    assert trust == pytest.approx(theirs.trustworthiness.mean(), abs=0.01)
    assert continuity == pytest.approx(theirs.continuity.mean(), abs=0.015)


def test_scikit_learn_itself_is_called_if_its_affinities_have_moved(monkeypatch):
    monkeypatch.setattr(like_scikit_learn, "joint_probabilities", None)
    with threadpool_limits(1):
        stock = manifold.TSNE(perplexity=1, random_state=3).fit_transform(blobs(20))
        assert np.array_equal(project("high_mn", blobs(20), 3, high_mn="scikit-learn"), stock)


def test_the_level_tsne_is_as_good_as_opentsne_at_its_defaults():
    data = blobs(120)
    stock = both_measures(data, TSNE(random_state=0).fit(data))
    assert both_measures(data, project("tsne", data, 0)) == pytest.approx(stock, abs=0.01)


def test_the_level_pca_keeps_the_two_largest_variances():
    variances = project("pca", blobs(50), 0).var(axis=0, ddof=1)
    np.testing.assert_allclose(variances, np.linalg.eigvalsh(np.cov(blobs(50).T))[:-3:-1])


def test_tsne_does_not_depend_on_the_datas_unit():
    small, large = (project("high_mn", blobs(60) * unit, 1) for unit in (2.0**-20, 2.0**30))
    assert np.array_equal(small, large)


def test_an_unknown_projection_is_refused():
    with pytest.raises(UserError, match='no projection "umap"'):
        load_projection("umap")


def test_the_random_plane_is_orthonormal():
    directions = project("high_fn", np.eye(10), seed=3)
    np.testing.assert_allclose(directions.T @ directions, np.eye(2), atol=1e-12)
