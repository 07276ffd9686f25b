"""The results in words: the answer, APA-style paragraphs, and what to be careful about."""

import numpy as np
import pandas as pd

from dbstudy.analysis.results import Results, select
from dbstudy.analysis.stats.limits import ALPHA
from dbstudy.analysis.stats.paired import compare
from dbstudy.analysis.trials import MEASURES
from dbstudy.analysis.wording import (
    MEASURE_NAMES,
    effect_words,
    f_clause,
    joined,
    label,
    p_clause,
    t_clause,
    with_unit,
)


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
    beaten = [
        f"{label(row['level'])} ({with_unit(row['mean'], measure)})"
        for row in rest
        if _differs(compare(results.trials, measure, factor, best["level"], row["level"]))
    ]
    most, side = ("highest", "above") if measure == "f1" else ("shortest", "below")
    lead = f"{label(best['level'])} had the {most} {name} ({with_unit(best['mean'], measure)})"
    if not beaten:
        return f"{lead}, but no pairwise test confirms its lead."
    return f"{lead}, significantly {side} {joined(beaten)}."


def _other_effects(results: Results, measure: str) -> str:
    found = [
        effect_words(test["effect"])
        for test in select(results.anova, measure=measure)[1:]
        if test["p_reported"] < ALPHA
    ]
    return f" Also significant for {MEASURE_NAMES[measure]}: {joined(found)}." if found else ""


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
        clauses.append(f"for {label(high)} than for {label(low)}, {t_clause(test)}")
    if not clauses:
        return "No pair of levels differed significantly after Bonferroni correction."
    more = "F1 was higher" if measure == "f1" else "time was longer"
    return f"After Bonferroni correction, {more} {'; '.join(clauses)}."


def _simple_effects(results: Results, measure: str, interaction: str) -> str:
    rest, _, within = interaction.rpartition(":")
    clauses = [
        f"at {label(test['level'])}, " + f_clause(test | {"p_reported": test["p_bonferroni"]})
        for test in select(
            results.followups, measure=measure, interaction=interaction, within=within
        )
    ]
    return (
        f"The effect of {effect_words(rest)} within each level of {effect_words(within)}, with "
        f"Bonferroni correction, was: {'; '.join(clauses)}."
    )


def _agreement(check: str, tests: list[tuple[str, str, float]], main: pd.Series) -> str:
    compared = [(m, e, p) for m, e, p in tests if pd.notna(p) and pd.notna(main[m, e])]
    if not compared:
        return f"{check} cannot be compared with the main analysis: one of them is not estimable."
    different = [
        f"{effect_words(effect)} on {MEASURE_NAMES[measure]} ({p_clause(p)} against "
        f"{p_clause(main[measure, effect])})"
        for measure, effect, p in compared
        if (p < ALPHA) != (main[measure, effect] < ALPHA)
    ]
    if different:
        return f"{check} disagrees with the main analysis on {joined(different)}."
    return f"{check} agrees with the main analysis on which effects are significant."


def _differs(pair: dict) -> bool:
    return not pair["note"] and pair["p_bonferroni"] < ALPHA
