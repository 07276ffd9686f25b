"""The paper's formulas and that of reach, written out densely and slowly."""

import numpy as np
from scipy.spatial.distance import cdist


def neighbor_lists(data):
    distances = cdist(data, data, "sqeuclidean")
    np.fill_diagonal(distances, np.inf)
    return np.argsort(distances, axis=1, kind="stable")[:, : round(len(data) ** 0.5)]


def similarity_matrix(data):
    lists = neighbor_lists(data)
    count, k = lists.shape
    weights = np.zeros((count, count))
    for p in range(count):
        for m, q in enumerate(lists[p], start=1):
            weights[p, q] = k + 1 - m
    return weights @ weights.T


def most_similar(similarity, p):
    return [q for q in np.argsort(-similarity[p], kind="stable") if q != p][:50]


def closeness(similarity, members, kappa):
    members, result = set(members), []
    for p in range(len(similarity)):
        nearest = most_similar(similarity, p)[:kappa]
        total = sum(similarity[q, p] for q in nearest)
        shared = sum(similarity[q, p] for q in nearest if q in members)
        result.append(shared / total if total else 0.0)
    return np.array(result)


def reach_step(data):
    """The chance of going from each point to each, as docs/reach.md gives it."""
    lists = neighbor_lists(data)[:, :30]
    count, k = lists.shape
    weights, ranks = np.zeros((2, count, count))
    np.put_along_axis(weights, lists, np.arange(k, 0, -1.0), axis=1)
    np.put_along_axis(ranks, lists[:, :15], 1 / np.arange(1, min(k, 15) + 1), axis=1)
    similarity = weights @ weights.T
    listed = (similarity / similarity[0, 0] + 0.05) ** 2 * ranks
    links = np.minimum(listed, listed.T) + 0.02 * (listed + listed.T)
    links += np.diag(0.1 * links.sum(axis=1))
    return links / links.sum(axis=1, keepdims=True)


def reach(data, members, extent=1, against=()):
    step = reach_step(data)
    step[list(against)] = 0
    ends = np.isin(np.arange(len(data)), members)
    long = np.linalg.matrix_power(step, 4 + round(6 * extent * len(data) ** 0.5))
    chances = (long + 0.001 * np.linalg.matrix_power(step, 4)) @ ends
    return chances / chances.max()
