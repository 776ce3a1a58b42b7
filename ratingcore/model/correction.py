"""What a scoring method gives back."""

from collections.abc import Iterable

import attrs


@attrs.frozen
class Corrected:
    """One runner's corrected time, with the figures that it came from.

    Args:
        seconds: The corrected time in whole seconds. The lowest wins.
        tod: Her time-on-distance number in s/NM.
        tot: Her time-on-time number.
        number: Her number on the rule set's own scale.
        implied_wind: Her implied wind in knots.
        curve: Her performance curve, as pairs of a wind speed and an allowance.
        elapsed: Her time from her own start, if that is not the runner's `elapsed`.

    Example:
        >>> ratingcore.Corrected(3147, tot=0.8742).seconds
        3147
    """

    seconds: int
    tod: float | None = attrs.field(default=None, kw_only=True)
    tot: float | None = attrs.field(default=None, kw_only=True)
    number: float | None = attrs.field(default=None, kw_only=True)
    implied_wind: float | None = attrs.field(default=None, kw_only=True)
    curve: tuple[tuple[float, float], ...] = attrs.field(default=(), kw_only=True)
    elapsed: int | None = attrs.field(default=None, kw_only=True)


def _times(times: Iterable[Corrected]) -> tuple[Corrected, ...]:
    return tuple(times)


@attrs.frozen
class Correction:
    """A method's answer for one class in one race.

    Args:
        times: One `Corrected` for each runner, in their order.
        basis: What the race was scored on, such as a course. By default it is the option whose
            numbers the method asked for.
        scoring_wind: The wind in knots at which the race was scored.

    Example:
        >>> kit.Correction([ratingcore.Corrected(3147)], basis="elapsed time").times[0].seconds
        3147
    """

    times: tuple[Corrected, ...] = attrs.field(converter=_times)
    basis: str | None = attrs.field(default=None, kw_only=True)
    scoring_wind: float | None = attrs.field(default=None, kw_only=True)
