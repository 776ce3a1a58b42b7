"""Corrected times. The known values are from Karyotakis, Faliro - Psimythos (2025)."""

import datetime as dt
import math

import pytest
from edges import START
from hypothesis import given
from hypothesis import strategies as st
from results import column, own_numbers
from samples import curves

import invented
import ratingcore
from ratingcore import InputError
from ratingcore.io.durations import parse_duration as seconds

LEGS = [
    {"distance": 2, "bearing": 0, "wind_direction": 5},
    {"distance": 3, "bearing": 125, "wind_direction": 5},
]
NAMES = ["Tern", "Eider", "Fulmar", "Gannet", "Petrel", "Skua"]


def test_time_on_time(score):
    results = score(
        {"A": "8:52:49", "B": "7:23:45"}, own_numbers("tot", A=1.2235, B=1.4844), option="custom"
    )
    assert column(results) == {"A": seconds("10:51:54"), "B": seconds("10:58:42")}


def test_time_on_distance_is_against_the_fleets_lowest_even_if_she_retires(score):
    times = {"A": "8:45:54", "B": {"code": "RET"}}
    results = score(
        times,
        own_numbers("tod", A=477.9, B=400.6),
        option="custom",
        method="time-on-distance",
        distance=40.004,
    )
    assert column(results)["A"] == seconds("7:54:22")


def test_weather_routing(score):
    rows = {
        "Tern": (21120, "7:23:45"),
        "Eider": (20460, "7:31:14"),
        "Skua": (21660, "8:58:02"),
        "Petrel": (28080, "11:37:29"),
    }
    times = {name: {"predicted": p, "elapsed": e} for name, (p, e) in rows.items()}
    found = column(score(times, method="weather-routing", reference="Tern"))
    assert [found[name] for name in rows] == [
        seconds(t) for t in ("7:23:45", "7:45:47", "8:44:37", "8:44:36")
    ]
    rounded = score(times, method="weather-routing", reference="Tern", tot_places=3)
    assert column(rounded, "tot")["Eider"] == 1.032


def test_polar_curve_known_values(score, write):
    bullet = [565.9, 467.1, 422.2, 394.7, 373.1, 353.9, 326.4, 310.7]
    event = curves(write, A=bullet, B=[549.2, *bullet[1:]], C=[752.3, *bullet[1:]])
    race = {"method": "polar-curve", "course": "CR"}
    assert column(score({"A": 26625}, event, **race, distance=60), "implied_wind")[
        "A"
    ] == pytest.approx(8.86, abs=0.005)
    results = score({"A": "7:23:45", "B": "7:31:14", "C": "11:37:29"}, event, **race, distance=40)
    assert results.races[0].scoring_wind == 6
    assert (column(results)["A"], column(results)["C"]) == (seconds("7:12:37"), seconds("9:22:05"))


def test_the_committees_wind_and_the_two_roundings(score, write):
    event = curves(
        write,
        A=[600, 500.4, 450, 420, 400, 390, 380, 370],
        B=[600, 510.6, 460, 430, 410, 400, 390, 380],
    )
    race = {"method": "polar-curve", "course": "all-purpose", "distance": 1, "scoring_wind": 8}
    assert column(score({"A": 500, "B": 500}, event, **race))["B"] == 500 - 511 + 500
    assert column(score({"A": 500, "B": 500}, {**event, "rounding": "once"}, **race))["B"] == 490


def test_a_falling_curve_warns_and_takes_the_lowest_wind_that_fits(score, write):
    event = curves(write, A=[600, 500, 450, 420, 400, 395, 380, 420])
    results = score({"A": 3810}, event, method="polar-curve", course="CR", distance=10)
    assert 16 < column(results, "implied_wind")["A"] < 20
    assert column(results, "tod")["A"] == pytest.approx(381, abs=0.01)
    assert any("not monotonic" in notice for notice in results.notices)


