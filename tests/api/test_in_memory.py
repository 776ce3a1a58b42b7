"""Documents, rows, bytes and streams give what their files give."""

import csv
import datetime as dt
import gzip
import io
import json
import sqlite3
import tomllib
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from samples import DXT, ORCSC, csv_feed, rms_line

import ratingcore
from ratingcore import InputError, to_dict
from ratingcore.cli.main import cli
from ratingcore.testing import conformance

pytestmark = pytest.mark.usefixtures("here")


def document(name):
    return tomllib.loads(Path(name).read_text("utf-8"))


def rows(name):
    return list(csv.DictReader(Path(name).read_text("utf-8").splitlines()))


def feed():
    return json.loads(Path("fleet.json").read_text("utf-8"))


def findings(result):
    return [(each.boat, each.rule, each.status, each.measured) for each in result.findings]


def gannet():
    return document("boats/gannet.toml") | {
        "certificate": {"boat": "INV 34"},
        "crew": rows("boats/weigh-in.csv"),
        "sails": rows("boats/gannet-sails.csv"),
    }


def spring_cup():
    event = document("event/spring-cup.toml")
    del event["certificates"]
    for race in event["races"][:2]:
        race["finishes"] = rows(f"event/{race['finishes']}")
    return event


FORMS_OF_A_FEED = {
    "dict": feed,
    "records": lambda: feed()["rms"],
    "generator": lambda: (each for each in feed()["rms"]),
    "decimals": lambda: json.loads(Path("fleet.json").read_text(), parse_float=Decimal),
    "bytes": Path("fleet.json").read_bytes,
    "utf-16": lambda: Path("fleet.json").read_text().encode("utf-16"),
    "stream": lambda: io.BytesIO(Path("fleet.json").read_bytes()),
    "text stream": lambda: io.StringIO(Path("fleet.json").read_text()),
    "two feeds": lambda: [{"rms": feed()["rms"][:2]}, json.dumps(feed()["rms"][2:]).encode()],
}


@pytest.mark.parametrize("form", FORMS_OF_A_FEED)
def test_a_feed_in_any_form_rates_as_its_file(form, engine):
    given = FORMS_OF_A_FEED[form]()
    assert to_dict(ratingcore.rate(given, engine=engine)) == to_dict(ratingcore.rate("fleet.json"))


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("typed-certificate.toml", ratingcore.rate),
        ("feed.csv", ratingcore.rate),
        ("feed.rms", lambda given: ratingcore.rate(given, derive=True, season=2026)),
        ("finrating-table.csv", lambda given: ratingcore.rate(given, "finrating")),
        ("race.orcsc", lambda given: ratingcore.score(given).races[0]),
        ("boat.dxt", lambda given: ratingcore.measure(given).sails),
        ("boats/gannet-sails.csv", lambda given: ratingcore.measure(given).sails),
        ("hull.toml", ratingcore.estimate_hulls),
        ("routes/day1.csv", lambda given: ratingcore.course_from_routes(given).options[0].weights),
        ("matrix.csv", lambda given: ratingcore.course_from_matrix(given).options[0].weights),
        ("solent.toml", lambda given: ratingcore.diff("orc", given).rules),
        ("regatta/regatta.xlsx", lambda given: _verdicts(given)),
    ],
)
def test_bytes_are_known_by_their_content(write, name, call):
    for file, text in {"feed.csv": csv_feed(), "feed.rms": rms_line(), "race.orcsc": ORCSC}.items():
        write(file, text)
    write("boat.dxt", DXT)
    ours, theirs = call(Path(name).read_bytes()), call(name)
    if hasattr(ours, "result_kind"):
        ours, theirs = ratingcore.to_rows(ours), ratingcore.to_rows(theirs)
    assert ours == theirs


def _verdicts(workbook):
    result = ratingcore.check(workbook, certificates=["regatta/fleet.json", "finrating-table.csv"])
    return [boat.verdict for boat in result.boats]


def test_an_open_file_names_files_from_its_own_folder():
    with open("event/spring-cup.toml", "rb") as file:
        assert ratingcore.score(file) == ratingcore.score("event/spring-cup.toml")


def test_a_stream_that_unpacks_is_read_by_its_content(write):
    write("fleet.json.gz", gzip.compress(Path("fleet.json").read_bytes()))
    with gzip.open("fleet.json.gz") as file:
        assert len(ratingcore.read_certificates(file)) == 6


def test_a_boat_is_checked_with_no_file():
    boat = gannet()
    result = ratingcore.check(boat, certificates=feed())
    assert findings(result) == findings(ratingcore.check("boats/gannet.toml"))
    assert (result.verdict, boat) == ("pass", gannet())
    areas = ratingcore.measure(boat, certificates=feed()).sails
    assert areas == ratingcore.measure("boats/gannet.toml").sails


