"""Vectors beside other columns, as pandas, Arrow and NumPy write them."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet
import pytest

from dbstudy.data.describe import summary
from dbstudy.errors import UserError
from support.embeddings import IDS, ROWS, TEXTS, TOKENS, TOPICS, VECTORS, WIDTH, tickets

LISTS = VECTORS.tolist()


def numbered(pattern):
    return tickets(**{pattern.format(at): column for at, column in enumerate(VECTORS.T)})


def joined(pattern, separator):
    return tickets(v=[pattern.format(separator.join(map(str, row))) for row in LISTS])


def in_parts(folder, write, suffix):
    Path(folder).mkdir()
    Path(folder, "_SUCCESS").touch()
    table = pa.Table.from_pandas(tickets(v=LISTS), preserve_index=False)
    for part in range(15):  # Part 10 must come after part 9.
        write(table.slice(2 * part, 2), f"{folder}/part-{part}{suffix}")


def write_stream(table, path):
    with pa.ipc.new_stream(path, table.schema) as stream:
        stream.write_table(table)


def tensors(path):
    table = pa.Table.from_pandas(tickets())
    column = pa.FixedShapeTensorArray.from_numpy_ndarray(VECTORS)
    pyarrow.parquet.write_table(table.append_column("v", column), path)


WRITERS = {
    "lists.parquet": tickets(v=LISTS).to_parquet,
    "batches-of-one.parquet": tickets(v=[[row] for row in LISTS]).to_parquet,
    "beside-tokens.parquet": tickets(
        v=LISTS, tokens=list(TOKENS[:, None] + np.arange(64))
    ).to_parquet,
    "tensors.parquet": tensors,
    "spark": lambda path: in_parts(path, pyarrow.parquet.write_table, ".parquet"),
    "hugging-face": lambda path: in_parts(path, write_stream, ".arrow"),
    "lists.feather": tickets(v=LISTS).to_feather,
    "lists.csv": tickets(v=LISTS).to_csv,
    "lists.xlsx": tickets(v=LISTS).to_excel,
    "arrays-over-several-lines.csv": tickets(v=list(VECTORS)).to_csv,
    "numpy-scalars.csv": tickets(v=list(map(list, VECTORS))).to_csv,
    "postgres.csv": joined("{{{}}}", ",").to_csv,
    "spaces.csv": joined("{}", " ").to_csv,
    "bars.csv": joined("{}", "|").to_csv,
    "named-columns.csv": numbered("emb_{}").to_csv,
    "numbered-columns.csv": numbered("{}").to_csv,
    "lines.jsonl.gz": lambda path: tickets(v=LISTS).to_json(path, orient="records", lines=True),
    "lines.txt": lambda path: tickets(v=LISTS).to_json(path, orient="records", lines=True),
    **{
        f"{orient}.json": lambda path, orient=orient: tickets(v=LISTS).to_json(path, orient=orient)
        for orient in ("records", "columns", "index", "split", "table")
    },
}


def assert_tickets(dataset):
    np.testing.assert_allclose(dataset.features, VECTORS, atol=1e-6)
    assert dataset.labels.tolist() == TOPICS
    assert dataset.texts.tolist() == TEXTS
    assert dataset.annotations["n_tokens"].values.tolist() == TOKENS.tolist()


@pytest.mark.parametrize("name", WRITERS)
def test_the_vector_alone_is_the_features(opened, name):
    WRITERS[name](name)
    dataset = opened(name)
    assert_tickets(dataset)
    assert dataset.ids.tolist() == IDS
    assert "Set aside 'n_tokens'" in summary(dataset)


@pytest.mark.parametrize(
    "convert",
    [
        lambda frame: frame,
        lambda frame: frame.to_dict("records"),
        lambda frame: frame.to_dict("list"),
        pa.Table.from_pandas,
        lambda frame: pa.Table.from_pandas(frame).to_pandas(types_mapper=pd.ArrowDtype),
    ],
)
def test_tables_in_memory_are_read_alike(opened, convert):
    assert_tickets(opened(convert(tickets(v=list(VECTORS)))))


def test_a_column_of_vectors_is_stacked(opened):
    column = tickets(v=list(VECTORS)).v
    np.testing.assert_array_equal(opened(column).features, VECTORS)
    np.testing.assert_array_equal(opened(column.to_numpy()).features, VECTORS)
    with_gap = column.where(column.index != 0, None).to_numpy()
    np.testing.assert_array_equal(opened(with_gap).features, VECTORS[1:])


def test_features_name_a_vector_or_join_it_to_other_columns(opened):
    frame = tickets(title=LISTS, body=(2 * VECTORS).tolist())
    np.testing.assert_array_equal(opened(frame, features="body").features, 2 * VECTORS)
    both = opened(frame, features=["title", "n_tokens"])
    np.testing.assert_array_equal(both.values, np.column_stack([VECTORS, TOKENS]))
    np.testing.assert_allclose(both.features.std(axis=0), 1)


def test_numbered_measurements_are_not_taken_for_a_vector(opened):
    answers = np.random.default_rng(2).integers(1, 6, (ROWS, WIDTH))
    frame = pd.DataFrame(answers).add_prefix("Q").assign(age=TOKENS / 7)
    assert opened(frame).feature_names == tuple(frame.columns)


@pytest.mark.parametrize(("name", "write"), [("a.parquet", "to_parquet"), ("a.csv", "to_csv")])
@pytest.mark.parametrize("gap", [[], None, [1.5, 2.5]])
def test_a_row_without_its_vector_is_dropped_and_named(opened, name, write, gap):
    getattr(tickets(v=[*LISTS[:7], gap, *LISTS[8:]]), write)(name, index=False)
    dataset = opened(name)
    np.testing.assert_allclose(dataset.features, np.delete(VECTORS, 7, axis=0))
    assert "id 't7'" in summary(dataset)


def test_a_vector_that_numpy_shortened_is_refused(opened):
    tickets(v=list(np.tile(VECTORS, 60))).to_csv("a.csv")
    with pytest.raises(UserError, match=r"line 2: .*shortened.*tolist"):
        opened("a.csv")


def test_vectors_as_bytes_are_not_left_out_in_silence(opened):
    assert "Check 'v': raw bytes" in summary(opened(tickets(v=[row.tobytes() for row in VECTORS])))


@pytest.mark.parametrize(
    "content",
    [
        {"data": [{"index": at, "embedding": row} for at, row in enumerate(LISTS)], "model": "m"},
        [{"id": f"r{at}", "body": {"data": [{"embedding": row}]}} for at, row in enumerate(LISTS)],
        {"ids": IDS, "embeddings": LISTS, "documents": TEXTS},
        dict(zip(IDS, LISTS, strict=True)),
        LISTS,
    ],
    ids=["a response", "nested responses", "parallel lists", "by key", "rows"],
)
def test_json_as_embedding_services_give_it(opened, content):
    Path("a.json").write_text(json.dumps(content))
    np.testing.assert_array_equal(opened("a.json").features, VECTORS)


def test_a_bad_line_of_json_lines_is_named(opened):
    Path("a.jsonl").write_text('{"v": [1, 2]}\n\n{"v": [3, 4}\n')
    with pytest.raises(UserError, match="line 3, column 12"):
        opened("a.jsonl")


def test_safetensors(opened):
    from safetensors.numpy import save_file

    save_file({"emb": VECTORS, "labels": np.arange(ROWS) % 2}, "a.safetensors")
    dataset = opened("a.safetensors")
    np.testing.assert_array_equal(dataset.features, VECTORS)
    assert dataset.labels.tolist() == ["0", "1"] * 15


def test_bfloat16_tensors(opened):
    content = bytes.fromhex("803f 00c0 2040 0000")  # 1, -2, 2.5 and 0
    described = {"x": {"dtype": "BF16", "shape": [2, 2], "data_offsets": [0, 8]}}
    header = json.dumps(described).encode()
    Path("a.safetensors").write_bytes(len(header).to_bytes(8, "little") + header + content)
    assert opened("a.safetensors").features.tolist() == [[1, -2], [2.5, 0]]


def test_one_column_that_decides_every_distance_is_pointed_out(opened):
    values = np.column_stack([VECTORS, TOKENS])
    assert "Check 'column 20'" in (text := summary(opened(values)))
    assert 'scale="standard"' in text
    assert "Check" not in summary(opened(VECTORS)) + summary(opened(values, scale="standard"))


def keyed(opened, keys, lists, **options):
    Path("a.json").write_text(json.dumps(dict(zip(keys, lists.tolist(), strict=True))))
    return opened("a.json", **options)


@pytest.mark.parametrize(("rows", "width", "unit"), [(3, 48, True), (40, 384, False)])
def test_json_of_fewer_ids_than_dimensions_has_a_point_for_each_id(opened, rows, width, unit):
    vectors = np.random.default_rng(0).normal(size=(rows, width))
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True) if unit else 1
    ids = [f"doc{row}" for row in range(rows)]
    dataset = keyed(opened, ids, vectors)
    assert dataset.ids.tolist() == ids
    np.testing.assert_array_equal(dataset.features, vectors)
    np.testing.assert_array_equal(keyed(opened, ids, vectors, transpose=True).values, vectors.T)


@pytest.mark.parametrize(
    ("keys", "change"),
    [
        (["u", "v", "w"], lambda columns: columns),
        ([f"PC{at}" for at in range(1, 7)], lambda columns: columns),
        (list("abcdef"), lambda columns: columns + 20),
        (list("abcdef"), lambda columns: columns - columns.mean(axis=1, keepdims=True)),
        (list("abcdef"), lambda columns: columns * np.arange(1, 61, 10)[:, None]),
    ],
    ids=["few", "numbered", "positive", "centred", "in several units"],
)
def test_json_of_columns_as_long_as_an_embedding_stays_columns(opened, keys, change):
    columns = change(np.random.default_rng(0).normal(size=(len(keys), 128)))
    np.testing.assert_array_equal(keyed(opened, keys, columns).values, columns.T)


def test_a_wrong_name_is_answered_with_the_vectors_and_not_their_parts(opened):
    with pytest.raises(UserError, match=r"'body', 'title'\.$"):
        opened(pd.DataFrame({"body": LISTS, "title": LISTS}), features="headline")
