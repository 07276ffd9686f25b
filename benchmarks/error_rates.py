"""How often each deciding test rejects when there is no effect: python -m benchmarks.error_rates"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from itertools import product
from pathlib import Path

import click
import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from dbstudy.analysis.stats.anova import effect_test
from dbstudy.analysis.stats.estimability import ALPHA
from dbstudy.analysis.stats.paired import compare, skew_corrected_p, t_test
from dbstudy.analysis.stats.scores import Scores
from dbstudy.analysis.stats.welch import welch_p
from dbstudy.analysis.trials import scores_of
from dbstudy.design.loading import parse_study
from dbstudy.design.schedule import build_schedule
from dbstudy.paper.studies import bundled_text

UNEQUAL = "Unequal spread"
SHAPES: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "Normal": lambda z: z,
    # A median of 0.95, with a fifth of the scores above 0.98 and a long tail below.
    "Near the ceiling": lambda z: np.clip(1 - np.exp(-3 + 1.1 * z), 0, 1),
    "Skewed times": lambda z: np.exp(3.5 + 0.6 * z),
    UNEQUAL: lambda z: z,
}
PARTICIPANT_SHARE, STIMULUS_SHARE = 0.18, 0.42
"""Of the variance. The second is that of F1 in a simulated Study 1."""

Outcomes = Iterator[tuple[str, bool]]


def study_1(edition: int) -> Scores:
    study = parse_study(bundled_text("study1", edition), "study1", Path())
    frame = pd.DataFrame(
        {"participant": trial.slot, "stimulus": trial.stimulus, "y": 0.0, **trial.conditions}
        for trial in build_schedule(study)
    )
    return scores_of(frame, "y", study.factors, stimulus="stimulus")


def two_groups(*sizes: int) -> Scores:
    levels = {"group": ("a", "b"), "task": ("x", "y", "z")}
    people = enumerate(np.repeat(levels["group"], sizes))
    rows = [(who, group, task, 0.0) for (who, group), task in product(people, levels["task"])]
    return scores_of(
        pd.DataFrame(rows, columns=["participant", *levels, "y"]), "y", levels, ["group"]
    )


def cohort(design: Scores, shape: str, random: np.random.Generator) -> Scores:
    """Participants and stimuli differ, but no condition's expected score does."""
    n, person = len(design.values), design.person
    stimulus = np.arange(n) if design.stimulus is None else design.stimulus
    shares = PARTICIPANT_SHARE, STIMULUS_SHARE, 1 - PARTICIPANT_SHARE - STIMULUS_SHARE
    units = person, stimulus, np.arange(n)
    z = sum(np.sqrt(s) * random.normal(size=n)[unit] for s, unit in zip(shares, units, strict=True))
    first, second, *_ = (design.codes[name] == 0 for name in design.levels)
    if shape == UNEQUAL and design.between:
        z = z * (1 + first)
    elif shape == UNEQUAL:
        # People differ in how one technique suits them, and more so at one level of distortion.
        z = z + first * (random.normal(size=n)[person] + second * random.normal(size=n)[person])
    return replace(design, values=SHAPES[shape](z))


def within_tests(scores: Scores, shape: str) -> Outcomes:
    effects = [["technique"], ["inspection"], ["technique", "distortion"], list(scores.levels)]
    for effect in effects:
        yield " × ".join(effect).capitalize(), _rejects(scores, effect)
    first, second, *_ = scores.levels["technique"]
    yield (
        "Follow-up: technique at one level",
        _rejects(scores.at("distortion", "low"), ["technique"]),
    )
    pair = compare(scores, "technique", first, second)
    yield "One pair, as in a finding's check", pair.get("p", 1) < ALPHA
    cell = scores.at("technique", first).at("distortion", "low")
    bar = t_test(cell, {}, against=_true_mean(shape))
    above = bar.get("p", 1) < ALPHA and bar["t"] > 0
    yield "A mean above a bar that it only equals", above
    yield "The same, with no warning about skew", above and skew_corrected_p(cell, bar) < ALPHA


def group_tests(scores: Scores, shape: str) -> Outcomes:
    for effect in (["group"], ["task"], ["group", "task"]):
        name, rejected = " × ".join(effect).capitalize(), _rejects(scores, effect)
        yield name, rejected
        yield (
            f"{name}, with no warning about spread",
            rejected and not welch_p(scores, effect) >= ALPHA,
        )


DESIGNS = {
    "Study 1, new stimuli": (lambda: study_1(2), within_tests),
    "Study 1, shared stimuli": (lambda: study_1(1), within_tests),
    "Groups of 9 and 9": (lambda: two_groups(9, 9), group_tests),
    "Groups of 6 and 12": (lambda: two_groups(6, 12), group_tests),
}


@threadpool_limits.wrap(limits=1)
def rejection_rates(name: str, shape: str, cohorts: int) -> pd.Series:
    make, tests = DESIGNS[name]
    design, random = make(), np.random.default_rng([*map(ord, name + shape)])
    outcomes = (dict(tests(cohort(design, shape, random), shape)) for _ in range(cohorts))
    return pd.DataFrame(outcomes).mean()


def _rejects(scores: Scores, effect: list[str]) -> bool:
    return effect_test(scores, effect).get("p_reported", 1) < ALPHA


@cache
def _true_mean(shape: str) -> float:
    z = np.linspace(-8, 8, 20_001)
    return float(np.average(SHAPES[shape](z), weights=np.exp(-(z**2) / 2)))


@click.command(help=__doc__)
@click.option("--cohorts", default=1000, show_default=True, help="For each design and shape.")
@click.option("--design", "names", type=click.Choice(list(DESIGNS)), multiple=True)
def main(cohorts: int, names: tuple[str, ...]) -> None:
    for name in names or DESIGNS:
        rates = pd.DataFrame({shape: rejection_rates(name, shape, cohorts) for shape in SHAPES})
        click.echo(f"\n| {name} | {' | '.join(SHAPES)} |\n|{' --- |' * (len(SHAPES) + 1)}")
        for test, row in rates.iterrows():
            click.echo(f"| {test} | {' | '.join(f'{100 * rate:.1f}' for rate in row)} |")


if __name__ == "__main__":
    main()
