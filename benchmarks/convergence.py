"""Measures how near the router comes to the least time, on more seeded cases than the tests run.

python benchmarks/convergence.py DATA [--quick]

DATA is the folder of the real data. It takes about ten minutes; `--quick` takes a few cases only.
"""

import sys
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np

import ratingcore
from ratingcore.routing import plane
from ratingcore.routing.coast import is_land

TESTS = Path(__file__).parent.parent / "tests"
sys.path[:0] = [str(TESTS), str(TESTS / "routing")]
from courses import course, routed, shifty_case  # noqa: E402

from invented_weather import grib, gulf_wind, midnight  # noqa: E402

CASES = 8 if "--quick" in sys.argv else 200
# South-west Finland, the Cyclades, Dalmatia and the Hebrides: south, north, west and east.
ARCHIPELAGOS = (
    (59.7, 60.4, 21, 25.5),
    (36.6, 37.9, 23, 25.8),
    (43, 44.3, 15, 17),
    (55.5, 57, -7, -5),
)


def halving(passage: dict, weather: object, boat: ratingcore.Certificate) -> float:
    usual, finer = (routed(passage, weather, boat, fineness=n).predicted_seconds for n in (1, 2))
    return usual / finer - 1


def against_exact(which: int) -> Iterator[float]:
    for seed in range(CASES):
        boat, passages, wind, exact = shifty_case(seed)
        yield routed(passages[which], wind, boat).predicted_seconds / exact - 1


def on_the_atlantic(data: Path, fleet: ratingcore.Fleet) -> Iterator[float]:
    for random in map(np.random.default_rng, range(CASES)):
        miles, lat, lon = (
            60 * 15 ** random.random(),
            random.uniform(38, 47),
            random.uniform(-50, -20),
        )
        half = miles / 120 * np.exp(2j * np.pi * random.random())
        ends = [
            (lat + way * half.real, lon + way * half.imag / np.cos(np.radians(lat)))
            for way in (-1, 1)
        ]
        start = datetime(2012, 7, 7, tzinfo=UTC) + timedelta(
            hours=int(random.random() * max(150 - miles / 4, 0))
        )
        passage, boat = course(*ends, start=start, land=False), fleet[random.integers(len(fleet))]
        with suppress(ratingcore.InputError):
            yield halving(passage, data / "weather/atlantic_2012.grb", boat)


def among_islands(fleet: ratingcore.Fleet) -> Iterator[float]:
    """Every third course goes out round a mark and back."""
    for seed, random in enumerate(map(np.random.default_rng, range(CASES))):
        south, north, west, east = ARCHIPELAGOS[seed % len(ARCHIPELAGOS)]
        starts = random.uniform((south, west), (north, east), (99, 2))
        pairs = np.stack([starts, starts + random.normal(0, (0.25, 0.4), starts.shape)], axis=1)
        ashore = is_land(plane.point(pairs[..., 0], pairs[..., 1])).any(axis=1)
        start, end = pairs[ashore.argmin()].tolist()
        marks = [start, end] if seed % 3 else [start, (*end, {"side": "port"}), start]
        box = round(start[0]) - 3, round(start[0]) + 3, round(start[1]) - 4, round(start[1]) + 4
        weather = grib(gulf_wind(seed), midnight(0), range(0, 49, 2), box)
        with suppress(ratingcore.InputError):
            yield halving(course(*marks), weather, fleet[random.integers(len(fleet))])


def tell(name: str, shares: Iterator[float]) -> None:
    percents = 100 * np.abs(list(shares))
    print(
        f"{name:28}{len(percents):4} routed  mean {percents.mean():.3f}%  "
        f"greatest {percents.max():.2f}%  {(percents > 0.2).sum()} over 0.2%",
        flush=True,
    )


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[2:] not in ([], ["--quick"]):
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    real = ratingcore.read_certificates(folder / "certificates/2026/GER.json")
    tell("exact: solved directly", against_exact(0))
    tell("exact: by the search", against_exact(1))
    tell("halving: the Atlantic", on_the_atlantic(folder, real))
    tell("halving: among islands", among_islands(real))
