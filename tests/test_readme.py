"""The README's commands and the docs' links. Its Python runs as a doctest."""

import re
import shlex
from importlib.util import find_spec

import pytest

from gewalras.cli import main
from tools import ROOT

README = (ROOT / "README.md").read_text(encoding="utf-8")
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def test_the_examples_of_the_command_run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for line in re.findall(r"^\$ gewalras (.*)", README, re.M):
        assert main(shlex.split(line)) == 0, line
    assert "1.91667" in capsys.readouterr().out
    written = {path.name for path in tmp_path.iterdir()}
    assert written == {"village.csv", "result.xlsx", "markets.png"}


def test_each_make_target_runs_the_module_that_is_listed_beside_it():
    listed = dict(re.findall(r"^\| `make (\w+).*?` \| `python -m ([\w.]+)", README, re.M))
    makefile = (ROOT / "Makefile").read_text(encoding="utf-8")
    assert listed == dict(
        re.findall(r"^(\w+):.*\n\t@?\$\(BIN\)/python -m ([\w.]+)", makefile, re.M)
    )
    assert "book" in listed
    assert all(map(find_spec, listed.values()))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_page_is_listed_and_its_links_lead_somewhere(page):
    assert page.parent == ROOT or f"(docs/{page.name})" in README
    prose = re.sub(r"(?s)(`+).*?\1", "", page.read_text(encoding="utf-8"))
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        assert target.is_file()
        if anchor:
            heading = f"(?im)^#+ {anchor.replace('-', '.')}$"
            assert re.search(heading, target.read_text(encoding="utf-8")), anchor
