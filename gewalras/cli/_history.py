"""Retrace a run, step by step. The methods are deterministic, so the same points come again."""

import math
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from .._inputs import Vector
from .._run import until_settled
from ..methods.highs import highs
from ..methods.newton import newton
from ..rates import best_step, q
from ..result import Equilibrium
from ..solver import Step, _first_order


class History(NamedTuple):
    """How a run went.

    Attributes:
        residuals: The residual at the start, and after each step.
        distances: The distance from each of those points to the answer.
        tol: The residual that was asked for.
        rate: √q(t), if Theorem 2 makes a promise about this run.
    """

    residuals: Vector
    distances: Vector
    tol: float
    rate: float | None


def replay(eq: Equilibrium, step: Step, tol: float) -> History:
    """Return the history of the call of `solve` that gave `eq`, with this step and tolerance."""
    residual, answer = eq.economy._problem.residual, eq.y
    points = islice(_points(eq, step, tol), eq.iterations + 1)
    residuals, distances = np.array([(residual(y), np.linalg.norm(y - answer)) for y in points]).T
    return History(residuals, distances, tol, _rate(eq, step))


def _points(eq: Equilibrium, step: Step, tol: float) -> Iterator[Vector]:
    """Not `iterate`, whose Newton aims at another tolerance and so takes other steps."""
    problem = eq.economy._problem
    start = np.zeros(problem.size)
    if eq.iterations == 0:
        return iter([eq.y])
    if eq.method in ("ppg", "extragradient"):
        return until_settled(problem, _first_order(eq.economy, eq.method, step, start), tol)
    corner = highs(problem) if eq.method == "highs" else None
    return newton(problem, start if corner is None else corner, tol)


def _rate(eq: Equilibrium, step: Step) -> float | None:
    if eq.method != "ppg" or isinstance(step, str) or (gamma := eq.economy.gamma or 0) <= 0:
        return None
    L = eq.economy.lipschitz or math.inf
    ratio = q(step or best_step(gamma, L), gamma, L)
    return math.sqrt(max(ratio, 0)) if ratio < 1 else None
