"""The small decisions of scoring on which a place can turn."""

import datetime as dt
import math

import numpy as np
import pytest
from edges import START
from results import column, notices, own_numbers, points, standings, timed
from samples import curves

import invented
import ratingcore
from ratingcore import InputError
from ratingcore.scoring.spline import Curves

POLAR = {"method": "polar-curve", "course": "CR", "distance": 10}
OTHER_DIVISOR = {"id": "own", "wind": {"12": 100}, "mix": {"beat": 100}, "divisor": 700}
FAST, SLOW = [600, 500, 450, 420, 400, 390, 380, 370], [800, 640, 560, 510, 480, 460, 440, 430]


def test_one_race_always_counts(series):
    assert standings(series("AB", "BA", "BA", discards=5)) == [("B", 1, 1), ("A", 2, 1)]


def test_the_earliest_of_equal_scores_is_discarded(series):
    (row,) = [row for row in series("BA", "AB", "BA", discards=1).series if row.name == "A"]
    assert [score.discarded for score in row.scores] == [True, False, False]


@pytest.mark.parametrize(("whole", "expected"), [(False, 1 + 2.1), (True, 1 + 2)])
def test_a_penalty_is_rounded_to_a_tenth_or_to_a_point(series, whole, expected):
    sheet = timed(A=100, B=200, C=300, D=400)
    sheet["A"]["penalty"] = 41  # 41% of 5 is 2.05.
    assert points(series(sheet, whole_penalties=whole))["A"] == expected


def test_a_disqualified_boat_sets_no_scoring_wind(score, write):
    times = {"A": {"elapsed": 4000, "code": "DSQ"}, "B": 5600}
    results = score(times, curves(write, A=FAST, B=SLOW), **POLAR)
    assert results.races[0].scoring_wind == pytest.approx(10, abs=0.001)


@pytest.mark.parametrize(
    ("elapsed", "corrected"),
    [
        (5600, 4500),  # At her 10 kt, the scratch boat takes 450 s/NM.
        (7200, None),
        (8500, 8500 - 8000 + 6000),
        (4100, 4100 - 4300 + 3700),
        (4350, None),
    ],
)
def test_her_own_wind_counts_inside_the_grid_and_her_time_beyond_it(
    score, write, elapsed, corrected
):
    results = score(
        {"A": 4200, "B": elapsed}, curves(write, A=FAST, B=SLOW), own_wind=True, **POLAR
    )
    if corrected is None:  # Inside the grid's first or last step.
        wind = column(results, "implied_wind")["B"]
        scratch = Curves(invented.WINDS[1:], np.array([FAST])).allowances_at(wind)[0]
        corrected = round(10 * scratch)
    assert column(results)["B"] == corrected


def test_a_wind_is_the_lowest_that_fits_a_curve_with_a_dip():
    dipping = Curves([6, 8, 10, 12, 14], np.array([[600.0, 400, 500, 390, 380]]))
    wind = dipping._lowest_fit(0, 8.0)
    assert 6 < wind < 8
    assert 3600 / dipping.allowances_at(wind)[0] == pytest.approx(8, abs=1e-6)


@pytest.mark.parametrize("off_wind", [45, 100, 151.5, 170])
def test_a_leg_is_the_documented_polynomial_on_either_tack(score, here, off_wind):
    table = ratingcore.read_certificates(here / "fleet.json").find("Tern").allowances
    beat, run = (3600 / table.time_allowance(row, 10) for row in ("beat", "run"))
    nodes = {angle: beat / math.cos(math.radians(angle)) for angle in (38, 40)}
    nodes |= {angle: 3600 / table.time_allowance(str(angle), 10) for angle in invented.ANGLES}
    nodes |= {angle: run / math.cos(math.radians(180 - angle)) for angle in (152, 154)}
    if off_wind > 152:
        speed = run / math.cos(math.radians(180 - off_wind))
    else:
        near = [a for a in nodes if a < off_wind][-2:] + [a for a in nodes if a > off_wind][:2]
        speed = np.polynomial.Polynomial.fit(near, [nodes[a] for a in near], 3)(off_wind)
    for bearing in (30 + off_wind, (30 - off_wind) % 360):
        leg = {"distance": 1, "bearing": bearing, "wind_direction": 30, "wind_speed": 10}
        results = score({"Tern": 900}, method="polar-curve", legs=[leg])
        assert column(results, "tod")["Tern"] == pytest.approx(3600 / speed)
        assert results.races[0].scoring_wind == 10


def test_a_cross_current_follows_the_velocity_triangle(score):
    def speed(bearing, **current):
        leg = {"distance": 1, "bearing": bearing, "wind_direction": 90, "wind_speed": 12, **current}
        results = score({"Tern": 900}, method="polar-curve", legs=[leg], current=bool(current))
        return 3600 / column(results, "tod")["Tern"]

    # Heading 10 degrees off the leg cancels a current of this speed.
    through_water = speed(10)
    across = through_water * math.sin(math.radians(10))
    made_good = speed(0, current_direction=270, current_speed=across)
    assert made_good == pytest.approx(through_water * math.cos(math.radians(10)))
    with pytest.raises(InputError, match="cannot stem"):
        speed(0, current_direction=180, current_speed=9)


@pytest.mark.parametrize("other", [{"own_wind": True}, {"scoring_wind": 10}])
def test_legs_with_their_winds_take_no_other(score, other):
    leg = {"distance": 1, "bearing": 0, "wind_direction": 0, "wind_speed": 12}
    with pytest.raises(InputError, match="no other wind"):
        score({"Tern": 900}, method="polar-curve", legs=[leg], **other)


