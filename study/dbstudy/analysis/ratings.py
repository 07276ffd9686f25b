"""Tests of the ratings that participants gave after each block."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from dbstudy.analysis.stats.robustness import rank_pairs, rank_test
from dbstudy.analysis.trials import Trials, scores_of
from dbstudy.design.questions import Question


@dataclass(frozen=True)
class Rating:
    question: Question
    factor: str
    """What tells the rated blocks apart, or "" if nothing does."""
    answers: dict[str, pd.Series]
    """By level."""
    test: dict[str, Any] | None = None
    n: int = 0
    """Of the participants in the tests."""
    pairs: pd.DataFrame | None = None


def answers_to(question: Question, answers: pd.DataFrame) -> pd.DataFrame:
    given = answers[answers["question"] == question.key]
    if question.kind in ("scale", "number"):
        return given.assign(answer=pd.to_numeric(given["answer"], errors="coerce")).dropna()
    return given


def rating_of(question: Question, answers: pd.DataFrame, trials: Trials) -> Rating | None:
    """None if nobody answered."""
    groups = trials.frame[["participant", *trials.between]].drop_duplicates()
    given = answers_to(question, answers)
    given = given.merge(groups.drop(columns=given.columns[1:], errors="ignore"))
    if given.empty:
        return None
    factor = trials.first_factor
    if factor not in given:
        return Rating(question, "", {"": given["answer"]})
    levels = tuple(level for level in trials.factors[factor] if level in set(given[factor]))
    by_level = {level: given.loc[given[factor] == level, "answer"] for level in levels}
    if question.options or len(levels) < 2:
        return Rating(question, factor, by_level)
    scores = scores_of(given, "answer", {factor: levels}, [factor] * (factor in trials.between))
    test, pairs = rank_test(scores, factor), rank_pairs(scores, factor)
    return Rating(question, factor, by_level, test, scores.n, pairs)
