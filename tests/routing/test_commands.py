"""`route`, `course from-weather`, and races that route their own entries."""

import csv
import hashlib
import json
import re
import sys
import tomllib
from datetime import timedelta
from xml.etree import ElementTree

import pytest
from courses import GANNET, START, leg, need_the_extra, routed, steady_table
from jsonschema import validate

import invented
import ratingcore
from invented_weather import grib, midnight, steady
from ratingcore import InputError
from ratingcore.api.cores import Job, on_every_core
from ratingcore.plugins.engine import catalogue_of

OPEN_SEA = (-1, 1, -31, -29)
NORTHERLY = "time,TWS,TWD\n2026-05-04T00:00Z,12,0\n2026-05-05T00:00Z,12,0\n"
ROUTE = ("route", "c.toml", "fleet.json", "--weather", "w.csv")
FROM_WEATHER = (
    "course",
    "from-weather",
    "c.toml",
    "fleet.json",
    "--boat",
    "Gannet",
    "--weather",
    "days",
)


@pytest.fixture(autouse=True)
def beat(write):
    write("c.toml", leg(0, 20))
    write("w.csv", NORTHERLY)


@pytest.fixture
def days(write):
    """A file for each of these days after 4 May: northerly on the even ones, or else southerly."""
    need_the_extra()

    def written(*numbers, hours=range(0, 25, 3)):
        return [
            write(f"days/{n}.grb2", grib(steady(12, 180 * n), midnight(n), hours, OPEN_SEA, 0.5))
            for n in numbers
        ]

    return written


def test_the_json_has_each_boat_from_the_first_to_finish(as_json):
    result = as_json(*ROUTE)
    validate(result, ratingcore.schema("route"))
    seconds = [boat["predicted_seconds"] for boat in result["boats"]]
    assert seconds == sorted(seconds)
    (gannet,) = [boat for boat in result["boats"] if boat["name"] == "Gannet"]
    assert (gannet["ref"], gannet["predicted_seconds"]) == ("INVENTED034", 16_788)
    assert gannet["track"][-1]["time"] == "2026-05-04T10:39:48Z"
    assert as_json(*ROUTE, "--boat", "Gannet")["boats"] == [gannet]


def test_a_log_shows_the_angle_really_sailed_and_makes_a_course_model(run, here):
    run(*ROUTE, "--boat", "Gannet", "--logs", "logs")
    *rows, finish = csv.DictReader((here / "logs/INV-34-Gannet.csv").read_text().splitlines())
    angle, speed = GANNET.table().polar(12)[0]
    assert {(float(row["TWA"]), float(row["STW"])) for row in rows} == {(angle, round(speed, 2))}
    assert finish["TWA"] == ""
    option = tomllib.loads(run("course", "from-routes", "logs").stdout)["options"][0]
    assert ratingcore.course_from_routes("logs").options[0].weights[0].percent == 100
    assert re.search(r"12.*beat|beat.*12", str(option))


def test_between_two_quick_angles_the_log_has_both():
    rows = {name: GANNET.table().row(name) for name in GANNET.table().grid.rows}
    rows["110"] = [1.15 * cell for cell in rows["110"]]
    table = ratingcore.Allowances.from_rows(GANNET.table().wind_speeds, rows)
    boat = routed(
        leg(110, 10), steady_table(), ratingcore.Certificate(name="Auk", allowances=table)
    )
    assert boat.predicted_seconds < 10 * 0.92 * table.time_allowance("110", 12)
    higher, deeper = sorted({point.twa for point in boat.track[:-1]})
    assert 75 < higher < 100
    assert 115 < deeper < 135


def test_users_text_stays_text_in_the_gpx_and_on_the_map(run, write, here):
    name = "<b>&$x$\x07"
    passage = leg(0, 20) | {"name": name}
    passage["marks"][0]["name"] = name
    write("c.toml", passage)
    write("odd.json", [invented.certificate(1, YachtName=name)])
    run("route", "c.toml", "odd.json", "--weather", "w.csv", "--gpx", "r.gpx", "--map", "r.html")
    gpx = ElementTree.parse(here / "r.gpx")
    names = [each.text for each in gpx.iterfind(".//{*}name")]
    assert names == ["<b>&$x$\\x07", "<b>&$x$\\x07", "Mark 2", "INV 1 <b>&$x$\\x07"]
    last = gpx.findall(".//{http://www.topografix.com/GPX/1/1}trkpt")[-1]
    assert (last.get("lat"), last.get("lon")) == ("0.333333", "-30.000000")
    page = (here / "r.html").read_text()
    assert (page.count("<svg"), "<b>" in page) == (3, False)


