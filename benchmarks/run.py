"""Measures each speed target beside its baseline.

    python benchmarks/run.py FEED.json... [--quick]

The feeds are what `audit` reads; the other rows use the examples and invented boats. A process's
time is the median of runs taken in turn with its baseline's. Peak memory needs a Unix system.
`--quick` leaves out the large jobs, which take minutes.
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
FORMULA = """
id = "adjusted"
extends = "orc"

[[options]]
id = "adjusted"
source = "An invented rule"
formula = "tot('aph')"
gives = "tot"
adjustments = [
  { when = "season - Age_Year > 25", times = 0.98 },
  { when = "LOA < 9 and Dspl_Measurement / IMSL ** 3 < 6", times = 1.01 },
  { when = "Family == 'DH'", plus = -0.005 },
  { when = "Draft > 2.5", plus = "(Draft - 2.5) / 100" },
  { when = "C_Type in ['CLUB', 'DHCL', 'NSCL']", times = 1.002 },
]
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
    """The first pair only warms the caches, unless no other is asked for."""
    pairs = [(once(command), once(baseline)) for _ in range(runs + 1)][min(runs, 1) :]
    return [statistics.median(ours[n] / base[n] for ours, base in pairs) for n in (0, 1)]


def event(folder: Path, boats: int, races: int = 1) -> str:
    feed = invented.write_feed(folder / f"{boats}.json", invented.fleet(boats, roughness=0.002))
    bearings = (0, 100, 170, 355, 235, 130, 45)
    legs = ", ".join(f"{{ distance = 1.5, bearing = {b}, wind_direction = 0 }}" for b in bearings)
    rows = "".join(f"INV {n},{6200 + 17 * n}\n" for n in range(1, boats + 1))
    (folder / f"{boats}.csv").write_text(f"boat,elapsed\n{rows}")
    path = folder / f"{boats}.toml"
    race = f'[[races]]\nmethod = "polar-curve"\nlegs = [{legs}]\nfinishes = "{boats}.csv"\n'
    path.write_text(f"certificates = [{json.dumps(feed.name)}]\n{race * races}")
    return str(path)


def entry_lists(folder: Path, boats: int) -> list[str]:
    """One fleet thrice: on two sheets, on two with five unknown columns, and in its boat files."""
    invented.write_feed(folder / "entered.json", invented.fleet(boats))
    numbers = [f"INV {n}" for n in range(1, boats + 1)]
    crews = "".join(f"{boat},Crew {n},70\n" for boat in numbers for n in range(6))
    (folder / "crews.csv").write_text(f"boat,name,kg\n{crews}")
    sails = "".join(f"{boat},J{n},jib,9,3\n" for boat in numbers for n in range(3))
    (folder / "sails.csv").write_text(f"boat,id,kind,HLU,HLP\n{sails}")
    unknown = {"crews": ("Shirt,Checked,Table", "52,72,B"), "sails": ("Bag,Ticket", "red,4711")}
    for name, (headers, cells) in unknown.items():
        header, *rows = (folder / f"{name}.csv").read_text().splitlines()
        lines = [f"{header},{headers}", *(f"{row},{cells}" for row in rows)]
        (folder / f"more-{name}.csv").write_text("\n".join(lines))
    jibs = ", ".join(f'{{ id = "J{n}", kind = "jib", HLU = 9, HLP = 3 }}' for n in range(3))
    own = {
        "sheets": 'crew = "crews.csv"\nsails = "sails.csv"',
        "unknown": 'crew = "more-crews.csv"\nsails = "more-sails.csv"',
        "plain": f"crew = {[70] * 6}\nsails = [{jibs}]",
    }
    for name, keys in own.items():
        files = [f"{name}-{n}.toml" for n in range(boats)]
        for file, boat in zip(files, numbers, strict=True):
            certificate = f'certificate = {{ file = "entered.json", boat = "{boat}" }}'
            (folder / file).write_text(f"{certificate}\n{keys}\n")
        (folder / f"{name}.toml").write_text(f"date = 2026-06-13\nboats = {json.dumps(files)}\n")
    return [str(folder / f"{name}.toml") for name in own]


def large_jobs(folder: Path) -> list[tuple[str, float, float]]:
    sheets, unknown, plain = ([*RATINGCORE, "check", path] for path in entry_lists(folder, 1000))
    feed = invented.write_feed(folder / "3000.json", invented.fleet(3000))
    rate = [*RATINGCORE, "rate", str(feed), "-r", "all", "--format"]
    score = [*RATINGCORE, "score", event(folder, 50, races=8), "--format"]
    return [
        ("check 1,000 boats: with fleet sheets / without", ratios(sheets, plain, 5)[0], 1.3),
        ("check 1,000 boats: with five unknown columns / none", ratios(unknown, sheets, 5)[0], 2),
        (
            "rate 3,000 boats: peak memory of HTML / CSV",
            ratios([*rate, "html"], [*rate, "csv"], 0)[1],
            1.2,
        ),
        (
            "score 50 boats, 8 races: time of HTML / table",
            ratios([*score, "html"], [*score, "table"])[0],
            2,
        ),
    ]


def main(feeds: list[str], folder: Path, *, quick: bool) -> None:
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
    (folder / "adjusted.toml").write_text(FORMULA)
    every = [*RATINGCORE, "rate", *feeds, "--format", "csv", "--option"]
    adjusted = [*every, "adjusted", "--rules", str(folder / "adjusted.toml")]
    rows = [
        ("audit: time / parsing the feeds", audited[0], 1.3),
        ("audit: peak memory / parsing the feeds", audited[1], 1.5),
        ("rate one boat: time / importing numpy", ratios(RATINGCORE + rate, NUMPY)[0], 2.0),
        ("check: time / importing numpy", ratios(RATINGCORE + check, NUMPY)[0], 2.3),
        (
            "score 20 boats, polar curve: time / importing numpy",
            ratios([*RATINGCORE, "score", event(folder, 20)], NUMPY)[0],
            3.0,
        ),
        ("rescore 100 boats on 7 legs: ms", 1000 * float(rescored), 6),
        ("audit of ten times the certificates: time", scaled[0], 11),
        ("audit of ten times the certificates: peak memory", scaled[1], 11),
        (
            "a formula with five adjustments / a plain option",
            ratios(adjusted, [*every, "aph"], 5)[0],
            1.5,
        ),
        *([] if quick else large_jobs(folder)),
    ]
    for name, measured, target in rows:
        print(f"{name:54}{measured:6.2f}  target {target}{'  MISSED' * (measured > target)}")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        paths = [each for each in sys.argv[1:] if each != "--quick"]
        main(paths, Path(scratch), quick="--quick" in sys.argv)
