"""Solve (B + A W Aᵀ) d = r for the free factors: the one costly part of a reduced Newton step."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy import linalg, sparse

from .._inputs import Mask, Matrix, Vector

CHOLESKY_LIMIT = 5000  # the most factors for which the matrix is ever formed
LARGE = 2 * 10**6  # entries of A, past which copying some columns costs less than it saves
RIDGE = 1e-12  # as a share of the diagonal: keeps the matrix regular where B is 0


class FactorSystem:
    """The system, solved by conjugate gradients for as long as they are cheaper than Cholesky.

    Products with A are bound by memory, so they begin in single precision. That limits what one
    step gains, but not the answer: Newton measures its residual in double precision.
    """

    def __init__(self, A: Matrix, W: Vector, B: Vector) -> None:
        self.A, self.W, self.B = A, W, B
        m, entries = A.shape[0], A.size
        # What one factorization costs, counted in products with A and Aᵀ.
        cost = 20 + m**3 // (150 * entries + 10**6) if sparse.issparse(A) else m // 10
        self.budget = min(cost, 300) if m <= CHOLESKY_LIMIT else 300
        self.single = m > 50
        self._part: tuple[Mask, Matrix] | None = None
        if sparse.issparse(A):
            own = _entrywise(A, np.square) @ W
        else:
            own = np.einsum("ij,ij,j->i", A, A, W)  # the same, with no copy of A
        self.diagonal = np.maximum(B + own, 1e-300)

    @cached_property
    def _single_A(self) -> Matrix:
        return _entrywise(self.A, lambda entries: entries.astype(np.float32))

    def _single_product(self, made: Mask) -> Callable[[Vector], Vector]:
        """If a large sparse economy leaves many goods unmade, skip their columns."""
        A, W = self._single_A, self.W * made
        if sparse.issparse(A) and A.size > LARGE and made.mean() < 0.8:
            if self._part is None or (made & ~self._part[0]).any():
                self._part = None  # frees the old copy first
                self._part = made, A[:, np.flatnonzero(made)]
            A, W = self._part[1], W.compress(self._part[0])
        return self._product(A, W)

    def solve(self, made: Mask, free: Mask, r: Vector, held: Vector, accuracy: float) -> Vector:
        """Return d, equal to `held` outside `free`, with a relative residual of `accuracy`."""
        d = np.where(free, 0, held)
        if self.single:
            times = self._single_product(made)
            found, self.single = self._iterate(times, free, r, d, max(accuracy, 1e-5), self.budget)
            if self.single:
                return found
        times = self._product(self.A, self.W * made)
        if free.size > CHOLESKY_LIMIT:
            return self._iterate(times, free, r, d, max(accuracy, 1e-10), 10 * self.budget)[0]
        return self._factor(made, free, r - times(d), d)

    def _product(self, A: Matrix, W: Vector) -> Callable[[Vector], Vector]:
        W, At, B = W.astype(A.dtype), A.T, self.B + RIDGE * self.diagonal
        return lambda v: A @ (W * (At @ v.astype(A.dtype))) + B * v

    def _iterate(
        self,
        times: Callable[[Vector], Vector],
        free: Mask,
        r: Vector,
        d: Vector,
        accuracy: float,
        most: int,
    ) -> tuple[Vector, bool]:
        """Run conjugate gradients from d, preconditioned by the diagonal. Say if they finished."""
        weight = free / self.diagonal
        r = r - times(d) if d.any() else r
        p = weight * r
        size = r @ p
        goal = accuracy**2 * size
        for _ in range(most):
            if not size > goal:
                break
            image = times(p)
            length = size / (p @ image)
            d, r = d + length * p, r - length * image
            z = weight * r
            size, before = r @ z, size
            p = z + size / before * p
        return d, bool(size <= goal)

    def _factor(self, made: Mask, free: Mask, r: Vector, d: Vector) -> Vector:
        part = self.A[free][:, made] * np.sqrt(self.W[made])
        H = part @ part.T
        H = H.toarray() if sparse.issparse(H) else H
        ridge = RIDGE * self.diagonal[free]
        H[np.diag_indices_from(H)] += self.B[free] + ridge
        try:
            factors = linalg.cho_factor(H.T, lower=True, overwrite_a=True, check_finite=False)
        except linalg.LinAlgError:
            return np.full(d.size, np.nan)
        d[free] = linalg.cho_solve(factors, r[free], check_finite=False)
        d[free] += linalg.cho_solve(factors, ridge * d[free], check_finite=False)  # undo the ridge
        return d


def _entrywise(A: Matrix, function: Callable[[Vector], Matrix]) -> Matrix:
    """Apply a function to A's entries. A sparse result shares A's indices."""
    if sparse.issparse(A):
        return sparse.csc_array((function(A.data), A.indices, A.indptr), A.shape)
    return function(A)
