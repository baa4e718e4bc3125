"""Write an economy as a table."""

import os

from scipy import sparse

from ..economy import Economy
from ..errors import InputError
from ..operators import Affine
from ._output import write_rows


def write_economy(economy: Economy, path: str | os.PathLike[str]) -> None:
    """Write an economy as a table."""
    c, b = economy.c, economy.b
    if not (isinstance(c, Affine) and isinstance(b, Affine) and c.slope.ndim == b.slope.ndim == 1):
        raise InputError("A table holds only straight lines with no cross effects.")
    A = economy.A.toarray() if sparse.issparse(economy.A) else economy.A
    rows = [["factor", *economy.goods, "supply intercept", "supply slope"]]
    for i, name in enumerate(economy.factors):
        rows.append([name, *A[i].tolist(), float(b.intercept[i]), float(b.slope[i])])
    rows.append(["price intercept", *c.intercept.tolist(), None, None])
    rows.append(["price slope", *c.slope.tolist(), None, None])
    write_rows(path, rows)
