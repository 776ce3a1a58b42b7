"""Which races count, on which certificate and option, and what each setting does."""

import datetime as dt

import pytest
from results import column, notices, own_numbers, points, standings, timed

import invented
import ratingcore
from ratingcore import Engine, InputError

DNF = {"code": "DNF"}


def on(day):
    return {"start": dt.datetime(2026, 5, day, 12)}


def test_a_race_that_nobody_finished_is_not_scored(series):
    third = {"A": DNF, **timed(B=100, C=200)}
    results = series("ABC", "ABC", third, dict.fromkeys("ABC", DNF), discards=1)
    assert standings(results) == [("A", 1, 2), ("B", 2, 3), ("C", 3, 5)]
    assert "Race 4 has no finisher" in notices(results)


@pytest.mark.parametrize(
    ("row", "races"),
    [
        *(({"code": code, "elapsed": 100}, 2) for code in ("RET", "DSQ", "DNE", "BFD", "UFD")),
        *(({"code": code}, 2) for code in ("RET", "DSQ", "DNE")),
        *(({"code": code, "elapsed": 100}, 1) for code in ("OCS", "NSC", "DNF", "DNS", "DNC")),
        *(({"code": code}, 1) for code in ("BFD", "UFD")),
        ({"code": "RDG", "redress": 1}, 1),
    ],
)
def test_a_finisher_who_retires_or_is_disqualified_makes_it_a_race(series, row, races):
    results = series("AB", {"A": row, "B": DNF})
    assert len(results.races) == races
    doubted = any("has no finish time" in notice for notice in results.notices)
    assert doubted == (races == 2 and "elapsed" not in row)


def test_the_z_flag_and_another_penalty_add_up(series):
    sheet = timed(A=100, B=200, C=300, D=400)
    sheet["A"] |= {"code": "ZFP", "penalty": "20%"}
    results = series(sheet)
    assert points(results)["A"] == 1 + 1 + 1
    assert "Z flag's penalty and 20% more" in notices(results)


def test_a_penalty_beside_a_code_is_applied_or_reported(series):
    sheet = timed(A=100, B=200, C=300, D=400)
    sheet["A"] |= {"code": "OCS", "penalty": "20%"}
    sheet["D"] |= {"code": "RDG", "redress": 2, "penalty": "20%"}
    averaged = {**timed(A=100, B=200), "C": {"code": "RDG", "redress": "average", "penalty": 20}}
    results = series(sheet, averaged)
    assert points(results) == {"B": 1, "C": 2, "D": 2 + 1, "A": 5}
    assert points(results, 1)["C"] == 2 + 1
    assert "scores OCS, and no penalty makes that worse" in notices(results)


@pytest.mark.parametrize(
    ("row", "dnf"),
    [
        ({"code": "RDG DNC"}, 4),
        ({"code": "DNC"}, 4),
        ({"code": "RDG", "finish": "DNC"}, 4),
        ({"code": "DNF/RDG"}, 5),
        ({"code": "RDG"}, 5),
    ],
)
def test_redress_says_whether_she_came(series, row, dnf):
    second = {**timed(A=100, B=200), "C": DNF, "D": {**row, "redress": "average"}}
    results = series("ABCD", second, non_finishers="starters")
    assert (points(results, 1)["C"], points(results, 1)["D"]) == (dnf, 4)
    assert any("counted as a starter" in n for n in results.notices) == (row == {"code": "RDG"})


def test_ties_discards_and_averages_go_by_the_order_of_sailing(series):
    assert standings(series("AB", "BA", settings={1: on(10), 2: on(9)}))[0] == ("A", 1, 3)
    results = series("AB", "AB", "BA", discards=1, settings={1: on(10), 2: on(9), 3: on(11)})
    assert [score.discarded for score in results.series[1].scores] == [False, True, False]
    given = {"A": {"code": "RDG", "redress": "average-before"}, **timed(B=100)}
    results = series("AB", given, "BA", settings={1: on(11), 2: on(10), 3: on(9)})
    assert points(results, 1)["A"] == 2


