"""A fact means the same from a sheet, an entry, a table or a boat file."""

import pytest
from results import column, notices

import ratingcore
from ratingcore import InputError

BAY = """
default_option = "bay"

[facts]
bowsprit = { kind = "flag", default = false }
pole = { unit = "m", at_most = 10, also = ["pole length"] }

[[options]]
id = "bay"
source = "Bay 3"
formula = "1 + pole / 100"
gives = "tot"
adjustments = [{ when = "bowsprit", plus = 0.5 }]

[[checks]]
id = "stable"
clause = "Bay 5"
require = "Stability_Index >= 115 and not bowsprit"
"""


@pytest.fixture
def bay(rules):
    return rules(BAY)


@pytest.fixture
def tots(bay, write):
    def rated(sheet, source="fleet.json"):
        facts = sheet and write("f.csv", sheet)
        rating = ratingcore.rate(source, "bay", option="bay", facts=facts, engine=bay)
        return {boat.name: boat.handicaps[0].tot for boat in rating.boats if boat.handicaps}

    return rated


@pytest.mark.parametrize(
    "sheet",
    [
        "boat,pole,bowsprit\nTern,3.048,yes\nINV 34,4,\n",
        "Bay fleet\n\nSail no;Pole length (cm);BOWSPRIT;Owner\ninv-7;304,8;x;A\nINV34;400;no;B\n",
        "name,pole,bowsprit\ntern,10 ft,TRUE\nGannet,4 m,0\n",
    ],
)
def test_a_sheet_gives_the_same_facts_however_it_is_typed(tots, sheet):
    assert tots(sheet) == {"Tern": 1.5305, "Gannet": 1.04}


@pytest.mark.parametrize(
    ("sheet", "error"),
    [
        ("boat,pole\nTerm,3", 'row 2: no boat "Term".*did you mean'),
        ("boat,pole\nTern,3\nINV 7,4", "row 3: this boat is also at"),
        ("sail number,name,pole\nINV 7,Gannet,3", "row 2: its names are those of two boats"),
        ("boat,pole\nTern,30", "row 2: pole = 30 is outside"),
        ("boat,pole,bowsprit\nTern,3,perhaps", "row 2: .*bowsprit"),
        ("boat,pole,bowspirit\nTern,3,yes", "could be bowsprit"),
        ("boat,pole,bowsprit\nTern,3,#N/A", 'row 2: bowsprit: "#N/A" is no value'),
        ("boat,pole,sprit\nTern,3,yes", "could be bowsprit"),
    ],
)
def test_a_doubtful_sheet_is_refused(tots, sheet, error):
    with pytest.raises(InputError, match=rf"f\.csv.*{error}"):
        tots(sheet)


def test_a_boat_without_a_row_is_told_of(bay, write):
    facts = write("f.csv", "boat,pole\nTern,3")
    rating = ratingcore.rate("fleet.json", "bay", option="bay", facts=facts, engine=bay)
    assert "has no row for INV 12 Eider and 4 more" in notices(rating)
    assert len(rating.errors) == 5


def test_a_table_of_boats_needs_no_certificates(tots, write):
    table = write("t.csv", "boat,pole,bowsprit\nAuk,3,yes\nShag,4,no\n")
    assert tots(None, table) == {"Auk": 1.53, "Shag": 1.04}


def test_a_sheet_puts_boats_on_the_rows_of_their_types(as_json):
    given = ["--rules", "rules/dutch-sw.toml", "--facts", "rules/sw-boats.csv"]
    boats = as_json("rate", "rules/sw-types.csv", *given)["boats"]
    # 104 + 1 + 1.5, 104 + 0.5 - 2.5 and 82.5 - 2.5
    expected = {"Auk": 106.5, "Shag": 102, "Skua": 80}
    assert {boat["name"]: boat["handicaps"][0]["number"] for boat in boats} == expected


def test_a_boat_file_declares_her_facts(tots, write):
    def tern(**declared):
        held = {"file": "fleet.json", "boat": "Tern"}
        return write("b.toml", {"certificate": held, "declared": declared})

    assert tots(None, tern(pole="10 ft", bowsprit=True)) == {"Tern": 1.5305}
    with pytest.raises(InputError, match='bowspirt: unknown key; did you mean "bowsprit"'):
        tots(None, tern(pole=3, bowspirt=True))


def test_a_misspelt_fact_in_a_boat_file_is_no_pass(bay, check):
    def statuses(**declared):
        result = check("bay", {"Stability_Index": 120}, engine=bay, declared=declared)
        return [each.status for each in result.findings if each.rule in ("Bay 5", "Input")]

    assert statuses() == ["pass"]
    assert statuses(bowsprit=True) == ["fail"]
    assert sorted(statuses(sprit=True)) == ["pass", "unchecked"]


