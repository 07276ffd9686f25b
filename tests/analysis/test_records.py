"""From a study file and its records to the report."""

import contextlib
import dataclasses
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

from dbstudy.catalog.finding import load_study
from dbstudy.experiment.run import open_run
from dbstudy.experiment.steps import MainTrial, Questions
from dbstudy.stimuli.generate import generate_stimuli
from support.scripted_run import brush, record_files, take_step
from support.trial_tables import read_text_table, run

OWN_STUDY = """
version = 1
title = "Birds & <bees>"
participants = 10
[factors]
technique = [
    "data_driven", "m_ball", "similarity", "dbstudy.examples.lasso:Lasso", "mine:RubberBand",
]
points = [10, 20]
[fixed]
distortion = "high_fn"
clusters = 2
[data]
source = "birds.csv"
label = "kind"
[stimuli]
training_per_block = 1
training_clusters = 2
training_points = 10
[[procedure.rating]]
key = "effort"
kind = "scale"
text = "How hard was it, from 0% to <100%?"
minimum = 1
maximum = 9
"""
PLUG_IN = """
from dbstudy.examples.lasso import Lasso
class RubberBand(Lasso):
    title = "Rubber band"
"""
IDS = ["001", "1", "001_2", "NA"]
COMMENT = '=HYPERLINK("x") <img src=x>\nzwölf; 50%'


