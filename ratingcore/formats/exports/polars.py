"""Polars for routing programs."""

from collections.abc import Iterable, Mapping, Sequence

from ratingcore.model.allowances import RUN, Allowances
from ratingcore.model.rounding import plain, quantize


def _tabbed(rows: Iterable[Sequence[str]]) -> str:
    return "".join("\t".join(row) + "\n" for row in rows)


def _knots(speed: float) -> str:
    return f"{quantize(speed, 2):f}"


def pol(wind_speeds: Sequence[float], by_angle: Mapping[int, Sequence[float]]) -> str:
    """qtVlm's and OpenCPN's grid, from the allowances at each angle."""
    # OpenCPN warns of a speed that is a bare 0.
    rows = [["TWA\\TWS", *map(plain, wind_speeds)], ["0", *["0.0"] * len(wind_speeds)]]
    for angle, allowances in by_angle.items():
        rows.append([str(angle), *(_knots(3600 / allowance) for allowance in allowances)])
    return _tabbed(rows)


def expedition(table: Allowances) -> str:
    """One line per wind speed, with pairs of angle and boat speed.

    Every line has every tabulated angle, as Expedition's own polars do.
    """
    rows = [["!Expedition polar: TWS, then pairs of TWA and boat speed"]]
    for wind in table.wind_speeds:
        points = {
            0.0: 0.0,
            180.0: 3600 / table.time_allowance(RUN, wind),
            **{float(a): 3600 / table.time_allowance(str(a), wind) for a in table.angles},
            **dict(table.polar(wind)),
        }
        pairs = (
            text for angle in sorted(points) for text in (plain(angle, 6), _knots(points[angle]))
        )
        rows.append([plain(wind), *pairs])
    return _tabbed(rows)
