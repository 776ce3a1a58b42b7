"""Each route gives its command's JSON, whether it is sent documents or files."""

import json
import os
import subprocess
import sys
import textwrap
import tomllib
from pathlib import Path

import pytest
from click.testing import CliRunner
from jsonschema import Draft202012Validator
from samples import ORCSC
from serving import running, serving

from ratingcore.cli.main import cli

pytestmark = pytest.mark.usefixtures("here")


def document(name):
    return json.loads(json.dumps(tomllib.loads(Path(name).read_text("utf-8")), default=str))


def uploads(**fields):
    listed = {field: names.split() for field, names in fields.items()}
    return [(f, (name, Path(name).read_bytes())) for f, names in listed.items() for name in names]


BOAT = "boats/weigh-in.csv boats/gannet-sails.csv fleet.json"
EVENT = "event/race1.csv event/race2.csv fleet.json"
BOOK = "regatta/fleet.json finrating-table.csv"
CASES = {
    "rate fleet.json": ({}, {}),
    "rate fleet.json -r greece --boat Tern --option coastal --explain --derive": (
        {"ruleset": "greece", "boat": "Tern", "option": "coastal", "explain": True, "derive": True},
        {},
    ),
    "rate fleet.json -r finrating --boat Tern --boat Skua --wind 8 --season 2025": (
        {"ruleset": "finrating", "boat": ["Tern", "Skua"], "wind": 8, "season": 2025},
        {},
    ),
    "rate regatta/fleet.json --rules solent.toml": (
        {},
        {"certificates": "regatta/fleet.json", "rules": "solent.toml"},
    ),
    "rate finrating-table.csv -r finrating": (
        {"ruleset": "finrating"},
        {"files": "finrating-table.csv"},
    ),
    "audit fleet.json": ({}, {}),
    "divide fleet.json --rules rules/sportboats.toml": ({}, {"rules": "rules/sportboats.toml"}),
    "check boats/gannet.toml": ({}, {"boats": "boats/gannet.toml", "files": BOAT}),
    "check regatta/regatta.xlsx": ({}, {"files": f"regatta/regatta.xlsx {BOOK}"}),
    "measure boats/gannet.toml": ({}, {"boat": "boats/gannet.toml", "files": BOAT}),
    "measure regatta/regatta.xlsx": ({}, {"boat": "regatta/regatta.xlsx", "certificates": BOOK}),
    "protest --certificate-aph 600 --measured-aph 598 --entries 10": (
        {"certificate": 600, "measured": 598, "entries": 10},
        {},
    ),
    "protest fleet.json --boat Tern --measured-aph 680.5": (
        {"boat": "Tern", "measured": 680.5},
        {},
    ),
    "score event/spring-cup.toml": ({}, {"event": "event/spring-cup.toml", "files": EVENT}),
    "score race.orcsc": ({}, {"event": "race.orcsc"}),
}


def of_command(command):
    return json.loads(CliRunner().invoke(cli, [*command.split(), "--format", "json"]).stdout)


@pytest.mark.parametrize("command", CASES)
def test_a_call_gives_its_commands_json(server, write, command):
    write("race.orcsc", ORCSC)
    (arguments, files), call = CASES[command], command.split()[0]
    fields = {k: json.dumps(v) if isinstance(v, bool) else v for k, v in arguments.items()}
    answers = [server.post(call, data=fields, files=uploads(**files))]
    if not files:
        answers.append(server.post(call, arguments))
    expected = of_command(command)
    assert "problems" not in expected
    assert [(each.status_code, each.json()) for each in answers] == [(200, expected)] * len(answers)


@pytest.mark.parametrize(
    ("query", "command"),
    [
        ("rulesets", "rulesets"),
        ("rulesets?ruleset=finrating&season=2025", "rulesets finrating --season 2025"),
        ("options", "options"),
        ("options?ruleset=orc&option=triple-wl&wind=8", "options triple-wl -r orc --wind 8"),
    ],
)
def test_a_list_is_its_commands_json(server, query, command):
    assert server.get(f"api/v1/{query}").json() == of_command(command)


def test_documents_find_their_boats_in_the_servers_feed(server):
    event = document("event/spring-cup.toml")
    del event["certificates"]
    files = {name: Path("event", name).read_text() for name in ("race1.csv", "race2.csv")}
    answer = server.post("score", {"event": event, "files": files})
    assert answer.json() == of_command("score event/spring-cup.toml")
    boat = document("boats/tern.toml") | {"certificate": {"boat": "Tern"}, "crew": [250, 250]}
    assert server.post("check", {"boats": boat}).json()["verdict"] == "fail"


