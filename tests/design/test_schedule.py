import csv
import hashlib
import io
import random
from collections import Counter
from itertools import pairwise
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner

from dbstudy.catalog.finding import load_study
from dbstudy.cli import main
from dbstudy.design.balance import check_schedule
from dbstudy.design.schedule import build_schedule
from dbstudy.design.squares import balanced_multiple
from dbstudy.design.stimulus_plan import stimulus_plan
from dbstudy.design.training import training_stimuli
from dbstudy.paper.studies import bundled_text
from support.study_files import (
    FOUR_TECHNIQUES,
    edited_starter,
    load_design,
    released,
    write_plug_ins,
)

KIND = ["distortion", "nontriviality", "clusters", "points"]
LEVELS = {
    "distortion": ["low", "high_mn", "high_fn"],
    "inspection": ["none", "global", "both"],
    "nontriviality": ["low", "intermediate", "high"],
    "clusters": [2, 3, 4, 5],
    "points": [20, 30, 40, 50, 60],
}


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def printed(study):
    result = CliRunner().invoke(main, ["schedule", "--study", study])
    assert result.exit_code == 0, result.output
    return result.stdout


@pytest.mark.parametrize(
    ("name", "factor", "third"),
    [("study1", "distortion", "nontriviality"), ("study2", "nontriviality", "distortion")],
)
def test_the_papers_studies_are_balanced_when_counted_without_the_checker(name, factor, third):
    table = pd.read_csv(io.StringIO(printed(name)))
    cell, controlled = ["technique", factor, "inspection"], ["clusters", "points", third]

    def counts(*columns):
        return Counter(table.groupby(list(columns)).size())

    assert counts("slot", *cell) == {1: 12 * 36}
    assert counts("slot", "block", "technique") == {9: 48}
    assert counts("block", "technique") == {3 * 9: 16}
    orders = table.groupby("slot").technique.unique()
    pairs = Counter(pair for order in orders for pair in pairwise(order))
    assert list(pairs.values()) == [3] * 12

    assert counts(*controlled) == {48: 9}
    assert counts("slot", "block", *controlled) == {1: 432}
    for variable in controlled:
        assert counts(*cell, variable) == {4: 36 * 3}
        assert counts(*(other for other in controlled if other != variable)) == {48: 9}

    table["position"] = (table.trial - 1) % 9
    assert counts(factor, "inspection", "position") == {5: 54, 6: 27}
    assert counts("stimulus") == {1: 432}
    assert list(table.groupby(KIND).stimulus.nunique()) == [16] * 27


@pytest.mark.parametrize(
    ("name", "edition", "sha256"),
    [
        ("study1", 1, "3dee136cb9b80ae4"),
        ("study2", 1, "0589617b7ac4f943"),
        ("pilot", 1, "0faf3558e1cca9d8"),
        ("study1", 2, "efd7c89e0b6a48e2"),
        ("study2", 2, "b7a14b1116638008"),
        ("pilot", 2, "7ed64258c8a1246a"),
    ],
)
def test_schedules_never_change(name, edition, sha256):
    """Stored records refer to them: a change here breaks every study under way."""
    Path("copy.toml").write_text(bundled_text(name, edition), encoding="utf-8")
    assert hashlib.sha256(printed("copy.toml").encode()).hexdigest()[:16] == sha256


def test_the_csv_has_the_promised_columns_and_needs_no_stimuli(tmp_path):
    rows = list(csv.reader(io.StringIO(printed("pilot"))))
    assert ",".join(rows[0]) == (
        "slot,trial,technique,distortion,inspection,nontriviality,clusters,points,stimulus,block"
    )
    assert [row[:2] for row in rows[1:]] == [
        [str(slot), str(trial)] for slot in range(1, 5) for trial in range(1, 13)
    ]
    assert {row[4] for row in rows[1:]} == {"both"}
    assert not list(tmp_path.iterdir())


def random_design(seed, plug_ins):
    """Designs of every shape, drawn until the cohort is small enough for a quick test."""
    draw = random.Random(seed)
    while True:
        names = draw.sample(sorted(LEVELS), len(LEVELS))
        factors = {"technique": (FOUR_TECHNIQUES + plug_ins)[: draw.randint(2, 7)]}
        for _ in range(draw.randint(0, 2)):
            levels = LEVELS[name := names.pop()]
            factors[name] = levels[: draw.randint(2, len(levels))]
        shared = draw.choice([None, None, 2, 3])
        controlled = {
            name: LEVELS[name][: shared or draw.randint(1, len(LEVELS[name]))]
            for name in names[: 3 if shared else draw.randint(0, 4)]
        }
        counts = [len(levels) for levels in controlled.values() if len(levels) > 1]
        participants = draw.randint(1, 3) * balanced_multiple(len(factors["technique"]), counts)
        if participants <= 30:
            return participants, factors, controlled


@pytest.fixture(scope="module")
def plug_in_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("designs")
    return folder, write_plug_ins(folder, "many_techniques", 3)


@pytest.mark.parametrize("seed", range(40))
def test_any_design_of_version_1_that_loads_is_balanced_and_planned_in_full(seed, plug_in_folder):
    folder, plug_ins = plug_in_folder
    study = load_design(folder, *random_design(seed, plug_ins))
    trials = build_schedule(study)
    assert check_schedule(study, trials) == []

    plan = {spec.name: spec for spec in stimulus_plan(study)}
    for trial in trials:
        assert all(plan[trial.stimulus].conditions[key] == trial.conditions[key] for key in KIND)
    assert len(set(Counter(trial.stimulus for trial in trials).values())) == 1

    practice = [
        (slot, technique, name)
        for slot, block, technique in {(t.slot, t.block, t.technique) for t in trials}
        for name in training_stimuli(study, slot, block)
    ]
    training = {name for name, spec in plan.items() if spec.training}
    assert set(plan) - training == {trial.stimulus for trial in trials}
    assert {name for _, _, name in practice} == training
    assert len({(slot, name) for slot, _, name in practice}) == len(practice)
    met = Counter((technique, name) for _, technique, name in practice)
    assert len(met) == len(study.techniques) * len(training)
    assert len(set(met.values())) == 1


def test_short_blocks_still_use_the_whole_latin_square(tmp_path):
    factors = {"technique": FOUR_TECHNIQUES, "distortion": LEVELS["distortion"]}
    controlled = {name: LEVELS[name][:3] for name in ("nontriviality", "clusters", "points")}
    trials = build_schedule(load_design(tmp_path, 12, factors, controlled))
    assert len({tuple(trial.conditions[key] for key in controlled) for trial in trials}) == 9


def test_a_larger_cohort_of_version_1_needs_no_more_stimuli(tmp_path):
    study = released("study1")
    doubled = load_design(tmp_path, 24, study.factors, study.controlled)
    assert stimulus_plan(doubled) == stimulus_plan(study)


def test_the_seed_changes_the_order_of_trials_only():
    first = build_schedule(load_study(edited_starter()))
    second = build_schedule(load_study(edited_starter(("seed = 1", "seed = 2"))))
    assert first != second
    assert {(t.slot, t.block, t.stimulus) for t in first} == {
        (t.slot, t.block, t.stimulus) for t in second
    }
