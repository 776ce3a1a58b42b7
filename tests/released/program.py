"""A user's program, written against release 1.0.0. Run it in a copy of format1."""

import datetime as dt
import json
import runpy
import shlex
import sys
from pathlib import Path

import ratingcore
from ratingcore import Allowances, Boat, Certificate, Engine, InputError, Sail
from ratingcore.testing import conformance

COMMANDS = """
rate fleet.json --ruleset finrating --option finrating --derive
rate fleet.json --rules club.toml --boat Tern --season 2026
rate fleet.json --rules club.toml --boat Tern --season 2027 --option evening --explain
rate typed-certificate.toml --option aph
rate finrating-table.csv --ruleset finrating --option finrating
audit fleet.json
check boats/entry-list.toml
check boats/measured.toml --ruleset harbour
check boats/gannet.toml --rules solent.toml
check boats/table-boat.toml --ruleset finrating
measure boats/measured.toml
measure boats/gannet.toml --ruleset harbour
protest --certificate-aph 600 --measured-aph 598 --entries 10
score event/spring-cup.toml
score event/autumn.toml
score event/pursuit.toml
score event/harbour.toml
starts event/pursuit.toml
starts event/harbour.toml
rescore event/spring-cup.toml --race "Race 1" --option aph
scratch fleet.json --option aph --boat Gannet
course from-matrix matrix.csv --id breeze
course from-routes routes --id bay
hull hull.toml hull-lighter.toml --speed 6
test --rules club.toml
"""


def command(line):
    """The exit status and the JSON of a command, run as `python -m ratingcore`."""
    output = Path("output.json")
    output.unlink(missing_ok=True)
    sys.argv = ["ratingcore", *shlex.split(line), "--format", "json", "-o", str(output)]
    status = 0
    try:
        runpy.run_module("ratingcore", run_name="__main__")
    except SystemExit as end:
        status = end.code or 0
    return {"status": status, "output": json.loads(output.read_text("utf-8"))}


def as_json(result):
    return json.loads(ratingcore.render(result, "json"))


def calls():
    engine = Engine(rules=["club.toml"], encoding="cp1252")
    fleet = ratingcore.read_certificates("fleet.json", engine=engine)
    gannet = fleet.find("inv34")
    table = Allowances.from_rows([6, 8], {"beat": [1000, 800], "run": [1000, 800]})
    typed = Certificate(name="Invented", season=2026, allowances=table)
    boat = Boat(
        name="Gannet",
        certificate=gannet,
        date=dt.date(2026, 6, 13),
        crew=[95] * 7,
        sails=[Sail(id="J1", kind="headsail", measurements={"HLU": 12, "HLP": 4})],
    )
    limit = engine.edition("club", 2026).limit("spinnakers")
    event = ratingcore.read_event("event/spring-cup.toml", engine=engine)
    try:
        fleet.find("INV 43")
        problems = 0
    except InputError as error:
        problems = len(error.problems)
    return {
        "fleet": [[each.label, each.season, each.printed["APHT"]] for each in fleet],
        "allowance": gannet.allowances.time_allowance("beat", 12),
        "typed": as_json(ratingcore.rate(typed, "greece", option="triple-wl-low")),
        "check": as_json(ratingcore.check(boat, "club", engine=engine)),
        "limit": [limit.clause, [float(value) for value in limit.values]],
        "winner": ratingcore.score(event, engine=engine).series[0].name,
        "option": as_json(ratingcore.list_options("club", option="evening", engine=engine)),
        "compare": as_json(ratingcore.compare_courses(fleet, "evening", engine=engine)),
        "sailwave": ratingcore.export_sailwave(ratingcore.rate(fleet, option="aph")),
        "conforms": conformance("harbour").passed,
        "problems": problems,
    }


answers = calls() | {line: command(line) for line in COMMANDS.strip().splitlines()}
lines = [f"{json.dumps(name)}: {json.dumps(answer)}" for name, answer in answers.items()]
print("{\n" + ",\n".join(lines) + "\n}")
