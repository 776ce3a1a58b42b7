"""Of the forms that fit as well as a free matrix, the one that an officer reads most easily."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Literal

import attrs
import numpy as np

from ratingcore.model.allowances import ALL_PURPOSE, Grid
from ratingcore.model.course import CourseModel
from ratingcore.model.edition import Edition
from ratingcore.rating.matrix import Floats
from ratingcore.workbench.least_squares import Problem, roundest, roundings

Form = Literal["product", "course", "matrix"]

# In s/NM rms. A free matrix gains a little over the true weights by averaging the rounding of
# rows that are multiples of each other, so a simpler form is allowed more than rounding is.
_NEGLIGIBLE_FOR_FORM, _NEGLIGIBLE_FOR_ROUNDING = 0.002, 0.0002
# A free matrix has up to 99 weights, and fits anything unless the boats far outnumber them. With
# fewer, a form fits if it leaves no more than the rms error that printed figures do.
FEWEST_FOR_MATRIX, _ROUNDING_NOISE = 200, 0.055
# Noise leaves crumbs of weight where there is none.
_CRUMB = 0.004


@attrs.frozen
class Shape:
    form: Form
    weights: Floats
    course: str | None = None
    wind: str | None = None


class Names:
    """An edition's named courses and winds, as arrays on the fleet's grid."""

    def __init__(self, edition: Edition, rows: Sequence[str], grid: Grid) -> None:
        self._edition, self.rows, self._speeds = edition, rows, grid.wind_speeds
        self.courses = {
            name: np.array([[course.mix_at(s).get(row, 0.0) for s in self._speeds] for row in rows])
            for name, course in edition.courses.items()
            if course.has_weights
        }
        self.courses = {n: c for n, c in self.courses.items() if np.isclose(c.sum(axis=0), 1).all()}
        self.winds = {
            name: np.array([wind.get(speed, 0.0) for speed in self._speeds])
            for name, wind in edition.winds.items()
            if set(wind) <= set(self._speeds)
        }

    def model(self, shape: Shape) -> CourseModel:
        def shares(names: Sequence[str], values: Floats) -> dict[str, float]:
            return {name: float(v) for name, v in zip(names, values, strict=True) if v > 1e-9}

        columns = {
            s: shares(self.rows, c) for s, c in zip(self._speeds, shape.weights.T, strict=True)
        }
        model = CourseModel.from_matrix(columns)
        if shape.course:
            return attrs.evolve(self._edition.courses[shape.course], wind=model.wind)
        if shape.form == "product":
            return CourseModel(wind=model.wind, mix=shares(self.rows, shape.weights.sum(axis=1)))
        return model


def simplest(problem: Problem, names: Names) -> Shape:
    best = problem.matrix()
    found = list(_products(problem, names, best))
    if found:
        return min(found, key=_figures)
    return Shape("matrix", _matrix(problem, names, best))


def _figures(shape: Shape) -> int:
    """How much there is to read: a named part counts for nothing."""
    parts = [(shape.course, shape.weights.sum(axis=1)), (shape.wind, shape.weights.sum(axis=0))]
    return sum(
        len(f"{100 * share:.4g}") for name, part in parts if not name for share in part if share
    )


def _products(problem: Problem, names: Names, best: Floats) -> Iterator[Shape]:
    def form_fits(weights: Floats) -> bool:
        if problem.boats < FEWEST_FOR_MATRIX:
            return problem.rms(weights) <= _ROUNDING_NOISE
        return problem.as_well(weights, best, _NEGLIGIBLE_FOR_FORM)

    for name, course in names.courses.items():
        if form_fits(exact := course * problem.wind_for(course)):
            yield from _with_wind(problem, names, course, name, exact)
            return
    mix, wind = problem.product(best + 1e-6)
    swept = problem.product(np.outer(mix * (mix > _CRUMB), wind * (wind > _CRUMB)))
    if form_fits(np.outer(*swept)):
        mix, wind = swept
    exact = np.outer(mix, wind)
    if not form_fits(exact):
        return

    def fits(its_mix: Floats, its_wind: Floats) -> bool:
        return _as_round(problem, np.outer(its_mix, its_wind), exact)

    # Rounding one part may spoil the other's round figures, so try both orders.
    rounded = roundest(mix, lambda m: fits(m, problem.wind_for(np.outer(m, wind > 0))))
    yield from _with_wind(problem, names, np.outer(rounded, wind > 0), None, exact)
    for wind_name, each in (*names.winds.items(), *((None, w) for w in roundings(wind, 0.05))):
        if fits(its_mix := problem.mix_for(each, mix > 0), each):
            its_mix = roundest(its_mix, partial(fits, its_wind=each))
            yield Shape("product", np.outer(its_mix, each), None, wind_name)


def _as_round(problem: Problem, rounded: Floats, exact: Floats) -> bool:
    free = int(np.count_nonzero(exact.sum(axis=0)) + np.count_nonzero(exact.sum(axis=1)))
    return problem.as_well(rounded, exact, _NEGLIGIBLE_FOR_ROUNDING, free)


def _with_wind(
    problem: Problem, names: Names, course: Floats, name: str | None, exact: Floats
) -> Iterator[Shape]:
    def fits(wind: Floats) -> bool:
        return _as_round(problem, course * wind, exact)

    form: Form = "course" if name and np.ptp(course, axis=1).any() else "product"
    for wind_name, wind in names.winds.items():
        if fits(wind):
            yield Shape(form, course * wind, name, wind_name)
    yield Shape(form, course * roundest(problem.wind_for(course), fits), name)


def _matrix(problem: Problem, names: Names, best: Floats) -> Floats:
    def fits(weights: Floats) -> bool:
        return problem.as_well(weights, best, _NEGLIGIBLE_FOR_ROUNDING)

    by_angle = np.outer([row != ALL_PURPOSE for row in names.rows], np.ones(problem.winds)) > 0
    matrix = next(filter(fits, [problem.matrix(by_angle)]), best)
    sparse = problem.matrix(matrix > _CRUMB / 2)
    if (round_figures := next(filter(fits, roundings(sparse, 0.1)), None)) is not None:
        return round_figures
    # Unround weights may be truly small, and matter to an unusual boat: drop only empty rows.
    used = np.outer(matrix.sum(axis=1) > _CRUMB, matrix.sum(axis=0) > _CRUMB / 4)
    matrix = next(filter(fits, [problem.matrix(used)]), matrix)
    return list(roundings(matrix, 0.001))[-1]
