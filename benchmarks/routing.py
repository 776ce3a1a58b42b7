"""Measures the router: one boat, a fleet, and a year of forecasts.

    python benchmarks/routing.py [--against PYTHON]

PYTHON is that of an environment with PyPI's `weatherrouting`, which is under the GPL and so is
installed by hand, for this alone. The forecasts are invented, on a grid of 4 km with a time for
each hour. Memory is the peak of all the command's processes together, and needs Linux.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from collections import defaultdict
from contextlib import suppress
from functools import partial
from pathlib import Path

import tomli_w

import ratingcore

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT / "tests"))
import invented  # noqa: E402
from invented_weather import grib, gulf_wind, midnight  # noqa: E402

RATINGCORE = str(Path(sys.executable).with_name("ratingcore"))
FLEET = str(ROOT / "examples/fleet.json")
FALIRO, OFF_POROS, TOWARDS_MILOS = (37.92, 23.67), (37.56, 23.58), (36.99, 24.12)
GULF = (36.2, 38.6, 22.6, 25.2)
# It steps by the Saronic article's 20 minutes, in a wind that changes by the hour, with no land.
BASELINE = """
import datetime, json, sys, time, weatherrouting
from weatherrouting.routers.linearbestisorouter import LinearBestIsoRouter
polar, marks, winds = json.loads(sys.argv[1])
class Wind(weatherrouting.Grib):
    def get_wind_at(self, moment, lat, lon):
        knots, degrees = winds[moment.hour]
        return degrees % 360, knots * 1852 / 3600
start = datetime.datetime(2026, 5, 4, 7, 30)
routing = weatherrouting.Routing(
    LinearBestIsoRouter, weatherrouting.Polar(polar), list(map(tuple, marks)), Wind(), start
)
began = time.perf_counter()
while not routing.end:
    routing.step(1 / 3)
print(time.perf_counter() - began)
"""


def course(folder: Path, *places: tuple[float, float], land: bool = True) -> str:
    marks = [{"lat": lat, "lon": lon} for lat, lon in places]
    path = folder / f"course-{land}.toml"
    path.write_text(tomli_w.dumps({"start": "2026-05-04T07:30Z", "marks": marks, "land": land}))
    return str(path)


def forecast(path: Path, day: int, seed: int) -> str:
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(grib(gulf_wind(seed), midnight(day), range(37), GULF, 0.04))
    return str(path)


def megabytes(process: int) -> float:
    """Of a process and all its descendants, with each shared page counted once."""
    with suppress(OSError, IndexError):
        own = int(Path(f"/proc/{process}/smaps_rollup").read_text().split("Pss:")[1].split()[0])
        lists = Path(f"/proc/{process}/task").glob("*/children")
        children = [int(each) for path in lists for each in path.read_text().split()]
        return own / 1024 + sum(map(megabytes, children))
    return 0


def measure(name: str, *arguments: str) -> None:
    began, peak = time.perf_counter(), 0.0
    process = subprocess.Popen(
        [RATINGCORE, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    while process.poll() is None:
        peak = max(peak, megabytes(process.pid))
        time.sleep(0.2)
    if process.returncode:
        sys.exit(f"{name}: status {process.returncode}")
    print(f"{name:50}{time.perf_counter() - began:6.1f} s {peak:6.0f} MB")


def one_boat(folder: Path, python: str | None) -> None:
    """Whole calls of `route`, in a process that has routed before. Each is the mean of six days."""
    gannet = ratingcore.read_certificates(FLEET).find("Gannet")
    (folder / "gannet.pol").write_text(ratingcore.export_polar(gannet))
    engine = ratingcore.Engine()

    def seconds(weather: object, *, land: bool) -> float:
        passage = course(folder, FALIRO, OFF_POROS, land=land)
        call = partial(ratingcore.route, passage, gannet, weather, engine=engine)
        return statistics.median(timeit.repeat(call, number=1, repeat=5))

    rows: dict[str, list[float]] = defaultdict(list)
    for seed in range(6):
        winds = [list(map(float, gulf_wind(seed)(*FALIRO, hour))) for hour in range(24)]
        table = [
            {"time": f"2026-05-04T{hour:02}:00Z", "TWS": knots, "TWD": degrees}
            for hour, (knots, degrees) in enumerate(winds)
        ]
        if python:
            given = json.dumps([str(folder / "gannet.pol"), [FALIRO, OFF_POROS], winds])
            rows["weatherrouting"].append(
                float(subprocess.check_output([python, "-c", BASELINE, given]))
            )
        rows["the same wind, and no land"].append(seconds(table, land=False))
        weather = forecast(folder / "one.grb2", 0, seed)
        rows["from GRIB, with the coast"].append(seconds(weather, land=True))
    for name, times in rows.items():
        against = f"{sum(rows['weatherrouting']) / sum(times):6.0f} times as fast" if python else ""
        print(f"{f'one boat over 22 NM: {name}':50}{statistics.mean(times):6.3f} s {against}")


def main(folder: Path, python: str | None) -> None:
    one_boat(folder, python)
    feed = str(invented.write_feed(folder / "100.json", invented.fleet(100, roughness=0.002)))
    passage = course(folder, FALIRO, TOWARDS_MILOS)
    for seed, name in enumerate(("downwind", "upwind")):
        weather = forecast(folder / "fleet.grb2", 0, seed)
        measure(f"100 boats over 60 NM, {name}", "route", passage, feed, "--weather", weather)
    passage, written = course(folder, FALIRO, (37.54, 23.45)), 0
    for days in (61, 366):
        for day in range(written, days):
            forecast(folder / f"days/{day:03}.grb2", day, day)
        written = days
        arguments = (passage, FLEET, "--boat", "Gannet", "--weather", str(folder / "days"))
        measure(f"{days} days of one boat over 25 NM", "course", "from-weather", *arguments)


if __name__ == "__main__":
    if sys.argv[1:] and (len(sys.argv) != 3 or sys.argv[1] != "--against"):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), sys.argv[2] if sys.argv[1:] else None)
