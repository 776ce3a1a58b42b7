"""Each of ORC's limits just under, at and just over its edge."""

import datetime as dt

import pytest
from edges import DAY, JIB, KITE, MAIN, MAXIMUM, MINIMUM, OVER, RIG, UNDER, around, status

import invented
import ratingcore
from ratingcore import Boat, Engine, InputError, Sail


@pytest.mark.parametrize("ruleset", ["orc", "greece", "usa", "finrating"])
def test_a_sound_boat_passes_with_a_short_checklist(check, ruleset):
    result = check(ruleset)
    assert result.verdict == "pass"
    assert 0 < result.boats[0].to_inspect < 10


@pytest.mark.parametrize(
    "missing",
    [
        {"crew": None},
        {"sails": None},
        {"sails": []},
        {"date": None},
        {"certificate": None},
        {"rig": {"P": 12}},
        {"sails": [{"kind": "mainsail", "MHB": 0.1, "MUW": 0.7, "MTW": 1.3, "MHW": 2.3}]},
        {"sails": [{"kind": "headsail", "HLU": 10}]},
        {"sails": [{"kind": "symmetric", "SLU": 10}]},
        {"sails": [{**JIB, "kind": "flying-headsail"}]},
        {"printed": {"Area_Main": None}},
        {"printed": {"CrewWT": None}},
    ],
)
def test_missing_data_is_never_a_pass(check, run, missing):
    assert check(**missing).verdict == "incomplete"
    run("check", "b.toml", status=3)


def test_a_mainsail_is_compared_by_its_rated_area(check, run):
    # Measured 12 / 8 * 18.975 = 28.46 m2; rated about 2% more.
    result = check(printed={"Area_Main": 28.7})
    assert status(result, "ORC 304.1") == "fail"
    assert result.findings[0].measured > 28.7 > 28.4625
    run("check", "b.toml", status=1)


def test_areas_at_the_certificates_precision(check):
    for sail, field, area in ((JIB, "Area_Jib", 20), (KITE, "Area_Sym", 60)):
        found = [
            status(check(printed={field: a}, sails=[sail]), "ORC 304.1")
            for a in around(area, "0.01")
        ]
        assert tuple(found) == MINIMUM
    assert (
        check(printed={"Area_Jib": 20}, sails=[{**JIB, "HLU": 10.002}]).verdict == "pass"
    )  # 20.004
    assert (
        check(printed={"Area_Jib": 20}, sails=[{**JIB, "HLU": 10.0025}]).verdict == "fail"
    )  # 20.005


def test_a_kind_that_the_certificate_lacks_may_not_be_aboard(check):
    assert (
        status(check(sails=[{**KITE, "kind": "asymmetric"}]), "ORC 304.1", "has no asymmetric")
        == "fail"
    )


def test_a_minimum_area_is_called_an_upper_bound(check):
    rig = {**RIG, "J": 5, "ISP": 12, "SPL": 5}
    findings = check(printed={"Area_Sym": 74.1}, rig=rig, sails=[KITE]).findings
    assert any("is the rule's minimum, and so only an upper bound" in f.message for f in findings)


@pytest.mark.parametrize(
    ("cdl", "headsails", "spinnakers"),
    [
        (9.629, 5, 4),
        (9.63, 5, 4),
        (9.631, 6, 5),
        (11.27, 6, 5),
        (11.271, 7, 5),
        (13.55, 7, 5),
        (13.551, 8, 6),
    ],
)
def test_sail_counts_by_cdl(check, cdl, headsails, spinnakers):
    storm = [{"kind": kind} for kind in ("storm-jib", "storm-trysail", "heavy-weather-jib")]
    mizzen = {"kind": "mizzen"}
    for sail, most in (
        (JIB, headsails),
        (KITE, spinnakers),
        ({"kind": "mainsail"}, 2),
        (mizzen, 1),
        ({"kind": "mizzen-staysail"}, 1),
    ):
        found = [
            status(check(printed={"CDL": cdl}, sails=[sail] * n + storm), "ORC 206.1")
            for n in (most, most + 1)
        ]
        assert found == ["pass", "fail"]


