"""Against official results, with the official answers erased from the input."""

import json
import re

import numpy as np
import pytest

import ratingcore
from ratingcore.model.event import Leg
from ratingcore.scoring.legs import Polars
from ratingcore.scoring.spline import Curves

LEG_KEYS = {
    "nm": "distance",
    "wind_dir": "wind_direction",
    "wind_kt": "wind_speed",
    "curve": "course",
}
ANSWERS = re.compile(r"<(IW|CorrectedSeconds|CorrDelay|TOD|P[ot]s(?:Ovl|Cls))>[^<]*</\1>")


def as_event(race, write):
    feed = [
        {"YachtName": b["name"], "IssueDate": "2026-01-01", "Allowances": b["allowances"]}
        for b in race["boats"]
    ]
    finishes = []
    for boat in race["boats"]:
        finish = {
            "boat": boat["name"],
            "elapsed": boat["elapsed_s"],
            "penalty": boat.get("penalty"),
        }
        finish["code"] = "DNF" if boat.get("finish_code") in (1, 3) else None
        finishes.append({key: value for key, value in finish.items() if value})
    settings = {
        "method": "time-on-time" if race["method"] == "fixed_wind_tot" else "polar-curve",
        "own_wind": race["method"] == "own_implied_wind",
        "legs": [
            {LEG_KEYS.get(key, key): value for key, value in leg.items()} for leg in race["legs"]
        ],
        "finishes": finishes,
    }
    return write(
        "official.toml",
        {
            "certificates": [write("official.json", feed).name],
            "rounding": race.get("rounding", "twice"),
            "whole_penalties": True,
            "places_by_points": True,
            "races": [settings],
        },
    )


def test_every_official_race(data, write, engine):
    times = 0
    for path in sorted(data.glob("races/*.json")):
        race = json.loads(path.read_text("utf-8"))
        if "rows" in race:
            entries = [
                {"name": f"Row {n}", "tot": row["tot"]} for n, row in enumerate(race["rows"])
            ]
            finishes = [
                {"boat": f"Row {n}", "elapsed": r["elapsed_s"]} for n, r in enumerate(race["rows"])
            ]
            event = write(
                "rows.toml",
                {"entries": entries, "races": [{"option": "custom", "finishes": finishes}]},
            )
            expected = {
                f"Row {n}": {"corrected_s": r["expected_corrected_s"]}
                for n, r in enumerate(race["rows"])
            }
        else:
            event, expected = (
                as_event(race, write),
                {b["name"]: b["expected"] for b in race["boats"]},
            )
        results = ratingcore.score(event, engine=engine).races[0].results
        assert len(results) == len(expected)
        for result in results:
            official, where = expected[result.name], (path.name, result.name)
            assert result.corrected_seconds == official.get("corrected_s"), where
            times += "corrected_s" in official
            for key in official.keys() & {"implied_wind", "tot", "place", "points"}:
                assert getattr(result, key) == official[key], (*where, key)
            if result.tod and "tod" in official:
                assert result.tod == pytest.approx(official["tod"], abs=1e-6), where
            if "curve" in official:
                assert [a for _, a in result.curve] == pytest.approx(official["curve"], abs=1e-6)
    assert times == 140


@pytest.mark.parametrize(
    ("name", "times"), [("haifa2025", 69), ("multihull_2020", 15), ("worlds2017_A_three_races", 49)]
)
def test_every_orc_scorer_event(data, write, engine, name, times):
    original = data / "events" / f"{name}.orcsc"
    official = ratingcore.score(original, engine=engine)
    assert (official.differences, official.errors) == ((), ())
    erased = ratingcore.score(
        write("e.orcsc", ANSWERS.sub("", original.read_text("utf-8"))), engine=engine
    )
    assert (erased.races, erased.series) == (official.races, official.series)
    assert (
        sum(r.corrected_seconds is not None for race in erased.races for r in race.results) == times
    )


def test_a_wrong_official_result_is_shown_and_not_used(data, write, engine):
    text = (data / "events/multihull_2020.orcsc").read_text("utf-8").replace(">11155<", ">11156<")
    (difference,) = ratingcore.score(write("e.orcsc", text), engine=engine).differences
    assert (difference.official, difference.computed) == (11156, 11155)


def test_no_real_certificate_makes_the_solver_fail(world):
    tables = [certificate.allowances for certificate in world]
    polars, chance = Polars(tables), np.random.default_rng(1)
    for angle in (0, 45, 52, 70, 100, 141, 165, 180):
        allowances = polars.leg(
            Leg(distance=1, bearing=angle, wind_direction=0), with_current=False
        )
        assert np.all(allowances > 50)
        curves = Curves(tables[0].wind_speeds, allowances)
        slowest, fastest = 3600 / allowances.max(axis=1), 3600 / allowances.min(axis=1)
        for share in (chance.uniform(0.001, 0.999, len(tables)), 0.9999):
            speeds = slowest + (fastest - slowest) * share
            winds, _ = curves.implied_winds(speeds)
            assert np.abs(3600 / curves.allowances_at(winds) - speeds).max() <= 1e-5