@pytest.mark.parametrize("absent", [{}, {"C": {"code": "DNC"}}])
def test_rounding_twice_on_distance_does_not_hang_on_an_absent_boat(score, absent):
    numbers = {"A": 600.2, "B": 630.1} | dict.fromkeys(absent, 550.0)
    race = {"option": "custom", "method": "time-on-distance", "distance": 3}
    event = own_numbers("tod", **numbers)
    # 2000 - round(1800.6) and 2089 - round(1890.3) are both 199.
    twice = score({"A": 2000, "B": 2089, **absent}, {**event, "rounding": "twice"}, **race)
    assert (points(twice)["A"], points(twice)["B"]) == (1.5, 1.5)
    assert "rounding" not in notices(twice)
    if absent:  # 2000 - 150.6 and 2089 - 240.3, as ORC 403.2 has it.
        assert column(score({"A": 2000, "B": 2089}, event, **race))["B"] == 1849


@pytest.fixture
def renewed(write, engine):
    """INV 1 has a ToT of 1 until June, and then of 1.1."""
    write("old.json", [invented.certificate(n, APHT=1.0, APHD=600.0) for n in (1, 2)])
    new = {"RefNo": "NEW", "IssueDate": "2026-06-01T12:00:00Z", "APHT": 1.1, "APHD": 598.8}
    write("new.json", [invented.certificate(1, **new)])

    def scored(*races, files=("old.json", "new.json"), **event):
        event["races"] = [
            {"option": "aph", **({"start": f"2026-{day} 10:00"} if day else {})}
            | {"finishes": [{"boat": boat, "elapsed": 1000}, {"boat": "INV 2", "elapsed": 1050}]}
            for boat, day in races
        ]
        return ratingcore.score(write("e.toml", {"certificates": files, **event}), engine=engine)

    return scored


def tots(results):
    return [r.tot for race in results.races for r in race.results if r.sail_number == "INV 1"]


@pytest.mark.parametrize("names", [("INV 1", "Invented 1"), ("ref:INVENTED001", "NEW")])
@pytest.mark.parametrize("entries", [{}, {"entries": ["INV 1", "INV 2"]}])
@pytest.mark.parametrize("files", [("old.json", "new.json"), ("new.json", "old.json")])
def test_one_boat_races_on_the_certificate_in_force(renewed, names, entries, files):
    results = renewed((names[0], "05-31"), (names[1], "06-02"), files=files, **entries)
    assert tots(results) == [1, 1.1]
    assert standings(results) == [("Invented 2", 1, 3), ("Invented 1", 2, 3)]
    assert results.races[1].results[1].ref == "NEW"
    assert not [notice for notice in results.notices if "scored on a certificate" in notice]


def test_doubts_about_her_certificate_are_told(renewed):
    with pytest.raises(InputError, match=r"has several certificates.*give the race's start"):
        renewed(("INV 1", None))
    for results, tot, told in (
        (renewed(("INV 1", "06-02"), entries=["INVENTED001", "INV 2"]), 1, "NEW was in force"),
        (renewed(("INV 1", "06-01")), 1.1, "issued that very day"),
        (renewed(("INV 1", "02-01")), 1, "which is after the race"),
    ):
        assert tots(results) == [tot]
        assert any(told in notice for notice in results.notices)


def test_a_protests_new_certificate_may_be_among_the_feeds(renewed):
    protest = {"boat": "INV 1", "certificate": {"file": "new.json"}}
    assert tots(renewed(("INV 1", "05-31"), ("INV 1", "06-02"), protests=[protest])) == [1.1, 1.1]


def test_another_boats_certificate_decides_no_protest(renewed, run):
    protest = {"boat": "INV 2", "certificate": {"file": "new.json"}}
    with pytest.raises(InputError, match="those of INV 1 Invented 1, not INV 2"):
        renewed(("INV 1", "05-31"), protests=[protest])
    assert "not INV 2" in run("protest", "old.json", "new.json", "--boat", "INV 2", status=2).stderr


def test_two_copies_that_disagree_or_two_families_are_refused(renewed, write):
    write("new.json", [invented.certificate(1, APHT=1.2, APHD=600.0)])
    with pytest.raises(InputError, match="has several certificates"):
        renewed(("INV 1", "06-02"))
    write("new.json", [invented.certificate(1, RefNo="DH", Family="DH")])
    with pytest.raises(InputError, match="two kinds of certificate"):
        renewed(("INVENTED001", "06-02"), ("DH", "06-03"))