def test_weather_takes_every_file_that_follows_it(as_json, write):
    need_the_extra()
    for hour in (0, 3, 6):
        write(f"f{hour}", grib(steady(12, 0), START, [hour], OPEN_SEA, 0.5))
    write("all.grb", grib(steady(12, 0), START, [0, 3, 6], OPEN_SEA, 0.5))
    spread = as_json(
        "route", "c.toml", "fleet.json", "--weather", "f0", "f3", "f6", "--boat", "Tern"
    )
    first = as_json("route", "--boat", "Tern", "--weather", "all.grb", "c.toml", "fleet.json")
    assert [each["file"] for each in spread["files"]] == ["c.toml", "f0", "f3", "f6"]
    assert spread["boats"] == first["boats"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"marks": [{"lat": 0, "lon": 0}]}, "marks: give a start and a finish"),
        ({"marks": [{"lat": 0, "lon": 0}] * 2}, "marks[2]: the mark (0.000 N 0.000 E) is where"),
        ({"marks": [{"lat": 95, "lon": 0}] * 2}, "marks[1]: lat = 95 is outside"),
        ({"marks": [{"lat": "37 65 N", "lon": 0}] * 2}, 'lat = "37 65 N" is not a position'),
        ({"marks": [{"lat": "23 40 E", "lon": 0}] * 2}, 'lat = "23 40 E" is not a position'),
        ({"marks": [{"lat": n, "lon": 0, "side": "port"} for n in (0, 1)]}, "remove side"),
        ({"keep_out": [{"corners": [{"lat": 1, "lon": 1}]}]}, "keep_out[1]: an area needs three"),
        ({"timezone": "Europe/Athen"}, 'did you mean "Europe/Athens"'),
        ({"mark": []}, 'did you mean "marks"'),
    ],
)
def test_a_faulty_course_is_refused(change, message, run, write):
    write("c.toml", leg(0, 20) | change)
    assert message in run(*ROUTE, status=2).stderr


def test_a_position_may_be_in_degrees_and_minutes():
    marks = [{"lat": "0°10'S", "lon": "W 30 00,0"}, {"lat": "0 10' 00 N", "lon": "-30"}]
    assert routed(leg(0, 20) | {"marks": marks}, steady_table()).predicted_seconds == 16_788


def test_from_weather_gives_the_options_of_each_day_s_log(days, as_json, run, write):
    for number, path in enumerate(days(0, 1, 2)):
        write("day.toml", leg(0, 20) | {"start": START + timedelta(days=number)})
        run(
            "route",
            "day.toml",
            "fleet.json",
            "--boat",
            "Gannet",
            "--weather",
            path,
            "--logs",
            f"{number}",
        )
    result = as_json(*FROM_WEATHER)
    validate(result, ratingcore.schema("course-from-weather"))
    assert result["options"] == as_json("course", "from-routes", 0, 1, 2)["options"]
    assert [(day["date"], day["direction"]) for day in result["days"]] == [
        ("2026-05-04", "upwind"), ("2026-05-05", "downwind"), ("2026-05-06", "upwind"),
    ]  # fmt: skip
    seconds = [day["predicted_seconds"] for day in result["days"]]
    assert seconds == pytest.approx([16_788, 13_316, 16_788], abs=3)
    assert result["wind_rose"] == [
        {"direction": 0, "wind_speed": 12, "percent": 66.67},
        {"direction": 180, "wind_speed": 12, "percent": 33.33},
    ]


def test_its_rule_set_rates_a_fleet_and_its_report_has_the_rose(days, run, as_json, here):
    days(0, 2)
    run(*FROM_WEATHER, "-o", "club.toml", "--report", "club.html")
    rated = as_json(
        "rate", "fleet.json", "--rules", "club.toml", "--option", "club", "--boat", "Gannet"
    )
    assert rated["boats"][0]["handicaps"][0]["tod"] == 16_788 / 20
    assert "Where the wind on her routes blows from" in (here / "club.html").read_text()


@pytest.mark.parametrize("on_every_core", [False, True])
def test_missing_damaged_and_windless_days_are_told_and_the_rest_go_on(
    on_every_core, days, as_json, write, monkeypatch
):
    if on_every_core:
        monkeypatch.setattr("ratingcore.api.cores._WORTH_SHARING_SECONDS", 0)
    # Each file would also cover the next day.
    files = days(0, 1, 3, 4, 5, 9, hours=range(0, 49, 6))
    files[3].write_bytes(files[3].read_bytes()[:-100])
    write("days/11.grb2", grib(steady(0, 0), midnight(11), (0, 12, 24), OPEN_SEA, 0.5))
    write("days/notes.md", "Invented.")
    result = as_json(*FROM_WEATHER, status=2)
    assert [day["date"][-2:] for day in result["days"]] == ["04", "05", "07", "09", "13"]
    (error,) = result["errors"]
    assert "4.grb2: the file is damaged" in error
    told = "\n".join(result["notices"])
    for each in ("2026-05-06 is", "2026-05-08 is", "2026-05-10 to 2026-05-12 are"):
        assert f"Warning: {each} left out" in told
    assert "2026-05-15 is left out: she lies in a flat calm" in told
    assert "notes.md" in told


