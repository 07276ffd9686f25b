"""From a sample to a finished stimulus file and its manifest row."""

import functools
import hashlib
import platform
from dataclasses import dataclass
from importlib.metadata import version

import numpy as np

from dbstudy import __version__
from dbstudy.stimuli.clusters.sampling import Sample
from dbstudy.stimuli.projections import methods as projections
from dbstudy.stimuli.quality.measures import measure_quality
from dbstudy.stimuli.quality.ranking import Ranking
from dbstudy.stimuli.storage.manifest import ManifestRow
from dbstudy.stimuli.storage.stimulus import Stimulus, encode

_LIBRARIES = ("numpy", "scipy", "scikit-learn", "openTSNE", "scikit-optimize", "numba")


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """Holds plain values only, as it is sent to worker processes."""

    neighbors: int
    evaluations: int
    random_starts: int
    settings_digest: str
    data_digest: str

    def make(self, sample: Sample) -> tuple[ManifestRow, bytes]:
        spec = sample.spec
        ranking = Ranking(sample.data)
        projection = self._project(sample, ranking)
        quality = measure_quality(ranking, projection.points, self.neighbors)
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

    def _project(self, sample: Sample, ranking: Ranking) -> projections.Projection:
        match sample.spec.distortion:
            case "low":
                return projections.optimised_tsne(
                    ranking,
                    sample.seed,
                    neighbors=self.neighbors,
                    evaluations=self.evaluations,
                    random_starts=self.random_starts,
                )
            case "high_mn":
                return projections.low_perplexity_tsne(ranking, sample.seed)
            case "high_fn":
                return projections.random_plane(sample.data, sample.seed)
            case _:
                return projections.principal_plane(sample.data)


@functools.cache
def _library_versions() -> str:
    versions = {"dbstudy": __version__, "python": platform.python_version()}
    versions |= {name: version(name) for name in _LIBRARIES}
    return " ".join(f"{name}=={number}" for name, number in versions.items())
