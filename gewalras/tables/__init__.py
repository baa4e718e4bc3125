"""An economy as a table, in a CSV, TSV or .xlsx file."""

from ._read import read_economy
from ._write import write_economy

__all__ = ["read_economy", "write_economy"]
