"""ORC's curve between wind speeds, and the wind that a speed implies (ORC 402.8).

Small departures from this procedure change official results: see docs/scorers.md.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ratingcore.rating.matrix import Floats

_FAR_WIND = 10_000.0
_SPEED_TOLERANCE = 1e-5
_HALVINGS = 60
_SCAN_STEPS = 2000


@lru_cache(maxsize=32)
def _curvature_operator(knots: tuple[float, ...]) -> Floats:
    """The matrix that takes a spline's values to its second derivatives."""
    size, widths = len(knots), np.diff(knots)
    left, right = np.zeros((size, size)), np.zeros((size, size))
    left[0, :2] = left[-1, -2:] = (1, -1)
    for at in range(1, size - 1):
        before, after = widths[at - 1], widths[at]
        left[at, at - 1 : at + 2] = (before / 6, (before + after) / 3, after / 6)
        right[at, at - 1 : at + 2] = (1 / before, -1 / before - 1 / after, 1 / after)
    return np.linalg.solve(left, right).astype(np.float64)


class Curves:
    """Cubic splines of speed for boats on one grid: one row of `allowances` for each."""

    def __init__(self, wind_speeds: Sequence[float], allowances: Floats) -> None:
        self.low, self.high = wind_speeds[0], wind_speeds[-1]
        knots = (0.0, *wind_speeds, _FAR_WIND)
        self._knots = np.array(knots)
        self._speeds = 3600 / allowances
        self._values = np.column_stack(
            [np.zeros(len(allowances)), self._speeds, self._speeds[:, -1]]
        )
        self._curvatures = self._values @ _curvature_operator(knots).T
        self._boats = np.arange(len(allowances))

    def _speed(self, boats: NDArray[np.intp], winds: Floats) -> Floats:
        upper = self._knots.searchsorted(winds).clip(1)
        width = self._knots[upper] - self._knots[upper - 1]
        a = (self._knots[upper] - winds) / width
        b = 1 - a
        above = boats * len(self._knots) + upper
        below = above - 1
        bend = (a + 1) * self._curvatures.take(below) + (b + 1) * self._curvatures.take(above)
        line = a * self._values.take(below) + b * self._values.take(above)
        speed: Floats = line - a * b * bend * width**2 / 6
        return speed

    def allowances_at(self, wind: float | Floats) -> Floats:
        """Each boat's s/NM at one wind, or at a wind of her own, held to the grid."""
        winds = np.clip(np.broadcast_to(wind, len(self._boats)), self.low, self.high)
        return 3600 / self._speed(self._boats, winds)

    def speeds_in(self, winds: Floats) -> Floats:
        """Knots by wind and boat. They fall to nothing below the grid, and are held above it."""
        return self._speed(self._boats, np.minimum(winds, self.high)[:, None])

    def falls(self) -> NDArray[np.bool_]:
        """The boats that are slower in some wind than in a lighter one."""
        return np.asarray((np.diff(self._speeds) < 0).any(axis=1))

    def implied_winds(self, speeds: Floats) -> tuple[Floats, NDArray[np.bool_]]:
        """Unrounded winds, and which of them bisection could not find."""
        winds = np.where(speeds <= self._speeds.min(axis=1), self.low, self.high)
        seeking = (speeds > self._speeds.min(axis=1)) & (speeds < self._speeds.max(axis=1))
        low, high = np.full(len(speeds), self.low), np.full(len(speeds), self.high)
        for _ in range(_HALVINGS):
            if not seeking.any():
                break
            middle = (low + high) / 2
            excess = self._speed(self._boats, middle) - speeds
            # ORC stops at the first midpoint that is near enough; a better root is a wrong one.
            winds = np.where(seeking, middle, winds)
            seeking &= np.abs(excess) > _SPEED_TOLERANCE
            low, high = np.where(excess < 0, middle, low), np.where(excess < 0, high, middle)
        for boat in np.flatnonzero(seeking):
            winds[boat] = self._lowest_fit(int(boat), float(speeds[boat]))
        return winds, seeking

    def _lowest_fit(self, boat: int, speed: float) -> float:
        low, high = self.low, self.high
        for _ in range(3):
            winds = np.union1d(np.linspace(low, high, _SCAN_STEPS), self._knots.clip(low, high))
            above = self._speed(np.full(len(winds), boat), winds) >= speed
            crossing = int(np.argmax(above != above[0]))
            low, high = float(winds[max(crossing - 1, 0)]), float(winds[crossing])
        return high
