import csv
import datetime as dt
import io
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib

import jsonschema
import pytest
from rich.cells import cell_len

import generate
import invented
import ratingcore
from conftest import ROOT
from ratingcore.cli import progress
from ratingcore.reports.render import RESULTS

EVENT = "event/spring-cup.toml"
PASSAGE = ["saronic/course.toml", "fleet.json", "--weather", "saronic/wind.csv"]
COMMANDS = {
    "rulesets": ["rulesets", "orc"],
    "options": ["options", "saronic-s-all-purpose"],
    "rate": [
        "rate",
        "fleet.json",
        "-r",
        "greece",
        "--boat",
        "INV 7",
        "--option",
        "OSN",
        "--explain",
    ],
    "audit": ["audit", "fleet.json"],
    "check": ["check", "boats/gannet.toml"],
    "measure": ["measure", "boats/gannet.toml"],
    "protest": ["protest", "--certificate-aph", 600, "--measured-aph", 598],
    "score": ["score", EVENT],
    "scratch": ["scratch", "fleet.json", "--option", "aph"],
    "starts": ["starts", "event/pursuit.toml"],
    "rescore": ["rescore", EVENT, "--race", "Race 1", "--option", "aph"],
    "course-fit": ["course", "fit", "many.json", "--field", "X_TOD"],
    "course-compare": ["course", "compare", "fleet.json", "--option", "ILCWA"],
    "course-new": ["course", "from-routes", "routes"],
    "course-from-weather": ["course", "from-weather", *PASSAGE, "--boat", "INV 7"],
    "route": ["route", *PASSAGE],
    "hull-estimate": ["hull", "hull.toml", "hull-lighter.toml"],
    "hull-screen": ["hull", "fleet.json"],
    "measure-fleet": ["measure", "boats/entry-list.toml"],
    "divide": ["divide", "fleet.json", "--rules", "rules/german-classes.toml"],
    "diff": ["diff", "orc", "rules/german-classes.toml", "fleet.json", "--option", "aph"],
    "test": ["test", "greece"],
}
NAMES = [
    "=1+1",
    "<script>alert(1)</script>",
    "$\\x$ \x1b[31m[red]",
    "-2+3 " + "帆船" * 30,
    "Αιολία",
]


@pytest.fixture
def awkward(here, write):
    """The examples, with names that programs might take for something else."""
    write("many.json", [b | {"X_TOD": b["Allowances"]["Beat"][2]} for b in invented.fleet(45)])
    feed = json.loads((here / "fleet.json").read_text())["rms"]
    for boat, name in zip(feed, NAMES, strict=False):
        boat["Class"], boat["RefNo"], boat["YachtName"] = name, boat["YachtName"], name
    write("fleet.json", feed)
    write("boats/weigh-in.csv", "kg\n80\n")


def test_every_kind_of_result_is_tried():
    assert set(COMMANDS) == set(RESULTS)


def test_generated_files_are_current():
    generated = generate.generated()
    stale = [path.name for path, text in generated.items() if path.read_text("utf-8") != text]
    assert stale == [], "run python tools/generate.py"
    assert set(ROOT.glob("schemas/*")) <= set(generated)


@pytest.mark.usefixtures("awkward")
@pytest.mark.parametrize("name", COMMANDS)
def test_every_view(run, as_json, name):
    schema = json.loads(run("schema", f"{name}-output").stdout)
    result = as_json(*COMMANDS[name])
    jsonschema.validate(result, schema)
    assert list(result) == [key for key in schema["properties"] if key != "rankings"]

    table = run(*COMMANDS[name], "--format", "table").stdout
    assert max(map(cell_len, table.splitlines())) <= 80
    assert "\x1b" not in table

    rows = list(csv.reader(io.StringIO(run(*COMMANDS[name], "--format", "csv").stdout)))
    assert len({len(row) for row in rows}) == 1
    assert not [c for row in rows for c in row if re.match(r"[=+@]|-(?![\d.]+$)", c)]

    page = run(*COMMANDS[name], "--format", "html").stdout
    assert "<script" not in page
    assert not re.search(r'(src|href)="(?!#|data:)', page)


@pytest.mark.usefixtures("awkward")
def test_names_survive_as_text(run, as_json):
    assert [boat["name"] for boat in as_json("rate", "fleet.json")["boats"][:5]] == NAMES
    assert "'=1+1" in run("rate", "fleet.json", "--format", "csv").stdout
    assert "&lt;script&gt;" in run("score", EVENT, "--format", "html").stdout


def test_a_wide_table_comes_in_parts_with_no_number_cut(write, run):
    finishes = [{"boat": "Tern", "elapsed": 3600, "penalty": 20}]
    races = [{"option": "aph", "weight": 10.25, "finishes": finishes}] * 14
    table = run("score", write("e.toml", {"certificates": "fleet.json", "races": races})).stdout
    assert table.count("14.35 SCP") == 14
    assert max(map(len, table.splitlines())) <= 80


