"""Non-negative least squares for weights that total 1, in two forms and in round figures."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import nnls

from ratingcore.rating.matrix import Floats

# Large against the allowances, so that the extra equation holds the total to 1.
_TOTAL_WEIGHT = 1e6
_ROUND_STEPS = (5, 1, 0.5, 0.25, 0.1, 0.05, 0.01, 0.001, 0.0001)
_DEVIATIONS_OF_CHANCE = 4


def solve(design: Floats, target: Floats) -> Floats:
    ones = np.full(design.shape[1], _TOTAL_WEIGHT)
    weights: Floats = nnls(
        np.vstack([design, ones]), np.append(target, _TOTAL_WEIGHT), maxiter=100 * len(ones)
    )[0]
    return weights / float(weights.sum())


def reduced(allowances: Floats, tod: Floats) -> tuple[Floats, Floats]:
    """The same least-squares problem by QR, with one equation per cell and not per boat."""
    upper = np.asarray(np.linalg.qr(np.column_stack([allowances.reshape(len(tod), -1), tod]), "r"))
    return upper[:, :-1], upper[:, -1]


def free_weights(allowances: Floats, tod: Floats) -> Floats:
    """A weight for every cell, free of the total of 1, for when the divisor is not yet known."""
    design, target = reduced(allowances, tod)
    weights: Floats = nnls(design, target, maxiter=100 * design.shape[1])[0]
    return weights


class Problem:
    """Allowances (boats x rows x winds) and the ToDs to be fitted."""

    def __init__(self, allowances: Floats, tod: Floats) -> None:
        self.boats, self.rows, self.winds = allowances.shape
        self._design, self._target = reduced(allowances, tod)
        self._cube = self._design.reshape(-1, self.rows, self.winds)

    def rms(self, weights: Floats) -> float:
        return float(
            np.linalg.norm(self._design @ weights.ravel() - self._target) / self.boats**0.5
        )

    def as_well(self, simple: Floats, best: Floats, negligible: float, free: int = 0) -> bool:
        """Whether chance, and a `negligible` rms error in s/NM, explain all that `best` gains.

        Each of its `free` weights lets `best` soak up one boat's worth of noise, which is no merit.
        """
        free = free or int(np.count_nonzero(best))
        soaked = (free + _DEVIATIONS_OF_CHANCE * (2 * free) ** 0.5) / max(self.boats - free, 1)
        return bool(self.rms(simple) <= self.rms(best) * (1 + soaked) ** 0.5 + negligible)

    def matrix(self, cells: NDArray[np.bool_] | None = None) -> Floats:
        """A free weight for each of these cells, or for all."""
        cells = np.ones((self.rows, self.winds), dtype=bool) if cells is None else cells
        weights = np.zeros(cells.shape)
        weights[cells] = solve(self._design[:, cells.ravel()], self._target)
        return weights

    def wind_for(self, course: Floats) -> Floats:
        """The best wind distribution for a course, given as a mix (rows) at each speed."""
        usable = course.sum(axis=0) > 0
        wind = np.zeros(self.winds)
        wind[usable] = solve((self._cube * course).sum(axis=1)[:, usable], self._target)
        return wind

    def mix_for(self, wind: Floats, rows: NDArray[np.bool_]) -> Floats:
        mix = np.zeros(self.rows)
        mix[rows] = solve((self._cube @ wind)[:, rows], self._target)
        return mix

    def product(self, start: Floats) -> tuple[Floats, Floats]:
        """One mix times one wind distribution, on the rows and winds that `start` uses."""
        wind = start.sum(axis=0)
        rows, winds = start.sum(axis=1) > 0, start.sum(axis=0) > 0
        error = np.inf
        for _ in range(300):
            mix = self.mix_for(wind, rows)
            wind = self.wind_for(np.outer(mix, winds))
            before, error = error, self.rms(np.outer(mix, wind))
            if before - error < 1e-7:
                break
        return mix, wind


def roundings(shares: Floats, finest: float = 0) -> Iterator[Floats]:
    """The shares in ever finer percentages, starting with equal parts."""
    equal = (shares > shares.max() / 2).astype(float)
    yield equal / float(equal.sum())
    for step in (step for step in _ROUND_STEPS if step >= finest):
        units = shares.ravel() * 100 / step
        counts = np.floor(units)
        # The largest remainders take what is left, so that the total stays 100.
        spare = int(100 / step - counts.sum() + 0.5)
        counts[np.argsort(counts - units, kind="stable")[:spare]] += 1
        yield (counts / counts.sum()).reshape(shares.shape)


def roundest(shares: Floats, fits: Callable[[Floats], bool]) -> Floats:
    return next(filter(fits, roundings(shares)), shares)
