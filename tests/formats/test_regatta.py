"""A regatta from one workbook, or from the same tables in an entry list."""

import csv
import datetime as dt
import shutil
import subprocess

import openpyxl
import pytest
from edges import MAIN
from results import notices, questions

import invented
import ratingcore
from conftest import unavailable
from ratingcore import InputError

BOOK = "regatta/regatta.xlsx"
# With these, Gannet's crew is 590 kg of the 600 that she may carry.
HEAVY = [["Gannet", "X", 220], ["Gannet", "Y", 220]]
FAULTS = {
    "Curlew": "fail",
    "Heron": "fail",
    "Osprey": "fail",
    "Teal": "fail",
    "Lapwing": "incomplete",
}


def not_passing(result):
    return {b.name.split()[-1]: b.verdict for b in result.boats if b.verdict != "pass"}


def doubts(result):
    return " ".join(each.message for each in result.findings if each.rule == "Input")


@pytest.fixture
def small(here):
    """Check a workbook of two sound boats, once these rows are added and these sheets replaced."""
    main = ["mainsail", 0.15, 0.85, 1.5, 2.55, 3.35]

    def checked(more=(), ruleset=None, certificates="fleet.json", engine=None, **sheets):
        tables = {
            "event": [["name", "Cup"], ["date", dt.date(2026, 6, 13)]],
            "boats": [["boat", "P", "E"], ["Gannet", 12, 4], ["Skua", 12, 4]],
            "sails": [
                ["boat", "id", "kind", "MHB", "MUW", "MTW", "MHW", "MQW"],
                ["Gannet", "M", *main],
                ["Skua", "M", *main],
            ],
            "crew": [
                ["boat", "name", "weight"],
                ["Gannet", "A", 80],
                ["Gannet", "B", 70],
                ["Skua", "C", 90],
            ],
        } | sheets
        book = openpyxl.Workbook(write_only=True)
        for name, rows in tables.items():
            sheet = book.create_sheet(name)
            for row in (*rows, *dict(more).get(name, ())):
                sheet.append(row)
        book.save(here / "r.xlsx")
        return ratingcore.check("r.xlsx", ruleset, certificates=certificates, engine=engine)

    return checked


def test_the_example_is_checked_by_one_command(as_json):
    result = as_json("check", BOOK, "--certificates", "regatta/fleet.json", status=1)
    verdicts = {boat["name"].split()[-1]: boat["verdict"] for boat in result["boats"]}
    assert (result["ruleset"], len(verdicts)) == ("finrating", 20)
    assert {name: each for name, each in verdicts.items() if each != "pass"} == FAULTS
    (stray,) = [f for f in result["findings"] if not f["boat"] and f["status"] != "pass"]
    assert 'sheet "crew", row 129: INV 218 Redshank is not entered' in stray["message"]


def test_the_example_is_scored_by_one_more(as_json):
    result = as_json("score", "regatta/event.toml")
    assert {row["class_name"] for row in result["series"]} == {"A", "B"}
    sizes = {each["name"]: len(each["series"]) for each in result["rankings"]}
    assert sizes == {"Overall": 20, "Corinthian": 7}
    assert [text for text in result["notices"] if "time limit" not in text] == []


def test_each_boat_of_a_workbook_is_measured(as_json):
    boats = {b["boat"]: b for b in as_json("measure", BOOK, status=3)["boats"]}
    assert len(boats) == 20
    # Heron's rig is that of the example Gannet.
    assert boats["INV 208 Heron"]["sails"][0]["measured_area"] == pytest.approx(28.46, abs=0.005)
    with pytest.raises(InputError, match="use measure_fleet"):
        ratingcore.measure(BOOK)


