"""Pick a method for an economy, and turn its last point into a result or into an explanation."""

from collections.abc import Iterator
from functools import cache
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs
from ._diagnosis import could_be_runaway, impossibility
from ._inputs import Vector
from ._run import run, tolerance, until_settled
from .economy import Economy
from .errors import InputError, NotConverged
from .methods.extragradient import extragradient, extragradient_backtracking
from .methods.highs import highs, is_linear_program
from .methods.newton import newton
from .methods.ppg import ppg, ppg_backtracking
from .rates import best_step, steps_needed
from .result import Equilibrium

Step: TypeAlias = float | Literal["backtrack"] | None

MAX_ITER = {"auto": 1000, "ppg": 100_000, "extragradient": 100_000, "newton": 1000}


def iterate(
    economy: Economy, method: str = "ppg", *, step: Step = None, start: ArrayLike | None = None
) -> Iterator[Vector]:
    """Yield a method's iterates y⁰, y¹, ... for ever. They are unchecked, and free to diverge.

    The arguments are those of `solve`. A method that can go no further repeats its last point.

    >>> from itertools import islice
    >>> import gewalras as gw
    >>> economy = gw.Economy([[1]], c=gw.Affine([3], -1), b=gw.Affine([1], 1))
    >>> list(islice(gw.iterate(economy, "ppg", step=0.5, start=[0, 0]), 3))
    [array([0., 0.]), array([1.5, 0. ]), array([2.25, 0.25])]
    """
    method, step, y = _read(economy, method, step, start)
    if method in ("auto", "newton"):
        if np.all(y > 0):
            _require_finite(economy, y)
        return _endless(newton(economy._problem, y, tol=1e-14), y)
    return _endless(_first_order(economy, method, step, y), y)


def _endless(points: Iterator[Vector], y: Vector) -> Iterator[Vector]:
    while True:
        with np.errstate(all="ignore"):
            y = next(points, y)
        yield y.copy()


def solve(
    economy: Economy,
    method: str = "auto",
    *,
    step: Step = None,
    start: ArrayLike | None = None,
    tol: float = 1e-11,
    max_iter: int | None = None,
    progress: bool = False,
) -> Equilibrium:
    """Return an equilibrium, checked against (37)-(39). If there are several, any one.

    Args:
        economy: The economy.
        method: "auto" needs no tuning: it gives a linear program to HiGHS and all else to
            "newton", a safeguarded semismooth Newton method. "ppg" is the paper's method (59),
            and "extragradient" its repair for γ = 0. These two work in the economy's own units.
        step: The step t of "ppg" or "extragradient", or "backtrack" to search for it as the
            method goes. The defaults are γ/L² and 1/(2L), or a search if those are unknown.
            Given a step, "auto" means "ppg".
        start: The first point y = (x, λ) ≥ 0. The default is 0, or all ones if c or b is not
            affine.
        tol: The largest `Economy.residual` to accept.
        max_iter: The most steps to take: by default 1,000, or 100,000 for "ppg" and
            "extragradient".
        progress: Whether to print the residual to standard error, about once a second.

    Raises:
        NoEquilibrium: If an economy with affine or fixed c and b is infeasible or unbounded.
        NotConverged: If no equilibrium was found for any other reason.
        InputError: If an argument is wrong.

    >>> import gewalras as gw
    >>> eq = gw.solve(gw.Economy([[1, 2], [3, 1]], c=[12, 9], b=[4, 6]))
    >>> eq.x, eq.lam
    (array([1.6, 1.2]), array([3., 3.]))
    """
    method, step, y = _read(economy, method, step, start)
    problem, tol = economy._problem, tolerance(tol)
    max_iter = MAX_ITER[method] if max_iter is None else _inputs.whole(max_iter, "max_iter")

    @cache
    def refuse_if_impossible() -> None:
        if problem.is_affine and (error := impossibility(economy)):
            raise error from None

    if method == "auto" and is_linear_program(problem):
        if (corner := highs(problem)) is None:
            refuse_if_impossible()
        else:
            y, method = corner, "highs"  # Newton checks it, and mends any loose digits
    if method in ("ppg", "extragradient"):
        points = until_settled(problem, _first_order(economy, method, step, y), tol)
        when_slow = None
    else:
        points, when_slow = newton(problem, y, tol), refuse_if_impossible
    try:
        answer, steps, residual = run(problem, points, tol, max_iter, progress, when_slow)
    except NotConverged as failure:
        refuse_if_impossible()
        if np.all(y > 0):
            _require_finite(economy, y)
        failure.args = (f"{failure} {_advice(economy, method, step)}",)
        raise failure from None
    if could_be_runaway(problem, answer) and (error := impossibility(economy, answer)):
        if problem.is_affine:
            raise error
        message = f"The iterates ran away. To judge by the slopes at the last one, {error}"
        raise NotConverged(message, answer, steps, residual)
    x, lam = np.split(answer, [economy.n])
    return Equilibrium(economy, x, lam, "newton" if method == "auto" else method, steps, residual)