def test_an_events_own_feed_comes_before_the_servers(server):
    feed = json.loads(Path("fleet.json").read_text())
    feed["rms"][0]["APHT"] = 2.0
    race = {"option": "aph", "finishes": [{"boat": "Tern", "elapsed": 1000}]}
    event = {"certificates": "mine.json", "races": [race]}
    answer = server.post("score", {"event": event, "files": {"mine.json": feed}})
    assert answer.json()["races"][0]["results"][0]["corrected_seconds"] == 2000


def test_a_club_boat_is_not_taken_for_her_namesake_in_the_servers_feed(server):
    race = {"finishes": [{"boat": "Tern", "elapsed": 1000}]}
    event = {"ruleset": "irc", "entries": [{"name": "Tern", "number": 1}], "races": [race]}
    assert server.post("score", {"event": event}).json()["series"][0]["sail_number"] == ""


def test_a_file_that_nothing_names_is_told(server):
    answer = server.post("rate", {"boat": "Tern", "files": {"crew.csv": "name,kg\nA,80"}})
    assert "crew.csv was sent, but nothing names it" in answer.json()["notices"][-1]


def test_two_files_of_one_name_stay_two(server):
    (tern, *_) = json.loads(Path("fleet.json").read_text())["rms"]
    sides = {"certificate": tern, "measured": tern | {"APHD": 600.0}}
    files = {field: ("c.json", json.dumps(each)) for field, each in sides.items()}
    assert server.post("protest", files=files).json()["measured_aph"] == 600


@pytest.mark.parametrize(
    ("text", "names"),
    [("GAN", ["Gannet"]), ("inv-1", ["Eider", "Skua"]), ("t", ["Tern"]), ("auk", [])],
)
def test_a_boat_is_found_by_a_part_of_her_name(server, text, names):
    found = server.get("api/v1/boats", params={"q": text, "limit": len(names) or 1}).json()
    assert [boat["name"] for boat in found["boats"]] == names


