"""The examples, the projections and the outline."""

import json
import struct
from collections import Counter
from pathlib import Path

import joblib
import numpy as np
import pandas as pd
import pytest
import shapely
from scipy.sparse import csr_array
from scipy.spatial.distance import pdist

from dbstudy.data.describe import summary
from dbstudy.data.options import ReadOptions
from dbstudy.explore import choice, projection
from dbstudy.explore.choice import choose_data
from dbstudy.explore.outline import read_outline
from dbstudy.explore.projected_data import prepare_scatterplot
from dbstudy.files import cache_folder
from dbstudy.interaction.column_colors import ColumnColors
from dbstudy.interaction.tooltips import point_rows
from dbstudy.paper.use_cases.california import california
from dbstudy.paper.use_cases.fashion import fashion
from support.explorer import read_labels

# In the order of the array that scikit-learn keeps after its download.
CENSUS = {
    "median_house_value": (50_000, 500_000),
    "median_income": (1, 10),
    "housing_median_age": (1, 50),
    "total_rooms": (500, 5000),
    "total_bedrooms": (100, 900),
    "population": (300, 3000),
    "households": (100, 900),
    "latitude": (33, 41),
    "longitude": (-123, -115),
}


@pytest.fixture
def census():
    random = np.random.default_rng(0)
    return pd.DataFrame(
        {name: random.uniform(*span, 200).round(2) for name, span in CENSUS.items()}
    )


def test_california_from_totals_equals_scikit_learns(census):
    joblib.dump(census.to_numpy(), cache_folder() / "cal_housing_py3.pkz")
    census.assign(ocean_proximity="INLAND").to_csv("housing.csv", index=False)
    theirs = choose_data(None, california, ReadOptions()).dataset
    ours = choose_data("housing.csv", california, ReadOptions()).dataset
    assert ours.values.shape == (10, 7)
    np.testing.assert_allclose(ours.values, theirs.values)
    rows = census.iloc[ours.ids.astype(int) - 1]
    np.testing.assert_allclose(ours.values[:, -1], rows.median_house_value)
    for dataset in (ours, theirs):
        np.testing.assert_allclose(dataset.projection, rows[["longitude", "latitude"]])


def test_california_accounts_for_blanks_and_lies_in_its_outline(explore, census):
    census.loc[6, "total_bedrooms"] = np.nan
    census.to_csv("housing.csv", index=False)
    explore("--example california housing.csv")
    assert read_labels("results/explore/california").query("status == 'dropped'").row.tolist() == [
        "7"
    ]
    outline = choose_data("housing.csv", california, ReadOptions()).outline
    state = shapely.MultiPolygon([shapely.Polygon(ring) for ring in outline])
    sacramento, las_vegas = (-121.49, 38.58), (-115.14, 36.17)
    assert shapely.contains_xy(state, [sacramento, las_vegas]).tolist() == [True, False]


def test_offline_the_examples_say_how_to_pass_their_data(explore, monkeypatch, recwarn):
    monkeypatch.setattr("dbstudy.data.readers.named.DEBIAN_FASHION_FOLDER", Path("not installed"))
    assert "--example california housing.csv" in explore("--example california", fails=True)
    assert "--example fashion FOLDER" in explore("--example fashion", fails=True)
    assert not [warning for warning in recwarn if "Retry" in str(warning.message)]


def test_fashion_draws_four_classes_under_their_index_and_hides_them():
    classes = np.tile(np.arange(10, dtype=np.uint8), 130)
    images = np.random.default_rng(0).integers(0, 256, (1300, 28, 28), dtype=np.uint8)
    for name, array in (("images-idx3", images), ("labels-idx1", classes)):
        header = struct.pack(f">4B{array.ndim}I", 0, 0, 8, array.ndim, *array.shape)
        Path(f"train-{name}-ubyte").write_bytes(header + array.tobytes())
    projected = choose_data(".", fashion, ReadOptions())
    dataset, rows = projected.dataset, projected.dataset.ids.astype(int)
    assert Counter(zip(classes[rows].tolist(), dataset.labels.tolist(), strict=True)) == {
        (0, "T-shirt/top"): 120,
        (1, "Trouser"): 120,
        (3, "Dress"): 120,
        (5, "Sandal"): 120,
    }
    np.testing.assert_array_equal(
        prepare_scatterplot(projected).scene.neighborhood.data.ravel(), images[rows].ravel()
    )
    assert list(dict(point_rows(projected, 0, None))) == [dataset.id_name]
    assert not ColumnColors(dataset, projected.hide_labels).columns


