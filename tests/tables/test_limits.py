"""Files that are too large are refused, by the reader and the writer alike."""

import io
import random
import struct
import tracemalloc
import zipfile

import numpy as np
import pytest
from scipy import sparse

import gewalras as gw
from gewalras.tables import _limits
from tests.tables.samples import SHEET, VILLAGE, contents, rezipped, workbook


def test_a_file_is_refused_by_its_size_alone(tmp_path):
    with (path := tmp_path / "big.csv").open("wb") as stream:
        stream.truncate(300_000_001)
    with pytest.raises(gw.InputError, match="the limit is 300,000,000 bytes"):
        gw.read_economy(path)


def test_cells_and_rows_are_counted_before_any_is_read(refusal):
    bad_first_row = VILLAGE + "x,text,1,1,1\n"
    assert "10,000,000 cells" in refusal(bad_first_row + ("," * 10_000 + "\n") * 1000)
    assert "1,048,576 rows" in refusal(bad_first_row + "\n" * 1_048_576)


def claiming(data, size):
    """Change the unpacked size that the zip's directory gives for the sheet."""
    at = data.rindex(SHEET.encode()) - 22
    return data[:at] + struct.pack("<I", size) + data[at + 4 :]


def test_a_workbook_that_unpacks_to_gigabytes_is_not_unpacked(refusal):
    assert "600,000,000 bytes, unpacked" in refusal(claiming(workbook(), 4_000_000_000))


def test_a_bomb_is_refused_whether_or_not_it_owns_to_its_size(refusal):
    bomb = rezipped(workbook(), {SHEET: ("<sheetData>", "<sheetData>" + " " * 10_000_000)})
    assert "over 100 times its size" in refusal(bomb)
    assert "damaged" in refusal(claiming(bomb, 1000))


@pytest.mark.parametrize("part", [SHEET, "xl/workbook.xml", "xl/styles.xml"])
def test_xml_entities_are_refused(refusal, part):
    with zipfile.ZipFile(io.BytesIO(workbook())) as archive:
        text = archive.read(part).decode()
    assert "damaged" in refusal(
        rezipped(workbook(), {part: '<!DOCTYPE a [<!ENTITY e "1">]>' + text})
    )


@pytest.mark.parametrize("kind", ["deep", "long"])
def test_xml_that_no_sheet_needs_is_refused(refusal, kind):
    junk = (
        "<a>" * 30_000
        if kind == "deep"
        else f'<a b="{random.Random(0).randbytes(700_000).hex()}"/>'
    )
    data = rezipped(workbook(), {SHEET: ("<sheetData>", "<sheetData>" + junk)})
    assert "far more XML than its cells need" in refusal(data)


def test_a_packing_that_cannot_be_bounded_is_refused(refusal):
    assert "packed in a way" in refusal(rezipped(workbook(), {}, zipfile.ZIP_BZIP2))


def test_blanks_before_far_cells_count_as_cells(refusal, monkeypatch):
    monkeypatch.setattr(_limits, "CELLS", 100_000)
    assert "100,000 cells" in refusal(workbook(**{f"XFD{i}": " " for i in range(6, 20)}))


@pytest.mark.parametrize(
    ("shape", "name", "message"),
    [((4000, 4000), "a.csv", "10,000,000 cells"), ((1, 16_383), "a.xlsx", "16,384 columns")],
)
def test_the_writer_refuses_a_table_that_is_too_large(tmp_path, shape, name, message):
    economy = gw.Economy(sparse.eye_array(*shape), np.ones(shape[1]), np.ones(shape[0]))
    with pytest.raises(gw.InputError, match=message):
        gw.write_economy(economy, tmp_path / name)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
def test_at_the_limit_what_is_written_can_be_read(tmp_path, monkeypatch, name):
    economy = gw.Economy(np.eye(2), [1, 2], [3, 4], goods=["a,b,c", "d\ne"])
    written = 0
    for limit in range(14, 22):
        monkeypatch.setattr(_limits, "CELLS", limit)
        try:
            gw.write_economy(economy, tmp_path / name)
        except gw.InputError:
            continue
        written += 1
        assert contents(gw.read_economy(tmp_path / name)) == contents(economy)
    assert 0 < written < 8


def test_memory_is_a_small_multiple_of_the_file(tmp_path):
    A = np.random.default_rng(0).random((200, 300))
    gw.write_economy(gw.Economy(A, A[0], A[:, 0]), path := tmp_path / "a.csv")
    tracemalloc.start()
    try:
        gw.read_economy(path)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 4 * path.stat().st_size
