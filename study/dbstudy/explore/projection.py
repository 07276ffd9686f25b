"""The projections that `explore` can compute itself."""

import hashlib
from collections.abc import Callable
from contextlib import suppress

import numpy as np
from sklearn.decomposition import PCA

from dbstudy.errors import UserError
from dbstudy.files import cache_folder, replacing

Progress = Callable[[str, int, int], None]

PERPLEXITY = 30
TSNE_DIMENSIONS = 50
_TSNE_LEAST_ROWS = 4
_TSNE_STEPS = 750
_STEPS_PER_REPORT = 25


def pca(features: np.ndarray, dimensions: int = 2) -> np.ndarray:
    """Components that the data does not have are zero."""
    available = min(dimensions, *features.shape)
    components = PCA(available, random_state=0).fit_transform(features)
    return np.pad(components.astype(np.float64), ((0, 0), (0, dimensions - available)))


def tsne(features: np.ndarray, seed: int, progress: Progress | None = None) -> np.ndarray:
    """openTSNE's defaults on at most 50 principal components. The result is cached."""
    if len(features) < _TSNE_LEAST_ROWS:
        raise UserError(f"t-SNE needs at least {_TSNE_LEAST_ROWS} rows. Use --projection pca.")
    key = hashlib.sha256(f"{features.shape} {features.dtype} {seed}".encode("ascii"))
    key.update(np.ascontiguousarray(features).data)
    path = cache_folder() / "projections" / f"tsne-v1-{key.hexdigest()}.npy"
    with suppress(OSError, ValueError, EOFError):
        return np.load(path, allow_pickle=False).reshape(len(features), 2)
    projection = _fit_tsne(features, seed, progress or (lambda *_: None))
    with suppress(OSError), replacing(path) as file:  # a cache that cannot be written costs time
        np.save(file, projection)
    return projection


def _fit_tsne(features: np.ndarray, seed: int, progress: Progress) -> np.ndarray:
    from openTSNE import TSNE
    from openTSNE.initialization import jitter, rescale

    reports = iter(range(_STEPS_PER_REPORT, _TSNE_STEPS + 1, _STEPS_PER_REPORT))
    progress("t-SNE", 0, _TSNE_STEPS)
    if features.shape[1] > TSNE_DIMENSIONS:
        features = pca(features, TSNE_DIMENSIONS)
    model = TSNE(
        # openTSNE looks at 3 × perplexity neighbours, and warns if there are not that many.
        perplexity=min(PERPLEXITY, (len(features) - 1) / 3),
        initialization=jitter(rescale(pca(features)), random_state=seed),
        early_exaggeration_iter=_TSNE_STEPS // 3,
        n_iter=_TSNE_STEPS * 2 // 3,
        callbacks=lambda *_: progress("t-SNE", next(reports), _TSNE_STEPS),
        callbacks_every_iters=_STEPS_PER_REPORT,
        random_state=seed,
        n_jobs=-1,
    )
    return np.array(model.fit(features))
