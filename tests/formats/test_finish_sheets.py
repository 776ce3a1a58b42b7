"""Every cell of a finish sheet is read as the committee meant it, or is refused."""

import datetime as dt

import pytest
from results import column, own_numbers, points, set_aside
from samples import workbook

import invented
import ratingcore
from conftest import ROOT
from ratingcore import InputError
from ratingcore.io.durations import parse_duration

EVENING = dt.datetime(2026, 5, 9, 18)


def elapsed(results):
    return column(results, "elapsed_seconds")


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_workbook_as_libreoffice_saves_it(sheet, kind):
    results = sheet((ROOT / f"tests/workbooks/finishes.{kind}").read_bytes(), start=EVENING)
    assert elapsed(results) == {"Fulmar": 4800, "Tern": 5400, "Skua": 93601}
    assert points(results) == {"Fulmar": 1, "Tern": 4, "Skua": 3}  # Tern's 100% makes it DNF's.
    with pytest.raises(InputError, match='row 2: penalty: "#DIV/0!"'):
        sheet((ROOT / f"tests/workbooks/broken_formula.{kind}").read_bytes())


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_workbook_that_is_cut_short_says_so(sheet, kind):
    with pytest.raises(InputError, match="not a readable workbook"):
        sheet((ROOT / f"tests/workbooks/finishes.{kind}").read_bytes()[:2000])


def test_merged_cells_in_the_header_and_across_a_row(sheet):
    rows = [["Boat", None, "Elapsed", "Code"], [None, None, "min"], ["Tern", None, 90]]
    rows += [["Skua", None, "DNF"], ["Eider", None, 100, "RET"], ["Fulmar", None, 80]]
    results = sheet(workbook(rows, "A1:B2", "A3:B3", "C4:D4", "D5:D6"))
    assert elapsed(results)["Tern"] == 5400
    assert column(results, "code") == {"Tern": None, "Skua": "DNF", "Eider": "RET", "Fulmar": "RET"}


@pytest.mark.parametrize(
    ("text", "unit", "seconds"),
    [
        ("1h30", "", 5400),
        ("1 h 30 min", "", 5400),
        ("1h30m15", "", 5415),
        ("90m30", "", 5430),
        ("1,5 h", "", 5400),
        ("1 hour 5 minutes", "", 3900),
        ("45:10", "mm:ss", 2710),
        ("1:30", "h:mm", 5400),
        ("13045", "hhmmss", 5445),
        ("1.5", "days", 129600),
        ("0.0625", "h:mm:ss", 5400),
    ],
)
def test_durations(text, unit, seconds):
    assert parse_duration(text, unit) == seconds


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        *((t, "") for t in ("1h5", "1d12", "1h300", "1h75m", "30m1h", "013045", "1:30:15:50")),
        *((t, "") for t in ("1.30", "1.5", "1 30", "h", "1x30")),
        ("90", "h:mm:ss"),
        ("90", "ticks"),
    ],
)
def test_a_duration_with_two_readings_or_none_is_refused(text, unit):
    with pytest.raises(InputError, match="h:mm:ss"):
        parse_duration(text, unit)


def test_a_pursuit_over_midnight(score):
    event = {"ruleset": "finrating", **own_numbers("tot", Slow=0.8, Fast=1)}
    race = {"method": "pursuit", "option": "custom", "distance": 10, "start": "2026-06-19 23:50"}
    times = {"Slow": {"start": "23:50", "finish": "01:55"}}
    results = score(times | {"Fast": {"start": "00:15", "finish": "02:00"}}, event, **race)
    assert column(results) == {"Slow": 7500, "Fast": 7800}
    with pytest.raises(InputError, match="Fast starts before the first start"):
        score(times | {"Fast": {"start": "23:40", "finish": "02:00"}}, event, **race)


