import gzip

import numpy as np
import openpyxl
import pandas as pd
import pytest

from dbstudy.data.formats import read_table
from dbstudy.errors import UserError
from dbstudy.messages import Option, options_in

CLEAN = "id,name,score,time\n001,Müller,0.85,1200.5\n002,NA,0.5,7\n003,José,-1.25,12.345\n"
HEADER, *ROWS = CLEAN.splitlines(keepends=True)
BODY = "".join(ROWS)
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, **options)

    return read


def assert_clean(table):
    assert table.columns == ("id", "name", "score", "time")
    assert table.text("id").tolist() == ["001", "002", "003"]
    assert table.text("name").tolist() == ["Müller", "NA", "José"]
    assert table.numbers("score").tolist() == [0.85, 0.5, -1.25]
    assert table.numbers("time").tolist() == [1200.5, 7, 12.345]


VARIANTS = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "cp1252": CLEAN.encode("cp1252"),
    "one cp1252 byte": CLEAN.encode().replace("é".encode(), b"\xe9"),
    "decomposed accents": CLEAN.replace("é", "e\u0301"),
    "gzip": gzip.compress(CLEAN.encode()),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no final newline": CLEAN.rstrip(),
    "decimal commas": GERMAN,
    "thousands points": GERMAN.replace("1200,5", "1.200,5"),
    "thousands spaces": GERMAN.replace("1200,5", "1\u202f200,5"),
    "thousands commas": CLEAN.replace("1200.5", '"1,200.5"'),
    "one decimal comma": CLEAN.replace("0.85", '"0,85"'),
    "percent": CLEAN.replace("0.85", "85%").replace("-1.25", "-125%"),
    "typographic minus": CLEAN.replace("-", "−"),
    "bracketed negative": CLEAN.replace("-1.25", "(1.25)"),
    "excel text formula": CLEAN.replace("001", '="001"'),
    "sep line": "sep=;\n" + GERMAN,
    "bars": CLEAN.replace(",", "|"),
    "aligned with spaces": CLEAN.replace(",", "   "),
    "numpy header": "# " + CLEAN.replace(",", " "),
    "stray spaces": CLEAN.replace(",", " ,\u00a0"),
    "title": "Results\n\n" + CLEAN,
    "padded title": "Results,,,\n,,,\n" + CLEAN,
    "title with commas": "Results, pilot, March, final, really\n\n" + CLEAN,
    "metadata": "Exported:,2024\nBy:,someone\n" + CLEAN,
    "group header": "Who,,Measures,\n" + CLEAN,
    "units": HEADER + ",,F1,s\n" + BODY,
    "dashes for units": HEADER + ",,-,-\n" + BODY,
    "empty rows": HEADER + "\n" + ROWS[0] + ",,,\n  \n" + ROWS[1] + ROWS[2] + "\n\n",
    "empty edge columns": "".join(f",{line},\n" for line in CLEAN.splitlines()),
    "separator after rows only": HEADER + BODY.replace("\n", ",\n"),
    "comment": HEADER + ROWS[0] + "# after lunch\n" + ROWS[1] + ROWS[2],
    "joined files": HEADER + ROWS[0] + "\ufeff" + HEADER + ROWS[1] + ROWS[2],
    "total": CLEAN + "Total,,0.1,1219.845\n",
    "unlabelled total": CLEAN + ",,0.1,1219.845\n",
    "mean and sd": CLEAN + "\nMean,,0.03,406.6\nSD,,1.1,687\n",
    "source line": CLEAN + "Source: our lab\n",
}


@pytest.mark.parametrize("content", VARIANTS.values(), ids=VARIANTS)
def test_a_variant_reads_like_the_clean_file(read, content):
    assert_clean(read(content))


def test_lines_are_those_of_the_file_and_skipped_ones_are_named(read):
    table = read('Title\n\na,b\n1,"two\nlines"\n\n3,x\nTotal,\n')
    assert table.lines.tolist() == [4, 7]
    assert table.text("b").tolist() == ["two\nlines", "x"]
    assert table.place(1).endswith("table.csv, line 7")
    assert "line 1 above the table" in table.notes[0]
    assert "line 8 as a footer" in table.notes[1]


@pytest.mark.parametrize("last", ["Max,3,4", "Ann,,", "Ann Lee,,", "Ann,n/a,n/a", ",5,6"])
def test_a_last_row_of_data_is_no_footer(read, last):
    assert len(read(f"name,a,b\nBo,1,2\nCy,2,3\nDi,4,5\n{last}\n")) == 4


