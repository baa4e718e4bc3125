"""An economy is (A, c, b)."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs, _slopes, _units
from ._inputs import Matrix, Vector
from ._problem import Problem
from .assumptions import Assumptions, check_curve, check_matrix
from .errors import InputError
from .operators import Affine, Operator, as_operator

Curve: TypeAlias = ArrayLike | Callable[[Vector], ArrayLike]


class Economy:
    """An economy that makes n goods from m factors.

    With c and b fixed it is a linear program. Let c answer to output and it is Kuhn's
    Walras-Wald model. Let b answer to factor prices too and it is the generalized equilibrium.
    An economy keeps its own copy of every array and does not change: to alter one, make another.

    Args:
        A: m factors by n goods, as lists, an array or a sparse matrix. A[i, j] is the amount
            of factor i in one unit of good j, and may have either sign.
        c: The prices of the goods: a fixed vector, an `Affine`, a `ConstantElasticity` or any
            function of the output x. A function is called only where x ≥ 0.
        b: The supplies of the factors, likewise, as a function of their prices λ.
        goods: The names of the goods.
        factors: The names of the factors.
        gamma: For callables, a γ for which you know that (42) holds.
        lipschitz: For callables, an L for which you know that (62) holds.

    >>> economy = Economy([[1, 2], [3, 1]], Affine([12, 9], [-1, -2]), Affine([4, 6], [1, 0.5]))
    >>> economy.gamma, round(economy.lipschitz, 5)
    (0.5, 4.11554)
    """

    def __init__(
        self,
        A: ArrayLike | Matrix,
        c: Curve,
        b: Curve,
        *,
        goods: Iterable[str] | None = None,
        factors: Iterable[str] | None = None,
        gamma: float | None = None,
        lipschitz: float | None = None,
    ) -> None:
        A = _inputs.matrix(A, "A")
        m, n = A.shape
        columns = f"A has {_inputs.count(n, 'column')} (goods)."
        rows = f"A has {_inputs.count(m, 'row')} (factors)."
        hint = " Is A transposed?" if m != n else ""
        self._problem = Problem(
            A, as_operator(c, "c", n, columns + hint), as_operator(b, "b", m, rows + hint)
        )
        self._goods = None if goods is None else _inputs.names(goods, "goods", n, columns)
        self._factors = None if factors is None else _inputs.names(factors, "factors", m, rows)
        self._gamma = None if gamma is None else _inputs.number(gamma, "gamma", zero=True)
        self._lipschitz = None if lipschitz is None else _inputs.number(lipschitz, "lipschitz")
        self._check_declared()

    def _check_declared(self) -> None:
        """Refuse a declared γ or L that the economy is known not to have."""
        gamma, L, slack = self._gamma, self._lipschitz, 1 + 1e-9
        if gamma is not None:
            for name, most in (("α", self.alpha), ("β", self.beta), ("lipschitz", L)):
                if most is not None and gamma > most * slack:
                    raise InputError(f"gamma is {gamma:g}, but cannot exceed {name} = {most:g}.")
        exact = self._problem.is_affine and self._problem.size <= _slopes.DENSE_LIMIT
        if L is not None and exact and L * slack < self._norm():
            raise InputError(f"lipschitz is {L:g}, but this g needs at least {self._norm():.10g}.")

    def __repr__(self) -> str:
        return f"<Economy of {_inputs.count(self.n, 'good')} and {_inputs.count(self.m, 'factor')}>"

    @property
    def A(self) -> Matrix:
        """The m by n matrix of factor requirements: an array, or sparse if it was given so."""
        return self._problem.A

    @property
    def c(self) -> Operator:
        """Prices as a function of output. A fixed vector becomes an `Affine` of slope 0."""
        return self._problem.c

    @property
    def b(self) -> Operator:
        """Supplies as a function of factor prices. A fixed vector becomes an `Affine` too."""
        return self._problem.b

    @property
    def n(self) -> int:
        """The number of goods."""
        return self._problem.n

    @property
    def m(self) -> int:
        """The number of factors."""
        return self._problem.m

    @cached_property
    def goods(self) -> tuple[str, ...]:
        """The names of the goods: "good 1", "good 2", ... unless given."""
        return self._goods or tuple(f"good {j + 1}" for j in range(self.n))

    @cached_property
    def factors(self) -> tuple[str, ...]:
        """The names of the factors: "factor 1", "factor 2", ... unless given."""
        return self._factors or tuple(f"factor {i + 1}" for i in range(self.m))

    @cached_property
    def alpha(self) -> float | None:
        """The best α in (7): 0 for fixed prices, negative if c is not monotone, None if unknown."""
        return _slopes.modulus(-self.c.slope)[0] if isinstance(self.c, Affine) else None

    @cached_property
    def beta(self) -> float | None:
        """The best β in (8): 0 for fixed stocks, negative if b is not monotone, None if unknown."""
        return _slopes.modulus(self.b.slope)[0] if isinstance(self.b, Affine) else None

    @property
    def gamma(self) -> float | None:
        """γ in (42): as declared, or else min(α, β), or None where that cannot be known."""
        if self._gamma is not None or self.alpha is None or self.beta is None:
            return self._gamma
        return min(self.alpha, self.beta)

    @cached_property
    def lipschitz(self) -> float | None:
        """L in (62): as declared, or else the least one, or None where that cannot be known.

        For a large sparse economy whose least L is slow to find, it is a larger, proved one.
        """
        if self._lipschitz is not None or not self._problem.is_affine:
            return self._lipschitz
        return self._norm()

    def _norm(self) -> float:
        return self._problem.jacobian(np.zeros(self.n + self.m)).norm()

    def _point(self, y: ArrayLike, name: str, *, inside: bool = True) -> Vector:
        """Read a point y = (x, λ), which must lie in the orthant if `inside`."""
        because = f"must have {self.n + self.m}: x, then λ, in one flat array."
        point = _inputs.vector(y, name, self.n + self.m, because)
        if inside:
            _inputs.require(point >= 0, point, name, "0 or more")
        return point.copy()

    def g(self, y: ArrayLike) -> Vector:
        """Return the pseudo-gradient (33) at y = (x, λ): unit profits, then excess demands.

        >>> Economy([[2]], c=[5], b=[3]).g([1, 2])
        array([ 1., -1.])
        """
        x, lam = np.split(self._point(y, "y", inside=not self._problem.is_affine), [self.n])
        return np.concatenate([self.c(x) - self.A.T @ lam, self.A @ x - self.b(lam)])

    def check(self) -> Assumptions:
        """Say which of Assumptions A, B and C hold, with a witness for each that fails.

        >>> Economy([[1]], c=Affine([5], -1), b=[3], factors=["land"]).check()
        Assumption A holds: every factor is used, and every good needs a factor.
        Assumption B holds: c is strongly decreasing, with α = 1.
        Assumption C fails: the supply of land does not answer to its price.
        """
        return Assumptions(
            check_matrix(self.A, self.goods, self.factors),
            check_curve(self.c, -1, self.goods, self._gamma),
            check_curve(self.b, +1, self.factors, self._gamma),
        )

    def residual(self, y: ArrayLike) -> float:
        """Return the worst violation of (37)-(39) at y, on a scale of 0 to 1 in any units.

        An entry of g is in violation if it is positive, or if it is negative while its entry of
        y is positive. Each violation is divided by the total size of the terms that add up to
        that entry: for good j, its price's intercept, the effect of output, and its unit cost.

        >>> Economy([[2]], c=[5], b=[3]).residual([1.5, 2.5])
        0.0
        """
        return self._problem.residual(self._point(y, "y"))

    def error_bound(self, y: ArrayLike, step: float | None = None) -> float | None:
        """Return a proved bound on ‖y - y*‖, or None unless γ > 0 (and, given a step, L) is known.

        With a step t the bound is (1 + tL)/(tγ) · ‖y - P(y + t g(y))‖. Without one it is the
        limit of that as t → 0, which needs no L. Both allow for the rounding in g.

        >>> economy = Economy([[1]], c=Affine([3], -1), b=Affine([1], 1))
        >>> round(economy.error_bound([2, 1.1]), 4)     # y* = (2, 1)
        0.1414
        """
        y = self._point(y, "y")
        t = None if step is None else _inputs.number(step, "step")
        if self.gamma is None or self.gamma <= 0:
            return None
        g, terms = self._problem.g_and_terms(y)
        rounding = 4 * np.finfo(float).eps * np.linalg.norm(terms)
        if t is None:
            return float((np.linalg.norm(self._problem.violation(y, g)) + rounding) / self.gamma)
        if self.lipschitz is None:
            return None
        move_per_step = np.linalg.norm(np.maximum(g, -y / t)) + rounding
        return float((1 + t * self.lipschitz) * move_per_step / self.gamma)

    def natural_units(self, at: ArrayLike | None = None) -> Vector:
        """Return the units, for `rescaled`, in which every own slope is ±1.

        A good or factor with no slope gets the unit that brings its entries of A near 1.

        Args:
            at: Where to measure the slopes, if c or b is not affine. By default, at all ones.

        >>> Economy([[1]], c=Affine([3], -4), b=Affine([1], 0.01)).natural_units()
        array([ 0.5, 10. ])
        """
        problem = self._problem
        y = np.ones(problem.size) if at is None else self._point(at, "at")
        if problem.is_affine:
            y = np.zeros(problem.size)
        with np.errstate(all="ignore"):
            jacobian = problem.jacobian(y)
        if not jacobian.is_finite():
            raise InputError("c or b has no finite slope at the point `at`. Give another.")
        return _units.natural_units(jacobian, problem.g(y) - jacobian.times(y))

    def rescaled(self, units: ArrayLike | None = None) -> "Economy":
        """Return the same economy in other units, by default the natural ones.

        A point z of the new economy is the point y = units · z of this one. So good j is now
        counted in lots of units[j], factor i in lots of 1/units[n + i], and money is unchanged.
        A declared γ or L does not carry over.

        >>> economy = Economy([[1]], c=Affine([3], -4), b=Affine([1], 0.01))
        >>> economy.rescaled().A, economy.rescaled().gamma
        (array([[5.]]), 1.0)
        """
        units = self.natural_units() if units is None else self._point(units, "units")
        _inputs.require(units > 0, units, "units", "positive")
        x, lam = np.split(units, [self.n])
        A, c, b = (
            _slopes.stretched(self.A, lam, x),
            self.c._rescaled(x, x),
            self.b._rescaled(lam, lam),
        )
        return Economy(A, c, b, goods=self._goods, factors=self._factors)
