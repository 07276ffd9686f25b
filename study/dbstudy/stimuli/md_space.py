"""The multidimensional space that all of a study's stimuli are drawn from."""

import hashlib
import re
from dataclasses import dataclass

import numpy as np
from threadpoolctl import threadpool_limits

from dbstudy.data.dataset import Dataset
from dbstudy.design.study import Study
from dbstudy.errors import UserError
from dbstudy.stimuli.study_data import read_study_data

UNLABELLED = -1
_WHOLE_NUMBER = re.compile("0|[1-9][0-9]{0,8}")
_EXACT_PCA_FEATURES = 2048
_NEGLIGIBLE_VARIANCE = 1e-10


@dataclass(frozen=True, eq=False)
class MdSpace:
    data: np.ndarray
    unscaled: np.ndarray
    """`data` before any standardising."""
    labels: np.ndarray
    class_names: dict[int, str]
    rows: np.ndarray
    """Each point's row in the source, from 0."""
    images: np.ndarray | None
    digest: str
    notes: tuple[str, ...]
    """How the source was read."""


def load_md_space(study: Study) -> MdSpace:
    dataset = read_study_data(study)
    if dataset.labels is None:
        raise UserError(
            f"{study.argument}: data.source: {dataset.name} has no class labels, and a trial needs "
            "them as its answer. For a table, name their column in data.label. Put images in a "
            "subfolder for each class, and arrays in an .npz file as `data` and `labels`."
        )
    unscaled = reduce_dimensions(dataset.features, study.data.dimensions)
    if unscaled.shape[1] < 2:
        raise UserError(
            f"{study.argument}: data.source: {dataset.name} varies in fewer than two "
            "dimensions, so there is nothing to project. Name more columns in data.features, or "
            "use other data."
        )
    data = unscaled
    if study.data.standardize:
        data = (data - data.mean(axis=0)) / data.std(axis=0)
    labels, class_names = number_classes(dataset.labels)
    notes = (*map(str, dataset.notes), _space_note(study, dataset, data.shape[1]))
    if unlabelled := np.count_nonzero(labels == UNLABELLED):
        notes += (f"Rows without a label, which no stimulus uses: {unlabelled:,}.",)
    return MdSpace(
        data=data,
        unscaled=unscaled,
        labels=labels,
        class_names=class_names,
        rows=dataset.rows,
        images=dataset.images,
        digest=data_digest(dataset),
        notes=notes,
    )


def _space_note(study: Study, dataset: Dataset, dimensions: int) -> str:
    varying = np.count_nonzero(np.ptp(dataset.features, axis=0))
    origin = (
        f"{dimensions} principal components of the {dataset.features.shape[1]:,} features"
        if varying > study.data.dimensions
        else f"the {dimensions} features that vary"
    )
    scaling = "each scaled to unit variance" if study.data.standardize else "not scaled further"
    return f"The stimuli are drawn from {len(dataset):,} rows in {origin}, {scaling}."


def reduce_dimensions(features: np.ndarray, dimensions: int) -> np.ndarray:
    """PCA, unless there are no more varying features than `dimensions`."""
    from sklearn.decomposition import PCA  # slow to import, and `data_digest` does without

    data = features[:, np.ptp(features, axis=0) > 0].astype(np.float64)
    if data.shape[1] > dimensions:
        solver = "covariance_eigh" if data.shape[1] <= _EXACT_PCA_FEATURES else "randomized"
        pca = PCA(min(dimensions, len(data)), svd_solver=solver, random_state=0)
        with threadpool_limits(1):  # the last bits of a sum depend on the number of threads
            data = pca.fit_transform(data)
        # Standardising would blow rounding noise up into a dimension.
        data = data[:, pca.explained_variance_ratio_ > _NEGLIGIBLE_VARIANCE]
    return data


def number_classes(labels: np.ndarray) -> tuple[np.ndarray, dict[int, str]]:
    """Whole numbers stay themselves, other names are numbered in order, and blanks are no class."""
    texts, inverse = np.unique(labels, return_inverse=True)
    names = [str(text) for text in texts if text.strip()]
    are_numbers = all(_WHOLE_NUMBER.fullmatch(name) for name in names)
    numbers = {name: int(name) if are_numbers else rank for rank, name in enumerate(names)}
    coded = np.array([numbers.get(text, UNLABELLED) for text in texts], dtype=np.int64)[inverse]
    return coded, dict(sorted((number, name) for name, number in numbers.items()))


def data_digest(dataset: Dataset) -> str:
    """Of the values as read, so saving the file with other line endings changes nothing."""
    digest = hashlib.sha256(np.ascontiguousarray(dataset.values, dtype="<f4").data)
    digest.update(np.ascontiguousarray(dataset.labels).data)
    return digest.hexdigest()[:16]
