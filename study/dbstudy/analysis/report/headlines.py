"""The answer in a few sentences, with whatever it hangs on."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np
import pandas as pd

from dbstudy.analysis import apa
from dbstudy.analysis.apa import effect_words, level_words, p_clause, series, with_unit
from dbstudy.analysis.conventions import Measure
from dbstudy.analysis.exclusion import left_out_for_blanks
from dbstudy.analysis.results import Results, select
from dbstudy.analysis.stats.estimability import ALPHA
from dbstudy.analysis.trials import Trials

_MOST_NAMED = 12


@dataclass(frozen=True)
class Headline:
    measure: str
    text: str
    caveat: str


def headlines(results: Results) -> list[Headline]:
    return [
        Headline(measure.name, _found(results, measure), _caveat(results, measure))
        for measure in results.trials.main_measures
    ]


def left_out_lines(trials: Trials) -> list[str]:
    lines = [f"Left out: {who} ({why})" for who, why in trials.left_out.items()]
    lines += [
        f"Left out for {trials.measures[measure].title} only: {who} ({why})"
        for who, why, measure in left_out_for_blanks(trials)
    ]
    if len(lines) > _MOST_NAMED:
        lines[_MOST_NAMED - 1 :] = [f"{len(lines) - _MOST_NAMED + 1:,} more are in left_out.csv"]
    return lines


def _found(results: Results, measure: Measure) -> str:
    """What was detected comes first, and the first factor is never passed over."""
    first, name = results.trials.first_factor, measure.title
    tests = select(results.anova, measure=measure.name)
    (lead,) = (test for test in tests if test["effect"] == first)
    found = [test["effect"] for test in tests if test["p_reported"] < ALPHA]
    others = [effect for effect in found if ":" not in effect and effect != first]
    interactions = [effect for effect in found if ":" in effect]
    sentences = [_leader(results, measure)] if first in found else []
    if others:
        extremes = series([_extremes(results, measure, factor) for factor in others])
        sentences.append(
            apa.sentence_case(f"{name} {'also ' * bool(sentences)}varied with {extremes}.")
        )
    if interactions:
        sentences.append(_interactions(results, interactions, "" if sentences else f" on {name}"))
    if pd.isna(lead["p_reported"]):
        sentences.append(f"The effect of {effect_words(first)} on {name} is {lead['note']}.")
    elif first not in found:
        low, *_, high = (
            with_unit(row["mean"], measure) for row in _ranked(results, measure, first)
        )
        evidence = f"means from {low} to {high}, {p_clause(lead['p_reported'])}"
        if found:
            overall = (
                "Overall"
                if len(results.trials.factors) > 2
                else f"Averaged over {effect_words(list(results.trials.factors)[1])}"
            )
            sentences.append(
                f"{overall}, an effect of {effect_words(first)} was not established ({evidence})."
            )
        else:
            tested = [t for t in tests if t is not lead and pd.notna(t["p_reported"])]
            sentences.append(
                f"No effect of {effect_words(first)} on {name} was detected ({evidence})"
                f"{', nor any other effect' * bool(tested)}. That does not show that there is none."
            )
    return " ".join(sentences)


def _ranked(results: Results, measure: Measure, factor: str) -> list[dict]:
    means = select(results.means, measure=measure.name, factor=factor, within="")
    return sorted(means, key=lambda row: row["mean"])


def _named(row: dict, measure: Measure) -> str:
    return f"{level_words(row['factor'], row['level'])} ({with_unit(row['mean'], measure)})"


def _leader(results: Results, measure: Measure) -> str:
    factor, name = results.trials.first_factor, measure.title
    higher = measure.better == "higher"
    best, *rest = _ranked(results, measure, factor)[:: -1 if higher else 1]
    tied = [row for row in rest if np.isclose(row["mean"], best["mean"], rtol=1e-9, atol=0)]
    differing = [
        {pair["a"], pair["b"]}
        for pair in select(results.posthoc, measure=measure.name, factor=factor)
        if pair["p_bonferroni"] < ALPHA
    ]
    beaten: list[str] = []
    close: list[str] = []
    for row in rest[len(tied) :]:
        (beaten if {best["level"], row["level"]} in differing else close).append(
            _named(row, measure)
        )
    word, side = ("high", "above") if higher else ("short" if measure.duration else "low", "below")
    leader = series([level_words(factor, row["level"]) for row in (best, *tied)])
    subject, mean = apa.sentence_case(name), with_unit(best["mean"], measure)
    if len(rest) == 1 and beaten:
        return f"{subject} was significantly {word}er with {leader} ({mean}) than with {beaten[0]}."
    lead = f"{subject} varied with {effect_words(factor)}. It was {word}est with {leader} ({mean})"
    if not beaten:
        return f"{lead}, but no pairwise test confirms that lead."
    if tied:
        return f"{lead}."
    but = f", but after correction not significantly {side} {series(close, 'or')}" if close else ""
    return f"{lead}, significantly {side} {series(beaten)}{but}."


def _extremes(results: Results, measure: Measure, factor: str) -> str:
    low, *_, high = (
        f"{with_unit(row['mean'], measure)} for {level_words(factor, row['level'], named=True)}"
        for row in _ranked(results, measure, factor)
    )
    return f"{effect_words(factor)} (from {low} to {high})"


def _interactions(results: Results, effects: list[str], on: str) -> str:
    order = list(results.trials.factors)
    sets = [sorted(effect.split(":"), key=order.index) for effect in effects]
    pairs = sorted((names for names in sets if len(names) == 2), key=lambda n: order.index(n[0]))
    clauses = [
        f"the effect of {effect_words(factor)}{on * (index == 0)} depended on "
        + series([effect_words(other) for _, other in group])
        for index, (factor, group) in enumerate(groupby(pairs, lambda names: names[0]))
    ]
    if higher := [effect_words(effect) for effect in effects if effect.count(":") > 1]:
        what = f"was an interaction of {higher[0]}"
        if len(higher) > 1:
            what = f"were {len(higher)} interactions of three or more factors"
        clauses.append(f"there {what}{on * (not clauses)}")
    return f"{apa.sentence_case('; '.join(clauses))}."


def _caveat(results: Results, measure: Measure) -> str:
    changed = select(results.robustness, measure=measure.name, changed=True)
    sentences = [
        f"{apa.sentence_case(check)}, {series([_change(row) for row in rows])}."
        for check, rows in groupby(changed, lambda row: row["check"])
    ]
    opening = f"The result for {measure.title} hangs on how the trials are analysed."
    return " ".join([opening, *sentences]) if sentences else ""


def _change(row: dict) -> str:
    if row["finding"]:
        return f"finding {row['finding']} is {row['conclusion_check']}"
    now = "becomes significant" if row["p_check"] < ALPHA else "is no longer significant"
    return f"{apa.effect_phrase(row['effect'])} {now} ({p_clause(row['p_check'])})"
