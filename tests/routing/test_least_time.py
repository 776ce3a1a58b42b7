"""The router's times, against exact ones."""

from datetime import UTC, datetime, timedelta

import attrs
import numpy as np
import pytest
from courses import (
    FALIRO,
    FLEET,
    GANNET,
    START,
    at_sea,
    course,
    leg,
    need_the_extra,
    random_boat,
    routed,
    shifty_case,
    steady_table,
    table,
)
from exact import least_seconds, sailed_seconds

import invented
import ratingcore
from invented_weather import grib, gulf_wind, midnight

TOLERANCE = 0.002
OPEN_SEA = (-1.5, 1.5, -31.5, -28.5)
ATLANTIC = {
    "Biscay to the Azores": ((46, -9), (38.9, -26)),
    "to windward": ((44, -25), (45, -40)),
    "running east": ((41, -60), (47, -38)),
    "a short leg": ((45, -20), (46.5, -21)),
}


def faster(boat, share):
    old = boat.table()
    rows = {
        name: [cell / (1 if "angle" in name else 1 + share) for cell in old.row(name)]
        for name in old.grid.rows
    }
    table = ratingcore.Allowances.from_rows(old.wind_speeds, rows)
    return attrs.evolve(boat, allowances=table, ref=f"{share}", name=f"{share}")


@pytest.mark.parametrize(
    ("bearing", "first", "then", "seconds"),
    [
        (0, (12, 0), (12, 0), 16_788),
        (90, (12, 0), (12, 0), 10_725),
        (180, (12, 0), (12, 0), 13_316),
        (0, (12, 0), (12, 20), 14_925),
        (0, (8, 0), (16, 0), 17_151),
    ],
)
def test_gannet_s_known_times_over_twenty_miles(bearing, first, then, seconds):
    exact = least_seconds(GANNET.table(), bearing, 20, [(7200, *first), (1e6, *then)])
    assert exact == pytest.approx(seconds, abs=1.5)
    wind = table((0, *first), (2, *first), (2, *then), (24, *then))
    assert routed(leg(bearing, 20), wind).predicted_seconds == pytest.approx(seconds, abs=2)


@pytest.mark.parametrize("seed", range(30))
def test_random_boats_in_winds_that_shift_suddenly(seed):
    boat, passages, wind, exact = shifty_case(seed)
    found = [routed(each, wind, boat).predicted_seconds for each in passages]
    assert found == pytest.approx([exact, exact], rel=TOLERANCE)


@pytest.mark.parametrize("seed", range(12))
def test_random_boats_in_a_grib_file_whose_wind_is_the_same_everywhere(seed):
    need_the_extra()
    random = np.random.default_rng(100 + seed)
    boat, bearing, miles = random_boat(random), random.uniform(0, 360), random.uniform(5, 30)
    knots, degrees = random.uniform(3, 24, 25), np.cumsum(random.uniform(-40, 40, 25)) + bearing
    degrees += random.choice([0, 90, 180])
    weather = grib(lambda *at: (knots[at[2]], degrees[at[2]]), START, range(25), OPEN_SEA, 1)
    hours = (np.arange(24 * 30) + 0.5) / 30
    blowing = np.interp(hours, range(25), knots * np.exp(1j * np.radians(degrees)))
    spells = zip(
        [120] * len(hours),
        np.interp(hours, range(25), knots),
        np.degrees(np.angle(blowing)),
        strict=True,
    )
    exact = least_seconds(boat.table(), bearing, miles, spells)
    found = routed(leg(bearing, miles), weather, boat).predicted_seconds
    assert found == pytest.approx(exact, rel=TOLERANCE)


def test_she_waits_out_a_calm():
    wind = table((0, 12, 0), (1, 12, 0), (1, 0, 0), (6, 0, 0), (6, 12, 0), (30, 12, 0))
    assert routed(leg(0, 20), wind).predicted_seconds == pytest.approx(16_788 + 5 * 3600, abs=2)


def test_above_the_table_she_keeps_her_speed_and_below_it_she_slows():
    beat = GANNET.table().row("beat")
    assert routed(leg(0, 10), steady_table(45)).predicted_seconds == pytest.approx(
        10 * beat[-1], abs=1
    )
    lightest = GANNET.table().wind_speeds[0]
    assert routed(leg(0, 10), steady_table(lightest / 2)).predicted_seconds > 15 * beat[0]


