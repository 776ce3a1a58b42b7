"""Every key of a boat file, for each kind of boat: given, it changes the report."""

import datetime as dt

import pytest
from edges import (
    GENOA,
    HULL,
    JIB,
    MAIN,
    RIG,
    SYMMETRIC,
    TABLE_MAIN,
    TABLE_RIG,
    said,
    status,
    verdicts,
)  # fmt: skip
from results import set_aside

import invented
import ratingcore
from ratingcore import Boat, Engine, InputError
from ratingcore.model import symbols

CLASS_BOAT = "Invented One-Design 26"
KEYS = [
    *((name, key, True) for name, flags in symbols.FLAGS.items() for key in flags),
    *(
        (name, key, known[0] if known else "carbon")
        for name, words in symbols.WORDS.items()
        for key, known in words.items()
    ),
    *(
        (name, key, float(f"{(max(each.low, 0.1) * each.high) ** 0.5:.3g}"))
        for name, quantities in symbols.SECTIONS.items()
        for key, each in quantities.items()
    ),
    ("race", "family", "DH"),
    ("race", "minimum_crew_weight", True),
    *(("race", key, 0) for key in ("mainsails", "headsails", "spinnakers")),
    ("declared", "bowsprit", True),
]
# Alone, these mean nothing. The formula or the rule that reads each needs another key as well.
PARTS = {
    "hydrofoils", "SFJ", "TPS", "ISP", "SPL", "IG", "J", "BAS", "BD", "MDL1", "MW", "GO", "RM25",
    "MB", "DSPM", "LSM0", "age_year", "series_year", "mizzen_on_backstay",
}  # fmt: skip


@pytest.mark.parametrize("kind", ["orc", "finrating", "Invented Cruiser 29", CLASS_BOAT])
def test_no_key_is_dropped_in_silence(check, table_check, engine, kind):
    on_table = kind.startswith("Invented")
    ruleset = "finrating" if on_table else kind
    bare = {"sails": [{**JIB, "HLU": 7, "HLP": 2}, {"kind": "mainsail"}, {"kind": "symmetric"}]}

    def report(**keys):
        keys = {"rig": {}, "hull": {}, **bare, **keys}
        checked = table_check(kind, **keys) if on_table else check(kind, **keys)
        return checked, ratingcore.measure("b.toml", ruleset, engine=engine)

    plain = report()
    silent = {key for name, key, value in KEYS if report(**{name: {key: value}}) == plain}
    assert silent - PARTS == set()


def test_a_limit_that_no_validator_applies_is_unchecked(check, write):
    rules = {"id": "club", "extends": "orc", "withdraw_validators": ["sail-counts", "crew-weight"]}
    engine = Engine([write("club.toml", rules)])
    assert "no rule of club uses crew" in check("club", engine=engine).notices[-1]
    result = check("club", engine=engine, race={"spinnakers": 1})
    assert "sets spinnakers, and no check of club applies it" in said(result, "unchecked")


@pytest.mark.parametrize(
    ("declared", "verdict"),
    [({"furlr": True}, "incomplete"), ({"DISPL": 3000}, "incomplete"), ({"sponsor": "x"}, "pass")],
)
def test_a_declared_key_that_nothing_reads(check, declared, verdict):
    result = check(declared=declared)
    assert result.verdict == verdict
    assert next(iter(declared)) in said(result, "unchecked") + result.notices[-1]


def test_a_key_under_declared_and_in_its_section_is_refused(check):
    with pytest.raises(InputError, match="furler is also under declared"):
        check(declared={"furler": True}, rig={**RIG, "furler": False})


def test_an_entry_lists_false_replaces_a_boats_true(regatta):
    own = {"Gannet": {"crew": [80, 80], "race": {"minimum_crew_weight": True}}}
    assert status(regatta(own), "ORC 102.3") == "fail"
    assert status(regatta(own, race={"minimum_crew_weight": False}), "ORC 102.3") is None


def test_an_entry_lists_keys_for_some_boats_are_no_news_to_the_others(regatta):
    race = {"certificates_only": True, "alternative_numbers": False}
    race["first_start"] = dt.datetime(2026, 6, 13, 12)
    result = regatta({"Gannet": {"crew": [80], "sails": [MAIN]}}, "finrating", race=race)
    assert result.verdict == "pass"
    assert not [notice for notice in result.notices if "no rule" in notice]


