"""A boat's table of time allowances, on her certificate's own grid."""

import math
import struct
from array import array
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import chain, pairwise

import attrs

from ratingcore.model.errors import InputError

BEAT, RUN, ALL_PURPOSE = "beat", "run", "all-purpose"
BEAT_ANGLE, GYBE_ANGLE = "beat-angle", "gybe-angle"
MONOHULL_ROWS = (BEAT, "52", "60", "75", "90", "110", "120", "135", "150", RUN)
MONOHULL_WINDS = (4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 20.0, 24.0)
CURVE_ROWS = {"CR": ALL_PURPOSE, "WL": "windward-leeward", "OC": "coastal"}

# 120 kt and 0.12 kt: anything outside is a slip, such as a speed typed for an allowance.
_SECONDS_PER_MILE = (30.0, 30_000.0)
# In the lightest winds ORC's program all but stops a slow multihull: 46,111 s/NM is on record.
_DRIFTING_WIND, _DRIFTING_SECONDS_PER_MILE = 6, (30.0, 360_000.0)
_DEGREES = {BEAT_ANGLE: (10.0, 87.0), GYBE_ANGLE: (93.0, 180.0)}
_OPTIONAL = frozenset({*CURVE_ROWS.values(), *_DEGREES})


def row_label(row: str) -> str:
    if row[:1].isdigit():
        return f"{row} deg"
    return row


@attrs.frozen
class Grid:
    """The shape of a table. Certificates of one shape share one instance.

    `damaged` names the rows that the certificate has, but that could not be read.
    """

    wind_speeds: tuple[float, ...]
    rows: tuple[str, ...]
    damaged: tuple[str, ...] = ()

    def need_every_angle(self) -> None:
        """A curve through the other angles would be a guess."""
        for row in self.damaged:
            if row.isdecimal():
                self.position(row, self.wind_speeds[0])

    def position(self, row: str, wind_speed: float) -> int:
        if wind_speed not in self.wind_speeds:
            have = ", ".join(f"{speed:g}" for speed in self.wind_speeds)
            raise InputError(f"needs {wind_speed:g} kt, but the certificate has only {have} kt")
        if row in self.damaged:
            raise InputError(f"needs the {row_label(row)} row, which is damaged in the feed")
        if row not in self.rows:
            have = ", ".join(name for name in self.rows if name not in _DEGREES)
            raise InputError(f"needs the {row_label(row)} row, but the certificate has only {have}")
        return self.rows.index(row) * len(self.wind_speeds) + self.wind_speeds.index(wind_speed)


@lru_cache(maxsize=64)
def _grid(wind_speeds: tuple[float, ...], rows: tuple[str, ...]) -> Grid:
    rising = all(low < high for low, high in pairwise((0, *wind_speeds, 100)))
    if not wind_speeds or not rising:
        raise InputError(f"the wind speeds {list(wind_speeds)} must rise, from above 0 kt")
    for row in rows:
        if row not in {BEAT, RUN, *_OPTIONAL} and not (row.isdecimal() and 0 < int(row) < 180):
            named = ", ".join([BEAT, RUN, *sorted(_OPTIONAL)])
            raise InputError(f'"{row}" is no row of allowances; use a whole angle or {named}')
    return Grid(tuple(map(float, wind_speeds)), rows)


