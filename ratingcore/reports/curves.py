"""The chart of a polar-curve race."""

from ratingcore.reports.document import num
from ratingcore.scoring.results import RaceResult

_POINTS = 31


def performance_curves(race: RaceResult) -> list[object]:
    import numpy as np

    from ratingcore.scoring.spline import Curves

    boats = [result for result in race.results if result.curve and result.implied_wind]
    by_grid: dict[tuple[float, ...], list[int]] = {}
    for at, boat in enumerate(boats):
        by_grid.setdefault(tuple(speed for speed, _ in boat.curve), []).append(at)
    points: list[list[tuple[float, float]]] = [[] for _ in boats]
    for speeds, members in by_grid.items():
        curves = Curves(speeds, np.array([[a for _, a in boats[at].curve] for at in members]))
        along = [np.full(len(members), w) for w in np.linspace(speeds[0], speeds[-1], _POINTS)]
        # Each boat's last point is her dot.
        for winds in (*along, np.array([boats[at].implied_wind for at in members])):
            allowances = curves.allowances_at(winds).tolist()
            for at, wind, allowance in zip(members, winds.tolist(), allowances, strict=True):
                points[at].append((wind, allowance))
    lines = [(b.name or b.sail_number, own[:-1]) for b, own in zip(boats, points, strict=True)]
    dots = [own[-1] for own in points]
    marker = (f"Scoring wind, {num(race.scoring_wind, 2)} kt", race.scoring_wind)
    return [lines, ("True wind (kt)", "Allowance (s/NM)"), dots, marker]