def take_part(study, who, number, trials=None, simulated=False):
    """The n-th participant scores n / 100 more than the first, and is 20 + n years old."""
    random = np.random.default_rng(number)
    with open_run(study, who, simulated=simulated) as session:
        while not session.finished and session.trials_done != trials:
            step = session.step
            if isinstance(step, MainTrial):
                done = session.trials_done
                result = dataclasses.replace(
                    brush(session.start_trial()),
                    f1=0.5 + number / 100 + done / 50,
                    time_s=random.uniform(20, 60),
                    flags=("stall",) if (number, done) == (1, 2) else (),
                )
                session.save_trial(result)
            elif isinstance(step, Questions):
                given = {"age": 20 + number, "gender": "Woman", "most_confident": "lasso"}
                given |= {"effort": len(step.technique or "") // 2 + number % 2}
                given |= {"comments": {0: COMMENT, 1: "half a smile \ud83d"}.get(number)}
                session.answer({each.key: given.get(each.key) for each in step.questions})
            else:
                take_step(session)


def analyze(*options, exit_code=0):
    return run("analyze", "--study", "own.toml", *options, exit_code=exit_code)


def page_text(folder):
    page = (folder / "report.html").read_text(encoding="utf-8")
    return " ".join(re.sub(r"<[^>]*>", " ", page).split())


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    with contextlib.chdir(folder):
        points = np.random.default_rng(0).normal(size=(120, 3)) + 12 * np.eye(3)[np.arange(120) % 3]
        rows = [f"{x},{y},{z},kind {i % 3}" for i, (x, y, z) in enumerate(points)]
        Path("birds.csv").write_text("\n".join(["x,y,z,kind", *rows]))
        Path("mine.py").write_text(PLUG_IN)
        Path("own.toml").write_text(OWN_STUDY)
        study = load_study("own.toml")
        generate_stimuli(study, jobs=1)
        for number, who in enumerate([*IDS, "gone"]):
            take_part(study, who, number)
        run("withdraw", "gone", "--study", "own.toml")
        take_part(study, "late", 5, trials=3)
        for number in range(2):
            take_part(study, f"S{number}", number, simulated=True)
    return folder


@pytest.fixture
def study(template, tmp_path):
    shutil.copytree(template, tmp_path, dirs_exist_ok=True)
    return load_study("own.toml")


def test_peoples_report_follows_the_study_file(study, undrawn):
    summary = analyze()
    folder = Path("results/own/report")
    page = page_text(folder)

    trials = read_text_table(folder / "trials.csv")
    assert trials["participant"].value_counts().to_dict() == dict.fromkeys(IDS, 10)
    assert set(trials["origin"]) == {"people"}
    for number, who in enumerate(IDS):
        assert f" {who} analysed {0.59 + number / 100:.3f} " in page
    for text in (summary, page):
        assert "Left out: gone (withdrawn)" in text
        assert "Left out: late (incomplete, with 3 of 10 trials)" in text
        assert "Only 4 of the 10 planned participants" in text
        assert "SIMULATED" not in text
    assert list(read_text_table(folder / "left_out.csv")["participant"]) == ["gone", "late"]

    tests = read_text_table(folder / "anova.csv")[:3]
    assert tests[["effect", "df1", "df2"]].to_numpy().tolist() == [
        ["technique", "4", "12"],
        ["points", "1", "3"],
        ["technique:points", "4", "12"],
    ]
    assert "Rubber band" in (folder / "figures/by_technique_and_points.png").read_text("utf-8")
    for expected in (
        "Birds &amp; &lt;bees&gt;",
        "5 × 2 design with technique (Data-driven, M-ball, Similarity, Lasso, Rubber",
        "Stimuli came from birds.csv",
        "M = 21.50, SD = 1.29, Mdn = 21.5, range 20 to 23",
        "Woman: 4; Man: 0",
        "Lasso: 4; Rubber band: 0",
        "How hard was it, from 0% to &lt;100%? (1 to 9)",
        "Lasso 2.50 0.58 2.5 2 to 3 4",
        "&lt;img src=x&gt; zwölf; 50%",
        r"half a smile \ud83d",
        "Flagged trials (1 of 40), none of them excluded",
        "Pairs of ratings: effort",
        "How this study differs from those of Jeon et al.",
        "Participants shared one pool of stimuli",
        "Mean quality of the projections",
    ):
        assert expected in page
    assert "The lens" not in page
    assert f"'{COMMENT}" in set(read_text_table(folder / "answers.csv")["answer"])


def test_simulated_records_have_their_own_report_and_their_export_stays_simulated(study, undrawn):
    analyze("--simulated")
    export = Path("results/own/simulated/report/trials.csv")
    assert set(read_text_table(export)["participant"]) == {"S0", "S1"}
    assert not Path("results/own/report").exists()

    assert "SIMULATED DATA" in run("analyze", "--trials", export)
    folder = Path("results/trials-table/simulated/report")
    assert (folder / "anova.csv").read_bytes() == export.with_name("anova.csv").read_bytes()
    labelled = [folder / "report.html", *folder.glob("*/*")]
    assert all(b"SIMULATED DATA" in path.read_bytes() for path in labelled)


def test_a_simulated_record_among_peoples_is_left_out(study, undrawn):
    for path in record_files(study, "S0", simulated=True):
        shutil.copy(path, "results/own")
    summary = run("power", "--study", "own.toml", "--max-participants", 20)
    assert "is a simulated record and is left out" in summary
    assert "4 participants, 40 trials" in summary
    assert set(read_text_table("results/own/power/power.csv")["participants"]) == {"10", "20"}


def test_the_study_file_can_exclude_flagged_trials(study, undrawn):
    Path("own.toml").write_text(f'{OWN_STUDY}[analysis]\nexclude_flags = ["stall"]')
    summary = analyze()
    assert "Excluded 1 of 40 trials, flagged as stall" in summary
    assert re.search(r"Left out: 1 \(no trial of \w+ / \d+ after flagged trials were", summary)
    assert list(read_text_table("results/own/report/excluded.csv")["flags"]) == ["stall"]


def test_a_changed_study_is_refused(study):
    Path("own.toml").write_text(OWN_STUDY.replace("maximum = 9", "maximum = 7"))
    assert "has changed since" in analyze(exit_code=1)


def test_a_changed_stimulus_is_refused(study):
    first, second, *_ = sorted(Path("stimuli/own").glob("high_fn*.npz"))
    shutil.copy(second, first)
    assert f"{first.name} has changed" in analyze(exit_code=1)


def test_with_nobody_complete_the_message_names_who_there_is(study):
    for who in IDS:
        run("withdraw", who, "--study", "own.toml")
    message = analyze(exit_code=1)
    assert "no complete participant" in message
    assert "late is incomplete, with 3 of 10 trials" in message


def test_a_damaged_gallery_does_not_stop_the_report(study, undrawn):
    gallery = Path("stimuli/own/gallery.png")
    gallery.write_bytes(gallery.read_bytes()[:500])
    analyze()
    assert "Mean quality of the projections" in page_text(Path("results/own/report"))
