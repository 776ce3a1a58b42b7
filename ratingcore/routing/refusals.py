"""Says where and when a route would need wind that the forecast does not have."""

from collections.abc import Sequence

import numpy as np

from ratingcore.model.errors import InputError
from ratingcore.model.forecast import Floats, WindGrid
from ratingcore.routing import plane
from ratingcore.routing.chart import Chart
from ratingcore.routing.legs import Leg
from ratingcore.routing.network import Network
from ratingcore.routing.sailing import Boat
from ratingcore.routing.search import Way
from ratingcore.routing.wind import Wind

_CALM_KNOTS = 0.5
# In the chart's lines: a route this near the forecast's edge has been held back by it.
_AT_THE_EDGE = 0.05


def refuse_a_course_outside(wind: Wind, chart: Chart) -> None:
    source = wind.forecast.source
    points = np.array([gate.point for gate in chart.gates])
    speeds, _ = wind.at(points, np.zeros(len(points)))
    covers = f" ({wind.forecast.covers})" if isinstance(wind.forecast, WindGrid) else ""
    if outside := [
        f"{chart.passage.place(at)}: {gate.mark.label} is outside the forecast in {source}, "
        f"which has no wind there at {wind.when(0)}{covers}; get one for the whole course"
        for at, gate in enumerate(chart.gates)
        if np.isnan(speeds[at]) and not gate.mark.side
    ]:
        raise InputError(*outside)


def refuse_leaving_the_forecast(boat: Boat, chart: Chart, legs: Sequence[Leg], way: Way) -> None:
    wind = boat.wind
    last = int(np.isfinite(way.hours).sum()) - 1
    if last < len(way.hours) - 1 or way.hours[last] > wind.hours[-1]:
        place = complex(np.interp(wind.hours[-1], way.hours[: last + 1], way.points[: last + 1]))
        at = int(np.searchsorted(way.hours, wind.hours[-1]))
        leg = legs[max(int(way.turns.searchsorted(at)) - 1, 0)]
        if _is_at_the_edge(
            wind, way.points[last : last + 1], way.hours[last : last + 1], chart.line
        ):
            raise _at_the_edge(wind, place, way.hours[last])
        raise _too_soon(wind, place, way.hours[last], leg)
    from_marks = np.abs(way.points[:, None] - way.points[[0, -1]]).min(axis=1)
    reach = _AT_THE_EDGE * chart.line
    held = _is_at_the_edge(wind, way.points, way.hours, reach) & (from_marks > chart.line)
    if held.any():
        raise _at_the_edge(wind, way.points[held.argmax()], way.hours[held.argmax()])


def unfinished(boat: Boat, network: Network, hours: Floats) -> InputError:
    """Why a search, which reached its points at these hours, did not reach the finish."""
    wind = boat.wind
    reached = np.flatnonzero(hours <= wind.hours[-1])
    nearest = reached[network.to_go[reached].argmin()]
    place, leg = network.points[nearest], network.legs[network.leg_of[nearest]]
    later = np.append(hours[nearest], wind.hours[wind.hours > hours[nearest]])
    if _is_at_the_edge(wind, np.full(len(later), place), later, network.spacings.max()).any():
        return _at_the_edge(wind, place, hours[nearest])
    return _too_soon(wind, place, hours[nearest], leg)


def _is_at_the_edge(wind: Wind, points: plane.Points, hours: Floats, reach: float) -> plane.Flags:
    around = [wind.at(points + reach * way, hours)[0] for way in (1, -1, 1j, -1j)]
    return np.asarray(np.isnan(around).any(axis=0))


def _at_the_edge(wind: Wind, place: complex, hours: float) -> InputError:
    return InputError(
        f"her route leaves the forecast in {wind.forecast.source} near {plane.in_words(place)} at "
        f"{wind.when(hours)}; get one for a wider area"
    )


def _too_soon(wind: Wind, place: complex, hours: float, leg: Leg) -> InputError:
    source, end = wind.forecast.source, wind.when(wind.hours[-1])
    where = (
        f"near {plane.in_words(place)}, about {plane.miles(place, leg.end.point):.0f} NM from "
        f"{leg.end.mark.name or 'the next mark'}"
    )
    later = np.append(min(hours, wind.hours[-1]), wind.hours[wind.hours > hours])
    is_calm = wind.at(np.full(len(later), place), later)[0] < _CALM_KNOTS
    if is_calm[-2:].all():
        since = later[len(later) - np.append(is_calm[::-1], False).argmin()]
        return InputError(
            f"she lies in a flat calm {where}, from {wind.when(since)} until the forecast in "
            f"{source} ends at {end}; check its wind speeds"
        )
    return InputError(
        f"the forecast in {source} ends too soon, at {end}{wind.forecast.ending}, "
        f"when she is {where}; give wind until she finishes"
    )
