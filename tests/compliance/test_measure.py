import json

import pytest
from edges import MAIN

import ratingcore
from ratingcore import InputError

TRIANGLE = {"id": "M", "kind": "mainsail", "MHB": 0, "MUW": 0.5, "MTW": 1, "MHW": 2, "MQW": 3}
RIG = {"P": 12, "E": 4, "J": 5, "ISP": 12}  # ISP and J make a luff of 13.


@pytest.fixture
def measure(write, engine):
    return lambda ruleset="orc", **boat: ratingcore.measure(
        write("b.toml", boat), ruleset, engine=engine
    )


@pytest.fixture
def figures(measure):
    return lambda **boat: {figure.name: figure.value for figure in measure(**boat).figures}


@pytest.mark.parametrize(
    ("rig", "sail", "measured", "rated"),
    [
        ({}, TRIANGLE, 24, 24),
        ({"BD": 0.24}, TRIANGLE, 24, 24),
        ({"BD": 0.34}, TRIANGLE, 24, 24 + 2 * 4 * 0.1),
        # MDL1max = 0.036 * (16 * 400 / 25) ^ 0.25 = 0.144
        ({"IG": 16, "RM25": 400, "MDL1": 0.244}, TRIANGLE, 24, 24 + 12 * 0.1),
        (
            {"rotating_mast": True, "BAS": 1, "MDL1": 0.2, "MDL2": 0.1, "TL": 2},
            TRIANGLE,
            24,
            24 + 11 * 0.2 + 0.3,
        ),
        ({"PY": 12, "EY": 4, "BDY": 0.34, "P": 15}, {**TRIANGLE, "kind": "mizzen"}, 24, 24.8),
        ({}, {"kind": "mizzen-staysail", "YSD": 8, "YSMG": 3, "YSF": 4}, 20, 20),
        # Defaults of 113.2: 0.95 * 13 * (9 + 4 * 9) / 6
        ({}, {"kind": "symmetric"}, 92.625, 92.625),
        ({"SPL": 6}, {"kind": "symmetric", "SL": 12, "SMG": 6, "SF": 6}, 60, 1.14 * 13 * 6),
        (
            {"TPS": 6, "movable_bowsprit": True},
            {"kind": "symmetric", "SL": 12, "SMG": 6, "SF": 6},
            60,
            1.14 * 13 * 6,
        ),
        # Defaults of 114.3, with 1.6 * TPS = 12 the largest.
        ({"TPS": 7.5}, {"kind": "asymmetric"}, 123.5, 123.5),
        (
            {"TPS": 7.5},
            {"kind": "asymmetric", "SLU": 13, "SLE": 11, "SHW": 5.1, "SFL": 6},
            52.8,
            98.8,
        ),
        (
            {"TPS": 7.5},
            {"kind": "asymmetric", "SLU": 13, "SLE": 11, "SHW": 4.8, "SFL": 6},
            50.4,
            2 * (24 + 7.5),
        ),
        # A headsail with straight edges is HLU * HLP / 2. Certificates print that, and no minimum.
        (
            {"IG": 12, "GO": 0.2, "MW": 0.2},
            {"kind": "headsail", "HLU": 10, "HLP": 4.5, "HHB": 0},
            22.5,
            22.5,
        ),
        (
            {"TPS": 6},
            {"kind": "flying-headsail", "HLU": 10, "HLP": 4.5, "HHB": 0, "SHW": 3, "SFL": 6},
            22.5,
            22.5,
        ),
        # A rectangle of 8 by 3, whose median and diagonal are 5 and the root of 73.
        (
            {"P": 8},
            {"kind": "quadrilateral", "QFL": 3, "QLH": 3, "QLE": 8, "QLM": 5, "QCD": 73**0.5},
            24,
            24,
        ),
    ],
)
def test_areas(measure, rig, sail, measured, rated):
    (found,) = measure(rig=RIG | rig, sails=[sail]).sails
    assert (found.measured_area, found.rated_area) == pytest.approx((measured, rated))


