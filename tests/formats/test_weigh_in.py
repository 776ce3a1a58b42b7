"""Every row of a weigh-in sheet is weighed or reported. Gannet may carry 600 kg."""

import io

import openpyxl
import pytest
from edges import JIB, crew_weights, said, status, verdicts
from results import notices, questions, set_aside
from samples import workbook

from ratingcore import InputError

FEET = {"units": "imperial", "rig": {}, "sails": [{**JIB, "HLU": 33, "HLP": 13}]}


def rows(boat, count, weight=95):
    return "".join(f"{boat},P{n},{weight}\n" for n in range(count))


@pytest.fixture
def weighed(write, check):
    def checked(sheet, **keys):
        write("w.csv", sheet)
        return check(crew="w.csv", **keys)

    return checked


@pytest.fixture
def fleet(write, regatta):
    def checked(body, boats=("Gannet",), header="Boat,Name,kg", **own):
        write("w.csv", f"{header}\n{body}")
        return regatta(dict.fromkeys(boats, own), crew="w.csv")

    return checked


@pytest.mark.parametrize("stray", ["Albatross", "GRE 34"])
def test_a_row_for_no_known_boat_is_no_pass(fleet, stray):
    result = fleet(rows("INV 34", 6) + f"{stray},P6,95\n", ("Gannet", "Petrel"))
    assert verdicts(result) == {"Gannet": "incomplete", "Petrel": "incomplete"}
    assert f'row 8: "{stray}" names no boat' in said(result, "unchecked")


def test_a_number_without_its_national_letters_is_hers(fleet):
    result = fleet(rows("INV 34", 6) + "34,P6,95\n")
    assert (result.verdict, crew_weights(result), result.questions) == ("fail", [665], ())


def test_a_row_that_names_two_boats_leaves_both_unchecked(fleet):
    body = "Gannet,INV 34,80\nPetrel,INV 55,80\nSkua,INV 108,80\nGannet,INV 55,80\n"
    result = fleet(body, ("Gannet", "Petrel", "Skua"), "Boat,Sail no,kg")
    assert verdicts(result) == {"Gannet": "incomplete", "Petrel": "incomplete", "Skua": "pass"}


def test_a_forgotten_boat_is_not_taken_for_the_one_above(fleet):
    body = rows("Petrel", 2) + ",P9,95\n" + rows("Gannet", 6)
    result = fleet(body, ("Gannet", "Petrel"))
    assert verdicts(result)["Gannet"] == "incomplete"
    assert "row 4: the row names no boat" in said(result, "unchecked")


def test_a_boat_that_is_not_entered_is_named(fleet):
    result = fleet(rows("Gannet", 6) + rows("Tern", 2))
    assert result.verdict == "pass"
    assert "row 8: INV 7 Tern is not entered" in result.notices[0]
    # INV 12 holds a certificate too, and is one slip from INV 21.
    slip = fleet(rows("INV 21", 5) + "INV 12,P5,95\n", ("Fulmar",))
    assert "could be a slip" in said(slip, "unchecked")


def test_an_entry_lists_sheet_must_name_its_boats(fleet):
    result = fleet("A,80\n", ("Gannet", "Petrel"), "Name,kg")
    assert "names no boats" in said(result, "unchecked")


@pytest.mark.parametrize("header", ["kg", "Weight (kg)", "WEIGHT KG", "Weight in kg", "weight"])
def test_a_boats_units_never_reach_a_fleets_sheet(fleet, header):
    result = fleet(rows("Gannet", 7), header=f"Boat,Name,{header}", **FEET)
    assert (result.verdict, crew_weights(result)) == ("fail", [665])
    assert any("serves a fleet" in notice for notice in result.notices) == (header == "weight")


@pytest.mark.parametrize(("header", "kg"), [("weight", 45.359237), ("kg", 100), ("κιλά", 100)])
def test_her_own_sheet_is_in_her_units_unless_it_says_otherwise(weighed, header, kg):
    assert crew_weights(weighed(f"{header}\n100\n", **FEET)) == [kg]


