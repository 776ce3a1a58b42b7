"""Skerry, an invented system in the manner of PHRF. It extends nothing, and has its own scale."""

from collections.abc import Iterator
from pathlib import Path

from ratingcore import (
    Boat,
    Certificate,
    Corrected,
    Edition,
    Finding,
    ScoringMethod,
    Start,
    Validator,
    hookimpl,
    judge,
)
from ratingcore.kit import Correction, Rated, Rater, Sizes, decimal, plain, whole


def rating(row: Certificate, edition: Edition) -> Rated:
    """Skerry 2: her type's base, with credits. A higher number is a slower boat."""
    number, overlap = Sizes(row.details).need("base", "overlap")
    steps = [f"The base is {plain(number)} s/NM."]
    headsail = edition.limit("small_headsail")
    largest, credit = headsail.values
    if overlap <= largest:
        number += credit
        steps.append(f"A headsail of at most {largest}% adds {credit} ({headsail.clause}).")
    if row.details["propeller"] == "fixed":
        propeller = edition.limit("fixed_propeller")
        number += propeller.value
        steps.append(f"A fixed propeller adds {propeller.value} ({propeller.clause}).")
    return Rated(number, steps)


def anchor(boat: Boat, edition: Edition) -> Iterator[Finding]:
    limit = edition.limit("anchor_weight")
    by_day, by_night = limit.values
    least = by_night if boat.race.details["night_race"] else by_day
    weight = boat.measurements.get("anchor_weight")
    yield judge(
        limit.clause,
        "Her anchor's weight",
        weight,
        "at least",
        least,
        unit="kg",
        remedy="Carry a heavier one.",
        needs="hull.anchor_weight",
    )


def on_time(start: Start) -> Correction:
    """Skerry 4: elapsed x A / (B + her number)."""
    a, *by_wind = start.edition.limit("time_on_time").values
    conditions = start.setting("conditions")
    b = by_wind[["light", "average", "heavy"].index(conditions)]
    times = [
        Corrected(whole(runner.elapsed * a / (b + decimal(number))), number=number)
        for runner, number in zip(start.runners, start.numbers("number"), strict=True)
    ]
    return Correction(times, basis=f"Skerry ratings, in {conditions} conditions")


def pursuit_delays(start: Start) -> list[int]:
    """Skerry 5: the slowest boat starts first, and each other later by what she owes that one."""
    slowest = max(start.numbers("number", [*start.runners, *start.absent]))
    return [whole((slowest - number) * start.distance()) for number in start.numbers("number")]


def pursuit(start: Start) -> list[Corrected]:
    """The order across the line."""
    times = []
    for runner, planned in zip(start.runners, pursuit_delays(start), strict=True):
        delay = planned if runner.delay is None else runner.delay
        home = runner.elapsed + delay if runner.own_start else runner.elapsed
        times.append(Corrected(home, elapsed=home - delay))
    return times


@hookimpl
def ratingcore_rulesets() -> dict[str, Path]:
    return {"skerry": Path(__file__).with_name("skerry.toml")}


@hookimpl
def ratingcore_raters() -> list[Rater]:
    return [Rater("skerry", rating)]


@hookimpl
def ratingcore_validators() -> list[Validator]:
    return [Validator("anchor", anchor)]


@hookimpl
def ratingcore_scoring_methods() -> list[ScoringMethod]:
    return [ScoringMethod("on-time", on_time), ScoringMethod("pursuit", pursuit, pursuit_delays)]