def test_a_document_may_hold_its_certificates():
    boat = gannet() | {"certificate": {"file": feed(), "boat": "Gannet"}}
    assert ratingcore.check(boat).verdict == "pass"
    assert ratingcore.score(spring_cup() | {"certificates": feed()["rms"]}).series[0].points == 3.4


def test_an_event_is_scored_with_no_file():
    ours = to_dict(ratingcore.score(spring_cup(), certificates=feed()))
    theirs = to_dict(ratingcore.score("event/spring-cup.toml"))
    assert ours | {"reading": None} == theirs | {"reading": None}


@pytest.mark.parametrize(
    "finishes",
    [
        [{"Sail no": "INV 7", "Elapsed (min)": 100}, {"Sail no": "INV 34", "Elapsed (min)": 90.5}],
        [["boat", "elapsed"], ["Tern", 6000], ["Gannet", dt.timedelta(seconds=5430)]],
        [
            {"boat": "Tern", "elapsed": np.int64(6000), "code": float("nan"), "penalty": None},
            {"boat": "Gannet", "elapsed": Decimal(5430), "code": "", "penalty_places": ""},
        ],
        b"boat;elapsed\r\nTern;1:40:00\r\nGannet;1:30:30\r\n",
    ],
)
def test_rows_may_come_from_a_sheet_a_database_or_pandas(finishes):
    event = {"races": [{"option": "aph", "finishes": finishes}]}
    (race,) = ratingcore.score(event, certificates="fleet.json").races
    assert {each.name: each.elapsed_seconds for each in race.results} == {
        "Tern": 6000,
        "Gannet": 5430,
    }


def test_an_entry_list_has_rows_or_whole_boats():
    tern = document("boats/tern.toml") | {"certificate": {"boat": "Tern"}, "crew": [250, 250]}
    result = ratingcore.check({"boats": [gannet(), tern]}, certificates="fleet.json")
    assert [boat.verdict for boat in result.boats] == ["pass", "fail"]
    listed = {
        "boats": [{"boat": "Gannet", "P": 12, "E": 4}],
        "sails": [{"boat": "Gannet", "kind": "mainsail", "MHW (m)": 2.5}],
        "crew": [{"boat": "Gannet", "weight": 80}, {"boat": "Skua", "weight": 70}],
    }
    messages = [each.message for each in ratingcore.check(listed, certificates=feed()).findings]
    assert "boats, crew, row 2: INV 108 Skua is not entered." in messages


def test_a_table_of_types_may_be_among_the_certificates():
    boat = document("boats/table-boat.toml")
    del boat["table_boat"]["file"]
    table = list(csv.reader(Path("finrating-table.csv").read_text("utf-8").splitlines()))
    ours = ratingcore.check(boat, "finrating", certificates=[feed(), table])
    assert findings(ours) == findings(ratingcore.check("boats/table-boat.toml", "finrating"))
    event = document("event/pursuit.toml")
    del event["table"], event["certificates"]
    ours = ratingcore.score(event, certificates=["fleet.json", "finrating-table.csv"])
    assert ours.races == ratingcore.score("event/pursuit.toml").races


def test_rules_and_facts_need_no_file():
    option = {"id": "old", "formula": "tot('aph') * (0.98 if wooden else 1)", "gives": "tot"}
    rules = {
        "id": "bay",
        "extends": "orc",
        "facts": {"wooden": {"kind": "flag"}},
        "options": [option],
    }
    engine, facts = ratingcore.Engine([rules]), [{"boat": "Tern", "wooden": True}]
    rating = ratingcore.rate(feed(), "bay", option="old", boat="Tern", facts=facts, engine=engine)
    assert rating.boats[0].handicaps[0].tot == 0.8567  # 0.8742 x 0.98


def test_keys_may_be_numbers():
    rules = document("solent.toml")
    rules["options"][0] |= {"wind": {8: 50, 12.0: 50}, "mix": {"beat": 40, 90: 20, "run": 40}}
    assert conformance("solent", engine=ratingcore.Engine(rules)).passed


def test_given_certificates_take_the_place_of_named_ones_and_say_so():
    faster = [each | {"APHT": 2.0} for each in feed()["rms"] if each["YachtName"] == "Tern"]
    race = {"option": "aph", "finishes": [{"boat": "Tern", "elapsed": 1000}]}
    results = ratingcore.score({"certificates": "fleet.json", "races": [race]}, certificates=faster)
    assert results.races[0].results[0].corrected_seconds == 2000
    assert "fleet.json is not read, as the certificates that were given" in results.notices[0]


