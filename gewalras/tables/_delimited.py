"""Split text into rows of cells.

The `csv` module either joins the rows after an unclosed quote in silence or, if strict, refuses a
space after a closing one. Nor can it say in which cell it failed.
"""

import re
from collections.abc import Iterator
from contextlib import suppress

from ..errors import InputError
from . import _header, _labels, _limits
from ._sheet import Row, Sheet, Source

_DECLARED = re.compile(r'"?sep=([^\w\n"])"?[,;\t ]*\n', re.IGNORECASE)
_DELIMITERS = ",;\t|"


def open_text(text: str, usual: str, source: Source) -> Sheet:
    """Return the rows of a text. `usual` is the delimiter to try first."""
    declared = _DECLARED.match(text)
    delimiter = declared[1] if declared else _delimiter(text, usual, source)
    _limits.check_text(source, text, delimiter)
    return Sheet(source, _rows(text, delimiter, source), delimiter)


def _delimiter(text: str, usual: str, source: Source) -> str:
    """Find the delimiter that sets the header's label apart, and splits the next row too."""
    counts = {mark: text.count(mark) for mark in usual + _DELIMITERS}
    _limits.require(source, text.count("\n"), _limits.ROWS, "rows")
    if max(counts.values()) > 4 * _limits.CELLS:  # more than the commas within numbers explain
        return max(counts, key=counts.__getitem__)
    possible = []
    for mark in filter(counts.__getitem__, counts):
        with suppress(InputError):
            rows = _rows(text, mark, source)
            header = _header.search(rows)[1]
            if header and len(header.cells) > 1:
                possible.append(mark)
                if len(next(rows, header).cells) > 2:
                    return mark
    return possible[0] if possible else max(counts, key=counts.__getitem__)


def _rows(text: str, delimiter: str, source: Source) -> Iterator[Row]:
    mark = re.escape(delimiter)
    # In quotes; or plain, which may begin with a quoted word; and then the end of the cell.
    cell = re.compile(
        rf'(?: *"([^"]*+(?:""[^"]*+)*+)" *?|((?: *"[^"\n]*+"|(?! *"))[^{mark}\n]*+))({mark}|\n|\Z)'
    )
    at = number = 0
    while at < len(text):
        number += 1
        end = text.find("\n", at)
        line = text[at:end] if end >= 0 else text[at:]
        if '"' not in line:
            cells = line.split(delimiter, _limits.ROWS)
            at += len(line) + 1
        else:
            cells, more = [], True
            while more and len(cells) <= _limits.ROWS:
                found = cell.match(text, at)
                if not found:
                    cause = "a quotation mark opens here and is not closed."
                    raise source.error(cause, number, len(cells))
                quoted, plain, after = found.groups()
                cells.append(plain if quoted is None else quoted.replace('""', '"'))
                at, more = found.end(), after == delimiter
        _limits.require(source, len(cells), _limits.ROWS, "columns")
        if not _labels.is_blank("".join(cells)):
            yield Row(number, cells)
