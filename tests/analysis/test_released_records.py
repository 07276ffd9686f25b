"""What the event logs add to a study of the first release, whose tables must not change."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd

from support.trial_tables import run

SAMPLE = Path(__file__).parents[1] / "samples" / "pilot-half-run-v1"


def test_the_released_columns_come_first_and_keep_their_values(undrawn):
    run("analyze", "--trials", SAMPLE / "finished/trials.csv", "--out", "out")
    then, now = pd.read_csv(SAMPLE / "finished/anova.csv"), pd.read_csv("out/anova.csv")
    assert list(now)[: then.shape[1]] == list(then)
    kept = then.drop(columns=["p_reported", "note"])
    pd.testing.assert_frame_equal(now[kept.columns].where(kept.notna()), kept, rtol=1e-9)


def test_replay_gives_both_scores_and_the_course_of_a_trial(undrawn):
    shutil.copytree(SAMPLE, ".", dirs_exist_ok=True)
    run("analyze", "--study", "pilot", "--simulated")
    report = Path("results/pilot/simulated/report")
    trials, then = pd.read_csv(report / "trials.csv"), pd.read_csv("finished/trials.csv")
    assert list(trials)[: then.shape[1]] == list(then)
    np.testing.assert_allclose(2 / (1 / trials["precision"] + 1 / trials["recall"]), trials["f1"])
    assert set(trials.query("f1_painted != f1")["technique"]) == {"similarity"}
    assert {"E", "E-painted"} <= set(pd.read_csv(report / "findings.csv")["finding"])
    assert "saves only the painted points" in (report / "report.html").read_text("utf-8")

    courses = pd.read_csv(report / "courses.csv").groupby("level").last()
    ended = courses[courses["share_finished"] == 1]
    assert len(ended) > 1
    np.testing.assert_allclose(ended["mean"], trials.groupby("technique")["f1"].mean()[ended.index])
