"""The projections that `explore` can compute itself. Slow ones are cached."""

import hashlib
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from dbstudy.data.matrices import Matrix, is_sparse
from dbstudy.errors import UserError
from dbstudy.explore.principal_components import principal_components
from dbstudy.files import cache_folder, keep_newest, replacing
from dbstudy.messages import Option
from dbstudy.progress import Progress, unreported

PERPLEXITY = 30
TSNE_DIMENSIONS = 50
_TSNE_LEAST_ROWS = 4
_TSNE_THREADED_FROM_ROWS = 5000
_TSNE_STEPS = 750
_STEPS_PER_REPORT = 25
_PCA_CACHED_FROM_VALUES = 300_000
_MOST_CACHED_FILES = 16


def pca(features: Matrix, dimensions: int, progress: Progress = unreported) -> np.ndarray:
    """Components that the data does not have are zero."""
    if features.size < _PCA_CACHED_FROM_VALUES:
        return principal_components(features, dimensions)

    def fit() -> np.ndarray:
        progress("PCA", 0, 1)
        components = principal_components(features, dimensions)
        progress("PCA", 1, 1)
        return components

    return _cached(f"pca{dimensions}", features, dimensions, fit)


def tsne(features: np.ndarray, seed: int, progress: Progress) -> np.ndarray:
    """openTSNE's defaults on at most 50 principal components."""
    if len(features) < _TSNE_LEAST_ROWS:
        raise UserError(
            f"t-SNE needs at least {_TSNE_LEAST_ROWS} rows. Use "
            + Option("projection", "pca")
            + ".",
            option="projection",
        )
    return _cached(f"tsne{seed}", features, 2, lambda: _fit_tsne(features, seed, progress))


def _cached(
    name: str, features: Matrix, dimensions: int, fit: Callable[[], np.ndarray]
) -> np.ndarray:
    """A cache that is missing, damaged or read-only costs time and nothing else."""
    key = hashlib.sha256(f"{features.shape} {features.dtype}".encode("ascii"))
    parts = (
        (features.indptr, features.indices, features.data) if is_sparse(features) else [features]
    )
    for part in parts:
        key.update(np.ascontiguousarray(part).data)
    folder = cache_folder() / "projections"
    path = folder / f"v1-{name}-{key.hexdigest()}.npy"
    with suppress(OSError, ValueError, EOFError):
        return np.load(path, allow_pickle=False).reshape(features.shape[0], dimensions)
    fitted = fit()
    with suppress(OSError):
        with replacing(path) as file:
            np.save(file, fitted)
        keep_newest(folder, "*.npy", _MOST_CACHED_FILES)
    return fitted


def _fit_tsne(features: np.ndarray, seed: int, progress: Progress) -> np.ndarray:
    from openTSNE import TSNE
    from openTSNE.initialization import jitter, rescale

    reports = iter(range(_STEPS_PER_REPORT, _TSNE_STEPS + 1, _STEPS_PER_REPORT))
    progress("t-SNE", 0, _TSNE_STEPS)
    if features.shape[1] > TSNE_DIMENSIONS:
        features = principal_components(features, TSNE_DIMENSIONS)
    model = TSNE(
        # openTSNE looks at 3 × perplexity neighbours, and warns if there are not that many.
        perplexity=min(PERPLEXITY, (len(features) - 1) / 3),
        initialization=jitter(rescale(principal_components(features, 2)), random_state=seed),
        early_exaggeration_iter=_TSNE_STEPS // 3,
        n_iter=_TSNE_STEPS * 2 // 3,
        callbacks=lambda *_: progress("t-SNE", next(reports), _TSNE_STEPS),
        callbacks_every_iters=_STEPS_PER_REPORT,
        random_state=seed,
        n_jobs=-1 if len(features) >= _TSNE_THREADED_FROM_ROWS else 1,
    )
    return np.array(model.fit(features))