def test_an_entry_list_may_name_the_same_tables(here, write):
    for sheet in openpyxl.load_workbook(BOOK):
        with (here / f"{sheet.title}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(sheet.values)
    listed = {name: f"{name}.csv" for name in ("boats", "sails", "crew")}
    listed |= {"certificates": ["regatta/fleet.json"], "table": "finrating-table.csv"}
    listed |= {"ruleset": "finrating", "date": dt.date(2026, 6, 13)}
    assert not_passing(ratingcore.check(write("list.toml", listed))) == FAULTS


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_the_workbook_reads_alike_after_libreoffice_has_saved_it(here, suffix):
    if not (office := shutil.which("soffice")):
        unavailable("LibreOffice is not on PATH")
    blank = ratingcore.new_regatta("regatta/fleet.json", "regatta/blank.xlsx", date="2026-06-13")
    profile = f"-env:UserInstallation={(here / 'profile').as_uri()}"
    command = [
        office,
        profile,
        "--headless",
        "--convert-to",
        suffix,
        "--outdir",
        "saved",
        BOOK,
        blank,
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    for name in ("fleet.json", "event.toml"):
        text = (here / "regatta" / name).read_text()
        (here / "saved" / name).write_text(text.replace(".xlsx", f".{suffix}"))

    def findings(path):
        result = ratingcore.check(path)
        return [(f.boat, f.rule, f.status, f.measured) for f in result.findings], result.errors

    for name in ("regatta", "blank"):
        assert findings(f"saved/{name}.{suffix}") == findings(f"regatta/{name}.xlsx")
    before, after = (ratingcore.score(f"{folder}/event.toml") for folder in ("regatta", "saved"))
    assert (after.races, after.rankings) == (before.races, before.rankings)


def test_a_sound_workbook_passes(small):
    result = small()
    assert (result.verdict, len(result.boats), result.errors) == ("pass", 2, ())


@pytest.mark.parametrize(
    ("more", "said"),
    [
        ({"crew": [["Tern", "D", 80]]}, 'sheet "crew", row 5: INV 7 Tern is not entered'),
        ({"sails": [["Tern", "J", "headsail"]]}, 'sheet "sails", row 4: INV 7 Tern is not entered'),
        ({"crew": [*HEAVY, ["Dodo", "D", 80]]}, 'sheet "crew", row 7: "Dodo" names no boat'),
        (
            {"boats": [["Tern", 9, 3]]},
            'sheet "boats", row 4: INV 7 Tern has no rows in sheet "crew"',
        ),
        (
            {"boats": [["Tern", 9, 3]]},
            'sheet "boats", row 4: INV 7 Tern has no rows in sheet "sails"',
        ),
        (
            {"sails": [["Skua", None, "mainsail", 0.15, 0.85, 1.5, 2.55, 3.35]] * 2},
            'sheet "sails", row 4: this sail is also at row 3',
        ),
    ],
)
def test_a_doubtful_row_is_named_and_does_not_pass(small, more, said):
    result = small(more)
    assert result.verdict == "incomplete"
    assert said in doubts(result)


@pytest.mark.parametrize(
    ("more", "error"),
    [
        (
            {"sails": [["Skua", "M", "storm-jib"]]},
            'sheet "sails", row 4 (M): another sail has this id, at row 3',
        ),
        ({"boats": [["INV 34", 12, 4]]}, 'sheet "boats", row 4: INV 34 Gannet is also at'),
        ({"boats": [["Term", 9, 3]]}, 'sheet "boats", row 4: no boat "Term"'),
        ({"boats": [["Tern", 9000, 3]]}, 'sheet "boats", row 4: P = 9000 is outside'),
    ],
)
def test_a_bad_row_is_an_error_and_the_other_boats_are_still_checked(small, more, error):
    result = small(more)
    assert result.verdict == "incomplete"
    assert error in result.errors[0]
    assert (result.boats[0].name, result.boats[0].verdict) == ("INV 34 Gannet", "pass")


def test_an_unknown_column_leaves_only_that_boat_unchecked_if_the_workbook_is_strict(small):
    boats = [["boat", "P", "E", "Pole"], ["Gannet", 12, 4, 5.2], ["Skua", 12, 4]]
    assert not_passing(small(boats=boats)) == {}
    assert not_passing(small({"event": [["strict", "yes"]]}, boats=boats)) == {
        "Gannet": "incomplete"
    }


def test_the_event_sheet_gives_the_notice_of_race_and_its_facts(small, rules):
    assert not_passing(small({"event": [["Mainsails", 0]]})) == {"Gannet": "fail", "Skua": "fail"}
    engine = rules(
        '[facts]\nnight = { kind = "flag", of = "race" }\nlamps = { kind = "count" }\n'
        '[[checks]]\nid = "lamps"\nclause = "Bay 1"\nwhen = "night"\nrequire = "lamps >= 2"'
    )
    boats = [["boat", "P (ft)", "E (m)", "Lamps"], ["Gannet", 39.3, 4, 1], ["Skua", 39.3, 4, 2]]
    result = small({"event": [["ruleset", "bay"], ["night", "yes"]]}, boats=boats, engine=engine)
    assert not_passing(result) == {"Gannet": "fail"}


@pytest.mark.parametrize(
    ("sheets", "error"),
    [
        (
            {"event": [["spinakers", 2]]},
            'sheet "event", row 1: unknown key "spinakers"; did you mean',
        ),
        ({"event": [["ruleset", "finratng"]]}, 'ruleset: .*did you mean "finrating"'),
        ({"event": [["date", "06/07/2026"]]}, 'sheet "event", row 1'),
        ({"crew": [["name", "weight"], ["A", 80]]}, 'sheet "crew": it names no boats'),
    ],
)
def test_a_doubtful_workbook_is_refused(small, sheets, error):
    with pytest.raises(InputError, match=error):
        small(**sheets)


def test_another_rule_set_than_the_workbooks_is_warned_of(small):
    result = small({"event": [["ruleset", "finrating"]]}, ruleset="greece")
    assert "is for finrating, and is checked under greece" in notices(result)


def test_a_new_workbook_has_the_boats_units_and_lists(run):
    given = [
        "fleet.json",
        "finrating-table.csv",
        "-r",
        "finrating",
        "--boat",
        "Tern",
        "--boat",
        "INV 34",
    ]
    run("new-regatta", *given, "-o", "cup.xlsx")
    book = openpyxl.load_workbook("cup.xlsx")
    header, *rows = book["boats"].values
    assert [row[:2] for row in rows] == [("Tern", "INV 7"), ("Gannet", "INV 34")]
    assert {"P (m)", "DSPM (kg)", "band_width (m)", "type", "class"} <= set(header)
    offered = [each.formula1 for each in book["sails"].data_validations.dataValidation]
    assert offered[0].startswith("boats!$A$2")
    assert "Invented Cruiser 29" in {cell for row in book["lists"].values for cell in row}
    assert "Tern has no rows in" in run("check", "cup.xlsx", "--format", "csv", status=3).stdout
    assert "exists already" in run("new-regatta", *given, "-o", "cup.xlsx", status=2).stderr


def test_a_sheet_of_finishes_that_no_race_names_is_warned_of(here):
    path = here / "regatta/event.toml"
    path.write_text(path.read_text().replace("#Race 3", "#Race 1"))
    with pytest.raises(InputError, match='no visible sheet is named "Race 4"'):
        ratingcore.score(write_beside(path, "#Race 1", "#Race 4"))
    assert 'sheet "Race 3": This sheet is not read' in questions(ratingcore.score(path))


def write_beside(path, old, new):
    other = path.with_name("other.toml")
    other.write_text(path.read_text().replace(old, new))
    return other


TYPE = "Invented Day Boat 24"


def test_a_table_boat_is_not_taken_for_her_namesake(small, write):
    def checked(sail_number):
        boats = [["boat", "sail number", "type", "P", "E"], ["Gannet", None, None, 12, 4]]
        boats.append(["Skua", sail_number, TYPE, 12, 4])
        return small(
            boats=boats, ruleset="finrating", certificates=["fleet.json", "finrating-table.csv"]
        )

    assert "a boat of her name holds a certificate; give her sail number" in checked(None).errors[0]
    event = {"ruleset": "finrating", "certificates": "fleet.json", "table": "finrating-table.csv"}
    by_name = [{"finishes": [{"boat": "Skua", "elapsed": 1000}]}]
    with pytest.raises(InputError, match="give her sail number"):
        ratingcore.score(write("e.toml", event | {"entries": "r.xlsx", "races": by_name}))
    assert "her type is not used" in notices(checked("INV 108"))
    assert not_passing(checked("FIN 77"))["Skua"] == "fail"
    races = [{"finishes": [{"boat": "FIN 77", "elapsed": 1000}]}]
    results = ratingcore.score(write("e.toml", event | {"entries": "r.xlsx", "races": races}))
    assert results.races[0].results[0].tot == 0.801


@pytest.mark.parametrize(
    "sheets",
    [
        {"Late": [["boat", "name", "kg", "time"], ["Gannet", "D", 110, "9:00"]]},
        {"crew 2": [["boat", "weight"], ["Gannet", 900]]},
        {"Gannet": [["Gannet", "D", 110]]},
        {"Rig": [["boat", "P", "E"], ["Skua", 19, 6]]},
        {"Late entries": [["boat"], ["Tern"]]},
        {"More": [["boat", "name", "time", "Paino (kg)"], ["Gannet", "D", "9:00", 110]]},
        {"More": [["boat", "id", "type", "code", "HLU", "HLP"], ["Skua", "J", "jib", "A", 19, 6]]},
        {"Late entries": [["boat", "time"], ["Tern", "9:00"]]},
        {"R1": [["boat", "finish"], ["Skua", "12:00:00"], ["boat", "kg"], ["Gannet", 110]]},
    ],
)
def test_figures_on_another_sheet_are_no_pass(small, sheets):
    assert small({"crew": HEAVY}).verdict == "pass"
    result = small({"crew": HEAVY}, **sheets)
    assert (result.verdict, f'sheet "{min(sheets)}"' in questions(result)) == ("incomplete", True)


@pytest.mark.parametrize(
    "sheets",
    [
        {"event": [["name", "Cup", None, "spinnakers", 0]]},
        {"event": [["certificates", "fleet.json", "later.json"]]},
        {"event": [["family", None, "DH"]]},
        {"event": [["name", "Cup", None, "family", "DH"]]},
        {"event": [["spinnakers: 0"]]},
        {"event": [["family = DH"]]},
    ],
)
def test_a_value_out_of_its_place_on_the_event_sheet_is_refused(small, sheets):
    with pytest.raises(InputError, match="is not read"):
        small(**sheets)


def test_a_sheet_of_notes_and_one_of_finishes_are_set_aside(small):
    result = small(Notes=[["Skua", 110]], R1=[["boat", "finish"], ["Skua", "12:00:00"]])
    assert (result.verdict, result.questions) == ("pass", ())
    aside = {each.sheet: each.why for each in result.reading if each.why}
    assert aside == {"Notes": "a note", "R1": "for another command"}


def test_a_boat_without_a_mainsail_does_not_pass(small):
    sails = [["boat", "kind", "HLU", "HLP"], ["Gannet", "jib", 10, 4], ["Skua", "jib", 10, 4]]
    assert "INV 34 Gannet has no mainsail" in doubts(small(sails=sails))


def test_the_events_family_chooses_among_her_certificates(small, write):
    both = [invented.certificate(1), invented.certificate(1, RefNo="DH1", Family="DH")]
    tables = {
        "boats": [["boat"], ["INV 1"]],
        "sails": [["boat", "kind"]],
        "crew": [["boat", "weight"]],
    }
    feed = write("c.json", both)
    result = small({"event": [["family", "DH"]]}, certificates=feed, **tables)
    assert result.boats[0].rating.ref == "DH1"
    with pytest.raises(InputError, match='a column headed "ref"'):
        small(certificates=feed, **tables)
    rows = list(openpyxl.load_workbook(ratingcore.new_regatta(feed, "new.xlsx"))["boats"].values)
    assert [row[:3] for row in rows[1:]] == [("Invented 1", "INV 1", "INVENTED001")]


@pytest.mark.parametrize(
    ("kind", "area", "verdict"),
    [
        ("headsail", 27, "pass"),
        ("headsail", 27.01, "fail"),
        ("symmetric", 80, "pass"),
        ("mainsail", 29.9, "incomplete"),
        ("mainsail", 30.1, "fail"),
    ],
)
def test_a_stamped_area_serves_where_the_widths_were_not_taken(check, kind, area, verdict):
    assert check(sails=[MAIN, {"id": "X", "kind": kind, "area": area}]).verdict == verdict


@pytest.mark.parametrize("header", ["Finish (UTC)", "Elapsed (min)", "Zielzeit"])
def test_a_finish_sheet_is_known_as_the_scorer_knows_it(small, header):
    rows = [["boat", header, "area", "note"], ["Skua", 120, "A", "SL"]]
    assert small(**{"White sails": rows, "Event 1": rows}).verdict == "pass"


@pytest.mark.parametrize("tables", [[], ["finrating-table.csv"]])
def test_a_misspelt_type_does_not_get_her_namesakes_certificate(small, tables):
    def checked(type_name):
        boats = [["boat", "type", "P", "E"], ["Gannet", None, 12, 4], ["Skua", type_name, 12, 4]]
        return small(boats=boats, ruleset="finrating", certificates=["fleet.json", *tables])

    assert "give her sail number" in checked("Invented Day Baot 24").errors[0]
    hers = ratingcore.read_certificates("fleet.json").find("Skua").boat_type
    assert checked(hers).errors == ()


def test_a_boat_with_a_sail_number_is_no_total(small):
    boats = [["boat", "sail number"], ["Gannet"], ["Skua"], ["Summa", "FIN 77"]]
    assert 'row 4: no boat "Summa"' in small(boats=boats).errors[0]


@pytest.mark.parametrize(("sail", "twice"), [("", True), ("j 1", True), ("J2", False)])
def test_a_copy_with_a_note_or_with_no_id_is_typed_twice(small, sail, twice):
    sails = [["boat", "id", "kind", "HLU", "HLP", "note"], ["Skua", "J1", "jib", 10, 4]]
    sails.append(["Skua", sail, "jib", 10, 4, "new"])
    assert ("this sail is also at row 2" in questions(small(sails=sails))) == twice


@pytest.mark.parametrize(
    ("row", "error"),
    [(["discards", 1], '"discards" is not read here'), (["table", "a.csv; b.csv"], "2 tables")],
)
def test_score_drops_no_key_of_the_event_sheet(here, row, error):
    book = openpyxl.load_workbook(here / BOOK)
    last = next(cells for cells in book["event"].iter_rows() if cells[0].value == "table")
    if row[0] == "table":
        last[1].value = row[1]
    else:
        book["event"].append(row)
    book.save(here / BOOK)
    with pytest.raises(InputError, match=error):
        ratingcore.score("regatta/event.toml")
