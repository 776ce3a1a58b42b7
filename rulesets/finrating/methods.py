"""FinRating's scoring methods and its bans on others: chapter 6."""

from collections.abc import Callable, Sequence
from datetime import timedelta
from decimal import Decimal

from ratingcore import Corrected, InputError, Runner, ScoringMethod, Start
from ratingcore.model.event import CUSTOM
from ratingcore.model.rounding import clock, decimal, plain, whole
from rulesets.orc import methods as orc

Correct = Callable[[Start], Sequence[Corrected]]


def _refuse_table_boats(start: Start, what: str) -> None:
    """FinRating 6.2(d) and 6.3."""
    fleet = (*start.runners, *start.absent)
    if names := [runner.entry.label for runner in fleet if runner.certificate.is_table_boat]:
        raise InputError(
            f"{start.race.where}: FinRating 6.2 allows {what} only if every boat has a "
            f"certificate, and these are table boats: {', '.join(names)}; "
            "use time-on-time or time-on-distance"
        )
    held = {runner.entry.label: runner.certificate for runner in fleet}
    if names := [name for name, each in held.items() if not (each.printed or each.allowances)]:
        start.notice(
            f"Warning: {start.race.where}: FinRating 6.2 allows {what} only if every boat has a "
            f"certificate, and none is given for {', '.join(names)}."
        )


def _certificates_only(correct: Correct) -> Correct:
    def guarded(start: Start) -> Sequence[Corrected]:
        _refuse_table_boats(start, start.race.method)
        return correct(start)

    return guarded


def time_on_time(start: Start) -> Sequence[Corrected]:
    """FinRating 6.2(a) and (b)."""
    if start.race.legs and not start.race.option:
        _refuse_table_boats(start, "a constructed course")
    return orc.time_on_time(start)


def _predicted_times(start: Start, runners: Sequence[Runner]) -> tuple[list[float], list[Decimal]]:
    """Each boat's number, and the time that it predicts for her: 600 / FinRating * distance."""
    pace = start.edition.limit("distance_pace")
    tots = start.numbers("tot", runners)
    if start.race.option != CUSTOM and start.option().divisor != pace.value:
        start.notice(
            f"Warning: {pace.clause} is written for numbers with the divisor {pace.value}; "
            f"{start.option().id} has {plain(start.option().divisor)}."
        )
    return tots, [pace.value * decimal(start.distance()) / decimal(tot) for tot in tots]


def time_on_distance(start: Start) -> Sequence[Corrected]:
    """FinRating 6.3: elapsed + 600 * (1 - 1 / FinRating) * distance."""
    tots, predicted = _predicted_times(start, start.runners)
    standard = start.edition.limit("distance_pace").value * decimal(start.distance())
    results = [
        Corrected(whole(runner.elapsed + standard - time), tot=tot)
        for runner, tot, time in zip(start.runners, tots, predicted, strict=True)
    ]
    return orc.none_negative(start, results)


def pursuit_delays(start: Start) -> Sequence[int]:
    """FinRating 6.4: the slowest boat starts first, so that all should finish together."""
    _, predicted = _predicted_times(start, (*start.runners, *start.absent))
    return _delays(start, predicted)


def _delays(start: Start, predicted: Sequence[Decimal]) -> list[int]:
    longest, limit = max(predicted), start.edition.limit("pursuit_margin_percent")
    early, due, late = (
        _when(start, whole(longest * (1 + side * limit.value / 100))) for side in (-1, 0, 1)
    )
    start.notice(
        f"{start.race.name}: the predicted finish is {due}. The margin is {plain(limit.value)}% of "
        f"the winner's predicted time: {early} to {late} for the first starter ({limit.clause})."
    )
    return [whole(longest - time) for time in predicted[: len(start.runners)]]


def _when(start: Start, seconds: int) -> str:
    if start.race.start is None:
        return f"{clock(seconds)} after the first start"
    return f"{start.race.start + timedelta(seconds=seconds):%H:%M:%S}"


def pursuit(start: Start) -> Sequence[Corrected]:
    """The order across the line, unless the first boat home is too far off the predicted time."""
    race, limit = start.race, start.edition.limit("pursuit_margin_percent")
    fall_back = start.setting("fall_back")
    if early := [runner for runner in start.runners if (runner.delay or 0) < 0]:
        raise InputError(
            *(f"{r.where}: {r.entry.label} starts before the first start" for r in early)
        )
    if race.start is None and len({runner.delay is None for runner in start.runners}) > 1:
        raise InputError(f"{race.where}: only some boats have their own start; give the race's")
    tots, predicted = _predicted_times(start, (*start.runners, *start.absent))
    planned = zip(start.runners, _delays(start, predicted), strict=True)
    delays = [delay if runner.delay is None else runner.delay for runner, delay in planned]
    own = [
        r.elapsed - (0 if r.own_start else delay)
        for r, delay in zip(start.runners, delays, strict=True)
    ]
    if early := [runner for runner, time in zip(start.runners, own, strict=True) if time <= 0]:
        raise InputError(
            *(f"{r.where}: {r.entry.label} finishes before her own start" for r in early)
        )
    home = [time + delay for time, delay in zip(own, delays, strict=True)]
    first = min(range(len(home)), key=lambda at: (not start.runners[at].ranked, home[at]))
    off = 100 * abs(own[first] - predicted[first]) / predicted[first]
    on_time = fall_back == "always" or (fall_back == "if-off" and off > limit.value)
    if on_time:
        start.notice(
            f"{race.name} is scored time on time: the first boat home was {off:.1f}% off her "
            f"predicted time ({limit.clause})."
        )
    return [
        Corrected(whole(decimal(tot) * time) if on_time else finish, tot=tot, elapsed=time)
        for tot, time, finish in zip(tots, own, home, strict=False)
    ]


METHODS = (
    ScoringMethod("time-on-time", time_on_time),
    ScoringMethod("time-on-distance", time_on_distance),
    ScoringMethod("pursuit", pursuit, pursuit_delays),
    ScoringMethod("orc-time-on-distance", _certificates_only(orc.time_on_distance)),
    ScoringMethod("polar-curve", _certificates_only(orc.polar_curve)),
    ScoringMethod("weather-routing", _certificates_only(orc.weather_routing)),
)
