"""Every row and column of an inventory is read or reported."""

import pytest
from edges import JIB, said, status, verdicts
from results import notices, set_aside
from samples import DXT

import ratingcore
from ratingcore import InputError


@pytest.fixture
def listed(write, check):
    def checked(sheet, **keys):
        write("s.csv", sheet)
        return check(sails="s.csv", **keys)

    return checked


def test_the_boat_the_quantity_and_a_width_with_its_height(write, regatta):
    write(
        "s.csv",
        "Boat,Sail,Kind,Qty,MHB,MUW,MTW,MHW,MQW,HLU,HLP,HHW 1/2,HTW ¾\n"
        "Gannet,Main,main,3,.15,.85,1.5,2.55,3.35,,,,\n"
        "Gannet,Jib,jib,1,,,,,,12.9,4.1,2.4,1.4\n"
        "Tern,Jib,jib,1,,,,,,9.6,3.1,,\n",
    )
    own = {"sails": "s.csv", "crew": [80]}
    result = regatta({"Gannet": own, "Tern": own})
    assert verdicts(result) == {"Gannet": "fail", "Tern": "pass"}
    # 0.1125 * 12.9 * (13 / 9 * 4.1 + 2 * 3.0955 + 2 * 2.4 + 1.5 * 1.4 + 0.58425 + 0.041)
    assert [f.measured for f in result.findings if f.status == "fail"] == [28.5, 3]


def test_a_quantity_of_none_and_of_a_half(listed):
    sheet = "id,kind,qty,HLU,HLP\nA,jib,1,10,4\nB,jib,{},20,9\n"
    assert listed(sheet.format(0)).verdict == "pass"
    with pytest.raises(InputError, match=r"row 3 \(B\): quantity = 0.5"):
        listed(sheet.format(0.5))


@pytest.mark.parametrize(
    ("header", "cell", "verdict"),
    [
        ("Half width", "2.4", "incomplete"),
        ("HHW 3/4", "2.4", "incomplete"),
        ("Copies", "x6", "incomplete"),
        ("Copies", "x3", "pass"),
        ("Used", "no", "pass"),
        ("Year", "2024", "pass"),
        ("Loft", "3Di", "pass"),
        ("Sail number", "88123", "pass"),
        ("#", "1", "pass"),
    ],
)
def test_an_unknown_column_is_reported_or_stops_the_verdict(listed, header, cell, verdict):
    result = listed(f"kind,HLU,HLP,{header}\njib,10,4,{cell}\n")
    assert result.verdict == verdict
    told = said(result, "unchecked") if verdict != "pass" else notices(result)
    assert header in told or header in set_aside(result)


def test_measure_too_is_incomplete_with_such_a_column(write, run):
    write("s.csv", "kind,HLU,HLP,Half width\njib,10,4,2.4\n")
    assert "Half width" in run("measure", "s.csv", "--format", "csv", status=3).stdout


def test_a_row_for_no_known_boat_is_no_pass(listed):
    result = listed("boat,kind,HLU,HLP\nINV 1,jib,10,4\nStranger,jib,20,9\n")
    assert 'row 3: "Stranger"' in said(result, "unchecked")


def test_other_sails_for_her_on_the_fleets_sheet(write, regatta):
    write("s.csv", "Sail no,kind,HLU,HLP\nINV 55,jib,10,4\nINV 34,jib,20,9\n")
    result = regatta({"Petrel": {"sails": "s.csv", "crew": [80]}, "Gannet": {"crew": [80]}})
    assert verdicts(result) == {"Petrel": "pass", "Gannet": "incomplete"}


@pytest.mark.parametrize(("stamp", "verdict"), [("27", "pass"), ("27.01 m2", "incomplete")])
def test_a_stamped_area_must_not_be_over_the_limit(listed, stamp, verdict):
    assert listed(f"kind,HLU,HLP,Area (m2)\njib,10,4,{stamp}\n").verdict == verdict


def test_a_mean_leech_must_be_the_mean(check):
    kite = {"kind": "symmetric", "SLU": 12, "SLE": 12, "SHW": 6, "SFL": 6}
    assert check(sails=[{**kite, "SL": 12}]).verdict == "pass"
    with pytest.raises(InputError, match="SL = 15 is not the mean"):
        check(sails=[{**kite, "SL": 15}])


def test_only_a_headsail_is_tacked_inside(check):
    with pytest.raises(InputError, match="a mainsail is not tacked inside"):
        check(sails=[{"kind": "mainsail", "tacked_inside": True}])
    assert status(check(sails=[{**JIB, "tacked_inside": True}]), "ORC 208.2") == "fail"


@pytest.mark.parametrize(("name", "doubted"), [("Invented 1", False), ("Another", True)])
def test_another_boats_measurement_file_is_no_pass(write, check, name, doubted):
    write("a.dxt", DXT.replace("<INPUT>", f'<INPUT><FIELD fieldname="YachtName" value="{name}"/>'))
    assert ("the file is for" in said(check(sails="a.dxt"), "unchecked")) == doubted


def test_a_bare_inventory_is_measured_whole(write):
    result = ratingcore.measure(write("s.csv", "boat,kind,HLU,HLP\nA,jib,10,4\nB,jib,9,4\n"))
    assert len(result.sails) == 2
    assert '"boat" is not used' in result.notices[0]


@pytest.mark.parametrize(
    "sheet",
    [
        "id,kind,HLU,HLP,HLP checked\nA,jib,12.9,3.9,4.4",
        "id,kind,HLU,HLP,Area on stamp\nA,jib,10,4,29.5",
        "id,kind,HLU,HLP,pezzi\nA,jib,10,4,1\nB,jib,10,4,2\nC,jib,10,4,3",
        "id,kind,HLU,HLP,qty\nA,jib,10,4,1\nB,jib,10,4,1\nTotal,,,,7",
        "id,kind,HLU (ft),HLP\nA,jib,33,6",
        "id,kind,HLU,HLP\nA,jib,10,4\nS,storm-jib,14,",
    ],
)
def test_a_sheet_that_could_mean_other_sails_is_no_pass(listed, sheet):
    assert listed(sheet).verdict == "incomplete"


def test_a_column_of_units_and_a_true_total(listed):
    result = listed("id,kind,HLU,HLP,unit,qty\nA,jib,33,13,ft,2\nB,jib,10,4,m,\nTotal,,,,,3")
    assert result.verdict == "pass"


def test_a_storm_jib_with_roach_is_still_measured(check):
    assert (
        check(sails=[JIB, {"kind": "storm-jib", "HLU": 14, "HLP": 6, "roach": True}]).verdict
        == "fail"
    )
