"""Courses and tables of wind, as a user gives them."""

from datetime import UTC, datetime, timedelta
from itertools import pairwise

import attrs
import numpy as np
from exact import least_seconds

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


def random_boat(random):
    """Each row and wind is quicker or slower by its own share, so her polar has hollows."""
    own = FLEET.certificates[random.integers(len(FLEET.certificates))]
    old = own.table()
    by_wind = 1 + random.uniform(-0.1, 0.1) * np.linspace(-1, 1, len(old.wind_speeds))
    rows = {name: old.row(name) for name in old.grid.rows}
    for name in ("beat", *map(str, old.angles), "run"):
        rows[name] = list(rows[name] * by_wind * random.uniform(0.94, 1.06))
    return attrs.evolve(own, allowances=ratingcore.Allowances.from_rows(old.wind_speeds, rows))


def shifty_case(seed):
    """A boat, one leg as two courses, a wind of sudden shifts, and her exact seconds.

    The second course has a mark with a side far off the leg, so it takes the general search.
    """
    random = np.random.default_rng(seed)
    boat, bearing, miles = random_boat(random), random.uniform(0, 360), random.uniform(1, 50)
    lengths, knots = random.integers(600, 9000, 60), random.uniform(2, 28, 60).round(1)
    degrees = np.cumsum(random.integers(-80, 81, 60)) + random.integers(360)
    ends = np.cumsum(lengths) / 3600
    rows = []
    for begun, ended, *wind in zip([0, *ends], ends, knots, degrees, strict=False):
        rows += [(begun, *wind), (ended, *wind)]
    exact = least_seconds(boat.table(), bearing, miles, zip(lengths, knots, degrees, strict=True))
    finish = miles * np.exp(1j * np.radians(bearing))
    far = finish * (0.5 + 2j)
    passed = (far.real, far.imag, {"side": "starboard", "rounding": False})
    passages = leg(bearing, miles), at_sea((0, 0), passed, (finish.real, finish.imag))
    return boat, passages, table(*rows), exact
