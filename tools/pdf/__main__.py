"""Build the book, and print it as one PDF that the site then offers: python -m tools.pdf."""

import argparse
import sys
from pathlib import Path

from .. import ROOT, chromium
from ..book import build
from . import NAME, Unprintable
from .publish import publish


def main(root: Path = ROOT) -> int:
    """Return the exit status, having said where the PDF is or why there is none."""
    if status := build(root):
        return status
    site = root / "_build" / "html"
    print("Printing it...", flush=True)
    try:
        with chromium.launch() as browser:
            pages = publish(browser, root, site)
    except (Unprintable, OSError) as error:
        print(f"No PDF was written.\n{error}", file=sys.stderr)
        return 1
    size = (site / NAME).stat().st_size / 1e6
    print(f"The PDF has {pages} pages ({size:.1f} MB), and the site offers it:\n  {site / NAME}")
    return 0


if __name__ == "__main__":
    argparse.ArgumentParser(description=__doc__).parse_args()
    sys.exit(main())