def _read(
    economy: Economy, method: str, step: Step, start: ArrayLike | None
) -> tuple[str, Step, Vector]:
    """Check the arguments that `solve` and `iterate` share, and fill in what is left out."""
    if not isinstance(economy, Economy):
        raise InputError(f"economy is a {type(economy).__name__}, but must be a gewalras.Economy.")
    if not isinstance(method, str) or method not in MAX_ITER:
        raise InputError(f"method is {method!r}, but must be one of {list(MAX_ITER)}.")
    if step is not None and not (isinstance(step, str) and step == "backtrack"):
        step = _inputs.number(step, "step")
    if step is not None and method == "newton":
        raise InputError('step has no meaning for method="newton". Leave it out, or use "ppg".')
    if step is not None and method == "auto":
        method = "ppg"
    affine = economy._problem.is_affine
    size = economy.n + economy.m
    y = np.full(size, 0.0 if affine else 1.0) if start is None else economy._point(start, "start")
    if not affine:
        economy.g(y)  # a callable that returns NaN or the wrong length is refused here
    return method, step, y


def _require_finite(economy: Economy, start: Vector) -> None:
    x, lam = np.split(start, [economy.n])
    for name, value in (("c", economy.c(x)), ("b", economy.b(lam))):
        _inputs.require(np.isfinite(value), value, f"At start, {name}", "finite")


def _first_order(economy: Economy, method: str, step: Step, y: Vector) -> Iterator[Vector]:
    _require_finite(economy, y)
    g, project = economy._problem.g, economy._problem.project
    if method == "ppg":
        if step is None and (economy.gamma or 0) > 0 and economy.lipschitz:
            step = best_step(economy.gamma or 0, economy.lipschitz)
        fixed, searching = ppg, ppg_backtracking
    else:
        if step is None and economy.lipschitz:
            step = 1 / (2 * economy.lipschitz)
        fixed, searching = extragradient, extragradient_backtracking
    return fixed(g, project, y, step) if isinstance(step, float) else searching(g, project, y)


def _advice(economy: Economy, method: str, step: Step) -> str:
    """Say what to try after a failure."""
    if method not in ("ppg", "extragradient"):
        return (
            "See whether economy.check() finds c or b sloping the wrong way, and whether the "
            "factors can limit every good. If all is well, try another start or a looser tol."
        )
    other = "Or leave out both method and step."
    gamma, L = economy.gamma, economy.lipschitz
    if method == "ppg" and gamma is not None and gamma <= 0:
        return f'Theorem 2 needs γ > 0, and here γ = {gamma:g}. Try "extragradient". {other}'
    if method == "ppg" and gamma and L:
        best = best_step(gamma, L)
        t = step if isinstance(step, float) else best
        if t >= 2 * best:
            return f"Theorem 2 covers only steps below 2γ/L² = {2 * best:.3g}. {other}"
        promise = f"Theorem 2 promises six digits only after {steps_needed(t, gamma, L):.3g} steps."
        return f"{promise} Try economy.rescaled(), or a larger max_iter. {other}"
    return f"Try another step, economy.rescaled() or a larger max_iter. {other}"