@pytest.mark.parametrize(
    ("name", "pattern"),
    [
        ("ruleset", "rulesets/*/*.toml"),
        ("ruleset", "examples/solent.toml"),
        ("hull", "examples/hull*.toml"),
        ("certificate", "examples/typed-*.toml"),
        ("boat", "examples/boats/[gt]*.toml"),
        ("entry-list", "examples/boats/entry-list.toml"),
        ("event", "examples/event/*.toml"),
        ("event", "examples/saronic/event.toml"),
        ("course", "examples/saronic/course.toml"),
    ],
)
def test_files_follow_their_schemas(name, pattern):
    paths = list(ROOT.glob(pattern))
    assert paths
    validator = jsonschema.Draft202012Validator(ratingcore.schema(name))
    for path in paths:
        data = json.loads(json.dumps(tomllib.loads(path.read_text("utf-8")), default=str))
        validator.validate(data)
        assert not validator.is_valid(data | {"misspelt": 1})


@pytest.mark.usefixtures("awkward")
@pytest.mark.parametrize("view", ["table", "json", "csv"])
def test_a_windows_console_gets_every_boat(view):
    command = [sys.executable, "-m", "ratingcore", "rate", "fleet.json", "--format", view]
    done = subprocess.run(
        command, capture_output=True, check=True, env=os.environ | {"PYTHONIOENCODING": "cp437"}
    )
    assert b"Skua" in done.stdout
    if view == "json":
        assert json.loads(done.stdout.decode("ascii"))["boats"][4]["name"] == "Αιολία"
    if view == "csv":
        assert "Αιολία" in done.stdout.decode()


@pytest.mark.parametrize("target", ["event/race1.csv", "event/../fleet.json", "solent.toml"])
def test_output_never_replaces_an_input(run, here, target):
    before = (here / target).read_bytes()
    assert (
        "an input file"
        in run("score", EVENT, "--rules", "solent.toml", "-o", target, status=2).stderr
    )
    assert (here / target).read_bytes() == before


def test_a_failed_write_loses_nothing(run, here, write, monkeypatch):
    write("out/old.json", "kept")
    monkeypatch.setattr(os, "fsync", lambda _: (_ for _ in ()).throw(OSError(28, "No space left")))
    assert "No space left" in run("rate", "fleet.json", "-o", "out/old.json", status=2).stderr
    assert {path.name: path.read_text() for path in (here / "out").iterdir()} == {
        "old.json": "kept"
    }


def test_polars_and_sailwave(run, here):
    boat = ratingcore.read_certificates("fleet.json").find("Tern")
    speed = f"{3600 / boat.allowances.time_allowance('90', 12):.2f}"
    pol = {
        row[0]: row[1:]
        for row in map(str.split, run("export", "fleet.json", "--boat", "Tern").stdout.splitlines())
    }
    assert (pol["TWA\\TWS"][4], pol["90"][4]) == ("12", speed)
    assert pol["180"][4] == f"{3600 / boat.allowances.time_allowance('run', 12):.2f}"
    run("export", "fleet.json", "--format", "expedition", "-o", "polars")
    assert len(list((here / "polars").iterdir())) == 6
    assert f"\t90\t{speed}\t" in (here / "polars/INV-7-Tern.txt").read_text().splitlines()[5]
    sailwave = run(
        "export", "fleet.json", "--format", "sailwave", "--option", "aph"
    ).stdout.splitlines()
    assert sailwave[:2] == [
        "SailNo,Boat,Class,Rating",
        f"INV 7,Tern,Invented 27 Sport,{boat.printed['APHT']}",
    ]


def test_a_long_run_shows_progress_on_a_terminal_only(monkeypatch):
    class Screen(io.StringIO):
        terminal = False

        def isatty(self):
            return self.terminal

    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setenv("TERM", "xterm")
    for Screen.terminal in (False, True):
        monkeypatch.setattr(sys, "stderr", screen := Screen())
        bar = progress.Progress("audit")
        bar.watch(ratingcore.Engine())
        give_up = dt.datetime.now() + dt.timedelta(seconds=30)
        while (
            screen.terminal
            and "files read" not in screen.getvalue()
            and dt.datetime.now() < give_up
        ):
            continue
        bar.stop()
        assert ("audit: 0 files read" in screen.getvalue()) == screen.terminal


def test_version_and_completion(run):
    assert ratingcore.__version__ in run("--version").stdout
    assert "_RATINGCORE_COMPLETE" in run("completion", "bash").stdout
    asking = {
        "_RATINGCORE_COMPLETE": "bash_complete",
        "COMP_WORDS": "ratingcore au",
        "COMP_CWORD": "1",
    }
    done = subprocess.run(
        [sys.executable, "-m", "ratingcore"], capture_output=True, env=os.environ | asking
    )
    assert done.stdout.split() == [b"plain,audit"]


