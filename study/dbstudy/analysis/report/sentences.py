"""The results in APA-style paragraphs, and what the checks showed."""

from itertools import groupby

import pandas as pd

from dbstudy.analysis import apa
from dbstudy.analysis.apa import effect_words, level_words, p_clause, series
from dbstudy.analysis.conventions import Measure
from dbstudy.analysis.results import Results, select
from dbstudy.analysis.stats.estimability import ALPHA
from dbstudy.analysis.stats.paired import compare
from dbstudy.analysis.verdicts import Verdict

_NEAR_THE_END = 0.01
"""Of a measure's range."""


def apa_paragraphs(results: Results, measure: Measure) -> list[str]:
    return [
        _paragraph(results, measure, test) for test in select(results.anova, measure=measure.name)
    ]


def robustness(results: Results) -> list[str]:
    """How each other analysis compares with the main one, and how many scores are at a ceiling."""
    sentences = []
    for check, group in groupby(select(results.robustness), lambda row: row["check"]):
        rows = [
            r for r in group if Verdict.NOT_TESTABLE not in (r["conclusion"], r["conclusion_check"])
        ]
        changed = sum(row["changed"] for row in rows)
        verb = "changes" if changed < 2 else "change"
        outcome = f"{changed or 'none'} of {len(rows)} conclusions {verb}"
        outcome = outcome if rows else "no comparison can be made"
        sentences.append(f"{apa.sentence_case(check)}, {outcome}.")
    for measure in results.trials.main_measures:
        near = measure.high - _NEAR_THE_END * (measure.high - measure.low)  # NaN with no ceiling
        if share := (results.trials.frame[measure.name].dropna() >= near).mean():
            ceiling = f"the ceiling of {measure.title} ({near:g} or more)"
            sentences.append(f"{share:.0%} of the trials are at {ceiling}.")
    return sentences


def order(results: Results) -> str:
    """Whether the time at which a trial was done is seen to matter."""
    tests = [("a block's position", row) for row in select(results.order)]
    tests += [("a trial's place in its block", row) for row in select(results.learning)]
    found = [
        f"{results.trials.measures[row['measure']].title} depends on {cause} ({p_clause(row['p'])})"
        for cause, row in tests
        if row["p"] < ALPHA
    ]
    if found:
        return (
            f"{apa.sentence_case(series(found))}. Balanced orders spread such an effect evenly "
            "over the conditions; unbalanced ones do not."
        )
    if all(row["note"] for _, row in tests):
        return "Effects of order and learning are not estimable from these data."
    where = " in the estimable tests" if any(row["note"] for _, row in tests) else ""
    return f"No effect of order was detected{where}, which does not show that there is none."


def _paragraph(results: Results, measure: Measure, test: dict) -> str:
    effect = test["effect"]
    subject = f"{apa.sentence_case(apa.effect_phrase(effect))} on {measure.title}"
    if pd.isna(test["p_reported"]):
        return f"{subject} was {test['note']}."
    if test["p_reported"] >= ALPHA:
        return f"{subject} was not significant, {apa.f_clause(test)}."
    details = _simple_effects if ":" in effect else _pairs
    return f"{subject} was significant, {apa.f_clause(test)}. {details(results, measure, effect)}"


def _pairs(results: Results, measure: Measure, factor: str) -> str:
    scores, symbol = (
        results.trials.scores(measure.name),
        apa.d_symbol(factor in results.trials.between),
    )
    clauses = []
    for pair in select(results.posthoc, measure=measure.name, factor=factor):
        if pair["p_bonferroni"] < ALPHA:
            high, low = (pair["a"], pair["b"]) if pair["t"] > 0 else (pair["b"], pair["a"])
            test = apa.t_clause(compare(scores, factor, high, low), measure, symbol)
            clauses.append(
                f"for {level_words(factor, high)} than for {level_words(factor, low)}, {test}"
            )
    means = [
        f"{apa.with_unit(row['mean'], measure)} (SD = {apa.amount(row['sd'], measure)}, "
        f"Mdn = {apa.amount(row['median'], measure)}) for {level_words(factor, row['level'])}"
        for row in select(results.means, measure=measure.name, factor=factor, within="")
    ]
    text = f"The means were {series(means)}."
    if not clauses:
        return f"{text} No pair of levels differed significantly after Bonferroni correction."
    more = f"{measure.title} was {'longer' if measure.duration else 'higher'} {'; '.join(clauses)}."
    correction = "after Bonferroni correction, " * (len(means) > 2)
    return f"{text} {apa.sentence_case(correction + more)}"


def _simple_effects(results: Results, measure: Measure, interaction: str) -> str:
    tests = select(results.followups, measure=measure.name, interaction=interaction)
    within, rest = tests[0]["within"], tests[0]["effect"]
    clauses = [
        f"with {level_words(within, test['level'])}, {apa.f_clause(test, 'p_bonferroni')}"
        for test in tests
        if test["within"] == within
    ]
    return (
        f"We tested {effect_words(rest)} within each level of {effect_words(within)}, "
        f"Bonferroni-corrected: {'; '.join(clauses)}."
    )