def test_a_unit_in_the_title_alone_is_no_pass(weighed):
    assert weighed("All weights in kg\nweight\n" + "100\n" * 7, **FEET).verdict == "incomplete"
    light = weighed("All weights in kg\nweight\n100\n", **FEET)
    assert (light.verdict, 'the sheet says "kg"' in questions(light)) == ("pass", True)
    assert weighed("All weights in kg\nweight\n100\n").verdict == "pass"


def test_kilograms_and_pounds_must_agree(weighed):
    assert crew_weights(weighed("kg,lb\n80,176\n,100\n")) == [125.359237]
    with pytest.raises(InputError, match="row 2: 80 kg is not 200 lb"):
        weighed("kg,lb\n80,200\n")


@pytest.mark.parametrize(
    ("own", "sheet", "verdict", "depends"),
    [
        (3, 7, "incomplete", True),
        (7, 3, "fail", True),
        (3, 4, "pass", False),
        (7, 8, "fail", False),
    ],
)
def test_two_lists_of_one_crew(fleet, own, sheet, verdict, depends):
    result = fleet(rows("Gannet", sheet), crew=[95] * own)
    assert result.verdict == verdict
    assert (f"{95 * sheet} kg" in said(result, "unchecked")) == depends
    assert any("the same either way" in notice for notice in result.notices) != depends


def test_rows_for_her_on_a_sheet_that_only_another_boat_names(write, regatta):
    write("w.csv", "Boat,Name,kg\n" + rows("Petrel", 2) + rows("Gannet", 7))
    result = regatta({"Petrel": {"crew": "w.csv"}, "Gannet": {"crew": [80]}})
    assert verdicts(result) == {"Petrel": "pass", "Gannet": "incomplete"}


@pytest.mark.parametrize("label", ["", "Total", "Yhteensä", "Σύνολο", "Jumlah"])
@pytest.mark.parametrize("at", [0, 3])
def test_a_total_is_known_by_its_arithmetic(weighed, label, at):
    lines = ["A;80", "B;75", "C;78"]
    lines.insert(at, f"{label};233")
    result = weighed("\n".join(["name;weight", *lines]))
    assert (result.verdict, crew_weights(result)) == ("pass", [233])
    assert "3 people" in said(result, "pass")
    assert (set_aside(result), result.questions) == ([at + 2], ())


def test_each_boats_total_and_the_fleets(fleet):
    body = rows("Gannet", 3) + ",,285\n" + rows("Petrel", 2, 70) + "Total,,140\nAlle,,425\n"
    result = fleet(body, ("Gannet", "Petrel"))
    assert (result.verdict, crew_weights(result)) == ("pass", [285, 140])


def test_a_total_may_count_those_ashore_and_be_rounded(weighed):
    sheet = "name,weight,aboard\nA,80.2,y\nB,75.2,y\nC,78.2,y\nD,90,n\n,{},\n"
    for total in (234, 323.6):
        assert crew_weights(weighed(sheet.format(total))) == [233.6]


def test_a_total_that_does_not_add_up_is_no_pass(weighed):
    result = weighed("name,weight\nA,80\nB,75\nTotal,665\n")
    assert "row 4: the total, 665 kg, is not the sum" in said(result, "unchecked")


def test_a_sailor_who_weighs_what_the_others_do_is_weighed(weighed):
    sheet = "name,weight\nA,50\nB,55\nC,105\n"
    assert crew_weights(weighed(sheet)) == [210]
    assert weighed(sheet, printed={"CrewWT": 200}).verdict == "incomplete"
    hers = {"C 105": "read"}
    assert weighed(sheet, printed={"CrewWT": 200}, words=hers).verdict == "fail"


def test_a_sailor_weighed_twice(weighed):
    sheet = "name,weight\n" + "".join(f"{name},95\n" for name in "ABCDEa")
    assert "row 7: a may be weighed twice" in notices(weighed(sheet))
    # Five people are 475 kg and six are 570, against a minimum of 630 - 130.
    result = weighed(sheet, printed={"CrewWT": 630}, race={"minimum_crew_weight": True})
    assert result.verdict == "incomplete"


