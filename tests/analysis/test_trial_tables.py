"""Other people's tables give the clean file's trials, or the row and the cause."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from dbstudy.errors import UserError
from support.trial_tables import (
    REFERENCE,
    as_trials,
    notes_of,
    planted,
    read_text_table,
    read_trials,
    run,
)

FACTORS = ["technique", "distortion", "inspection"]


@pytest.fixture
def clean():
    return read_text_table(REFERENCE / "trials.csv")


def german_excel(frame):
    numbers = {name: frame[name].str.replace(".", ",") for name in ("f1", "time_s")}
    text = frame.assign(**numbers).to_csv(sep=";", index=False, lineterminator="\r\n")
    Path("table").write_bytes(f"Ergebnisse für Studie 1;;;;;\r\n;;;;;\r\n{text}".encode("cp1252"))


def unicode_text(frame):
    frame.to_csv("table", sep="\t", index=False, encoding="utf-16")


def retyped(frame):
    names = {"m_ball": " M-Ball", "high_mn": "High MN ", "none": "None", "P03": "p03"}
    names["data_driven"] = "Data-driven brushing"
    frame = pd.concat([frame[:100].replace(names), frame[100:]]).sample(frac=1, random_state=0)
    frame.columns = ["Subject", " Technique", "DISTORTION", "Inspection", "F1 score", "Time (s)"]
    Path("table").write_text(frame.iloc[:, ::-1].to_csv(index=False).replace("\n", "\n\n", 9))


def workbook(frame):
    with pd.ExcelWriter("table.xlsx") as book:
        frame.astype({"f1": float, "time_s": float}).to_excel(book, startrow=2, index=False)
        book.sheets["Sheet1"]["A1"] = "Study 1, final"
    Path("table.xlsx").rename("table")


@pytest.mark.parametrize("save", [german_excel, unicode_text, retyped, workbook])
def test_a_variant_gives_the_clean_files_trials(clean, save):
    save(clean)
    trials = read_trials("table")
    assert list(trials.factors) == FACTORS
    assert not trials.left_out
    ours = trials.frame.assign(participant=trials.frame["participant"].str.upper())
    both = clean.merge(ours, on=["participant", *FACTORS], validate="1:1")
    assert len(both) == len(ours) == 432
    for measure in ("f1", "time_s"):
        np.testing.assert_allclose(both[f"{measure}_x"].astype(float), both[f"{measure}_y"])


@pytest.mark.parametrize(
    ("column", "cell", "message"),
    [
        ("f1", "", "line 7: f1 is missing"),
        ("f1", "1.2", "line 7: f1 '1.2' is above 1"),
        ("f1", "-0.2", "line 7: f1 '-0.2' is below 0"),
        ("f1", "good", "line 7: 'good' in column 'f1' is not a number"),
        ("time_s", "-3", "line 7: time_s '-3' is below 0"),
        (
            "time_s",
            "1700000000",
            "line 7: time_s '1700000000' is above 1,000,000. That is not a duration",
        ),
        ("participant", "", "line 7: the participant cell is empty"),
        ("technique", "", "line 7: the technique cell is empty"),
        ("technique", "data_drivn", "line 7: no other participant has the technique 'data_drivn'"),
        ("distortion", "low", r"line 7: a doubled trial\. .* \(table.csv, line 4\)"),
    ],
)
def test_a_bad_cell_is_named(clean, column, cell, message):
    clean.loc[5, column] = cell
    with pytest.raises(UserError, match=message):
        as_trials(clean)


def test_a_copied_row_is_refused_even_where_repeats_are_allowed(clean):
    for factors in ([], ["technique"]):
        with pytest.raises(UserError, match="line 434: a doubled trial"):
            as_trials(pd.concat([clean, clean[20:21]]), *factors)


def test_a_table_pasted_twice_is_not_taken_for_repeats(clean):
    with pytest.raises(UserError, match="pasted twice"):
        as_trials(pd.concat([clean, clean]), *FACTORS)


def test_an_incomplete_participant_is_named_with_what_is_missing(clean):
    trials = as_trials(clean.drop(index=37))
    assert len(trials.participants) == 11
    assert list(trials.left_out) == ["P02"]
    assert trials.left_out["P02"] == "no trial of data_driven / low / global"
    assert not as_trials(clean.drop(index=37), *FACTORS[:2]).left_out


def test_repeats_are_averaged_only_when_the_factors_are_named(clean):
    frame = clean.drop(columns="inspection")
    with pytest.raises(UserError, match='factors="technique,distortion"'):
        as_trials(frame)
    assert "3 trials of a condition were averaged" in notes_of(as_trials(frame, *FACTORS[:2]))


def test_columns_that_are_not_crossed_are_no_factors(clean):
    frame = clean.assign(age=clean["participant"].str[1:], stimulus=clean.index % 36, remark="")
    trials = as_trials(frame)
    assert list(trials.factors) == FACTORS
    assert trials.notes == ("Columns that were not used: age.",)


def test_ids_stay_as_written():
    ids = {"P1": "001", "P2": "1", "P3": "001_2", "P4": "NA", "P5": "1.0"}
    assert set(as_trials(planted(n=5).replace(ids)).participants) == set(ids.values())


def test_simulated_and_real_rows_never_mix(clean):
    frame = clean.assign(origin=np.where(clean["participant"] == "P02", "simulated", "people"))
    with pytest.raises(UserError, match=r"line 38 is marked as simulated, but .* line 2 is not"):
        as_trials(frame)
    clean.assign(origin="people").to_csv("real.csv", index=False)
    assert "Drop --simulated" in run("analyze", "--trials", "real.csv", "--simulated", exit_code=1)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            lambda frame: frame.rename(columns={"time_s": "a", "f1": "b"}),
            "--measure with some of: b, a",
        ),
        (lambda frame: frame.rename(columns={"participant": "who"}), "apart with --participant"),
        (lambda frame: frame.assign(dbstudy_format=2), "newer dbstudy"),
        (lambda frame: frame[["participant", "f1"]], "no column that is clearly a factor"),
    ],
)
def test_a_table_of_another_kind_is_refused_before_anything_is_written(clean, change, message):
    change(clean).to_csv("table.csv", index=False)
    assert message in run("analyze", "--trials", "table.csv", exit_code=1)
    assert not Path("results").exists()


@pytest.mark.parametrize("scale", [1, 1000, 1 / 86_400])
def test_times_in_another_unit_earn_a_warning(clean, scale):
    clean.assign(time_s=clean["time_s"].astype(float) * scale)[:72].to_csv("table", index=False)
    assert ("Check 'time_s'" in notes_of(read_trials("table"))) == (scale != 1)


def test_a_sheet_without_trials_points_to_the_others(clean):
    with pd.ExcelWriter("book.xlsx") as book:
        pd.DataFrame({"participant": range(1, 13), "age": range(20, 32)}).to_excel(book)
        clean[:3].to_excel(book, sheet_name="Trials")
    with pytest.raises(UserError, match="sheet= chooses 'Trials'"):
        read_trials("book.xlsx")


def test_a_level_with_a_thousands_mark_is_not_taken_for_a_fraction(clean):
    sizes = {"low": "500.0", "high_mn": "1,000", "high_fn": "2,500"}
    clean.replace(sizes).rename(columns={"distortion": "points"}).to_csv("table", index=False)
    assert set(read_trials("table").factors["points"]) == {"500", "1,000", "2,500"}


def test_milliseconds_are_converted_when_the_heading_says_so(clean):
    seconds = clean.pop("time_s").astype(float)
    trials = as_trials(clean.assign(**{"Time (ms)": 1000 * seconds}))
    np.testing.assert_allclose(trials.frame["time_s"], seconds)
    assert "converted to seconds" in notes_of(trials)


def test_a_trait_is_pointed_out_but_is_a_factor_only_on_request(clean):
    frame = clean.assign(hand=np.where(clean["participant"] < "P05", "left", "right"))
    assert "give --between hand" in notes_of(as_trials(frame))
    assert not as_trials(frame).between
    assert as_trials(frame, between=["hand"]).between == ("hand",)
    frame.loc[40, "hand"] = "right"
    with pytest.raises(UserError, match="line 42: participant P02 has another hand"):
        as_trials(frame, between=["hand"])


def test_equal_ratings_are_repeats_and_no_copies():
    frame = planted(n=4, tool=["pen", "mouse"], turn=range(5))[["participant", "tool"]]
    trials = as_trials(frame.assign(rating=np.random.default_rng(0).integers(1, 6, 40)), "tool")
    assert len(trials.frame) == 40


@pytest.mark.parametrize("name", ["origin", "flags", "block", "trial", "slot", "time"])
def test_any_column_can_be_a_factor(name, undrawn):
    planted(n=3, **{name: ["native", "foreign"]}).drop(columns="time_s").to_csv(
        "t.csv", index=False
    )
    summary = run("analyze", "--trials", "t.csv", "--factors", name, "--out", "out")
    assert re.search(rf"{name.capitalize()}( factor)?: F\(1, 2\) = ", summary)
    assert list(read_trials("out/trials.csv").factors.values()) == [("native", "foreign")]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--where", "technique=lasoo"], "--where with one of: 'data_driven'"),
        (["--where", "tecnique=m_ball"], "no column 'tecnique'"),
        (["--measure", "technique"], "'data_driven' in column 'technique' is not a number"),
        (["--exclude-flag", "paused"], "no column 'flags'"),
    ],
)
def test_an_option_that_does_not_fit_the_table_is_refused(options, message):
    assert message in run("analyze", "--trials", REFERENCE / "trials.csv", *options, exit_code=1)
