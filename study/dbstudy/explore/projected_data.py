"""What an explorer window shows: a data set, how it is projected, and what lies behind it."""

import hashlib
import json
from dataclasses import dataclass, field

import numpy as np

from dbstudy.brushing import Scene, Settings
from dbstudy.brushing.scene import fit_to_canvas
from dbstudy.data.dataset import Dataset
from dbstudy.data.matrices import Matrix, is_sparse
from dbstudy.data.options import ReadOptions
from dbstudy.explore.chosen_settings import USUAL_SETTINGS
from dbstudy.explore.neighbor_search import (
    check_searchable,
    neighborhood_of,
    recall_notes,
    search_notes,
)
from dbstudy.explore.projection import pca, tsne
from dbstudy.explore.work import DataSignature
from dbstudy.messages import Words
from dbstudy.progress import Progress, unreported

RELEASED_READING = "the reading"
"""The key that a signature has if the file was read by the first release's rules."""
_HASHED_ROWS = 4096
_PROJECTION_NAMES = {"pca": "PCA", "tsne": "t-SNE", "given": "the given coordinates"}


@dataclass(frozen=True)
class ProjectedData:
    name: str
    """Names the window and the folder for the work."""
    dataset: Dataset
    options: ReadOptions = field(default_factory=ReadOptions)
    method: str | None = None
    """`pca` or `tsne`. Without one, the data set's own projection is used, or else PCA."""
    dimensions: int | None = None
    """How many principal components stand in for the features, if any do."""
    outline: tuple[np.ndarray, ...] = ()
    """Lines in the projection's coordinates."""
    hide_labels: bool = False
    """Keeps the known labels out of the window, for a task that is about finding them."""

    @property
    def projection_kind(self) -> str:
        return self.method or ("pca" if self.dataset.projection is None else "given")

    @property
    def projection_name(self) -> str:
        return _PROJECTION_NAMES[self.projection_kind]

    @property
    def notes(self) -> tuple[Words, ...]:
        """How neighbours will be found, for the summary."""
        return search_notes(len(self.dataset))

    def space(self, progress: Progress) -> np.ndarray:
        """Where neighbours are found."""
        if self.dimensions:
            return pca(self.dataset.features, self.dimensions, progress)
        return self.dataset.dense_features() if self.dataset.is_sparse else self.dataset.features

    def project(self, space: np.ndarray, progress: Progress) -> np.ndarray:
        if self.method == "tsne":
            return tsne(space, self.options.seed, progress)
        if self.method == "pca" or self.dataset.projection is None:
            return space[:, :2] if self.dimensions else pca(space, 2, progress)
        return self.dataset.projection

    def origin(self) -> DataSignature:
        dataset, options, kind = self.dataset, self.options, self.projection_kind
        # These keys are stored in saved work, so they are a format and not text for users.
        shaping = {"--scale": options.scale, "--metric": options.metric, "the projection": kind}
        if kind == "given" and dataset.projection is not None:
            shaping["the projection"] = f"coordinates {_digest([], dataset.projection)[:12]}"
        if self.dimensions:
            shaping["--dimensions"] = str(self.dimensions)
        if options.sample is not None:
            shaping["--sample"] = str(options.sample)
        if options.sample is not None or kind == "tsne":
            shaping["--seed"] = str(options.seed)
        if options.as_released:
            shaping[RELEASED_READING] = "that of 0.1.0"
        ids = dataset.ids if dataset.own_ids is None else dataset.own_ids[dataset.rows]
        digest = _digest([list(ids), dataset.feature_names], dataset.values)
        return DataSignature(points=len(dataset), data_sha256=digest, options=shaping)


@dataclass(frozen=True)
class Scatterplot:
    """Projected data made ready to brush. `outline` is in canvas coordinates."""

    projected: ProjectedData
    scene: Scene
    outline: tuple[np.ndarray, ...]

    @property
    def notes(self) -> tuple[Words, ...]:
        """How well the neighbours were found."""
        return recall_notes(self.scene.neighborhood)


def prepare_scatterplot(
    projected: ProjectedData, progress: Progress = unreported, settings: Settings = USUAL_SETTINGS
) -> Scatterplot:
    """The slow part: the projection and the neighbourhood, both cached where that pays."""
    check_searchable(len(projected.dataset))
    space = projected.space(progress)
    projection = projected.project(space, progress)
    extent = _extent(projection, projected.outline)
    scene = Scene(
        neighborhood_of(space, progress),
        fit_to_canvas(extent, settings, projection),
        settings,
    )
    outline = tuple(fit_to_canvas(extent, settings, line) for line in projected.outline)
    return Scatterplot(projected, scene, outline)


def _extent(projection: np.ndarray, outline: tuple[np.ndarray, ...]) -> np.ndarray:
    """The whole outline is shown too, unless that would leave the points in a small corner."""
    everything = np.vstack([projection, *outline])
    fits = np.ptp(everything, axis=0).max() <= 1.5 * np.ptp(projection, axis=0).max()
    return everything if fits else projection


def _digest(texts: list, values: Matrix) -> str:
    digest = hashlib.sha256(json.dumps(texts).encode("ascii"))
    if is_sparse(values):
        values = values.sorted_indices()
        for places in (values.indptr, values.indices):
            digest.update(places.astype("<i8").data)
        values = values.data[:, None]
    # One byte order and precision, so that work moves between computers.
    stored_as = "u1" if values.dtype == np.uint8 else "<f8"
    for start in range(0, len(values), _HASHED_ROWS):
        digest.update(values[start : start + _HASHED_ROWS].astype(stored_as).tobytes())
    return digest.hexdigest()