def test_one_long_forecast_gives_every_day_and_the_start_keeps_its_local_time(write):
    hours = range(0, 24 * 4, 6)
    rows = "".join(f"2026-03-{27 + h // 24}T{h % 24:02}:00Z,{6 + h % 24},0\n" for h in hours)
    passage = leg(0, 0.1) | {"start": "2026-05-04 09:00", "timezone": "Europe/Athens"}
    result = ratingcore.course_from_weather(
        passage, GANNET, write("w.csv", f"time,TWS,TWD\n{rows}")
    )
    seconds = {day.date[-2:]: day.predicted_seconds for day in result.days}
    # 07:00 UTC has 13 kt, and from the day that the clocks change 06:00 UTC has 12 kt.
    assert seconds["27"] == seconds["28"] < seconds["29"] == seconds["30"] == 84


def test_from_weather_needs_one_boat_and_one_day(run):
    assert "name her with --boat" in run(*FROM_WEATHER[:4], "--weather", "w.csv", status=2).stderr
    assert "days: no such file" in run(*FROM_WEATHER, status=2).stderr


TIMES = {"Gannet": "5:00:00", "Tern": "5:20:00", "Skua": "4:50:00"}
ROUTED = {"method": "weather-routing", "course": "c.toml", "weather": "w.csv"}


def corrected(results):
    return [(b.name, b.corrected_seconds, b.tot) for b in results.races[0].results]


def test_a_race_routes_its_entries_as_the_command_does_and_records_its_files(score, run, here):
    run(*ROUTE, "-o", "predicted.csv")
    results = score(TIMES, **ROUTED)
    assert corrected(results) == corrected(
        score(TIMES, method="weather-routing", predicted="predicted.csv")
    )
    (race,) = ratingcore.to_dict(results)["races"]
    assert race["routing"]["files"] == [
        {"file": name, "sha256": hashlib.sha256((here / name).read_bytes()).hexdigest()}
        for name in ("c.toml", "w.csv")
    ]
    assert {b["name"]: b["predicted_seconds"] for b in race["results"]}["Gannet"] == 16_788
    page = ratingcore.render(results, "html", public=True)
    assert "not those of ORC" in page
    assert race["routing"]["files"][1]["sha256"] in page


def test_a_race_is_routed_from_its_own_start_and_a_boat_from_hers(score, write):
    write(
        "w.csv",
        "time,TWS,TWD\n"
        + "".join(f"2026-05-04T{h:02}:00Z,{k},0\n" for h, k in ((6, 8), (9, 8), (9, 16), (23, 16))),
    )
    times = {"Gannet": "5:00:00", "Tern": {"start": "12:00", "finish": "18:00"}}
    results = score(times, {"timezone": "Europe/Athens"}, **ROUTED, start="2026-05-04 10:00")
    tern = (
        ratingcore.read_certificates("fleet.json").find("Tern").table().time_allowance("beat", 16)
    )
    predicted = {boat.name: boat.predicted_seconds for boat in results.races[0].results}
    assert predicted == {"Gannet": 17_151, "Tern": round(20 * tern)}
    assert "routed from its own start, 2026-05-04 07:00 UTC" in "".join(results.notices)


def test_a_boat_that_a_protest_remeasures_is_routed_on_her_new_certificate(write):
    old, rival = invented.certificate(1, APHD=600.0), invented.certificate(2)
    new = json.loads(json.dumps(old)) | {"RefNo": "NEW", "APHD": 598.8}
    new["Allowances"]["Beat"] = [cell - 10 for cell in old["Allowances"]["Beat"]]
    write("old.json", [old, rival])
    write("new.json", [new])
    race = ROUTED | {"finishes": [{"boat": f"INV {n}", "elapsed": "5:00:00"} for n in (1, 2)]}

    def predicted(**more):
        event = write("e.toml", {"certificates": "old.json", "races": [race], **more})
        return {
            b.sail_number: b.predicted_seconds for b in ratingcore.score(event).races[0].results
        }

    before = predicted()
    after = predicted(protests=[{"boat": "INV 1", "certificate": {"file": "new.json"}}])
    assert after == before | {"INV 1": before["INV 1"] - 200}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"method": "time-on-time"}, 'weather: it is for method = "weather-routing"'),
        ({"course": ""}, "give both course"),
        (
            {"predicted": [{"boat": "Tern", "predicted": "5:00:00"}]},
            "both predicted times and weather",
        ),
        ({"start": "2026-05-04 09:00"}, "the start needs its time zone"),
        ({"start": "2026-05-04 19:10Z"}, "INV 7 Tern: the forecast in .* ends too soon"),
        ({"weather": "none.grb"}, "none.grb: no such file"),
    ],
)
def test_a_race_that_cannot_be_routed_is_refused(change, message, score):
    with pytest.raises(InputError, match=message):
        score(TIMES, **(ROUTED | change))


