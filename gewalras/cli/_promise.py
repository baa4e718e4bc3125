"""Work out γ, L and what Theorem 2 promises, quickly even for a large table."""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from .._slopes import DENSE_LIMIT
from ..economy import Economy
from ..errors import InputError
from ..rates import best_step, q, steps_needed


class Promise(NamedTuple):
    """The constants of an economy. The last three are None unless γ > 0."""

    gamma: float
    lipschitz: float
    best_step: float | None = None
    q: float | None = None
    steps_for_six_digits: float | None = None


def promise(economy: Economy) -> Promise:
    """Return the promise for an economy that was read from a table."""
    gamma, L = economy.gamma or 0.0, _lipschitz(economy)
    if gamma <= 0:
        return Promise(gamma, L)
    L = max(L, gamma)
    if not math.isfinite(L) or (t := best_step(gamma, L)) == 0:  # beyond floating point
        return Promise(gamma, L, 0.0, 1.0, math.inf)
    return Promise(gamma, L, t, max(q(t, gamma, L), 0.0), steps_needed(t, gamma, L))


def natural_promise(economy: Economy) -> Promise | None:
    """Return the promise in natural units, or None if there is none or A overflows in them."""
    if (economy.gamma or 0) <= 0:
        return None
    try:
        return promise(economy.rescaled())
    except InputError:
        return None


def _lipschitz(economy: Economy) -> float:
    """Return `economy.lipschitz`, by a shorter way when the table is large.

    A table's slopes are diagonal, so its Jacobian is symmetric once the factors' rows change
    sign. L is then the largest eigenvalue in size, and Lanczos finds it with A as it is stored.
    """
    size = economy.n + economy.m
    if size > DENSE_LIMIT:
        jacobian = economy._problem.jacobian(np.zeros(size))
        signs = np.repeat([1.0, -1.0], [economy.n, economy.m])
        symmetric = LinearOperator((size, size), lambda d: signs * jacobian.times(d), dtype=float)
        start = np.random.default_rng(0).random(size)
        with suppress(ArpackError):
            found = eigsh(symmetric, 1, v0=start, ncv=40, tol=1e-7, maxiter=200)
            return abs(float(found[0][0]))
    return economy.lipschitz or 0.0
