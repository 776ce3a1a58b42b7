"""The sheets of a club that races on numbers of its own."""

import pytest
from results import notices

import ratingcore
from ratingcore import Engine, InputError

FINISHES = "sail no,elapsed\n1,1100\n2,1100\n"
NOVICES = """
id = "novices"
extends = "portsmouth"
facts.novice = { kind = "flag", default = false }

[[options]]
id = "portsmouth"
source = "Club 1"
formula = "number"
gives = "number"
places = 0
adjustments = [{ when = "novice", times = 1.25 }]
"""


@pytest.fixture
def club(write):
    def scored(entries, finishes=FINISHES, types=None, rules=None, races=({},), **event):
        write("entries.csv", entries)
        write("r.csv", finishes)
        event = {"ruleset": "portsmouth", "entries": "entries.csv", **event}
        if types:
            event["table"] = write("types.csv", types).name
        event["races"] = [{"finishes": "r.csv", **race} for race in races]
        engine = Engine([write("rules.toml", rules)] if rules else [])
        return ratingcore.score(write("e.toml", event), engine=engine)

    return scored


def times(results, race=0):
    return {each.sail_number: each.corrected_seconds for each in results.races[race].results}


@pytest.mark.parametrize("header", ["number", "PY", "Portsmouth", "Rating", "Handicap"])
def test_her_own_number_comes_before_her_types_under_any_usual_header(club, header):
    entries = f"sail no,type,{header}\n1,Solo,\n2,Solo,1000\n"
    results = club(entries, types=f"Class,{header}\nSolo,1100\n")
    assert times(results) == {"1": 1000, "2": 1100}
    assert "has a number of her own, 1000; her type has 1100" in notices(results)


def test_a_header_that_may_be_her_number_is_not_passed_over(club):
    with pytest.raises(InputError, match='"PY 2026" is not understood, and could be number'):
        club("sail no,type,PY 2026\n1,Solo,\n2,Solo,1000\n", types="type,PY\nSolo,1100\n")


def test_a_childs_formula_adjusts_the_column_that_has_the_systems_name(club):
    entries = "sail no,type,novice,PY\n1,Solo,yes,\n2,Solo,yes,1000\n"
    results = club(entries, types="type,Portsmouth\nSolo,1100\n", rules=NOVICES, ruleset="novices")
    assert times(results) == {"1": 800, "2": 880}  # 1100 x 1000 / 1375, and / 1250


def test_a_table_cannot_give_the_answer_of_a_formula(run, write):
    write("t.csv", "type,base,sw\nA,100,104\nB,90,95\n")
    error = run("rate", "t.csv", "--rules", "rules/dutch-sw.toml", status=2).stderr
    assert 'column "sw"' in error


def test_facts_that_the_races_option_does_not_use_are_told_of(club):
    rules = NOVICES.replace('id = "portsmouth"', 'id = "club"')
    results = club("sail no,PY,novice\n1,1100,yes\n2,1000,no\n", rules=rules, ruleset="novices")
    assert 'does not use the entries\' novice; to apply it, give option = "club"' in notices(
        results
    )


def test_a_rule_sets_only_option_is_its_default(club):
    method = '[[methods]]\nid = "time-on-time"\ncorrected = "elapsed * 1000 / number"'
    rules = NOVICES.replace('extends = "portsmouth"', "") + method
    results = club("sail no,number,novice\n1,1100,yes\n2,1000,no\n", rules=rules, ruleset="novices")
    assert times(results) == {"1": 800, "2": 1100}


@pytest.mark.parametrize(
    ("entries", "types"),
    [
        ("SailNo,Helm,Class,Fleet,PY\n1,Helm A,Solo,Slow,1100\n2,Helm B,Finn,Slow,1000\n", None),
        ("SailNo,Helm,Class\n1,Helm A,Solo\n2,Helm B,Finn\n", "type,PY\nSolo,1100\nFinn,1000\n"),
    ],
)
def test_class_is_her_type_beside_a_fleet_or_a_table(club, entries, types):
    results = club(entries, types=types)
    assert [(row.name, row.place) for row in results.series] == [("Helm A", 1), ("Helm B", 2)]


def test_class_is_refused_where_it_may_be_either(club):
    with pytest.raises(InputError, match='"Class" could be each boat\'s type, or the fleet'):
        club("SailNo,Class,PY\n1,Solo,1100\n2,Finn,1000\n")
    fleets = "SailNo,Class,PY\n1,Slow,1100\n2,Fast,1000\n3,Slow,1200\n4,Fast,900\n"
    assert [race.class_name for race in club(fleets).races] == ["Fast", "Slow"]


@pytest.mark.parametrize(
    ("column", "right", "wrong"),
    [("PY", 1100, 1154), ("Type", "solo", "Finn"), ("novice", "no", "yes")],
)
def test_a_finish_sheet_may_repeat_what_is_entered_but_not_change_it(club, column, right, wrong):
    def scored(cell):
        finishes = f"sail no,{column},elapsed\n1,{cell},1100\n"
        given = {"types": "type,PY\nSolo,1100\n", "rules": NOVICES, "ruleset": "novices"}
        return club("sail no,type\n1,Solo\n", finishes, **given)

    assert times(scored(right)) == {"1": 1000}
    with pytest.raises(InputError, match=r"r\.csv, row 2: this row gives .* but for 1 Solo it is"):
        scored(wrong)


def test_each_system_scores_on_its_own_number(club):
    both = {"ruleset": "irc", "races": ({}, {"ruleset": "echo"})}
    results = club("sail no,TCC,ECHO\n1,1.0,0.8\n2,0.9,1.1\n", **both)
    assert (times(results), times(results, 1)) == ({"1": 1100, "2": 990}, {"1": 880, "2": 1210})
    with pytest.raises(InputError, match="echo: she has no such number"):
        club("sail no,number\n1,1.0\n2,0.9\n", **both)
    with pytest.raises(InputError, match=r'echo is on another scale; .*ruleset = "echo"'):
        club("sail no,number\n1,1.0\n2,0.9\n", ruleset="irc", races=[{"option": "echo"}])


def test_a_time_factor_and_an_idle_distance_are_warned_of_under_phrf(club):
    results = club("sail no,Rating\n1,0.905\n2,120\n", ruleset="phrf", races=[{"distance": 5}])
    assert "has the number 0.905, with more decimals" in notices(results)
    assert "time-on-time ignores distance" in notices(results)


def test_a_tables_fault_is_told_once(club):
    with pytest.raises(InputError) as raised:
        club("sail no,type\n1,Solo\n2,Solo\n", types="type,PY\nSolo,11\n")
    assert len(raised.value.problems) == 1


def test_a_finish_sheets_class_must_be_her_type_where_it_is_the_others(club):
    given = {"entries": "sail no,Class\n1,Solo\n2,Finn\n", "types": "type,PY\nSolo,1100\nFinn,1000"}
    finishes = "sail no,Class,elapsed\n1,Solo,1100\n2,{},1100\n"
    assert times(club(finishes=finishes.format("FINN"), **given)) == {"1": 1000, "2": 1100}
    with pytest.raises(InputError, match="row 3: 2 Finn is entered as Finn, and this row says OK"):
        club(finishes=finishes.format("OK"), **given)


def test_a_visitor_needs_no_row_and_a_table_may_serve_two_systems(club):
    types = "type,portsmouth,yardstick\nSolo,1100,110\n"
    results = club("sail no,type,PY\n1,Solo,\n2,Wayfarer,1000\n", types=types)
    assert times(results) == {"1": 1000, "2": 1100}
    assert "the table has no Wayfarer" in notices(results)
