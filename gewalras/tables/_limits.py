"""How large a table may be. The reader and the writer apply the same tests."""

from ._sheet import Source

CELLS = 10_000_000
ROWS = 1_048_576  # as in a spreadsheet; a text file may have as many columns
SHEET_COLUMNS = 16_384
SHEETS = 1_000
NAME_LENGTH = 1_000
FILE_BYTES = 300_000_000
UNPACKED_BYTES = 600_000_000
TITLE_ROWS = 100


def require(source: Source, size: int, limit: int, what: str) -> None:
    """Refuse a file that has more than `limit` of something."""
    if size > limit:
        raise source.error(f"too large: the limit is {limit:,} {what}.")


def check_text(source: Source, text: str, delimiter: str) -> None:
    """Refuse too many rows or cells by counting, before any is parsed."""
    lines = text.count("\n")
    require(source, lines, ROWS, "rows")
    require(source, lines + text.count(delimiter), CELLS, "cells")
