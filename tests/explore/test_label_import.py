from pathlib import Path

import anndata
import numpy as np
import pandas as pd
import pytest

from dbstudy.data.options import ReadOptions
from dbstudy.data.sources import load_dataset
from dbstudy.errors import UserError
from dbstudy.explore.label_h5ad import write_h5ad
from dbstudy.explore.label_import import import_labels
from support.embeddings import IDS, TOPICS, VECTORS, tickets


@pytest.fixture
def dataset():
    return load_dataset(tickets(v=list(VECTORS)).set_index("id"))


def imported(dataset, text, column=None):
    Path("a.csv").write_text(text)
    return names_of(import_labels(Path("a.csv"), dataset, column))


def names_of(found):
    return [("", *found.names)[number] for number in found.labels]


def test_any_column_of_classes_becomes_brushes(dataset):
    assert imported(dataset, "id,cluster\nt2,b\nt0,a\n") == ["a", "", "b", *[""] * 27]
    table = tickets(team=["x", "y"] * 15)[::-1].to_csv(index=False)
    assert imported(dataset, table) == TOPICS
    assert imported(dataset, table, "team") == ["x", "y"] * 15


def test_cluster_0_is_a_class_and_noise_is_none(dataset):
    assert imported(dataset, "0\n-1\n1\n" * 10) == ["0", "", "1"] * 10


def test_the_largest_classes_get_the_brushes():
    classes = np.repeat(np.arange(101), [2] + [3] * 100)
    np.save("a.npy", classes)
    found = import_labels(Path("a.npy"), load_dataset(classes[:, None] / 7))
    assert found.labels.tolist() == classes.tolist()
    assert "largest 100 of its 101 classes" in found.note


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("cluster\n" + "a\nb\n" * 5, None, "has 10 rows, but"),
        ("id,x,y\nt0,1.5,2.5\nt1,2.5,3.5\n", None, "import_column="),
        ("id,cluster\nt0,a\n", "kind", "no column 'kind'"),
    ],
)
def test_what_cannot_be_imported(dataset, text, column, message):
    with pytest.raises(UserError, match=message):
        imported(dataset, text, column)


def test_brushes_written_into_an_h5ad_come_back():
    anndata.AnnData(VECTORS, obs=pd.DataFrame({"topic": TOPICS}, IDS)).write_h5ad("a.h5ad")
    dataset = load_dataset("a.h5ad", ReadOptions(sample=20))
    labels = np.arange(20) % 3
    write_h5ad(Path("a.h5ad"), Path("b.h5ad"), dataset, labels, ["T cells", "7"])
    expected = [["", "T cells", "7"][number] for number in labels]
    written = anndata.read_h5ad("b.h5ad").obs.brush.astype(object).fillna("")
    assert written[dataset.ids].tolist() == expected
    assert names_of(import_labels(Path("b.h5ad"), dataset)) == expected
