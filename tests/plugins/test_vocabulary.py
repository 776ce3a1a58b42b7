"""What a rule set declares reaches the readers, the errors and the schemas."""

import datetime as dt

import jsonschema
import pytest
from edges import JIB, MAIN, said
from results import notices

import ratingcore
from ratingcore import Boat, Engine, InputError, NoticeOfRace
from ratingcore.formats.boat.boat_toml import BoatFile, NoticeSpec
from ratingcore.formats.event.event_file import RaceSpec
from ratingcore.formats.ruleset.declarations import TAKEN
from ratingcore.io.toml_values import keys_in_file
from ratingcore.model.words import header_key

NOON = dt.datetime(2026, 6, 1, 12)
RULES = """
extends = "orc"
vocabulary.boat.insured = { kind = "time" }
vocabulary.rig.sprit = { unit = "m", at_most = 5, also = ["BSL"] }
vocabulary.hull.rudders = { kind = "count", at_least = 1, at_most = 2 }
vocabulary.hull.heated = { kind = "flag" }
vocabulary.sail.girth = { like = "HHW" }
vocabulary.notice.category = { kind = "count", at_most = 4, about = "Of the Special Regulations" }
vocabulary.notice.areas = { kind = "words", one_of = ["inner bay", "open sea"] }
"""
SHOWS = """
    def shown(boat, edition):
        sizes = {key: float(boat.measurements[key]) for key in ("sprit", "rudders")}
        girths = [float(sail.measurements["girth"]) for sail in boat.sails_of("headsail")]
        race = [boat.race.details["category"], sorted(boat.race.details["areas"])]
        seen = [boat.details["insured"].hour, sizes, boat.features["heated"], girths, race]
        yield Finding("Own 1", "pass", repr(seen))

    @hookimpl
    def ratingcore_validators():
        return [Validator("shown", shown)]
"""
SEEN = "[12, {'sprit': 0.6096, 'rudders': 2.0}, False, [2.1], [3, ['inner bay', 'open sea']]]"
BOAT = {
    "insured": NOON,
    "rig": {"BSL": "2 ft"},
    "hull": {"rudders": 2, "heated": "no"},
    "race": {"category": 3, "areas": ["Open Sea", "inner bay"]},
    "sails": [{**JIB, "girth": 2.1}],
}


@pytest.fixture
def club(install):
    install("club", "club", SHOWS, rules=RULES)
    return Engine()


@pytest.fixture
def declaring(write):
    def loaded(section, name, **term):
        rules = {"id": "club", "extends": "finrating", "vocabulary": {section: {name: term}}}
        return Engine([write("club.toml", rules)])

    return loaded


def test_a_file_a_sheet_and_a_program_give_a_validator_the_same_values(club, check, write):
    assert SEEN in said(check("club", engine=club, **BOAT), "pass")
    write("s.csv", "id,kind,HLU,HLP,Girth (cm)\nJ,jib,10,4,210\n")
    assert SEEN in said(check("club", engine=club, **BOAT | {"sails": "s.csv"}), "pass")
    boat = Boat(
        name="Auk",
        details={"insured": NOON},
        measurements={"BSL": 0.6096, "rudders": 2},
        features={"Heated": "no"},
        race=NoticeOfRace(details=BOAT["race"]),
        sails=[ratingcore.Sail(id="J", kind="jib", measurements={"Girth": 2.1})],
    )
    assert SEEN in said(ratingcore.check(boat, "club", engine=club), "pass")


def test_an_entry_lists_key_replaces_only_that_key(club, write):
    write("b.toml", BOAT | {"race": {"category": 1, "areas": "open sea, inner bay"}})
    listed = write("list.toml", {"boats": ["b.toml"], "race": {"category": 3}})
    assert SEEN in said(ratingcore.check(listed, "club", engine=club), "pass")


@pytest.mark.parametrize(
    ("keys", "error"),
    [
        ({"insure": NOON}, 'insure: unknown key; did you mean "insured"'),
        ({"insured": "June"}, "b.toml, insured: "),
        ({"rig": {"sprits": 1}}, 'rig.sprits: unknown key; did you mean "sprit"'),
        ({"rig": {"sprit": 600}}, "sprit = 600 is outside 0 to 5 m"),
        ({"rig": {"sprit": 1, "BSL": 1}}, "sprit is given twice"),
        ({"hull": {"sprit": 1}}, "hull.sprit: unknown key"),
        ({"hull": {"rudders": 1.5}}, "rudders must be a whole number"),
        ({"hull": {"heated": "warm"}}, "neither yes nor no"),
        ({"race": {"category": 5}}, "race.category: category = 5 is outside 0 to 4"),
        ({"race": {"category": ""}}, "race.category: has no value"),
        ({"race": {"category": [1]}}, "race.category: must be one value"),
        ({"race": {"areas": ["open see"]}}, 'did you mean "open sea"'),
        ({"sails": [{**JIB, "girth": 2100}]}, "girth = 2100 is outside"),
    ],
)
def test_an_error_follows_from_the_declaration(club, check, keys, error):
    with pytest.raises(InputError, match=error):
        check("club", engine=club, **BOAT | keys)


def test_another_rule_set_does_not_know_them(club, check):
    with pytest.raises(InputError, match="insured: unknown key"):
        check("orc", engine=club, insured=NOON)
    with pytest.raises(InputError, match="Auk: insured: unknown key"):
        ratingcore.check(Boat(name="Auk", details={"insured": NOON}), engine=club)


