import tracemalloc

import numpy as np
import pytest

from dbstudy.brushing import Neighborhood
from dbstudy.brushing.neighbors.cache import cached_neighborhood
from support import naive

rng = np.random.default_rng(1)
DATA = {
    "normal": rng.normal(size=(150, 7)),
    "grid with ties": rng.integers(0, 3, (120, 3)).astype(float),
    "all equal": np.ones((30, 2)),
    "far from the origin": rng.normal(size=(90, 4)) + 1e7,
    "one wild outlier": np.vstack([rng.normal(size=(90, 4)), np.full((1, 4), 1e9)]),
    "beyond float32": rng.normal(size=(40, 3)) * 1e60,
    "two points": np.array([[0.0], [1.0]]),
    "five points": rng.normal(size=(5, 2)),
}


@pytest.mark.parametrize("data", DATA.values(), ids=DATA)
def test_equals_the_dense_formulas(data):
    neighborhood, similarity = Neighborhood(data), naive.similarity_matrix(data)
    rng = np.random.default_rng(0)
    np.testing.assert_array_equal(neighborhood.neighbors, naive.neighbor_lists(data))
    np.testing.assert_array_equal(neighborhood.density, similarity.sum(axis=1))
    for i, j in rng.integers(len(data), size=(100, 2)):
        assert neighborhood.similarity(i, j) == similarity[i, j]
    for kappa in (1, 5, 17, 50):
        members = rng.choice(len(data), len(data) // 2)
        np.testing.assert_array_equal(
            neighborhood.closeness(members, kappa), naive.closeness(similarity, members, kappa)
        )


def test_similarity_is_the_papers_sum_over_shared_neighbours():
    data = DATA["normal"]
    lists, neighborhood = naive.neighbor_lists(data), Neighborhood(data)
    k = lists.shape[1]
    for q in lists[0]:
        pairs = [(m + 1, n + 1) for m in range(k) for n in range(k) if lists[0, m] == lists[q, n]]
        assert neighborhood.similarity(0, q) == sum((k + 1 - m) * (k + 1 - n) for m, n in pairs)


def test_threads_give_the_dense_answer_and_report_progress():
    data = np.random.default_rng(2).normal(size=(2100, 5))
    reports = []
    neighborhood = Neighborhood(data, lambda *report: reports.append(report))
    similarity = naive.similarity_matrix(data)
    np.testing.assert_array_equal(neighborhood.density, similarity.sum(axis=1))
    members = np.flatnonzero(data[:, 0] > 0)
    expected = naive.closeness(similarity, members, 50)
    np.testing.assert_array_equal(neighborhood.closeness(members), expected)
    assert reports[-1][1:] == (2100, 2100)


@pytest.mark.parametrize(("size", "kappa"), [(1, 5), (12, 12), (90, 50)])
def test_kappa_follows_the_number_of_members(size, kappa):
    data = DATA["normal"]
    expected = naive.closeness(naive.similarity_matrix(data), range(size), kappa)
    np.testing.assert_array_equal(Neighborhood(data).closeness(range(size)), expected)


def test_seeds_are_the_densest_point_and_the_covered_start_of_its_list():
    data = DATA["normal"]
    neighborhood, similarity = Neighborhood(data), naive.similarity_matrix(data)
    densest = similarity.sum(axis=1).argmax()
    order = naive.most_similar(similarity, densest)
    assert neighborhood.seeds([*order[:3], densest, *order[4:9]]).tolist() == [densest, *order[:3]]
    assert neighborhood.seeds([densest, *order[1:9]]).tolist() == [densest]
    assert neighborhood.seeds([]).size == 0


def test_large_data_is_built_sparsely_and_then_cached(tmp_path, monkeypatch):
    monkeypatch.setenv("DBSTUDY_CACHE", str(tmp_path))
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    count = 9000
    data = np.random.default_rng(3).normal(size=(count, 3))
    Neighborhood(data[:50])  # so that loading the kernels is not traced
    tracemalloc.start()
    built = cached_neighborhood(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < count**2

    reports = []
    loaded = cached_neighborhood(data, lambda *report: reports.append(report))
    assert not reports
    np.testing.assert_array_equal(loaded.closeness(range(500)), built.closeness(range(500)))

    (stored,) = tmp_path.rglob("*.npz")
    stored.write_bytes(stored.read_bytes()[:1000])
    np.testing.assert_array_equal(cached_neighborhood(data).density, built.density)


@pytest.mark.parametrize(
    ("data", "message"),
    [([[1.0, 2.0]], "two or more rows"), ([1, 2, 3], "shape"), ([[0], [np.nan]], "row 1")],
)
def test_refuses_unusable_data(data, message):
    with pytest.raises(ValueError, match=message):
        Neighborhood(data)


@pytest.mark.parametrize("members", [[5], [-1], [True, False, True, False, True], [0.5]])
def test_refuses_members_that_are_not_indices(members):
    with pytest.raises(ValueError, match="indices from 0 to 4"):
        Neighborhood(DATA["five points"]).closeness(members, 5)
