"""Wind from GRIB files and tables, and the routes that it cannot carry."""

import bz2
import gzip
import os
import sys
from datetime import UTC, datetime, time, timedelta
from functools import partial

import numpy as np
import openpyxl
import pytest
from courses import GANNET, START, at_sea, course, leg, need_the_extra, routed, steady_table, table
from samples import workbook

import ratingcore
from invented_weather import KNOT, grib, message, steady
from ratingcore import InputError
from ratingcore.api.cores import Job, on_every_core
from ratingcore.formats.weather.extract import Extract, Message
from ratingcore.formats.weather.forecasts import Forecasts
from ratingcore.formats.weather.grib import halves_in
from ratingcore.formats.weather.grib_messages import messages_in
from ratingcore.io.files import Files
from ratingcore.model.forecast import Box
from ratingcore.plugins.engine import catalogue_of
from ratingcore.routing import plane
from ratingcore.routing.wind import wind_from

OPEN_SEA = (-1, 1, -31, -29)
BEAT, REACH = 16_788, 10_725


@pytest.fixture
def forecast():
    need_the_extra()

    def made(wind=None, hours=range(0, 13, 3), run=START, box=OPEN_SEA, **keys):
        return grib(wind or steady(12, 0), run, hours, box, 0.25, **keys)

    return made


def first_wind(weather, lat, lon, start=START, **keys):
    """Her wind at the start of a short leg."""
    passage = course((lat, lon), (lat + 0.02, lon + 0.02), start=start, land=False, **keys)
    point = routed(passage, weather).track[0]
    return point.tws, point.twd


def refusal(passage, weather):
    with pytest.raises(InputError) as caught:
        ratingcore.route(passage, GANNET, weather)
    return str(caught.value)


@pytest.mark.parametrize(
    ("names", "start", "wind"),
    [
        (["atlantic_2012.grb"], datetime(2012, 7, 7, tzinfo=UTC), (17.9, 344)),
        (
            ["gfs_2019_f003.grb2", "gfs_2019_f000.grb2"],
            datetime(2019, 12, 22, 12, tzinfo=UTC),
            (22.5, 268),
        ),
    ],
)
def test_the_known_winds_of_real_forecasts(names, start, wind, data):
    need_the_extra()
    knots, degrees = first_wind([data / "weather" / name for name in names], 45, -20, start)
    assert (round(knots, 1), round(degrees)) == wind


def test_the_wind_of_a_lambert_grid_is_turned_to_true_north(data):
    need_the_extra()
    content = (data / "weather/nam_lambert.grb2").read_bytes()
    messages = list(messages_in("nam", content))
    halves = halves_in("nam", content)
    assert [half.part for half in halves] == ["U", "V"]
    pair = tuple(Message("nam", half, messages[half.message]) for half in halves)
    # The file has one time only, which no route can be sailed in.
    grid = Extract("nam", 0, [0, 3600], [], [pair, pair], "", []).forecast(
        Box(39.7, 40.5, -68.6, -67.7)
    )
    knots, radians = wind_from(grid, 0).at(plane.point([40.070], [-68.124]), np.zeros(1))
    assert (round(knots[0], 1), round(np.degrees(radians[0]))) == (6.6, 110)
    passage = course((40, -68), (40.1, -68), start=datetime(2018, 9, 17, tzinfo=UTC), land=False)
    assert "there is wind only for 2018-09-17 00:00 UTC" in refusal(passage, content)


def test_a_global_grid_has_no_seam_at_greenwich(data):
    need_the_extra()
    files = sorted(data.glob("weather/gfs*"))
    start = datetime(2019, 12, 22, 12, tzinfo=UTC)
    west, between, east = (first_wind(files, -50, lon, start)[0] for lon in (-1, -0.25, 0))
    assert between == pytest.approx(0.25 * west + 0.75 * east, abs=0.02)
    assert first_wind(files, -50, 359.75, start)[0] == between


def test_the_gaps_in_the_atlantic_forecast_are_told(data):
    need_the_extra()
    passage = course((45, -20), (45.5, -20), start=datetime(2012, 7, 7, 3, tzinfo=UTC))
    (told,) = ratingcore.route(passage, GANNET, data / "weather/atlantic_2012.grb").notices
    assert "between 2012-07-07 06:00 UTC and 2012-07-08 00:00 UTC" in told


def sloping(lats, lons, _hours):
    return 10 + 4 * lats + 2 * (lons + 30), 70