def test_a_notice_of_race_or_an_office_changes_the_counts(check, here):
    assert status(check(sails=[JIB] * 6, race={"headsails": 6}), "ORC 206.1") == "pass"
    assert status(check(sails=[JIB] * 3, race={"headsails": 2}), "ORC 206.1") == "fail"
    solent = check("solent", engine=Engine([here / "solent.toml"]), sails=[JIB] * 4)
    assert status(solent, "Notice of race 2026, 5.1") == "fail"


def test_the_furler_rule(check):
    rig = {**RIG, "furler": True}
    assert status(check(rig=rig, sails=[JIB, JIB], printed={"Area_Jib": 20}), "ORC 206.1") == "fail"
    sails = [[{**JIB, "HLU": luff}] for luff in around(9.5, "0.005")]
    assert (
        tuple(status(check(rig=rig, sails=s, printed={"Area_Jib": 20}), "ORC 206.1") for s in sails)
        == MINIMUM
    )


ORC_EDGES = [
    ("ORC 200.1", MAXIMUM, 199.7, lambda v: {"crew": [200.1, 200.2, v]}),
    (
        "ORC 102.3",
        MINIMUM,
        70,
        lambda v: {"crew": [200, 200, v], "race": {"minimum_crew_weight": True}},
    ),
    (
        "ORC 102.3",
        MINIMUM,
        50,
        lambda v: {
            "crew": [200] * 4 + [v],
            "race": {"minimum_crew_weight": True},
            "printed": {"CrewWT": 1000},
        },
    ),
    ("ORC 301.3", MINIMUM, 120, lambda v: {"printed": {"Family": "DH", "CrewWT": v}}),
    ("ORC 301.3", MAXIMUM, 300, lambda v: {"printed": {"Family": "DH", "CrewWT": v}}),
    (
        "ORC 200.1",
        MAXIMUM,
        90,
        lambda v: {"printed": {"Family": "DH", "CrewWT": None}, "crew": [80, v]},
    ),
    ("ORC 101.2", MAXIMUM, 320, lambda v: {"materials": {"carbon_modulus": v}}),
    ("ORC 101.2", MAXIMUM, 11.34, lambda v: {"materials": {"greatest_density": v}}),
    ("ORC 101.2", MAXIMUM, 1, lambda v: {"materials": {"cure_pressure": v}}),
    ("ORC 101.2", MAXIMUM, 90, lambda v: {"materials": {"cure_temperature": v}}),
    ("ORC 101.2", MINIMUM, 60, lambda v: {"materials": {"foam_density": v}}),
    (
        "ORC 101.2",
        OVER,
        18,
        lambda v: {
            "materials": {"aluminium_honeycomb": True},
            "hull": {"hydrofoils": True, "LOA": v},
        },
    ),
    ("ORC 104", MAXIMUM, 0.66, lambda v: {"hull": {"centreboard_travel": v}}),
    ("ORC 108.1", OVER, 2.925, lambda v: {"rig": {**RIG, "IG": 13, "rigging_height": v}}),
    (
        "ORC 108.2",
        MINIMUM,
        1.44,
        lambda v: {"certificate": None, "rig": {**RIG, "IG": 13, "ISP": 14, "BAS": v}},
    ),
    (
        "ORC 205.1",
        MAXIMUM,
        0.019,
        lambda v: {"rig": {**RIG, "MDL1": 0.19, "mast_play_fore_aft": v}},
    ),
    ("ORC 205.1", MAXIMUM, 0.011, lambda v: {"rig": {**RIG, "MDT1": 0.11, "mast_play_athwart": v}}),
    ("ORC 208.1", UNDER, 3.3, lambda v: {"sails": [{**JIB, "SHW": v, "SFL": 4.4}]}),
    (
        "ORC 208.2",
        MAXIMUM,
        3.96,
        lambda v: {"sails": [{**JIB, "kind": "spinnaker-staysail", "HLP": v}]},
    ),
    (
        "ORC 208.2",
        MAXIMUM,
        5,
        lambda v: {
            "rig": {**RIG, "TPS": 5},
            "sails": [{**JIB, "kind": "flying-headsail", "TPS": v}],
        },
    ),
    ("ORC 208.4", MAXIMUM, 0.17, lambda v: {"rig": {**RIG, "sheeting_height": v}}),
    ("ORC 209", MINIMUM, 5.025, lambda v: {"sails": [{**KITE, "SHW": v, "SFL": 6.7}]}),
]