def test_the_schema_follows_from_the_declaration(club, as_json):
    boat = BOAT | {"insured": str(NOON), "hull": {"rudders": 2}, "race": {"category": 3}}
    schema = as_json("schema", "boat", "-r", "club")
    jsonschema.validate(boat, schema)
    assert "Special Regulations" in str(schema)
    for wrong, its_schema in (
        (boat | {"race": {"category": 5}}, schema),
        (boat, ratingcore.schema("boat", engine=club)),
    ):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(wrong, its_schema)


def test_what_is_declared_and_unread_is_reported(write, check):
    engine = Engine([write("club.toml", f'id = "club"\n{RULES}')])
    keys = BOAT | {"hull": {"rudders": 2, "heated": True}, "sails": [MAIN, {**JIB, "girth": 2}]}
    result = check("club", engine=engine, **keys | {"rig": {"P": 12, "E": 4, "sprit": 1}})
    assert "no rule of club uses sprit, rudders, girth of sail 2, heated, insured." in notices(
        result
    )
    assert "sets category, and no check of club applies it" in said(result, "unchecked")


def test_finratings_keys_open_under_any_rule_set(check, score):
    race = {"certificates_only": True, "first_start": NOON}
    result = check("greece", notified=NOON, race=race, rig={"P": 12, "E": 4, "band_width": 0.03})
    assert result.verdict == "pass"
    assert "uses band_width, race.certificates_only, race.first_start, notified" in notices(result)
    assert "ignores fall_back" in notices(score({"Tern": 1}, option="aph", fall_back="never"))
    assert "ignores" not in notices(score({"Tern": 1}, option="aph", fall_back="if-off"))


def test_a_plugin_still_reads_finratings_keys_as_attributes(install, check):
    source = """
        def shown(boat, edition):
            seen = f"{boat.notified} {boat.race.certificates_only} {boat.race.first_start}"
            yield Finding("Own", "pass", seen)

        @hookimpl
        def ratingcore_validators():
            return [Validator("shown", shown)]
    """
    install("old", "old", source)
    result = check("old", engine=Engine(), notified=NOON, race={"certificates_only": True})
    assert "2026-06-01 12:00:00 True None" in said(result, "pass")
    assert "no rule of" not in notices(result)


def test_a_rule_set_that_does_not_load_is_named_beside_its_key(score):
    with pytest.raises(InputError, match=r'laps: unknown key(.|\n)*no rule set is named "absent"'):
        score({"Tern": 1}, {"ruleset": "absent"}, laps=2)


def test_a_child_adds_a_column_to_an_inherited_table(declaring, write):
    engine = declaring("table", "berths", kind="count")
    table = write("t.csv", "type,P,berths,FinRating\nAuk 25,9,4,0.9\n")
    (row,) = ratingcore.read_certificates(table, ruleset="club", engine=engine)
    assert (row.details, row.printed) == ({"P": 9, "berths": 4}, {"finrating": 0.9})


@pytest.mark.parametrize(
    ("section", "name", "term", "error"),
    [
        ("rigg", "x", {}, 'did you mean "rig"'),
        ("rig", "Draft", {}, 'every rule set has "Draft"'),
        ("rig", "furler", {"kind": "flag"}, 'every rule set has "furler"'),
        ("sail", "LPG", {}, 'every rule set has "LPG"'),
        ("race", "wind", {}, 'every rule set has "wind"'),
        ("hull", "band_width", {}, "also spells band_width"),
        ("table", "beam", {"also": ["BMAX"]}, '"BMAX" also spells MB'),
        ("race", "fall_back", {"kind": "flag"}, 'must stay "word"'),
        ("rig", "2x", {}, "must begin with a letter"),
        ("rig", "x", {"kind": "time"}, "its kind must be number or"),
        ("rig", "x", {"default": 1}, "would be a guess"),
        ("race", "x", {"like": "LAO"}, 'did you mean "LOA"'),
        ("race", "x", {"like": "LOA", "unit": "m"}, "remove those"),
        ("race", "x", {"at_least": 2, "at_most": 1}, "swap them"),
        ("race", "x", {"at_most": 1, "default": 2}, "default = 2 is over 1"),
        ("race", "x", {"kind": "flag", "unit": "m"}, "only a number"),
        ("race", "x", {"one_of": ["a"]}, "one_of needs"),
        ("race", "x", {"sets_limit": False}, "only for vocabulary.notice"),
        ("race", "x", {"near": ["y"]}, "only for vocabulary.table"),
    ],
)
def test_a_faulty_declaration_is_refused_at_load(declaring, section, name, term, error):
    with pytest.raises(InputError, match=f"club.toml, vocabulary.{section}.*{error}"):
        declaring(section, name, **term)


@pytest.mark.parametrize(
    ("section", "cls"), [("boat", BoatFile), ("notice", NoticeSpec), ("race", RaceSpec)]
)
def test_no_rule_set_can_declare_a_key_of_the_first_format(section, cls):
    # A released rule set may have declared a key that the engine has since come to use.
    later = {"race": {"weather"}, "boat": {"columns", "words", "strict"}}.get(section, set())
    assert set(map(header_key, keys_in_file(cls))) - TAKEN[section] == later
