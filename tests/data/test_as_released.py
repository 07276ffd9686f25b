"""The first release's rules. The expected values are what that release gave for these files."""

from pathlib import Path

import numpy as np
from PIL import Image

from dbstudy.data.describe import summary
from dbstudy.data.options import ReadOptions
from dbstudy.data.released import matching_points, read_as_released
from dbstudy.data.sources import load_dataset
from support.embeddings import VECTORS, tickets

RELEASED = ReadOptions(as_released=True)


def test_a_count_still_joins_the_vector_and_a_note_says_so(opened):
    tickets(v=list(VECTORS)).to_parquet("a.parquet")
    dataset = load_dataset("a.parquet", RELEASED)
    assert dataset.feature_names[:2] == ("n_tokens", "v[0]")
    assert "would read 30 rows and 20 features" in summary(dataset)


def test_a_file_that_reads_alike_or_was_refused_gets_no_note(opened):
    tickets(size=VECTORS[:, 0]).to_csv("a.csv", index=False)
    tickets(v=list(VECTORS)).to_feather("a.feather")
    tickets(v=list(VECTORS)).to_json("a.json", orient="records")
    for name, features in (("a.csv", 2), ("a.feather", 20), ("a.json", 20)):
        dataset = load_dataset(name, RELEASED)
        assert len(dataset.feature_names) == features
        assert "version" not in summary(dataset)


def test_each_deep_image_is_still_stretched(opened):
    Path("cells").mkdir()
    for name, pixels in (("a", [[0, 50_000]]), ("b", [[500, 0]])):
        Image.fromarray(np.array(pixels, np.uint16)).save(f"cells/{name}.tif")
    assert load_dataset("cells", RELEASED).features.tolist() == [[0, 255], [255, 0]]


def test_points_are_found_again_where_a_header_was_taken_for_a_row(opened):
    rows = "".join(f"{row / 2}\t{row * row}.5\t{row % 2}\n" for row in range(10))
    Path("a.tab").write_text("a\tb\tkind\nc\tc\td\n\t\tclass\n" + rows)
    earlier, now = read_as_released("a.tab", ReadOptions(sample=6)), opened("a.tab")
    at = matching_points(earlier, now)
    assert (len(earlier.row_status), len(now), (at >= 0).sum()) == (11, 10, 6)
    np.testing.assert_array_equal(earlier.values[at[at >= 0], :2], now.values[at >= 0])