def test_with_no_file_mnist_opens(explore):
    explore("")
    assert Counter(read_labels("results/explore/mnist").label) == dict.fromkeys("0367", 150)


def test_pca_matches_the_svd_even_far_from_zero():
    spread = np.random.default_rng(0).normal(size=(400, 5)) * [5, 3, 1, 0.5, 0.1]
    features = (spread + 10_000).astype(np.float32)
    left, sizes, _ = np.linalg.svd(spread - spread.mean(axis=0), full_matrices=False)
    expected = pdist(left[:, :2] * sizes[:2])
    np.testing.assert_allclose(pdist(projection.pca(features, 2)), expected, atol=0.01)


@pytest.mark.parametrize("matrix", [np.asarray, csr_array])
def test_a_cached_projection_is_reused_and_a_damaged_one_is_not(monkeypatch, matrix):
    monkeypatch.setattr(projection, "_PCA_CACHED_FROM_VALUES", 0)
    features, reports = matrix(np.random.default_rng(0).normal(size=(30, 4))), []

    def pca(features):
        reports.clear()
        return projection.pca(features, 2, lambda *report: reports.append(report))

    first = pca(features)
    np.testing.assert_array_equal(pca(features), first)
    assert not reports
    next((cache_folder() / "projections").iterdir()).write_bytes(b"\x93NUMPY")
    np.testing.assert_array_equal(pca(features), first)
    assert reports
    np.testing.assert_allclose(pca(features * 2), first * 2)


def test_only_large_wide_data_is_reduced_unasked_and_it_says_so(monkeypatch):
    monkeypatch.setattr(choice, "REDUCED_ABOVE_ROWS", 120)

    def dimensions(rows, columns, asked=None):
        np.save("data.npy", np.random.default_rng(0).normal(size=(rows, columns)))
        projected = choose_data("data.npy", None, ReadOptions(), dimensions=asked)
        used = prepare_scatterplot(projected).scene.neighborhood.data.shape[1]
        assert ("principal components" in summary(projected.dataset)) == (used < columns)
        return used

    assert [dimensions(121, 101), dimensions(120, 101), dimensions(121, 100)] == [50, 101, 100]
    assert [dimensions(121, 101, asked=101), dimensions(20, 5, asked=3)] == [101, 3]


def test_tsne_keeps_clusters_apart(plants):
    projected = choose_data("plants.csv", None, ReadOptions(sample=24), "tsne")
    layout, kinds = (
        prepare_scatterplot(projected).scene.layout,
        [name[0] for name in projected.dataset.ids],
    )
    apart = pdist(np.array([[ord(kind)] for kind in kinds])) > 0
    assert pdist(layout)[~apart].max() < pdist(layout)[apart].min()


def test_an_outline_takes_every_kind_of_line():
    ring = [[0, 0, 5], [1, 0, 5], [1, 1, 5], [0, 0, 5]]
    geometries = [
        {"type": "MultiPolygon", "coordinates": [[ring, ring], [ring]]},
        {"type": "LineString", "coordinates": ring[:2]},
        {"type": "Point", "coordinates": [0, 0]},
        None,
    ]
    features = [{"type": "Feature", "geometry": geometry} for geometry in geometries]
    Path("map.json").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    assert [line.shape for line in read_outline(Path("map.json"))] == [(4, 2)] * 3 + [(2, 2)]


@pytest.mark.parametrize(
    ("arguments", "outline", "message"),
    [
        ("--xy x y", '{"type": "Topology"}', "not a GeoJSON"),
        ("--xy x y", "{\n,", "line 2"),
        ("--xy x y", '{"type": "LineString", "coordinates": [[90, 0], [91, 1]]}', "nowhere near"),
        ("", "{}", "--xy LONGITUDE LATITUDE"),
        ("--xy x y --projection pca", "{}", "one projection"),
        ("--example fashion --id id", "{}", "FILE of your own"),
    ],
)
def test_options_that_cannot_work_are_explained(explore, plants, arguments, outline, message):
    Path("map.json").write_text(outline)
    assert message in explore(f"plants.csv {arguments} --outline map.json", fails=True)