@pytest.mark.parametrize(("rule", "expected", "edge", "boat"), ORC_EDGES)
def test_orc_limits_at_their_edges(check, rule, expected, edge, boat):
    assert tuple(status(check(**boat(value)), rule) for value in around(edge)) == expected


@pytest.mark.parametrize(
    ("rule", "expected", "boat"),
    [
        ("ORC 102.3", None, {"crew": [60]}),
        (
            "ORC 102.3",
            None,
            {"printed": {"Family": "DH", "CrewWT": 300}, "race": {"minimum_crew_weight": True}},
        ),
        ("ORC 301.3", "fail", {"printed": {"Family": "DH", "CrewWT": 300}, "crew": [60] * 3}),
        ("ORC 301.4", "fail", {"printed": {"Family": "NS"}, "sails": [KITE]}),
        ("ORC 301.5", "fail", {"race": {"family": "DH"}}),
        ("ORC 303.4", "pass", {"date": dt.date(2026, 12, 31)}),
        ("ORC 303.4", "fail", {"date": dt.date(2027, 1, 1)}),
        ("ORC 303.4", "pass", {"date": dt.date(2026, 3, 1)}),
        ("ORC 303.4", "fail", {"date": dt.date(2026, 2, 28)}),
        (
            "ORC 303.4",
            "pass",
            {
                "date": dt.date(2027, 5, 31),
                "certificate": {"file": "c.json", "valid_until": dt.date(2027, 5, 31)},
            },
        ),
        (
            "ORC 304.2",
            "fail",
            {"owner": "New owner", "certificate": {"file": "c.json", "owner": "Old owner"}},
        ),
        (
            "ORC 304.2",
            "pass",
            {"owner": "THE CLUB", "certificate": {"file": "c.json", "owner": "The Club"}},
        ),
        (
            "ORC 101.2",
            "pass",
            {"materials": {"thick_spar_core": True}, "printed": {"Age_Year": 2017}},
        ),
        (
            "ORC 101.2",
            "fail",
            {"materials": {"thick_spar_core": True}, "printed": {"Age_Year": 2018}},
        ),
        (
            "ORC 101.2",
            "fail",
            {
                "materials": {"aluminium_honeycomb": True},
                "printed": {"Age_Year": 1999},
                "hull": {"modified": True},
            },
        ),
        (
            "ORC 101.2",
            "unchecked",
            {"materials": {"thick_spar_core": True}, "printed": {"Age_Year": None}},
        ),
        ("ORC 209.3", "fail", {"rig": {**RIG, "SPL": 0, "TPS": 0}, "sails": [KITE]}),
        (
            "ORC 210.4",
            "fail",
            {"rig": {**RIG, "mizzen_on_backstay": True}, "sails": [{"kind": "mizzen-staysail"}]},
        ),
    ],
)
def test_orc_rules_without_a_figure(check, rule, expected, boat):
    assert status(check(**boat), rule) == expected


def test_a_later_certificate_of_the_same_family_supersedes(check, write):
    later = {"BIN": "INV1", "IssueDate": "2026-05-01T00:00:00Z"}
    old = {"file": "two.json", "boat": "INVENTED001"}
    for family, expected in (("ORC", "fail"), ("DH", "pass")):
        write(
            "two.json", [invented.certificate(1), invented.certificate(2, Family=family, **later)]
        )
        assert status(check(certificate=old), "ORC 303.5") == expected


