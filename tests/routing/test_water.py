"""Land, areas to keep out of, and the sides of marks."""

import numpy as np
import pytest
from courses import (
    AEGINA,
    FALIRO,
    FLEET,
    GANNET,
    POROS,
    at_sea,
    course,
    every_ten_metres,
    need_the_extra,
    routed,
    steady_table,
    table,
)
from exact import least_seconds, rhumb_line

import ratingcore
from invented_weather import grib, gulf_wind, midnight
from ratingcore import InputError


@pytest.fixture(scope="module")
def is_ashore():
    need_the_extra()
    from roaring_landmask import LandmaskProvider, RoaringMask

    mask = RoaringMask.new(LandmaskProvider.Gshhg)
    return lambda boat: mask.contains_many(*every_ten_metres(boat)[::-1]).any()


def turn_about(boat, lat, lon):
    """The degrees through which her bearing from a place changes. Clockwise is positive."""
    lats, lons = every_ten_metres(boat)
    bearings = np.unwrap(np.angle(lats - lat + 1j * (lons - lon)))
    return np.degrees(bearings[-1] - bearings[0])


def straight_seconds(*places):
    """In 12 kt from the north, by way of these places, which are in miles north and east."""
    steps = np.diff([complex(*place) for place in places])
    spells = [(1e6, 12, 0)]
    return sum(least_seconds(GANNET.table(), np.angle(s, deg=True), abs(s), spells) for s in steps)


def area(*corners):
    return {"name": "the range", "corners": at_sea(*corners)["marks"]}


@pytest.mark.parametrize("degrees", range(0, 360, 45))
def test_no_track_crosses_land_from_faliro_to_poros(degrees, is_ashore):
    wind = table((0, 10, degrees), (3, 14, degrees + 40), (30, 9, degrees - 30))
    result = ratingcore.route(course(FALIRO, POROS), FLEET, wind)
    assert [is_ashore(boat) for boat in result.boats] == [False] * 6
    (told,) = result.notices
    assert "37.520 N 23.480 E) is just inside the coast" in told
    end = result.boats[0].track[-1]
    assert rhumb_line(POROS, (end.lat, end.lon))[1] < 1.5


@pytest.mark.parametrize("seed", range(4))
def test_among_islands_in_a_patchy_wind_the_times_have_converged(seed, is_ashore):
    weather, passage = grib(gulf_wind(seed), midnight(0), range(25)), course(FALIRO, (37.6, 23.22))
    found, finer = (routed(passage, weather, fineness=each) for each in (1, 2))
    assert not is_ashore(found)
    assert found.predicted_seconds == pytest.approx(finer.predicted_seconds, rel=0.002)


def test_a_start_just_inside_the_coast_is_put_on_the_water(is_ashore):
    result = ratingcore.route(course((37.942, 23.68), (37.8, 23.65)), GANNET, steady_table())
    first = result.boats[0].track[0]
    assert 0 < rhumb_line((37.942, 23.68), (first.lat, first.lon))[1] < 0.5
    assert not is_ashore(result.boats[0])


def test_she_finds_the_long_way_round_a_peninsula(is_ashore):
    result = ratingcore.route(course((37.58, 23.32), (37.57, 23.42)), GANNET, steady_table())
    (boat,), (told,) = result.boats, result.notices
    assert "is 5 NM from the mark (37.580 N 23.320 E), but about 1" in told
    assert not is_ashore(boat)
    assert max(point.lat for point in boat.track) > 37.64


@pytest.mark.parametrize(
    ("places", "message"),
    [
        ([FALIRO, AEGINA], r"marks\[2\]: the mark \(37.730 N 23.490 E\) is on land"),
        ([(37.98, 23.73), POROS], r"marks\[1\].*is on land.*land = false"),
        ([FALIRO, (37.52, 23.48), FALIRO], r"marks\[2\].*is on land.*give it a side"),
        ([(37.9, 23.05), (37.97, 22.9)], r"no way by water was found from"),
        ([FALIRO, (38.1, 23.8, {"side": "port"}), FALIRO], r"no way by water was found .* round"),
    ],
)
def test_a_mark_that_she_cannot_reach_is_refused(places, message):
    need_the_extra()
    with pytest.raises(InputError, match=message):
        routed(course(*places), steady_table())