def test_default_widths(measure):
    main, jib = measure(
        rig=RIG, sails=[{"kind": "mainsail"}, {"kind": "headsail", "HLU": 10, "HLP": 5}]
    ).sails
    assert main.measured_area == pytest.approx(12 / 8 * 4 * (1 + 1.7 + 1.32 + 0.615 + 0.25 + 0.025))
    widths = 13 / 9 * 5 + 2 * 3.775 + 2 * 2.55 + 1.5 * 1.325 + 0.7125 + 0.05
    assert jib.measured_area == pytest.approx(1.125 * widths)
    assert "Defaults stand in for MHB" in main.notes[0]


def test_a_headsail_with_roach_must_be_measured_in_full(measure):
    result = measure(sails=[{"kind": "headsail", "HLU": 10, "HLP": 5, "roach": True}])
    assert (result.sails[0].measured_area, result.complete) == (None, False)


def test_old_names_feet_and_units_in_cells_give_the_same_area(measure):
    old = {"kind": "main", "HB": 0.15, "MGT": 0.85, "MGU": 1.5, "MGM": "2550 mm", "MGL": "3,35"}
    feet = {k: v / 0.3048 if k[0] == "M" else v for k, v in MAIN.items()}
    expected = measure(rig=RIG, sails=[MAIN]).sails[0].rated_area
    assert measure(rig=RIG, sails=[old]).sails[0].rated_area == expected
    imperial = measure(units="imperial", rig={"P": 12 / 0.3048, "E": "4 m"}, sails=[feet])
    assert imperial.sails[0].rated_area == pytest.approx(expected)


@pytest.mark.parametrize(
    ("boat", "cause"),
    [
        ({"rig": {"P": 12000}}, "P = 12000 is outside.*millimetres"),
        ({"sails": [{**MAIN, "MHB": 150}]}, r"sails\[1\] \(M\): MHB = 150.*millimetres"),
        ({"sails": [{**MAIN, "MHW": -2.55}]}, "MHW = -2.55 is negative"),
        ({"sails": [{**MAIN, "MUW": 1.5, "MTW": 0.85}]}, "MUW = 1.5 is more than MTW = 0.85"),
        ({"rig": RIG, "sails": [{**MAIN, "MQW": 33.5}]}, "far more than the foot"),
        ({"sails": [{"kind": "asymmetric", "SLU": 15, "SLE": 7, "SFL": 6}]}, "no triangle"),
        ({"sails": [{**MAIN, "HLU": 10}]}, "a mainsail has no HLU"),
        ({"sails": [{**MAIN, "MGM": 2.5}]}, "MHW is given twice"),
        ({"sails": [MAIN, MAIN]}, "another sail has this id"),
        ({"sails": [{"kind": "kite"}]}, 'unknown kind "kite"'),
        ({"rig": {"PP": 12}}, "rig.PP: unknown key"),
        ({"crew": [82000]}, r"crew\[1\]: weight = 82000"),
    ],
)
def test_impossible_figures_are_refused_by_name(measure, boat, cause):
    with pytest.raises(InputError, match=cause):
        measure(**boat)


