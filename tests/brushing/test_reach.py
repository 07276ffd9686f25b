"""Reach, and the approximate neighbours that large data gets."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from scipy.stats import spearmanr

from dbstudy.brushing import Neighborhood
from dbstudy.brushing.neighbors import cache, diffusion
from dbstudy.brushing.neighbors.neighborhood import ApproximateNeighborhood
from support import naive
from support.scenes import blobs


def strip(count, length=12):
    """Sorted along its length, which a walk is slow to cross."""
    data = np.random.default_rng(0).uniform(size=(count, 2)) * (length, 1)
    return data[np.argsort(data[:, 0])]


@pytest.mark.parametrize("count", [2, 3, 40, 400])
@pytest.mark.parametrize("extent", [0.1, 1, 3])
def test_reach_is_the_dense_walk(count, extent):
    data = strip(count)
    members, against = [0, count // 3], [count - 1, count // 2][: count // 20]
    found = Neighborhood(data).reach(members, extent=extent, against=against)
    np.testing.assert_allclose(found, naive.reach(data, members, extent, against), atol=1e-4)


def test_the_coarsened_walk_ranks_as_the_dense_one(monkeypatch):
    monkeypatch.setattr(diffusion, "_COARSEST_NODES", 100)
    data = strip(600)
    neighborhood = Neighborhood(data)
    found = neighborhood.reach(range(5))
    assert len(neighborhood._diffusion._levels) > 2
    assert spearmanr(found, naive.reach(data, range(5), extent=4)).statistic > 0.98
    assert (found.min() >= 0, found.max()) == (True, 1)


def test_a_few_points_reach_their_whole_cluster_and_no_other():
    random = np.random.default_rng(0)
    clusters = np.arange(4500) % 3
    neighborhood = Neighborhood(random.normal(size=(4500, 6)) + 12 * np.eye(6)[clusters])
    members = np.append(0, neighborhood.neighbors[0, :4])
    np.testing.assert_array_equal(neighborhood.reach(members) > 0, clusters == 0)
    assert np.count_nonzero(neighborhood.closeness(members)) < 100


@pytest.mark.parametrize("count", [600, 3000])
def test_points_against_lower_their_own_side(count):
    data = strip(count, length=4)
    neighborhood, along = Neighborhood(data), data[:, 0]
    members = np.flatnonzero(abs(along - 2) < 0.05)
    against = np.flatnonzero(abs(along - 2.6) < 0.05)

    def right_over_left(reach):
        return reach[along > 2.8].mean() / reach[along < 1.2].mean()

    hindered = neighborhood.reach(members, against=against)
    assert not hindered[against].any()
    assert right_over_left(hindered) < 0.3 * right_over_left(neighborhood.reach(members))


def test_members_may_come_in_any_form_and_outweigh_being_against():
    neighborhood, _ = blobs()
    expected = neighborhood.reach([3, 7])
    np.testing.assert_array_equal(neighborhood.reach({7, 3}, against=[3]), expected)
    np.testing.assert_array_equal(neighborhood.reach(np.array([7, 3, 7], np.uint8)), expected)
    assert not neighborhood.reach([]).any()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"members": [240]}, "from 0 to 239"),
        ({"members": [True, False]}, "row indices"),
        ({"members": [0], "against": [-1]}, "from 0 to 239"),
        ({"members": [0], "extent": 0}, "extent"),
        ({"members": [0], "extent": float("nan")}, "extent"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        blobs()[0].reach(**arguments)


def test_copies_of_a_row_do_not_cut_it_off_from_its_cluster():
    neighborhood, labels = blobs()
    reach = Neighborhood(np.repeat(neighborhood.data[:60], 40, axis=0)).reach([0]).reshape(60, 40)
    np.testing.assert_array_equal(reach > 0, np.tile(labels[:60, None] == labels[0], 40))
    assert not np.ptp(reach, axis=1).any()
    assert Neighborhood(np.zeros((9, 2))).reach([4]).tolist() == [1] * 9


class TestApproximate:
    @pytest.fixture(autouse=True)
    def _faiss(self):
        pytest.importorskip("faiss", reason='needs the extra "large"')

    def test_the_recall_that_is_reported_is_the_true_one(self, monkeypatch):
        data = np.random.default_rng(0).normal(size=(2000, 12)) + 1e6
        true = naive.neighbor_lists(data)[:, :30]

        def recalls():
            found = ApproximateNeighborhood(data)
            return found.recall, (found.neighbors[:, :, None] == true[:, None]).any(axis=2).mean()

        reported, actual = recalls()
        assert actual > 0.95
        assert reported == pytest.approx(actual, abs=0.02)
        monkeypatch.setattr("dbstudy.brushing.neighbors.approximate._MOST_COMPARED", 150)
        reported, actual = recalls()
        assert actual < 0.8
        assert reported == pytest.approx(actual, abs=0.03)

    @pytest.mark.parametrize("distinct", [1, 7, 900])
    def test_lists_are_full_and_in_order_whatever_is_repeated(self, distinct):
        data = np.random.default_rng(0).normal(size=(distinct, 3))[np.arange(900) % distinct]
        neighborhood = ApproximateNeighborhood(data)
        for point, listed in enumerate(neighborhood.neighbors.tolist()):
            assert len(set(listed) - {point, -1}) == 30
        distances = np.take_along_axis(cdist(data, data), neighborhood.neighbors, axis=1)
        assert np.diff(distances).min() > -1e-5
        assert neighborhood.reach([0]).max() == 1

    def test_the_cache_keeps_exact_and_approximate_apart(self, monkeypatch):
        monkeypatch.setattr(cache, "_CACHED_FROM_ROWS", 0)
        data, reports = strip(400), []
        built = cache.cached_neighborhood(data, None, ApproximateNeighborhood)
        exact = cache.cached_neighborhood(data)
        np.testing.assert_array_equal(exact.neighbors, naive.neighbor_lists(data))
        loaded = cache.cached_neighborhood(
            data, lambda *report: reports.append(report), ApproximateNeighborhood
        )
        assert (reports, loaded.recall) == ([], built.recall)
        np.testing.assert_array_equal(loaded.reach([0]), built.reach([0]))
