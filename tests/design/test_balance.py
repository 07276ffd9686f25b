from dataclasses import replace

import pytest

from dbstudy.design.balance import check_schedule, properties_of
from dbstudy.design.schedule import build_schedule
from support.study_files import load_design, released

STUDY = released("study1")
TRIALS = build_schedule(STUDY)
CONTROLLED = ("nontriviality", "clusters", "points")


def with_changes(trial, stimulus=None, **levels):
    return replace(trial, stimulus=stimulus or trial.stimulus, conditions=trial.conditions | levels)


def edited(index, **changes):
    return [
        with_changes(trial, **changes) if i == index else trial for i, trial in enumerate(TRIALS)
    ]


def with_technique_orders(order_of_slot):
    moved = []
    for trial in TRIALS:
        block = order_of_slot(trial.slot).index(STUDY.techniques.index(trial.technique))
        moved.append(replace(trial, block=block + 1, trial=9 * block + (trial.trial - 1) % 9 + 1))
    return moved


def with_controlled_levels(change):
    """Stimuli are renamed, so that each name still stands for one kind."""
    changed = [with_changes(trial, **change(trial)) for trial in TRIALS]
    return [
        replace(
            t,
            stimulus=f"{t.stimulus} {levels_of(t)}",
        )
        for t in changed
    ]


def levels_of(trial):
    return {name: trial.conditions[name] for name in CONTROLLED}


def a_trial_dropped():
    return TRIALS[1:]


def blocks_interleaved():
    return [replace(t, trial={9: 10, 10: 9}.get(t.trial, t.trial)) for t in TRIALS]


def one_order_for_all():
    return with_technique_orders(lambda slot: [0, 1, 2, 3])


def a_cyclic_square():
    return with_technique_orders(lambda slot: [(slot + step) % 4 for step in range(4)])


def conditions_in_one_order():
    conditions = sorted({(t.conditions["distortion"], t.conditions["inspection"]) for t in TRIALS})
    return [
        replace(
            t,
            trial=9 * (t.block - 1)
            + conditions.index((t.conditions["distortion"], t.conditions["inspection"]))
            + 1,
        )
        for t in TRIALS
    ]


def points_tied_to_clusters():
    return with_controlled_levels(lambda t: {"points": 50 * t.conditions["clusters"]})


def a_combination_twice_in_a_block():
    return edited(0, **levels_of(TRIALS[1]), stimulus="new")


def one_size_per_block():
    return with_controlled_levels(lambda t: {"points": 100 + 50 * (t.slot % 3)})


def combinations_swapped_within_a_block():
    swap = {(1, 1): TRIALS[1], (1, 2): TRIALS[0]}
    return with_controlled_levels(lambda t: levels_of(swap.get((t.slot, t.trial), t)))


def a_pool_of_one():
    return [replace(t, stimulus=t.stimulus.rpartition("-")[0]) for t in TRIALS]


def one_name_for_two_kinds():
    other = next(
        t
        for t in TRIALS
        if t.slot == 5 and t.block == 1 and t.conditions["distortion"] == "high_fn"
    )
    name = next(t for t in TRIALS if t.conditions["distortion"] == "low").stimulus
    return [replace(t, stimulus=name) if t.stimulus == other.stimulus else t for t in TRIALS]


def own_stimuli_for_one_technique():
    return [replace(t, stimulus=t.stimulus + "b") if t.technique == "m_ball" else t for t in TRIALS]


ALONE, AMONG_OTHERS = True, False
MUTATIONS = {
    "completeness": (a_trial_dropped, AMONG_OTHERS),
    "blocks": (blocks_interleaved, ALONE),
    "technique position": (one_order_for_all, AMONG_OTHERS),
    "carry-over": (a_cyclic_square, ALONE),
    "condition position": (conditions_in_one_order, ALONE),
    "Latin square": (points_tied_to_clusters, ALONE),
    "block combinations": (a_combination_twice_in_a_block, AMONG_OTHERS),
    "block levels": (one_size_per_block, AMONG_OTHERS),
    "cell levels": (combinations_swapped_within_a_block, AMONG_OTHERS),
    "no repeats": (a_pool_of_one, ALONE),
    "stimulus kind": (one_name_for_two_kinds, ALONE),
    "fairness": (own_stimuli_for_one_technique, ALONE),
}


def broken(trials):
    return [message.partition(":")[0] for message in check_schedule(STUDY, trials)]


@pytest.mark.parametrize("name", [rule.name for rule in properties_of(STUDY)])
def test_each_property_is_named_when_a_schedule_breaks_it(name):
    mutate, alone = MUTATIONS[name]
    found = broken(mutate())
    assert found == [name] if alone else name in found


def test_a_sound_schedule_passes_in_any_row_order():
    assert broken(TRIALS[::-1]) == []


@pytest.mark.parametrize(
    "trials",
    [[], TRIALS[:-36], [*TRIALS, TRIALS[0]], edited(5, points=7), edited(5, technique="lasso")],
    ids=["empty", "slot missing", "trial doubled", "unknown level", "unknown technique"],
)
def test_malformed_schedules_are_incomplete(trials):
    assert "completeness" in broken(trials)


def test_a_breach_says_where_it_is():
    assert check_schedule(STUDY, edited(9, stimulus=TRIALS[0].stimulus))[0] == (
        f"no repeats: slot 1 sees {TRIALS[0].stimulus} 2 times"
    )


@pytest.mark.parametrize(("pool", "name"), [("fresh", "fresh stimuli"), ("shared", "rotation")])
def test_the_released_pool_is_neither_fresh_nor_rotating(tmp_path, pool, name):
    study = load_design(tmp_path, 12, STUDY.factors, STUDY.controlled, 2, stimuli={"pool": pool})
    assert [breach.partition(":")[0] for breach in check_schedule(study, TRIALS)] == [name]


@pytest.mark.parametrize(
    ("drawing_of", "breach"),
    [
        (lambda t: "dots" if t.slot > 1 else "snippets", "groups: (dots) occurs 3 times"),
        (lambda t: "dots" if t.block > 1 else "snippets", "groups: slot 1 is in more than one"),
        (lambda t: "dots" if t.slot in (1, 2) else "snippets", "technique position: in the group"),
    ],
)
def test_faults_of_groups_are_named(tmp_path, drawing_of, breach):
    factors, between = {"technique": ["m_ball", "similarity"]}, {"drawing": ["snippets", "dots"]}
    study = load_design(tmp_path, 4, factors, {}, 2, between=between)
    trials = [with_changes(trial, drawing=drawing_of(trial)) for trial in build_schedule(study)]
    assert check_schedule(study, trials)[0].startswith(breach)