@pytest.mark.parametrize(
    ("boat", "name", "value"),
    [
        ({"hull": {"LSM0": 10}}, "default crew weight", 688),  # 25.8 * 26.681
        ({"hull": {"CW": 1000}}, "minimum crew weight", 850),
        ({"hull": {"CW": 800}}, "minimum crew weight", 670),
        (
            {"date": "2026-06-01", "hull": {"age_year": 2020, "series_year": 2016}},
            "age allowance",
            0.325,
        ),
        ({"date": "2026-06-01", "hull": {"age_year": 1990}}, "age allowance", 0.4875),
        (
            {"rig": {"powered_sheets": True}, "hull": {"division": "cruiser-racer"}},
            "non-manual power penalty",
            0.375,
        ),
        (
            {
                "rig": {"powered_sheets": True, "powered_rig": True},
                "hull": {"division": "performance", "CW": 344, "LSM0": 10},
            },
            "non-manual power penalty",
            0.125,
        ),
        # 13824 lb is a 6 ft cube: CI = 18.75 * (2 - 12.6 / 6), SI = ((72 + 36) / 3 - 30) / 3.
        (
            {"units": "imperial", "hull": {"MB": 12.6, "DSPM": 13824, "LSM0": 36, "LPS": 120}},
            "stability index",
            120 - 1.875 + 2,
        ),
        (
            {"units": "imperial", "hull": {"MB": 6, "DSPM": 13824, "LSM0": 200, "LPS": 120}},
            "stability index",
            135,
        ),
        (
            {"hull": {"LPS": 110, "RA90": 0.5, "DSPLmin": 6000, "SA": 100, "CE": 10}},
            "BLRI",
            0.875 + 0.083 * 1.5,
        ),
        ({"hull": {"LPS": 90, "RA90": 0.4, "DSPLmin": 5000, "SA": 100, "CE": 10}}, "BLRI", 0.833),
        ({"hull": {"LPS": 89.9, "RA90": 0.4, "DSPLmin": 5000, "SA": 100, "CE": 10}}, "BLRI", 0.5),
        (
            {
                "hull": {
                    "LPS": 95,
                    "RA90": 0.4,
                    "SA": 100,
                    "CE": 10,
                    "LOA": 16,
                    "DSPM": 4750,
                    "mainsail_weight": 30,
                    "genoa_weight": 20,
                    "gear_weight": 50,
                }
            },
            "BLRI",
            0.833,
        ),
        ({"hull": {"lifelines": "single"}}, "CEXT", -0.2),
        ({"hull": {"lifelines": "none"}}, "CEXT", 0.25),
        ({"hull": {"trapezes": 1, "yr": 0.1, "CW": 150}}, "CEXT", (0.6 + 1.3) / 2),
        ({"rig": {"IG": 12, "J": 4.1, "GO": 0.3, "MW": 0.2}}, "IM", 12.3),
        ({"rig": {"IG": 6, "J": 4, "GO": 0.2, "MW": 0.2, "P": 11, "BAS": 1}}, "IM", 7.8),
        ({"rig": {"J": 4, "SFJ": 0.2, "TPS": 4.1}}, "rated TPS", 4.2),
        (
            {"sails": [{"kind": "headsail", "HLU": 10, "HLP": 4, "HHB": 0}]},
            "asymmetric area rated without a spinnaker",
            21.28,
        ),
    ],
)
def test_figures(figures, boat, name, value):
    assert figures(**boat)[name] == pytest.approx(value)


def test_righting_moments(figures):
    repeated = {
        "WD": 10,
        "PL": 2000,
        **{f"W{n}": 100 for n in "1234"},
        "PD1": 100,
        "PD2": 100,
        "PD3": 125,
        "PD4": 125,
    }
    found = figures(inclining=repeated, hull={"WCBA": 200, "CBDA": 1})
    assert (found["RM"], found["RMC"]) == pytest.approx((315, 318.5))
    # Four of the five points lie on a slope of 2, and the third reading is off it.
    stepwise = {"WD": 10, "PLM": 2200, "GSA": 1, "RSA": 10, "W1": 25, "W2": 50, "W3": 75, "W4": 100}
    stepwise |= {"PD1": 50, "PD2": 100, "PD3": 170, "PD4": 200}
    assert figures(inclining=stepwise)["RM"] == pytest.approx(10 * 2000 * 0.0175 / 2)


def test_table_boats_have_their_own_formulas(measure):
    sails = [
        MAIN,
        {"kind": "headsail", "HLU": 10, "HLP": 4},
        {"kind": "asymmetric", "SLU": 11, "SLE": 9, "SHW": 6},
    ]
    row = {"file": "finrating-table.csv", "type": "Invented Cruiser 29"}
    result = measure("finrating", table_boat=row, rig={"P": 12, "E": 4}, sails=sails)
    assert [s.measured_area for s in result.sails] == pytest.approx([1.5 * 18.9, 20, 50])


def official_sails(data, key):
    return json.loads((data / "sails/areas.json").read_text("utf-8"))[key]


