"""Categories, stored layouts and headers of several rows."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist

from support.embeddings import IDS, ROWS, TOPICS, VECTORS

SIZES = pd.DataFrame(VECTORS[:, :2].astype(float), columns=["height", "mass"])


@pytest.mark.parametrize("form", [None, "parquet", "feather", "dta"])
@pytest.mark.parametrize("kind", [str, int])
def test_a_categorical_of_numbers_is_no_feature(opened, form, kind):
    source = SIZES.assign(day=pd.Categorical([kind(row % 7) for row in range(ROWS)]))
    if form:
        source["day"] = source.day.cat.rename_categories(str) if form == "dta" else source.day
        getattr(source, "to_stata" if form == "dta" else f"to_{form}")(f"a.{form}")
    dataset = opened(f"a.{form}" if form else source)
    assert dataset.feature_names == ("height", "mass")
    assert dataset.labels.tolist() == [str(row % 7) for row in range(ROWS)]


def test_categories_among_the_features_are_encoded(opened):
    frame = SIZES.assign(smoker=["yes", "no"] * 15, topic=TOPICS)
    dataset = opened(frame, features=["height", "smoker"])
    assert dataset.feature_names == ("height", "smoker=yes")
    assert dataset.values[:, 1].tolist() == [1, 0] * 15
    uneven = frame.assign(topic=["rare", "odd", *["usual"] * 28])
    np.testing.assert_allclose(pdist(opened(uneven, features="topic").features[:3]), 2**0.5)


def test_measured_objects_have_an_id_and_a_layout(opened):
    frame = SIZES.assign(
        label=np.arange(ROWS) * 2 + 7,
        UMAP_0=VECTORS[:, 2],
        UMAP_1=VECTORS[:, 3],
        KMEANS_CLUSTER_ID=np.arange(ROWS) % 3,
    )
    frame.to_csv("a.csv", index=False)
    dataset = opened("a.csv")
    assert dataset.feature_names == ("height", "mass")
    assert (dataset.id_name, dataset.label_name) == ("label", "KMEANS_CLUSTER_ID")
    np.testing.assert_allclose(dataset.projection, VECTORS[:, 2:4], atol=1e-6)


@pytest.mark.parametrize(
    "types", ["c\tc\td\tc", "continuous\tcontinuous\t0 1 2\tcontinuous", "c\tnumeric\td\tc"]
)
def test_orange_s_three_header_rows(opened, types):
    body = SIZES.assign(diagnosis=np.arange(ROWS) % 3, plate=np.arange(ROWS) % 4)
    rows = body.to_csv(sep="\t", index=False, header=False, lineterminator="\n")
    Path("a.tab").write_text(f"height\tmass\tdiagnosis\tplate\n{types}\n\t\tclass\tmeta\n{rows}")
    dataset = opened("a.tab")
    np.testing.assert_array_equal(dataset.values, SIZES)
    assert (dataset.label_name, len(dataset.row_status)) == ("diagnosis", ROWS)


@pytest.mark.parametrize(("name", "write"), [("a.csv", "to_csv"), ("a.xlsx", "to_excel")])
def test_pandas_two_header_rows_are_joined(opened, name, write):
    columns = pd.MultiIndex.from_product([["height", "mass"], ["mean", "sd"]])
    getattr(pd.DataFrame(VECTORS[:, :4], pd.Index(IDS, name="plant"), columns), write)(name)
    dataset = opened(name)
    assert dataset.feature_names == ("height mean", "height sd", "mass mean", "mass sd")
    assert (dataset.id_name, dataset.ids.tolist()) == ("plant", IDS)
    np.testing.assert_allclose(dataset.values, VECTORS[:, :4], atol=1e-6)


def test_a_record_array_is_a_table(opened):
    records = SIZES.to_records(index=False)
    np.save("a.npy", records)
    assert opened(records).feature_names == opened("a.npy").feature_names == ("height", "mass")
