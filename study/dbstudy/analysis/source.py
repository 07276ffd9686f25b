"""Where the trials of an analysis come from: a study's records, or a table."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from dbstudy.analysis.from_records import answer_table, trials_from_records
from dbstudy.analysis.from_table import trials_from_table
from dbstudy.analysis.trials import Trials
from dbstudy.data.tables.table import Table
from dbstudy.design.squares import cohort_step
from dbstudy.design.study import Study
from dbstudy.experiment.cohort import load_cohort
from dbstudy.files import results_folder


@dataclass(frozen=True)
class Source:
    """Records have a `study` and `answers`; a table has a `path`."""

    title: str
    trials: Trials
    home: Path
    """Output goes into a folder under this by default."""
    cohort_step: int
    """A number of participants is balanced if it is a multiple of this."""
    study: Study | None = None
    answers: pd.DataFrame = field(default_factory=pd.DataFrame)
    path: Path | None = None


def study_source(study: Study, *, simulated: bool) -> Source:
    cohort = load_cohort(study, simulated)
    trials = trials_from_records(study, cohort)
    return Source(study.title, trials, cohort.folder, _step_of(study), study, answer_table(cohort))


def table_source(
    path: Path,
    table: Table,
    factors: Sequence[str],
    study: Study | None,
    root: Path,
    *,
    simulated: bool,
) -> Source:
    """A study, if one is given, only lends its factors and its balance."""
    if study and not factors:
        factors = list(study.factors)
    trials = trials_from_table(table, factors, simulated=simulated)
    # Not a study's own folder: somebody else's table must not replace the study's report.
    home = results_folder(f"{path.stem}-table", root, simulated=trials.simulated)
    first, *others = map(len, trials.factors.values())
    step = _step_of(study) if study else cohort_step(first, others)
    return Source(f"Trials in {path.name}", trials, home, step, path=path)


def _step_of(study: Study) -> int:
    return cohort_step(len(study.techniques), [len(levels) for levels in study.controlled.values()])