@pytest.mark.parametrize(
    ("keys", "verdict"),
    [
        ({"name": "Invented 1"}, "pass"),
        ({"name": "INV 1 Invented 1"}, "pass"),
        ({"name": "Invented 1 Racing", "sail_number": "INV 1"}, "pass"),
        ({"name": "Invented 11"}, "incomplete"),
        ({"name": "Tern", "sail_number": "INV 1"}, "incomplete"),
        ({"sail_number": "INV 77", "printed": {"SailNo": "77"}}, "pass"),
        ({"sail_number": "FIN 77", "printed": {"SailNo": "77"}}, "incomplete"),
    ],
)
def test_her_name_and_number_are_those_on_her_certificate(check, keys, verdict):
    assert check(**keys).verdict == verdict


def test_the_day_picks_among_her_certificates(check, write):
    later = invented.certificate(1, RefNo="LATER", IssueDate="2026-07-01", CrewWT=150)
    write("two.json", [later, invented.certificate(1)])
    named = {"file": "two.json", "boat": "INV 1"}
    days = (dt.date(2026, 6, 30), dt.date(2026, 7, 1))
    assert [check(certificate=named, date=day).verdict for day in days] == ["pass", "fail"]


def test_a_boat_file_cannot_overrule_her_certificate(check, write):
    assert check(materials={"thick_spar_core": True}, hull={"age_year": 2010}).verdict == "fail"
    assert "CW is given as 700" in said(check(hull={"CW": 700}), "inspect")
    write("c.toml", {"printed": {"APHD": 600}, "valid_until": dt.date(2026, 5, 1)})
    with pytest.raises(InputError, match="her certificate has 2026-05-01"):
        check(certificate={"file": "c.toml", "valid_until": dt.date(2026, 12, 1)})


@pytest.mark.parametrize(("luff", "asked"), [(10, True), (13, False)])
def test_a_lone_small_jib_is_asked_about_the_furler(check, luff, asked):
    # 95% of 27 m2 is 25.65, and the jibs are 20 and 26.
    result = check(sails=[MAIN, {**JIB, "HLU": luff}])
    assert (result.verdict, "furler" in said(result, "inspect")) == ("pass", asked)
    assert "furler" not in said(check(sails=[JIB], rig={**RIG, "furler": False}), "inspect")


def test_a_notice_of_race_may_lower_the_furlers_limit(check):
    keys = {"rig": {**RIG, "furler": True}, "sails": [{**JIB, "HLU": 13}]}
    assert [check(**keys, race={"headsails": n}).verdict for n in (0, 1)] == ["fail", "pass"]


def test_each_flying_headsail_must_be_on_the_certificate(check):
    sails = [{**JIB, "kind": "flying-headsail", "roach": False, "id": name} for name in "AB"]
    result = check(certificate={"file": "c.json", "areas": {"flying-headsail": 25}}, sails=sails)
    assert "on the certificate's own inventory: A, B." in said(result, "inspect")


def test_a_certified_rig_under_108_2_is_inspected(check):
    result = check(rig={**RIG, "BAS": 1.3, "IG": 13.2, "ISP": 14.2})
    assert result.verdict == "pass"
    assert [f.status for f in result.findings if f.rule == "ORC 108.2"] == ["inspect"]


@pytest.mark.parametrize(
    ("sail", "verdict"),
    [
        ({"kind": "storm-jib", "HLU": 13.5, "HLP": 4, "HHB": 0}, "pass"),
        ({"kind": "storm-jib", "HLU": 13.6, "HLP": 4, "HHB": 0}, "fail"),
        ({"kind": "heavy-weather-jib", "area": 28}, "fail"),
        ({"kind": "storm-jib", "SLU": 12, "SHW": 6, "SFL": 6}, "fail"),
        ({**MAIN, "id": "T", "kind": "storm-trysail"}, "pass"),
        ({**MAIN, "id": "T", "kind": "storm-trysail", "MHW": 3.1, "MQW": 3.7}, "fail"),
    ],
)
def test_a_storm_sail_is_no_larger_than_a_working_one(check, sail, verdict):
    assert check(sails=[MAIN, sail]).verdict == verdict


def southern(write, **gannet):
    feed = [invented.certificate(1, IssueDate="2026-07-01")]
    write("south.json", [*feed, invented.certificate(2, IssueDate="2027-01-10", **gannet)])
    for n in (1, 2):
        held = {"file": "south.json", "boat": f"INV {n}", "valid_until": dt.date(2027, 5, 31)}
        write(f"{n}.toml", {"certificate": held, "crew": [80], "sails": [JIB]})
    return write("list.toml", {"boats": ["1.toml", "2.toml"], "date": dt.date(2027, 2, 6)})


