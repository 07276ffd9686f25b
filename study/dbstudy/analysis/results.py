"""Every statistic of a study, computed once."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd
from threadpoolctl import threadpool_limits

from dbstudy.analysis.stats import followups, order, robustness
from dbstudy.analysis.stats.anova import anova
from dbstudy.analysis.stats.descriptives import describe, groupings
from dbstudy.analysis.stats.paired import posthoc
from dbstudy.analysis.trials import LOG_TIME, MEASURES, Trials
from dbstudy.analysis.verdicts import Finding, Judge


@dataclass(frozen=True)
class Results:
    trials: Trials
    means: pd.DataFrame
    anova: pd.DataFrame
    posthoc: pd.DataFrame
    followups: pd.DataFrame
    followup_posthoc: pd.DataFrame
    anova_log_time: pd.DataFrame
    friedman: pd.DataFrame
    order: pd.DataFrame
    learning: pd.DataFrame
    findings: list[Finding]


# The matrices are small: more threads only wait for each other.
@threadpool_limits.wrap(limits=1)
def analyse(trials: Trials, judge: Judge | None = None) -> Results:
    tests = _stack(anova(trials, measure) for measure in MEASURES)
    return Results(
        trials=trials,
        means=_stack(describe(trials, m, *by) for m in MEASURES for by in groupings(trials)),
        anova=tests,
        posthoc=_stack(posthoc(trials, m, factor) for m in MEASURES for factor in trials.factors),
        followups=followups.followups(trials, tests),
        followup_posthoc=followups.followup_pairs(trials, tests),
        anova_log_time=anova(trials, LOG_TIME),
        friedman=robustness.friedman(trials),
        order=order.order_effects(trials),
        learning=order.learning_effects(trials),
        findings=judge(trials, tests) if judge else [],
    )


def select(table: pd.DataFrame, **equal: str) -> list[dict]:
    """The rows whose columns have the given values."""
    for column, value in equal.items():
        table = table[table[column] == value]
    return table.to_dict("records")


def _stack(tables: Iterable[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(tables, ignore_index=True)
