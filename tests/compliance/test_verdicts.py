"""The small decisions of a check on which a verdict can turn."""

import datetime as dt

import pytest
from edges import DAY, JIB, KITE, MAIN, RIG, said, status
from samples import csv_feed

import ratingcore
from ratingcore import Boat, Sail

LARGE_JIB = {**JIB, "id": "Large", "HLU": 14}  # 28 m2, against 27


def test_a_boat_that_cannot_be_read_keeps_the_fleet_from_passing(regatta):
    result = regatta({"Gannet": {"crew": [80]}, "Tern": {"crew": ["heavy"]}})
    assert (result.verdict, [boat.verdict for boat in result.boats]) == ("incomplete", ["pass"])


def test_the_fleets_findings_join_those_of_its_boats(regatta):
    result = regatta({"Gannet": {"crew": [90] * 7}, "Petrel": {"crew": [80]}})
    assert (status(result, "ORC 200.1"), status(result, "ORC 301.5")) == ("fail", "pass")


@pytest.mark.parametrize("first", [{"kind": "headsail"}, KITE])
def test_a_sail_that_cannot_be_judged_does_not_hide_the_next(check, first):
    result = check(printed={"Area_Sym": 0}, sails=[first, LARGE_JIB])
    assert status(result, "ORC 304.1", "Large") == "fail"


def test_a_flying_headsail_tacked_inside_goes_by_the_headsails_area(check):
    held = {"file": "c.json", "areas": {"flying-headsail": 50}}
    sail = {**LARGE_JIB, "kind": "flying-headsail", "roach": False}
    found = [check(certificate=held, sails=[sail | {"tacked_inside": t}]) for t in (False, True)]
    assert [status(result, "ORC 304.1") for result in found] == ["pass", "fail"]


def test_a_staysail_is_held_to_the_lesser_of_its_two_areas(check):
    sails = [{**JIB, "kind": "spinnaker-staysail", "roach": False}]
    held = [{"file": "c.json", "areas": {"spinnaker-staysail": area}} for area in (19.99, 20)]
    found = [status(check(certificate=each, sails=sails), "ORC 304.1") for each in held]
    assert found == ["fail", "pass"]


@pytest.mark.parametrize(
    ("luff", "typed", "expected"),
    [
        (10.02, {}, "pass"),
        (10.025, {}, "unchecked"),
        (10.03, {}, "fail"),
        (10.02, {"jib": 19.95}, "fail"),
    ],
)
def test_a_feeds_area_to_a_tenth_cannot_settle_a_half(check, write, luff, typed, expected):
    write("c.csv", csv_feed(GENOA=20.0))
    result = check(certificate={"file": "c.csv", "areas": typed}, sails=[{**JIB, "HLU": luff}])
    assert status(result, "ORC 304.1") == expected


def test_the_rated_area_of_a_mainsail_with_roach(write, engine):
    # ORC 109.1 for P = 12 and E = 4. The heights of the four widths:
    half = 6 + (2.55 - 2) / 12 * 4
    quarter = half / 2 + (3.35 - (4 + 2.55) / 2) / half * (4 - 2.55)
    three = (half + 12) / 2 + (1.5 - 2.55 / 2) / (12 - half) * 2.55
    upper = (three + 12) / 2 + (0.85 - 1.5 / 2) / (12 - three) * 1.5
    area = (4 + 3.35) * quarter + (3.35 + 2.55) * (half - quarter) + (2.55 + 1.5) * (three - half)
    area += (1.5 + 0.85) * (upper - three) + (0.85 + 0.15) * (12 - upper)
    found = ratingcore.measure(write("b.toml", {"rig": RIG, "sails": [MAIN]}), engine=engine)
    assert found.sails[0].rated_area == pytest.approx(area / 2)


def test_a_sails_own_symbol_that_nothing_reads_is_unchecked(engine):
    sail = Sail(id="J", kind="jib", measurements={"HLU": 10, "HLP": 4, "HWW": 3})
    result = ratingcore.check(Boat(name="Auk", sails=[sail]), engine=engine)
    assert "HWW of J is unknown" in said(result, "unchecked")


def test_a_symmetric_with_unequal_leeches_is_inspected(check):
    told = [said(check(sails=[{**KITE, "SLE": leech}]), "inspect") for leech in (12, 11)]
    assert ["SLU and SLE differ" in each for each in told] == [False, True]


def test_a_mizzen_on_a_backstay_bars_only_a_mizzen_staysail(check):
    staysail = {"kind": "mizzen-staysail", "YSD": 8, "YSMG": 3, "YSF": 4}
    on_backstay = {**RIG, "mizzen_on_backstay": True}
    cases = ((on_backstay, staysail), (on_backstay, JIB), (RIG, staysail))
    found = [status(check(rig=rig, sails=[sail]), "ORC 210.4") for rig, sail in cases]
    assert found == ["fail", None, None]


def test_a_certificate_with_no_date_of_issue_runs_from_the_new_year(check, write):
    write("c.toml", {"season": 2026, "printed": {"APHD": 600}})
    days = (dt.date(2025, 12, 31), dt.date(2026, 1, 1), DAY)
    found = [status(check(certificate={"file": "c.toml"}, date=day), "ORC 303.4") for day in days]
    assert found == ["fail", "pass", "pass"]


def test_a_mainsail_without_its_spars_has_only_an_upper_bound(check):
    spars = {"BD": 0.2, "IG": 16, "RM25": 400, "MDL1": 0.1}
    told = [said(check(rig=RIG | more), "pass") for more in ({}, spars)]
    assert ["only an upper bound" in each for each in told] == [True, False]