@pytest.mark.parametrize(
    ("call", "body", "problem"),
    [
        ("rate", '{"rulset": "orc"}', 'rulset: unknown argument; did you mean "ruleset"?'),
        ("rate", '{"season": "soon"}', "season: expected int | null, got str"),
        ("rate", '{"boat": "Auk"}', 'no boat "Auk" among the certificates'),
        ("rate", '{"boat": "Tern", "boat": "Skua"}', 'the key "boat" is given twice'),
        ("rate", '{"boat": ', "line 1, column 10: not valid JSON"),
        ("rate", '{"wind": NaN}', "wind"),
        ("rate", '{"boat": "\\ud800"}', "no boat"),
        ("rate", "[]", "it must be a JSON object"),
        ("rate", "[" * 100_000, "nested too deeply"),
        ("rate?ruleset=greece", "{}", "give the arguments in the body"),
        ("check", "{}", "boats: it is missing"),
        ("check", '{"boats": {"rig": {"PP": 1}}}', "boats, rig.PP: unknown key"),
        ("protest", "{}", "missing required field measured"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_input_is_422_with_its_problems(server, call, body, problem):
    answer = server.post(call, data=body, headers={"Content-Type": "application/json"})
    assert (answer.status_code, problem in answer.json()["problems"][0]) == (422, True)


def test_a_form_that_is_cut_short_is_refused(server):
    part = '--b\r\nContent-Disposition: form-data; name="{}"\r\n\r\n{}\r\n'
    body = part.format("boat", "Tern") + part.format("ruleset", "gree")[:-2]
    answer = server.post(
        "rate", data=body, headers={"Content-Type": "multipart/form-data; boundary=b"}
    )
    assert answer.json() == {"problems": ["the form is cut short; send it again"]}


def test_a_server_has_its_own_rules_and_tables(here):
    given = "fleet.json finrating-table.csv --rules solent.toml"
    with serving(*given.split(), folder=here) as own:
        (here / "solent.toml").rename(here / "moved.toml")
        by_default = own.post("rate", {"boat": "Tern"}).json()
        of_tables = own.post("rate", {"ruleset": "finrating"}).json()
        (here / "moved.toml").rename(here / "solent.toml")
    assert by_default == of_command(f"rate {given} --boat Tern")
    assert of_tables == of_command(f"rate {given} -r finrating")


@pytest.mark.parametrize("arguments", [["none.json"], ["-r", "nowhere"], ["--port", "PORT"]])
def test_a_server_that_cannot_start_says_why(run, server, arguments):
    arguments = [server.port if each == "PORT" else each for each in arguments]
    assert run("serve", *arguments, "--no-browser", status=2).stderr.startswith("error: ")


def test_each_example_of_the_openapi_document_gives_its_schema(server):
    whole = server.get("openapi.json").json()
    posted = {path: each["post"] for path, each in whole["paths"].items() if "post" in each}
    assert (whole["openapi"], len(posted)) == ("3.1.0", 7)
    for path, operation in posted.items():
        example = operation["requestBody"]["content"]["application/json"]["example"]
        answer = server.post(path.rpartition("/")[2], example)
        schema = operation["responses"]["200"]["content"]["application/json"]["schema"]
        Draft202012Validator(schema | {"components": whole["components"]}).validate(answer.json())


def test_schemathesis_finds_nothing(server):
    """A request may follow the schema and name no boat, so a 422 for one is no fault."""
    examples = os.environ.get("RATINGCORE_EXAMPLES", "8")
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{server.url}openapi.json"]
    command += [
        "--url",
        server.url,
        "--checks",
        "all",
        "--exclude-checks",
        "positive_data_acceptance",
    ]
    command += ["--phases", "examples,fuzzing", "--max-examples", examples, "--seed", "1"]
    command += ["--generation-database", "none", "--suppress-health-check", "all"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout


def test_it_can_be_mounted_in_another_application(write):
    script = """
        import socket, ratingcore, uvicorn
        from starlette.applications import Starlette
        from starlette.routing import Mount

        if __name__ == "__main__":
            app = Starlette(routes=[Mount("/rating", ratingcore.create_app("regatta/fleet.json"))])
            listener = socket.create_server(("127.0.0.1", 0))
            print(f"http://127.0.0.1:{listener.getsockname()[1]}/rating/", flush=True)
            uvicorn.Server(uvicorn.Config(app, log_level="warning")).run([listener])
    """
    with running([sys.executable, write("own.py", textwrap.dedent(script))]) as own:
        assert own.post("audit", {}).json() == of_command("audit regatta/fleet.json")
        assert "Avocet" in own.get("measurer").text


def test_a_files_own_rule_set_comes_before_the_servers(here):
    race = {"finishes": [{"boat": "Tern", "elapsed": 5000}]}
    with serving("-r", "finrating", folder=here) as own:
        events = (
            {"races": [race]},
            {"ruleset": "irc", "entries": [{"name": "Tern", "number": 1}], "races": [race]},
        )
        found = [own.post("score", {"event": each}).json()["ruleset"] for each in events]
        boats = (
            {"certificate": {"boat": "Tern"}, **named} for named in ({}, {"ruleset": "greece"})
        )
        found += [own.post("check", {"boats": each}).json()["ruleset"] for each in boats]
    assert found == ["finrating", "irc", "finrating", "greece"]


@pytest.mark.parametrize(
    ("call", "other", "problem"),
    [
        ("check", "name = ", "other.toml: not valid TOML"),
        ("check", 'name = "Auk"', "other.toml: this boat is on no list"),
        ("rate", "name = ", "other.toml: not valid TOML"),
    ],
)
def test_no_upload_is_passed_over(server, call, other, problem):
    listed = {"boats": [{"certificate": {"boat": "Tern"}}]}
    answer = server.post(call, {"files": {"list.json": listed, "other.toml": other}})
    assert problem in answer.json()["problems"][0]


def test_a_feed_among_the_files_comes_before_the_servers(server):
    race = {"option": "aph", "finishes": [{"boat": "Avocet", "elapsed": 1000}]}
    files = {"feed.json": Path("regatta/fleet.json").read_text(), "event.json": {"races": [race]}}
    assert server.post("score", {"files": files}).json()["series"][0]["name"] == "Avocet"


def test_a_question_is_answered_in_json_or_in_a_form(server):
    boat = {"certificate": {"boat": "Tern"}, "crew": "w.csv"}
    given = {"boats": boat, "files": {"w.csv": "name,Scale\nA,80"}, "strict": True}
    refused = server.post("check", given)
    assert refused.status_code == 422
    (offer,) = refused.json()["questions"][0]["answers"]
    assert offer == {"columns": {"Scale": "weight"}}
    fields = {"boats": json.dumps(boat), "columns": json.dumps(offer["columns"]), "strict": "true"}
    answers = [
        server.post("check", given | offer),
        server.post("check", data=fields, files=[("files", ("w.csv", b"name,Scale\nA,80"))]),
    ]
    for answer in answers:
        assert answer.json()["reading"][0]["columns"][1] == {"header": "Scale", "read_as": "weight"}
