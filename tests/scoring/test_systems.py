"""Portsmouth, yardstick, PHRF, IRC and ECHO."""

import csv
from collections import Counter, defaultdict

import pytest
from results import column, own_numbers, timed

import ratingcore
from ratingcore import Engine, InputError
from ratingcore.testing import assert_conforms


@pytest.fixture
def sail(write, engine):
    """Score races, each of which maps the boats to their rows."""

    def scored(ruleset, numbers, *races, settings=(), **event):
        event["races"] = [
            {
                "finishes": [{"boat": b, **row} for b, row in race.items()],
                **dict(settings).get(n, {}),
            }
            for n, race in enumerate(races, 1)
        ]
        whole = {"ruleset": ruleset, **own_numbers("number", **numbers), **event}
        return ratingcore.score(write("e.toml", whole), engine=engine)

    return scored


@pytest.mark.parametrize("ruleset", ["portsmouth", "yardstick", "phrf", "irc", "echo"])
def test_each_passes_its_own_tests(ruleset):
    assert_conforms(ruleset)


def test_phrf_numbers_may_be_zero_or_negative(sail):
    numbers, race = {"A": 0, "B": -50, "C": 100}, timed(A=5500, B=5500, C=5500)
    assert column(sail("phrf", numbers, race)) == {"A": 6500, "B": 7150, "C": 5500}
    on_distance = {1: {"method": "time-on-distance", "distance": 10}}
    results = sail("phrf", numbers, race, settings=on_distance)
    assert column(results) == {"A": 5500, "B": 6000, "C": 4500}


def test_halves_go_up_or_to_the_even_second(sail):
    # 1000.5 and 1001.5
    numbers, race = {"A": 0.5, "B": 0.5}, timed(A=2001, B=2003)
    assert column(sail("irc", numbers, race)) == {"A": 1001, "B": 1002}
    assert column(sail("irc", numbers, race, halves="even")) == {"A": 1000, "B": 1002}


def test_an_entry_races_on_her_types_number_unless_she_has_her_own(write):
    write("types.csv", "type,PN\nDinghy,1100\nSkiff,800\n")
    write("entries.csv", "sail number,type,number\n1,Dinghy,\n2,skiff,\n3,Dinghy,1000\n")
    finishes = [{"boat": n, "elapsed": 2200} for n in "123"]
    event = {"ruleset": "portsmouth", "table": "types.csv", "entries": "entries.csv"}
    results = ratingcore.score(write("e.toml", event | {"races": [{"finishes": finishes}]}))
    times = {each.sail_number: each.corrected_seconds for each in results.races[0].results}
    assert times == {"1": 2000, "2": 2750, "3": 2200}


def test_a_number_of_another_system_or_none_is_refused(sail):
    with pytest.raises(InputError, match=r"entries\[1\].*1\.05 is outside 300 to 3000"):
        sail("portsmouth", {"A": 1.05}, timed(A=100))
    with pytest.raises(InputError, match=r"entries\[1\].*no number"):
        sail("portsmouth", {}, timed(A=100), entries=[{"name": "A"}])


def test_scratch_sheets_follow_the_method(write, as_json):
    table = write("t.csv", "type,number\nDinghy,1100\nSkiff,800\n")
    boats = as_json("scratch", table, "-r", "portsmouth", "--boat", "Skiff")["boats"]
    # While the skiff sails an hour, the dinghy may take 1100 / 800 of it.
    assert {boat["name"]: boat["per_hour"] for boat in boats} == {"Skiff": 0, "Dinghy": 1350}


LEVEL = {"A": 1, "B": 1, "C": 1, "D": 0.9}
# K = 3 / (1 / 3000 + 1 / 4000 + 1 / 6000) = 4000, so they sailed to 4 / 3, 1 and 2 / 3.
FIRST = timed(A=3000, B=4000, C=6000) | {"D": {"code": "DNF"}}


def test_echo_moves_each_finishers_number_for_the_next_race(sail):
    results = sail("echo", LEVEL, FIRST, timed(A=1000, B=1000, C=1000, D=1000))
    assert column(results, "next_number") == {"A": 1.083, "B": 1, "C": 0.917, "D": 0.9}
    second = {each.name: each.corrected_seconds for each in results.races[1].results}
    assert second == {"A": 1083, "B": 1000, "C": 917, "D": 900}
    regatta = sail("echo", LEVEL, FIRST, declared={"a": 0.5})
    assert column(regatta, "next_number")["A"] == 1.167


def test_echo_moves_nothing_with_two_finishers(sail):
    race = FIRST | {"C": {"elapsed": 6000, "code": "DSQ"}}
    assert column(sail("echo", LEVEL, race), "next_number") == LEVEL


def test_echo_goes_by_the_order_of_sailing_and_rescoring_keeps_to_it(sail):
    starts = {1: {"start": "2026-05-10T12:00:00"}, 2: {"start": "2026-05-09T12:00:00"}}
    assert column(sail("echo", LEVEL, timed(A=1000), FIRST, settings=starts))["A"] == 1083
    first, *_ = ratingcore.rescore("e.toml", ["echo"], race="Race 1").boats
    assert [each.corrected_seconds for each in first.placings] == [1083, 1083]


def test_a_users_own_rule_set_may_have_the_id_of_one_of_these(write):
    engine = Engine([write("phrf.toml", {"id": "phrf", "name": "Ours", "extends": "orc"})])
    assert engine.edition("phrf").name == "Ours"


def official_races(path):
    races = defaultdict(list)
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            races[row["race"]].append(row)
    return races.values()


@pytest.mark.parametrize(
    ("sheet", "event", "expected"),
    [
        ("portsmouth_howth", {}, {"boats": 1617, "times": 1617}),
        ("phrf_lunenburg", {"declared": {"A": 695, "B": 525}}, {"boats": 2570, "times": 2568}),
        ("irc_dublin_bay", {"halves": "even"}, {"boats": 2101, "times": 2100}),
        ("echo_dublin_bay", {"halves": "even"}, {"boats": 5284, "times": 5283, "next": 10_674}),
    ],
)
def test_official_results(data, sail, sheet, event, expected):
    counts = Counter()
    for rows in official_races(data / "systems" / f"{sheet}.csv"):
        boats = {f"Boat {n}": row for n, row in enumerate(rows)}
        race = {
            name: {"elapsed": int(row["elapsed_s"])} if row["elapsed_s"] else {"code": "DNC"}
            for name, row in boats.items()
        }
        numbers = {name: float(row["number"]) for name, row in boats.items()}
        results = sail(sheet.partition("_")[0], numbers, race, **event)
        for result in results.races[0].results:
            row = boats[result.name]
            if row["corrected_s"]:
                counts["boats"] += 1
                counts["times"] += result.corrected_seconds == int(row["corrected_s"])
            if row.get("next_number"):
                counts["next"] += result.next_number == float(row["next_number"])
    assert counts == expected
