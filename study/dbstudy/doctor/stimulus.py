"""The stimuli that there are to check, and the one on which frames are timed."""

from dataclasses import replace

import numpy as np

from dbstudy.design.study import Study
from dbstudy.doctor.sample import sample_study
from dbstudy.stimuli.storage.stimulus import Stimulus
from dbstudy.stimuli.storage.store import StimulusStore

_JITTER = 0.05


def generated(store: StimulusStore) -> list[str]:
    """A computer is often checked before any is."""
    return [spec.name for spec, _ in store.made()] if store.manifest_path.is_file() else []


def largest_stimulus(study: Study) -> Stimulus:
    """The study's own if it has been generated, or else as many of the sample's digits."""
    store = StimulusStore(study)
    sizes = {name: spec.clusters * spec.points for name, spec in store.plan.items()}
    most = max(sizes.values())
    made = [name for name in generated(store) if sizes[name] == most]
    return store.load(made[0]) if made else _stand_in(most)


def _stand_in(count: int) -> Stimulus:
    store = StimulusStore(sample_study())
    sample = store.load(next(spec.name for spec, _ in store.made() if not spec.training))
    rows, rng = np.arange(count) % len(sample.data), np.random.default_rng(0)

    def repeated(values: np.ndarray) -> np.ndarray:
        return rng.normal(values[rows], _JITTER * values.std(axis=0))

    return replace(
        sample,
        data=repeated(sample.data),
        projection=repeated(sample.projection),
        labels=sample.labels[rows],
        rows=sample.rows[rows],
        images=None if sample.images is None else sample.images[rows],
    )