@pytest.mark.parametrize(
    ("text", "start", "seconds"),
    [
        ("boat,start,finish\nTern,00:15:00,02:00:00", "23:50", 6300),
        ("boat,start,finish\nTern,23:40:00,01:40:00", "23:50", 7200),
        ("boat,start,finish,date\nTern,23:55:00,01:55:00,2026-05-10", "23:50", 7200),
        ("boat,Finish (UTC)\nTern,09:00:00", "11:00", 3600),
        ("boat,finish\nTern,23:30:00Z", "01:00", 5400),
        ("boat,finish\nTern,04:30:00", "10:30", 18 * 3600),
    ],
)
def test_midnight_and_zones(sheet, text, start, seconds):
    results = sheet(text, {"timezone": "Europe/Helsinki"}, start=f"2026-05-09 {start}")
    assert elapsed(results) == {"Tern": seconds}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("boat,finish\nSkua,12:50:00\nTern,1:05:00", "row 3: .*use the 24-hour clock"),
        ("boat,time\nSkua,1:30:00", "row 2: .*could be an elapsed time"),
        ("boat,elapsed,Time penalty\nSkua,3600,\nTern,3700,two minutes", "row 3: "),
        ("boat,elapsed,Penalty (min)\nSkua,3600,2", "not a number in a known unit"),
        ("boat,elapsed,Notes\nSkua,3600,DSQ after protest", "put it in the code column"),
        ("boat,elapsed,Notes\nSkua,3600,20% penalty", "put it in the penalty column"),
        ("Tern,3000\nboat,elapsed\nSkua,3600", "row 1: this looks like a row"),
        ("boat,elapsed,code\nSkua,DNF,DNS", "the codes DNF and DNS"),
        ("boat,elapsed,code\nSkua,3600,?", "is not understood"),
        ("boat,code,redress,points\nSkua,RDG,2,3", "redress and points differ"),
    ],
)
def test_a_cell_that_could_change_a_place_stops_the_race(sheet, text, cause):
    with pytest.raises(InputError, match=cause):
        sheet(text)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Place", ("1", "2")),
        ("Corrected time", ("0:59:00", "1:02:00")),
        ("Club", ("HSK", "NJK")),
        ("note: laps", ("3", "2")),
        ("Remarks", ("protest flag", "")),
    ],
)
def test_a_column_that_cannot_is_set_aside(sheet, header, cells):
    results = sheet("boat,elapsed,{}\nSkua,3600,{}\nTern,3700,{}".format(header, *cells))
    assert (results.notices, set_aside(results)) == ((), [header])


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(("TCF", "0.98"), ("Gun", "10:40"), ("Datum", "10.5.2026"), ("", "20")),
        *(("Time corr", "+5:00"), ("Corrected start", "11:50:00"), ("Distance", "5.2 NM")),
    ],
)
def test_any_other_column_is_a_question(sheet, header, cell):
    (question,) = sheet(f"boat,elapsed,{header}\nSkua,3600,{cell}\nTern,3700,").questions
    assert question.place.endswith(f'column "{header or "column 3"}"')


def test_a_class_column_must_agree_with_the_entries(sheet):
    text = "boat,elapsed,class\nSkua,3600,A\nTern,3700,B"
    assert "all boats are scored together" in sheet(text).notices[0]
    entries = [{"boat": "Skua", "class": "A"}, {"boat": "Tern", "class": "B"}]
    assert sheet(text, {"entries": entries}).notices == ()
    with pytest.raises(InputError, match="row 3: INV 7 Tern is in class B, and this row says A"):
        sheet(text.replace(",B", ",A"), {"entries": entries})


@pytest.mark.parametrize("header", ["Αρ. Ιστίου;Ώρα τερματισμού", "ΑΡΙΘΜΟΣ ΠΑΝΙΟΥ;ΤΕΡΜΑΤΙΣΜΟΣ"])
def test_greek_headers_and_a_sail_number_stored_as_a_figure(sheet, write, header):
    write("f.json", [invented.certificate(1, SailNo="12")])
    results = sheet(f"{header}\n12.0;11:30:00".encode("cp1253"), {"certificates": ["f.json"]})
    assert elapsed(results) == {"Invented 1": 3600}


@pytest.mark.parametrize(
    ("name", "page"),
    [("Żółć Łódź", "cp1250"), ("Чайка", "cp1251"), ("海の風", "cp932"), ("Yö Äijä", "mac-roman")],
)
def test_the_boats_names_show_the_code_page(sheet, write, name, page):
    write("f.json", [invented.certificate(1, YachtName=name)])
    results = sheet(f"boat;elapsed\n{name};3600".encode(page), {"certificates": ["f.json"]})
    assert elapsed(results) == {name: 3600}


