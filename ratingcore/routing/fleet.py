"""Many boats round one course."""

from collections.abc import Sequence

import numpy as np

from ratingcore.model.allowances import BEAT, RUN, Allowances
from ratingcore.model.certificate import Certificate
from ratingcore.model.errors import InputError
from ratingcore.model.forecast import Floats
from ratingcore.model.problems import attempt
from ratingcore.model.rounding import half_up, whole
from ratingcore.routing import plane
from ratingcore.routing.chart import Chart
from ratingcore.routing.polar import Polar
from ratingcore.routing.results import Passing, RoutedBoat
from ratingcore.routing.router import quickest_way, timed
from ratingcore.routing.sailing import Boat
from ratingcore.routing.search import Way
from ratingcore.routing.track import track_of
from ratingcore.routing.wind import Wind


def way_of(table: Allowances, chart: Chart, wind: Wind) -> Way | InputError:
    return attempt("", lambda: quickest_way(Boat(Polar(table), wind), chart))


def without_upsets(
    tables: Sequence[Allowances], ways: Sequence[Way], chart: Chart, wind: Wind
) -> list[Way]:
    """A boat that is nowhere slower than another, and yet behind her, tries that boat's route.

    A search is good to some hundredths of a percent, and two boats may be closer than that.
    """
    allowances, best = _side_by_side(tables), list(ways)
    hours = np.array([way.hours[-1] for way in ways])
    # From the slowest boat up, so that each is compared with routes that are final.
    for at in np.argsort(-np.nansum(allowances, axis=1), kind="stable"):
        beaten_by = np.flatnonzero(hours < hours[at])
        slower = beaten_by[~(allowances[at] > allowances[beaten_by]).any(axis=1)]
        if len(slower):
            theirs = best[slower[hours[slower].argmin()]]
            hers = timed(Boat(Polar(tables[at]), wind), chart, theirs)
            if hers.hours[-1] < hours[at]:
                best[at], hours[at] = hers, hers.hours[-1]
    return best


def _side_by_side(tables: Sequence[Allowances]) -> Floats:
    """By boat and cell. A cell that her certificate lacks is NaN."""
    own = [
        {
            (row, wind): allowance
            for row in (BEAT, *map(str, table.angles), RUN)
            for wind, allowance in zip(table.wind_speeds, table.row(row), strict=True)
        }
        for table in tables
    ]
    cells = sorted({cell for each in own for cell in each})
    return np.array([[each.get(cell, np.nan) for cell in cells] for each in own]).reshape(
        len(own), len(cells)
    )


def routed_boat(certificate: Certificate, way: Way, chart: Chart, wind: Wind) -> RoutedBoat:
    seconds = [whole(3600 * hours) for hours in way.hours[way.turns]]
    return RoutedBoat(
        ref=certificate.ref,
        name=certificate.name,
        sail_number=certificate.sail_number,
        label=certificate.label,
        predicted_seconds=seconds[-1],
        distance=half_up(plane.miles(way.points[:-1], way.points[1:]).sum(), 2),
        marks=tuple(Passing(name=n, seconds=s) for n, s in zip(chart.names, seconds, strict=True)),
        track=track_of(Boat(Polar(certificate.table()), wind), way),
    )