@pytest.mark.parametrize("edition", ["regular_ll_sfc_grib1", "regular_ll_sfc_grib2"])
@pytest.mark.parametrize("north_first", [True, False])
@pytest.mark.parametrize("west_first", [True, False])
@pytest.mark.parametrize("by_column", [True, False])
def test_a_grid_may_run_in_any_order(edition, north_first, west_first, by_column):
    need_the_extra()
    lats, lons = (
        np.linspace(-1, 1, 5)[:: 1 - 2 * north_first],
        np.linspace(-29, -31, 9)[:: 1 - 2 * west_first],
    )
    grid = {
        "Ni": 9, "Nj": 5, "iDirectionIncrementInDegrees": 0.25, "jDirectionIncrementInDegrees": 0.5,
        "latitudeOfFirstGridPointInDegrees": lats[0],
        "latitudeOfLastGridPointInDegrees": lats[-1],
        "longitudeOfFirstGridPointInDegrees": lons[0],
        "longitudeOfLastGridPointInDegrees": lons[-1],
        "jScansPositively": int(not north_first), "iScansNegatively": int(not west_first),
        "jPointsAreConsecutive": int(by_column),
    }  # fmt: skip
    speeds = sloping(lats[:, None], lons, 0)[0] * KNOT
    speeds = speeds.T if by_column else speeds
    parts = {"10u": -speeds * np.sin(np.radians(70)), "10v": -speeds * np.cos(np.radians(70))}
    weather = b"".join(
        message(part, values, START, hours, sample=edition, **grid)
        for hours in (0, 3)
        for part, values in parts.items()
    )
    assert first_wind(weather, 0.3, -30.6) == pytest.approx((10 + 1.2 - 1.2, 70), abs=0.02)
    assert first_wind(weather, -0.7, -29.2) == pytest.approx((10 - 2.8 + 1.6, 70), abs=0.02)


def test_the_wind_of_a_rotated_grid_is_turned_to_true_north():
    need_the_extra()
    grid = {
        "Ni": 41, "Nj": 21, "iDirectionIncrementInDegrees": 1, "jDirectionIncrementInDegrees": 1,
        "latitudeOfFirstGridPointInDegrees": 10, "latitudeOfLastGridPointInDegrees": -10,
        "longitudeOfFirstGridPointInDegrees": -20, "longitudeOfLastGridPointInDegrees": 20,
        "latitudeOfSouthernPoleInDegrees": -40, "longitudeOfSouthernPoleInDegrees": 10,
        "uvRelativeToGrid": 1,
    }  # fmt: skip
    weather = b"".join(
        message(part, np.full(41 * 21, value), START, hours, sample="rotated_ll_sfc_grib2", **grid)
        for hours in (0, 3)
        for part, value in (("10u", 0.0), ("10v", -10 * KNOT))
    )
    # It blows from the grid's north pole, 40 N 170 W: the great circle's bearing from 50 N 25 E.
    lat, pole, apart = np.radians([50, 40, -170 - 25])
    bearing = np.arctan2(np.sin(apart), np.cos(lat) * np.tan(pole) - np.sin(lat) * np.cos(apart))
    assert first_wind(weather, 50, 25) == pytest.approx((10, np.degrees(bearing)), abs=0.1)


def test_a_veering_wind_keeps_its_speed(forecast):
    weather = forecast(lambda _lats, _lons, hours: (12, 40 * hours), hours=(0, 3))
    assert first_wind(weather, 0, -30, START + timedelta(hours=1.5)) == pytest.approx(
        (12, 60), abs=0.01
    )
    weather = forecast(lambda _lats, lons, _hours: (12, 400 * (lons + 30)), hours=(0, 3))
    assert first_wind(weather, 0, -29.875) == pytest.approx((12, 50), abs=0.01)
    rows = table((-1, 12, 340), (1, 12, 80))
    assert first_wind(rows, 0, -30) == (12, 30)


@pytest.mark.parametrize(
    "pack", [bz2.compress, gzip.compress, lambda data: b"HEADER\r\n" + data + bytes(500)]
)
def test_a_file_may_be_compressed_or_padded(pack, forecast):
    assert routed(leg(90, 20), pack(forecast())).predicted_seconds == pytest.approx(REACH, abs=2)


