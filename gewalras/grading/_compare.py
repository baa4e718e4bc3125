"""Compare an answer with the right one and with typical mistakes, which may be sealed.

A seal lets a notebook recognise some numbers without holding them. Each number is placed on a
scale that is logarithmic away from 0, and cut into cells two tolerances wide. The seal keeps a
digest of the cells, and for each number a sixteenth by which to shift the scale so that the
number lies in the middle of its cell. A salt moves the whole scale, so that two seals of the same
numbers do not look alike. Handed-out notebooks hold seals, so their form is fixed:
"1:TOLERANCE:SALT:SHIFTS:DIGEST".
"""

import hashlib
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._check import Hint

SMALL = 0.01  # below this size a tolerance is absolute: tol · SMALL


def _scale(numbers: ArrayLike) -> NDArray[np.float64]:
    return np.arcsinh(np.ravel(np.asarray(numbers, dtype=float)) / SMALL)


def _cells(numbers: ArrayLike, tol: float, salt: int) -> NDArray[np.float64]:
    return _scale(numbers) / (2 * tol) + salt / 97


def _digest(cells: NDArray[np.float64], shifts: str) -> str:
    text = f"{shifts} {[int(cell) for cell in cells]}"
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def seal(numbers: ArrayLike, tol: float = 1e-3, salt: int = 0) -> str:
    """Return a text that `compare` takes in place of these numbers."""
    cells, sixteenths = np.divmod(np.round(16 * _cells(numbers, tol, salt)), 16)
    shifts = "".join(f"{int(shift):x}" for shift in sixteenths)
    return f"1:{tol:g}:{salt}:{shifts}:{_digest(cells, shifts)}"


def _is_close(found: ArrayLike, wanted: ArrayLike | str, tol: float) -> bool:
    place = _scale(found)
    if not np.isfinite(place).all():
        return False
    if not isinstance(wanted, str):
        target = _scale(wanted)
        return place.size == target.size and bool(np.all(np.abs(place - target) <= tol))
    _, width, salt, shifts, digest = wanted.split(":")
    if place.size != len(shifts):
        return False
    shift = np.array([int(digit, 16) for digit in shifts]) / 16
    return _digest(np.round(_cells(found, float(width), int(salt)) - shift), shifts) == digest


def compare(
    found: ArrayLike,
    right: ArrayLike | str,
    hint: str,
    mistakes: Mapping[str, ArrayLike | str] | None = None,
    *,
    tol: float = 1e-3,
) -> None:
    """Raise a `Hint` unless some numbers are the right ones.

    Args:
        found: The student's numbers, as read by `number`, `array` or `values`.
        right: The right ones, or a seal: a digest of them, made when a set is handed out.
        hint: What to say if they are wrong in no typical way.
        mistakes: For each typical mistake, its hint and the numbers, or seal, that it leads to.
        tol: The relative error allowed in each number, as if none were smaller than 0.01.
            The default passes four significant digits. A seal carries its own.

    >>> compare(0.25, 0.5, "Not yet.", {"That is the ratio of squared distances.": 0.5**2})
    Traceback (most recent call last):
    gewalras.grading._check.Hint: That is the ratio of squared distances.
    """
    if not _is_close(found, right, tol):
        known = (text for text, wrong in (mistakes or {}).items() if _is_close(found, wrong, tol))
        raise Hint(next(known, hint))
