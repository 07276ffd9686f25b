import csv

import numpy as np
import pandas as pd
import pytest

from dbstudy.data.csv_export import csv_text, write_csv
from dbstudy.data.formats import read_table
from dbstudy.errors import UserError

TEXTS = ["=1+1", "+a", "@b", "-c", "'=d", "-5", "001", "NA", 'a "b", c', "x\ny", "<b>é</b>", "韓"]


def test_what_is_written_reads_back_unchanged(tmp_path):
    numbers = np.random.default_rng(0).normal(size=len(TEXTS)) * 1e-7
    write_csv(tmp_path / "out.csv", pd.DataFrame({"=text": TEXTS, "number": numbers}))
    table = read_table(tmp_path / "out.csv")
    assert table.text("=text").tolist() == TEXTS
    assert table.numbers("number").tolist() == numbers.tolist()


def test_no_text_reaches_a_spreadsheet_as_a_formula():
    text = csv_text(pd.DataFrame({"comment": ["=1+1", " =A1", "\t@x", "-2+3"], "n": [-1] * 4}))
    rows = list(csv.reader(text.splitlines()))[1:]
    assert rows == [["'=1+1", "-1"], ["' =A1", "-1"], ["'\t@x", "-1"], ["'-2+3", "-1"]]


def test_only_text_beyond_ascii_gets_a_byte_order_mark(tmp_path):
    path = tmp_path / "out.csv"
    write_csv(path, pd.DataFrame({"ID": ["a", None], "b": [1, 2]}))
    assert path.read_bytes() == b'"ID",b\na,1\n,2\n'
    write_csv(path, pd.DataFrame({"a": ["é"]}))
    assert path.read_bytes() == b"\xef\xbb\xbfa\n\xc3\xa9\n"


def test_a_place_that_cannot_be_written_is_named(tmp_path):
    (tmp_path / "out.csv").mkdir()
    with pytest.raises(UserError, match=r"out\.csv cannot be written"):
        write_csv(tmp_path / "out.csv", pd.DataFrame({"a": [1]}))
