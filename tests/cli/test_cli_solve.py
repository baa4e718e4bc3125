"""`gewalras solve` prints the equilibrium, or says why it cannot."""

import csv
import json
import re

import numpy as np
import openpyxl
import pytest

import gewalras as gw

X, LAM = {"bread": 23 / 12, "cloth": 41 / 24}, {"labour": 4 / 3, "land": 35 / 12}
FIXED = {"4,1": "4,0", "6,0.5": "6,0", "-1,-2": "0,0"}


def strict(text):
    return json.loads(text, parse_constant=pytest.fail)


def test_the_table_is_the_one_that_python_prints(run, village):
    assert run("solve village.csv") == (0, f"{gw.solve(village)}\n", "")


@pytest.mark.parametrize(
    ("options", "method"),
    [
        ("", "newton"),
        ("--method newton", "newton"),
        ("--method ppg", "ppg"),
        ("--step 0.05 --max-iter 1e4", "ppg"),
        ("--method extragradient --step backtrack", "extragradient"),
    ],
)
def test_json_maps_names_to_the_numbers_worked_by_hand(run, options, method):
    status, out, err = run(f"solve village.csv --json {options}")
    report = strict(out)
    assert (status, err, report["method"], report["warnings"]) == (0, "", method, [])
    assert (report["x"], report["lam"]) == (pytest.approx(X), pytest.approx(LAM))
    assert report["price"] == pytest.approx({"bread": 121 / 12, "cloth": 67 / 12})
    assert report["use"] == pytest.approx({"labour": 16 / 3, "land": 179 / 24})


def test_the_step_and_the_tolerance_reach_the_solver(run, village):
    report = strict(run("solve village.csv --json --step 0.04 --tol 1e-4").out)
    assert report["iterations"] == gw.solve(village, step=0.04, tol=1e-4).iterations
    assert 1e-6 < report["residual"] <= 1e-4


def test_json_stands_alone_beside_a_warning_and_a_saved_file(run, edited):
    edited({"bread": "crème brûlée"}, "cp1252")
    _, out, err = run("solve edited.csv --json --output out.csv")
    (warning,) = strict(out)["warnings"]
    assert "crème brûlée" in strict(out)["x"]
    assert err == f"gewalras: warning: {warning}\n"
    assert "1252" in warning
    assert "--encoding" in warning
    assert "encoding=" not in warning


def test_the_options_for_reading_reach_the_reader(run, edited, village):
    edited({"bread": "хлеб", ",": ";", "0.5": "0,5", "4;1": "4;1,000"}, "koi8-r")
    _, out, err = run("solve edited.csv --json --encoding koi8-r --decimal ,")
    assert (strict(out)["x"]["хлеб"], err) == (pytest.approx(X["bread"]), "")
    gw.write_economy(village, "book.xlsx")
    book = openpyxl.load_workbook("book.xlsx")
    book.copy_worksheet(book.active).title = "other"
    book["other"]["B1"] = "buns"
    book.save("book.xlsx")
    assert run("solve book.xlsx").error().endswith("Say which with --sheet.\n")
    assert list(strict(run("solve book.xlsx --json --sheet other").out)["x"]) == ["buns", "cloth"]


def test_a_doubtful_decimal_mark_is_settled_by_the_option(run, edited):
    edited({",": "\t", "0.5": "1,500"})
    assert run("check edited.csv").error().endswith('with --decimal "." or --decimal ",".\n')
    assert "β = 1." in run("check edited.csv --decimal ,").out
    assert strict(run("check edited.csv --json --decimal .").out)["lipschitz"] > 1500


def test_every_row_is_shown(run):
    gw.write_economy(gw.Economy(np.ones((1, 70)), gw.Affine(np.ones(70), -1), [1]), "long.csv")
    shown = re.findall(r"^good (\d+) ", run("solve long.csv").out, re.MULTILINE)
    assert shown == [str(j) for j in range(1, 71)]


@pytest.mark.parametrize("name", ["out.csv", "out.tsv", "OUT.XLSX"])
def test_the_saved_table_has_slack_markets_right(run, edited, name):
    edited(FIXED | {"12,9": "12,1"})  # land allows 2 loaves, and leaves 2 days of labour idle
    assert run(f"solve edited.csv --output {name}").out.endswith(f"Wrote {name}.\n")
    if name.endswith("XLSX"):
        header, *rows = map(list, openpyxl.load_workbook(name).active.values)
    else:
        with open(name, encoding="utf-8-sig", newline="") as file:
            header, *rows = csv.reader(file, delimiter="," if "csv" in name else "\t")
        rows = [row[:2] + [float(cell) if cell else None for cell in row[2:]] for row in rows]
    assert header == ["kind", "name", "quantity", "price", "unit cost", "supply"]
    assert rows == [
        pytest.approx(["good", "bread", 2, 12, 12, None]),
        pytest.approx(["good", "cloth", 0, 1, 4, None]),
        pytest.approx(["factor", "labour", 2, 0, None, 4]),
        pytest.approx(["factor", "land", 6, 4, None, 6]),
    ]


def test_a_name_is_not_a_formula_in_a_saved_table(run, edited):
    edited({"bread": "=1+2"})
    run("solve edited.csv --output out.xlsx")
    cell = openpyxl.load_workbook("out.xlsx").active["B2"]
    assert (cell.value, cell.data_type) == ("=1+2", "s")
    run("solve edited.csv --output out.csv")
    with open("out.csv", encoding="utf-8-sig", newline="") as file:
        name = list(csv.reader(file))[1][1]
    assert name.endswith("=1+2")
    assert not name.startswith("=")


@pytest.mark.parametrize("slope", ["0.01", "100"])
def test_a_rising_price_is_reported_whether_or_not_there_is_an_answer(run, edited, slope):
    edited({"-1,-2": f"-1,{slope}"})
    warning = run("solve edited.csv").err.splitlines()[0]
    assert warning.startswith("gewalras: warning: ")
    assert "Assumption B" in warning
    assert "cloth" in warning


def test_a_wrong_cell_is_named(run, edited):
    edited({"land,3": "land,three"})
    assert re.search(r"edited\.csv.*B3.*three", run("solve edited.csv --json").error())
    assert "absent.csv" in run("solve absent.csv").error()


def test_no_equilibrium_has_its_own_status(run, edited, folder):
    edited(FIXED | {"labour,1": "labour,0", "land,3": "land,0"})
    assert "more of bread always pays" in run("solve edited.csv --json --output out.csv").error(3)
    assert not (folder / "out.csv").exists()


@pytest.mark.parametrize(
    ("changes", "options", "advice"),
    [
        ({}, "--max-iter 1 --method ppg", "Try a larger --max-iter. Or leave out both --method"),
        ({}, "--step 5 --max-iter 99", "only steps below 2γ/L² = 0.059"),
        ({}, "--method extragradient --max-iter 3", "another --step or a larger --max-iter"),
        (FIXED | {"labour,1,2": "labour,1,1"}, "--method newton --max-iter 1", "`gewalras check`"),
        (FIXED, "--method ppg --step 0.1 --max-iter 9", "Try --method extragradient"),
    ],
)
def test_advice_is_in_the_commands_terms(run, edited, changes, options, advice):
    edited(changes | {"12,9": "12.3456789,9.87654321"})
    message = run(f"solve edited.csv {options}").error(4)
    assert advice in message
    assert not re.search(r'economy\.|max_iter|"|(?<!-)\b(tol|method|start)\b', message)
