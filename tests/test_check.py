"""Each limit just under, at and just over its edge."""

import datetime as dt
from decimal import Decimal

import pytest

import invented
import ratingcore
from ratingcore import Engine

DAY = dt.date(2026, 6, 13)
MAIN = {
    "id": "M",
    "kind": "mainsail",
    "MHB": 0.15,
    "MUW": 0.85,
    "MTW": 1.5,
    "MHW": 2.55,
    "MQW": 3.35,
}
JIB = {"kind": "headsail", "HLU": 10, "HLP": 4, "HHB": 0}  # 20 m2
KITE = {"kind": "symmetric", "SLU": 12, "SLE": 12, "SHW": 6, "SFL": 6}  # 60 m2
RIG = {"P": 12, "E": 4, "J": 3.6}
MAXIMUM, MINIMUM = ("pass", "pass", "fail"), ("fail", "pass", "pass")
UNDER, OVER = ("pass", "fail", "fail"), ("fail", "fail", "pass")


def around(edge, step="0.001"):
    return [float(Decimal(str(edge)) + side * Decimal(step)) for side in (-1, 0, 1)]


def status(result, rule, about=""):
    found = {f.status for f in result.findings if f.rule == rule and about in f.message} - {
        "inspect"
    }
    return next(each for each in ("fail", "unchecked", "pass", None) if each in found or not each)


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
    ("ORC 108.2", MINIMUM, 1.44, lambda v: {"rig": {**RIG, "IG": 13, "ISP": 14, "BAS": v}}),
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


TABLE_MAIN = {"kind": "mainsail", "MHB": 0.1, "MUW": 0.7, "MTW": 1.2, "MHW": 2, "MQW": 2.6}
GENOA = {"kind": "headsail", "HLU": 10, "HLP": 4.4, "HHW": 2.1, "HTW": 1, "battens": False}
TABLE_JIB = {"kind": "headsail", "HLU": 10, "HLP": 3.4, "HHW": 1.6, "HTW": 0.8, "battens": True}
SYMMETRIC = {
    "kind": "symmetric",
    "SL": 10,
    "SHW": 5.5,
    "SFL": 5.5,
    "material": "Nylon",
    "battens": False,
}
ASYMMETRIC = {**SYMMETRIC, "kind": "asymmetric"}
HULL = {"LOA": 8.8, "D": 1.6, "DISPL": 3200, "propeller": "folding", "LWL": 9, "B": 4}
TABLE_RIG = {"P": 10, "E": 3.2, "I": 10.5, "ISP": 10.6, "J": 3.3, "SPL": 3.3, "TPS": 4}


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


def with_sail(sail, symbol):
    return lambda value: {"sails": [{**sail, symbol: value}]}


TABLE_EDGES = [
    ("FinRating 1.2", MINIMUM, 3200, lambda v: {"hull": {**HULL, "DISPL": v}}),
    ("FinRating 2.2", MAXIMUM, 80, lambda v: {"crew": [200, 200, v]}),
    *(
        ("FinRating 3.1", MAXIMUM, HULL[s], lambda v, s=s: {"hull": {**HULL, s: v}})
        for s in ("LOA", "D")
    ),
    *(
        ("FinRating 3.1", MAXIMUM, TABLE_RIG[s], lambda v, s=s: {"rig": {**TABLE_RIG, s: v}})
        for s in ("P", "E", "I", "ISP", "J", "SPL")
    ),
    *(
        ("FinRating 4.4", UNDER, e, with_sail(TABLE_MAIN, s))
        for s, e in (("MQW", 2.72), ("MHW", 2.112), ("MTW", 1.312), ("MUW", 0.8), ("MHB", 0.16))
    ),
    (
        "FinRating 4.4",
        MAXIMUM,
        2,
        lambda v: {
            "boat_type": "Invented Day Boat 24",
            "sails": [{**TABLE_MAIN, "MQW": 2.4, "MHW": v}],
        },
    ),
    ("FinRating 4.1", MAXIMUM, 10.6, with_sail(GENOA, "HLU")),
    ("FinRating 4.1", MAXIMUM, 4.95, with_sail(GENOA, "HLP")),
    ("FinRating 4.5.1", MAXIMUM, 2.2, with_sail(GENOA, "HHW")),
    ("FinRating 4.5.1", MAXIMUM, 1.1, with_sail(GENOA, "HTW")),
    ("FinRating 4.5.2", UNDER, 1.7, with_sail(TABLE_JIB, "HHW")),
    ("FinRating 4.5.2", UNDER, 0.85, with_sail(TABLE_JIB, "HTW")),
    ("FinRating 4.5.3", (None, "fail", "fail"), 3.63, with_sail(TABLE_JIB, "HLP")),
    *(
        ("FinRating 4.6.1", MAXIMUM, e, with_sail(SYMMETRIC, s))
        for s, e in (("SL", 10.4), ("SHW", 5.9), ("SFL", 5.9))
    ),
    ("FinRating 4.6.2", MINIMUM, 4.125, with_sail(ASYMMETRIC, "SHW")),
    ("FinRating 4.6.2", MAXIMUM, 6.077, with_sail(ASYMMETRIC, "SHW")),
    ("FinRating 4.6.2", MAXIMUM, 12.1312, with_sail(ASYMMETRIC, "SLU")),
    (
        "FinRating 4.6.2",
        MAXIMUM,
        4.389,
        lambda v: {"rig": {**TABLE_RIG, "TPS": v}, "sails": [ASYMMETRIC]},
    ),
    ("FinRating 5.1", MINIMUM, 0.02, lambda v: {"rig": {**TABLE_RIG, "band_width": v}}),
]