def test_a_season_may_run_over_the_new_year(write):
    assert ratingcore.check(southern(write), season=2026).verdict == "pass"
    assert status(ratingcore.check(southern(write)), "ORC 303.4") == "fail"
    stated = ratingcore.check(southern(write, VPPYear=2027), season=2026)
    assert (stated.verdict, verdicts(stated)) == ("fail", {"1": "pass", "2": "pass"})


@pytest.mark.parametrize(("boat_type", "sails"), [("Invented Cruiser 29", 2), (CLASS_BOAT, 1)])
def test_the_notice_of_race_binds_table_and_class_boats(table_check, boat_type, sails):
    keys = {"sails": [TABLE_MAIN, *[SYMMETRIC] * sails], "hull": {**HULL, "LOA": 8, "D": 1.3}}
    found = [table_check(boat_type, **keys, race={"spinnakers": sails + n}) for n in (-1, 0)]
    assert [result.verdict for result in found] == ["fail", "pass"]
    light = table_check(boat_type, **keys, race={"minimum_crew_weight": True})
    assert status(light, "ORC 102.3") == "fail"


def test_a_notice_of_race_does_not_lift_a_table_boats_counts(table_check):
    result = table_check(sails=[TABLE_MAIN, *[SYMMETRIC] * 3], race={"spinnakers": 3})
    assert (status(result, "ORC 206.2"), status(result, "FinRating 4.2")) == ("pass", "fail")


@pytest.mark.parametrize(
    ("section", "key", "value"),
    [
        *(("hull", key, True) for key in ("hydrofoils", "extra_ballast", "canting_keel")),
        *(("rig", key, True) for key in ("rotating_mast", "whisker_pole", "movable_bowsprit")),
        ("rig", "powered_sheets", True),
        ("hull", "trapezes", 2),
    ],
)
def test_a_table_boats_fitting_needs_her_rows_permit(table_check, write, here, section, key, value):
    keys = {section: {**{"hull": HULL, "rig": TABLE_RIG}[section], key: value}}
    assert "so she needs a certificate" in said(table_check(**keys), "fail")
    table = (here / "finrating-table.csv").read_text()
    write("finrating-table.csv", table.replace(",0.8721", f"{key.replace('_', ' ')},0.8721"))
    assert table_check(**keys).verdict == "pass"


def test_a_modified_table_boat_needs_a_certificate(table_check):
    assert status(table_check(hull={**HULL, "modified": True}), "FinRating 1.2") == "fail"
    assert table_check(CLASS_BOAT, hull={"modified": True}).verdict == "incomplete"


def test_a_class_boat_beyond_her_row_is_no_pass(table_check):
    lengths = [table_check(CLASS_BOAT, hull={"LOA": loa}).verdict for loa in (8.2, 8.21)]
    assert lengths == ["pass", "incomplete"]


@pytest.mark.parametrize(
    ("sail", "verdict"),
    [
        ({"kind": "storm-jib", "HLU": 10.6, "HLP": 4.95}, "pass"),
        ({"kind": "storm-jib", "HLU": 10.61}, "fail"),
        ({"kind": "storm-jib", "HLP": 4.96}, "fail"),
        ({"kind": "storm-jib", "area": 26.2}, "pass"),  # 10.6 * 4.95 / 2 = 26.235
        ({"kind": "storm-jib", "area": 26.3}, "fail"),
        ({"kind": "storm-jib", "SHW": 3}, "incomplete"),
        ({"kind": "storm-trysail", "HLU": 10, "HLP": 3.2}, "pass"),
        ({"kind": "storm-trysail", "HLU": 10.1}, "fail"),
        ({"kind": "storm-trysail", "MHW": 2.2}, "fail"),
        ({**GENOA, "tacked_inside": True}, "fail"),
    ],
)
def test_no_sail_of_a_table_boat_escapes_her_row(table_check, sail, verdict):
    assert table_check(sails=[TABLE_MAIN, sail]).verdict == verdict


