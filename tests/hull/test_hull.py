import csv
import math

import pytest

import invented
import ratingcore
from ratingcore.hull import series

HULL = {
    "LWL": 10,
    "BWL": 3,
    "Tc": 0.6,
    "T": 2,
    "volume": 8,
    "Cp": 0.56,
    "LCB": -3,
    "Cm": 0.65,
    "Aw": 20,
}


def knots(froude):
    return froude * math.sqrt(98.1) * 3600 / 1852


@pytest.fixture
def estimate(write):
    def of(froude, heel=20, extrapolate=False, **changes):
        hull = write("h.toml", HULL | changes)
        return ratingcore.estimate_hulls(
            hull, speeds=[knots(froude)], heel=heel, extrapolate=extrapolate
        ).hulls[0]

    return of


def test_against_the_towing_tank(data):
    with (data / "delft/tank_tests.csv").open() as file:
        rows = [[float(cell) for cell in row] for row in list(csv.reader(file))[1:]]
    errors = [
        series.residuary(
            series.Form(lcb=lcb, prismatic=cp, slenderness=s, beam_draft=bt, length_beam=lb), fn
        )
        - measured
        for lcb, cp, s, bt, lb, fn, measured in rows
    ]
    assert len(errors) == 308
    assert math.sqrt(sum(error**2 for error in errors) / 308) <= 0.55


def test_each_formula_by_hand(estimate):
    hull = estimate(0.5)
    (point,) = hull.resistance
    wetted, speed, weight = 2.825 * math.sqrt(80), 0.5 * math.sqrt(98.1), 1025 * 9.81 * 8 / 1000
    drag, lb = 512.5 * speed**2 * wetted, 10 / 3
    assert hull.wetted_surface == pytest.approx(wetted, abs=0.005)
    residuary = (
        243.9994
        - 44.52551 * lb
        - 11.15456 * 5
        - 2.179046 * 3
        + 3.857403 * lb**2
        + 0.009676 * lb * 125
    )
    at_20 = -0.1976 - 0.148 * lb - 0.6593 * 5 + 0.1862 * 25 + 0.7489 * 3 - 0.1648 * 9
    expected = (
        drag * 0.075 / (math.log10(speed * 7 / 1.19e-6) - 2) ** 2,
        residuary * weight,
        drag * (6.747 * 0.3 + 2.517 * 5 + 3.71 * 1.5) / 1000 * 0.25 * math.radians(20),
        at_20 * weight * 6 * math.radians(20) ** 1.7,
    )
    assert (
        point.friction,
        point.residuary,
        point.heel_gerritsma,
        point.heel_keuning,
    ) == pytest.approx(expected, abs=0.006)


@pytest.mark.parametrize("froude", [0.2, 0.3, 0.36, 0.42])
def test_no_nearby_form_beats_the_best(estimate, froude):
    (point,) = estimate(froude).resistance
    least = estimate(froude, Cp=point.best_prismatic, LCB=point.best_lcb).resistance[0].residuary
    for cp in (0.52, 0.54, 0.56, 0.58, 0.6):
        for lcb in (-8, -4, -2, 0):
            assert estimate(froude, Cp=cp, LCB=lcb).resistance[0].residuary >= least - 0.05


def test_nothing_is_extrapolated_silently(estimate, run, write):
    (fast,) = estimate(0.76).resistance
    assert (fast.total, fast.flags) == (None, ("speed outside the series",))
    (full,) = estimate(0.3, Cp=0.65).resistance
    assert (full.total, full.flags) == (None, ("hull outside the series",))
    (forced,) = estimate(0.3, Cp=0.65, extrapolate=True).resistance
    assert forced.total
    assert forced.flags == ("hull outside the series",)
    assert estimate(0.3, heel=31).resistance[0].heel_keuning is None
    result = run("hull", write("h.toml", HULL | {"Cp": 0.65}), status=3)
    assert "Cp = 0.65 is outside the series" in result.stderr
    assert "design estimates" in result.stdout


def test_two_hulls_side_by_side(as_json):
    heavy, light = as_json("hull", "hull.toml", "hull-lighter.toml", "--speed", 7)["hulls"]
    assert light["resistance"][0]["total"] < heavy["resistance"][0]["total"]


def test_screening_compares_sister_ships(write, as_json):
    sisters = [invented.certificate(100 + n, Class="One design") for n in range(5)]
    sisters[2]["Draft"] *= 1.4
    result = as_json("hull", write("f.json", invented.fleet(30) + sisters))
    assert [(lead["name"], lead["ratio"], lead["compared_with"]) for lead in result["leads"]] == [
        ("Invented 102", "length_draft", "4 sister ships")
    ]
    assert len(result["boats"]) == 35
