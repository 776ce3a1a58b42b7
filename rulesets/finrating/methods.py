"""FinRating's scoring methods and its bans on others: chapter 6."""

from collections.abc import Mapping, Sequence
from datetime import timedelta
from decimal import Decimal

from ratingcore import Corrected, InputError, Runner, ScoringMethod, Start
from ratingcore.kit import Correction, clock, decimal, plain, refuse_negative_times, whole


def methods(inherited: Mapping[str, ScoringMethod]) -> list[ScoringMethod]:
    return [
        _time_on_time(inherited["time-on-time"]),
        ScoringMethod("time-on-distance", time_on_distance),
        ScoringMethod("pursuit", pursuit, pursuit_delays),
        _certificates_only("orc-time-on-distance", inherited["time-on-distance"]),
        _certificates_only("polar-curve", inherited["polar-curve"]),
        _certificates_only("weather-routing", inherited["weather-routing"]),
    ]


def _refuse_table_boats(start: Start, what: str) -> None:
    """FinRating 6.2(d) and 6.3."""
    fleet = (*start.runners, *start.absent)
    if names := [runner.label for runner in fleet if runner.certificate.is_table_boat]:
        raise InputError(
            f"{start.race.where}: FinRating 6.2 allows {what} only if every boat has a "
            f"certificate, and these are table boats: {', '.join(names)}; "
            "use time-on-time or time-on-distance"
        )
    held = {runner.label: runner.certificate for runner in fleet}
    if names := [name for name, each in held.items() if not (each.printed or each.allowances)]:
        start.warn(
            f"{start.race.where}: FinRating 6.2 allows {what} only if every boat has a "
            f"certificate, and none is given for {', '.join(names)}."
        )


def _certificates_only(name: str, method: ScoringMethod) -> ScoringMethod:
    def correct(start: Start) -> Correction | Sequence[Corrected]:
        _refuse_table_boats(start, start.race.method)
        return method.correct(start)

    return ScoringMethod(name, correct)


def _time_on_time(method: ScoringMethod) -> ScoringMethod:
    """FinRating 6.2(a) and (b)."""

    def correct(start: Start) -> Correction | Sequence[Corrected]:
        if start.race.legs and not start.race.option:
            _refuse_table_boats(start, "a constructed course")
        return method.correct(start)

    return ScoringMethod(method.id, correct)


def _predicted_times(start: Start, runners: Sequence[Runner]) -> tuple[list[float], list[Decimal]]:
    """Each boat's number, and the time that it predicts for her: 600 / FinRating * distance."""
    pace = start.edition.limit("distance_pace")
    tots = start.numbers("tot", runners)
    option = start.option()
    if option and option.divisor and option.divisor != pace.value:
        start.warn(
            f"{pace.clause} is written for numbers with the divisor {pace.value}; "
            f"{option.id} has {plain(option.divisor)}."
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
    refuse_negative_times(start, results)
    return results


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
        raise InputError(*(f"{r.where}: {r.label} starts before the first start" for r in early))
    if race.start is None and len({runner.delay is None for runner in start.runners}) > 1:
        raise InputError(f"{race.where}: only some boats have their own start; give the race's")
    tots, predicted = _predicted_times(start, (*start.runners, *start.absent))
    delays = _delays(start, predicted)
    own_times = []
    for at, runner in enumerate(start.runners):
        if runner.delay is not None:
            delays[at] = runner.delay
        own_times.append(runner.elapsed if runner.own_start else runner.elapsed - delays[at])
    if early := [
        runner for runner, time in zip(start.runners, own_times, strict=True) if time <= 0
    ]:
        raise InputError(*(f"{r.where}: {r.label} finishes before her own start" for r in early))
    home = [time + delay for time, delay in zip(own_times, delays, strict=True)]
    first = min(range(len(home)), key=lambda at: (not start.runners[at].ranked, home[at]))
    off = 100 * abs(own_times[first] - predicted[first]) / predicted[first]
    seconds = home
    if fall_back == "always" or (fall_back == "if-off" and off > limit.value):
        start.notice(
            f"{race.name} is scored time on time: the first boat home was {off:.1f}% off her "
            f"predicted time ({limit.clause})."
        )
        seconds = [whole(decimal(tot) * time) for tot, time in zip(tots, own_times, strict=False)]
    return [
        Corrected(corrected, tot=tot, elapsed=time)
        for corrected, tot, time in zip(seconds, tots, own_times, strict=False)
    ]
