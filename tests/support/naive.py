"""The paper's formulas, written out densely and slowly."""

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