def test_a_rows_note_and_its_unknown_columns(table_check, write, here):
    title, header, row, *_ = (here / "finrating-table.csv").read_text().splitlines()
    write("finrating-table.csv", f"{title}\n{header},note,Built\n{row},No genoa,1985\n")
    result = table_check()
    assert "No genoa" in said(result, "inspect")
    assert "Built" in set_aside(result)
    write(
        "finrating-table.csv",
        f"{header.replace('MHW', 'MHW max')}\n{row}\n".replace(",,,,,,", ",,,2,,,", 1),
    )
    with pytest.raises(InputError, match='"MHW max" is not understood'):
        table_check()


def test_96_hours_bind_only_table_and_class_boats(check, write):
    keys = {"printed": {"Family": "DH", "CrewWT": 170}, "race": {"family": "DH"}}
    assert check("finrating", **keys).verdict == "pass"
    row = {"file": "finrating-table.csv", "type": "Invented Cruiser 29"}
    assert status(check("finrating", **keys, table_boat=row), "FinRating 2.6") == "unchecked"
    write(
        "two.json", [invented.certificate(1, RefNo=f, Family=f, CrewWT=170) for f in ("ORC", "DH")]
    )
    start = dt.datetime(2026, 6, 13, 12)
    late = {"notified": start, "race": {"family": "DH", "first_start": start}}
    assert (
        check("finrating", certificate={"file": "two.json", "boat": "DH"}, **late).verdict == "pass"
    )


@pytest.mark.parametrize(
    ("sail", "verdict"),
    [
        ({**GENOA, "area": 24}, "pass"),
        ({**GENOA, "area": 40}, "incomplete"),
        ({**GENOA, "SHW": 4.3, "SFL": 4.5}, "fail"),
        ({**GENOA, "kind": "heavy-weather-jib", "tacked_inside": True}, "fail"),
    ],
)
def test_a_table_boats_stamp_and_shape(table_check, sail, verdict):
    assert table_check(sails=[TABLE_MAIN, sail]).verdict == verdict


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (",crew,", ",Crew limit,", "could be a limit"),
        (",MHW,", ",MGM max,", "could be a limit"),
        (",MHW,", ",MWH,", "could be a limit"),
        ("Template of", "All weights in pounds.", 'the sheet says "pounds"'),
    ],
)
def test_a_rows_limit_under_another_name_is_refused(table_check, write, here, old, new, cause):
    write("finrating-table.csv", (here / "finrating-table.csv").read_text().replace(old, new))
    with pytest.raises(InputError, match=cause):
        table_check()


def test_a_rows_limits_in_other_words(table_check, write, here):
    table = (here / "finrating-table.csv").read_text().replace("folding", "fixed or folding")
    write("finrating-table.csv", table.replace("propeller,crew", "Potkuri,Max crew"))
    assert table_check(CLASS_BOAT, crew=[95] * 4).verdict == "fail"
    fitted = ("folding", "outboard", "non-folding")
    found = [table_check(hull={**HULL, "propeller": each}).verdict for each in fitted]
    assert found == ["pass", "fail", "incomplete"]


def test_sailing_instructions_that_forbid_her_number_outweigh_the_family(check):
    race = {"family": "DH", "alternative_numbers": False}
    result = check("finrating", printed={"Family": "DH", "CrewWT": 170}, race=race)
    assert status(result, "FinRating 2.5") == "fail"


def test_a_double_handed_crew_is_two_and_no_fewer(check):
    keys = {"printed": {"Family": "DH", "CrewWT": 170}, "race": {"family": "DH"}}
    assert [check(crew=[50] * n, **keys).verdict for n in (1, 2, 3)] == ["fail", "pass", "fail"]


def test_a_table_boat_does_not_hide_a_boat_entered_twice(engine, here):
    tern = ratingcore.read_certificates(here / "fleet.json").find("Tern")
    boats = [ratingcore.Boat(name="Auk"), *[ratingcore.Boat(name="Tern", certificate=tern)] * 2]
    assert status(ratingcore.check(boats, engine=engine), "ORC 301.5") == "fail"


def test_a_notice_of_races_key_under_declared_is_unchecked_under_any_rule_set(check):
    result = check(declared={"certificates_only": True})
    (finding,) = [each for each in result.findings if each.rule == "Input"]
    assert (finding.status, "its own section" in finding.message + finding.remedy) == (
        "unchecked",
        True,
    )


def test_a_tolerated_figure_keeps_its_range_in_a_programs_boat():
    with pytest.raises(InputError, match="band_width = 20 is outside"):
        ratingcore.check(Boat(name="Auk", measurements={"Band width": 20}))
