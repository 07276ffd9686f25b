"""The results in words: the answer, APA-style paragraphs, and what to be careful about."""

import numpy as np
import pandas as pd

from dbstudy.analysis.apa import (
    MEASURE_NAMES,
    amount,
    effect_words,
    f_clause,
    joined,
    level_words,
    p_clause,
    sentence_case,
    t_clause,
    with_unit,
)
from dbstudy.analysis.results import Results, select
from dbstudy.analysis.stats.estimability import ALPHA
from dbstudy.analysis.stats.paired import compare
from dbstudy.analysis.trials import MEASURES


def answer(results: Results) -> list[str]:
    """For F1 and then time: what the first factor did, and which other effects were found."""
    return [_leader(results, measure) + _other_effects(results, measure) for measure in MEASURES]


def apa_paragraphs(results: Results, measure: str) -> list[str]:
    return [_paragraph(results, test) for test in select(results.anova, measure=measure)]


def robustness(results: Results) -> list[str]:
    """Where the checks and the main analysis decide differently."""
    main = results.anova.set_index(["measure", "effect"])["p_reported"]
    logged = [
        ("time_s", row["effect"], row["p_reported"]) for row in select(results.anova_log_time)
    ]
    ranked = [(row["measure"], row["factor"], row["p"]) for row in select(results.friedman)]
    ceiling = np.mean(results.trials.values("f1") >= 0.99)
    return [
        _agreement("The ANOVA on log time", logged, main),
        _agreement("Friedman's test", ranked, main),
        f"{ceiling:.0%} of the trials are at the ceiling of F1 (0.99 or more).",
    ]


def order(results: Results) -> str:
    """Whether the time at which a trial was done is seen to matter."""
    tests = [("a block's position", row) for row in select(results.order)]
    tests += [("a trial's place in its block", row) for row in select(results.learning)]
    found = [
        f"{MEASURE_NAMES[row['measure']]} depends on {cause} ({p_clause(row['p'])})"
        for cause, row in tests
        if row["p"] < ALPHA
    ]
    if found:
        return (
            f"{sentence_case(joined(found))}. Balanced orders spread such an effect evenly over "
            "the conditions; unbalanced ones do not."
        )
    if all(row["note"] for _, row in tests):
        return "Effects of order and learning are not estimable from these data."
    where = " in the estimable tests" if any(row["note"] for _, row in tests) else ""
    return f"No effect of order was detected{where}, which does not show that there is none."


def _leader(results: Results, measure: str) -> str:
    factor, name = results.trials.first_factor, MEASURE_NAMES[measure]
    (test,) = select(results.anova, measure=measure, effect=factor)
    means = select(results.means, measure=measure, factor=factor, within="")
    best, *rest = sorted(means, key=lambda row: row["mean"], reverse=measure == "f1")
    if pd.isna(test["F"]):
        return f"The effect of {effect_words(factor)} on {name} is {test['note']}."
    if test["p_reported"] >= ALPHA:
        low, high = sorted([best["mean"], rest[-1]["mean"]])
        return (
            f"No effect of {effect_words(factor)} on {name} was detected (means from "
            f"{with_unit(low, measure)} to {with_unit(high, measure)}, "
            f"{p_clause(test['p_reported'])}), which does not show that there is none."
        )
    beaten: list[str] = []
    close: list[str] = []
    tied = [row for row in rest if np.isclose(row["mean"], best["mean"], rtol=1e-9)]
    for row in rest[len(tied) :]:
        pair = compare(results.trials, measure, factor, best["level"], row["level"])
        name_and_mean = f"{level_words(factor, row['level'])} ({with_unit(row['mean'], measure)})"
        (beaten if _differs(pair) else close).append(name_and_mean)
    most, side = ("highest", "above") if measure == "f1" else ("shortest", "below")
    leader = joined([level_words(factor, row["level"]) for row in (best, *tied)])
    lead = f"{leader} had the {most} {name} ({with_unit(best['mean'], measure)})"
    if not leader.startswith(best["level"]):  # a name of the user's own keeps its case
        lead = sentence_case(lead)
    if not beaten:
        return f"{lead}, but no pairwise test confirms that lead."
    if tied:
        return f"{lead}."
    but = f", but not significantly {side} {joined(close, 'or')}" if close else ""
    return f"{lead}, significantly {side} {joined(beaten)}{but}."


