"""Where the trials of an analysis come from: a study's records, or a table."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import get_args

import pandas as pd

from dbstudy.analysis.conventions import Conventions
from dbstudy.analysis.courses import mean_courses
from dbstudy.analysis.exclusion import exclude_flags
from dbstudy.analysis.intake.from_records import answer_table, trials_from_records
from dbstudy.analysis.intake.from_table import trials_from_table
from dbstudy.analysis.intake.request import TableRequest
from dbstudy.analysis.ratings import Rating, rating_of
from dbstudy.analysis.stats.mixed import one_stimulus_per_cell
from dbstudy.analysis.trials import Trials
from dbstudy.data.tables.table import Table
from dbstudy.design import forms, squares
from dbstudy.design.analysis_settings import Flag
from dbstudy.design.study import Study
from dbstudy.experiment.cohort import load_cohort
from dbstudy.experiment.measures import measure_cohort
from dbstudy.files import results_folder
from dbstudy.progress import Progress, unreported

_CONFOUNDED = (
    "Everybody saw the same one stimulus in each condition. Where conditions differ in their "
    "stimulus, an effect may be that of the stimulus, and no test can tell."
)


@dataclass(frozen=True, kw_only=True)
class Source:
    """A table may have a `path`. The fields from `study` on are those of records."""

    title: str
    trials: Trials
    home: Path
    """Output goes into a folder under this by default."""
    cohort_step: int
    """A number of participants is balanced if it is a multiple of this."""
    path: Path | None = None
    study: Study | None = None
    study_methods: list[str] = field(default_factory=list)
    answers: pd.DataFrame = field(default_factory=pd.DataFrame)
    ratings: list[Rating] = field(default_factory=list)
    courses: pd.DataFrame = field(default_factory=pd.DataFrame)


def study_source(
    study: Study,
    conventions: Conventions,
    *,
    simulated: bool,
    excluded_flags: Collection[str] = (),
    progress: Progress = unreported,
) -> Source:
    cohort = load_cohort(study, simulated)
    measured = measure_cohort(study, cohort, progress)
    trials = trials_from_records(study, cohort, measured, conventions)
    trials, answers = _screened(trials, excluded_flags, study), answer_table(cohort)
    closed = [question for question in study.procedure.rating if question.kind != "text"]
    return Source(
        title=study.title,
        trials=trials,
        home=cohort.folder,
        cohort_step=forms.cohort_step(study),
        study=study,
        study_methods=conventions.describe_study(study),
        answers=answers,
        ratings=[rating for each in closed if (rating := rating_of(each, answers, trials))],
        courses=mean_courses(trials, measured, *conventions.followed),
    )


def table_source(
    table: Table,
    request: TableRequest,
    conventions: Conventions,
    *,
    path: Path | None = None,
    excluded_flags: Collection[str] = (),
    study: Study | None = None,
) -> Source:
    """A study, if one is given, only lends its factors, its balance and its exclusions."""
    if study and not request.factors:
        request = replace(request, factors=[*study.factors, *study.between])
    trials = _screened(trials_from_table(table, request, conventions), excluded_flags, study)
    name = f"{path.stem}-table" if path else "table"
    return Source(
        title=f"Trials in {path.name if path else table.name}",
        trials=trials,
        # Not a study's own folder: somebody else's table must not replace the study's report.
        home=results_folder(name, Path(), simulated=trials.simulated),
        cohort_step=forms.cohort_step(study) if study else _step_of(trials),
        path=path,
    )


def _screened(trials: Trials, flags: Collection[str], study: Study | None) -> Trials:
    wanted = dict.fromkeys([*(study.analysis.exclude_flags if study else ()), *flags])
    trials = exclude_flags(trials, wanted, get_args(Flag))
    if one_stimulus_per_cell(trials.scores(trials.main_measures[0].name)):
        return replace(trials, notes=(*trials.notes, _CONFOUNDED))
    return trials


def _step_of(trials: Trials) -> int:
    """Each group balances the order of the first within-subject factor, and the others' levels."""
    first, *others = [len(trials.factors[name]) for name in trials.within] or [0]
    return trials.groups * (squares.balanced_multiple(first, others) if first else 1)