@pytest.mark.parametrize(("rule", "expected", "edge", "boat"), TABLE_EDGES)
def test_table_limits_at_their_edges(table_check, rule, expected, edge, boat):
    assert tuple(status(table_check(**boat(value)), rule) for value in around(edge)) == expected


@pytest.mark.parametrize(
    ("sails", "most"),
    [
        ([TABLE_MAIN], 1),
        ([{"kind": "storm-trysail"}], 1),
        ([GENOA], 3),
        ([{"kind": "storm-jib"}], 1),
        ([SYMMETRIC, ASYMMETRIC], 2),
    ],
)
def test_table_sail_counts(table_check, sails, most):
    assert [table_check(sails=(sails * 4)[:n]).verdict for n in (most, most + 1)] == [
        "pass",
        "fail",
    ]


@pytest.mark.parametrize(
    ("rule", "boat", "told"),
    [
        ("FinRating 2.2", {"hull": {**HULL, "propeller": "none"}}, "so she needs a certificate"),
        (
            "FinRating 5.1",
            {"rig": {**TABLE_RIG, "mast_material": "carbon"}},
            "so she needs a certificate",
        ),
        ("FinRating 5.3", {"hull": {**HULL, "water_ballast": True}}, "so she needs a certificate"),
        (
            "FinRating 4.6.2",
            {"rig": {**TABLE_RIG, "whisker_pole": True}},
            "so she needs a certificate",
        ),
        ("FinRating 4.7", {"sails": [{"kind": "flying-headsail"}]}, "and none without them"),
        ("FinRating 4.8", {"sails": [{"kind": "spinnaker-staysail"}]}, "and none without them"),
        (
            "FinRating 4.6.1",
            {"sails": [{**SYMMETRIC, "material": "polyester"}]},
            "and none without them",
        ),
        ("FinRating 4.6.1", {"sails": [{**SYMMETRIC, "battens": True}]}, "and none without them"),
        ("FinRating 2.2", {"crew": [200] * 3}, "needs no certificate"),
    ],
)
def test_a_failing_table_boat_is_told_whether_she_needs_a_certificate(
    table_check, rule, boat, told
):
    result = table_check(**boat)
    assert status(result, rule) == "fail"
    assert any(told in f.message for f in result.findings if f.rule == "FinRating 1.2")


def test_other_table_rules(table_check):
    assert status(table_check("Invented Day Boat 24", sails=[SYMMETRIC]), "FinRating 4.1") == "fail"
    assert status(table_check(date=dt.date(2027, 1, 1)), "FinRating 7.2") == "fail"
    assert status(table_check(race={"family": "DH"}), "FinRating 2.5") == "fail"
    assert table_check(race={"certificates_only": True}).verdict == "fail"
    assert table_check(hull=None).verdict == "incomplete"
    class_boat = table_check("Invented One-Design 26", sails=None)
    assert any(f.status == "inspect" and "class rules" in f.message for f in class_boat.findings)
    both = table_check(
        certificate={"file": "c.json"}, sails=[{"kind": "mainsail", **MAIN}], rig=RIG
    )
    assert (both.verdict, status(both, "FinRating 2.3")) == ("pass", "pass")


def test_an_alternative_number_needs_leave_and_96_hours(check):
    start = dt.datetime(2026, 6, 13, 12)

    def non_spinnaker(seconds=0, **race):
        notified = start - dt.timedelta(hours=96, seconds=seconds)
        return check(
            "finrating", {"Family": "NS"}, notified=notified, race={"first_start": start, **race}
        )

    assert tuple(non_spinnaker(s, alternative_numbers=True).verdict for s in (-1, 0, 1)) == MINIMUM
    assert status(non_spinnaker(alternative_numbers=False), "FinRating 2.4") == "fail"
    assert non_spinnaker().verdict == "incomplete"