def test_u_and_v_may_be_in_files_of_their_own_and_a_file_may_be_given_twice(forecast, write):
    messages = list(messages_in("", forecast()))
    files = [write("u.grb", b"".join(messages[::2])), write("v.grb", b"".join(messages[1::2]))]
    files.append(write("all.grb", forecast()))
    for given in (files[:2], files):
        assert routed(leg(90, 20), given).predicted_seconds == pytest.approx(REACH, abs=2)
    assert "u.grb: the file is damaged, as it has only U" in refusal(leg(90, 20), files[0])


def test_the_newest_run_is_used_and_two_of_one_time_are_refused(forecast, write):
    old = write("old.grb", forecast(steady(5, 90), range(25), START - timedelta(hours=6)))
    new, other = write("new.grb", forecast()), write("other.grb", forecast(steady(9, 0)))
    result = ratingcore.route(leg(90, 20), GANNET, [new, old])
    assert result.boats[0].predicted_seconds == pytest.approx(REACH, abs=2)
    assert result.notices == ("The forecasts overlap, and the newest is used for each time.",)
    assert "other.grb have different winds for 2026-05-04 06:00 UTC" in refusal(
        leg(90, 20), [new, other]
    )


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: data[:-50], "message 10 is cut short"),
        (lambda data: data[: len(data) // 10 * 9], "it has only U of the wind"),
        (
            lambda data: data[: len(data) // 5] + b"XX" + data[len(data) // 5 + 2 :],
            "message 3 is not GRIB",
        ),
        (lambda _data: b"<html>404</html>", "it does not begin as GRIB does"),
        (lambda data: bz2.compress(data)[:-9], "it cannot be unpacked"),
    ],
)
def test_a_damaged_file_is_refused(damage, cause, forecast, write):
    path = write("w.grb2", damage(forecast()))
    assert f"w.grb2: the file is damaged, as {cause}" in refusal(leg(90, 20), path)


def test_a_file_without_the_wind_at_ten_metres_says_what_it_has(forecast):
    assert "no U and V of the wind at 10 m, but only 2t" in refusal(
        leg(0, 20), forecast(shortName="2t")
    )


def test_a_course_outside_the_forecast_is_refused(forecast):
    told = refusal(leg(0, 70), forecast())
    assert "marks[2]: the mark (1.167 N 30.000 W) is outside the forecast" in told
    assert "from 1.000 S 31.000 W to 1.000 N 29.000 W" in told
    assert "marks[1]" in refusal(course((40, 10), (41, 10), land=False), forecast())


def test_a_route_that_would_leave_the_forecast_says_where_and_when(forecast):
    def stronger_to_the_north(lats, _lons, _hours):
        return 1 + 16 * np.maximum(lats - 0.75, 0), 0

    told = refusal(
        at_sea((56, -20), (56, 20)),
        forecast(stronger_to_the_north, range(20), box=(0, 1, -31, -29)),
    )
    assert "INV 34 Gannet: her route leaves the forecast in weather near " in told
    assert " W at 2026-05-04 " in told


def test_she_is_not_taken_through_missing_values(forecast):
    def with_a_hole(_lats, lons, _hours):
        return np.where(lons == -29.5, np.nan, 12), 0

    assert "leaves the forecast" in refusal(leg(90, 50), forecast(with_a_hole))


@pytest.mark.parametrize("is_grib", [True, False])
def test_a_forecast_that_ends_too_soon_says_where_she_is(is_grib, forecast):
    told = refusal(leg(0, 20), forecast(hours=(0, 3)) if is_grib else steady_table(hours=3))
    assert "ends too soon, at 2026-05-04 09:00 UTC, when she is near 0.2" in told
    # Three of her 4.66 hours leave 7.1 NM.
    assert "about 7 NM from the next mark" in told or "about 8 NM" in told


def test_a_forecast_that_only_just_lasts_will_do(forecast):
    start = START + timedelta(seconds=5 * 3600 - BEAT - 5)
    passage = leg(0, 20) | {"start": start}
    assert routed(passage, forecast(hours=range(6))).predicted_seconds == pytest.approx(BEAT, abs=3)
    passage["start"] += timedelta(seconds=15)
    assert "ends too soon" in refusal(passage, forecast(hours=range(6)))


def test_a_slow_boat_that_runs_out_of_forecast_does_not_stop_the_rest(run, write):
    write("c.toml", leg(0, 20))
    write("w.csv", "time,TWS,TWD\n2026-05-04T06:00Z,12,0\n2026-05-04T10:45Z,12,0\n")
    result = run("route", "c.toml", "fleet.json", "--weather", "w.csv", status=2)
    assert "4:39:48" in result.stdout
    assert "error: INV 7 Tern: the forecast in w.csv ends too soon" in result.stderr


@pytest.mark.parametrize("is_grib", [True, False])
def test_a_flat_calm_is_refused(is_grib, forecast):
    told = refusal(leg(0, 20), forecast(steady(0, 0)) if is_grib else steady_table(0, hours=12))
    assert "she lies in a flat calm near 0.000 N 30.000 W, about 20 NM from the next mark" in told


@pytest.mark.parametrize("hours", [-1, 70, 500])
def test_a_start_outside_the_forecast_s_times_is_refused(hours):
    told = refusal(leg(0, 20) | {"start": START + timedelta(hours=hours)}, steady_table())
    assert "there is wind from 2026-05-04 06:00 UTC to 2026-05-07 04:00 UTC" in told


@pytest.mark.parametrize(
    "text",
    [
        "time,TWS,TWD\n2026-05-04 06:00,12,360\n2026-05-04 18:00,12,0",
        "Time (UTC);Wind speed (m/s);Wind direction\n"
        "4.5.2026 6:00;6,1733;N\n4.5.2026 18:00;6,1733;N",
        "date,time,TWS,TWD\n04/05/2026,09:00+03:00,12 kt,0°\n04/05/2026,21:00+03:00,12 kt,0°",
        "time,TWS,TWD\n05/04/2026 6:00 AM,12,0\n05/05/2026,12,0",
    ],
)
def test_a_table_may_be_written_in_many_ways(text, write):
    assert routed(leg(0, 20), write("w.csv", text)).predicted_seconds == BEAT


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (
            "2026-05-04T06:00Z,12,0\n2026-05-04T05:00Z,9,0\n2026-05-04T09:00Z,9,0",
            "row 3: its time is before",
        ),
        ("2026-05-04T06:00Z,,0", "row 2: TWS is needed"),
        ("2026-05-04T06:00Z,12,", "row 2: TWD is needed"),
        ("2026-05-04T06:00Z,120,10", "row 2: TWS must be from 0 to 100 kt"),
        ("06:00,12,0", "row 2: it needs a date and a time"),
        ("2026-05-04T06:00Z,12,0", "there is wind only for 2026-05-04 06:00 UTC"),
    ],
)
def test_a_faulty_table_is_refused(rows, message, write):
    assert message in refusal(leg(0, 20), write("w.csv", f"time,TWS,TWD\n{rows}\n"))


