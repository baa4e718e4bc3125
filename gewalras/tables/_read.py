"""Read an economy from a table."""

import csv
import os
from pathlib import Path

import numpy as np

from .._extras import needs
from ..economy import Economy
from ..errors import InputError
from ..operators import Affine


def read_economy(
    path: str | os.PathLike[str],
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> Economy:
    """Read an economy from a table."""
    suffix = Path(path).suffix.lower()
    try:
        if suffix == ".xlsx":
            with needs("xlsx"):
                import openpyxl
            book = openpyxl.load_workbook(path, data_only=True)
            header, *rows = (book[sheet] if sheet else book.active).values
        else:
            with open(path, encoding=encoding or "utf-8-sig", newline="") as stream:
                header, *rows = csv.reader(stream, delimiter="\t" if suffix == ".tsv" else ",")
        table = np.array(
            [[float(str(v or 0).replace(decimal or ".", ".")) for v in row[1:]] for row in rows]
        )
        names = [row[0] for row in rows]
        m, n = names.index("price intercept"), header.index("supply intercept") - 1
    except (OSError, ValueError, LookupError) as error:
        raise InputError(f"{path}: {error}") from None
    c = Affine(table[m, :n], table[m + 1, :n] if "price slope" in names else 0)
    b = Affine(table[:m, n], table[:m, n + 1] if "supply slope" in header else 0)
    return Economy(table[:m, :n], c, b, goods=header[1 : n + 1], factors=names[:m])
