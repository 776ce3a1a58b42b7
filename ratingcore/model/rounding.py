"""Half-up rounding and exact decimals. `round()` goes to the even digit and is never used."""

import math
from decimal import ROUND_HALF_UP, Decimal

# No rule rounds to more.
MOST_PLACES = 10


def decimal(value: float | Decimal) -> Decimal:
    """Give the decimal that a number was meant to be.

    Args:
        value: A float is taken to 13 significant digits, which drops the noise of binary
            arithmetic.

    Returns:
        A `Decimal`.

    Example:
        >>> kit.decimal(0.1 + 0.2)
        Decimal('0.3')
    """
    if isinstance(value, Decimal):
        return value
    return Decimal(f"{value:.13g}")


def quantize(value: float | Decimal, places: int = 0) -> Decimal:
    """Round half up, in decimal.

    Args:
        value: The number.
        places: The decimal places to keep.

    Returns:
        A `Decimal` with exactly those places.

    Example:
        >>> kit.quantize(2.675, 2)
        Decimal('2.68')
    """
    return decimal(value).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)


def half_up(value: float | Decimal, places: int = 0) -> float:
    if isinstance(value, float):
        # Decimal is slow, and only a value very near a half needs it.
        scale: int = 10**places
        scaled = value * scale
        nearest = math.floor(scaled + 0.5)
        if abs(scaled - nearest) < 0.499:
            return nearest / scale
    return float(quantize(value, places)) + 0.0


def whole(value: float | Decimal) -> int:
    """Round half up to a whole number, as corrected times are.

    Args:
        value: The number.

    Returns:
        An `int`.

    Example:
        >>> kit.whole(2.5), round(2.5)
        (3, 2)
    """
    return int(half_up(value))


def plain(value: float | Decimal, places: int = 5) -> str:
    """Write a figure for a sentence, with no exponent and no trailing zeros.

    Args:
        value: The number.
        places: The most decimal places to show.

    Returns:
        The text.

    Example:
        >>> kit.plain(2.50)
        '2.5'
    """
    return f"{quantize(value, places).normalize() + 0:f}"


def clock(seconds: float) -> str:
    """Write a duration as h:mm:ss, or as days:hh:mm:ss from a day up (ORC 401.2).

    Args:
        seconds: The duration. It is shown to the nearest second.

    Returns:
        The text.

    Example:
        >>> kit.clock(3725)
        '1:02:05'
    """
    minutes, second = divmod(abs(whole(seconds)), 60)
    hours, minute = divmod(minutes, 60)
    days, hour = divmod(hours, 24)
    text = f"{days}:{hour:02}" if days else str(hour)
    return f"{'-' if seconds < 0 else ''}{text}:{minute:02}:{second:02}"


def places_of(value: float | None, usual: int) -> int:
    """The places that show a rounded number whole. One that is not rounded gets the `usual`."""
    own = len(f"{Decimal(str(value or 0)):f}".partition(".")[2].rstrip("0"))
    if own > MOST_PLACES:
        return usual
    return max(own, usual)
