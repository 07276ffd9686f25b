"""Tables about the participants: who they were, what they answered, and flagged trials."""

import pandas as pd

from dbstudy.analysis.report.display import Display
from dbstudy.analysis.stats.robustness import friedman_test
from dbstudy.analysis.trials import MEASURES, Trials
from dbstudy.analysis.wording import amount, label, number, p_clause
from dbstudy.design.questions import Question
from dbstudy.design.study import Study

FLAGS_NOTE = (
    "stall: a frame took too long. lost_focus: another window came to the front. paused: the "
    "participant opened a dialogue. empty: nothing was selected. repeated: begun again after an "
    "interruption. Flagged trials stay in the analysis."
)


def participants_table(trials: Trials) -> Display:
    f1, time = (trials.means(measure, []) for measure in MEASURES)
    rows = [
        [who, "analysed", amount(f1[i], "f1"), amount(time[i], "time_s")]
        for i, who in enumerate(trials.participants)
    ]
    rows += [[who, f"left out: {why}", "–", "–"] for who, why in trials.left_out.items()]
    header = ["Participant", "State", "Mean F1", "Mean time (s)"]
    return Display("participants", "Participants", header, rows, 2)


def flagged_table(trials: Trials) -> Display:
    flagged = trials.frame[trials.frame["flags"] != ""]
    rows = [
        [
            *(row["participant"], str(row["trial"])),
            " / ".join(label(row[name]) for name in trials.factors),
            *(row["flags"], amount(row["f1"], "f1"), amount(row["time_s"], "time_s")),
        ]
        for row in flagged.to_dict("records")
    ]
    header = ["Participant", "Trial", "Condition", "Flags", "F1", "Time (s)"]
    return Display("flagged", "Flagged trials", header, rows, 4, FLAGS_NOTE)


def answer_tables(study: Study, answers: pd.DataFrame) -> list[Display]:
    """Demographics, ratings and closing answers; only those that somebody gave."""
    procedure = study.procedure
    tables = [
        _summaries("demographics", "Demographics", procedure.demographics, answers),
        *(_ratings(study, question, answers) for question in _closed(procedure.rating)),
        _summaries("closing", "Closing questions", procedure.closing, answers),
    ]
    return [table for table in tables if table.rows]


def comments_table(study: Study, answers: pd.DataFrame) -> Display:
    procedure = study.procedure
    rows = [
        [row.participant, _asked(question, row.technique), str(row.answer)]
        for question in (*procedure.demographics, *procedure.rating, *procedure.closing)
        if question.kind == "text"
        for row in _given(question, answers).itertuples()
    ]
    return Display("comments", "Comments", ["Participant", "Question", "Answer"], rows, 3)


def _summary(question: Question, given: pd.Series) -> str:
    if question.kind in ("choice", "technique"):
        name = label if question.kind == "technique" else str
        return "; ".join(f"{name(option)}: {n}" for option, n in given.value_counts().items())
    values = pd.to_numeric(given)
    spread = f"SD = {number(values.std(), 1)}, " if len(values) > 1 else ""
    return (
        f"M = {number(values.mean(), 1)}, {spread}Mdn = {values.median():g}, "
        f"range {values.min():g} to {values.max():g}"
    )


def _summaries(
    name: str, caption: str, questions: tuple[Question, ...], answers: pd.DataFrame
) -> Display:
    rows = [
        [_asked(question), _summary(question, given), str(len(given))]
        for question in _closed(questions)
        if len(given := _given(question, answers)["answer"])
    ]
    return Display(name, caption, ["Question", "Answers", "n"], rows, 2, widths=(0.45, 0.48, 0.07))


def _ratings(study: Study, question: Question, answers: pd.DataFrame) -> Display:
    given = _given(question, answers)
    rows = [
        [label(technique), _summary(question, own), str(len(own))]
        for technique in study.techniques
        if len(own := given.loc[given["technique"] == technique, "answer"])
    ]
    note = _asked(question)
    if question.kind in ("scale", "number") and len(rows) > 1:
        wide = given.pivot(index="participant", columns="technique", values="answer").dropna()
        test = friedman_test(wide.to_numpy(float))
        result = test["note"] or (
            f"χ²({test['df']}, N = {len(wide)}) = {number(test['chi2'])}, {p_clause(test['p'])}"
        )
        note += f" Friedman's test: {result}."
    caption = f"Ratings: {label(question.key).lower()}"
    return Display(f"rating_{question.key}", caption, ["Technique", "Answers", "n"], rows, 2, note)


def _closed(questions: tuple[Question, ...]) -> list[Question]:
    return [question for question in questions if question.kind != "text"]


def _given(question: Question, answers: pd.DataFrame) -> pd.DataFrame:
    return answers[answers["question"] == question.key]


def _asked(question: Question, technique: str = "") -> str:
    if question.kind == "scale":
        return f"{question.text} ({question.minimum} to {question.maximum})"
    return f"{question.text} ({label(technique)})" if technique else question.text
