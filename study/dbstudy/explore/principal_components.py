"""Principal components of dense and sparse data, without a centred copy of a large matrix."""

from collections.abc import Iterator

import numpy as np

from dbstudy.data.matrices import Matrix, dense, is_sparse

# The covariance matrix pays where there are many more rows than columns, and it is small.
_TALL_ROWS_PER_COLUMN, _TALL_MOST_COLUMNS = 10, 2048
_BLOCK_VALUES = 2**21


def principal_components(features: Matrix, dimensions: int) -> np.ndarray:
    """Each row's scores, with scikit-learn's signs. Components that the data lacks are zero."""
    rows, columns = features.shape
    available = min(dimensions, rows, columns)
    if is_sparse(features) and available < min(rows, columns):
        scores = _by_scikit_learn(features.astype(_precision(features)), available, "arpack")
    else:
        features = dense(features)
        mean = features.mean(axis=0, dtype=np.float64)
        if rows >= _TALL_ROWS_PER_COLUMN * columns and columns <= _TALL_MOST_COLUMNS:
            scores = _by_covariance(features, mean, available)
        else:
            scores = _by_scikit_learn(_centred(features, mean), available, "auto")
    return np.pad(scores.astype(np.float64, copy=False), ((0, 0), (0, dimensions - available)))


def _by_scikit_learn(features: Matrix, dimensions: int, solver: str) -> np.ndarray:
    from sklearn.decomposition import PCA  # a second to import

    return PCA(dimensions, copy=False, svd_solver=solver, random_state=0).fit_transform(features)


def _by_covariance(features: np.ndarray, mean: np.ndarray, dimensions: int) -> np.ndarray:
    """scikit-learn copies the whole matrix, and centres after squaring, which loses precision."""

    def blocks() -> Iterator[np.ndarray]:
        step = _BLOCK_VALUES // len(mean)
        for start in range(0, len(features), step):
            yield _centred(features[start : start + step], mean)

    scatter = np.zeros((len(mean), len(mean)))
    for block in blocks():
        scatter += block.T @ block
    axes = np.linalg.eigh(scatter)[1][:, ::-1][:, :dimensions]
    axes = axes * np.sign(axes[np.abs(axes).argmax(axis=0), np.arange(dimensions)])
    axes = axes.astype(_precision(features))
    return np.concatenate([block @ axes for block in blocks()])


def _centred(features: np.ndarray, mean: np.ndarray) -> np.ndarray:
    centred = features.astype(_precision(features))
    # Bytes are near zero, so the mean's rounding is harmless, and one type is much quicker.
    centred -= mean.astype(centred.dtype) if features.itemsize == 1 else mean
    return centred


def _precision(features: Matrix) -> np.dtype:
    return np.result_type(features.dtype, np.float32)