def loop():
    boat = {"rig": {}}
    boat["rig"]["P"] = boat
    return boat


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: ratingcore.check(gannet()), "boats, certificate: it names no file"),
        (lambda: ratingcore.check({"name": "Auk"}, certificates=feed()), "it is not used"),
        (lambda: ratingcore.score(ORCSC.encode(), certificates=feed()), "it is not used"),
        (lambda: ratingcore.check({"rig": {"PP": 12}}), r"boats, rig.PP: unknown key"),
        (lambda: ratingcore.check({"crew": [{"weight": 850}]}), "boats, crew, row 1: weight = 850"),
        (lambda: ratingcore.check({"rig": {"P": {1, 2}}}), "rig.P: a document cannot hold a set"),
        (lambda: ratingcore.check(loop()), "nested deeper than the limit"),
        (lambda: ratingcore.check(b'{"name": "A", "name": "B"}'), '"name" is given twice'),
        (lambda: ratingcore.check(feed()), "it holds certificates"),
        (lambda: ratingcore.score([{"races": []}]), "event: it is a list"),
        (lambda: ratingcore.rate(12), "certificates: this int is not the content of a file"),
        (lambda: ratingcore.rate([{"boat": 10**400}]), "the number is too large"),
        (lambda: ratingcore.check({"crew": csv.DictReader(["weight", "90,5"])}), "more cells"),
        (
            lambda: ratingcore.rate(b"a,\xe4", engine=ratingcore.Engine(encoding="undefined")),
            "code page",
        ),
        (lambda: ratingcore.rate(b""), "certificates: the file is empty"),
        (lambda: ratingcore.rate(Path("fleet.json").read_bytes()[:900]), "cut short"),
        (lambda: ratingcore.rate(feed(), "phrf", facts={"boat": "Tern"}), "must be a list of rows"),
    ],
)
def test_bad_input_is_named(call, error):
    with pytest.raises(InputError, match=error):
        call()


def test_a_damaged_record_spoils_no_other():
    fleet = ratingcore.read_certificates([*feed()["rms"], {"YachtName": "Auk", "Allowances": 3}])
    assert (len(fleet), "certificate 7 (Auk)" in fleet.rejected[0]) == (6, True)


def test_rows_are_the_csv_with_numbers_as_numbers():
    rating = ratingcore.rate([each | {"YachtName": "=1+1"} for each in feed()["rms"][:1]])
    ours = ratingcore.to_rows(rating)
    theirs = list(csv.DictReader(ratingcore.render(rating, "csv").splitlines()))
    assert [list(row) for row in ours] == [list(row) for row in theirs]
    assert [row["tot"] for row in ours] == [float(row["tot"]) for row in theirs]
    assert (ours[0]["name"], ours[0]["edition"]) == ("=1+1", 2026)


def piped(data, *arguments):
    return CliRunner().invoke(cli, arguments, input=data, catch_exceptions=False)


@pytest.mark.parametrize(
    ("file", "arguments"),
    [
        ("fleet.json", "rate FILE"),
        ("fleet.json", "audit FILE"),
        ("fleet.json", "hull FILE"),
        ("fleet.json", "scratch FILE --option aph"),
        ("fleet.json", "protest FILE --boat Tern --measured-aph 680"),
        ("fleet.json", "score event/spring-cup.toml --certificates FILE"),
        ("hull.toml", "hull FILE"),
        ("solent.toml", "rate fleet.json --rules FILE"),
        ("solent.toml", "test --rules FILE"),
        ("solent.toml", "diff orc FILE"),
        ("boats/gannet-sails.csv", "measure FILE"),
    ],
)
def test_a_dash_is_standard_input(file, arguments):
    ours = piped(Path(file).read_bytes(), *arguments.replace("FILE", "-").split(), "--format=csv")
    theirs = piped(b"", *arguments.replace("FILE", file).split(), "--format=csv")
    assert (ours.exit_code, ours.stdout) == (theirs.exit_code, theirs.stdout)
    assert ours.stdout


def test_a_program_may_pipe_a_boat_as_json():
    text = json.dumps(gannet(), default=str)
    result = piped(text, "check", "-", "--certificates", "fleet.json", "--format", "json")
    assert (result.exit_code, json.loads(result.stdout)["verdict"]) == (0, "pass")


