"""Semismooth Newton: guess which entries of y are at a bound, and solve g = 0 for the others."""

from collections.abc import Generator, Iterator

import numpy as np

from .._inputs import Mask, Vector
from .._problem import Problem
from .._units import natural_units
from ._linear import factor
from ._starts import starting_sizes
from .central_path import central_path
from .reduced import is_reducible, reduced_newton

RIDGE = 1e-11  # added to the slopes, in natural units, so that a tie gives no singular system


def newton(problem: Problem, start: Vector, tol: float) -> Generator[Vector, None, float | None]:
    """Yield Newton's iterates, and end with the first whose residual is at most `tol`.

    Diagonal slopes allow cheaper steps, on the factor prices alone, and those are tried first.
    Full steps are fast but may cycle. The safeguard is the central path, which leads to the
    equilibrium of a monotone economy from anywhere: when full steps stop gaining, follow it,
    and try them again from each better guess that it gives. If all fails the iterates just end.

    Returns:
        The last point's `Problem.residual` after the cheaper steps, which spares the caller a
        noticeable part of their cost, and otherwise None.
    """
    yield start
    if is_reducible(problem):
        y = yield from reduced_newton(problem, start[problem.n :], tol)
        if y is not None and (residual := problem.residual(y)) <= tol:
            return residual
    yield from _safeguarded(problem, start, tol)
    return None


def _safeguarded(problem: Problem, start: Vector, tol: float) -> Iterator[Vector]:
    if problem.residual(start) <= tol:
        return
    g = problem.g(start)
    free = ((start > problem.lower) | (g > 0)) & ((start < problem.upper) | (g < 0))
    if (yield from full_steps(problem, start, free, tol, patience=4)):
        return
    for sizes in starting_sizes(problem, start):
        for y, guess, free in central_path(problem, sizes):
            yield y
            if problem.residual(y) <= tol:
                return
            if guess is not None and (yield from full_steps(problem, guess, free, tol, patience=2)):
                return


def full_steps(
    problem: Problem, y: Vector, free: Mask, tol: float, patience: int
) -> Generator[Vector, None, bool]:
    """Yield full Newton steps, and return whether they reached `tol`.

    They stop after `patience` steps in a row that neither halve the residual nor bring the
    guess closer to settling.
    """
    best, fewest, idle = np.inf, free.size + 1, 0
    largest, units = np.abs(y), None
    while idle < patience:
        (g, terms), jacobian = problem.g_and_terms(y), problem.jacobian(y)
        if not (np.isfinite(g).all() and jacobian.is_finite()):
            return False
        if units is None or not problem.is_affine:
            units = natural_units(jacobian, g - jacobian.times(y))
        solve = factor(jacobian, RIDGE / units**2, free, units)
        move = solve(g)
        move += solve(g + jacobian.times(move))  # takes back the ridge's bias
        target, forecast = y + move, g + jacobian.times(move)
        if not np.isfinite(target).all():
            return False
        # A free entry that overshot its bound is held there; a held one that is pulled in is freed.
        pulled = np.where(forecast > 0, y < problem.upper, y > problem.lower)
        pulled &= np.abs(forecast) > 1e-14 * terms
        now_free = np.where(free, (target > problem.lower) & (target < problem.upper), pulled)
        changes, free = int(np.sum(now_free != free)), now_free
        before, y = y, problem.project(target)
        residual = problem.residual(y)
        if not problem.is_affine and not changes and residual > best / 2:
            # On a curve a full step may overshoot. Take the best of the shorter ones.
            y = min(
                (problem.project(before + 0.7**k * move) for k in range(50)), key=problem.residual
            )
            residual = problem.residual(y)
        if residual > tol:
            tidy = problem.tidied(y, 1e-9 * largest)
            if (tidy != y).any() and (tidier := problem.residual(tidy)) < residual:
                y, residual = tidy, tidier
        yield y
        if residual <= tol:
            return True
        idle = 0 if residual < best / 2 or changes < fewest else idle + 1
        best, fewest, largest = (
            min(best, residual),
            min(fewest, changes),
            np.maximum(largest, abs(y)),
        )
    return False