@pytest.mark.parametrize("first", ["Ann,,", "Ann,n/a,n/a", "Ann,oops,2"])
def test_a_first_row_of_data_is_no_second_header(read, first):
    table = read(f"name,a,b\n{first}\nBo,1,2\nCy,2,3\nDi,4,5\n")
    assert (table.columns, len(table)) == (("name", "a", "b"), 4)


@pytest.mark.parametrize(
    ("content", "columns", "rows"),
    [
        ("1.5,2,a\n3,4,b\n5,6,c\n", ("column 1", "column 2", "column 3"), 3),
        ("1,5;2,5\n3,5;4,5\n", ("column 1", "column 2"), 2),
        ("1,2\n3,4\n5,6\n", ("column 1", "column 2"), 3),
        ("0,1\n0.5,0.25\n0.1,0.2\n", ("0", "1"), 2),
        (",0,1\n0,5,2\n1,1,2\n", ("column 1", "0", "1"), 2),
        (",x\n0,0.5\n1,0.7\n", ("column 1", "x"), 2),
        ("country,2019,2020\nPeru,5,6\nChad,7,8\n", ("country", "2019", "2020"), 2),
        ('"a","b"\n"r1",1,2\n"r2",3,4\n', ("column 1", "a", "b"), 2),
        ("a,a,b\n1,2,3\n4,5,6\n", ("a", "a (2)", "b"), 2),
        ("x\n1\n2\n", ("x",), 2),
        ("a,b\n1,2\n", ("a", "b"), 1),
    ],
)
def test_the_header_is_told_from_data(read, content, columns, rows):
    table = read(content)
    assert (table.columns, len(table)) == (columns, rows)


def test_the_header_option_overrules_the_guess(read):
    assert read("400,450\n1,2\n3,4\n", header=True).columns == ("400", "450")
    assert len(read("0,1\n0.5,0.25\n0.1,0.2\n", header=False)) == 3


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("a;b\n1,234;x\n0,5;y\n", [1.234, 0.5]),
        ("a;b\n1,234;0,5\n2,345;1\n", [1.234, 2.345]),
        ("a;b\n1.234;0.5\n2.345;1\n", [1.234, 2.345]),
        ("a;b\n1.234;x\n1.234.567;y\n", [1234, 1234567]),
        ("a;b\n1.005;1.000,5\n12;1\n", [1005, 12]),
        ("a,b\n1.234,x\n2.345,y\n", [1.234, 2.345]),
        ('a,b\n"1,234",0.5\n12,1\n', [1234, 12]),
        ('a,b\n"$1,234.50",x\n-$3,y\n', [1234.5, -3]),
    ],
)
def test_other_cells_settle_a_mark_before_three_digits(read, content, expected):
    assert read(content).numbers("a").tolist() == expected


@pytest.mark.parametrize(
    ("content", "as_point", "as_comma"),
    [
        ("a;b\n1,234;1\n12;2\n", 1234, 1.234),
        ("a;b\n1.234;1\n12;2\n", 1.234, 1234),
        ("a;b\n1.234;0,5\n2.345;2\n", 1.234, 1234),
        ('a,b\n12.345,1\n"12,5",2\n', 12.345, 12345),
    ],
)
def test_an_unsettled_mark_is_never_guessed(read, content, as_point, as_comma):
    with pytest.raises(UserError, match=r"line 2.*decimal="):
        read(content).numbers("a")
    assert read(content, decimal="point").numbers("a")[0] == as_point
    assert read(content, decimal="comma").numbers("a")[0] == as_comma


@pytest.mark.parametrize("word", ["about 3", "10²", "1.2.3", "31.01.2024", "1_000", "0x10", "1-2"])
def test_a_word_among_numbers_is_named(read, word):
    with pytest.raises(UserError, match=r"line 4.*is not a number"):
        read(f"a,b\n1,1\n2,2\n{word},3\n4,4\n").numbers("a")


def test_signs_for_missing_numbers_are_nan(read):
    signs = ["", "NA", "n/a", "NaN", "null", "-", "?", "#N/A", "#DIV/0!"]
    table = read("a,b\n1,1\n" + "".join(f"{sign},1\n" for sign in signs))
    assert np.isnan(table.numbers("a")).tolist() == [False] + [True] * len(signs)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("marks", [",.", ".,", " ,", "'."])
