"""Newton on the factor prices alone, for an economy whose slopes are diagonal.

If c(x) = c⁰ - Dx with D diagonal and positive, output is a closed form in the factor prices:
x(λ) = D⁻¹[c⁰ - Aᵀλ]₊. Only the m factor markets are left to clear. With b(λ) = b⁰ + Bλ, the
Jacobian of their excess supply b(λ) - Ax(λ) is B + A W Aᵀ, where W holds 1/D for the goods that
are made and 0 for the rest.
"""

from collections.abc import Generator

import numpy as np

from .._inputs import Vector
from .._problem import Problem
from ..operators import Affine
from ._factor_system import FactorSystem

PATIENCE = 15  # steps in a row that may fail to halve the residual


def is_reducible(problem: Problem) -> bool:
    """Say whether each price falls with its own output alone, and each supply is diagonal too."""
    c, b = problem.c, problem.b
    if not (problem.on_orthant and isinstance(c, Affine) and isinstance(b, Affine)):
        return False
    return bool(c.slope.ndim == b.slope.ndim == 1 and c.slope.max() < 0 <= b.slope.min())


def reduced_newton(
    problem: Problem, lam: Vector, tol: float
) -> Generator[Vector, None, Vector | None]:
    """Yield the points (x(λ), λ), and return the last if its factor markets clear to `tol`.

    A step may leave a factor price negative. The next step holds it at 0.
    """
    A, origin = problem.A, np.zeros(problem.size)
    (_, slope, B), c0 = problem.jacobian(origin), problem.c._value(origin[: problem.n])
    W, stock = -1 / slope, problem.b._value(origin[problem.n :])
    system = FactorSystem(A, W, B)
    profit = c0 - A.T @ lam if lam.any() else c0  # on the first unit of each good
    best, idle, last = np.inf, 0, np.empty(0, bool)
    while idle < PATIENCE:
        x = W * np.maximum(profit, 0)
        use = A @ x
        excess = use - stock - B * lam
        terms = np.abs(stock) + B * np.abs(lam)
        terms += use if problem.absolute_A is A else problem.absolute_A @ x
        free = np.where(lam != 0, lam > 0, excess > 0)
        residual = np.max(np.abs(excess) * free / np.maximum(terms, 1e-300))
        done = residual <= tol / 2 and lam.min() >= 0
        if done or last.size:
            yield (y := np.concatenate([x, np.maximum(lam, 0)]))
        if done or not np.isfinite(residual):
            return y if done else None
        idle, best = (0, residual) if residual < best / 2 else (idle + 1, best)
        # Solve loosely while the guess is changing, tightly once it has settled or if it lags.
        guess = np.concatenate([profit > 0, free])
        settled = np.array_equal(guess, last)
        accuracy = 0.0 if settled or idle else min(0.01, residual)
        accuracy = max(accuracy, 0.1 * tol / max(residual, tol))
        move = system.solve(guess[: problem.n], free, excess, -lam, accuracy)
        lam, last = lam + move, guess
        # Near the end, update the profit by the move alone: c⁰ - Aᵀλ loses digits near an LP.
        profit = profit - A.T @ move if settled else c0 - A.T @ lam
    return None
