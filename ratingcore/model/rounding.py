"""Half-up rounding and exact decimals. `round()` goes to the even digit and is never used."""

import math
from decimal import ROUND_HALF_UP, Decimal


def decimal(value: float | Decimal) -> Decimal:
    """The decimal that was meant: 13 significant digits drop the noise of binary arithmetic."""
    return value if isinstance(value, Decimal) else Decimal(f"{value:.13g}")


def quantize(value: float | Decimal, places: int = 0) -> Decimal:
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
    return int(half_up(value))


def plain(value: float | Decimal, places: int = 5) -> str:
    """A figure for a sentence: no exponent and no trailing zeros."""
    return f"{quantize(value, places).normalize() + 0:f}"


def clock(seconds: int) -> str:
    """A duration as h:mm:ss, or as days:hh:mm:ss from a day up (ORC 401.2)."""
    minutes, second = divmod(abs(seconds), 60)
    hours, minute = divmod(minutes, 60)
    days, hour = divmod(hours, 24)
    text = f"{days}:{hour:02}" if days else str(hour)
    return f"{'-' if seconds < 0 else ''}{text}:{minute:02}:{second:02}"