def test_a_lake_is_sailed_without_land():
    lake = course((47.6, 9.4), (47.6 + 1 / 6, 9.4), land=False)
    result = ratingcore.route(lake, GANNET, steady_table())
    assert (result.coast, result.boats[0].predicted_seconds) == (None, 16_788 // 2)


@pytest.mark.parametrize(("side", "turn"), [("port", -360), ("starboard", 360)])
def test_an_island_is_rounded_on_its_side(side, turn, is_ashore):
    boat = routed(course(FALIRO, (*AEGINA, {"side": side}), FALIRO), steady_table())
    assert turn_about(boat, *AEGINA) == pytest.approx(turn)
    assert not is_ashore(boat)


def test_a_mark_that_is_already_on_its_side_costs_nothing_and_one_that_is_not_is_gone_round():
    def passing(side):
        return routed(at_sea((0, 0), (2, 10, {"side": side}), (0, 20)), steady_table())

    assert passing("port").predicted_seconds == pytest.approx(10_725, rel=0.0005)
    around = passing("starboard")
    assert around.predicted_seconds == pytest.approx(
        straight_seconds((0, 0), (2, 10), (0, 20)), rel=0.0005
    )
    assert turn_about(around, 2 / 60, 10 / 60 - 30) > 180


def test_a_side_that_would_let_her_skip_the_mark_is_not_guessed():
    def beat_and_run(**keys):
        return routed(at_sea((0, 0), (5, 0, {"side": "port", **keys}), (0, 0.2)), steady_table())

    with pytest.raises(InputError, match=r"marks\[2\]: she leaves .* without going near it"):
        beat_and_run()
    there_and_back = straight_seconds((0, 0), (5, 0), (0, 0.2))
    assert beat_and_run(rounding=True).predicted_seconds == pytest.approx(there_and_back, rel=0.002)
    straight = straight_seconds((0, 0), (0, 0.2))
    assert beat_and_run(rounding=False).predicted_seconds == pytest.approx(straight, abs=1)


def test_two_laps_of_a_triangle():
    lap = [(4, 0), (2, -2), (0, 0)]
    marks = [(*place, {"side": "port"}) for place in (lap * 2)[:-1]]
    boat = routed(at_sea((0, 0), *marks, (0, 0)), steady_table())
    assert boat.predicted_seconds == pytest.approx(straight_seconds((0, 0), *lap * 2), rel=0.002)


def test_she_goes_round_the_corners_of_an_area():
    passage = at_sea((0, 0), (0, 20), keep_out=[area((3, 8), (3, 12), (-7, 12), (-7, 8))])
    boat = routed(passage, steady_table())
    exact = straight_seconds((0, 0), (3, 8), (3, 12), (0, 20))
    assert boat.predicted_seconds == pytest.approx(exact, rel=0.001)
    lats, lons = every_ten_metres(boat)
    assert not ((lats < 3 / 60) & (abs(lons + 30 - 10 / 60) < 2 / 60)).any()


def test_she_finds_the_gap_between_two_areas():
    north, south = (
        area((2, 9), (2, 11), (30, 11), (30, 9)),
        area((1.9, 9), (1.9, 11), (-30, 11), (-30, 9)),
    )
    boat = routed(at_sea((0, 0), (0, 20), keep_out=[north, south]), steady_table())
    exact = straight_seconds((0, 0), (1.9, 9), (1.9, 11), (0, 20))
    assert boat.predicted_seconds == pytest.approx(exact, rel=0.001)


def test_a_mark_inside_an_area_is_refused():
    with pytest.raises(InputError, match=r"marks\[2\].* is inside the range"):
        routed(at_sea((0, 0), (0, 10), keep_out=[area((3, 8), (3, 12), (-7, 10))]), steady_table())


def test_a_mark_is_passed_through_a_narrow_channel_on_a_long_leg(is_ashore):
    cowes, needles, ushant = (50.78, -1.3), (50.662, -1.592, {"side": "port"}), (48.6, -5.4)
    boat = routed(course(cowes, needles, ushant), steady_table(15, 330))
    assert not is_ashore(boat)
    assert boat.marks[1].seconds < 3 * 3600
    assert boat.distance < 1.05 * rhumb_line(cowes, ushant)[1]


@pytest.mark.parametrize("degrees", [20, 140, 260])
def test_in_an_archipelago_the_times_have_converged(degrees, is_ashore):
    passage, wind = (
        course((59.85, 21.75), (60.02, 22.2)),
        table((0, 9, degrees), (12, 14, degrees + 60)),
    )
    found, finer = (routed(passage, wind, fineness=each) for each in (1, 2))
    assert not is_ashore(found)
    assert found.predicted_seconds == pytest.approx(finer.predicted_seconds, rel=0.002)


def test_an_island_beside_her_way_is_not_circled():
    need_the_extra()
    needles = (50.662, -1.585, {"side": "port", "rounding": True})
    with pytest.raises(InputError, match="she would sail right round the island"):
        routed(course((50.78, -1.3), needles, (50.5, -2.4)), steady_table())


def test_a_buoy_that_the_coast_swallows_gets_a_warning():
    need_the_extra()
    buoy = (50.6995, -1.537, {"side": "starboard"})
    result = ratingcore.route(course((50.78, -1.3), buoy, (50.6, -1.9)), GANNET, steady_table())
    assert "she leaves all of that land to starboard" in result.notices[0]
