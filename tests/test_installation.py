"""Install into a clean environment, as a user would. These tests download the dependencies."""

import json
import os
import shlex
import shutil
import subprocess
import sys
import venv

import pytest

import gewalras as gw
from tools import ROOT
from tools.chromium import visit
from tools.notebooks.bundle import WHEEL, build_wheel

pytestmark = [pytest.mark.install, pytest.mark.browser]

# An ASCII locale, in which any reading or writing that names no encoding is an error.
PLAIN = {
    "LC_ALL": "C",
    "PYTHONUTF8": "0",
    "PYTHONCOERCECLOCALE": "0",
    "PYTHONWARNDEFAULTENCODING": "1",
    "PYTHONWARNINGS": "ignore",
}
STRICT = "import warnings; warnings.filterwarnings('error', module='gewalras')\n"


def wheel(folder):
    build_wheel(folder)
    return (folder / WHEEL).as_uri()


def repository(folder):
    """Commit the working tree, so that what is installed is what is being tested."""
    ignored = shutil.ignore_patterns(".*", "_build", "build", "__pycache__", "*.egg-info")
    copy = shutil.copytree(ROOT, folder / "repository", ignore=ignored)
    who = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (["init"], ["add", "."], [*who, "commit", "--no-gpg-sign", "-nm", "All"]):
        subprocess.run(["git", *command], cwd=copy, check=True, capture_output=True)
    return copy.as_uri().replace("file://", "git+file://localhost")  # older pips want a host


@pytest.mark.parametrize("source", [wheel, repository])
def test_an_installed_package_solves_runs_its_command_and_shows_a_lab(source, tmp_path, browser):
    address, home = source(tmp_path), tmp_path / "my work"
    venv.create(home / "env", symlinks=os.name != "nt")
    scripts = home / "env" / ("Scripts" if os.name == "nt" else "bin")
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "GIT_DIR"))}

    def run(program, *arguments, fails=False):
        locale, command = PLAIN, [scripts / program, *arguments]
        if program == "pip":  # ours, installing there, which saves installing pip itself
            locale, command = {}, [sys.executable, "-m", "pip", "--python=env", *arguments]
        done = subprocess.run(command, cwd=home, env=inherited | locale, capture_output=True)
        assert bool(done.returncode) == fails, done.stderr.decode()
        return (done.stderr if fails else done.stdout).decode()

    run("pip", "install", "--no-compile", f"gewalras @ {address}")
    script = "import gewalras as gw; print(gw.solve(gw.datasets.us_economy(0.8)).lam[-1])"
    price, origin = run("python", "-c", f"{STRICT}{script}; print(gw.__path__[0])").splitlines()
    assert round(1000 * float(price)) == 312
    assert (home / origin).is_relative_to(home / "env")
    assert (home / origin / "py.typed").exists()
    assert not [name for name in ("tools", "tests") if (home / origin).with_name(name).exists()]

    assert gw.__version__ in run("gewalras", "--version")
    run("gewalras", "example", "village", "--output", "village.csv")
    answer = json.loads(run("gewalras", "solve", "village.csv", "--json"))
    assert answer["x"] == pytest.approx({"bread": 23 / 12, "cloth": 41 / 24})
    assert "Assumption B holds" in run("gewalras", "check", "village.csv")
    assert "openpyxl" in run("gewalras", "solve", "village.csv", "--output=a.xlsx", fails=True)

    show = "import sys, gewalras as gw; sys.stdout.buffer.write(gw.labs.step().html().encode())"
    advice = run("python", "-c", show, fails=True).partition("Run: pip ")[2].splitlines()[0]
    extra = shlex.split(advice) if source is wheel else ["install", f"gewalras[labs] @ {address}"]
    run("pip", *extra, "--no-compile")
    page = tmp_path / "lab.html"
    page.write_text('<meta charset="utf-8">' + run("python", "-c", STRICT + show), "utf-8")
    with visit(browser, page.as_uri()) as seen:
        seen.page.locator("[data-lab=step] svg path").first.wait_for(state="attached")
        assert seen.errors == seen.blocked == []
