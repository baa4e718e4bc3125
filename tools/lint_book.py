"""Run ruff on the code of the chapters and the sets: python -m tools.lint_book [PAGE ...]."""

import subprocess
import sys
import tempfile
from pathlib import Path

import jupytext

from . import ROOT

# In a chapter, imports come where they are needed and a bare name shows its value.
RULES = ["--select=E,F,W,B,UP,NPY", "--ignore=E402,E741,B018,B905"]
# A set imports for its students. Its checks are folded away, use each closure at once, and have
# two names that are filled in later.
SETS = ["--line-length=120", "--extend-ignore=B023,F401", "--config=builtins=['SEALED', 'SEED']"]


def lint(pages: list[Path], options: list[str]) -> int:
    """Return ruff's exit status for the pages."""
    with tempfile.TemporaryDirectory() as folder:
        for page in pages:
            notebook = jupytext.read(page, fmt="md:myst")
            notebook.cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
            jupytext.write(notebook, Path(folder, f"{page.stem}.ipynb"))
        command = [sys.executable, "-m", "ruff", "check", "--isolated", "--no-cache", *RULES]
        return subprocess.run([*command, *options, "."], cwd=folder).returncode


if __name__ == "__main__":
    every = [*ROOT.glob("book/*.md"), *ROOT.glob("exercises/*.md")]
    chosen = [Path(name) for name in sys.argv[1:]] or every
    sets = [page for page in chosen if page.stem.startswith("set")]
    chapters = [page for page in chosen if page not in sets]
    groups = [(chapters, ["--line-length=88"]), (sets, SETS)]
    sys.exit(max(lint(pages, options) for pages, options in groups if pages))
