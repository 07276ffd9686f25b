"""The tables in cases/, each of which once gave a wrong answer or none."""

from pathlib import Path

import pandas as pd
import pytest

import dbstudy
from dbstudy.analysis.apa import plain_f_clause
from dbstudy.errors import UserError
from support.trial_tables import notes_of, read_trials, run

CASES = Path(__file__).parent / "cases"


def analyze(name, **options):
    return dbstudy.analyze(CASES / f"{name}.csv", **options)


def deciding(tables, measure, effect):
    row = tables["anova"].set_index(["measure", "effect"]).loc[measure, effect]
    return plain_f_clause(*row[["df1_reported", "df2_reported", "F_reported", "p_reported"]])


@pytest.mark.parametrize(
    ("name", "options", "measure", "effect", "as_in_r"),
    [
        ("null-uncorrected", {}, "f1", "technique:dataset", "p = .092"),
        ("unequal-repeats", {"factors": "technique"}, "f1", "technique", "F(1.29, 6.45) = 79.01"),
        ("timeout-blank-time", {"blanks": "drop"}, "time_s", "technique", "F(1.73, 6.93) = 2.65"),
        ("time-only", {}, "time_s", "technique", "F(1.72, 8.59) = 3.81"),
        ("between-group", {}, "f1", "group:technique", "F(1.50, 9.01) = 19.70"),
        # The second df is 10.0745 in afex.
        ("ids-restart-per-group", {"between": "lab"}, "f1", "technique", "F(1.68, 10.07) = 7.10"),
        ("factor-called-stimulus", {}, "f1", "stimulus", "F(1, 5) = 0.23"),
        (
            "practice-rows",
            {"factors": "technique", "where": {"phase": "main"}},
            *("time_s", "technique", "F(1.96, 9.82) = 4.11"),
        ),
    ],
)
def test_the_deciding_test_is_rs(name, options, measure, effect, as_in_r):
    tables = analyze(name, **options)
    assert as_in_r in deciding(tables, measure, effect)
    assert tables["findings"].empty


def test_shared_stimuli_are_not_taken_for_an_effect():
    tables = analyze("null-stimulus", measure="f1")
    assert deciding(tables, "f1", "inspection") == "F(2, 99) = 2.22, p = .114"
    assert tables["anova"].set_index("effect").at["inspection", "p_gg"] == pytest.approx(0.01, 0.05)
    pairs = tables["posthoc"].query("factor == 'inspection'")
    assert (pairs["p_plain"] * 3).min() < 0.05 < pairs["p_bonferroni"].min()
    assert "inspection" not in " ".join(tables["headlines"].loc[0, ["text", "caveat"]])
    assert tables["trials"]["stimulus"].nunique() == 108


def test_the_headline_says_that_a_result_hangs_on_one_flagged_trial(undrawn):
    path = CASES / "one-paused-trial.csv"
    summary = run("analyze", "--trials", path, "--measure", "time_s", "--out", "out")
    caveat = "Without the 1 trial flagged as paused (and so without P03), the effect of technique"
    assert "p = .109" in summary
    assert caveat in summary
    assert caveat in Path("out/report.html").read_text("utf-8").partition("<nav>")[0]

    tables = analyze("one-paused-trial", exclude_flag="paused")
    assert len(tables["excluded"]) == 1
    assert "p < .001" in deciding(tables, "time_s", "technique")
    frame = pd.read_csv(path)
    frame["time_s"] -= 300 * (frame["flags"] == "paused")
    assert "= 56.33" in deciding(dbstudy.analyze(frame), "time_s", "technique")


def test_a_blank_names_the_way_on_and_then_costs_only_its_measure():
    refusal = run("analyze", "--trials", CASES / "timeout-blank-time.csv", exit_code=1)
    assert "line 6: time_s is missing" in refusal
    assert "--blanks drop" in refusal
    tables = analyze("timeout-blank-time", blanks="drop")
    assert tables["means"].groupby("measure")["n"].max().to_dict() == {"f1": 6, "time_s": 5}
    assert list(tables["left_out"]["reason"]) == ["time is blank in every trial of lasso"]


@pytest.mark.parametrize(
    ("name", "factors", "note"),
    [
        ("ids-restart-per-group", [], "give --between lab"),
        ("practice-rows", ["technique"], "give --where phase=main"),
        ("time-in-ms", [], "Check 'time': it was read in seconds"),
    ],
)
def test_a_doubtful_reading_is_questioned(name, factors, note):
    assert note in notes_of(read_trials(CASES / f"{name}.csv", *factors))


def test_levels_keep_a_natural_order_however_the_rows_are_sorted():
    pd.read_csv(CASES / "level-order.csv").sample(frac=1, random_state=0).to_csv("mixed.csv")
    for path in (CASES / "level-order.csv", "mixed.csv"):
        factors = read_trials(path).factors
        assert factors["delay"] == ("50 ms", "100 ms", "1000 ms")
        assert factors["phase"] == ("pre", "post", "follow-up")


def test_equal_numbers_that_everybody_has_are_two_levels():
    assert read_trials(CASES / "levels-1.1-and-1.10.csv").factors["gain"] == ("1.1", "1.10")


def test_a_wide_table_is_read():
    trials, wide = read_trials(CASES / "wide.csv"), pd.read_csv(CASES / "wide.csv", index_col=0)
    long = trials.frame.pivot(index="participant", columns="condition")
    long.columns = long.columns.map("_".join)
    pd.testing.assert_frame_equal(long, wide)
    wide.rename(columns={"time_s_lens": "time_s_pen"}).to_csv("uneven.csv")
    with pytest.raises(UserError, match="one row per participant"):
        read_trials("uneven.csv")


def test_intervals_stay_within_a_measures_range():
    means = analyze("one-level-at-ceiling")["means"].query("measure == 'f1'").set_index("level")
    assert list(means.loc["lens", ["ci_low", "ci_high"]]) == pytest.approx([1, 1])
    assert (means["ci_low"] < means["mean"]).sum() == 2