def test_rounding_once_scales_by_the_distance(score, write):
    event = {**curves(write, A=FAST, B=SLOW), "rounding": "once"}
    assert column(score({"A": 5000, "B": 6000}, event, scoring_wind=10, **POLAR))["B"] == 4900


@pytest.mark.parametrize(("code", "after"), [("DNE", "DNE"), ("DNC", "DNC"), ("RET", "DSQ")])
def test_a_protest_leaves_dne_and_dnc_as_they_are(score, code, after):
    event = {"protests": [{"boat": "Tern", "measured_aph": 500.0}]}
    results = score({"Tern": {"code": code}, "Skua": 3600}, event, option="aph")
    assert column(results, "code")["Tern"] == after


def test_a_disqualified_boat_is_not_the_first_home(score):
    event = {"ruleset": "finrating", **own_numbers("tot", Slow=0.8, Fast=1)}  # 7500 s and 6000 s
    times = {"Fast": {"elapsed": 4000, "code": "DSQ"}, "Slow": 7400}
    results = score(times, event, method="pursuit", option="custom", distance=10)
    assert column(results)["Slow"] == 7400
    assert "time on time" not in notices(results)


def test_a_start_list_has_every_pursuit_race(write):
    pursuit = {"method": "pursuit", "option": "custom", "distance": 10}
    event = {"ruleset": "finrating", **own_numbers("tot", Slow=0.8, Fast=1)}
    event["races"] = [{"option": "custom"}, pursuit, {**pursuit, "distance": 4}]
    starts = ratingcore.start_list(write("e.toml", event)).starts
    assert [(s.delay_seconds, s.start) for s in starts] == [
        (0, None),
        (1500, None),
        (0, None),
        (600, None),
    ]


@pytest.mark.parametrize("method", ["time-on-time", "time-on-distance"])
def test_the_named_race_is_rescored_by_its_own_method(write, as_json, method):
    def race(name, seconds):
        finishes = [{"boat": "Tern", "elapsed": seconds}, {"boat": "Skua", "elapsed": 3000}]
        return {
            "name": name,
            "method": method,
            "option": "aph",
            "distance": 5,
            "finishes": finishes,
        }

    event = write(
        "e.toml", {"certificates": "fleet.json", "races": [race("A", 3300), race("B", 3900)]}
    )
    scored = {r.name: r.corrected_seconds for r in ratingcore.score(event).races[1].results}
    for boat in as_json("rescore", event, "--race", "b", "--option", "aph")["boats"]:
        assert [p["corrected_seconds"] for p in boat["placings"]] == [scored[boat["name"]]] * 2


def test_a_certificate_is_valid_on_its_last_day(score, write):
    write("c.toml", {"name": "Auk", "printed": {"APHT": 1.0}, "valid_until": dt.date(2026, 5, 9)})

    def told(day):
        start = dt.datetime(2026, 5, day, 12)
        return notices(score({"Auk": 3600}, {"certificates": "c.toml"}, option="aph", start=start))

    assert ["expired" in told(day) for day in (9, 10)] == [False, True]


def test_boats_with_codes_are_placed_after_the_rest_by_their_points(series):
    sheet = timed(A=100, B=200) | {"C": {"code": "DNC"}, "D": {"code": "DNF"}, "E": {"code": "RET"}}
    places = column(series(sheet, non_finishers="starters"), "place")
    assert places == {"A": 1, "B": 2, "D": 3, "E": 3, "C": 5}


def test_time_on_time_on_legs_with_their_winds(score, here):
    table = ratingcore.read_certificates(here / "fleet.json").find("Tern").allowances
    leg = {"distance": 2, "bearing": 0, "wind_direction": 0, "wind_speed": 12}
    results = score({"Tern": 1000}, legs=[leg])
    assert column(results, "tot")["Tern"] == round(600 / table.time_allowance("beat", 12), 4)


def test_weather_routing_on_rounded_numbers_against_the_fastest_entry(score):
    times = {
        "Tern": {"elapsed": 9000, "predicted": 9000},
        "Skua": {"code": "DNF", "predicted": 6000},
    }
    assert column(score(times, method="weather-routing", tot_places=2))["Tern"] == 6030


def test_time_on_distance_is_against_the_lowest_of_all_who_have_no_time(score):
    event = {**own_numbers("tod", A=700, B=500, C=600), "rounding": "twice"}
    times = {"A": 4000, "B": {"code": "DNF"}, "C": {"code": "DNF"}}
    results = score(times, event, method="time-on-distance", option="custom", distance=5)
    assert column(results)["A"] == 3000


def test_the_start_list_tells_the_predicted_finish_and_its_margin(write):
    race = {"method": "pursuit", "option": "custom", "distance": 10, "start": START}
    event = {"ruleset": "finrating", **own_numbers("tot", Slow=0.8), "races": [race]}
    (note,) = ratingcore.start_list(write("e.toml", event)).notes
    assert "finish is 12:35:00" in note
    assert "12:22:30 to 12:47:30" in note


def test_finrating_on_distance_warns_of_another_divisor(write):
    write("club.toml", {"id": "club", "extends": "finrating", "options": [OTHER_DIVISOR]})
    race = {"method": "time-on-distance", "distance": 5}
    engine = ratingcore.Engine(["club.toml"])
    for option, warns in (("finrating", False), ("own", True)):
        races = [{**race, "option": option, "finishes": [{"boat": "Tern", "elapsed": 3600}]}]
        event = write("e.toml", {"ruleset": "club", "certificates": "fleet.json", "races": races})
        assert ("divisor 600" in notices(ratingcore.score(event, engine=engine))) == warns