def test_a_leg_at_a_tabulated_angle_and_wind_is_that_allowance(score, here):
    table = ratingcore.read_certificates(here / "fleet.json").find("Tern").allowances
    for bearing, allowance in (
        (270, table.time_allowance("90", 12)),
        (20, table.time_allowance("beat", 12) * math.cos(math.radians(20))),
        (180, table.time_allowance("run", 12)),
    ):
        leg = {"distance": 1, "bearing": bearing, "wind_direction": 0, "wind_speed": 12}
        assert column(score({"Tern": 900}, method="polar-curve", legs=[leg]), "tod")[
            "Tern"
        ] == pytest.approx(allowance)


def test_current_counts_only_when_asked_for(score):
    def speed(current, direction=90):
        leg = {"distance": 1, "bearing": 90, "wind_direction": 0, "wind_speed": 12}
        leg |= {"current_direction": direction, "current_speed": 1}
        results = score({"Tern": 900}, method="polar-curve", legs=[leg], current=current)
        assert ("not comparable with ORC Scorer" in " ".join(results.notices)) == current
        return 3600 / column(results, "tod")["Tern"]

    assert speed(True) == pytest.approx(speed(False) + 1)
    assert speed(True, 270) == pytest.approx(speed(False) - 1)
    assert speed(True, 180) < speed(False)


def test_any_course_model_gives_a_curve(score):
    race = {"method": "polar-curve", "distance": 5, "scoring_wind": 12}
    by_course = score({"Tern": 4000}, {"ruleset": "usa"}, course="predominant-upwind", **race)
    by_option = score({"Tern": 4000}, {"ruleset": "usa"}, option="US_PREDUP_L_TOD", **race)
    assert column(by_course, "tod") == column(by_option, "tod")


FINNISH = {
    "ruleset": "finrating",
    "table": "finrating-table.csv",
    "entries": ["Petrel", {"name": "Plover", "type": "Invented Cruiser 29"}],
}


def test_finrating_on_time_and_on_distance(score):
    times = {"Petrel": 7000, "Plover": 7000}
    assert column(score(times, FINNISH))["Plover"] == 6105  # 0.8721 * 7000 = 6104.7
    # 7000 + 600 * (1 - 1 / 0.8721) * 10 = 6120.06
    assert column(score(times, FINNISH, method="time-on-distance", distance=10))["Plover"] == 6120


@pytest.mark.parametrize(
    ("race", "cause"),
    [
        ({"option": "APHT"}, "6.1.2 bars"),
        ({"method": "polar-curve", "course": "WL", "distance": 5}, "6.2 allows.*Plover"),
        ({"method": "weather-routing"}, "6.2 allows"),
        ({"method": "orc-time-on-distance", "distance": 5}, "6.2 allows"),
        ({"option": "finrating-heavy"}, r"finishes\[2\].*finrating-heavy"),
    ],
)
def test_finratings_bans(score, race, cause):
    with pytest.raises(InputError, match=cause):
        score({"Petrel": 7000, "Plover": 7000}, FINNISH, **race)


@pytest.mark.parametrize(
    ("sailed", "falls_back"), [(6600, False), (6601, True), (5400, False), (5399, True)]
)
def test_a_pursuit_falls_back_beyond_ten_percent(score, sailed, falls_back):
    event = {"ruleset": "finrating", **own_numbers("tot", Slow=0.8, Fast=1)}  # 7500 s and 6000 s
    finish = f"{START + dt.timedelta(seconds=1500 + sailed):%H:%M:%S}"
    times = {"Fast": {"finish": finish}, "Slow": {"finish": "13:00:00"}}
    results = score(times, event, method="pursuit", option="custom", distance=10, start=START)
    assert column(results) == (
        {"Fast": sailed, "Slow": 7200} if falls_back else {"Fast": 1500 + sailed, "Slow": 9000}
    )
    starts = ratingcore.start_list("e.toml").starts
    assert [(s.name, s.start) for s in starts] == [
        ("Slow", "2026-05-09T10:30:00"),
        ("Fast", "2026-05-09T10:55:00"),
    ]


def test_classes_by_rating(score):
    classes = [{"name": "Small", "up_to": 0.8445}, {"name": "Large"}]
    results = score(dict.fromkeys(NAMES, 7000), {"ruleset": "finrating", "classes": classes})
    members = {race.class_name: {r.name for r in race.results} for race in results.races}
    assert members["Small"] == {"Tern", "Eider", "Fulmar"}
    assert results.classes == ("Small: finrating up to 0.8445", "Large: finrating over 0.8445")