def test_a_race_is_not_scored_without_the_coast_that_its_course_wants(score, write, monkeypatch):
    monkeypatch.setitem(sys.modules, "roaring_landmask", None)
    assert score(TIMES, **ROUTED).races[0].routing.coast is None
    write("c.toml", leg(0, 20) | {"land": True})
    with pytest.raises(InputError, match=r"needs the extra ratingcore\[routing\].*land = false"):
        score(TIMES, **ROUTED)


def test_a_race_may_hold_its_course_and_wind_and_a_confined_engine_reads_no_file(score, here):
    finishes = [{"boat": boat, "elapsed": time} for boat, time in TIMES.items()]
    race = ROUTED | {"course": leg(0, 20), "weather": steady_table(), "finishes": finishes}
    event = {"certificates": "fleet.json", "races": [race]}
    engine = ratingcore.Engine().confined_to({"fleet.json": (here / "fleet.json").read_bytes()})
    assert corrected(ratingcore.score(event, engine=engine)) == corrected(score(TIMES, **ROUTED))
    for key in ("course", "weather"):
        with pytest.raises(InputError, match="no such file among those that were sent"):
            ratingcore.score(event | {"races": [race | {key: ROUTED[key]}]}, engine=engine)


def test_a_rule_set_s_own_key_named_weather_is_still_its_own(rules, write):
    engine = rules('[vocabulary.race]\nweather = { kind = "text", about = "For the record" }')
    race = {
        "weather": "fine",
        "option": "aph",
        "finishes": [{"boat": "Tern", "elapsed": "1:00:00"}],
    }
    event = write("e.toml", {"ruleset": "bay", "certificates": "fleet.json", "races": [race]})
    assert ratingcore.score(event, engine=engine).races[0].method == "time-on-time"


def test_a_race_whose_sheet_has_clock_times_needs_its_own_start(score):
    times = {"Tern": {"start": "2026-05-07 13:00", "finish": "2026-05-07 18:00"}}
    with pytest.raises(InputError, match="so it needs its own start"):
        score(times, **ROUTED)


def test_a_race_reads_a_table_s_times_as_the_command_does(score, write):
    path = write("w.csv", "time,TWS,TWD\n2026-05-04 00:00,6,0\n2026-05-04 23:00,20,0\n")
    results = score(
        {"Gannet": "5:00:00"}, {"timezone": "Europe/Helsinki"}, **ROUTED, start="2026-05-04 09:00"
    )
    assert (
        results.races[0].results[0].predicted_seconds == routed(leg(0, 20), path).predicted_seconds
    )


def test_a_linked_folder_of_forecasts_is_read_once(days, here, as_json):
    (here / "elsewhere").mkdir()
    days(0, 1)[1].rename(here / "elsewhere/1.grb2")
    for name, target in (("link", "elsewhere"), ("loop", "days")):
        try:
            (here / "days" / name).symlink_to(here / target, target_is_directory=True)
        except OSError:
            pytest.skip("this user may not make links")
    assert len(as_json(*FROM_WEATHER)["days"]) == 2


def test_a_long_job_counts_how_far_it_has_got():
    catalogue = catalogue_of(None)
    jobs = [Job(lambda: catalogue.progress)] * 2
    seen = list(on_every_core(catalogue, "boats routed", jobs, 2))
    assert (seen, catalogue.progress) == ([("boats routed", n, 2) for n in (0, 1)], None)


def test_an_older_forecast_serves_with_a_warning_but_never_for_a_damaged_one(days, as_json, write):
    days(0, 2, hours=range(0, 49, 6))
    result = as_json(*FROM_WEATHER)
    assert len(result["days"]) == 4
    assert result["notices"][0].startswith("Warning: the forecasts do not come daily, so 2 days")
    write("days/1.grb2", b"GRIB")
    assert [day["date"] for day in as_json(*FROM_WEATHER, status=2)["days"]] == [
        "2026-05-04",
        "2026-05-06",
    ]
