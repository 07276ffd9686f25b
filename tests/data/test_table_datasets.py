import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist
from sklearn.preprocessing import minmax_scale, scale

from dbstudy.data import limits
from dbstudy.data.describe import feature_table, summary
from dbstudy.data.options import ReadOptions
from dbstudy.data.sources import load_dataset
from dbstudy.errors import UserError

A = [1.5, 2.5, 4.0, 8.0, 9.0]
B = [10.0, 30.5, 20.0, 50.0, 40.0]


@pytest.fixture
def load(tmp_path):
    def load(columns, **options):
        pd.DataFrame(columns).to_csv(tmp_path / "data.csv", index=False)
        return load_dataset(tmp_path / "data.csv", ReadOptions(**options))

    return load


def test_a_five_row_table_is_described(load):
    dataset = load(
        {"name": list("vwxyz"), "a": A, "b": B, "kind": list("ppqqq"), "k": 7, "e": "", "t": "hi"}
    )
    assert dataset.feature_names == ("a", "b")
    assert (dataset.id_name, dataset.ids.tolist()) == ("name", list("vwxyz"))
    assert dataset.labels.tolist() == list("ppqqq")
    text = summary(dataset)
    for part in ("5 rows, 2 features", "'k': constant", "'e': empty", "'t': text", "'q' (3)"):
        assert part in text
    assert feature_table(dataset).splitlines()[-2].split() == ["a", "1.5", "9", "5"]


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        ("ID", [7, 7, 30, 2, 11]),
        ("customerId", [907, 12, 55, 31, 700]),
        ("userid", [907, 12, 55, 31, 700]),
        ("Sample No.", [907, 12, 55, 31, 700]),
        ("Unnamed: 0", [0, 3, 4, 8, 9]),
        ("X", [1, 2, 3, 4, 5]),
        ("shuffled", [103, 101, 105, 102, 104]),
        ("customer", ["1,802", "912", "1,355", "1,031", "2,700"]),
        ("line", ["998", "999", "1,000", "1,001", "1,002"]),
        ("plot_id", ["1.1", "1.2", "2.1", "2.2", "3.1"]),
        ("place", ["007", "120", "033", "950", "410"]),
    ],
)
def test_ids_are_not_features(load, name, ids):
    dataset = load({"a": A, name: ids, "b": B})
    assert dataset.feature_names == ("a", "b")
    assert dataset.ids.tolist() == [str(item) for item in ids]


def test_a_doubtful_id_is_a_feature_with_a_warning(load):
    dataset = load({"thing": [907, 12, 55, 31, 700], "heat index": [3, 3, 9, 1, 1], "a": A})
    assert dataset.feature_names == ("thing", "heat index", "a")
    assert "Check 'thing'" in summary(dataset)


@pytest.mark.parametrize("name", ["", "...1", "Unnamed: 0.1"])
@pytest.mark.parametrize("index", [[17, 3, 40, 8, 21], [0, 1, 2, 0, 1]])
def test_an_index_from_pandas_or_r_is_no_feature(load, name, index):
    assert load({name: index, "a": A, "b": B}).feature_names == ("a", "b")


@pytest.mark.parametrize(
    ("index", "name"), [(pd.RangeIndex(100, 105, name="plot"), "plot"), (range(0, 10, 2), "index")]
)
def test_parquet_keeps_an_evenly_spaced_index(tmp_path, index, name):
    pd.DataFrame({"a": A, "b": B}, index=index).to_parquet(tmp_path / "data.parquet")
    dataset = load_dataset(tmp_path / "data.parquet", ReadOptions())
    assert (dataset.id_name, dataset.ids.tolist()) == (name, [str(item) for item in index])


@pytest.mark.parametrize("names", [{}, {"name": [*"vwxyz", "All"]}])
def test_a_row_of_sums_is_skipped_whatever_its_label(load, names):
    dataset = load({**names, "a": [*A, sum(A)], "b": [*B, sum(B)]})
    assert len(dataset.ids) == 5
    assert "Skipped line 7 as a footer" in summary(dataset)


def test_a_row_that_equals_the_sums_by_chance_stays(load):
    assert len(load({"a": [1, 0, 0, 0, 0, 1], "b": [0, 0, 1, 0, 0, 1]}).ids) == 6


def test_percentages_with_and_without_a_sign_are_refused(load):
    with pytest.raises(UserError, match="line 4: '90' in column 'share' has no percent sign"):
        load({"a": A, "share": ["85%", "0", "90", "12%", "7%"]})


@pytest.mark.parametrize(
    ("columns", "warning"),
    [
        ({"salary": [20, 23, 31, 35, 48, 50, 72, 90]}, "Check 'salary': whole numbers that only"),
        ({"mood": [1, 5, -99, 2, 4, 4, 3, 1]}, "Check 'mood' (-99)"),
        ({"town": [*"abc", "North total", *"defg"]}, "Check line 5: 'North total'"),
        ({"pulse": [61, 99, 72, 72, 88, 90, 64, 61]}, None),
        ({"open": [True, False] * 4}, None),
    ],
)
def test_what_only_the_owner_can_settle_earns_a_warning(load, columns, warning):
    text = summary(load({**columns, "a": [*A, 0.5, 3.5, 7.5]}))
    assert warning in text if warning else "Check" not in text


