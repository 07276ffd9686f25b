"""Designs of version 2 of every shape, through the scheduler and the independent checker."""

import random
from collections import Counter

import pytest

from dbstudy.design.balance import check_schedule
from dbstudy.design.forms import cohort_step
from dbstudy.design.meaning import stimuli_digest, study_digest
from dbstudy.design.schedule import build_schedule
from dbstudy.design.stimulus_plan import stimuli_of_slot, stimulus_plan
from dbstudy.design.training import training_stimuli, training_variants
from dbstudy.errors import UserError
from support.study_files import FOUR_TECHNIQUES, load_design

LEVELS = {
    "distortion": ["low", "high_mn", "high_fn"],
    "inspection": ["none", "global", "both"],
    "nontriviality": ["low", "intermediate", "high"],
    "clusters": [2, 3, 4, 5],
    "points": [20, 30, 40, 50, 60],
    "data": ["mnist-5k", "fashion-mnist", "mnist"],
    "drawing": ["snippets", "glyphs", "dots"],
    "painter_radius": [15, 22.5, 45, 60],
    "shape_erasing": [True, False],
}


def random_tables(draw):
    names = draw.sample(sorted(LEVELS), len(LEVELS))

    def some(count, size=None):
        picked = [names.pop() for _ in range(count)]
        return {name: LEVELS[name][: size or draw.randint(2, len(LEVELS[name]))] for name in picked}

    square = draw.choice([None, None, 2, 3])
    tables = {
        "factors": some(draw.randint(0, 2)),
        "between": some(draw.choice([0, 0, 1])),
        "controlled": some(3 if square else draw.randint(0, 3), square),
        "fixed": {},
        "stimuli": {"pool": draw.choice(["fresh", "shared"])},
    }
    techniques = [*FOUR_TECHNIQUES, "dbstudy.examples.lasso:Lasso"][: draw.randint(2, 5)]
    role = draw.choice(["factors", "factors", "between", "fixed"])
    tables[role]["technique"] = techniques[0] if role == "fixed" else techniques
    return tables


def random_studies(seed, folder):
    """One design with one, two and three balanced sets, the size of which its refusal names."""
    draw = random.Random(seed)
    while True:
        tables = random_tables(draw)
        if not tables["factors"] and not tables["between"]:
            continue
        try:
            step = cohort_step(load_design(folder, 1, version=2, **tables))
        except UserError as error:
            step = int(str(error).split("1 cannot be balanced. Use ")[1].partition(".")[0])
        if step <= 36:
            return [load_design(folder, step * sets, version=2, **tables) for sets in (1, 2, 3)]


@pytest.mark.parametrize("seed", range(50))
def test_each_size_is_balanced_and_growing_changes_no_earlier_slot(seed, tmp_path):
    studies = random_studies(seed, tmp_path)
    largest = studies[-1]
    for study in studies:
        trials, plan = build_schedule(study), stimulus_plan(study)
        assert check_schedule(study, trials) == []
        assert trials == build_schedule(largest)[: len(trials)]
        assert plan == stimulus_plan(largest)[: len(plan)]
        assert study_digest(study) == study_digest(largest)
        assert stimuli_digest(study) == stimuli_digest(largest)

    study = studies[0]
    slots = range(1, study.participants + 1)
    plan = {spec.name: spec for spec in stimulus_plan(study)}
    assert {name for slot in slots for name in stimuli_of_slot(study, slot)} == set(plan)
    for trial in build_schedule(study):
        assert plan[trial.stimulus].conditions.items() <= trial.conditions.items()
    for slot in slots:
        blocks = range(1, study.blocks + 1)
        practised = Counter(n for block in blocks for n in training_stimuli(study, slot, block))
        assert set(practised.values()) == {1}


def test_training_has_each_way_that_the_trials_look_or_work(tmp_path):
    factors = {"technique": FOUR_TECHNIQUES[:2], "inspection": ["none", "global"]}
    factors["painter_radius"] = [15, 45]
    study = load_design(tmp_path, 4, factors, {}, 2, between={"drawing": ["snippets", "dots"]})
    variants = training_variants(study, slot=2, block=1)
    assert sorted(variant["painter_radius"] for variant in variants) == [15, 45]
    assert {(variant["inspection"], variant["drawing"]) for variant in variants} == {
        ("both", "dots")
    }