def test_an_entry_list_is_summarised_and_checked_as_a_fleet(write, as_json):
    write("old.json", [invented.certificate(1, IssueDate="2025-05-01")])
    write("old.toml", {"certificate": {"file": "old.json"}})
    boats = ["boats/gannet.toml", "boats/tern.toml", "boats\\gannet.toml", "old.toml", "none.toml"]
    result = as_json("check", write("list.toml", {"boats": boats, "date": DAY}), status=2)
    assert [boat["verdict"] for boat in result["boats"]] == ["pass", "fail", "pass", "fail"]
    fleet_wide = {f["rule"]: f["status"] for f in result["findings"] if not f["boat"]}
    assert fleet_wide == {"ORC 303.4": "fail", "ORC 301.5": "fail"}
    assert "none.toml: no such file" in result["errors"][0]


def test_a_headsails_default_widths_pass_only_if_she_has_no_roach(check):
    flying = {**JIB, "kind": "flying-headsail"}
    given = {"file": "c.json", "areas": {"flying-headsail": 25}}
    for sail, expected in (
        (JIB, "pass"),
        ({**JIB, "HHW": 2}, "pass"),
        ({**JIB, "HHW": 2.2}, "unchecked"),
        (flying, "unchecked"),
        ({**flying, "roach": False}, "pass"),
    ):
        assert status(check(certificate=given, sails=[MAIN, sail]), "ORC 304.1") == expected


@pytest.mark.parametrize(("symbol", "stated"), [("LOA", 11), ("MB", 3.4), ("D", 2), ("DSPM", 5400)])
def test_a_hull_unlike_its_certificate_is_no_pass(check, symbol, stated):
    assert check(hull={symbol: stated}).verdict == "pass"
    assert check(hull={symbol: stated * 0.995}).verdict == "incomplete"


def test_storm_sails_alone_are_no_inventory(check):
    assert check(sails=[{"kind": "storm-jib"}]).verdict == "incomplete"
    assert any("no mainsail" in f.message for f in check(sails=[JIB]).findings)


def test_a_typed_area_cannot_overrule_the_feed(check):
    assert check(certificate={"file": "c.json", "areas": {"mainsail": 30}}).verdict == "pass"
    with pytest.raises(InputError, match=r"certificate\.areas\.mainsail: 40\S* is not the feed's"):
        check(certificate={"file": "c.json", "areas": {"mainsail": 40}})


def test_a_notice_of_race_does_not_lift_the_furlers_limit(check):
    result = check(rig={**RIG, "furler": True}, sails=[JIB, JIB], race={"headsails": 6})
    assert status(result, "ORC 206.1", "furler") == "fail"


def test_another_boats_certificate_is_no_pass(check):
    assert check(sail_number="inv-1").verdict == "pass"
    assert status(check(sail_number="INV 2"), "ORC 301.6") == "unchecked"
    assert check(sail_number="INV 34", certificate={"file": "fleet.json"}).verdict == "pass"


def test_a_certificate_issued_after_the_race_supersedes_nothing(check, write):
    later = invented.certificate(2, BIN="INV1", IssueDate="2026-06-14T08:00:00Z")
    write("two.json", [invented.certificate(1), later])
    assert check(certificate={"file": "two.json", "boat": "INVENTED001"}).verdict == "pass"


def test_an_entry_list_keeps_what_a_boats_own_notice_of_race_says(check, write):
    check(race={"minimum_crew_weight": True, "mainsails": 2})
    result = ratingcore.check(write("list.toml", {"boats": ["b.toml"], "race": {"mainsails": 0}}))
    assert (status(result, "ORC 102.3"), status(result, "ORC 206.1")) == ("fail", "fail")


def test_a_folder_with_its_entry_list_checks_each_boat_once(here):
    names = [boat.name for boat in ratingcore.check(here / "boats", "finrating").boats]
    assert len(names) == len(set(names)) == 3


def test_a_program_may_give_floats(here):
    certificate = ratingcore.read_certificates(here / "fleet.json").find("Gannet")
    jib = Sail(id="J", kind="headsail", measurements={"HLU": 10.1, "HLP": 3.9})
    boat = Boat(name="B", certificate=certificate, crew=(200.1, 200.2, 199.7), sails=(jib,))
    assert status(ratingcore.check(boat), "ORC 200.1") == "pass"
