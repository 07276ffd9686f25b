"""A projection of your own. It gets an n × d array and a seed, and returns an n × 2 array."""

import numpy as np
from sklearn.manifold import Isomap


def isomap(data: np.ndarray, seed: int) -> np.ndarray:
    # A method that draws random numbers must take them from the seed, as in
    # umap.UMAP(random_state=seed).fit_transform(data).
    return Isomap(n_neighbors=30, eigen_solver="dense").fit_transform(data)
