"""A rule set that extends nothing rates, checks and scores on a scale of its own."""

import sys
import tomllib

import pytest
from results import column, notices, points, set_aside

import ratingcore
from ratingcore import Boat, Certificate, Engine, InputError, NoticeOfRace
from ratingcore.testing import assert_conforms

TYPES = "own-scale/types.csv"
# 180 + 4.5 is rounded up; -6 + 6 is zero; -48 has no credit.
NUMBERS = {"Invented Sloop 27": 185, "Invented Racer 40": 0, "Invented Maxi 60": -48}


@pytest.fixture(autouse=True)
def _skerry(install_package, here):
    install_package(here / "own-scale")


@pytest.fixture
def event(here, write):
    def changed(race=(), **keys):
        whole = tomllib.loads((here / "own-scale/event.toml").read_text()) | keys
        whole["races"][0] |= dict(race)
        whole["races"][0] = {k: v for k, v in whole["races"][0].items() if v is not None}
        return write("own-scale/changed.toml", whole)

    return changed


def numbers(rating):
    return {boat.name: boat.handicaps[0].number for boat in rating.boats if boat.handicaps}


def test_rate_lists_and_explains_the_computed_number(as_json, run):
    assert numbers(ratingcore.rate(TYPES, "skerry")) == NUMBERS
    (boat,) = as_json("rate", TYPES, "-r", "skerry", "--boat", "Invented Sloop 27", "--explain")[
        "boats"
    ]
    (handicap,) = boat["handicaps"]
    assert (handicap["number"], handicap["tot"], handicap["origin"]) == (185, None, "derived")
    assert handicap["explanation"]["steps"][-2:] == [
        "A fixed propeller adds 4.5 (Skerry 2.2).",
        "That gives 184.5, rounded half up to 185.",
    ]
    assert ",skerry,,,-48," in run("rate", TYPES, "-r", "skerry", "--format", "csv").stdout
    assert "-48" in run("rate", TYPES, "-r", "skerry").stdout
    assert "own scale" in run("options", "skerry").stdout
    export = ["export", TYPES, "-r", "skerry", "--format", "sailwave"]
    assert "Racer 40,0\n" in run(*export, "--number", "number").stdout
    assert "Racer 40,0\n" in run(*export).stdout
    assert "has no tod" in run(*export, "--number", "tod", status=2).stderr
    assert "needs a ToD or a ToT" in run("scratch", TYPES, "-r", "skerry", status=2).stderr


def test_it_conforms_and_loads_no_other_rule_set(monkeypatch):
    for name in [name for name in sys.modules if name.startswith("rulesets.")]:
        monkeypatch.delitem(sys.modules, name)
    ratingcore.score("own-scale/event.toml")
    assert [name for name in sys.modules if name.startswith("rulesets.")] == []
    assert_conforms("skerry")


def test_a_printed_number_is_the_legal_one_even_if_it_is_zero(write):
    table = write("t.csv", "type,base,overlap,skerry\nA,30,150,0\nB,30,150,\nC,,,-3\n")
    assert numbers(ratingcore.rate(table, "skerry")) == {"A": 0, "B": 30, "C": -3}
    derived = ratingcore.rate(table, "skerry", derive=True)
    assert numbers(derived) == {"A": 30, "B": 30}
    assert "C: skerry: it needs base, overlap" in derived.errors[0]
    typed = write("c.toml", {"name": "D", "printed": {"Skerry": -9}})
    assert numbers(ratingcore.rate(typed, "skerry")) == {"D": -9}


def test_a_programs_row_passes_the_same_gate_as_a_tables():
    row = Certificate(name="A", details={"base": 30, "overlap": 150, "Propeller": "Fixed"})
    assert numbers(ratingcore.rate(row, "skerry")) == {"A": 35}
    with pytest.raises(InputError, match="base = 3000 is outside -300 to 600"):
        ratingcore.rate(Certificate(details={"base": 3000, "overlap": 150}), "skerry")


def test_a_childs_limit_and_season_reach_the_rater(write):
    editions = [{"season": 2027, "limits": {"fixed_propeller": 9}}]
    engine = Engine(
        [write("k.toml", {"id": "kid", "extends": "skerry", "season": 2026, "editions": editions})]
    )
    for season, number in ((2027, 189), (2026, 185), (2030, 189)):
        rating = ratingcore.rate(TYPES, "kid", season=season, engine=engine)
        assert numbers(rating)["Invented Sloop 27"] == number


def test_a_race_with_a_penalty_is_scored(as_json):
    results = ratingcore.score("own-scale/event.toml")
    # 5400 x 650 / 785, 4200 x 650 / 600 and 3720 x 650 / 552
    assert column(results) == {"Auk": 4471, "Skua": 4550, "Shag": 4380}
    assert points(results) == {"Shag": 1.8, "Auk": 2, "Skua": 3}  # 20% of 4 is 0.8
    assert results.notices == ()
    (race,) = as_json("score", "own-scale/event.toml")["races"]
    assert (race["method"], race["basis"]) == ("on-time", "Skerry ratings, in light conditions")
    assert [boat["number"] for boat in race["results"]] == [-48, 185, 0]