def test_options_overrule_the_guesses(load):
    columns = {"n": [1, 2, 3, 4, 5], "v1": A, "v2": B, "c": [0, 0, 1, 1, 1]}
    dataset = load(columns, features=("N", "v*"), ignore=("v2",), label_column="C")
    assert dataset.feature_names == ("n", "v1")
    assert dataset.labels.tolist() == list("00111")
    with pytest.raises(UserError, match=r"no column 'd'\. Its columns are 'n', 'v1'"):
        load(columns, id_column="d")


@pytest.mark.parametrize("gap", ["", "n/a", "inf", "about 4"])
def test_a_gap_costs_the_row_and_not_the_feature(load, gap):
    columns = {"a": [1.5, 2.5, gap, 8.0, 9.0], "b": B}
    dataset = load(columns)
    assert dataset.feature_names == ("a", "b")
    assert dataset.row_status.tolist() == ["kept", "kept", "dropped", "kept", "kept"]
    assert "(line 4)" in summary(dataset)
    assert load(columns, blanks="mean").values[2].tolist() == [5.25, 20]
    with pytest.raises(UserError, match="line 4"):
        load(columns, blanks="refuse")


def test_a_mostly_blank_column_is_set_aside_aloud(load):
    dataset = load({"a": A, "b": [1.5, "", "", "n/a", 2]})
    assert len(dataset) == 5
    assert "'b': numbers in only 2 of 5 rows" in summary(dataset)


def test_repeats_are_kept_and_reported(load):
    text = summary(load({"id": list("aabcd"), "a": [1.5, 1.5, 2, 3, 3]}))
    assert "Kept 2 duplicate rows" in text
    assert "more than once: 'a'" in text


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"a": ["x", "y", "z"]}, "no column of numbers"),
        ({"a": [1, 1, 1], "b": [2, 2, 2]}, "constant"),
        ({"a": [1.5, 2, "", ""], "b": ["", "", 1.5, 2], "t": "x"}, "0 usable rows.*blanks=.mean"),
    ],
)
def test_a_table_with_nothing_to_brush_says_why(load, columns, message):
    with pytest.raises(UserError, match=message):
        load(columns)


def test_scaling_agrees_with_scikit_learn(load):
    columns, values = {"a": A, "b": B}, np.column_stack([A, B])
    np.testing.assert_allclose(load(columns).features, scale(values))
    np.testing.assert_allclose(load(columns, scale="range").features, minmax_scale(values))
    np.testing.assert_array_equal(load(columns, scale="none").features, values)
    np.testing.assert_array_equal(load(columns).values, values)


def test_huge_values_are_scaled_or_refused(load):
    columns = {"a": np.array(A) * 1e200, "b": B}
    np.testing.assert_allclose(load(columns).features[:, 0], scale(A))
    with pytest.raises(UserError, match="'a' has values too large"):
        load(columns, scale="none")


def test_euclidean_distances_become_cosine_distances():
    rng = np.random.default_rng(0)
    values = rng.normal(size=(30, 5)) * rng.uniform(0.1, 100, size=(30, 1))
    values[4] = 0
    dataset = load_dataset(values, ReadOptions(metric="cosine"))
    assert dataset.row_status[4] == "dropped"
    expected = pdist(np.delete(values, 4, axis=0), "cosine")
    np.testing.assert_allclose(pdist(dataset.features) ** 2 / 2, expected)


@pytest.mark.parametrize("seed", range(5))
def test_every_row_keeps_its_id_through_dropping_and_sampling(load, seed):
    numbers = np.random.default_rng(seed).permutation(60)
    columns = {
        "id": [f"r{number}" for number in numbers],
        "a": np.where(numbers % 7 == 0, np.nan, numbers + 0.5),
        "x": numbers * 2.5,
        "y": numbers * -1.5,
    }
    options = {"sample": 20, "projection_columns": ("x", "y")}
    dataset = load(columns, seed=seed, **options)
    kept = np.array([int(name[1:]) for name in dataset.ids])
    assert (len(dataset), dataset.feature_names) == (20, ("a",))
    np.testing.assert_array_equal(dataset.values[:, 0], kept + 0.5)
    np.testing.assert_array_equal(dataset.projection, np.outer(kept, [2.5, -1.5]))
    np.testing.assert_array_equal(dataset.row_status == "dropped", numbers % 7 == 0)
    np.testing.assert_array_equal(
        dataset.per_source_row(kept, -1), np.where(dataset.row_status == "kept", numbers, -1)
    )
    assert load(columns, seed=seed, **options).ids.tolist() == dataset.ids.tolist()
    assert load(columns, seed=seed + 1, **options).ids.tolist() != dataset.ids.tolist()


