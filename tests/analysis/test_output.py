"""What is written holds users' text as text, and replaces only its own earlier files."""

import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest

from dbstudy.analysis import apa
from dbstudy.analysis.report import latex
from dbstudy.analysis.report.headlines import headlines
from dbstudy.analysis.results import analyse
from support.trial_tables import as_trials, planted, read_text_table, read_trials, run

ODD_LEVELS = ["=1+1", "<b>bold</b>", r"50% $\x_{ & #", "[é] 刷"]


def analyze(frame, *options, exit_code=0):
    frame.to_csv("table.csv", index=False)
    return run("analyze", "--trials", "table.csv", *options, exit_code=exit_code)


def two_tools():
    return planted(n=3, tool=["pen", "mouse"])


def test_odd_names_stay_text_everywhere():
    frame = planted(n=3, **{"Größe <i>/..": ODD_LEVELS}).replace({"P1": "<script>", "P2": "@A1"})
    summary = analyze(frame.assign(flags="<u>"), "--out", "out")
    assert all(level in summary for level in ODD_LEVELS)

    page = Path("out/report.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;bold&lt;/b&gt;" in page
    assert not any(tag in page for tag in ("<b>bold", "<script", "<u>"))

    cells = pd.concat(read_text_table(path).stack() for path in Path("out").glob("*.csv"))
    assert "'=1+1" in set(cells)
    assert not cells.str.match("[=@+]").any()
    again = read_trials("out/trials.csv")
    assert [set(levels) for levels in again.factors.values()] == [set(ODD_LEVELS)]
    assert set(again.participants) == {"<script>", "@A1", "P3"}

    source = Path("out/latex/all.tex").read_text(encoding="ascii")
    assert r"50\% \$\textbackslash{}x\_\{ \& \#" in source


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_tables_with_odd_names_compile(undrawn):
    frame = planted(n=3, **{"Größe <i>/..": ODD_LEVELS}).rename(columns={"f1": "Hits/%_{"})
    analyze(frame, "--out", "out", "--measure", "Hits/%_{", "--measure", "time_s")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "out/latex/all.tex"]
    subprocess.run(command, capture_output=True, check=True)
    assert Path("all.pdf").read_bytes().startswith(b"%PDF")


def test_a_new_report_clears_the_old_one_and_nothing_else(undrawn):
    analyze(two_tools().assign(origin="simulated"), "--out", "out")
    Path("out/figures/mine.png").write_text("mine")
    analyze(two_tools().rename(columns={"tool": "hand"}), "--out", "out")
    assert {path.stem for path in Path("out/figures").iterdir()} == {
        "by_hand",
        "differences",
        "residuals",
        "mine",
    }
    assert not any(b"SIMULATED" in path.read_bytes() for path in Path("out").rglob("*.*"))


def test_somebody_elses_file_is_not_replaced(undrawn):
    Path("trials.csv").write_text("weeks of work")
    assert "did not write it" in analyze(two_tools(), "--out", ".", exit_code=1)
    assert Path("trials.csv").read_text() == "weeks of work"


def test_the_table_that_was_read_is_not_replaced(undrawn):
    two_tools().to_csv("trials.csv", index=False)
    before = Path("trials.csv").read_bytes()
    run("analyze", "--trials", "trials.csv", "--out", ".")
    assert Path("trials.csv").read_bytes() == before
    assert len(read_text_table("trials-analyzed.csv")) == 6


@pytest.mark.parametrize(
    ("p", "text"),
    [(0.0004, "p < .001"), (0.0312, "p = .031"), (0.0499, "p < .05"), (1, "p > .999")],
)
def test_p_is_written_as_apa_asks_and_never_rounded_across_alpha(p, text):
    assert apa.p_clause(p) == text


def test_a_shared_first_place_is_not_given_to_one():
    frame = planted(f1=lambda tool: 0.7 if tool == "pad" else 0.9, tool=["pen", "mouse", "pad"])
    text = headlines(analyse(as_trials(frame)))[0].text
    assert any(
        f"with {pair} (0.900)." in text
        for pair in ("tool mouse and tool pen", "tool pen and tool mouse")
    )


def test_a_headline_opens_with_what_was_found():
    frame = planted(
        f1=lambda technique, distortion: (
            0.9 - 0.1 * (distortion == "high_fn") - 0.05 * (distortion != "low")
        )
    )
    assert headlines(analyse(as_trials(frame)))[0].text == (
        "F1 varied with distortion (from 0.750 for high FN to 0.900 for low distortion). "
        "Averaged over distortion, an effect of technique was not established (means from 0.833 to "
        "0.833, p > .999)."
    )


def test_every_significant_two_way_interaction_is_drawn_with_a_titled_legend(undrawn):
    levels = {"tool": ["pen", "mouse"], "hand": ["left", "right"], "size": ["small", "large"]}
    analyze(
        planted(
            f1=lambda tool, hand, size: 0.8 + 0.1 * ((hand, size) == ("left", "small")), **levels
        ),
        "--out",
        "out",
    )
    assert "Hand" in Path("out/figures/by_hand_and_size.png").read_text("utf-8").splitlines()


@pytest.mark.parametrize(("scale", "text"), [(1, "40.0"), (1e-4, "0.00400"), (1000, "40000")])
def test_digits_suit_the_scale(scale, text):
    frame = planted(tool=["pen", "mouse"]).drop(columns="f1")
    trials = as_trials(frame.assign(reach=frame.pop("time_s") * scale))
    assert apa.amount(40 * scale, trials.measures["reach"]) == text


def test_an_interval_is_never_rounded_onto_zero():
    measure = as_trials(two_tools()).measures["f1"]
    assert apa.difference_interval(0.0002, 1.3, measure) == "[0.0002, 1.0000]"


def test_latex_gets_accents_and_symbols_in_ascii():
    assert latex.escape("Müller η²p ≥ −1") == r"M\"{u}ller $\eta^2_p$ $\geq$ $-$1"


def test_the_rank_check_of_two_levels_is_exact():
    frame = planted(n=4, f1=lambda tool: 0.7 if tool == "pad" else 0.9, tool=["pen", "pad"])
    check = analyse(as_trials(frame)).robustness.query("check == 'with a rank test'")
    assert check["p_check"].iloc[0] == 2 * 0.5**4
