"""Write rows to a file, whole or not at all."""

import csv
import os
import secrets
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from .._extras import needs
from ..errors import InputError


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a temporary path beside `path`, and move it into place if all goes well."""
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".{secrets.token_hex(8)}{Path(path).suffix}")
    try:
        temporary.touch(exist_ok=False)
        try:
            yield temporary
            os.replace(temporary, target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None


def write_rows(path: str | os.PathLike[str], rows: Iterable[Sequence[str | float | None]]) -> None:
    """Write rows as CSV, TSV or .xlsx, by the suffix of `path`."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".csv", ".tsv", ".xlsx"):
        raise InputError(f"{path}: the name must end in .csv, .tsv or .xlsx.")
    with replacing(path) as temporary:
        if suffix == ".xlsx":
            with needs("xlsx"):
                import openpyxl
            book = openpyxl.Workbook()
            for row in rows:
                book.active.append(list(row))
            book.save(temporary)
        else:
            with temporary.open("w", encoding="utf-8", newline="") as stream:
                csv.writer(stream, delimiter="," if suffix == ".csv" else "\t").writerows(rows)
