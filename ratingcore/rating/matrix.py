"""A fleet's allowances as one matrix, so that rating it is one product."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ratingcore.model.allowances import Allowances, Grid
from ratingcore.model.course import CourseModel
from ratingcore.model.errors import InputError

Floats = NDArray[np.float64]


def stack(tables: Sequence[Allowances]) -> Floats:
    """One row per boat. The tables must share a grid."""
    cells = b"".join(table.cells for table in tables)
    return np.frombuffer(cells).reshape(len(tables), -1)


def weight_matrix(grid: Grid, models: Sequence[CourseModel]) -> Floats:
    """One column per model: NaN for a model that needs a cell which the grid lacks."""
    weights = np.zeros((len(grid.rows) * len(grid.wind_speeds), len(models)))
    for column, model in enumerate(models):
        try:
            for speed, row, weight in model.weights():
                weights[grid.position(row, speed), column] = weight
        except InputError:
            weights[:, column] = math.nan
        if not model.has_weights:
            weights[:, column] = math.nan
    return weights


def derive_matrix(tables: Sequence[Allowances], models: Sequence[CourseModel]) -> Floats:
    """Unrounded ToD by boat and model, whatever the boats' grids; NaN where there is none."""
    by_grid: dict[Grid, list[int]] = {}
    for at, table in enumerate(tables):
        by_grid.setdefault(table.grid, []).append(at)
    derived = np.empty((len(tables), len(models)))
    for grid, members in by_grid.items():
        derived[members] = stack([tables[at] for at in members]) @ weight_matrix(grid, models)
    return derived
