"""From a sample to a finished stimulus file and its manifest row."""

import functools
import hashlib
import platform
from dataclasses import dataclass
from importlib.metadata import version

import numpy as np

from dbstudy import __version__
from dbstudy.projections import load_projection
from dbstudy.projections.quality.measures import measure_quality
from dbstudy.projections.quality.ranking import Ranking
from dbstudy.projections.signature import Tuning
from dbstudy.stimuli.clusters.sampling import Sample
from dbstudy.stimuli.storage.manifest import ManifestRow
from dbstudy.stimuli.storage.stimulus import Stimulus, encode

_LIBRARIES = ("numpy", "scipy", "scikit-learn", "openTSNE", "scikit-optimize", "numba")


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """Holds plain values only, as it is sent to worker processes."""

    tuning: Tuning
    settings_digest: str
    data_digest: str

    def make(self, sample: Sample) -> tuple[ManifestRow, bytes]:
        spec = sample.spec
        ranking = Ranking(sample.data)
        projection = load_projection(spec.distortion)(ranking, sample.seed, self.tuning)
        quality = measure_quality(ranking, projection.points, self.tuning.neighbors)
        content = encode(
            Stimulus(
                name=spec.name,
                data=sample.data,
                projection=projection.points,
                labels=sample.labels,
                rows=sample.rows,
                images=sample.images,
                target=sample.target,
                target_name=sample.target_name,
                example_data=sample.example_data,
                example_image=sample.example_image,
            )
        )
        row = ManifestRow(
            stimulus=spec.name,
            distortion=spec.distortion,
            nontriviality=sample.nontriviality,
            clusters=spec.clusters,
            points=spec.points,
            target=sample.target,
            trustworthiness=quality.trustworthiness,
            continuity=quality.continuity,
            sha256=hashlib.sha256(content).hexdigest(),
            classes=" ".join(map(str, np.unique(sample.labels))),
            perplexity=projection.perplexity,
            learning_rate=projection.learning_rate,
            settings_digest=self.settings_digest,
            data_digest=self.data_digest,
            libraries=_library_versions(),
        )
        return row, content


@functools.cache
def _library_versions() -> str:
    versions = {"dbstudy": __version__, "python": platform.python_version()}
    versions |= {name: version(name) for name in _LIBRARIES}
    return " ".join(f"{name}=={number}" for name, number in versions.items())
