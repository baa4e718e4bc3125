"""Run a method on a problem, and believe its answer only after checking it."""

import sys
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import cast

import numpy as np

from . import _inputs
from ._inputs import Vector
from ._problem import Problem
from .errors import InputError, NotConverged

SLOW = 50  # more steps than Newton usually needs


def tolerance(tol: float) -> float:
    """Read a tolerance for the residual, which never exceeds 1."""
    if (tol := _inputs.number(tol, "tol")) >= 1:
        raise InputError(f"tol is {tol:g}, but must be below 1: every point has a residual ≤ 1.")
    return tol


def until_settled(problem: Problem, points: Iterator[Vector], tol: float) -> Iterator[Vector]:
    """End a first-order method at the first point that passes, overflows or repeats."""
    largest, last = np.zeros(problem.size), np.empty(0)
    for s, y in enumerate(points):
        residual = problem.residual(y)
        largest = np.maximum(largest, np.abs(y))
        if residual > tol and s % 16 == 0:
            tidy = problem.tidied(y, tol * largest)
            if problem.residual(tidy) <= tol:
                y, residual = tidy, 0
        yield y
        if residual <= tol or not np.isfinite(y).all() or np.array_equal(y, last):
            return
        last = y


def run(
    problem: Problem,
    points: Iterable[Vector],
    tol: float,
    max_iter: int,
    progress: bool = False,
    when_slow: Callable[[], None] | None = None,
) -> tuple[Vector, int, float]:
    """Return a method's last point, its number of steps and its residual, if that is within tol.

    A method that has just worked out that residual may return it.

    Raises:
        NotConverged: If it is not. The caller adds advice to the message.
    """
    due, known = time.monotonic(), None

    def noted() -> Iterator[Vector]:
        nonlocal known
        known = yield from cast("Generator[Vector, None, float | None]", points)

    with np.errstate(all="ignore"):
        for s, y in enumerate(noted()):
            if s == SLOW and when_slow:
                when_slow()
            if progress and time.monotonic() >= due:
                _report(s, problem.residual(y))
                due = time.monotonic() + 1
            if s == max_iter:
                break
    residual = problem.residual(y) if known is None else known
    if progress and s:
        _report(s, residual)
    if residual <= tol:
        return y, s, residual
    steps = _inputs.count(s, "step")
    if not np.isfinite(y).all():
        raise NotConverged(f"The iterates overflowed after {steps}.", y, s, residual)
    how = "Stopped at max_iter," if s == max_iter else "Stalled"
    message = f"{how} after {steps}, with a residual of {residual:.1e}, above tol = {tol:g}."
    raise NotConverged(message, y, s, residual)


def _report(step: int, residual: float) -> None:
    print(f"step {step:>7,}   residual {residual:.1e}", file=sys.stderr, flush=True)