@pytest.mark.parametrize(
    ("arguments", "problem"),
    [
        ("rate none.json", "none.json: no such file"),
        ("rate fleet.json --season soon", "'soon' is not a valid integer"),
        ("rate - --rules -", "only one file can be -"),
        ("course compare fleet.json", "Missing option '--option'"),
        ("rate fleet.json -r nowhere -o kept.json", 'no rule set is named "nowhere"'),
    ],
)
def test_with_format_json_an_error_is_json(write, arguments, problem):
    kept = write("kept.json", "{}")
    result = piped(b"x", *arguments.split(), "--format", "json")
    assert (result.exit_code, kept.read_text()) == (2, "{}")
    assert problem in json.loads(result.stdout)["problems"][0]


def test_a_confined_engine_finds_names_among_its_files_alone(engine):
    files = {path.name: path.read_bytes() for path in Path("event").iterdir()}
    with pytest.raises(InputError, match=r"\.\./fleet\.json: no such file among those"):
        ratingcore.score("spring-cup.toml", engine=engine.confined_to(files))
    confined = engine.confined_to(files | {"FLEET.json": feed()})
    assert ratingcore.score("spring-cup.toml", engine=confined).series[0].points == 3.4
    with pytest.raises(InputError, match="boats: not a boat file"):
        ratingcore.check("boats", engine=confined)
    assert ratingcore.check("boats/gannet.toml", engine=engine).verdict == "pass"


def test_one_sent_file_does_not_stand_for_two(engine):
    races = [{"finishes": f"{day}/race.csv"} for day in ("saturday", "sunday")]
    confined = engine.confined_to({"race.csv": "boat,elapsed\nTern,5000\n"})
    with pytest.raises(InputError, match=r"only one race\.csv was sent"):
        ratingcore.score({"races": races}, certificates=feed(), engine=confined)


def test_a_plugins_reader_gets_a_stream_too(install):
    source = """
        @hookimpl
        def ratingcore_certificate_readers():
            return {".own": lambda path: [Certificate(name=path.read_text(), source=str(path))]}
    """
    install("own_reader", "own", source)
    confined = ratingcore.Engine().confined_to({"boats.own": b"Auk"})
    (auk,) = ratingcore.read_certificates("boats.own", engine=confined)
    assert (auk.name, auk.source) == ("Auk", "boats.own")
    with pytest.raises(InputError, match="no such file among"):
        ratingcore.read_certificates("other.own", engine=confined)


def test_a_feed_of_the_same_name_in_another_folder_is_told():
    race = {"option": "aph", "finishes": [{"boat": "Tern", "elapsed": 1000}]}
    event = {"certificates": "regatta/fleet.json", "races": [race]}
    assert "is not read" in ratingcore.score(event, certificates="fleet.json").notices[0]


def test_every_real_scorers_file_is_known_as_bytes(data):
    for path in data.glob("events/*.orcsc"):
        assert ratingcore.score(path.read_bytes()).series == ratingcore.score(path).series


def test_rows_of_a_csv_file_or_a_database_read_as_the_file_does():
    text = "boat;elapsed;club\nTern;7000;North\n;;\nGannet;7000;\n"
    database = sqlite3.connect(":memory:")
    database.row_factory = sqlite3.Row
    found = database.execute(
        "select 'Tern' boat, 7000 elapsed union select 'Gannet', 7000"
    ).fetchall()
    database.close()
    for finishes in (csv.DictReader(text.splitlines(), delimiter=";"), io.StringIO(text), found):
        event = {"races": [{"option": "aph", "finishes": finishes}]}
        assert [each.name for each in ratingcore.score(event, certificates=feed()).series] == [
            "Tern",
            "Gannet",
        ]


def test_one_boats_rule_set_does_not_become_anothers(write, run):
    write("a.toml", {"certificate": {"boat": "Tern"}})
    write("b.toml", {"certificate": {"boat": "Eider"}, "ruleset": "greece"})
    for more, usual in (((), "orc"), (("--rules", "solent.toml"), "solent")):
        output = run(
            "check", "a.toml", "b.toml", "--certificates", "fleet.json", *more, status=2
        ).output
        assert f"a.toml is for {usual} and b.toml is for greece" in output


def test_a_csv_files_time_penalty_needs_its_unit_as_rows_too():
    finishes = csv.DictReader(["boat,elapsed,time_penalty", "Tern,1:10:00,60,"])
    with pytest.raises(InputError, match="has no unit"):
        ratingcore.score({"races": [{"option": "aph", "finishes": finishes}]}, certificates=feed())


def test_one_sheet_may_be_the_entry_list_and_the_finishes(write):
    write("race.csv", "Boat,PY,Elapsed,Code\nDuck,1100,0:55:00,\nCoot,1000,,DNF\n")
    event = {"ruleset": "portsmouth", "entries": "race.csv", "races": [{"finishes": "race.csv"}]}
    results = ratingcore.score(event)
    assert (results.races[0].results[0].corrected_seconds, results.notices) == (3000, ())