@pytest.mark.parametrize(
    ("start", "finish", "zone", "elapsed"),
    [
        ("2026-05-09T23:00:00", "01:00", None, 7200),
        ("2026-05-09T10:30:00", "2026-05-12 10:30:00", None, 3 * 86400),
        ("2026-10-24T23:00:00", "06:00:00", "Europe/Helsinki", 8 * 3600),
        ("2026-03-28T23:00:00", "29.3.2026 6.00.00", "Europe/Helsinki", 6 * 3600),
        ("2026-05-06T10:00:00", "06/05/2026 1:00:00 PM", None, 3 * 3600),
        ("2026-05-06T10:00:00", "5/6/2026 13:00", None, 3 * 3600),
        ("2026-05-06T10:00:00+03:00", "2026-05-06T10:00:00Z", None, 3 * 3600),
    ],
)
def test_elapsed_times(score, start, finish, zone, elapsed):
    results = score(
        {"Tern": {"finish": finish}}, {"timezone": zone} if zone else {}, option="aph", start=start
    )
    assert column(results, "elapsed_seconds") == {"Tern": elapsed}
    assert any("next day" in notice for notice in results.notices) == (len(finish) < 9)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("INV 1080,12:00:00,", 'no boat "INV 1080" among the certificates; did you mean "INV 108"'),
        ("Skua,10:15:00,", "is before the start"),
        ("Skua,2026-05-09 10:29:59,", "not after the start"),
        ("Skua,,", "has no time"),
        ("Skua,25:00:00,", "not a date or time"),
        ("Skua,,DNX", 'unknown code "DNX"'),
        ("Skua,12:00:00,RDG", "RDG needs redress"),
        ("Tern,12:00:00,", "is also at"),
    ],
)
def test_a_bad_row_is_named(write, row, cause):
    write("r.csv", f"boat,finish,code\nTern,12:00:00,\n{row}\n")
    event = {
        "certificates": ["fleet.json"],
        "races": [{"start": START, "option": "aph", "finishes": "r.csv"}],
    }
    with pytest.raises(InputError, match=f"r.csv, row 3: .*{cause}"):
        ratingcore.score(write("e.toml", event))


def test_a_shared_sail_number_is_an_error_and_bow_numbers_are_accepted(write):
    write("twins.json", [invented.certificate(n, SailNo="TUR") for n in (1, 2)])
    entries = [{"boat": f"Invented {n}", "bow": f"0{n}"} for n in (1, 2)]
    event = write(
        "e.toml",
        {
            "certificates": ["twins.json"],
            "entries": entries,
            "races": [{"option": "aph", "finishes": "r.csv"}],
        },
    )
    write("r.csv", "boat,elapsed\nTUR,1:00:00\n")
    with pytest.raises(InputError, match=r"row 2.*Invented 1.*Invented 2"):
        ratingcore.score(event)
    for header in ("boat", "Bow No"):
        write("r.csv", f"{header},elapsed\n2,1:00:00\n1,1:10:00\n")
        assert column(ratingcore.score(event), "place") == {"Invented 2": 1, "Invented 1": 2}


def test_mixed_years_and_a_failed_audit_warn(score, write):
    feed = [
        invented.certificate(1, APHT=1.5),
        invented.certificate(2),
        invented.certificate(3, IssueDate="2025-06-01"),
    ]
    results = score(
        {f"INV {n}": 3600 for n in (1, 2, 3)},
        {"certificates": [write("f.json", feed).name]},
        option="aph",
    )
    assert column(results)["Invented 1"] == 5400
    assert sum("mixed rating years" in n or "fails the audit" in n for n in results.notices) == 2


def test_a_scratch_sheet(as_json, write):
    write(
        "f.json",
        [
            invented.certificate(1, APHD=500.0, APHT=1.2),
            invented.certificate(2, APHD=600.0, APHT=1.0),
        ],
    )
    slow = as_json("scratch", "f.json", "--option", "aph")["boats"][1]
    assert (slow["per_hour"], slow["per_mile"]) == (720, 100)
    fast = as_json("scratch", "f.json", "--option", "aph", "--boat", "INV 2")["boats"][0]
    assert (fast["per_hour"], fast["per_mile"]) == (-600, -100)


