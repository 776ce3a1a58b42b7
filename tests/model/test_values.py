"""A value that a program builds gets the checks that a file gets."""

import datetime as dt
from decimal import Decimal

import numpy as np
import pytest
from edges import DAY, MAIN, RIG, said

import ratingcore
from ratingcore import Boat, Certificate, InputError, Sail

WIDTHS = {symbol: size for symbol, size in MAIN.items() if symbol.isupper()}


@pytest.fixture
def built(here, engine):
    sound = {
        "name": "Gannet",
        "certificate": ratingcore.read_certificates(here / "fleet.json").find("Gannet"),
        "date": DAY,
        "crew": [80, 90],
        "sails": [Sail(id="M", kind="mainsail", measurements=WIDTHS)],
        "measurements": RIG,
    }
    return lambda **changes: ratingcore.check(Boat(**sound | changes), engine=engine)


def jib(kind="headsail", **sizes):
    return [Sail(id="J", kind=kind, measurements={"HLU": 10, "HLP": 4, **sizes})]


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({}, "pass"),
        ({"date": dt.datetime(2026, 6, 13, 10)}, "pass"),
        ({"crew": np.array([80, 90])}, "pass"),
        ({"sails": jib("Genoa", HLU=30, HLP=10)}, "fail"),
        ({"sails": jib(JGM=3.9)}, "incomplete"),
        ({"sails": jib(half=3.9)}, "incomplete"),
        ({"measurements": RIG | {"DISPL": 3000}}, "incomplete"),
        ({"measurements": RIG | {"loa": 12}}, "incomplete"),
        ({"measurements": RIG | {"Displacement": 3000}}, "incomplete"),
        ({"features": {"furler": "no"}}, "pass"),
        ({"features": {"Furler": True}, "sails": jib()}, "fail"),
        ({"race": {"mainsails": 0}}, "fail"),
        ({"name": "Tern"}, "incomplete"),
    ],
)
def test_a_built_boat_gets_the_verdict_of_her_file(built, changes, verdict):
    assert built(**changes).verdict == verdict


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"crew": [200, 200, -300]}, r"crew\[3\] = -300 is negative"),
        ({"crew": [float("nan")]}, "must be a number"),
        ({"crew": [Decimal("NaN")]}, "must be a number"),
        ({"crew": [True]}, "must be a number"),
        ({"crew": "665"}, "must be a number"),
        ({"crew": 665}, "each person's weight"),
        ({"date": "2026-06-13"}, "not a date"),
        ({"notified": DAY}, "not a date and time"),
        ({"measurements": {"P": 12000}}, "millimetres"),
        ({"measurements": {"P": float("inf")}}, "must be a number"),
        ({"measurements": {"DSPM": 5000, "DISPL": 3000}}, "DSPM is given twice"),
        ({"measurements": {"P": 12, "E": 2}}, "M: impossible shape"),
        ({"features": {"furler": "perhaps"}}, "neither yes nor no"),
        ({"features": {"lifelines": "triple"}}, "unknown value"),
        ({"sails": jib() * 2}, "another sail has this id"),
        ({"sails": [MAIN]}, "Sail objects"),
        ({"certificate": "INV 34"}, "must be a Certificate"),
        ({"certificate_areas": {"kite": 80}}, "unknown kind"),
        ({"certificate_areas": {"mizzen": -1}}, "negative"),
        ({"race": {"spinakers": 1}}, 'did you mean "spinnakers"'),
        ({"race": {"spinnakers": -1}}, "whole number"),
        ({"race": {"family": "XX"}}, "use one of"),
    ],
)
def test_an_impossible_boat_is_refused(built, changes, cause):
    with pytest.raises(InputError, match=cause):
        built(**changes)


@pytest.mark.parametrize(
    ("sail", "cause"),
    [
        ({"kind": "kite"}, "unknown kind"),
        ({"kind": "mainsail", "measurements": {"HLU": 10}}, "a mainsail has no HLU"),
        ({"kind": "headsail", "measurements": {"HLP": -4}}, "negative"),
        ({"kind": "mainsail", "measurements": {"MUW": 2, "MTW": 1}}, "impossible shape"),
        ({"kind": "headsail", "roach": "some"}, "neither yes nor no"),
    ],
)
def test_an_impossible_sail_is_refused(sail, cause):
    with pytest.raises(InputError, match=cause):
        Sail(id="S", **sail)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"printed": {"APHT": -1}}, "negative"),
        ({"printed": {"APHT": float("nan")}}, "must be a number"),
        ({"particulars": {"CrewWT": "600"}}, "must be a number"),
        ({"season": 26}, "must be a year"),
        ({"allowances": {"beat": [900]}}, "from_rows"),
    ],
)
def test_an_impossible_certificate_is_refused(fields, cause):
    with pytest.raises(InputError, match=cause):
        Certificate(name="Invented", **fields)


def test_a_certificates_dates_and_family_are_as_the_feeds_have_them(built):
    held = Certificate(name="Gannet", family="dh", issued=DAY, valid_until=dt.datetime(2026, 7, 1))
    assert "The number of crew is 3" in said(built(certificate=held, crew=[60] * 3), "fail")


@pytest.mark.parametrize("number", [8721, 0.008721])
def test_a_handicap_out_of_range_is_refused_however_it_comes(write, score, number):
    write("t.csv", f"type,season,FinRating\nA,2026,{number}\n")
    write("c.toml", {"name": "a", "season": 2026, "printed": {"FIN_FinRating_TOT": number}})
    for event, race in (
        ({"table": "t.csv", "entries": [{"name": "a", "type": "A"}]}, {}),
        ({"certificates": ["c.toml"]}, {}),
        ({"entries": [{"name": "a", "tot": number}]}, {"option": "custom"}),
    ):
        with pytest.raises(InputError, match=r"is outside 0\.05 to"):
            score({"a": 3600}, {"ruleset": "finrating", **event}, **race)
    with pytest.raises(InputError, match=r"is outside 0\.05 to 20"):
        ratingcore.rate(Certificate(printed={"APHT": number}), option="aph")