def test_a_blank_among_ticks_may_mean_ashore(weighed):
    sheet = "name,weight,aboard\nA,200,x\nB,200,x\nC,90,\n"
    assert weighed(sheet).verdict == "pass"
    assert weighed(sheet, race={"minimum_crew_weight": True}).verdict == "incomplete"


@pytest.mark.parametrize(
    ("header", "cell", "verdict"),
    [
        ("Gear", "5", "pass"),
        ("Reweigh", "heavier", "pass"),
        ("Abord", "maybe", "incomplete"),
        ("", "5", "pass"),
        ("Weighed on", "2026-06-12", "pass"),
        ("Job", "bow", "pass"),
    ],
)
def test_an_unknown_column_is_a_question(weighed, header, cell, verdict):
    sheet = f"name,weight,{header}\nA,80,{cell}\nB,70,\n"
    result = weighed(sheet)
    assert result.verdict == verdict
    assert f'column "{header or "column 3"}"' in questions(result)
    assert weighed(sheet, strict=True).verdict == "incomplete"


@pytest.mark.parametrize("header", ["Age", "Note: gear"])
def test_a_column_that_is_set_aside_is_no_question(weighed, header):
    result = weighed(f"name,weight,{header}\nA,80,90\nB,70,\n", strict=True)
    assert (result.verdict, set_aside(result)) == ("pass", [header])


def test_a_row_outside_the_table_is_a_question(weighed):
    assert 'row 1: "A 80" stands above the header' in questions(weighed("A,80\nname,weight\nB,70"))
    more = weighed(workbook([["name", "weight"], ["A", 80]], More=[["B", 70]]))
    assert (more.verdict, 'sheet "More"' in questions(more)) == ("pass", True)
    assert weighed("Max per person,120\nname,weight\nB,70\n", strict=True).verdict == "pass"


def test_a_boat_merged_over_her_crew(write, regatta):
    body = [["Petrel", "A", 70], ["Petrel", "B", 70], ["Gannet", "C", 80], [None, "D", 90]]
    write("w.xlsx", workbook([["boat", "name", "kg"], *body], "A4:A5"))
    result = regatta({"Petrel": {}, "Gannet": {}}, crew="w.xlsx")
    assert (result.verdict, crew_weights(result)) == ("pass", [140, 170])


def test_two_ditto_marks_do_not_swallow_a_row(weighed):
    with pytest.raises(InputError, match="row 3: a quotation mark"):
        weighed('club,name,weight\nHSK,A,80\n",B,90\n",C,70\n')


def seven(line):
    return "".join(line.format(f"P{n}") + "\n" for n in range(7))


@pytest.mark.parametrize(
    "sheet",
    [
        "name,weight,Weighed (kg)\n" + seven("{},85,90"),
        "name,weight,Checked weight\n" + seven("{},85,90"),
        "name,weight\n" + seven("{},85") + "Total,approx 680",
        "name,weight,notes\n" + seven("{},85,") + "Total,,680 in all",
        "name,weight,total\n" + seven("{},85,680"),
        "name,weight,notes\n" + seven("{},187,lb"),
        "name,weight,notes\n" + seven("{},85,9"),
        "name,weight,role\n" + seven("{},85,9"),
        "Boat:,Tern\nname,weight\n" + seven("{},85"),
        "name,weight,Team\n" + seven("{},85,Tern"),
        "name,weight,role\n" + seven("{},85,") + "Q,85,reserve",
        "name,weight\n" + seven("{},85") + "P1 (re-weigh),84",
    ],
)
def test_a_sheet_that_could_mean_another_weight_is_no_pass(write, regatta, sheet):
    write("w.csv", sheet)
    assert status(regatta({"Gannet": {"crew": "w.csv"}}), "Input") == "unchecked"


SEVEN = [["name", "role", "kg"], *([f"P{n}", "", 85] for n in range(7))]


