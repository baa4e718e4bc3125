"""`gewalras check` gives the assumptions and Theorem 2's promise."""

import json
import math

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import gewalras as gw


def checked(run, name):
    status, out, _ = run(f"check {name} --json")
    assert status == 0
    return json.loads(out, parse_constant=pytest.fail)


def test_the_villages_constants_in_both_units(run):
    report = checked(run, "village.csv")
    J = [[-1, 0, -1, -3], [0, -2, -2, -1], [1, 2, -1, 0], [3, 1, 0, -0.5]]
    natural = np.array([[1, 2], [3, 1]]) / np.sqrt(np.outer([1, 0.5], [1, 2]))
    for found, gamma, L in (
        (report, 0.5, np.linalg.norm(J, 2)),
        (report["natural_units"], 1, math.hypot(1, np.linalg.norm(natural, 2))),
    ):
        q, steps = 1 - (gamma / L) ** 2, found["steps_for_six_digits"]
        numbers = [found[key] for key in ("gamma", "lipschitz", "best_step", "q")]
        assert numbers == pytest.approx([gamma, L, gamma / L**2, q])
        assert q ** (steps / 2) <= 1e-6 < q ** ((steps - 1) / 2)
    assert report["well_defined"] is True


def test_the_readable_report(run):
    status, out, err = run("check village.csv")
    assert (status, err, out.count(" holds: ")) == (0, "", 3)
    assert out.splitlines()[-6:] == [
        "                       your units   natural units",
        "γ                             0.5               1",
        "L                         4.11554         4.66883",
        "best step t = γ/L²      0.0295201       0.0458759",
        "q(t)                      0.98524        0.954124",
        "steps for six digits        1,859             589",
    ]


def test_a_fixed_supply_gets_no_promise(run, edited):
    edited({"6,0.5": "6,0"})
    status, out, _ = run("check edited.csv")
    assert status == 0
    assert "Assumption C fails: the supply of land" in out
    assert "promises nothing" in out
    report = checked(run, "edited.csv")
    assert [verdict["holds"] for verdict in report["assumptions"].values()] == [True, True, False]
    assert (report["gamma"], report["q"], report["natural_units"]) == (0, None, None)


def test_a_rising_price_breaks_assumption_b(run, edited):
    edited({"-1,-2": "-1,2"})
    out = run("check edited.csv").out
    assert "Assumption B fails: the price of cloth rises with its output." in out
    assert "Is a sign mistyped?" in out


def test_a_rate_near_one_is_not_rounded_to_one(run, edited):
    edited({"6,0.5": "6,1e-9"})
    assert " 1 - " in run("check edited.csv").out


@settings(max_examples=15, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.sampled_from([1e-300, 1e-150, 1e-9, 1, 1e150, 1e300]), min_size=3, max_size=3))
def test_numbers_of_any_size_get_a_report(run, sizes):
    a, c, b = sizes
    gw.write_economy(gw.Economy([[a]], gw.Affine([1], -c), gw.Affine([1], b)), "far.csv")
    assert checked(run, "far.csv")["gamma"] == min(c, b)
    status, out, err = run("check far.csv")
    assert (status, err) == (0, "")
    assert "nan" not in out
