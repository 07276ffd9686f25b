"""Tables about the participants: who they were, what they answered, and flagged trials."""

import pandas as pd

from dbstudy.analysis.apa import amount, label, number, p_clause
from dbstudy.analysis.report.text_table import TextTable
from dbstudy.analysis.stats.robustness import friedman_test
from dbstudy.analysis.trials import MEASURES, Trials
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
    f1, time = (trials.means(measure, []) for measure in MEASURES)
    rows = [
        [who, "analysed", amount(f1[i], "f1"), amount(time[i], "time_s")]
        for i, who in enumerate(trials.participants)
    ]
    rows += [[who, f"left out: {why}", "–", "–"] for who, why in trials.left_out.items()]
    header = ["Participant", "State", "Mean F1", "Mean time (s)"]
    return TextTable("participants", "Each participant's means", header, rows, 2)


def flagged_table(trials: Trials) -> TextTable:
    flagged = trials.frame[trials.frame["flags"] != ""]
    rows = [
        [
            *(row["participant"], str(row.get("trial", "–"))),
            " / ".join(label(row[name]) for name in trials.factors),
            *(row["flags"], amount(row["f1"], "f1"), amount(row["time_s"], "time_s")),
        ]
        for row in flagged.to_dict("records")
    ]
    header = ["Participant", "Trial", "Condition", "Flags", "F1", "Time (s)"]
    raised = set(" ".join(flagged["flags"]).split())
    note = "".join(f"{flag}: {meaning}. " for flag, meaning in FLAGS.items() if flag in raised)
    caption = f"Flagged trials ({len(flagged)} of {len(trials.frame)})"
    return TextTable("flagged", caption, header, rows, 4, f"{note}All stay in the analysis.")


def answer_tables(study: Study, answers: pd.DataFrame) -> list[TextTable]:
    """Demographics, ratings and closing answers; only those that somebody gave."""
    procedure = study.procedure
    tables = [
        _summaries("demographics", "Demographics", procedure.demographics, answers),
        *(_ratings(study, question, answers) for question in _closed(procedure.rating)),
        _summaries("closing", "Closing questions", procedure.closing, answers),
    ]
    return [table for table in tables if table.rows]


def comments_table(study: Study, answers: pd.DataFrame) -> TextTable:
    procedure = study.procedure
    rows = [
        [row.participant, _asked(question, row.technique), str(row.answer)]
        for question in (*procedure.demographics, *procedure.rating, *procedure.closing)
        if question.kind == "text"
        for row in _given(question, answers).itertuples()
    ]
    return TextTable("comments", "Comments", ["Participant", "Question", "Answer"], rows, 3)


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
        [_asked(question), _summary(question, given), str(len(given))]
        for question in _closed(questions)
        if len(given := _given(question, answers)["answer"])
    ]
    return TextTable(name, caption, ["Question", "Answers", "n"], rows, 2, widths=(0.42, 0.48, 0.1))


def _ratings(study: Study, question: Question, answers: pd.DataFrame) -> TextTable:
    given = _given(question, answers)
    numeric = not question.options
    rows = [
        [label(technique), *(_spread(own) if numeric else [_summary(question, own)]), str(len(own))]
        for technique in study.techniques
        if len(own := given.loc[given["technique"] == technique, "answer"])
    ]
    note = _asked(question)
    if numeric and len(rows) > 1:
        wide = given.pivot(index="participant", columns="technique", values="answer").dropna()
        test = friedman_test(wide.to_numpy(float))
        result = test["note"] or (
            f"χ²({test['df']}, N = {len(wide)}) = {number(test['chi2'])}, {p_clause(test['p'])}"
        )
        note += f" Friedman's test: {result}."
    caption = f"Ratings: {label(question.key).lower()}"
    header = ["Technique", *(SPREAD_HEADER if numeric else ["Answers"]), "n"]
    return TextTable(f"rating_{question.key}", caption, header, rows, 1 if numeric else 2, note)


def _closed(questions: tuple[Question, ...]) -> list[Question]:
    return [question for question in questions if question.kind != "text"]


def _given(question: Question, answers: pd.DataFrame) -> pd.DataFrame:
    given = answers[answers["question"] == question.key]
    if question.kind in ("scale", "number"):
        return given.assign(answer=pd.to_numeric(given["answer"], errors="coerce")).dropna()
    return given


def _asked(question: Question, technique: str = "") -> str:
    if question.kind == "scale":
        ends = (question.minimum, question.low_label), (question.maximum, question.high_label)
        low, high = (f"{step} “{name}”" if name else str(step) for step, name in ends)
        return f"{question.text} ({low} to {high})"
    return f"{question.text} ({label(technique)})" if technique else question.text
