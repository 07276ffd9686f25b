"""Large text files take a quick way through Arrow, which must agree with the careful one."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from dbstudy.data.options import ReadOptions
from dbstudy.data.readers import delimited
from dbstudy.data.tables import json_lines
from dbstudy.data.tables.large_csv import read_large_csv
from dbstudy.errors import UserError

ROWS = 700
FRAME = pd.DataFrame(np.random.default_rng(0).normal(size=(ROWS, 4)), columns=list("abcd")).assign(
    id=[f"{row:04}" for row in range(ROWS)], text=[f"Row {row}, as it is" for row in range(ROWS)]
)


def csv_with(row, cell, end="\n"):
    frame = FRAME.assign(text=FRAME.text.where(FRAME.index != row, cell))
    return frame.to_csv(index=False, lineterminator="\n").replace("\n", end)


def with_line(line):
    lines = csv_with(0, "x").split("\n")
    return "\n".join([*lines[:250], line, *lines[250:]])


def described(dataset):
    columns = {name: each.values.tolist() for name, each in dataset.annotations.items()}
    arrays = (dataset.values, dataset.source_ids, dataset.source_lines)
    return dataset.feature_names, columns, [array.tolist() for array in arrays]


@pytest.mark.parametrize(
    ("text", "is_quick"),
    [
        (csv_with(250, 'ne\u0301e "x" '), True),
        (csv_with(250, "two\nlines"), True),
        (csv_with(198, "three\n\nlines", end="\r\n"), True),
        (csv_with(ROWS - 1, "at the\nend"), True),
        (with_line("1.5,,NA,2,x,y"), True),
        (with_line('"1,5",about 2,3,4,x,y'), False),
        (with_line("a,b,c,d,id,text"), False),
        (with_line("# a comment"), False),
        (with_line(""), False),
        ("A title\n" + csv_with(0, "x"), False),
    ],
    ids=range(10),
)
def test_both_ways_read_the_same_csv(opened, monkeypatch, text, is_quick):
    Path("a.csv").write_bytes(text.encode())
    careful = opened("a.csv")
    monkeypatch.setattr(delimited, "LARGE_BYTES", 0)
    assert described(opened("a.csv")) == described(careful)
    assert (read_large_csv(Path("a.csv"), ReadOptions()) is not None) == is_quick


def test_a_stray_quotation_mark_does_not_swallow_a_row(opened, monkeypatch):
    monkeypatch.setattr(delimited, "LARGE_BYTES", 0)
    Path("a.csv").write_text(with_line('1,2,3,4,x,"open\n1,2,3,4,y,"again'))
    with pytest.raises(UserError, match="line 251: a quotation mark"):
        opened("a.csv")


def test_both_ways_read_the_same_json_lines(opened, monkeypatch):
    frame = FRAME[["id", "text"]].assign(v=FRAME[list("abcd")].to_numpy().tolist(), on="2024-01-02")
    frame.to_json("a.jsonl", orient="records", lines=True)
    careful = opened("a.jsonl")
    monkeypatch.setattr(json_lines, "LARGE_BYTES", 0)
    assert json_lines.read_large_json_lines(Path("a.jsonl"), ReadOptions())
    assert described(opened("a.jsonl")) == described(careful)
