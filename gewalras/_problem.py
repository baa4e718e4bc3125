"""The variational inequality as the methods see it: unchecked, and on any box."""

from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from . import _slopes
from ._inputs import Matrix, Vector
from .operators import Affine, Operator


class Jacobian(NamedTuple):
    """The Jacobian of g, which is [[c, -Aᵀ], [A, -b]], kept as its blocks."""

    A: Matrix
    c: Matrix
    b: Matrix

    def times(self, d: Vector) -> Vector:
        """Multiply a vector by the Jacobian."""
        x, lam = d[: self.A.shape[1]], d[self.A.shape[1] :]
        goods = _slopes.times(self.c, x) - self.A.T @ lam
        return np.concatenate([goods, self.A @ x - _slopes.times(self.b, lam)])

    def own(self) -> Vector:
        """Return the diagonal with its sign turned: positive for a well-defined economy."""
        return np.concatenate([-_slopes.diagonal(self.c), _slopes.diagonal(self.b)])

    def whole(self) -> Matrix:
        """Return the Jacobian as one sparse matrix."""
        A, c, b = map(_slopes.as_sparse, self)
        return sparse.block_array([[c, -A.T], [A, -b]], format="csc")

    def norm(self) -> float:
        """Return the spectral norm, or for some large Jacobians a proved bound on it.

        With diagonal slopes the Jacobian is symmetric once the factors' rows change sign. Its norm
        is then its largest eigenvalue in size, which Lanczos finds with A as it is stored.
        """
        m, n = self.A.shape
        if n + m > _slopes.DENSE_LIMIT and self.c.ndim == self.b.ndim == 1:
            signs = np.repeat([1.0, -1.0], [n, m])
            turned = LinearOperator((n + m, n + m), lambda d: signs * self.times(d), dtype=float)
            start = np.random.default_rng(0).random(n + m)
            with suppress(ArpackError):
                return abs(float(eigsh(turned, 1, v0=start, ncv=40, tol=1e-10, maxiter=200)[0][0]))
        return _slopes.spectral_norm(self.whole())

    def is_finite(self) -> bool:
        """Say whether both slopes are finite."""
        return all(np.isfinite(s.data if sparse.issparse(s) else s).all() for s in self[1:])


class Problem:
    """Find y in a box with (g(y), Y - y) ≤ 0 for all Y in it, where g is (33).

    For an economy the box is the orthant. `solve_vi` gives x other bounds.
    """

    def __init__(
        self, A: Matrix, c: Operator, b: Operator, box: tuple[Vector, Vector] | None = None
    ) -> None:
        self.A, self.c, self.b = A, c, b
        self.m, self.n = A.shape
        self.size = self.n + self.m
        self.on_orthant = box is None
        self.lower: Any = 0.0 if box is None else np.append(box[0], np.zeros(self.m))
        self.upper: Any = np.inf if box is None else np.append(box[1], np.full(self.m, np.inf))
        self.is_affine = isinstance(c, Affine) and isinstance(b, Affine)

    @cached_property
    def absolute_A(self) -> Matrix:
        """|A|, which is A itself, and no copy, when no entry is negative."""
        entries = self.A.data if sparse.issparse(self.A) else self.A
        return self.A if entries.min(initial=0) >= 0 else abs(self.A)

    def project(self, y: Vector) -> Vector:
        """Return the nearest point of the box."""
        return np.maximum(y, 0.0) if self.on_orthant else np.clip(y, self.lower, self.upper)

    def tidied(self, y: Vector, tiny: Vector) -> Vector:
        """Return y with its tiny entries at 0: an entry that tends to 0 may never land on it."""
        return self.project(np.where(np.abs(y) < tiny, 0, y))

    def g(self, y: Vector) -> Vector:
        """Return the pseudo-gradient (33)."""
        x, lam = y[: self.n], y[self.n :]
        return np.concatenate([self.c._value(x) - self.A.T @ lam, self.A @ x - self.b._value(lam)])

    def g_and_terms(self, y: Vector) -> tuple[Vector, Vector]:
        """Return g(y), and for each entry the total size of the terms that add up to it."""
        x, lam = y[: self.n], y[self.n :]
        price, cost = self.c._value(x), self.A.T @ lam
        supply, use = self.b._value(lam), self.A @ x
        g = np.concatenate([price - cost, use - supply])
        if self.absolute_A is not self.A or not self.on_orthant:
            cost, use = self.absolute_A.T @ lam, self.absolute_A @ np.abs(x)
        terms = [self.c._terms(x, price) + cost, self.b._terms(lam, supply) + use]
        return g, np.concatenate(terms)

    def jacobian(self, y: Vector) -> Jacobian:
        """Return the Jacobian of g at y."""
        return Jacobian(self.A, self.c._slope(y[: self.n]), self.b._slope(y[self.n :]))

    def violation(self, y: Vector, g: Vector) -> Vector:
        """Return by how much each entry breaks (37)-(39): |g|, unless a bound holds y back."""
        return np.maximum(g * (y < self.upper), -g * (y > self.lower))

    def residual(self, y: Vector) -> float:
        """Return the largest violation, as a share of the terms of its own market.

        A change of units multiplies a violation and its terms alike, so this number has none.
        """
        with np.errstate(all="ignore"):
            g, terms = self.g_and_terms(y)
            if not np.isfinite(terms).all():
                return self._residual_with_infinities(y, g, terms)
            return float((self.violation(y, g) / np.maximum(terms, 1e-300)).max()) + 0.0

    def _residual_with_infinities(self, y: Vector, g: Vector, terms: Vector) -> float:
        """An infinite entry of g is in order only where it presses y against a bound."""
        held = ((g < 0) & (y == self.lower)) | ((g > 0) & (y == self.upper))
        if not (np.isfinite(y).all() and np.isfinite(terms[~held]).all()):
            return np.inf
        return float((np.abs(g) / np.maximum(terms, 1e-300))[~held].max(initial=0))