def test_each_leg_of_a_course_begins_when_the_last_one_ends():
    boat = routed(at_sea((0, 0), (20, 0, {"name": "Top"}), (0, 0)), steady_table())
    assert [mark.name for mark in boat.marks] == ["Mark 1", "Top", "Mark 3"]
    assert [mark.seconds for mark in boat.marks] == pytest.approx(
        [0, 16_788, 16_788 + 13_316], abs=2
    )


def test_a_leg_crosses_the_180th_meridian_the_short_way():
    boat = routed(course((0, 179.9), (0, -179.9 + 8 / 60), land=False), steady_table())
    assert boat.predicted_seconds == pytest.approx(10_725, abs=2)
    assert all(179.8 < abs(point.lon) <= 180 or point.lon < -179.7 for point in boat.track)


def test_a_mile_of_longitude_shortens_with_latitude():
    boat = routed(course((60, 20), (60, 20 + 40 / 60), land=False), steady_table())
    assert boat.predicted_seconds == pytest.approx(10_725, abs=3)


def test_of_two_boats_that_are_very_close_the_faster_is_never_behind():
    need_the_extra()
    boats = [faster(GANNET, share / 100_000) for share in range(12)]
    weather = grib(gulf_wind(1), midnight(0), range(25))
    result = ratingcore.route(course(FALIRO, (37.6, 23.25)), boats, weather)
    seconds = {boat.name: boat.predicted_seconds for boat in result.boats}
    in_order = [seconds[boat.name] for boat in boats]
    assert in_order == sorted(in_order, reverse=True)
    assert in_order[0] > in_order[-1]


def test_a_large_fleet_on_every_core_gets_the_times_that_each_boat_gets_alone(monkeypatch, write):
    monkeypatch.setattr("ratingcore.api.cores._WORTH_SHARING_SECONDS", 0)
    fleet = ratingcore.read_certificates(write("five.json", invented.fleet(5)))
    passage, wind = (
        at_sea((0, 0), (9, 2, {"side": "port"}), (0, -1)),
        table((0, 8, 350), (9, 16, 40)),
    )
    together = ratingcore.route(passage, fleet, wind).boats
    assert set(together) == {routed(passage, wind, boat) for boat in fleet}


@pytest.fixture(scope="module")
def atlantic(data):
    """The file, and its wind as eccodes alone gives it."""
    need_the_extra()
    import eccodes
    from scipy.interpolate import RegularGridInterpolator

    path, fields = data / "weather/atlantic_2012.grb", {}
    start = datetime(2012, 7, 7, tzinfo=UTC)
    with eccodes.FileReader(str(path)) as reader:
        for each in reader:
            valid = datetime.strptime(
                f"{each['validityDate']}{each['validityTime']:04}Z", "%Y%m%d%H%M%z"
            )
            fields[(valid - start) / timedelta(seconds=1), each["shortName"]] = each[
                "values"
            ].reshape(51, 161)
            axes = each["latitudes"][::161], each["longitudes"][:161]
    times = sorted({time for time, _ in fields})
    u, v = (
        np.array([fields[time, part] for time in times]) * 3600 / 1852 for part in ("10u", "10v")
    )
    lookup = RegularGridInterpolator((times, *axes), np.stack([np.hypot(u, v), -u, -v], axis=-1))

    def wind(lat, lon, seconds):
        knots, east, north = lookup((seconds, lat, lon))
        return knots, np.degrees(np.arctan2(east, north))

    return path, start, wind


@pytest.mark.parametrize("name", ATLANTIC)
def test_on_the_atlantic_the_times_have_converged_and_can_be_sailed(name, atlantic):
    path, start, wind = atlantic
    passage, petrel = course(*ATLANTIC[name], start=start), FLEET.find("Petrel")
    boats = [faster(petrel, share) for share in (0.05, 0.06, 0.08)]
    found, finer = (ratingcore.route(passage, boats, path, fineness=each).boats for each in (1, 2))
    assert [boat.name for boat in found] == ["0.08", "0.06", "0.05"]
    seconds = [boat.predicted_seconds for boat in found]
    assert seconds == pytest.approx([boat.predicted_seconds for boat in finer], rel=TOLERANCE)
    sailed = sailed_seconds(boats[-1].table(), found[0].track, wind, step=1200)
    assert sailed == pytest.approx(seconds[0], rel=TOLERANCE / 4)