def test_a_setting_has_its_default_and_is_checked(event):
    # 4200 x 650 / 550
    assert column(ratingcore.score(event({"conditions": None})))["Skua"] == 4964
    with pytest.raises(InputError, match=r'races\[1\].conditions: .*did you mean "light"'):
        ratingcore.score(event({"conditions": "ligth"}))
    with pytest.raises(InputError, match=r'condition: unknown key; did you mean "conditions"'):
        ratingcore.score(event({"condition": "light"}))


def test_a_pursuit_race(event):
    path = event({"method": "pursuit", "distance": 10})
    starts = {each.name: each.delay_seconds for each in ratingcore.start_list(path).starts}
    assert starts == {"Auk": 0, "Skua": 1850, "Shag": 2330}
    results = ratingcore.score(path)
    assert column(results) == {"Auk": 5400, "Skua": 4200 + 1850, "Shag": 3720 + 2330}
    assert "pursuit ignores conditions" in notices(results)
    assert results.races[0].basis == "skerry"


def test_classes_may_end_at_zero(event):
    results = ratingcore.score(event(classes=[{"name": "Fast", "up_to": 0}, {"name": "Slow"}]))
    classes = {row.name: row.class_name for row in results.series}
    assert classes == {"Shag": "Fast", "Skua": "Fast", "Auk": "Slow"}
    assert results.classes == ("Fast: skerry up to 0", "Slow: skerry over 0")


def test_rescoring_keeps_its_method_and_settings():
    result = ratingcore.rescore("own-scale/event.toml", ["skerry"])
    assert [each.corrected_seconds for each in result.boats[0].placings] == [4380, 4380]


@pytest.mark.parametrize(
    ("weight", "night", "verdict"),
    [("8 kg", False, "pass"), ("17 lb", False, "fail"), (8, True, "fail"), (12, True, "pass")],
)
def test_a_boat_is_checked(write, weight, night, verdict):
    boat = write("b.toml", {"hull": {"anchor_weight": weight}, "race": {"night_race": night}})
    assert ratingcore.check(boat, "skerry").verdict == verdict


def test_a_programs_boat_is_checked_alike():
    race = NoticeOfRace(details={"Night race": "yes"})
    boat = Boat(name="Auk", measurements={"Anchor weight": 11.9}, race=race)
    assert ratingcore.check(boat, "skerry").verdict == "fail"
    assert ratingcore.check(Boat(name="Auk"), "skerry").verdict == "incomplete"
    with pytest.raises(InputError, match="Auk: anchor_weight = 8000 is outside 0 to 200 kg"):
        ratingcore.check(Boat(name="Auk", measurements={"anchor_weight": 8000}), "skerry")


def test_it_decides_no_protest_that_it_has_no_rules_for():
    with pytest.raises(InputError, match="skerry has no rules for measurement protests"):
        ratingcore.protest(600, 590, "skerry")


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Skerry rating", "150"), ("skery", "150"), ("propellor", "fixed")],
)
def test_a_header_that_is_nearly_a_facts_stops_it(write, header, cell):
    table = write("t.csv", f"type,base,overlap,{header}\nA,30,150,{cell}\nB,40,150,\n")
    with pytest.raises(InputError, match=r"t\.csv.*is not understood"):
        ratingcore.rate(table, "skerry", option="skerry")


def test_another_column_is_a_question_and_a_row_of_averages_is_set_aside(write):
    rows = "A,30,150,8.2,3\nB,40,150,9,4\nAverage,35,150,8.6,\n"
    rating = ratingcore.rate(write("t.csv", f"type,base,overlap,LOA,note: laps\n{rows}"), "skerry")
    assert numbers(rating) == {"A": 30, "B": 40}
    assert [each.answers for each in rating.questions] == [({"columns": {"LOA": "note"}},)]
    assert set_aside(rating) == ["note: laps", 4]


def test_a_programs_misspelt_detail_is_refused():
    row = Certificate(name="A", details={"base": 30, "overlap": 150, "propellor": "fixed"})
    for call, given in (
        (ratingcore.rate, row),
        (ratingcore.check, Boat(name="A", certificate=row)),
    ):
        with pytest.raises(InputError, match='propellor: unknown key; did you mean "propeller"'):
            call(given, "skerry")
    with pytest.raises(InputError, match="base = 9999 is outside"):
        ratingcore.check(Boat(name="A", certificate=Certificate(details={"base": 9999})), "skerry")


def test_a_comma_in_a_quoted_figure_is_not_guessed(write):
    with pytest.raises(InputError, match=r'races\[1\]\.scoring_wind: "1,500" could be 1\.500 or'):
        ratingcore.score(write("e.toml", {"races": [{"scoring_wind": "1,500"}]}))


def test_a_finish_before_her_own_start_is_refused(event):
    # Shag starts 2,330 seconds after noon.
    finishes = [{"boat": "Shag", "finish": "12:30:00"}, {"boat": "Auk", "finish": "13:30:00"}]
    race = {"method": "pursuit", "distance": 10, "finishes": finishes}
    with pytest.raises(InputError, match="Shag finishes before her own start"):
        ratingcore.score(event(race | {"start": "2026-05-09T12:00:00"}))
