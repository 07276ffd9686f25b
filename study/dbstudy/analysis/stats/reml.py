"""A linear model with crossed random intercepts, fitted by REML, with Satterthwaite's df.

The covariance of the trials is σ²V, where V = I + Σ γₖ Zₖ Zₖ' and Zₖ says which level of random
term k each trial has. Terms that lie within participants give one small block per participant,
and are eliminated first. What is left is one dense matrix over the stimuli and the cells, so the
time is linear in participants. σ² is profiled out, and Newton's method finds γ ≥ 0 with exact
derivatives, which also give the degrees of freedom. The results equal those of R's lmerTest.

Below, A is the participants' part of V, T holds the columns of the stimuli and of the cells, and
P = V⁻¹ - V⁻¹X (X'V⁻¹X)⁻¹ X'V⁻¹ = A⁻¹ - A⁻¹T Ω T'A⁻¹, where X is the cells' part of T.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

_MOST_STEPS = 100
_LARGEST_RATIO = 1e9
"""Of a variance to the residual one. Beyond it, the terms explain the scores exactly."""


class NotConverged(Exception):
    pass


@dataclass(frozen=True)
class MixedFit:
    means: np.ndarray
    """Of the cells."""
    covariance: np.ndarray
    """Of those means."""
    variances: np.ndarray
    """Of the participants' terms, then of the stimuli's, then the residual one."""
    slopes: np.ndarray
    """The derivative of `covariance` by each γ that is above zero."""
    ratio_covariance: np.ndarray
    """Of the estimates of those γ."""
    residual_df: int

    def df(self, contrast: np.ndarray) -> float:
        """Satterthwaite's: 2 over the variance of the logarithm of the contrast's variance."""
        slope = self.slopes @ contrast @ contrast / (contrast @ self.covariance @ contrast)
        return float(2 / (2 / self.residual_df + slope @ self.ratio_covariance @ slope))

    def f_test(self, contrasts: np.ndarray) -> tuple[float, float]:
        """F and its denominator df, from those of independent contrasts (Fai and Cornelius)."""
        variances, rotation = np.linalg.eigh(contrasts @ self.covariance @ contrasts.T)
        independent = rotation.T @ contrasts
        f = float(np.mean(np.square(independent @ self.means) / variances))
        dfs = np.array([self.df(contrast) for contrast in independent])
        if np.ptp(dfs) < 1e-8:
            return f, float(dfs.mean())
        if dfs.min() <= 2:
            return f, 2.0
        expected = np.sum(dfs / (dfs - 2))
        return f, float(2 * expected / (expected - len(dfs)))


def fit_reml(
    values: np.ndarray,
    cell: np.ndarray,
    person: np.ndarray,
    own_terms: Sequence[np.ndarray],
    shared_terms: Sequence[np.ndarray],
) -> MixedFit:
    """Every argument codes the trials from 0, and each cell has a fixed mean.

    Each participant has their own random intercept for each level of an `own_term`. Those of a
    `shared_term` are the same for everybody.
    """
    centre, spread = values.mean(), values.std()
    model = _Model((values - centre) / spread, cell, person, own_terms, shared_terms)
    point = _Point(model, np.array([0.1] * len(own_terms) + [0.5] * len(shared_terms)))
    for _ in range(_MOST_STEPS):
        gradient, hessian, average_information = point.derivatives()
        free = (point.ratios > 0) | (gradient < 0)
        step = _newton_step(point.ratios, free, gradient, hessian, average_information)
        if -gradient @ step < 1e-11:
            return point.fit(hessian, centre, spread)
        point = _descend(point, step)
    raise NotConverged


def _newton_step(
    ratios: np.ndarray, free: np.ndarray, gradient: np.ndarray, *curvatures: np.ndarray
) -> np.ndarray:
    """By the first curvature that is positive. A ratio at zero does not step below it."""
    step = np.zeros(len(ratios))
    if not free.any():
        return step
    scale = 1 + ratios[free]
    for curvature in curvatures:
        sizes, axes = np.linalg.eigh(curvature[np.ix_(free, free)] * np.outer(scale, scale))
        if sizes[0] > 1e-8:
            break
    step[free] = -scale * (axes @ (axes.T @ (gradient[free] * scale) / np.maximum(sizes, 1e-8)))
    blocked = (ratios == 0) & (step < 0)
    return _newton_step(ratios, free & ~blocked, gradient, *curvatures) if blocked.any() else step


def _descend(point: "_Point", step: np.ndarray) -> "_Point":
    step = step / max(1, np.max(step / (1 + point.ratios)) / 10)
    for halvings in range(40):
        ratios = np.maximum(point.ratios + step / 2**halvings, 0)
        if ratios.max() > _LARGEST_RATIO:
            break
        ratios[ratios < 1e-10] = 0
        candidate = _Point(point.model, ratios)
        if candidate.deviance <= point.deviance + 1e-12 * point.model.df:
            return candidate
    raise NotConverged


def _indicators(terms: Sequence[np.ndarray], rows: int) -> tuple[np.ndarray, np.ndarray]:
    """The column that each trial has in each term, and the term that each column belongs to."""
    sizes = np.array([term.max() + 1 for term in terms], int)
    columns = np.array(terms, int).reshape(len(terms), rows).T + sizes.cumsum() - sizes
    return columns, np.repeat(np.arange(len(terms)), sizes)


def _ones_at(columns: np.ndarray, width: int) -> sparse.csr_array:
    starts = np.arange(len(columns) + 1) * columns.shape[1]
    return sparse.csr_array((np.ones(columns.size), columns.ravel(), starts), (len(columns), width))


class _Model:
    """What does not depend on γ. Participants with the same trials are one *kind*."""

    def __init__(
        self,
        y: np.ndarray,
        cell: np.ndarray,
        person: np.ndarray,
        own_terms: Sequence[np.ndarray],
        shared_terms: Sequence[np.ndarray],
    ) -> None:
        own, self.own_term = _indicators(own_terms, len(y))
        shared, shared_term = _indicators([*shared_terms, cell], len(y))
        self.is_cell = shared_term == len(shared_terms)
        self.shared_term = shared_term + len(own_terms)
        self.y, self.df = y, len(y) - int(self.is_cell.sum())
        self.terms = len(own_terms) + len(shared_terms)
        self.n, self.k, r = person.max() + 1, len(self.own_term), len(shared_term)
        self.z = _ones_at(own + self.k * person[:, None], self.n * self.k)
        self.t = _ones_at(shared, r)
        self.zt, self.tt = self.z.T.tocsr(), self.t.T.tocsr()
        self.t_t = (self.tt @ self.t).toarray()

        rows = np.column_stack([own, shared])
        by_person = np.split(rows[np.lexsort([*rows.T, person])], np.bincount(person).cumsum()[:-1])
        kinds: dict[bytes, int] = {}
        self.kind = np.array([kinds.setdefault(each.tobytes(), len(kinds)) for each in by_person])
        _, firsts, self.counts = np.unique(self.kind, return_index=True, return_counts=True)
        blocks = self.zt[(firsts[:, None] * self.k + np.arange(self.k)).ravel()]
        self.z_t = (blocks @ self.t).toarray().reshape(len(kinds), self.k, r)
        self.z_z = (blocks @ _ones_at(own, self.k)).toarray().reshape(len(kinds), self.k, self.k)


class _Point:
    """The model at one γ."""

    def __init__(self, model: _Model, ratios: np.ndarray) -> None:
        self.model, self.ratios = model, ratios
        roots = np.sqrt([*ratios, 1.0])
        own, shared = (np.outer(roots[t], roots[t]) for t in (model.own_term, model.shared_term))
        blocks = np.eye(model.k) + own * model.z_z
        self.w = own * np.linalg.inv(blocks)
        self.w_z_t = self.w @ model.z_t
        weighted = model.counts[:, None, None] * model.z_t
        self.h = model.t_t - np.tensordot(weighted, self.w_z_t, ((0, 1), (0, 1)))  # T'A⁻¹T
        root, failed = linalg.lapack.dpotrf(shared * self.h + np.diag(~model.is_cell), lower=True)
        if failed:
            raise NotConverged
        log_det = 2 * np.log(root.diagonal()).sum() + model.counts @ np.linalg.slogdet(blocks)[1]
        half = linalg.lapack.dpotri(root, lower=True)[0]
        self.omega = shared * (half + half.T - np.diag(half.diagonal()))
        self.p_y = self._times_p(model.y[:, None])[:, 0]
        self.rss = model.y @ self.p_y
        if self.rss <= 1e-12:
            raise NotConverged
        self.deviance = log_det + model.df * np.log(self.rss)

    def _solve_a(self, columns: np.ndarray) -> np.ndarray:
        model, width = self.model, columns.shape[1]
        sums = (model.zt @ columns).reshape(model.n, model.k, width)
        return columns - model.z @ (self.w[model.kind] @ sums).reshape(model.n * model.k, width)

    def _times_p(self, columns: np.ndarray) -> np.ndarray:
        solved = self._solve_a(columns)
        return solved - self._solve_a(self.model.t @ (self.omega @ (self.model.tt @ solved)))

    def derivatives(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The deviance's gradient, its Hessian, and a stand-in for it that is never negative."""
        model = self.model
        own, shared = (np.eye(model.terms + 1)[t, :-1] for t in (model.own_term, model.shared_term))
        traces, products = self._traces(own, shared)
        spread = model.z @ ((model.zt @ self.p_y)[:, None] * np.tile(own, (model.n, 1)))
        spread += model.t @ ((model.tt @ self.p_y)[:, None] * shared)  # each Zₖ Zₖ'Py
        self.shares = self.p_y @ spread / self.rss
        cross, outer = spread.T @ self._times_p(spread) / self.rss, np.outer(*[self.shares] * 2)
        gradient = traces - model.df * self.shares
        return gradient, model.df * (2 * cross - outer) - products, model.df * (cross - outer)

    def _traces(self, own: np.ndarray, shared: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """tr(Zₖ'PZₖ) and the squared norms of Zₖ'PZₗ, without forming a matrix over everybody."""
        model, h = self.model, self.h
        root_counts = np.sqrt(model.counts)[:, None, None]
        z_a_z = model.z_z - model.z_z @ self.w @ model.z_z
        z_a_t = model.z_t - model.z_z @ self.w_z_t
        flat = (root_counts * z_a_t).reshape(-1, len(h))
        self.own_reach, self.shared_reach = flat @ self.omega, h @ self.omega
        explained = (self.own_reach.reshape(z_a_t.shape) / root_counts) @ z_a_t.transpose(0, 2, 1)
        t_p_t, z_p_t = h - self.shared_reach @ h, flat - self.own_reach @ h

        traces = np.tensordot(model.counts, z_a_z - explained, 1).diagonal() @ own
        traces += t_p_t.diagonal() @ shared
        rows = np.tile(own, (len(model.counts), 1))
        mixed = rows.T @ np.square(z_p_t) @ shared
        products = shared.T @ np.square(t_p_t) @ shared + mixed + mixed.T
        products += own.T @ np.tensordot(model.counts, z_a_z * (z_a_z - 2 * explained), 1) @ own
        grams = [flat[part].T @ self.own_reach[part] for part in rows.T.astype(bool) if part.any()]
        for i, first in enumerate(grams):
            turned = first.T.copy()
            products[i, : len(grams)] += [np.vdot(turned, second) for second in grams]
        return traces, products

    def fit(self, hessian: np.ndarray, centre: float, spread: float) -> MixedFit:
        """After `derivatives`, on the scale of the scores."""
        model, cells = self.model, self.model.is_cell
        variance = self.rss / model.df * spread**2
        unscaled = self.omega[np.ix_(cells, cells)]
        means = self.omega[cells] @ (model.tt @ self._solve_a(model.y[:, None]))[:, 0]
        reach = np.vstack([self.own_reach[:, cells], self.shared_reach[:, cells]])
        term = np.concatenate([np.tile(model.own_term, len(model.counts)), model.shared_term])
        active = np.flatnonzero(self.ratios)
        slopes = [reach[term == i].T @ reach[term == i] - self.shares[i] * unscaled for i in active]
        scale = np.outer(*[1 + self.ratios[active]] * 2)
        sizes, axes = np.linalg.eigh(hessian[np.ix_(active, active)] * scale)
        # As in lmerTest, a direction in which the deviance does not rise is left out.
        rising = axes[:, sizes > 1e-8] / np.sqrt(sizes[sizes > 1e-8])
        return MixedFit(
            means=centre + spread * means,
            covariance=variance * unscaled,
            variances=variance * np.array([*self.ratios, 1]),
            slopes=variance * np.reshape(slopes, (len(active), *unscaled.shape)),
            ratio_covariance=2 * scale * (rising @ rising.T),
            residual_df=model.df,
        )