def test_official_areas_match_to_their_printed_precision(data, measure):
    differing = set()
    for row in official_sails(data, "sails"):
        (ours,) = measure(
            rig=row["rig"], sails=[{"kind": row["type"], **row["measurements"]}]
        ).sails
        rated = ours.rated_area if row["type"] == "mainsail" else ours.measured_area
        for name, official, area in (
            ("measured", row["official_measured"], ours.measured_area),
            ("rated", row["official_rated"], rated),
        ):
            precision = 1e-4 if row["provenance"] == "dxt" else 0.005001
            if official and abs(area - official) > precision:
                differing.add((row["boat"], row["type"], name, f"{area - official:+.3f}"))
    # docs/accuracy.md gives the reasons.
    assert differing == {
        ("J/70", "headsail", "rated", "+0.005"),
        ("Nordic Folkboat", "mainsail", "rated", "-0.139"),
    }


def test_official_minimum_spinnaker_areas(data, measure):
    rows = [
        r for r in official_sails(data, "rated_area_cases_without_girths") if "minimum" in r["rule"]
    ]
    assert len(rows) == 24
    for row in rows:
        small = {"kind": row["type"], "SLU": 5, "SLE": 5, "SHW": 3, "SFL": 3}
        (ours,) = measure(rig=row["rig"], sails=[small]).sails
        assert ours.rated_area == pytest.approx(row["official_rated"], abs=0.005001), row["boat"]


def test_an_orc_manager_file(data, engine):
    result = ratingcore.measure(data / "sails/abridged.dxt", engine=engine)
    official = [r["official_measured"] for r in official_sails(data, "sails") if r.get("active")]
    assert [sail.measured_area for sail in result.sails] == pytest.approx(official, abs=1e-4)
    assert result.complete


def test_rated_areas_are_what_certificates_print_with_a_note_of_the_text(measure):
    rig = {"IG": 12, "J": 5, "GO": 0.2, "MW": 0.2}
    (jib,) = measure(rig=rig, sails=[{"kind": "headsail", "HLU": 10, "HLP": 4, "HHB": 0}]).sails
    assert jib.rated_area == pytest.approx(20)
    assert "111.3 rates no less than 26.33 m2" in jib.notes[1]  # 0.405 * 5 * 13
    rig = RIG | {"SPL": 5.5, "TPS": 7.5, "movable_bowsprit": True}
    small = [{"kind": kind, "SL": 9, "SHW": 5, "SFL": 5} for kind in ("symmetric", "asymmetric")]
    kites = measure(rig=rig, sails=small).sails
    expected = [1.14 * 13 * 5.5, 0.95 * 2 / 3 * 13 * 1.6 * 7.5]
    assert [kite.rated_area for kite in kites] == pytest.approx(expected)
    assert "108.5" in kites[0].notes[0]


@pytest.mark.parametrize(("arm", "index"), [(0.5, 0.5 + 0.333), (1, 0.875 + 0.083 * 2)])
def test_blri_from_the_rig_on_either_side_of_its_knee(figures, arm, index):
    # SA is the mainsail's 24.8 with its boom, the mast's 2.6, the foretriangle's 35 and 24.
    rig = {**RIG, "BD": 0.34, "BAS": 1, "TL": 0, "MDL1": 0.2, "MDL2": 0.2, "IG": 14}
    hull = {"LPS": 120, "RA90": arm, "CE": 10, "DSPLmin": 40 * 86.4}
    sails = [TRIANGLE, {**TRIANGLE, "id": "Z", "kind": "mizzen"}]
    found = figures(rig={**rig, "PY": 12, "EY": 4}, hull=hull, sails=sails)
    assert found["BLRI"] == pytest.approx(index, abs=0.0005)


def test_a_board_counts_by_its_weight_times_its_drop(figures):
    test = {"WD": 10, "PL": 2000, **{f"{key}{n}": 100 for key in ("W", "PD") for n in "1234"}}
    found = figures(inclining=test, hull={"WCBA": 200, "CBDA": 2})
    assert found["RMC"] - found["RM"] == pytest.approx(7)