def test_the_zone_of_a_table_s_times_is_not_guessed(write):
    path = write("w.csv", "time,TWS,TWD\n2026-05-04 06:00,6,0\n2026-05-04 12:00,18,0\n")
    local = "2026-05-04T09:00:00+03:00"
    assert "could be in UTC or in local time" in refusal(leg(0, 2) | {"start": local}, path)
    assert first_wind(path, 0, -30, "2026-05-04 09:00", timezone="Europe/Athens") == (12, 0)
    assert "needs its time zone" in refusal(leg(0, 2) | {"start": "2026-05-04 09:00"}, path)


def test_a_table_of_wind_at_several_places_is_refused():
    rows = [row | {"lat": lat, "lon": 0} for row in steady_table() for lat in (1, 2)]
    assert "wind at several places" in refusal(leg(0, 2), rows)


def test_without_the_extra_a_table_works_and_grib_says_what_to_install(
    forecast, monkeypatch, write
):
    path = write("w.grb2", forecast())
    for name in ("eccodes", "roaring_landmask"):
        monkeypatch.setitem(sys.modules, name, None)
    passage = leg(0, 20) | {"land": True}
    result = ratingcore.route(passage, GANNET, steady_table())
    assert (result.boats[0].predicted_seconds, result.coast) == (BEAT, None)
    assert result.notices[0].startswith("Warning: the routes may cross land")
    assert "w.grb2: reading GRIB needs the extra ratingcore[routing]" in refusal(passage, path)


def test_a_step_that_grib_1_must_round_does_not_move_the_grid():
    need_the_extra()
    box = (0, 40, -30.5, -29.5)
    weather = grib(sloping, START, (0, 3), box, 1 / 16, sample="regular_ll_sfc_grib1")
    assert first_wind(weather, 2, -30)[0] == pytest.approx(18, abs=0.02)