@attrs.frozen
class Allowances:
    """A boat's seconds per nautical mile by row and wind speed, with her beat and gybe angles.

    Make one with `from_rows`.

    Example:
        >>> table = ratingcore.Allowances.from_rows([6, 8], {"beat": [1000, 800], "90": [600, 500]})
        >>> table.time_allowance("90", 8)
        500.0
    """

    grid: Grid
    cells: "array[float]" = attrs.field(repr=False, eq=bytes)

    @classmethod
    def from_rows(
        cls, wind_speeds: Sequence[float], rows: Mapping[str, Sequence[float]]
    ) -> "Allowances":
        """Build a table, and check it.

        Args:
            wind_speeds: Knots, from the lightest.
            rows: One value for each wind speed, under "beat", "run", an angle such as "52", "beat-
                angle" and so on.

        Raises:
            InputError: A row has the wrong length, or a value is impossible.
        """
        # Angles go last, so that each kind of figure is checked in one sweep.
        kept = {str(n): row for n, row in rows.items() if n not in _OPTIONAL or any(row)}
        angles = {name: kept.pop(name) for name in _DEGREES if name in kept}
        times = list(chain.from_iterable(kept.values()))
        kept |= angles
        try:
            cells = packed([*times, *chain.from_iterable(angles.values())])
            sound = (
                set(map(len, kept.values())) == {len(wind_speeds)}
                and _within(times, *_SECONDS_PER_MILE)
                and all(_within(row, *_DEGREES[name]) for name, row in angles.items())
                and not math.isnan(sum(cells))
            )
        except (struct.error, TypeError, ValueError, OverflowError):
            sound = False
        if not sound and (fault := next(_faults(wind_speeds, kept), None)):
            raise InputError(fault)
        if not times:
            raise InputError("there are no allowances")
        return cls(_grid(tuple(wind_speeds), tuple(kept)), cells)

    @classmethod
    def from_sound_rows(
        cls, wind_speeds: Sequence[float], rows: Mapping[str, Sequence[float]]
    ) -> "Allowances":
        """As `from_rows`, but a row with a bad cell is set aside. Whatever needs it is refused."""
        given = {name: row for name, row in rows.items() if name not in _OPTIONAL or any(row)}
        damaged = tuple(name for name in given if any(_faults(wind_speeds, {name: given[name]})))
        table = cls.from_rows(wind_speeds, {n: r for n, r in given.items() if n not in damaged})
        return cls(attrs.evolve(table.grid, damaged=damaged), table.cells)

    @property
    def wind_speeds(self) -> tuple[float, ...]:
        return self.grid.wind_speeds

    @property
    def angles(self) -> tuple[int, ...]:
        return tuple(sorted(int(row) for row in self.grid.rows if row.isdecimal()))

    def row(self, name: str) -> tuple[float, ...]:
        """Give one row, from the lightest wind. Raises `InputError` if the table lacks it.

        Args:
            name: Such as "beat" or "90".
        """
        start = self.grid.position(name, self.wind_speeds[0])
        return tuple(self.cells[start : start + len(self.wind_speeds)])

    def time_allowance(self, row: str, wind_speed: float) -> float:
        """Give one cell, in s/NM. Raises `InputError` if the table lacks it.

        Args:
            row: Such as "beat" or "90".
            wind_speed: One of the table's own, in knots.
        """
        return self.cells[self.grid.position(row, wind_speed)]

    def polar(self, wind_speed: float) -> list[tuple[float, float]]:
        """(true wind angle, boat speed in knots) from the best beat to the best run."""

        def optimum(row: str, angle_row: str) -> tuple[float, float]:
            angle = self.time_allowance(angle_row, wind_speed)
            made_good = 3600 / self.time_allowance(row, wind_speed)
            return angle, made_good / abs(math.cos(math.radians(angle)))

        self.grid.need_every_angle()
        beat, run = optimum(BEAT, BEAT_ANGLE), optimum(RUN, GYBE_ANGLE)
        between = [
            (float(angle), 3600 / self.time_allowance(str(angle), wind_speed))
            for angle in self.angles
            if beat[0] < angle < run[0]
        ]
        return [beat, *between, run]


def packed(values: Sequence[float]) -> "array[float]":
    """As `array("d", values)`, three times as fast."""
    return array("d", struct.pack(f"{len(values)}d", *values))


def _within(values: Sequence[float], low: float, high: float) -> bool:
    return low <= min(values) and max(values) <= high


def _faults(wind_speeds: Sequence[float], rows: Mapping[str, Sequence[object]]) -> Iterator[str]:
    for name, values in rows.items():
        row = f"the {row_label(name)} row"
        if len(values) != len(wind_speeds):
            yield f"{row} has {len(values)} values for {len(wind_speeds)} wind speeds"
        for speed, value in zip(wind_speeds, values, strict=False):
            seconds = _DRIFTING_SECONDS_PER_MILE if speed <= _DRIFTING_WIND else _SECONDS_PER_MILE
            low, high = _DEGREES.get(name, seconds)
            if not (isinstance(value, int | float) and low <= value <= high):
                unit = "degrees" if name in _DEGREES else "s/NM"
                shown = "missing" if value is None else repr(value)[:30]
                yield (
                    f"{row} at {speed:g} kt is {shown}; "
                    f"it must be a number from {low:g} to {high:g} {unit}"
                )