def test_formatted_numbers_read_back(read, seed, marks):
    rng = np.random.default_rng(seed)
    values = [
        float(f"{value:.2f}") for value in rng.normal(size=40) * 10.0 ** rng.integers(0, 9, 40)
    ]
    cells = [f"{value:,.2f}".translate(str.maketrans(",.", marks)) for value in values]
    assert read("a;b\n" + "".join(f"{cell};x\n" for cell in cells)).numbers("a").tolist() == values


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "004,Bo,1,5,2\n", "line 5 has 5 cells"),
        (CLEAN.replace("NA,", ""), "line 3 has 3 cells"),
        (CLEAN + "004\n", "line 5 has 1 cell"),
        (CLEAN.replace("NA", '"NA'), "line 3: a quotation mark"),
        (CLEAN.replace("NA", '"NA').replace("José", '"José'), "line 3: a quotation mark"),
        ("", "is empty"),
        (HEADER, "no rows of data"),
        (bytes(range(256)), "not a text file"),
        (b"PK\x03\x04 and no more", "workbook"),
        (b"PAR1 and no more", "Parquet"),
        (gzip.compress(CLEAN.encode())[:30], "cut short"),
    ],
    ids=range(11),
)
def test_a_broken_file_is_refused_with_the_place(read, content, message):
    with pytest.raises(UserError, match=message):
        read(content)


def test_a_row_may_leave_out_its_empty_remark(read):
    assert read("a,remark\n1,fine\n2\n3,fine\n").text("remark").tolist() == ["fine", "", "fine"]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("cp1251", "Иван Петрович Сидоров"), ("cp932", "これは日本語のテキストです")],
)
def test_a_code_page_is_guessed_aloud(read, encoding, name):
    content = f"a,name\n1,{name}\n2,{name}\n".encode(encoding)
    table = read(content)
    assert table.text("name")[0] == name
    assert Option("encoding") in options_in(table.notes[0])
    assert read(content, encoding=encoding).notes == []


def test_a_wrong_encoding_option_is_refused(read):
    with pytest.raises(UserError, match="line 2: this is not utf-8"):
        read(CLEAN.encode("cp1252"), encoding="utf-8")
    with pytest.raises(UserError, match="not a known encoding"):
        read(CLEAN, encoding="klingon")


def test_columns_are_found_whatever_their_case(read):
    table = read("Time S ,f1,f1\n1,2,3\n")
    assert table.find("time_s") == "Time S"
    assert table.find("age") is None
    with pytest.raises(UserError, match="more than one column"):
        table.find("F1")


def test_a_workbook_with_a_cover_sheet_a_title_and_numbers_kept_as_text(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Data")
    for row in (
        ["Results"],
        [],
        [None, "id", "name", "score", "time"],
        [None, "001", "Müller", 0.85, "1200,5"],
        [None, "002", "NA", "0,5", 7],
        [None, "003", "José", -1.25, 12.345],
    ):
        sheet.append(row)
    sheet.merge_cells("A1:E1")
    book.save(tmp_path / "book.xlsx")
    table = read_table(tmp_path / "book.xlsx")
    assert_clean(table)
    assert table.place(0).endswith("sheet 'Data', row 4")
    assert_clean(read_table(tmp_path / "book.xlsx", sheet="2"))
    with pytest.raises(UserError, match=r"no sheet 'Other'.*'Data'"):
        read_table(tmp_path / "book.xlsx", sheet="Other")


def test_a_cell_merged_downwards_stands_for_each_row(tmp_path):
    book = openpyxl.Workbook()
    for row in (["who", "a"], ["P1", 1], [None, 2], ["P2", 3]):
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.save(tmp_path / "book.xlsx")
    assert read_table(tmp_path / "book.xlsx").text("who").tolist() == ["P1", "P1", "P2"]


def test_parquet_keeps_long_ids_exact_and_spreads_lists(tmp_path):
    frame = pd.DataFrame({"id": [2**60 + 1, 2**60 + 2], "v": [[1.0, 2.0], [3.0, 4.0]]})
    frame.to_parquet(tmp_path / "table.parquet")
    table = read_table(tmp_path / "table.parquet")
    assert table.text("id").tolist() == ["1152921504606846977", "1152921504606846978"]
    assert table.numbers("v[1]").tolist() == [2, 4]
