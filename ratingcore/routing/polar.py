"""A boat's speed at every wind angle and speed, by the procedure of polar curve scoring."""

import numpy as np
from scipy.optimize import isotonic_regression

from ratingcore.model.allowances import BEAT_ANGLE, GYBE_ANGLE, Allowances
from ratingcore.model.errors import InputError
from ratingcore.model.forecast import Floats
from ratingcore.scoring.legs import Polars
from ratingcore.scoring.spline import Curves

_ROWS_PER_KNOT, _COLUMNS_PER_DEGREE = 4, 2
_DEGREES = np.arange(180 * _COLUMNS_PER_DEGREE + 1) / _COLUMNS_PER_DEGREE
_RADIANS = np.radians(_DEGREES)
# A speed of nothing at all would have to be guarded in every division.
_LEAST_SPEED = 1e-6
# Two angles in turn are logged as such only if they gain this share over the one between them.
_WORTH_TWO_ANGLES = 1.001


class Polar:
    """`made_good` has her knots along a course, by quarter knot of wind and half degree off it.

    Changing course costs nothing. So wherever two angles in turn are quicker than the one between
    them, as tacking is, she has their speed: each row is the convex hull of her polar.
    """

    def __init__(self, table: Allowances) -> None:
        self._winds = table.wind_speeds
        self._beat_angles, self._gybe_angles = table.row(BEAT_ANGLE), table.row(GYBE_ANGLE)
        allowances = Polars([table] * len(_DEGREES)).at_angles(_DEGREES)
        if len(self._winds) < 2 or not (np.isfinite(allowances).all() and allowances.min() > 0):
            raise InputError("needs a smooth polar table in two winds or more; check it")
        rows = np.arange(np.ceil(self._winds[-1] * _ROWS_PER_KNOT) + 2)
        steady = Curves(self._winds, allowances).speeds_in(rows / _ROWS_PER_KNOT)
        self._steady = np.maximum(steady, _LEAST_SPEED)
        self.made_good = _convex(self._steady)
        # The extra column lets 180 degrees be looked up like any other angle.
        self._cells = np.column_stack([self.made_good, self.made_good[:, -1]]).ravel()
        self._width = len(_DEGREES) + 1
        self._around = np.array([[0], [1], [self._width], [self._width + 1]])

    def speed(self, winds: Floats, off_wind: Floats) -> Floats:
        """Knots made good, at any angle in radians. It is NaN where the wind is."""
        row = np.fmin(winds, self._winds[-1]) * _ROWS_PER_KNOT
        column = (
            np.fmin(np.abs((off_wind * (180 / np.pi) + 180) % 360 - 180), 180) * _COLUMNS_PER_DEGREE
        )
        whole_row, whole_column = row.astype(np.intp), column.astype(np.intp)
        cells = self._cells.take(whole_row * self._width + whole_column + self._around)
        pair = cells[:2] + (row - whole_row) * (cells[2:] - cells[:2])
        speed: Floats = pair[0] + (column - whole_column) * (pair[1] - pair[0]) + 0 * winds
        return speed

    def angles_sailed(self, wind: float, angle: float) -> list[tuple[float, float]]:
        """The angles that make good this one, from 0 to 180, each with its share of the time."""
        beat = float(np.interp(wind, self._winds, self._beat_angles))
        gybe = float(np.interp(wind, self._winds, self._gybe_angles))
        if not beat < angle < gybe:
            return [(min(max(angle, beat), gybe), 1.0)]
        row = min(round(wind * _ROWS_PER_KNOT), len(self.made_good) - 1)
        gains = self.made_good[row] / self._steady[row]
        if gains[round(angle * _COLUMNS_PER_DEGREE)] < _WORTH_TWO_ANGLES:
            return [(angle, 1.0)]
        on_hull = _DEGREES[gains < 1 + 1e-9]
        higher = float(max([beat, *on_hull[on_hull < angle]]))
        deeper = float(min([gybe, *on_hull[on_hull > angle]]))
        # Her two ways across the course must cancel.
        up, down = (
            np.interp(each, _DEGREES, self._steady[row]) * abs(np.sin(np.radians(each - angle)))
            for each in (higher, deeper)
        )
        return [(higher, float(down / (up + down))), (deeper, float(up / (up + down)))]


def _convex(speeds: Floats) -> Floats:
    """Each row's convex hull."""
    upwind = speeds * np.cos(_RADIANS)
    tacking = _DEGREES[upwind.argmax(axis=1), None] > _DEGREES
    gybing = _DEGREES[upwind.argmin(axis=1), None] < _DEGREES
    hull = np.where(tacking, upwind.max(axis=1, keepdims=True) / np.cos(_RADIANS), speeds)
    hull = np.where(gybing, upwind.min(axis=1, keepdims=True) / np.cos(_RADIANS), hull)
    # The polar is convex just where her time for a mile across the wind is a convex function of her
    # way downwind in that mile. Making a function's slopes rise gives its convex hull.
    across = np.sin(_RADIANS[1:-1])
    downwind = -np.cos(_RADIANS[1:-1]) / across
    hours, widths = 1 / (hull[:, 1:-1] * across), np.diff(downwind)
    for row, slopes in zip(hours, np.diff(hours) / widths, strict=True):
        corners = isotonic_regression(slopes, weights=widths).blocks
        row[:] = np.interp(downwind, downwind[corners], row[corners])
    hull[:, 1:-1] = 1 / (hours * across)
    return np.maximum(hull, speeds)