@pytest.mark.parametrize(
    "race",
    [
        {"option": "CR"},
        {"option": "aphd", "method": "orc-time-on-distance", "distance": 5},
        {"option": "aph", "ruleset": "greece"},
        {"option": "CR", "ruleset": "orc"},
        {"option": "twin"},
        {"option": "twin", "ruleset": "club"},
    ],
)
def test_a_ban_holds_under_every_name_and_rule_set(write, race):
    twin = {"id": "twin", "wind": "aph", "mix": "all-purpose"}
    engine = Engine([write("club.toml", {"id": "club", "extends": "orc", "options": [twin]})])
    race["finishes"] = [{"boat": "Tern", "elapsed": 3600}]
    event = {"ruleset": "finrating", "certificates": ["fleet.json"], "races": [race]}
    with pytest.raises(InputError, match=r"FinRating 6\.1\.2"):
        ratingcore.score(write("e.toml", event), engine=engine)


def test_what_a_ban_leaves_alone_and_what_else_it_covers(score, write):
    finnish = {"ruleset": "finrating"}
    assert score({"Tern": 3600}, finnish, method="polar-curve", course="CR", distance=5).races
    assert score({"Tern": 3600}, finnish, option="predominantly-upwind").races
    table = {**finnish, "table": "finrating-table.csv"}
    table["entries"] = [{"name": "P", "type": "Invented Cruiser 29"}]
    with pytest.raises(InputError, match="table boats are scored only by the methods of finrating"):
        score({"P": 3600}, table, ruleset="orc", method="time-on-distance", option="finrating")
    rules = {"id": "club", "extends": "greece", "withdraw": ["triple-wl"]}
    engine = Engine([write("club.toml", rules | {"withdraw_methods": ["polar-curve"]})])
    for race in ({"option": "triple-wl", "wind": 8}, {"method": "polar-curve", "ruleset": "orc"}):
        race["finishes"] = [{"boat": "Tern", "elapsed": 3600}]
        event = {"ruleset": "club", "certificates": ["fleet.json"], "races": [race]}
        with pytest.raises(InputError, match="club withdraws"):
            ratingcore.score(write("e.toml", event), engine=engine)


LEG = {"distance": 5, "bearing": 100, "wind_direction": 0}
SETTINGS = {
    "option": "triple-wl-low",
    "wind": 8,
    "course": "WL",
    "legs": [LEG | {"distance": 6}],
    "scoring_wind": 12,
    "own_wind": True,
    "current": True,
    "reference": "Tern",
    "tot_places": 1,
    "fall_back": "always",
    "predicted": "p.csv",
}


@pytest.mark.parametrize("key", SETTINGS)
@pytest.mark.parametrize(
    "race",
    [
        {"method": "time-on-time", "option": "custom"},
        {"method": "time-on-distance"},
        {"method": "orc-time-on-distance"},
        {"method": "pursuit", "fall_back": "never"},
        {"method": "polar-curve", "course": "CR"},
        {"method": "weather-routing", "predicted": "q.csv"},
    ],
    ids=lambda race: race["method"],
)
def test_no_setting_of_a_race_is_dropped_in_silence(score, write, race, key):
    write("p.csv", "boat,predicted\nTern,3900\nSkua,3000\n")
    write("q.csv", "boat,predicted\nTern,3800\nSkua,3000\n")
    entries = [{"boat": boat, "tot": 1} for boat in ("Tern", "Skua")]
    event = {"ruleset": "finrating", "entries": entries}
    times, race = {"Tern": 3600, "Skua": 3000}, {"distance": 5, **race}
    plain = score(times, event, **race)
    try:
        changed = score(times, event, **race | {key: SETTINGS[key]})
    except InputError:
        return
    warned = any(key in notice.partition(" ignores ")[2] for notice in changed.notices)
    assert warned == (changed.races[0].results == plain.races[0].results)


@pytest.mark.parametrize(
    ("event", "race", "told"),
    [
        ({"table": "finrating-table.csv"}, {}, "table: it is not used"),
        ({"class_by": "CDL"}, {}, "class_by: it is not used"),
        ({"rounding": "twice"}, {"method": "time-on-distance", "distance": 5}, "ignores rounding"),
        (
            {},
            {"legs": [LEG | {"current_direction": 0, "current_speed": 1}], "option": "finrating"},
            "current_speed",
        ),
    ],
)
def test_a_key_of_the_event_that_does_nothing_is_told(score, event, race, told):
    notices = score({"Tern": 3600}, {"ruleset": "finrating", **event}, **race).notices
    assert any(told in notice for notice in notices)


def test_class_limits_in_another_scale_are_refused(score):
    event = {"class_by": "aph", "classes": [{"name": "Fast", "up_to": 650}, {"name": "Slow"}]}
    with pytest.raises(InputError, match="on another scale than up_to"):
        score({"Tern": 3600}, event, option="aph")