def test_a_fine_forecast_is_not_blurred_by_a_coarse_one_before_it():
    need_the_extra()

    def with_a_lull(_lats, lons, _hours):
        return np.where(abs(lons + 29.75) < 0.01, 4, 12), 0

    fine = grib(with_a_lull, START + timedelta(hours=1), range(9), OPEN_SEA, 0.05)
    coarse, alike = (grib(steady(12, 0), START, (0, 3), OPEN_SEA, step) for step in (1, 0.05))
    seconds = [routed(leg(90, 20), [each, fine]).predicted_seconds for each in (coarse, alike)]
    assert seconds[0] == pytest.approx(seconds[1], rel=0.002)
    assert seconds[0] > 1.05 * REACH


@pytest.mark.parametrize(
    "keys",
    [{"productDefinitionTemplateNumber": 2, "derivedForecast": 2}, {"typeOfGeneratingProcess": 7}],
)
def test_a_spread_or_an_error_is_not_taken_for_wind(keys, forecast):
    assert "but only its means, spread or errors" in refusal(leg(0, 20), forecast(**keys))


def polar_stereographic(edition, **keys):
    """Its wind blows down its own columns, and its column through 10 E runs north."""
    grid = {
        "Nx": 40, "Ny": 40, "DxInMetres": 50_000, "DyInMetres": 50_000, "jScansPositively": 1,
        "latitudeOfFirstGridPointInDegrees": 50, "longitudeOfFirstGridPointInDegrees": 10,
        "orientationOfTheGridInDegrees": 10, "resolutionAndComponentFlags": 8,
    }  # fmt: skip
    sample = f"polar_stereographic_sfc_grib{edition}"
    return b"".join(
        message(part, np.full(1600, value), START, hours, sample=sample, **(grid | keys))
        for hours in (0, 3)
        for part, value in (("10u", 0.0), ("10v", -10 * KNOT))
    )


@pytest.mark.parametrize(("edition", "keys"), [(1, {}), (2, {"LaDInDegrees": 60})])
def test_the_wind_of_a_polar_grid_is_turned_by_its_longitude(edition, keys):
    need_the_extra()
    assert first_wind(polar_stereographic(edition, **keys), 58, 25) == pytest.approx(
        (10, 15), abs=0.1
    )


@pytest.mark.parametrize("keys", [{"projectionCentreFlag": 128}, {"jScansPositively": 0}])
def test_a_grid_whose_points_eccodes_would_misplace_is_refused(keys):
    need_the_extra()
    assert "this polar_stereographic grid is not read" in refusal(
        leg(0, 20), polar_stereographic(1, **keys)
    )


@pytest.mark.parametrize(
    ("hours", "gaps"), [((0, 1, 3, 5, 6, 7), 2), ((0, 24), 1), ((0, 1, 2, 5, 8), 0)]
)
def test_missing_times_are_told_but_steps_may_lengthen(hours, gaps, forecast):
    notices = ratingcore.route(leg(0, 20), GANNET, forecast(hours=hours)).notices
    assert ["seems to be missing" in each for each in notices] == [True] * gaps


def test_no_day_is_made_up_in_a_table_s_gap():
    rows = table(*((24 * day + hour, 12, 0) for day in (0, 1, 11) for hour in range(-1, 9)))
    result = ratingcore.course_from_weather(leg(0, 20), GANNET, rows)
    assert [day.date for day in result.days] == ["2026-05-04", "2026-05-05", "2026-05-15"]
    notices = ratingcore.route(
        leg(0, 20) | {"start": START + timedelta(days=5)}, GANNET, rows
    ).notices
    assert "between 2026-05-05 14:00 UTC and 2026-05-15 05:00 UTC" in notices[0]


def test_a_compressed_field_is_decoded_where_a_crash_does_no_harm(forecast):
    weather = forecast(sloping, packingType="grid_jpeg")
    assert first_wind(weather, 0.5, -30) == pytest.approx((12, 70), abs=0.02)
    jobs = [
        Job(partial(abs, -1), 0),
        Job(partial(os._exit, 1), "crashed"),
        Job(partial(abs, -3), 0),
    ]
    assert list(on_every_core(catalogue_of(None), "tried", jobs, 3)) == [1, "crashed", 3]


