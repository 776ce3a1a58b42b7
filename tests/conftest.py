import json
import os
import shutil
import sys
import textwrap
import tomllib
from pathlib import Path

import pytest
import tomli_w
from click.testing import CliRunner
from edges import DAY, HULL, JIB, MAIN, RIG, START, TABLE_MAIN, TABLE_RIG
from hypothesis import HealthCheck, settings
from serving import serving

import invented
import ratingcore
from ratingcore.cli.main import cli

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("RATINGCORE_EXAMPLES", "60")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def unavailable(reason):
    """Skip on a contributor's machine, but never in CI."""
    if os.environ.get("RATINGCORE_REQUIRE_ALL"):
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def data():
    folder = Path(os.environ.get("RATINGCORE_DATA", ""))
    if not (folder / "certificates").is_dir():
        unavailable("RATINGCORE_DATA does not name the real data: see docs/accuracy.md")
    return folder


@pytest.fixture(scope="session")
def world(data):
    """Every JSON certificate of 2026."""
    return ratingcore.read_certificates(sorted(data.glob("certificates/2026/*.json")))


@pytest.fixture(scope="session")
def engine():
    return ratingcore.Engine()


@pytest.fixture(scope="session")
def server():
    """It runs among the examples, so a request that could read a file would find one."""
    with serving("fleet.json", folder=ROOT / "examples") as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    chromium = os.environ.get("RATINGCORE_CHROMIUM") or next(
        filter(None, map(shutil.which, names)), None
    )
    if not chromium:
        unavailable("Chromium is not on PATH, and RATINGCORE_CHROMIUM does not name it")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def here(tmp_path, monkeypatch):
    """A working folder that holds a copy of the examples."""
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def run(here):
    """Run the command line in that folder; an uncaught exception fails the test."""

    def invoke(*arguments, status=0):
        result = CliRunner().invoke(cli, [str(a) for a in arguments], catch_exceptions=False)
        assert result.exit_code == status, f"{here}\n{result.output}"
        return result

    return invoke


@pytest.fixture
def as_json(run):
    return lambda *arguments, status=0: json.loads(
        run(*arguments, "--format", "json", status=status).stdout
    )


@pytest.fixture
def write(here):
    """Write text, bytes, a TOML table, or a list of certificates as a feed."""

    def to_file(name, content):
        path = here / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, list):
            return invented.write_feed(path, content)
        text = tomli_w.dumps(content) if isinstance(content, dict) else content
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    return to_file


@pytest.fixture
def check(write, engine):
    def checked(ruleset="orc", printed=(), engine=engine, **changes):
        write("c.json", [invented.certificate(1, **dict(printed))])
        boat = {
            "certificate": {"file": "c.json"},
            "date": DAY,
            "crew": [80, 80],
            "rig": RIG,
            "sails": [MAIN],
        }
        boat = {key: value for key, value in (boat | changes).items() if value is not None}
        return ratingcore.check(write("b.toml", boat), ruleset, engine=engine)

    return checked


@pytest.fixture
def score(write, engine):
    def scored(times, event=(), **race):
        rows = [
            {"boat": b, **(t if isinstance(t, dict) else {"elapsed": t})} for b, t in times.items()
        ]
        whole = {
            "certificates": ["fleet.json"],
            "races": [{**race, "finishes": rows}],
            **dict(event),
        }
        return ratingcore.score(write("e.toml", whole), engine=engine)

    return scored


@pytest.fixture
def table_check(check):
    def checked(boat_type="Invented Cruiser 29", **changes):
        row = {"file": "finrating-table.csv", "type": boat_type}
        boat = {
            "certificate": None,
            "table_boat": row,
            "hull": HULL,
            "rig": TABLE_RIG,
            "sails": [TABLE_MAIN],
        }
        return check("finrating", **(boat | changes))

    return checked


@pytest.fixture
def series(write, engine):
    """Each race lists boats in finishing order, or maps them to their rows."""

    def scored(*races, entries=None, settings=(), **event):
        sheets = [
            r if isinstance(r, dict) else {b: {"elapsed": 1000 + n} for n, b in enumerate(r)}
            for r in races
        ]
        names = entries or sorted({name for sheet in sheets for name in sheet})
        event["entries"] = [{"name": name, "tot": 1} for name in names]
        event["races"] = [
            {
                "option": "custom",
                "finishes": [{"boat": b, **row} for b, row in sheet.items()],
                **dict(settings).get(n, {}),
            }
            for n, sheet in enumerate(sheets, 1)
        ]
        return ratingcore.score(write("e.toml", event), engine=engine)

    return scored


@pytest.fixture
def sheet(write, engine):
    """Score one race of the example fleet from a finish sheet."""

    def scored(content, event=(), **race):
        write("r.csv", content)
        race = {"start": START, "option": "aph", "finishes": "r.csv", **race}
        whole = {"certificates": ["fleet.json"], "races": [race], **dict(event)}
        return ratingcore.score(write("e.toml", whole), engine=engine)

    return scored


@pytest.fixture
def regatta(write, engine):
    """Check an entry list of the example fleet's boats. Each name maps to her own keys."""

    def checked(boats, ruleset="orc", **keys):
        for name, own in boats.items():
            boat = {"certificate": {"file": "fleet.json", "boat": name}, "rig": RIG, "sails": [JIB]}
            write(f"{name}.toml", boat | own)
        listed = {"boats": [f"{name}.toml" for name in boats], "date": DAY, **keys}
        return ratingcore.check(write("list.toml", listed), ruleset, engine=engine)

    return checked


@pytest.fixture
def rules(write):
    """An engine with the invented rule set "bay", which extends ORC's, and then its children."""

    def loaded(text, *children, extends='extends = "orc"'):
        paths = [write("bay.toml", f'id = "bay"\n{extends}\n{text}')]
        paths += (write(f"child{n}.toml", each) for n, each in enumerate(children))
        return ratingcore.Engine(paths)

    return loaded


PROVIDES = """
    from pathlib import Path
    from ratingcore import *
    from ratingcore.kit import *

    @hookimpl
    def ratingcore_rulesets():
        return {{"{0}": Path(__file__).with_suffix(".toml")}}
"""


@pytest.fixture
def install(tmp_path_factory, monkeypatch):
    """Make a module an installed plugin, by the metadata that pip would write."""
    site = tmp_path_factory.mktemp("site")
    monkeypatch.syspath_prepend(site)

    def add(module, ruleset, source="", provides=True, rules='extends = "orc"'):
        info = site / f"{module}-1.0.dist-info"
        info.mkdir()
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {module}\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text(f"[ratingcore.rulesets]\n{ruleset} = {module}\n")
        if provides:
            code = textwrap.dedent(PROVIDES.format(ruleset)) + textwrap.dedent(source)
            (site / f"{module}.py").write_text(code)
            (site / f"{module}.toml").write_text(f'id = "{ruleset}"\n{rules}\n')
        monkeypatch.delitem(sys.modules, module, raising=False)
        return site

    return add


@pytest.fixture
def install_package(install):
    """Install the plugin package in a folder, as its pyproject.toml describes it."""

    def add(folder):
        project = tomllib.loads((folder / "pyproject.toml").read_text())["project"]
        ((ruleset, module),) = project["entry-points"]["ratingcore.rulesets"].items()
        shutil.copytree(folder / module, install(module, ruleset, provides=False) / module)

    return add
