"""Find the header below any title, and learn from it what each column holds."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice

from . import _labels, _limits
from ._labels import PRICE, SUPPLY, SUPPLY_INTERCEPT, SUPPLY_SLOPE
from ._names import Names
from ._numbers import is_number
from ._sheet import Row, Sheet, shown


@dataclass
class Header:
    """The header row, and the columns of the factors' names, the goods and the supply labels."""

    row: Row
    names: int
    goods: dict[str, int]
    supply: dict[str, int]


def search(rows: Iterator[Row]) -> tuple[list[Row], Row | None]:
    """Return the rows of the title, and the first row with a cell "supply intercept"."""
    title: list[Row] = []
    for row in islice(rows, _limits.TITLE_ROWS + 1):
        if _labels.find(row, SUPPLY_INTERCEPT) is not None:
            return title, row
        title.append(row)
    return title, None


def read_header(sheet: Sheet) -> Header:
    """Read as far as the header, and leave `sheet.rows` at the row below it."""
    error = sheet.source.error
    title, row = search(sheet.rows)
    if row is None:
        if not title:
            raise error("there is nothing in it.")
        for above in title:
            refuse_lookalike(sheet, SUPPLY_INTERCEPT, above)
        raise error(
            "no header found. The first row of the table names the goods, "
            "and has a column 'supply intercept'."
        )
    _check_title(sheet, title, row)
    ahead = list(islice(sheet.rows, 2))
    sheet.rows = chain(ahead, sheet.rows)
    # The corner may be blank, so the rows below also show where the table begins.
    corner = min(next(_labels.filled(each)) for each in (row, *ahead))
    goods, supply = Names(sheet, "good"), {}
    columns = {}
    for j in _labels.filled(row):
        label = _labels.label(row.cells[j])
        if label in SUPPLY and j == corner:
            raise error("the factors' names must be in a column to the left.", row.number, j)
        if label in SUPPLY:
            goods.claim(label, row.number, j)
            supply[label] = j
        elif j != corner:
            columns[goods.add(row.cells[j], row.number, j)] = j
    if SUPPLY_SLOPE not in supply:
        refuse_lookalike(sheet, SUPPLY_SLOPE, row, corner + 1)
    if not columns:
        raise error("the header names no good.", row.number)
    return Header(row, corner, columns, supply)


def refuse_lookalike(sheet: Sheet, label: str, row: Row, start: int = 0) -> None:
    """Refuse a cell of a row that seems to be a missing label, misspelt."""
    cells = [cell for cell in row.cells[start:] if isinstance(cell, str)]
    if near := _labels.lookalike(label, cells):
        cause = f"is {shown(near)} meant to be {label!r}? Correct it, or choose another name."
        raise sheet.source.error(cause, row.number, row.cells.index(near, start))


def _check_title(sheet: Sheet, title: list[Row], header: Row) -> None:
    """Refuse to pass over a part of the table, as after sorting its rows."""
    intercepts = _labels.find(header, SUPPLY_INTERCEPT) or 0
    for row in title:
        prices = [j for label in PRICE if (j := _labels.find(row, label)) is not None]
        if prices and intercepts == next(_labels.filled(header)) < prices[0]:
            cause = "the table is transposed. Give each good a column, and each factor a row."
            raise sheet.source.error(cause, row.number, prices[0])
        if is_number(row.at(intercepts)) or (prices and any(map(is_number, row.cells))):
            cause = f"these numbers are above the header, row {header.number}. Move or delete them."
            raise sheet.source.error(cause, row.number)
