"""What changes with size: the neighbour search, and how principal components are found."""

import sys

import numpy as np
import pytest
from scipy import sparse
from sklearn.decomposition import PCA

from dbstudy.api.options import projected_from_keywords
from dbstudy.explore import neighbor_search, principal_components
from dbstudy.explore.projected_data import prepare_scatterplot
from support import naive


@pytest.fixture
def rows(monkeypatch):
    monkeypatch.setattr(neighbor_search, "APPROXIMATE_ABOVE_ROWS", 200)
    monkeypatch.setattr(neighbor_search, "MOST_EXACT_ROWS", 250)
    data = np.random.default_rng(0).normal(size=(300, 4))
    np.save("rows.npy", data)
    return data


def test_above_the_stated_size_neighbours_are_approximate_and_it_says_so(explore, rows):
    pytest.importorskip("faiss", reason='needs the extra "large"')
    said = explore("rows.npy")
    assert "approximate, as there are over 200 rows" in said
    assert "% of the true neighbours were found" in said
    assert "neighbours" not in explore("rows.npy --sample 200 --out few").lower()


def test_without_faiss_it_is_exact_while_that_is_feasible(explore, rows, monkeypatch):
    monkeypatch.setitem(sys.modules, "faiss", None)
    assert 'install faiss: pip install "dbstudy[large]"' in explore("rows.npy --sample 250")
    found = prepare_scatterplot(projected_from_keywords(rows[:250])).scene.neighborhood
    np.testing.assert_array_equal(found.neighbors, naive.neighbor_lists(rows[:250]))
    refusal = explore("rows.npy --out all", fails=True)
    assert 'pip install "dbstudy[large]", or use --sample 250' in refusal


@pytest.mark.parametrize("shape", [(500, 8), (30, 12), (4, 12)])
@pytest.mark.parametrize("form", [np.uint8, np.float32, np.float64, sparse.csr_array])
def test_components_are_scikit_learns_for_every_shape_and_type(shape, form, monkeypatch):
    monkeypatch.setattr(principal_components, "_BLOCK_VALUES", 1000)
    counts = np.random.default_rng(0).poisson(np.geomspace(0.2, 30, shape[1]), shape)
    kept = min(5, shape[0] - 1)
    expected = np.pad(PCA(kept, svd_solver="full").fit_transform(counts), ((0, 0), (0, 5 - kept)))
    given = form(counts)
    found = principal_components.principal_components(given, 5)
    np.testing.assert_allclose(found, expected, atol=1e-3)
    assert not (given != form(counts)).sum()


def test_a_sparse_matrix_is_reduced_without_being_made_dense(monkeypatch):
    counts = sparse.random_array((150, 400), density=0.05, rng=0, format="csr")
    expected = PCA(2, svd_solver="full").fit_transform(counts.toarray())
    projected = projected_from_keywords(counts)
    other = projected_from_keywords(counts[:, ::-1])
    monkeypatch.delattr("scipy.sparse._compressed._cs_matrix.toarray")
    monkeypatch.delattr("scipy.sparse._base._spbase.toarray")
    space = prepare_scatterplot(projected).scene.neighborhood.data
    np.testing.assert_allclose(space[:, :2], expected, atol=1e-4)
    assert projected.origin() != other.origin()
