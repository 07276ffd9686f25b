"""The multidimensional space of one data set, which stimuli are drawn from."""

import hashlib
import re
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from threadpoolctl import threadpool_limits

from dbstudy.data.dataset import Dataset
from dbstudy.data.matrices import Matrix
from dbstudy.design.stimulus_settings import DataSettings
from dbstudy.design.study import Study
from dbstudy.stimuli.study_data import data_refusal, data_sets, read_study_data, table_of

UNLABELLED = -1
_WHOLE_NUMBER = re.compile("0|[1-9][0-9]{0,8}")
_EXACT_PCA_FEATURES = 2048
_NEGLIGIBLE_VARIANCE = 1e-10


@dataclass(frozen=True, eq=False)
class MdSpace:
    level: str | None
    """Of the variable `data`, in a study that names it."""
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


def load_md_space(study: Study, level: str | None = None) -> MdSpace:
    settings, table = data_sets(study)[level], table_of(study, level)
    dataset = read_study_data(study, level)
    if dataset.labels is None:
        problem = (
            f"{dataset.name} has no class labels, and a trial needs them as its answer. For a "
            f"table, name their column in {table}.label, and if they are in a file of their own, "
            f"name that in {table}.metadata. Put images in a subfolder for each class."
        )
        raise data_refusal(study, level, f"{table}.source", problem)
    unscaled = reduce_dimensions(dataset.features, settings.dimensions)
    if unscaled.shape[1] < 2:
        problem = (
            f"{dataset.name} varies in fewer than two dimensions, so there is nothing to project. "
            f"Name more columns in {table}.features, or use other data."
        )
        raise data_refusal(study, level, f"{table}.source", problem)
    data = unscaled
    if settings.standardize:
        data = (data - data.mean(axis=0)) / data.std(axis=0)
    labels, class_names = number_classes(dataset.labels)
    notes = (*map(str, dataset.notes), _space_note(settings, dataset, data.shape[1]))
    if unlabelled := np.count_nonzero(labels == UNLABELLED):
        notes += (f"Rows without a label, which no stimulus uses: {unlabelled:,}.",)
    return MdSpace(
        level=level,
        data=data,
        unscaled=unscaled,
        labels=labels,
        class_names=class_names,
        rows=dataset.rows,
        images=dataset.images,
        digest=data_digest(dataset),
        notes=notes,
    )


def _space_note(settings: DataSettings, dataset: Dataset, dimensions: int) -> str:
    varying = len(_varying(dataset.features))
    origin = (
        f"{dimensions} principal components of the {dataset.features.shape[1]:,} features"
        if varying > settings.dimensions
        else f"the {dimensions} features that vary"
    )
    scaling = "each scaled to unit variance" if settings.standardize else "not scaled further"
    return f"The stimuli are drawn from {len(dataset):,} rows in {origin}, {scaling}."


def _varying(features: Matrix) -> np.ndarray:
    """The columns that hold more than one value."""
    return (features.max(axis=0) != features.min(axis=0)).nonzero()[-1]


def reduce_dimensions(features: Matrix, dimensions: int) -> np.ndarray:
    """PCA, unless there are no more varying features than `dimensions`."""
    from sklearn.decomposition import PCA  # slow to import, and `data_digest` does without

    data = features[:, _varying(features)].astype(np.float64)
    if sparse.issparse(data) and min(data.shape) <= dimensions:
        data = data.toarray()
    if data.shape[1] > dimensions:
        approximate = "arpack" if sparse.issparse(data) else "randomized"
        solver = "covariance_eigh" if data.shape[1] <= _EXACT_PCA_FEATURES else approximate
        pca = PCA(min(dimensions, data.shape[0]), svd_solver=solver, random_state=0)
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
    digest, values = hashlib.sha256(), dataset.values
    if sparse.issparse(values):
        cells = sparse.csr_array(values).sorted_indices()
        digest.update(np.concatenate([cells.indptr, cells.indices]).astype("<i8").data)
        values = cells.data
    digest.update(np.ascontiguousarray(values, dtype="<f4").data)
    digest.update(np.ascontiguousarray(dataset.labels).data)
    return digest.hexdigest()[:16]