def test_a_sheet_gives_a_check_the_figure_that_a_certificate_lacks(bay, write):
    def status(sheet):
        facts = write("f.csv", sheet)
        result = ratingcore.check("boats/gannet.toml", "bay", facts=facts, engine=bay)
        return next(each.status for each in result.findings if each.rule == "Bay 5")

    assert status("boat,Stability_Index\nGannet,115\nTern,100") == "pass"
    assert status("boat,Stability_Index\nGannet,114.9") == "fail"
    assert status("boat,Stability_Index\nTern,120") == "unchecked"


@pytest.mark.parametrize(
    "event",
    [
        {"entries": [{"boat": "Tern", "pole": 3, "bowsprit": True}]},
        {"entries": [{"boat": "Tern", "declared": {"pole": 3, "bowsprit": True}}]},
        {"entries": "f.csv"},
        {"facts": "f.csv"},
        {"entries": ["Tern"], "facts": "f.csv"},
        {"ruleset": "greece", "facts": "f.csv"},
    ],
)
def test_an_event_takes_facts_from_its_entries_or_a_sheet(bay, write, event):
    write("f.csv", "boat,pole,bowsprit\nTern,3,yes\n")
    races = [{"option": "bay", "finishes": [{"boat": "Tern", "elapsed": 1000}]}]
    whole = {"ruleset": "bay", "certificates": "fleet.json", "races": races} | event
    assert column(ratingcore.score(write("e.toml", whole), engine=bay)) == {"Tern": 1530}


def test_an_entry_and_a_sheet_may_not_disagree(bay, write):
    write("f.csv", "boat,pole\nTern,4\n")
    event = {"ruleset": "bay", "certificates": "fleet.json", "facts": "f.csv", "races": []}
    with pytest.raises(InputError, match="row 2: her entry has another pole"):
        ratingcore.read_event(
            write("e.toml", event | {"entries": [{"boat": "Tern", "pole": 3}]}), engine=bay
        )


def test_a_sheet_cannot_change_what_a_certificate_prints(write, run):
    write("f.csv", "boat,LOA\nTern,12\n")
    given = ["--rules", "rules/sportboats.toml", "--facts", "f.csv"]
    assert "her certificate has 8.36" in run("divide", "fleet.json", *given, status=2).stderr


def test_a_boat_file_may_declare_a_figure_that_her_certificate_lacks_but_not_change_one(bay, check):
    def status(printed, index):
        result = check("bay", printed, engine=bay, declared={"stability index": index})
        return next(each.status for each in result.findings if each.rule == "Bay 5")

    assert [status({}, index) for index in (115, "114,9")] == ["pass", "fail"]
    with pytest.raises(InputError, match="given as 120, but her certificate has 110"):
        status({"Stability_Index": 110}, 120)


KINDS = """
[facts]
kite = { kind = "flag", default = true }
cloth = { kind = "word" }
reach = {}
bonus = { unit = "%", default = 0 }
night = { kind = "flag", of = "race", default = false }

[[options]]
id = "bay"
source = "Bay"
formula = "1 + bonus / 100 + (1 if night else 0)"
gives = "tot"

[[divisions]]
name = "Plain"
when = "cloth != 'carbon'"
"""


@pytest.mark.parametrize(
    ("sheet", "error"),
    [
        ("boat,kite\nTern,-", 'kite: "-" is no value'),
        ("boat,reach (ft)\nTern,12", "reach is in ft, and the rule set gives it no unit"),
    ],
)
def test_a_dash_is_not_the_default_and_a_unit_is_not_dropped(rules, write, sheet, error):
    result = ratingcore.divide(
        "fleet.json", "bay", facts=write("f.csv", sheet), engine=rules(KINDS)
    )
    assert error in result.errors[0]
    assert "Tern" not in [each.name for each in result.boats]


def test_a_question_mark_is_no_word_and_a_percentage_may_have_its_sign(rules, write):
    given = {"facts": write("f.csv", "boat,cloth,bonus\nTern,?,2%\nEider,dacron,3")}
    given["engine"] = rules(KINDS)
    boats = ratingcore.divide("fleet.json", "bay", option="bay", **given).boats
    assert [(boat.division, boat.rating) for boat in boats[:2]] == [(None, 1.02), ("Plain", 1.03)]


def test_a_fact_of_the_race_is_the_same_for_every_boat(rules, write):
    engine = rules(KINDS)

    def times(sheet, **race):
        write("f.csv", f"boat,night\n{sheet}")
        race["finishes"] = [{"boat": name, "elapsed": 1000} for name in ("Tern", "Skua")]
        event = {"ruleset": "bay", "certificates": "fleet.json", "facts": "f.csv"}
        path = write("e.toml", event | {"races": [race | {"option": "bay"}]})
        return column(ratingcore.score(path, engine=engine))

    assert times("Tern,yes\nSkua,") == {"Tern": 2000, "Skua": 2000}
    for sheet, race in (("Tern,yes\nSkua,no", {}), ("Tern,yes", {"declared": {"night": False}})):
        with pytest.raises(InputError, match="night is a fact of the race"):
            times(sheet, **race)


def test_two_sheets_of_facts_are_refused(run):
    twice = ["--facts", "a.csv", "--facts", "b.csv"]
    assert "given twice" in run("rate", "fleet.json", *twice, status=2).stderr
