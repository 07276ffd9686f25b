"""From a sample to a finished stimulus file and its manifest row."""

import functools
import hashlib
import platform
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import numpy as np

from dbstudy import __version__
from dbstudy.design.stimulus_settings import StimulusSettings
from dbstudy.projections import load_projection
from dbstudy.projections.own import project_with
from dbstudy.projections.quality.measures import measure_quality
from dbstudy.projections.quality.ranking import Ranking
from dbstudy.projections.signature import Projection, Tuning
from dbstudy.stimuli.clusters.sampling import Sample
from dbstudy.stimuli.storage.manifest import ManifestRow
from dbstudy.stimuli.storage.stimulus import Stimulus, encode

_LIBRARIES = ("numpy", "scipy", "scikit-learn", "openTSNE", "scikit-optimize", "numba")

Made = tuple[ManifestRow, bytes]


def tuning_of(settings: StimulusSettings) -> Tuning:
    return Tuning(**settings.model_dump(include=set(Tuning._fields)))


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """Holds plain values only, as it is sent to worker processes."""

    tuning: Tuning
    own_projections: dict[str, str]
    """`module:function`, by level."""
    code_digests: dict[str, str]
    folder: Path | None
    """Where their modules lie."""
    settings_digest: str
    manifest_version: int

    def make(self, sample: Sample) -> Made:
        ranking, level = Ranking(sample.data), sample.spec.distortion
        if own := self.own_projections.get(level):
            projection = Projection(project_with(own, self.folder, sample.data, sample.seed))
        else:
            projection = load_projection(level)(ranking, sample.seed, self.tuning)
        return self._finish(sample, ranking, projection)

    def remake(self, sample: Sample, points: np.ndarray) -> Made:
        """With a projection that was computed elsewhere, by libraries that are not known."""
        row, content = self._finish(sample, Ranking(sample.data), Projection(points))
        return row.model_copy(update={"libraries": "unknown"}), content

    def _finish(self, sample: Sample, ranking: Ranking, projection: Projection) -> Made:
        spec = sample.spec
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
            data=spec.conditions.get("data"),
            target=sample.target,
            trustworthiness=quality.trustworthiness,
            continuity=quality.continuity,
            sha256=hashlib.sha256(content).hexdigest(),
            classes=" ".join(map(str, np.unique(sample.labels))),
            perplexity=projection.perplexity,
            learning_rate=projection.learning_rate,
            settings_digest=self.settings_digest,
            data_digest=sample.data_digest,
            code_digest=self.code_digests.get(spec.distortion),
            libraries=_library_versions(),
            version=self.manifest_version,
        )
        return row, content


@functools.cache
def _library_versions() -> str:
    versions = {"dbstudy": __version__, "python": platform.python_version()}
    versions |= {name: version(name) for name in _LIBRARIES}
    return " ".join(f"{name}=={number}" for name, number in versions.items())
