"""Sparse matrices and single cells, as SciPy, scikit-learn, anndata and Cell Ranger write them."""

import gzip
from pathlib import Path

import anndata
import h5py
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse as sp
from scipy.spatial.distance import pdist
from sklearn.datasets import dump_svmlight_file

from dbstudy.data.describe import feature_table, summary
from dbstudy.errors import UserError
from support.embeddings import ROWS, TOPICS, VECTORS

COUNTS = np.random.default_rng(0).poisson(0.8, (ROWS, 12))
GENES = [f"CD{letter}" for letter in "ABCDEFGHIJKL"]
CELLS = [f"AAAC{row}-1" for row in range(ROWS)]
TOTALS = COUNTS.sum(axis=1, keepdims=True)
NORMALISED = np.log1p(COUNTS / TOTALS * np.median(TOTALS))


def assert_sparse(dataset, values, features):
    assert sp.issparse(dataset.features) and sp.issparse(dataset.values)
    np.testing.assert_array_equal(dataset.values.toarray(), values)
    np.testing.assert_allclose(dataset.features.toarray(), features, rtol=1e-5)


def assert_cells(dataset):
    assert_sparse(dataset, COUNTS, NORMALISED)
    assert (dataset.ids.tolist(), list(dataset.feature_names)) == (CELLS, GENES)


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "dok"])
def test_a_sparse_matrix_stays_sparse(opened, form):
    matrix = sp.csr_array(COUNTS).asformat(form)
    assert_sparse(opened(matrix), COUNTS, COUNTS)
    if form != "dok":
        sp.save_npz("a.npz", matrix)
        assert_sparse(opened("a.npz"), COUNTS, COUNTS)


def test_a_matrix_too_large_to_be_dense_is_read_and_described(opened):
    rows = np.arange(20_000)
    matrix = sp.csr_array((rows + 1.0, (rows, rows)), shape=(20_000, 25_000))
    dataset = opened(matrix, metric="cosine")
    assert (dataset.features.nnz, dataset.features.max()) == (20_000, 1)
    assert "20,000 rows, 25,000 features" in summary(dataset)
    assert feature_table(dataset).splitlines()[11].startswith("and 24,990 more")
    with pytest.raises(UserError, match="limit"):
        dataset.dense_features()


@pytest.mark.parametrize("scale", ["standard", "range", "log", "none"])
@pytest.mark.parametrize("blanks", ["drop", "mean"])
def test_sparse_and_dense_give_the_same_distances(opened, scale, blanks):
    values = COUNTS.astype(float)
    values[3, 4] = np.nan
    matrix = sp.csr_array(values)
    sparse, dense = (opened(each, scale=scale, blanks=blanks) for each in (matrix, values))
    np.testing.assert_allclose(pdist(sparse.features.toarray()), pdist(dense.features))
    np.testing.assert_array_equal(matrix.toarray(), values)


def test_a_frame_of_sparse_columns_keeps_its_other_columns_apart(opened):
    frame = pd.DataFrame.sparse.from_spmatrix(sp.csr_matrix(COUNTS * 0.5), CELLS, GENES)
    dataset = opened(frame.assign(topic=TOPICS))
    assert_sparse(dataset, COUNTS / 2, COUNTS / 2)
    assert (dataset.ids.tolist(), dataset.labels.tolist()) == (CELLS, TOPICS)


def test_libsvm_under_any_name(opened):
    dump_svmlight_file(COUNTS, np.arange(ROWS) % 2, "a.txt", zero_based=False, comment="counts")
    dataset = opened("a.txt")
    assert_sparse(dataset, COUNTS, COUNTS)
    assert dataset.labels.tolist() == ["0", "1"] * 15
    Path("b.libsvm").write_text("1 1:2\n0 2:1\n1 1:0,5\n0 1:3\n")
    with pytest.raises(UserError, match="line 3"):
        opened("b.libsvm")


def test_matrix_market_alone(opened):
    scipy.io.mmwrite("a.mtx", sp.coo_array(COUNTS + 0.0))
    assert_sparse(opened("a.mtx"), COUNTS, COUNTS)
    assert_sparse(opened("a.mtx", transpose=True), COUNTS.T, COUNTS.T)
    Path("b.mtx").write_text("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 1,5\n")
    with pytest.raises(UserError, match="line 3: ','"):
        opened("b.mtx")


