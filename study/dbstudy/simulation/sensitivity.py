"""How the ranking of a study's techniques moves with the simulated participant's assumptions."""

import contextlib
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from dbstudy.brushing.warmup import warm_up
from dbstudy.design.schedule import ScheduledTrial, build_schedule
from dbstudy.design.study import Study
from dbstudy.design.variables.variable import level_text
from dbstudy.experiment.trial import Trial
from dbstudy.files import replacing
from dbstudy.plugins import blaming
from dbstudy.progress import Progress
from dbstudy.simulation.rehearsal import simulate_trial
from dbstudy.simulation.traits import Traits
from dbstudy.stimuli.storage.store import StimulusStore
from dbstudy.workers import run_unordered

ASSUMPTIONS: dict[str, dict[str, float]] = {
    "As modelled": {},
    "Any snippet hides another fully": {"same_class_masking": 1.0},
    "Patience of 30 s": {"patience_s": 30.0},
    "Patience of 180 s": {"patience_s": 180.0},
    "10% of snippets misread": {"misread_rate": 0.1},
    "3 snippets read in a fixation": {"snippets_per_fixation": 3.0},
}
"""Each departs from the typical participant in one trait."""


@dataclass(frozen=True)
class Sensitivity:
    trials: pd.DataFrame
    """A row for each assumption, technique and stimulus."""
    path: Path

    def ranking(self) -> pd.DataFrame:
        """Mean F1 and time by assumption and technique. `place` is 1 for the most accurate."""
        means = self.trials.groupby(["assumption", "technique"], sort=False).agg(
            f1=("f1", "mean"), standard_error=("f1", "sem"), time_s=("time_s", "mean")
        )
        ranks = means.groupby("assumption").f1.rank(method="min", ascending=False)
        return means.assign(place=ranks.astype(int)).reset_index()


def measure_sensitivity(
    study: Study, count: int, jobs: int | None, progress: Progress
) -> Sensitivity:
    """Give every technique the same `count` trials under each assumption. It writes no record."""
    # The first trials keep the schedule's balance, and need few slots' stimuli.
    sample = build_schedule(study)[:count]
    StimulusStore(study).verify(trial.stimulus for trial in sample)
    stage, rows = "Varying the assumptions", {}
    progress(stage, 0, len(sample))
    warm_up()
    work = partial(_vary, replace(study, root=study.root.absolute()))
    with contextlib.closing(run_unordered(work, list(enumerate(sample)), jobs)) as results:
        for place, outcomes in results:
            rows[place] = outcomes
            progress(stage, len(rows), len(sample))
    trials = pd.DataFrame([row for place in sorted(rows) for row in rows[place]])
    path = study.results_folder(simulated=True) / "sensitivity" / "trials.csv"
    with replacing(path) as file:
        trials.to_csv(file, index=False, lineterminator="\n")
    return Sensitivity(trials, path)


def _compared(study: Study) -> list[str]:
    """The technique, and each factor that changes how it works."""
    factors = study.factors | study.between
    return ["technique", *(name for name in study.acting_on("settings") if name in factors)]


def _vary(study: Study, job: tuple[int, ScheduledTrial]) -> tuple[int, list[dict[str, Any]]]:
    place, scheduled = job
    stimulus, rows = StimulusStore(study).load(scheduled.stimulus), []
    for assumption, traits in ASSUMPTIONS.items():
        for way in study.crossed(_compared(study)):
            conditions = {**scheduled.conditions, **way}
            # One seed for all, so that a difference is not one of luck in what is misread.
            rng = np.random.default_rng([study.seed, place])
            with blaming(study.technique_class(conditions["technique"])):
                result = simulate_trial(Trial(study, stimulus, conditions), Traits(**traits), rng)
            rows.append(
                {"simulated": True, "assumption": assumption, "stimulus": stimulus.name}
                | {name: level_text(level) for name, level in conditions.items()}
                | {"technique": _name_of(way), "f1": result.f1, "time_s": result.time_s}
            )
    return place, rows


def _name_of(way: dict[str, Any]) -> str:
    return ", ".join(
        level if name == "technique" else f"{name}={level_text(level)}"
        for name, level in way.items()
    )