def test_a_table_of_pixels_is_shown_as_images_and_left_unscaled(load):
    pixels = np.random.default_rng(0).integers(0, 256, size=(6, 64))
    pixels[:, 0] = 0
    dataset = load({"label": [1, 2] * 3} | {f"pixel{at}": pixels[:, at] for at in range(64)})
    np.testing.assert_array_equal(dataset.features, pixels)
    np.testing.assert_array_equal(dataset.images, pixels.reshape(6, 8, 8))


def test_a_data_frame_is_named_by_its_index_and_left_unchanged():
    frame = pd.DataFrame(
        {
            "a": [1.5, "n/a", 4, 8, 9],
            7: pd.array([1, 5, None, 5, 2], dtype="Int64"),
            "flag": [True, False, True, False, True],
            "when": pd.date_range("2020-01-01", periods=5),
            "kind": pd.Categorical(list("ppqqq")),
        },
        index=list("vwxyz"),
    )
    before = frame.copy()
    dataset = load_dataset(frame, projection=np.column_stack([A, B]))
    assert dataset.ids.tolist() == list("vyz")
    assert dataset.values.tolist() == [[1.5, 1, 1], [8, 5, 0], [9, 2, 1]]
    assert dataset.projection[:, 0].tolist() == [1.5, 8, 9]
    pd.testing.assert_frame_equal(frame, before)


def test_too_many_rows_are_refused_before_parsing_unless_sampled(tmp_path):
    path = tmp_path / "big.csv"
    rows = "a,b\n" + "1.5,2\n2.5,7\n" * 500_200
    path.write_text(rows + "a,ragged,row,that,parsing,would,report,1\n")
    with pytest.raises(UserError, match=r"more than 1,000,000 rows.*sample="):
        load_dataset(path)
    path.write_text(rows)
    assert len(load_dataset(path, ReadOptions(sample=50))) == 50


def test_the_limits_are_inclusive():
    limits.check_size("data", 1_000_000, 400, None)
    limits.check_size("data", 100, 65_536, None)
    for rows, columns in ((1_000_001, 2), (100, 65_537), (1_000_000, 401)):
        with pytest.raises(UserError, match="sample="):
            limits.check_size("data", rows, columns, None)


class TestCoordinates:
    @pytest.fixture
    def place(self, load, tmp_path):
        def place(text, ids=("007", "b", "c", "d", "e"), **options):
            (tmp_path / "xy.csv").write_text(text)
            columns = ({"id": ids} if ids else {}) | {"a": [1.5, "", 4, 8, 9], "b": B}
            return load(columns, projection_file=tmp_path / "xy.csv", **options)

        return place

    @pytest.mark.parametrize(
        "text",
        [
            "0,10\n1,11\n2,12\n3,13\n4,14\n",
            ",UMAP1,UMAP2\n0,0,10\n1,1,11\n2,2,12\n3,3,13\n4,4,14\n",
            "y,x,ID\n14,4,e\n12,2,c\n10,0,7\n11,1,b\n13,3,d\n9,9,other\n",
            "name,p,q\ne,4,14\nc,2,12\n007,0,10\nd,3,13\n",
        ],
        ids=["by row", "with an index", "by ID", "by ID under another name"],
    )
    def test_positions_stay_with_their_rows(self, place, text):
        dataset = place(text, sample=3)
        assert dataset.projection.tolist() == [[row, row + 10] for row in dataset.rows]

    def test_ids_that_count_are_still_matched_as_ids(self, place):
        dataset = place("id,x,y\n1,1,0\n2,2,0\n3,3,0\n4,4,0\n5,5,1\n", ids=[5, 4, 3, 2, 1])
        assert dataset.projection[:, 0].tolist() == [5, 3, 2, 1]

    def test_a_row_without_coordinates_is_dropped(self, place):
        assert place("id,x,y\nc,1,2\nd,3,4\ne,5,6\n").ids.tolist() == list("cde")

    @pytest.mark.parametrize(
        ("text", "message"),
        [
            ("x,y\n1,2\n3,4\n5,6\n7,8\n", "has 4 rows, but"),
            ("id,x,y\nu,1,2\nv,3,4\n", "no ID in column 'id'"),
            ("id,x,y\nb,1,2\nb,3,4\n", "line 3: ID 'b' occurs again"),
            ("p,q,r\n" + "1.5,2.5,3.5\n" * 5, "needs two"),
        ],
    )
    def test_a_file_that_does_not_line_up_is_refused(self, place, text, message):
        with pytest.raises(UserError, match=message):
            place(text)

    def test_a_shuffled_index_is_not_matched_to_row_numbers(self, place):
        with pytest.raises(UserError, match="has no such IDs"):
            place(",x,y\n4,1,2\n2,3,4\n0,5,6\n1,7,8\n3,9,9\n", ids=None)


def test_numbers_with_units_are_set_aside_with_the_remedy(load):
    assert "'1.5 kg' (remove the unit" in summary(load({"a": A, "w": [f"{a} kg" for a in A]}))
