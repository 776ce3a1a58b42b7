"""ORC's scoring methods: rules 402 and 403, and weather routing."""

from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal

from ratingcore import Corrected, InputError, ScoringMethod, Start
from ratingcore.model.option import TOT_PLACES
from ratingcore.model.rounding import clock, decimal, half_up, quantize, whole


def _on_fixed_winds(start: Start) -> bool:
    """Whether a race has legs with their winds in place of an option."""
    if start.race.option or not any(leg.wind_speed for leg in start.race.legs):
        return False
    from ratingcore.scoring import curves as polar

    return polar.has_fixed_winds(start)


def time_on_time(start: Start) -> Sequence[Corrected]:
    """ORC 403.3."""
    if _on_fixed_winds(start):
        from ratingcore.scoring import curves as polar

        divisor = float(start.edition.limit("divisor").value)
        tots = [half_up(divisor / tod, TOT_PLACES) for tod in polar.fixed_wind_tods(start)]
    else:
        tots = start.numbers("tot")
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


def time_on_distance(start: Start) -> Sequence[Corrected]:
    """ORC 403.2: against the lowest ToD in the fleet, whether or not that boat finishes."""
    if _on_fixed_winds(start):
        return polar_curve(start)
    miles, tods = decimal(start.distance()), start.numbers("tod")
    lowest = decimal(min(tods + _tods_of_absent(start)))
    twice = start.rounding() == "twice"

    def corrected(elapsed: int, tod: Decimal) -> int:
        if twice:
            return elapsed - whole(tod * miles) + whole(lowest * miles)
        return whole(elapsed - (tod - lowest) * miles)

    results = [
        Corrected(corrected(runner.elapsed, decimal(tod)), tod=tod)
        for runner, tod in zip(start.runners, tods, strict=True)
    ]
    return none_negative(start, results)


def none_negative(start: Start, results: Sequence[Corrected]) -> Sequence[Corrected]:
    """The results, unless a slip in a time, a number or the distance has made one negative."""
    if impossible := [
        f"{runner.where}: {runner.entry.label} would be corrected to {clock(each.seconds)}, "
        "which is impossible; check her time, her number and the distance"
        for runner, each in zip(start.runners, results, strict=True)
        if runner.ranked and each.seconds < 0
    ]:
        raise InputError(*impossible)
    return results


def polar_curve(start: Start) -> Sequence[Corrected]:
    """ORC 402."""
    from ratingcore.scoring import curves as polar

    return none_negative(start, polar.polar_curve(start))


def weather_routing(start: Start) -> Sequence[Corrected]:
    """ToT is the reference boat's predicted time over the boat's own."""
    start.uses("reference", "predicted")
    race, predicted = start.race, start.race.predicted
    wanted = [(runner.where, runner.entry) for runner in start.runners]
    wanted += [(race.where, race.reference)] if race.reference else []
    if missing := [(where, entry) for where, entry in wanted if entry not in predicted]:
        raise InputError(
            *(f"{at}: {entry.label} has no predicted time; add it" for at, entry in missing)
        )
    known = [
        runner.entry for runner in (*start.runners, *start.absent) if runner.entry in predicted
    ]
    reference = race.reference or min(known, key=predicted.__getitem__)
    start.basis = f"the predicted time of {reference.label}"
    results = []
    for runner in start.runners:
        tot = decimal(predicted[reference]) / predicted[runner.entry]
        seconds = decimal(predicted[reference]) * runner.elapsed / predicted[runner.entry]
        if places := start.setting("tot_places"):
            tot = quantize(tot, places)
            seconds = tot * runner.elapsed
        results.append(Corrected(whole(seconds), tot=float(tot)))
    return results


METHODS = (
    ScoringMethod("time-on-time", time_on_time),
    ScoringMethod("time-on-distance", time_on_distance),
    ScoringMethod("polar-curve", polar_curve),
    ScoringMethod("weather-routing", weather_routing),
)
