"""Work out γ, L and what Theorem 2 promises."""

import math
from typing import NamedTuple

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
    gamma, L = economy.gamma or 0.0, economy.lipschitz or 0.0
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
