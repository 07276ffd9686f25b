"""Tables about the participants: who they were, what they answered, and flagged trials."""

from collections.abc import Iterator

import pandas as pd

from dbstudy.analysis import apa
from dbstudy.analysis.apa import label, number
from dbstudy.analysis.exclusion import flag_counts, flags_of
from dbstudy.analysis.ratings import Rating, answers_to
from dbstudy.analysis.report.text_table import TextTable, reasons
from dbstudy.analysis.results import select
from dbstudy.analysis.stats.estimability import ALPHA
from dbstudy.analysis.trials import Trials
from dbstudy.design.questions import Question
from dbstudy.design.study import Study

FLAGS = {
    "stall": "a frame took too long",
    "lost_focus": "another window came to the front",
    "paused": "interrupted by the question whether to quit",
    "repeated": "begun again after an interruption",
    "empty": "nothing was selected",
}
SPREAD_HEADER = ["M", "SD", "Mdn", "Range"]


def participants_table(trials: Trials) -> TextTable:
    measures, between = trials.main_measures, list(trials.between)
    cells = trials.frame.groupby(["participant", *trials.factors])[
        [m.name for m in measures]
    ].mean()
    means = cells.groupby(["participant", *between]).mean().reset_index(between)
    rows = [
        [who, "analysed", *(label(row[name]) for name in between), *_amounts(trials, row)]
        for who, row in means.loc[trials.participants].to_dict("index").items()
    ]
    header = [
        "Participant",
        "State",
        *map(apa.effect_label, between),
        *map(apa.axis_name, measures),
    ]
    rows += [
        [who, f"left out: {why}", *"–" * len(header[2:])] for who, why in trials.left_out.items()
    ]
    return TextTable("participants", "Each participant's means", header, rows, 2 + len(between))


def flagged_table(trials: Trials) -> TextTable:
    kept = trials.frame[flags_of(trials.frame).map(bool)]
    rows = [
        [
            *(row["participant"], str(row.get("trial", "–"))),
            " / ".join(label(row[name]) for name in trials.factors),
            *(row["flags"], state, *_amounts(trials, row)),
        ]
        for state, frame in (("excluded", trials.excluded), ("analysed", kept))
        for row in frame.to_dict("records")
    ]
    header = ["Participant", "Trial", "Condition", "Flags", "State"]
    header += map(apa.axis_name, trials.main_measures)
    raised = flag_counts(kept) + flag_counts(trials.excluded)
    note = " ".join(
        f"{flag} ({n}): {FLAGS.get(flag, 'as in the table')}." for flag, n in raised.items()
    )
    caption = (
        f"Flagged trials ({len(rows)} of {len(trials.frame) + len(trials.excluded)}), "
        f"{len(trials.excluded) or 'none'} of them excluded"
    )
    return TextTable("flagged", caption, header, rows, 5, note)


def answer_tables(study: Study, answers: pd.DataFrame) -> list[TextTable]:
    """Demographics and closing answers; only those that somebody gave."""
    tables = [
        _summaries("demographics", "Demographics", study.procedure.demographics, answers),
        _summaries("closing", "Closing questions", study.procedure.closing, answers),
    ]
    return [table for table in tables if table.rows]


def comments_table(study: Study, answers: pd.DataFrame) -> TextTable:
    procedure = study.procedure
    rows = [
        [row.participant, asked(question, row.technique), str(row.answer)]
        for question in (*procedure.demographics, *procedure.rating, *procedure.closing)
        if question.kind == "text"
        for row in answers_to(question, answers).itertuples()
    ]
    return TextTable("comments", "Comments", ["Participant", "Question", "Answer"], rows, 3)


def rating_tables(rating: Rating) -> Iterator[TextTable]:
    question, test = rating.question, rating.test
    numeric = not question.options
    rows = [
        [
            label(level) or "All",
            *(_spread(own) if numeric else [_summary(question, own)]),
            str(len(own)),
        ]
        for level, own in rating.answers.items()
    ]
    note = asked(question)
    if test:
        result = test["note"] or (
            f"χ²({test['df']}, N = {rating.n}) = {number(test['chi2'])}, {apa.p_clause(test['p'])}"
        )
        note += f" {test['test']} test: {result}."
    name, subject = f"rating_{question.key}", label(question.key).lower()
    header = [apa.effect_label(rating.factor), *(SPREAD_HEADER if numeric else ["Answers"]), "n"]
    yield TextTable(name, f"Ratings: {subject}", header, rows, 1 if numeric else 2, note)
    if rating.pairs is None:
        return
    pairs = select(rating.pairs)
    rows = [
        [
            *(f"{label(pair['a'])} − {label(pair['b'])}", number(pair["statistic"], 1)),
            *(apa.p_value(pair["p_bonferroni"]), number(pair["rank_biserial"])),
        ]
        for pair in pairs
    ]
    header = ["Comparison", "Statistic", "p Bonf.", "Rank-biserial r"]
    note = f"{pairs[0]['test']} tests; p Bonf. is p times {len(pairs)}."
    note += reasons((row[0], pair["note"]) for row, pair in zip(rows, pairs, strict=True))
    significant = [pair["p_bonferroni"] < ALPHA for pair in pairs]
    yield TextTable(
        f"{name}_pairs", f"Pairs of ratings: {subject}", header, rows, 1, note, significant
    )


def asked(question: Question, technique: str = "") -> str:
    if question.kind == "scale":
        ends = (question.minimum, question.low_label), (question.maximum, question.high_label)
        low, high = (f"{step} “{name}”" if name else str(step) for step, name in ends)
        return f"{question.text} ({low} to {high})"
    return f"{question.text} ({label(technique)})" if technique else question.text


def _amounts(trials: Trials, row: dict) -> list[str]:
    return [
        "–" if pd.isna(row[m.name]) else apa.amount(row[m.name], m) for m in trials.main_measures
    ]


def _summary(question: Question, given: pd.Series) -> str:
    if question.options:
        name = label if question.kind == "technique" else str
        return "; ".join(f"{name(each)}: {(given == each).sum()}" for each in question.options)
    mean, sd, median, extent = _spread(given)
    return f"M = {mean}, {f'SD = {sd}, ' if len(given) > 1 else ''}Mdn = {median}, range {extent}"


def _spread(values: pd.Series) -> list[str]:
    extent = f"{values.min():g} to {values.max():g}"
    return [number(values.mean()), number(values.std()), f"{values.median():g}", extent]


def _summaries(
    name: str, caption: str, questions: tuple[Question, ...], answers: pd.DataFrame
) -> TextTable:
    rows = [
        [asked(question), _summary(question, given), str(len(given))]
        for question in questions
        if question.kind != "text" and len(given := answers_to(question, answers)["answer"])
    ]
    return TextTable(name, caption, ["Question", "Answers", "n"], rows, 2, widths=(0.42, 0.48, 0.1))
