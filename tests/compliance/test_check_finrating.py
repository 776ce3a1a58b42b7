"""Each of FinRating's limits just under, at and just over its edge."""

import datetime as dt

import pytest
from edges import (
    ASYMMETRIC,
    GENOA,
    HULL,
    MAIN,
    MAXIMUM,
    MINIMUM,
    RIG,
    SYMMETRIC,
    TABLE_JIB,
    TABLE_MAIN,
    TABLE_RIG,
    UNDER,
    around,
    said,
    status,
)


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
    main = [] if TABLE_MAIN in sails else [TABLE_MAIN]
    verdicts = [table_check(sails=main + (sails * 4)[:n]).verdict for n in (most, most + 1)]
    assert verdicts == ["pass", "fail"]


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
    both = table_check(certificate={"file": "c.json"}, sails=[MAIN], rig=RIG, hull=None)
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


@pytest.mark.parametrize(
    ("material", "expected"),
    [
        ("0.75 oz Nylon", "pass"),
        ("Polyamidi", "pass"),
        ("nylon and polyester", "fail"),
        ("AirX 600", "unchecked"),
    ],
)
def test_cloth_in_peoples_own_words(table_check, material, expected):
    result = table_check(sails=[{**SYMMETRIC, "material": material}])
    assert status(result, "FinRating 4.6.1") == expected


def test_a_propeller_in_finnish(table_check):
    assert table_check(hull={**HULL, "propeller": "Taittolapa"}).verdict == "pass"


def test_the_rows_own_asymmetric_length_is_a_strict_limit(table_check, write, here):
    table = (here / "finrating-table.csv").read_text()
    write("finrating-table.csv", table.replace("5.90,5.90,,,,", "5.90,5.90,11,,,"))
    results = [table_check(sails=[{**ASYMMETRIC, "SL": length}]) for length in around(11)]
    assert tuple(status(result, "FinRating 4.6.1") for result in results) == UNDER


def test_a_blank_hoist_in_the_row_is_unchecked(table_check, write, here):
    table = (here / "finrating-table.csv").read_text()
    write("finrating-table.csv", table.replace("10.50,10.60,", "10.50,,"))
    assert status(table_check(sails=[SYMMETRIC]), "FinRating 3.1", "ISP") == "unchecked"


def test_some_rules_bind_class_boats_and_certificate_holders_too(table_check, check):
    class_boat = "Invented One-Design 26"
    flying = table_check(class_boat, sails=[{"kind": "flying-headsail"}])
    assert status(flying, "FinRating 4.7") == "fail"
    assert status(table_check(class_boat, hull={"extra_ballast": True}), "FinRating 5.3") == "fail"
    assert status(check("finrating", rig={**RIG, "band_width": 0.019}), "FinRating 5.1") == "fail"


def test_her_own_j_decides_between_genoa_and_jib(table_check):
    sail = {**TABLE_JIB, "HLP": 3.5}  # Its battens are allowed on a jib alone.
    found = [table_check(sails=[TABLE_MAIN, sail], rig={**TABLE_RIG, "J": j}) for j in (3.3, 3.1)]
    assert [result.verdict for result in found] == ["pass", "fail"]


def test_a_class_boats_asymmetric_goes_by_its_own_columns(table_check, write):
    write("finrating-table.csv", "type,season,class_boat,SHW,ASHW\nOne,2026,yes,5,6\n")
    found = [table_check("One", sails=[sail]).verdict for sail in (SYMMETRIC, ASYMMETRIC)]
    assert found == ["incomplete", "pass"]


def test_a_row_with_only_an_asymmetric_allows_no_symmetric(table_check, write):
    write("finrating-table.csv", "type,season,ASL,ASHW,HLU\nOne,2026,11,6,10\n")
    for sail, is_barred in ((SYMMETRIC, True), (ASYMMETRIC, False), (TABLE_JIB, False)):
        assert ("row allows no" in said(table_check("One", sails=[sail]), "fail")) == is_barred
