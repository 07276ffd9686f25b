"""Bayesian optimisation. This is the only module that knows scikit-optimize."""

import itertools
import warnings
from collections.abc import Callable, Sequence

import numpy as np
import sklearn
from scipy.optimize import minimize
from skopt import gp_minimize
from skopt.learning import GaussianProcessRegressor
from skopt.learning.gaussian_process.kernels import ConstantKernel, Matern

_CANDIDATES = 500
_REFIT_EVERY = 10
_WORTHWHILE_GAIN = 1e-4
"""scikit-optimize's 0.01 is more than good projections differ by, so it would only explore."""


def maximise(
    objective: Callable[..., float],
    bounds: Sequence[tuple[float, float]],
    *,
    evaluations: int,
    random_starts: int,
    seed: int,
) -> list[tuple[float, ...]]:
    """Give the arguments tried, the best first. Each is searched on a log scale between its bounds.

    After the random starts, each evaluation is the one among a few hundred random candidates with
    the highest expected improvement under a Gaussian process.
    """
    kernel = ConstantKernel(1.0, (0.01, 1000.0)) * Matern(
        np.ones(len(bounds)), (0.01, 100.0), nu=2.5
    )
    process = GaussianProcessRegressor(
        kernel, normalize_y=True, noise="gaussian", optimizer=_occasional_kernel_fit()
    )
    # With so few points, checking the arguments is much of what a fit of the process costs.
    unchecked = sklearn.config_context(assume_finite=True, skip_parameter_validation=True)
    with unchecked, warnings.catch_warnings():
        # A kernel parameter at its bound, or a repeated evaluation, does the search no harm.
        warnings.filterwarnings("ignore", module="sklearn|skopt")
        result = gp_minimize(
            lambda arguments: -objective(*arguments),
            [(float(low), float(high), "log-uniform") for low, high in bounds],
            base_estimator=process,
            n_calls=evaluations,
            n_initial_points=min(random_starts, evaluations),
            acq_func="EI",
            acq_optimizer="sampling",
            n_points=_CANDIDATES,
            xi=_WORTHWHILE_GAIN,
            random_state=seed,
        )
    ranked = np.argsort(result.func_vals, kind="stable")
    return [tuple(map(float, result.x_iters[index])) for index in ranked]


def _occasional_kernel_fit() -> Callable[..., tuple[np.ndarray, float]]:
    """Fitting the kernel costs as much as a t-SNE, and one more evaluation hardly changes it."""
    calls = itertools.count()
    best = (np.empty(0), 0.0)

    def fit(loss: Callable, start: np.ndarray, bounds: np.ndarray) -> tuple[np.ndarray, float]:
        nonlocal best
        if next(calls) % _REFIT_EVERY == 0:
            result = minimize(loss, start, method="L-BFGS-B", jac=True, bounds=bounds)
            best = (result.x, result.fun)
        return best

    return fit