@pytest.mark.parametrize(
    ("prefix", "genes", "suffix"), [("", "genes", ""), ("GSM1_", "features", ".gz")]
)
def test_a_10x_folder(opened, prefix, genes, suffix):
    scipy.io.mmwrite("m.mtx", sp.coo_array(COUNTS.T))
    files = {
        "matrix.mtx": Path("m.mtx").read_text(),
        "barcodes.tsv": "\n".join(CELLS),
        f"{genes}.tsv": "".join(f"ENSG{at}\t{name}\tGene\n" for at, name in enumerate(GENES)),
    }
    Path("tenx").mkdir()
    for name, text in files.items():
        pack = gzip.compress if suffix else bytes
        Path("tenx", prefix + name + suffix).write_bytes(pack(text.encode()))
    assert_cells(opened("tenx"))
    assert_cells(opened(f"tenx/{prefix}matrix.mtx{suffix}"))
    Path("tenx", f"{prefix}barcodes.tsv{suffix}").unlink()
    with pytest.raises(UserError, match=f"no {prefix}barcodes.tsv"):
        opened("tenx")


def test_a_10x_h5_file(opened):
    matrix = sp.csc_array(COUNTS.T)
    with h5py.File("a.h5", "w") as file:
        for part in ("data", "indices", "indptr", "shape"):
            file[f"matrix/{part}"] = getattr(matrix, part)
        file["matrix/barcodes"] = np.array(CELLS, "S")
        file["matrix/features/name"] = np.array(GENES, "S")
    assert_cells(opened("a.h5"))


@pytest.fixture
def cells():
    obs = pd.DataFrame(
        {"depth": TOTALS.ravel(), "leiden": pd.Categorical(["0", "1", "2"] * 10), "kind": TOPICS},
        index=CELLS,
    )
    return anndata.AnnData(sp.csc_matrix(COUNTS), obs=obs, var=pd.DataFrame(index=GENES))


@pytest.mark.parametrize("how", ["file", "memory", "backed"])
def test_anndata_gives_its_components_layout_and_annotations(opened, cells, how):
    def source():
        cells.write_h5ad("a.h5ad")
        if how == "backed":
            return anndata.read_h5ad("a.h5ad", backed="r")
        return "a.h5ad" if how == "file" else cells

    cells.obsm = {"X_pca": VECTORS, "X_umap": VECTORS[:, :2] * 3, "cube": np.ones((ROWS, 2, 2))}
    data = source()
    dataset = opened(data, label="leiden")
    np.testing.assert_array_equal(dataset.features, VECTORS)
    np.testing.assert_array_equal(dataset.projection, VECTORS[:, :2] * 3)
    assert dataset.labels.tolist() == ["0", "1", "2"] * 10
    kinds = {name: column.kind for name, column in dataset.annotations.items()}
    assert kinds == {"depth": "number", "leiden": "category", "kind": "category"}
    assert_cells(opened(data, features="X"))
    chosen = opened(data, features=["CDB", "CDD"], scale="none")
    assert_sparse(chosen, COUNTS[:, [1, 3]], COUNTS[:, [1, 3]])


def test_values_that_are_not_counts_are_not_normalised_again(opened, cells):
    cells.X = sp.csr_matrix(NORMALISED)
    assert_sparse(opened(cells), NORMALISED, NORMALISED)


def test_a_cut_h5ad_is_refused(opened, cells):
    cells.write_h5ad("a.h5ad")
    Path("a.h5ad").write_bytes(Path("a.h5ad").read_bytes()[:5000])
    with pytest.raises(UserError, match="cannot be read as HDF5"):
        opened("a.h5ad")


def test_genes_by_cells_are_transposed_on_request(opened):
    header = pd.MultiIndex.from_arrays([CELLS, TOPICS], names=["cell", "type"])
    table = pd.DataFrame(COUNTS.T, index=GENES, columns=header)
    table.to_csv("a.csv")
    dataset = opened("a.csv", transpose=True, scale="log")
    np.testing.assert_allclose(dataset.features, NORMALISED)
    assert (dataset.ids.tolist(), list(dataset.feature_names)) == (CELLS, GENES)
    assert dataset.labels.tolist() == TOPICS
    table.droplevel("type", axis=1).rename_axis("gene").to_csv("b.csv")
    assert "transpose=True" in summary(opened("b.csv"))
