"""What is not read is refused by name, and never guessed to be CSV."""

import pickle
import sys
import zipfile
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
import scipy.io

from dbstudy.errors import UserError

NUMBERS = "1.5,2,7\n2.5,3,1\n4.5,1,2\n"
FILES = {
    "arff.txt": ("@RELATION r\n@ATTRIBUTE a REAL\n@DATA\n" + NUMBERS, "ARFF.*loadarff"),
    "a.gct": ("#1.2\n3\t3\n" + NUMBERS, "GCT.*read_csv"),
    "page.xls": ("<html><table><tr><td>1,2</td></tr>", "HTML.*read_html"),
    "wabbit.txt": ("1 | a:1 b:2.5\n-1 | a:3 c:1\n" * 3, "Vowpal Wabbit"),
    "log.txt": ("2024-01-01 INFO started worker 3\n" * 9, "is text, but"),
    "prose.txt": ("Once, 3 bears, lived here.\nThey had 2, or 4 cats.\nThe end\n", "is text, but"),
    "dump.sql": ("INSERT INTO t VALUES (1,2,3);\n" * 9, "is text, but"),
}


@pytest.mark.parametrize("name", FILES)
def test_text_in_another_format(opened, name):
    text, message = FILES[name]
    Path(name).write_text(text)
    with pytest.raises(UserError, match=message):
        opened(name)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.out", NUMBERS),
        ("a.dat", NUMBERS.replace(",", "  ")),
        ("a.txt", "Exported today\n\nname\tsize\nx\t1.5\ny\t2.5\nz\t4.5\n"),
        ("a.txt", "1.5\n2.5\n4.5"),
    ],
)
def test_a_table_is_known_by_its_lines(opened, name, text):
    Path(name).write_text(text)
    assert opened(name).values[:, 0].tolist() == [1.5, 2.5, 4.5]


def test_binary_files_in_another_format(opened):
    scipy.io.savemat("matlab", {"x": np.eye(3)}, appendmat=False)
    Path("a.dump").write_bytes(pickle.dumps(np.eye(3)))
    with zipfile.ZipFile("model.bin", "w") as archive:
        archive.writestr("model/data.pkl", "")
    for name in ("a.loom", "a.h5"):
        with h5py.File(name, "w") as file:
            file["counts"] = np.eye(3)
    for name, message in {
        "matlab": "MATLAB.*loadmat",
        "a.dump": "pickle.*can run code",
        "model.bin": "PyTorch.*numpy.save",
        "a.loom": "Loom.*read_loom",
        "a.h5": "holds 'counts'.*numpy.save",
    }.items():
        with pytest.raises(UserError, match=message):
            opened(name)


@pytest.mark.parametrize(
    ("name", "module", "extra"),
    [("a.h5ad", "h5py", "anndata"), ("a.safetensors", "safetensors", "safetensors")],
)
def test_a_missing_extra_is_named(opened, monkeypatch, name, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    Path(name).write_bytes(b"\0\1")
    with pytest.raises(UserError, match=rf'pip install "dbstudy\[{extra}\]"'):
        opened(name)


def test_parts_with_different_columns(opened):
    Path("parts").mkdir()
    for name in "ab":
        pd.DataFrame({name: [1.5, 2.5]}).to_parquet(f"parts/{name}.parquet")
    with pytest.raises(UserError, match="different columns"):
        opened("parts")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.vec", b"?\n" * 1_000_200),
        ("a.bin", b"2000000 300\nthe \0\1\2\3"),
        ("a.libsvm", b"?\n" * 1_000_200),
        ("a.mtx", b"%%MatrixMarket matrix coordinate real general\n2000000 5 9\n?\n"),
    ],
    ids=["vec", "bin", "libsvm", "mtx"],
)
def test_too_many_rows_are_refused_before_any_is_parsed(opened, name, content):
    Path(name).write_bytes(content)
    with pytest.raises(UserError, match="more than 1,000,000 rows"):
        opened(name)