@pytest.mark.parametrize("sample", ["regular_ll_sfc_grib1", "regular_ll_sfc_grib2"])
def test_a_damaged_byte_in_any_header_raises_nothing_but_an_input_error(sample, forecast):
    weather, refused = forecast(hours=(0, 6), sample=sample), 0
    for at in range(len(weather) // 4):
        damaged = bytearray(weather)
        damaged[at :: len(weather) // 4] = [weather[at] ^ 0xFF] * 4
        try:
            forecasts = Forecasts(
                files := Files(),
                [files.take(bytes(damaged), "w")],
                None,
                lambda works, _: [w() for w in works],
            )
            if not (extract := forecasts.extract(START.timestamp(), 3600)).may_crash:
                extract.forecast(Box(-0.1, 0.1, -30.1, -29.9))
        except InputError:
            refused += 1
    assert refused > 40


@pytest.mark.parametrize(
    ("header", "hour", "more"),
    [
        ("time (UTC+3),TWS,TWD", 6, ""),
        ("time (-04:00),TWS,TWD", -1, ""),
        ("time (Z),TWS,TWD", 3, ""),
        ("UTC,TWS,TWD", 3, ""),
        ("time (Europe/London),TWS,TWD", 4, ""),
        ("time (yyyy-mm-dd hh:mm),TWS,TWD", 6, ""),
        ("time,TWS,TWD,zone", 5, ",UTC+2"),
        ("time,TWS,TWD\nUTC,kt,deg", 3, ""),
    ],
)
def test_a_table_may_name_its_zone(header, hour, more, write):
    first = datetime(2026, 5, 4) + timedelta(hours=hour)
    rows = f"{first},6,0{more}\n{first + timedelta(hours=6)},18,0{more}"
    assert first_wind(write("w.csv", f"{header}\n{rows}"), 0, -30, timezone="Europe/Athens") == (
        12,
        0,
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time (BST),TWS,TWD\n2026-05-04 06:00,12,0", 'the zone "BST" is not known'),
        ("All times CEST\ntime,TWS,TWD\n2026-05-04 06:00,12,0", "its title says CEST"),
        ("Wind in m/s\ntime,TWS,TWD\n2026-05-04T06:00Z,12,0", "it names another unit"),
        ("Wind, m s-1\ntime,TWS,TWD\n2026-05-04T06:00Z,12,0", "it names another unit"),
        ("time,TWS,TWD,in\n2026-05-04T06:00Z,12,0,km/hr", "it names another unit"),
        (
            "time,TWS (kt),TWD,unit\n2026-05-04T06:00Z,12,0,m/s",
            "its unit is not that of the header",
        ),
        (
            "time,TWS,TWD,unit\n2026-05-04T06:00Z,6,0,m/s\n2026-05-04T09:00Z,6,0,",
            "its unit is blank",
        ),
        ("Europe/Athens\ntime,TWS,TWD\n2026-05-04 06:00,12,0", "its title says Europe/Athens"),
        ("All times local\ntime,TWS,TWD\n2026-05-04 06:00,12,0", "its title says times local"),
        ("time (local),TWS,TWD\n2026-05-04 06:00,12,0", "could be in UTC or in local time"),
        ("time (UTC+3),TWS,TWD\n2026-05-04T06:00Z,12,0", "which the table also names"),
        ("time,TWS,TWD,site\n2026-05-04T06:00Z,6,0,A\n2026-05-04T09:00Z,6,0,B", "several places"),
        (
            "time,TWS,TWD,at\n2026-05-04T06:00Z,12,0,A\n2026-05-04T06:00Z,9,0,B",
            "row 3: its time is that of another",
        ),
    ],
)
def test_a_table_that_would_be_misread_is_refused(text, message, write):
    assert message in refusal(leg(0, 20), write("w.csv", text))


def test_a_workbook_with_its_dates_apart_its_units_in_a_column_and_its_newest_row_first(write):
    rows = [[datetime(2026, 5, 4), time(hour), 22.224, "km/h", 0] for hour in (18, 6)]
    book = write("w.xlsx", workbook([["Date", "Time", "TWS", "Unit", "TWD"], *rows]))
    assert routed(leg(0, 20), book).predicted_seconds == BEAT


def test_a_unit_in_a_cell_s_number_format_counts(here):
    book = openpyxl.Workbook()
    book.active.append(["time", "TWS", "TWD"])
    for hour in (6, 18):
        book.active.append([datetime(2026, 5, 4, hour), 22.224, 0])
        book.active.cell(book.active.max_row, 2).number_format = '0.0 "km/h"'
    book.save(here / "w.xlsx")
    assert routed(leg(0, 20), "w.xlsx").predicted_seconds == BEAT
