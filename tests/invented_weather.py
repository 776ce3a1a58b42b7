"""Invented forecasts, and a writer of GRIB files for them."""

from datetime import UTC, datetime, timedelta

import numpy as np

KNOT = 1852 / 3600
SARONIC = (37.0, 38.4, 22.8, 24.4)


def message(part, values, run, hours, *, sample="regular_ll_sfc_grib2", **keys):
    """`part` is "10u" or "10v", `values` are in m/s, and `keys` are those of its grid."""
    import eccodes

    handle = eccodes.codes_grib_new_from_samples(sample)
    keys |= {"dataDate": int(f"{run:%Y%m%d}"), "dataTime": int(f"{run:%H%M}")}
    keys = {"shortName": part, "step": hours, "bitsPerValue": 16} | keys
    for key, value in keys.items():
        eccodes.codes_set(handle, key, value)
    if np.isnan(values).any():
        eccodes.codes_set(handle, "bitmapPresent", 1)
    eccodes.codes_set_values(handle, np.nan_to_num(np.ravel(values), nan=9999))
    data = eccodes.codes_get_message(handle)
    eccodes.codes_release(handle)
    return data


def grib(wind, run, hours, box=SARONIC, step=0.1, **keys):
    """`wind(lats, lons, hours)` gives knots, and the degrees from which it blows."""
    south, north, west, east = box
    lats = np.linspace(north, south, round((north - south) / step) + 1)
    lons = np.linspace(west, east, round((east - west) / step) + 1)
    grid = {
        "Ni": len(lons),
        "Nj": len(lats),
        "latitudeOfFirstGridPointInDegrees": north,
        "latitudeOfLastGridPointInDegrees": south,
        "longitudeOfFirstGridPointInDegrees": west,
        "longitudeOfLastGridPointInDegrees": east,
        "iDirectionIncrementInDegrees": step,
        "jDirectionIncrementInDegrees": step,
    }
    lons, lats = np.meshgrid(lons, lats)
    messages = []
    for hour in hours:
        knots, degrees = wind(lats, lons, hour)
        speeds, angles = np.broadcast_to(knots * KNOT, lats.shape), np.radians(degrees)
        for part, values in (("10u", -speeds * np.sin(angles)), ("10v", -speeds * np.cos(angles))):
            messages.append(message(part, values, run, hour, **(grid | keys)))
    return b"".join(messages)


def steady(knots, degrees):
    return lambda *_: (knots, degrees)


def gulf_wind(seed):
    """A northerly or a southerly, with an afternoon breeze and drifting patches some miles wide."""
    random = np.random.default_rng(seed)
    gradient = random.uniform(8, 17) * np.exp(1j * np.radians(random.normal(10, 20)))
    if seed % 3 == 1:
        gradient = random.uniform(5, 9) * np.exp(1j * np.radians(random.normal(190, 25)))
    waves = random.normal(0, (12, 10, 0.3), (8, 3))
    phases, sizes = random.uniform(0, 2 * np.pi, (2, 8)), 0.7

    def wind(lats, lons, hour):
        breeze = -4 * np.exp(-(((hour % 24 - 12) / 3) ** 2))
        patches = sum(
            sizes * np.exp(1j * turn) * np.sin(north * lats + east * lons + pace * hour + phase)
            for (north, east, pace), phase, turn in zip(waves, *phases, strict=True)
        )
        blowing = gradient + breeze + patches
        return np.abs(blowing), np.degrees(np.angle(blowing))

    return wind


def midnight(number):
    """So many days after 4 May 2026."""
    return datetime(2026, 5, 4, tzinfo=UTC) + timedelta(days=number)
