"""Paths, options, and files that are not what their names say."""

import subprocess
import sys

import pytest

import gewalras as gw
from tests.tables.samples import VILLAGE, contents, rezipped, workbook


def test_the_content_and_not_the_suffix_tells_the_kind(read, village):
    for data, name in [
        (workbook(), "a.csv"),
        (VILLAGE, "a.xlsx"),
        (VILLAGE, "a.tsv"),
        (VILLAGE, "a"),
    ]:
        assert contents(read(data, name)) == contents(village)


def test_other_kinds_of_file_are_named(refusal):
    assert "(.xls)" in refusal(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500), "farm.xlsx")
    assert "a PDF" in refusal(b"%PDF-1.7\n")
    assert "(.ods)" in refusal(rezipped(workbook(), {"content.xml": "<a/>"}))
    assert "not an .xlsx workbook" in refusal(b"PK\x05\x06" + bytes(18))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("a.csv", "no such file"),
        ("b/a.csv", "no such file"),
        ("", "a folder"),
        ("a" * 999, "cannot"),
    ],
    ids=["file", "folder", "is a folder", "long"],
)
def test_a_path_that_leads_to_no_file(tmp_path, name, message):
    with pytest.raises(gw.InputError, match=message):
        gw.read_economy(str(tmp_path / name))


@pytest.mark.parametrize("path", [None, 3, b"a.csv", "", "a\0"])
def test_what_is_not_a_path(path):
    with pytest.raises(gw.InputError, match=r"^path is"):
        gw.read_economy(path)


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("decimal", ";"),
        ("encoding", "elvish"),
        ("encoding", "hex"),
        ("encoding", 8),
        ("sheet", 0),
        ("sheet", "a"),
    ],
)
def test_a_wrong_option_is_named(read, option, value):
    with pytest.raises(gw.InputError, match=f"{option} is {value!r}, but"):
        read(VILLAGE, **{option: value})


def test_only_a_workbook_needs_the_extra(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(workbook())
    code = """import sys; sys.modules["openpyxl"] = sys.modules["defusedxml"] = None
import gewalras as gw
gw.write_economy(gw.datasets.village(), sys.argv[1] + "/a.csv")
print(gw.read_economy(sys.argv[1] + "/a.csv"))
gw.read_economy(sys.argv[1] + "/a.xlsx")"""
    run = subprocess.run([sys.executable, "-c", code, tmp_path], capture_output=True, text=True)
    assert "2 goods" in run.stdout
    assert "[xlsx]" in run.stderr.splitlines()[-1]
