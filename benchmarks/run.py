"""Measures each speed target beside its baseline.

    python benchmarks/run.py FEED.json...

The feeds are what `audit` reads; the other rows use the examples and invented boats. A process's
time is the median of runs taken in turn with its baseline's. Peak memory needs a Unix system.
"""

import compileall
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT / "tests"))
import invented  # noqa: E402

RUNS = 11
RATINGCORE = [str(Path(sys.executable).with_name("ratingcore"))]
NUMPY = [sys.executable, "-c", "import numpy"]
# It keeps no feed after loading it, which is the harder baseline for memory.
PARSE = "import json, sys, numpy\nfor p in sys.argv[1:]: json.load(open(p, encoding='utf-8-sig'))"
RESCORE = """
import statistics, sys, timeit, ratingcore
engine = ratingcore.Engine()
event = ratingcore.read_event(sys.argv[1], engine=engine)
times = timeit.repeat(lambda: ratingcore.score(event, engine=engine), number=1, repeat=101)
print(statistics.median(times))
"""
MULTIPLY = """
import json, sys
one = [c for p in sys.argv[2:] for c in json.load(open(p, encoding="utf-8-sig"))["rms"]]
json.dump({"rms": one * 10}, open(sys.argv[1], "w"), separators=(",", ":"))
"""


def once(command: list[str]) -> tuple[float, float]:
    """Seconds, and peak memory in the system's own unit."""
    began = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1):
        sys.exit(f"{' '.join(command)} ended with status {process.returncode}")
    return time.perf_counter() - began, usage.ru_maxrss


def ratios(command: list[str], baseline: list[str], runs: int = RUNS) -> list[float]:
    pairs = [(once(command), once(baseline)) for _ in range(runs + 1)][1:]
    return [statistics.median(ours[n] / base[n] for ours, base in pairs) for n in (0, 1)]


def event(folder: Path, boats: int) -> str:
    feed = invented.write_feed(folder / f"{boats}.json", invented.fleet(boats, roughness=0.002))
    bearings = (0, 100, 170, 355, 235, 130, 45)
    legs = ", ".join(f"{{ distance = 1.5, bearing = {b}, wind_direction = 0 }}" for b in bearings)
    rows = "".join(f"INV {n},{6200 + 17 * n}\n" for n in range(1, boats + 1))
    (folder / f"{boats}.csv").write_text(f"boat,elapsed\n{rows}")
    path = folder / f"{boats}.toml"
    path.write_text(
        f'certificates = [{json.dumps(feed.name)}]\n[[races]]\nmethod = "polar-curve"\n'
        f'legs = [{legs}]\nfinishes = "{boats}.csv"\n'
    )
    return str(path)


def main(feeds: list[str], folder: Path) -> None:
    # pip compiles what it installs, numpy included; an editable checkout must not start behind.
    for package in ("ratingcore", "rulesets"):
        compileall.compile_dir(ROOT / package, quiet=1)
    examples, tenfold = ROOT / "examples", str(folder / "tenfold.json")
    subprocess.run([sys.executable, "-c", MULTIPLY, tenfold, *feeds], check=True)
    audit = [*RATINGCORE, "audit", *feeds]
    audited = ratios(audit, [sys.executable, "-c", PARSE, *feeds])
    scaled = ratios([*RATINGCORE, "audit", tenfold], audit, runs=3)
    rate = ["rate", str(examples / "fleet.json"), "-r", "finrating", "--boat", "Tern", "--derive"]
    check = ["check", str(examples / "boats" / "gannet.toml")]
    rescored = subprocess.check_output([sys.executable, "-c", RESCORE, event(folder, 100)])
    rows = [
        ("audit: time / parsing the feeds", audited[0], 1.5),
        ("audit: peak memory / parsing the feeds", audited[1], 1.5),
        ("rate one boat: time / importing numpy", ratios(RATINGCORE + rate, NUMPY)[0], 2.5),
        ("check: time / importing numpy", ratios(RATINGCORE + check, NUMPY)[0], 2.5),
        (
            "score 20 boats, polar curve: time / importing numpy",
            ratios([*RATINGCORE, "score", event(folder, 20)], NUMPY)[0],
            2.5,
        ),
        ("rescore 100 boats on 7 legs: ms", 1000 * float(rescored), 10),
        ("audit of ten times the certificates: time", scaled[0], 11),
        ("audit of ten times the certificates: peak memory", scaled[1], 11),
    ]
    for name, measured, target in rows:
        print(f"{name:54}{measured:6.2f}  target {target}{'  MISSED' * (measured > target)}")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1:], Path(scratch))
