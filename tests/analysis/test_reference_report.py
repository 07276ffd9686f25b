"""One whole report, made by the command from the reference table."""

import json
import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from support.trial_tables import REFERENCE, assert_same_numbers, read_text_table, read_trials

LABEL = "SIMULATED DATA"


@pytest.fixture
def folder(reference_report):
    return reference_report[0]


@pytest.fixture
def page(folder):
    return (folder / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(("name", "keys"), [("anova", 2), ("posthoc", 4)])
def test_every_number_equals_r(folder, name, keys):
    ours, theirs = (pd.read_csv(place / f"{name}.csv") for place in (folder, REFERENCE))
    assert list(ours.columns[: theirs.shape[1]]) == list(theirs.columns)
    assert len(ours) == len(theirs)
    if "eps_gg" in theirs:  # R has none where the covariance is singular
        assert ours["eps_gg"].between(0, 1).all()
        ours.loc[theirs["eps_gg"].isna(), ["eps_gg", "p_gg"]] = np.nan
    assert_same_numbers(ours, theirs, list(theirs.columns[:keys]))


def test_the_sentences_and_the_summary_carry_those_numbers(reference_report, page):
    # From R's row: epsilon .4097 times 3 and 33, F 15.916, corrected p .0009, partial eta .591.
    assert "Technique: F(1.23, 13.52) = 15.92, p < .001, η²p = .59" in reference_report[1]
    text = re.sub(r"<[^>]+>", "", page)
    assert "technique on F1 was significant, F(1.23, 13.52) = 15.92, p &lt; .001" in text
    assert "inspection on F1 was not significant, F(1.90, 20.91) = 0.18, p = .823" in text
    assert "12 contrasts need 13 participants" in text
    assert ">Mauchly <i>W</i></th>" in page


def test_the_page_needs_nothing_beside_it(page):
    addresses = re.findall(r'(?:src|href)="([^"]*)"', page)
    anchors = {f"#{name}" for name in re.findall(r'id="([^"]*)"', page)}
    assert addresses
    assert all(each in anchors or each.startswith("data:image/png") for each in addresses)
    assert not re.search(r"<script|<link|url\(|@import", page)


def test_every_table_and_figure_is_labelled_as_simulated(reference_report, folder, page):
    assert LABEL in reference_report[1]
    assert LABEL in re.search("<title>.*</title>", page)[0]
    captions = re.findall(r"<(?:fig)?caption>.*", page)
    assert len(captions) == page.count("<table") + page.count("<img")
    assert all(LABEL in caption for caption in captions)
    tables = pd.concat(map(read_text_table, folder.glob("*.csv")))
    assert set(tables["origin"]) == {"simulated"}
    assert {LABEL in path.read_text() for path in folder.glob("latex/*.tex")} == {True}
    pictures = list(folder.glob("figures/*.png"))
    assert len(pictures) == 7
    for path in pictures:
        with Image.open(path) as image:
            assert round(image.info["dpi"][0]) == 300
            top = np.asarray(image.convert("RGB"))[:60]
        assert (top == (0xA3, 0x27, 0x1C)).all(axis=2).mean() > 0.1, path.name


def test_each_figure_has_a_pdf_with_fonts_that_publishers_take(folder):
    for png in folder.glob("figures/*.png"):
        pdf = png.with_suffix(".pdf").read_bytes()
        assert b"/FontFile2" in pdf
        assert b"/Type3" not in pdf


def test_the_exported_trials_read_back_the_same_and_still_simulated(folder):
    again, first = read_trials(folder / "trials.csv"), read_trials(REFERENCE / "trials.csv")
    assert again.simulated
    assert not first.simulated
    assert again.factors == first.factors
    pd.testing.assert_frame_equal(again.frame, first.frame)


def test_the_page_is_written_last(folder):
    written = json.loads((folder / ".dbstudy-analyze.json").read_bytes())["files"]
    latest = max((folder / name).stat().st_mtime_ns for name in written)
    assert (folder / "report.html").stat().st_mtime_ns == latest


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_tables_compile_and_fit(folder):
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", folder / "latex/all.tex"]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "Overfull" not in log
    assert "too large" not in log
