"""The `gewalras` command: solve or check an economy that is written as a table."""

from ._main import main

__all__ = ["main"]
