"""A second file about the same rows."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from dbstudy.data.describe import summary
from dbstudy.errors import UserError
from support.embeddings import IDS, ROWS, TEXTS, TOPICS, VECTORS, tickets


@pytest.fixture
def with_ids(opened):
    pd.DataFrame({"id": IDS, "v": VECTORS.tolist()}).to_parquet("a.parquet")
    return "a.parquet"


@pytest.mark.parametrize("separator", ["\t", ","])
def test_tensorboard_s_pair_of_files(opened, separator):
    np.savetxt("vectors.tsv", VECTORS, delimiter="\t")
    tickets().to_csv("metadata.tsv", sep=separator, index=False)
    dataset = opened("vectors.tsv", metadata="metadata.tsv", sample=10)
    np.testing.assert_array_equal(dataset.values, VECTORS[dataset.rows])
    for found, given in ((dataset.ids, IDS), (dataset.labels, TOPICS), (dataset.texts, TEXTS)):
        assert found.tolist() == [given[row] for row in dataset.rows]


@pytest.mark.parametrize("header", [[], ["sentence"]])
def test_one_value_on_each_line_needs_no_header(opened, header):
    Path("a.tsv").write_text("\n".join(header + TEXTS))
    assert opened(VECTORS, metadata="a.tsv").texts.tolist() == TEXTS


def test_labels_from_an_array(opened):
    np.save("label.npy", np.arange(ROWS) % 3)
    assert opened(VECTORS, metadata="label.npy").labels.tolist() == ["0", "1", "2"] * 10
    assert opened(VECTORS, metadata=TOPICS).labels.tolist() == TOPICS


@pytest.mark.parametrize("heading", ["id", "ticket"])
def test_rows_are_matched_by_id_in_any_order(opened, with_ids, heading):
    tickets().rename(columns={"id": heading})[:0:-1].to_csv("b.csv", index=False)
    dataset = opened(with_ids, metadata="b.csv")
    assert dataset.labels.tolist() == ["", *TOPICS[1:]]
    assert "No metadata for 1 row: 't0'" in summary(dataset)


def test_two_frames_are_matched_by_the_column_that_they_share(opened):
    data = pd.DataFrame({"id": IDS, "v": VECTORS.tolist()})
    assert opened(data, metadata=tickets()[::-1].reset_index(drop=True)).texts.tolist() == TEXTS


@pytest.mark.parametrize("pattern", ["all/{}.png", "{}.png", "{}"])
def test_images_are_matched_by_their_names(opened, pattern):
    Path("images/all").mkdir(parents=True)
    for level, name in enumerate("abcd"):
        Image.new("L", (4, 4), level).save(f"images/all/{name}.png")
    listed = pd.DataFrame({"image": list(map(pattern.format, "dcba")), "label": list("yyxx")})
    assert opened("images", metadata=listed).labels.tolist() == list("xxyy")
    with pytest.raises(UserError, match="no ID in column 'image'"):
        opened("images", metadata=listed.assign(image=list("efgh")))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (tickets()[["topic"]][2:], "has 28 rows, but a.parquet has 30"),
        (tickets(id=[f"x{name}" for name in IDS]), "no ID in column 'id'"),
        (tickets(id=["t1", *IDS[1:]]), "line 3: ID 't1' occurs again"),
    ],
)
def test_a_file_that_does_not_line_up_is_refused(opened, with_ids, table, message):
    table.to_csv("b.csv", index=False)
    with pytest.raises(UserError, match=message):
        opened(with_ids, metadata="b.csv")


def test_options_may_name_its_columns(opened):
    table = tickets(east=VECTORS[:, 0], north=VECTORS[:, 1], team=["a", "b"] * 15)
    dataset = opened(VECTORS, metadata=table, label="team", xy=("east", "north"))
    assert dataset.labels.tolist() == ["a", "b"] * 15
    np.testing.assert_array_equal(dataset.projection, VECTORS[:, :2])


@pytest.mark.parametrize("pattern", ["shots/{}.png", "{}.png", "shots/{}", "{}"])
def test_a_column_called_file_may_leave_out_the_folder_or_the_suffix(opened, pattern):
    Path("photos/shots").mkdir(parents=True)
    for shade, name in enumerate("abc"):
        Image.new("L", (4, 4), 50 * shade).save(f"photos/shots/{name}.png")
    listed = pd.DataFrame({"file": map(pattern.format, "cab"), "species": ["elm", "oak", "ash"]})
    dataset = opened("photos", metadata=listed, label="species")
    assert dataset.labels.tolist() == ["oak", "ash", "elm"]