def test_words_enough_show_the_code_page_without_any_names(write):
    names = ["Северный ветер", "Надежда", "Мария", "Чайка"]
    table = "type,season,FinRating\n" + "".join(f"{name},2026,0.9\n" for name in names)
    fleet = ratingcore.read_certificates(write("t.csv", table.encode("cp1251")))
    assert [each.name for each in fleet] == names


def test_an_error_names_a_guessed_code_page(sheet):
    with pytest.raises(InputError, match=r"(?s)no boat .*read as windows-1252.*--encoding"):
        sheet("boat;elapsed\nŻółć;3600".encode("cp1250"))


def test_a_corrected_time_below_zero_is_refused(score):
    with pytest.raises(InputError, match="B would be corrected to -0:10:00"):
        score(
            {"A": 3600, "B": 3600},
            own_numbers("tod", A=600, B=670),
            option="custom",
            method="time-on-distance",
            distance=60,
        )


def test_two_predicted_times_for_one_boat_must_agree(sheet, write):
    write("p.csv", "boat,predicted\nTern,3500\n")
    with pytest.raises(InputError, match="also predicted 0:58:20"):
        sheet("boat,elapsed,predicted\nTern,3600,3400", method="weather-routing", predicted="p.csv")


def test_a_date_beside_a_dated_finish_must_agree_with_it(sheet):
    text = "boat,finish,date\nTern,2026-05-09 12:00:00,{}\n"
    assert sheet(text.format("9.5.2026")).races[0].results[0].elapsed_seconds == 5400
    with pytest.raises(InputError, match=r"row 2: the finish, .* is not on 10.5.2026"):
        sheet(text.format("10.5.2026"))


def test_a_row_that_cannot_be_read_and_one_that_names_no_boat_are_told_together(sheet):
    with pytest.raises(InputError, match=r'row 2: no boat "Dodo".*\n.*row 3: .*25:61'):
        sheet("boat,finish\nDodo,12:00:00\nTern,25:61:00\n")


def test_a_date_beside_an_undated_start_must_be_that_of_the_start_or_the_finish(sheet):
    text = "boat,start,finish,date\nTern,10:30:00,2026-05-10 09:00:00,{}\n"
    for day in ("2026-05-09", "2026-05-10"):
        assert sheet(text.format(day)).races[0].results[0].elapsed_seconds == 22.5 * 3600
    with pytest.raises(InputError, match="is not on 2026-05-20"):
        sheet(text.format("2026-05-20"))


def test_an_elapsed_time_that_ends_on_her_date_settles_her_start(sheet):
    text = "boat,start,date,elapsed\nTern,10:30:00,2026-05-10,{}\n"
    assert sheet(text.format("20:00:00")).races[0].results[0].elapsed_seconds == 72_000
    with pytest.raises(InputError, match="could be on 2026-05-09 or on her date"):
        sheet(text.format("2:00:00"))


def test_a_stray_row_that_names_a_table_boat_by_her_type_is_refused(sheet):
    entries = ["Tern", {"sail_number": "X1", "type": "Invented Cruiser 29"}]
    event = {"ruleset": "finrating", "table": "finrating-table.csv", "entries": entries}
    with pytest.raises(InputError, match="row 1"):
        sheet("Invented Cruiser 29,13:40:00\nboat,finish\nTern,13:00:00", event, option="finrating")


def test_an_entrys_name_stays_as_typed_and_a_method_must_have_a_name(sheet):
    text = "boat,elapsed\nINV 7,3600"
    assert sheet(text, {"entries": [{"boat": "INV 7", "name": "2.0"}]}).series[0].name == "2.0"
    with pytest.raises(InputError, match=r"races\[1\]\.method: is empty"):
        sheet(text, method="")


def test_rescoring_leaves_the_committees_wind_out(sheet):
    race = {"method": "polar-curve", "option": "aph", "distance": 10}
    text, times = "boat,elapsed\nTern,7000\nGannet,6500", []
    for wind in ({}, {"scoring_wind": 20}):
        sheet(text, **race, **wind)
        result = ratingcore.rescore("e.toml", ["windward-leeward"], method="polar-curve")
        times.append({boat.name: boat.placings[1].corrected_seconds for boat in result.boats})
    assert times[0] == times[1]