@pytest.mark.usefixtures("awkward")
def test_reports_in_a_browser(run, here, browser):
    charts = {
        "rate": 1,
        "check": 0,
        "score": 1,
        "course-compare": 4,
        "audit": 0,
        "hull-estimate": 3,
        "route": 3,
        "course-from-weather": 4,
    }
    page = browser.new_page(viewport={"width": 375, "height": 700})
    events = []
    page.on("request", lambda request: events.append(request.url.partition(":")[0]))
    page.on("dialog", events.append)
    page.on("console", events.append)
    for name, count in charts.items():
        run(*COMMANDS[name], "-o", f"{name}.html")
        page.goto((here / f"{name}.html").as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= 375, name
        assert page.locator("figure svg").count() == count
        assert page.pdf().startswith(b"%PDF")
        if name == "score":
            assert page.get_by_role("cell", name=NAMES[1]).count() == 4
    assert events == ["file"] * len(charts)


def test_an_edited_rule_set_is_kept_when_it_is_written_again(run, write, here):
    write("m.toml", "# my edits")
    run("course", "from-matrix", "matrix.csv", "-o", "m.toml")
    assert (here / "m.toml.1.bak").read_text() == "# my edits"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("rate fleet.json -o r.ods", "write .xlsx or .csv"),
        ("export fleet.json --option aph --boat Tern", "--format sailwave"),
        ("hull fleet.json --speed 6", "needs a hull file"),
    ],
)
def test_a_request_that_cannot_be_met_is_not_met_with_something_else(run, arguments, cause):
    assert cause in run(*arguments.split(), status=2).stderr


def test_each_curve_stands_under_its_own_winds(write, run):
    options = [
        {"id": name, "curve_field": "WL", "matrix": {str(w): {"beat": 50} for w in winds}}
        for name, winds in (("light", (6, 8)), ("heavy", (16, 20)))
    ]
    write("club.toml", {"id": "club", "extends": "orc", "options": options})
    table = run("rate", "fleet.json", "--boat", "Tern", "--rules", "club.toml").stdout
    light, heavy = table.split("Curve, s/NM")[-2:]
    assert ("light" in light, "heavy" in light, "light" in heavy) == (True, False, False)


@pytest.mark.usefixtures("awkward")
def test_a_page_shows_control_characters_as_text(run):
    for command in (("rate", "fleet.json"), COMMANDS["score"]):
        page = run(*command, "--format", "html").stdout
        assert "\x1b" not in page
        assert "\\x1b[31m" in page


@pytest.mark.parametrize("folder", ["private", "Private files (2026), and more/inner"])
@pytest.mark.parametrize("absolute", [True, False])
def test_a_page_names_no_folder(here, run, write, folder, absolute):
    shutil.copytree(ROOT / "examples", here / folder)
    write(f"{folder}/boats/weigh-in.csv", "boat,kg,Age\nGannet,80,41\nTern,80,35\nNobody,80,9\n")
    write(f"{folder}/list.toml", {"boats": ["boats/gannet.toml"] * 2 + ["none.toml"]})
    base = here / folder if absolute else folder
    for name, status in (("boats/gannet.toml", 3), ("list.toml", 2)):
        page = run("check", f"{base}/{name}", "--format", "html", status=status).stdout
        assert "weigh-in.csv, row 4" in page
        assert not re.search(f"(?i)private|inner|boats/|{here.name}", page)


def test_polars_as_their_programs_expect_them(run):
    pol = run("export", "fleet.json", "--boat", "Tern").stdout.splitlines()
    assert pol[1].split() == ["0", *["0.0"] * 9]
    rows = run("export", "fleet.json", "--boat", "Tern", "--format", "expedition").stdout
    assert all("150" in row.split()[1::2] for row in rows.splitlines()[1:])


@pytest.mark.parametrize(("name", "page"), [("Yö Äijä", "cp1252"), ("Αιολία", "cp1253")])
def test_sailwave_gets_a_windows_code_page(write, run, here, name, page):
    write("f.json", [invented.certificate(1, YachtName=name)])
    run("export", "f.json", "--format", "sailwave", "--option", "aph", "-o", "s.csv")
    text = (here / "s.csv").read_bytes().decode(page)
    assert text.startswith(f"SailNo,Boat,Class,Rating\nINV 1,{name},")


def test_a_page_leads_with_a_warning_and_not_with_a_notice_that_only_sounds_like_one(score):
    race = {"name": "Warning signal", "option": "aph", "own_wind": True}
    result = score({"Tern": 3600}, {"entries": ["Tern", "Eider"]}, **race)
    top, _, footer = ratingcore.render(result, "html").partition("<footer>")
    assert "ignores own_wind" in top
    assert "so DNC" in footer
