"""Run the linters, the type checker and every test: python -m tools.check."""

import os
import subprocess
import sys

from . import ROOT, chromium

STEPS = [
    "ruff check .",
    "ruff format --check .",
    "tools.lint_book",
    "deno lint --quiet",
    "deno fmt --check --quiet",
    "mypy",
    "tools.book",  # the site's tests read it; this is quick when nothing has changed
    "pytest -q --numprocesses=auto --maxprocesses=4 --dist=worksteal",
]


def main() -> int:
    """Stop at the first step that fails."""
    chromium.ensure()
    quiet = {"DENO_NO_UPDATE_CHECK": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONUTF8": "1"}
    for step in STEPS:
        print(f"== {step}", flush=True)
        command = [sys.executable, "-m", *step.split()]
        if status := subprocess.run(command, cwd=ROOT, env=os.environ | quiet).returncode:
            return status
    return 0


if __name__ == "__main__":
    sys.exit(main())
