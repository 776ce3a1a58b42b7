"""ORC's scoring methods: rule 403, and weather routing. Rule 402 is in polar_curve.py."""

from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal

from ratingcore import Corrected, InputError, Runner, ScoringMethod, Start
from ratingcore.kit import Correction, decimal, quantize, refuse_negative_times, whole

from .polar_curve import polar_curve

_TOT_PLACES = 4


def _is_on_leg_winds(start: Start) -> bool:
    """Whether a race has legs with their winds in place of an option."""
    return not start.race.option and any(leg.wind_speed for leg in start.race.legs)


def time_on_time(start: Start) -> Correction:
    """ORC 403.3."""
    if not _is_on_leg_winds(start):
        return Correction(_on_time(start, start.numbers("tot")))
    curves, divisor = start.curves(), float(start.edition.limit("divisor").value)
    tots = [float(quantize(divisor / tod, _TOT_PLACES)) for tod in curves.tods_at_leg_winds()]
    return Correction(_on_time(start, tots), basis=curves.course, scoring_wind=curves.leg_wind)


def _on_time(start: Start, tots: Sequence[float]) -> list[Corrected]:
    return [
        Corrected(whole(decimal(tot) * runner.elapsed), tot=tot)
        for runner, tot in zip(start.runners, tots, strict=True)
    ]


def _tods_of_absent(start: Start) -> list[float]:
    """An entry without a time needs no number, so one that has none is passed over."""
    numbers = []
    for runner in start.absent:
        with suppress(InputError):
            numbers += start.numbers("tod", [runner])
    return numbers


def time_on_distance(start: Start) -> Correction:
    """ORC 403.2: against the lowest ToD in the fleet, whether or not that boat finishes."""
    if _is_on_leg_winds(start):
        return polar_curve(start)
    miles, tods = decimal(start.distance()), start.numbers("tod")
    lowest = decimal(min(tods + _tods_of_absent(start)))
    twice = start.setting("rounding") == "twice"

    def corrected(elapsed: int, tod: Decimal) -> int:
        if twice:
            return elapsed - whole(tod * miles) + whole(lowest * miles)
        return whole(elapsed - (tod - lowest) * miles)

    results = [
        Corrected(corrected(runner.elapsed, decimal(tod)), tod=tod)
        for runner, tod in zip(start.runners, tods, strict=True)
    ]
    refuse_negative_times(start, results)
    return Correction(results)


def weather_routing(start: Start) -> Correction:
    """ToT is the reference boat's predicted time over the boat's own."""
    reference, places = start.reference(), start.setting("tot_places")
    needed = [*start.runners, *filter(None, [reference])]
    if missing := [boat for boat in needed if not start.predicted(boat)]:
        raise InputError(*(f"{b.where}: {b.label} has no predicted time; add it" for b in missing))

    def predicted(boat: Runner) -> int:
        return start.predicted(boat) or 0

    reference = reference or min(filter(predicted, (*start.runners, *start.absent)), key=predicted)
    results = []
    for runner in start.runners:
        tot = decimal(predicted(reference)) / predicted(runner)
        seconds = decimal(predicted(reference)) * runner.elapsed / predicted(runner)
        if places:
            tot = quantize(tot, places)
            seconds = tot * runner.elapsed
        results.append(Corrected(whole(seconds), tot=float(tot)))
    return Correction(results, basis=f"the predicted time of {reference.label}")


METHODS = (
    ScoringMethod("time-on-time", time_on_time),
    ScoringMethod("time-on-distance", time_on_distance),
    ScoringMethod("polar-curve", polar_curve),
    ScoringMethod("weather-routing", weather_routing),
)
