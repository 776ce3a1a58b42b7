"""Courses and tables of wind, as a user gives them."""

from datetime import UTC, datetime, timedelta
from itertools import pairwise

import numpy as np

import ratingcore
from conftest import ROOT, unavailable

START = datetime(2026, 5, 4, 6, tzinfo=UTC)
FALIRO, POROS, AEGINA = (37.92, 23.67), (37.52, 23.48), (37.73, 23.49)
FLEET = ratingcore.read_certificates(ROOT / "examples/fleet.json")
GANNET = FLEET.find("Gannet")


def need_the_extra():
    try:
        import eccodes  # noqa: F401
        import roaring_landmask  # noqa: F401
    except ImportError:
        unavailable("ratingcore[routing] is not installed")


def course(*places, **keys):
    """Each place is a latitude and a longitude, and perhaps the mark's other keys."""
    marks = [{"lat": lat, "lon": lon, **dict(*more)} for lat, lon, *more in places]
    return {"start": START, "marks": marks, **keys}


def at_sea(*places, **keys):
    """Each place is in miles north and east of a point on the equator."""
    return course(*((n / 60, e / 60 - 30, *more) for n, e, *more in places), land=False, **keys)


def leg(bearing, miles):
    return at_sea(
        (0, 0), (miles * np.cos(np.radians(bearing)), miles * np.sin(np.radians(bearing)))
    )


def table(*rows):
    """Each row has hours from the start, knots and degrees."""
    return [
        {"time": (START + timedelta(hours=hours)).isoformat(), "TWS": knots, "TWD": degrees % 360}
        for hours, knots, degrees in rows
    ]


def steady_table(knots=12, degrees=0, hours=70):
    return table((0, knots, degrees), (hours, knots, degrees))


def routed(passage, weather, boat=GANNET, **keys):
    result = ratingcore.route(passage, boat, weather, **keys)
    assert not result.errors
    return result.boats[0]


def every_ten_metres(boat):
    """The latitudes and longitudes of her whole track."""
    parts = [
        np.linspace(
            (a.lat, a.lon), (b.lat, b.lon), int(11_000 * np.hypot(b.lat - a.lat, b.lon - a.lon)) + 2
        )
        for a, b in pairwise(boat.track)
    ]
    return np.vstack(parts).T.copy()