def _other_effects(results: Results, measure: str) -> str:
    found = [
        effect_words(test["effect"]) + (" (uncorrected)" if pd.isna(test["p_gg"]) else "")
        for test in select(results.anova, measure=measure)[1:]
        if test["p_reported"] < ALPHA
    ]
    return f" Also significant for {MEASURE_NAMES[measure]}: {'; '.join(found)}." if found else ""


def _paragraph(results: Results, test: dict) -> str:
    effect, measure = test["effect"], test["measure"]
    is_main = ":" not in effect
    subject = (
        f"The main effect of {effect_words(effect)} on {MEASURE_NAMES[measure]}"
        if is_main
        else f"The {effect_words(effect)} interaction on {MEASURE_NAMES[measure]}"
    )
    if pd.isna(test["F"]):
        return f"{subject} was {test['note']}."
    if test["p_reported"] >= ALPHA:
        return f"{subject} was not significant, {f_clause(test)}."
    text = f"{subject} was significant, {f_clause(test)}."
    if pd.isna(test["p_gg"]) and test["p_lower_bound"] >= ALPHA:
        text += (
            " This assumes sphericity, which could not be checked; under the lower-bound "
            f"correction, {p_clause(test['p_lower_bound'])}."
        )
    details = _pairs if is_main else _simple_effects
    return f"{text} {details(results, measure, effect)}"


def _pairs(results: Results, measure: str, factor: str) -> str:
    clauses = []
    for pair in filter(_differs, select(results.posthoc, measure=measure, factor=factor)):
        high, low = (pair["a"], pair["b"]) if pair["t"] > 0 else (pair["b"], pair["a"])
        test = compare(results.trials, measure, factor, high, low)
        high, low = level_words(factor, high), level_words(factor, low)
        clauses.append(f"for {high} than for {low}, {t_clause(test)}")
    means = [
        f"{with_unit(row['mean'], measure)} (SD = {amount(row['sd'], measure)}) for "
        + level_words(factor, row["level"])
        for row in select(results.means, measure=measure, factor=factor, within="")
    ]
    text = f"The means were {joined(means)}."
    if not clauses:
        return f"{text} No pair of levels differed significantly after Bonferroni correction."
    more = "F1 was higher" if measure == "f1" else "time was longer"
    return f"{text} After Bonferroni correction, {more} {'; '.join(clauses)}."


def _simple_effects(results: Results, measure: str, interaction: str) -> str:
    rest, _, within = interaction.rpartition(":")
    clauses = [
        f"with {level_words(within, test['level'])}, "
        + f_clause(test | {"p_reported": test["p_bonferroni"]})
        for test in select(
            results.followups, measure=measure, interaction=interaction, within=within
        )
    ]
    return (
        f"We tested {effect_words(rest)} within each level of {effect_words(within)}, "
        f"Bonferroni-corrected: {'; '.join(clauses)}."
    )


def _agreement(check: str, tests: list[tuple[str, str, float]], main: pd.Series) -> str:
    compared = [(m, e, p) for m, e, p in tests if pd.notna(p) and pd.notna(main[m, e])]
    if not compared:
        return f"{check} cannot be compared with the main analysis: one of them is not estimable."
    different = [
        f"the effect of {effect_words(effect)} on {MEASURE_NAMES[measure]} ({p_clause(p)} against "
        f"{p_clause(main[measure, effect])})"
        for measure, effect, p in compared
        if (p < ALPHA) != (main[measure, effect] < ALPHA)
    ]
    if different:
        return f"{check} disagrees with the main analysis about {joined(different)}."
    return f"{check} agrees with the main analysis on which effects are significant."


def _differs(pair: dict) -> bool:
    return not pair["note"] and pair["p_bonferroni"] < ALPHA