@pytest.mark.parametrize(
    ("sheet", "place"),
    [
        *(
            (f"{name},65\nname,weight\n" + seven("{},85"), "row 1")
            for name in ("Benjamin Aho", "Max Berg", "Max", "Skipper:")
        ),
        ("Skipper: Sam 95 kg\nname,weight\n" + seven("{},85"), "row 1"),
        (workbook(SEVEN, Late=[["Z", "bow", 95]]), 'sheet "Late", row 1'),
        (workbook(SEVEN, Again=[["name", "new kg"], ["A", 90]]), 'sheet "Again", row 2'),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "workbook",
)
def test_a_further_weight_that_would_be_too_much_is_no_pass(weighed, sheet, place):
    assert f"{place}: the row is not read" in said(weighed(sheet), "unchecked")


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ("name,weight\nA,85\nSuma,", "Suma has no weight"),
        ("name,weight (kg),unit\nA,85,lb", "in lb and in kg"),
        (workbook([["name", "kg"], ["A", 80], ["bow"]], "B2:B3"), "one weight is merged"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "workbook",
)
def test_a_weight_out_of_its_place_is_refused(weighed, sheet, cause):
    with pytest.raises(InputError, match=cause):
        weighed(sheet)


@pytest.mark.parametrize(
    "sheet",
    [
        "Crew weight\nname,weight\nA,80\nRaja,90",
        "name,weight\nA,80\nB,90\nTotal,170\nCertificate limit,600\nMargin,430\nMedian,85",
        "name,weight,Running total,club\nA,80,80,Naval Reserve YC\nB,90,170,",
        pytest.param(
            workbook([["name", "kg"], ["A", 80], ["B", 90]], Summary=[["Spare", 60]]), id="summary"
        ),
        "Bow number,34\nMax crew weight,170\nname,weight\nA,80\nB,90",
        "Boat: Gannet\nname,weight,total,class,OK\nA,80,,1,x\nB,90,170,1,x",
        "name,weight,aboard\nA,80,✓\nB,90,✓\n-,-,-\nAverage,85,",
        "boat,no,name,kg\nTern,1,C,70\nTern Total,,,70\nGannet,1,A,80\nGannet,2,B,90\n"
        "Gannet Total,,,170\nGrand Total,,,240",
        "boat,name,kg\nTern,,\n,C,70\nGannet,,\n,A,80\n,B,90\nSigned by the measurer,,",
    ],
)
def test_an_ordinary_sheet_passes(write, regatta, sheet):
    write("w.csv", sheet)
    result = regatta({"Gannet": {"crew": "w.csv"}})
    assert (result.verdict, crew_weights(result)) == ("pass", [170])


@pytest.mark.parametrize("title", ["Weigh-in 2026 kg", "Painot kiloina", "Βάρη σε κιλά"])
def test_a_metric_title_over_an_imperial_boats_weights(weighed, title):
    assert weighed(f"{title}\nname,weight\n" + seven("{},95"), **FEET).verdict == "incomplete"


def test_a_unit_in_a_column_or_in_the_cells_format(weighed):
    assert crew_weights(weighed("name,weight,unit\n" + seven("{},95,kg"), **FEET)) == [665]
    book = openpyxl.load_workbook(io.BytesIO(workbook([["name", "weight"], ["A", 95]])))
    book.active["B2"].number_format = '0.0 "kg"'
    book.save(out := io.BytesIO())
    assert crew_weights(weighed(out.getvalue(), **FEET)) == [95]


@pytest.mark.parametrize(
    ("boat", "sheet"),
    [
        ("Fulmar", "boat,name,kg\n" + rows("INV 21", 6, 90) + "INV 12,Z,90"),
        (
            "Gannet",
            "boat,sail no,kg\n" + "Gannet,INV 34,90\n" * 6 + "Petrel,INV 55,90\nGanet,INV 55,90",
        ),
    ],
)
def test_a_slip_that_names_another_boat_of_the_feed(write, regatta, boat, sheet):
    write("w.csv", sheet)
    assert "could be a slip" in said(regatta({boat: {"crew": "w.csv"}}), "unchecked")
