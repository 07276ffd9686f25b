"""Every statistic of a study, computed once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from dbstudy.analysis.fragility import fragility
from dbstudy.analysis.stats import anova, descriptives, followups, order, paired, robustness
from dbstudy.analysis.stats.estimability import ALPHA
from dbstudy.analysis.stats.mixed import shares_stimuli
from dbstudy.analysis.trials import Trials
from dbstudy.analysis.verdicts import Finding, Literature

_AS_RATIOS = {
    "mean_difference": "ratio",
    **{name: name for name in paired.COLUMNS if name.startswith("ci_")},
}


@dataclass(frozen=True)
class Results:
    trials: Trials
    groupings: list[list[str]]
    """Each factor alone, the first with each other, and every significant pair of factors."""
    means: pd.DataFrame
    anova: pd.DataFrame
    posthoc: pd.DataFrame
    followups: pd.DataFrame
    followup_posthoc: pd.DataFrame
    anova_log_time: pd.DataFrame
    ratios: pd.DataFrame
    anova_secondary: pd.DataFrame
    means_secondary: pd.DataFrame
    friedman: pd.DataFrame
    order: pd.DataFrame
    learning: pd.DataFrame
    robustness: pd.DataFrame
    literature: Literature | None
    findings: list[Finding]

    @property
    def shares_stimuli(self) -> bool:
        return any(shares_stimuli(self.trials.scores(m.name)) for m in self.trials.main_measures)


# The matrices are small: more threads only wait for each other.
@threadpool_limits.wrap(limits=1)
def analyse(trials: Trials, literature: Literature | None = None) -> Results:
    main = [(measure, trials.scores(measure.name)) for measure in trials.main_measures]
    more = [(m, trials.scores(m.name)) for m in trials.measures.values() if m.secondary]
    durations = {m.name: m for m in trials.main_measures if m.duration}
    logged, first = replace(trials, scale="log", measures=durations), trials.first_factor
    logs = [(m, logged.scores(m.name)) for m in durations.values()]

    tests = main_tests(trials)
    secondary = pd.DataFrame(
        [anova.effect_test(s, [first]) for _, s in more], columns=anova.COLUMNS
    )
    findings = (
        literature.judge(trials, _stack([tests, secondary], anova.COLUMNS)) if literature else []
    )
    groupings = _groupings(trials, tests)
    means = (descriptives.describe(s, m, *by) for m, s in main for by in groupings)
    log_tests = (anova.anova(scores).assign(measure=m.log_name) for m, scores in logs)
    ranks = [robustness.rank_test(s, factor) for _, s in main for factor in trials.factors]
    return Results(
        trials=trials,
        groupings=groupings,
        means=_stack(means, descriptives.COLUMNS),
        anova=tests,
        posthoc=_pairs(trials, [measure.name for measure, _ in main]),
        followups=followups.followups(trials, tests),
        followup_posthoc=followups.followup_pairs(trials, tests),
        anova_log_time=_stack(log_tests, anova.COLUMNS),
        ratios=_ratios(_pairs(logged, [measure.name for measure, _ in logs])),
        anova_secondary=secondary.drop(columns="eta2_g"),
        means_secondary=_stack(
            (descriptives.describe(s, m, first) for m, s in more), descriptives.COLUMNS
        ),
        friedman=pd.DataFrame(ranks, columns=robustness.RANK_COLUMNS),
        order=order.order_effects(trials),
        learning=order.learning_effects(trials),
        robustness=fragility(trials, tests, logged, findings, literature),
        literature=literature,
        findings=findings,
    )


@threadpool_limits.wrap(limits=1)
def main_tests(trials: Trials) -> pd.DataFrame:
    return _stack((anova.anova(trials.scores(m.name)) for m in trials.main_measures), anova.COLUMNS)


def select(table: pd.DataFrame, **equal: object) -> list[dict]:
    """The rows whose columns have the given values."""
    for column, value in equal.items():
        table = table[table[column] == value]
    return table.to_dict("records")


def _groupings(trials: Trials, tests: pd.DataFrame) -> list[list[str]]:
    first, *others = trials.factors
    significant = set(tests.loc[tests["p_reported"] < ALPHA, "effect"])
    pairs = [[a, b] for index, a in enumerate(others) for b in others[index + 1 :]]
    return [
        *([name] for name in trials.factors),
        *([first, name] for name in others),
        *(pair for pair in pairs if trials.effect_name(pair) in significant),
    ]


def _pairs(trials: Trials, measures: list[str]) -> pd.DataFrame:
    tables = (
        paired.posthoc(trials.scores(m), factor) for m in measures for factor in trials.factors
    )
    return _stack(tables, paired.COLUMNS)


def _ratios(log_pairs: pd.DataFrame) -> pd.DataFrame:
    """A difference of mean logarithms is the logarithm of a ratio of geometric means."""
    with np.errstate(over="ignore"):  # with hardly any df, an interval has no upper end
        raised = {name: np.exp(log_pairs[name].astype(float)) for name in _AS_RATIOS}
    return log_pairs.assign(**raised).rename(columns=_AS_RATIOS).drop(columns="se")


def _stack(tables: Iterable[pd.DataFrame], columns: Sequence[str]) -> pd.DataFrame:
    return pd.DataFrame([row for table in tables for row in select(table)], columns=columns)