def test_rescoring_shows_who_moves(score, write, as_json):
    feed = [
        invented.certificate(1, APHT=1.0, TMF_Inshore=0.9),
        invented.certificate(2, APHT=1.1, TMF_Inshore=0.8),
    ]
    score(
        {"INV 1": 3600, "INV 2": 3600}, {"certificates": [write("f.json", feed).name]}, option="aph"
    )
    boats = as_json("rescore", "e.toml", "--option", "TMF_Inshore")["boats"]
    assert [(b["placings"][1]["corrected_seconds"], b["placings"][1]["moved"]) for b in boats] == [
        (3240, -1),
        (2880, 1),
    ]


METHODS = st.sampled_from(
    [
        {"option": "aph"},
        {"method": "time-on-distance", "option": "aph", "distance": 5},
        {"method": "polar-curve", "legs": LEGS},
        {"method": "polar-curve", "legs": LEGS, "own_wind": True},
    ]
)
TIMES = st.lists(st.integers(2400, 7000), min_size=6, max_size=6)


@given(METHODS, TIMES, st.permutations(NAMES))
def test_entry_order_changes_nothing(score, race, times, order):
    finishes = dict(zip(NAMES, times, strict=True))
    first, second = score(finishes, **race), score({name: finishes[name] for name in order}, **race)
    assert (first.races, first.series) == (second.races, second.series)


@given(METHODS, TIMES, st.sampled_from(NAMES), st.integers(1, 900))
def test_finishing_later_never_improves_a_place(score, race, times, name, delay):
    finishes = dict(zip(NAMES, times, strict=True))
    before, after = (
        score(finishes, **race),
        score(finishes | {name: finishes[name] + delay}, **race),
    )
    assert column(after, "place")[name] >= column(before, "place")[name]


def test_a_pursuit_needs_its_entries_and_takes_the_sheets_own_starts(score):
    race = {"method": "pursuit", "distance": 10, "start": START}
    with pytest.raises(InputError, match="list the entries"):
        score({"Tern": {"finish": "12:30:00"}}, {"ruleset": "finrating"}, **race)
    event = {"ruleset": "finrating", **own_numbers("tot", Slow=0.8, Fast=1)}
    times = {"Fast": {"start": "11:00:00", "finish": "12:40:00"}, "Slow": {"finish": "12:38:00"}}
    assert column(score(times, event, option="custom", **race)) == {"Slow": 7680, "Fast": 7800}


def test_rescoring_a_pursuit_keeps_each_boats_own_time(score, write, as_json):
    feed = [
        invented.certificate(n, FIN_FinRating_TOT=tot, TMF_Inshore=1.0)
        for n, tot in ((1, 0.8), (2, 1))
    ]
    event = {"ruleset": "finrating", "certificates": [write("f.json", feed).name]}
    times = {"INV 1": {"finish": "12:35:00"}, "INV 2": {"finish": "12:36:00"}}
    score(times, {**event, "entries": list(times)}, method="pursuit", distance=10, start=START)
    boats = as_json("rescore", "e.toml", "--option", "TMF_Inshore")["boats"]
    assert [boat["placings"][1]["corrected_seconds"] for boat in boats] == [7500, 6060]


def test_a_setting_that_the_method_ignores_warns(score):
    notices = score({"Tern": 3600}, option="aph", scoring_wind=12).notices
    assert "time-on-time ignores scoring_wind" in notices[0]


def test_classes_by_a_time_on_distance_field(score, write):
    feed = [invented.certificate(n, APHD=tod) for n, tod in ((1, 550.0), (2, 650.0))]
    event = {"certificates": [write("f.json", feed).name], "class_by": "APHD"}
    event["classes"] = [{"name": "Fast", "up_to": 600}, {"name": "Slow"}]
    races = score({"INV 1": 3600, "INV 2": 3600}, event, option="aph").races
    assert {r.class_name: r.results[0].name for r in races} == {
        "Fast": "Invented 1",
        "Slow": "Invented 2",
    }
