"""A scorer's sheets that read well, and would give the race to the wrong boat."""

import datetime as dt
import io

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font
from results import column, notices, own_numbers, points, questions, standings, timed
from samples import workbook

import ratingcore
from ratingcore import InputError

NOON = dt.datetime(2026, 5, 9, 12)


def test_a_blank_under_another_start_is_not_taken_for_the_races(sheet):
    rows = "boat,start,finish\nTern,{},13:30:00\nPetrel,12:10:00,13:28:00\nSkua,,13:24:00\n"
    with pytest.raises(InputError, match="row 4: start is blank, which may mean 12:10:00"):
        sheet(rows.format("12:00:00"), start=NOON)
    assert "row 4: start is blank" in notices(sheet(rows.format(""), start=NOON))
    same = "boat,start,finish\nTern,12:00:00,13:30:00\nSkua,,13:24:00\n"
    assert "blank" not in notices(sheet(same, start=NOON))
    days = "boat,date,finish\nTern,2026-05-10,13:30:00\nSkua,,13:24:00\n"
    assert "row 3: date is blank" in notices(sheet(days, start=NOON))


@pytest.mark.parametrize(
    ("header", "cell", "seconds"),
    [
        ("Χρόνος", "1:50:00", 6600),
        ("Χρόνος", "13:50:00", None),
        ("Χρόνος (hh:mm:ss)", "13:50:00", None),
        ("Finish (Race 1)", "13:00:00", 3600),
        ("Time (elapsed)", "15:50:00", 57000),
        ("Elapsed (mm:ss)", "45:10:00", None),
        ("Elapsed (mm:ss)", "1:21:10:00", None),
        ("Elapsed (mm:ss)", "00:45:00", 2700),
        ("Finish (hh:mm:ss UTC)", "10:00:00", 3600),
        ("Finish (Zulu)", "10:00:00", 3600),
        ("Finish GMT", "10:00:00", 3600),
        ("Finish (UTC+2)", "12:00:00", 3600),
        ("Finish (24 h)", "13:00:00", 3600),
        ("Άφιξη", "13:00:00", 3600),
        ("Time (corrected)", "13:00:00", None),
        ("Elapsed (corrected)", "1:00:00", None),
        ("Finish (day 2)", "13:00:00", None),
        ("Finish (10.5.)", "13:00:00", None),
    ],
)
def test_a_header_says_what_its_times_are(sheet, header, cell, seconds):
    def scored():
        return sheet(f"boat,{header}\nTern,{cell}\n", {"timezone": "Europe/Helsinki"}, start=NOON)

    if seconds:
        assert column(scored(), "elapsed_seconds") == {"Tern": seconds}
    else:
        with pytest.raises(InputError, match=r"r\.csv, row 2"):
            scored()


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(("Remarks", text) for text in ("dsq rule 10", "D.S.Q. rule 10", "Retired", "hylätty")),
        *(("Remarks", text) for text in ("penalty 2 places", "ZFP20", "Jury: DSQ", "TLE")),
        *((name, "*") for name in ("OCS", "Retired", "Z flag")),
    ],
)
def test_a_decision_outside_its_column_is_refused(sheet, header, cell):
    with pytest.raises(InputError, match=f'row 2: .* under "{header}"'):
        sheet(f"boat,elapsed,{header}\nTern,3600,{cell}\nSkua,3600,\n")


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Club", "NSC"),
        ("State", "NSW"),
        ("Race date", "9.5.2026"),
        ("Protest", "no"),
        ("Make", "X-41"),
        ("Remarks", "protesti hylätty"),
    ]
    + [(name, "2") for name in ("Pts", "LYS", "PHRF", "Nro", "Built", "Venetyyppi")],
)
def test_an_ordinary_column_is_no_decision(sheet, header, cell):
    results = sheet(f"boat,elapsed,{header}\nTern,3600,{cell}\nSkua,3600,\n")
    assert points(results) == {"Tern": 1, "Skua": 2}
    assert "Warning" not in notices(results)


@pytest.mark.parametrize(
    ("content", "told"),
    [
        ("boat,elapsed,Remarks\nTern,3600,20%", '"20%" under "Remarks"'),
        ("boat,elapsed,penalty\nTern,3600,2", "taken as 2%"),
        ("Start,12:30\nboat,finish\nTern,13:00:00", "title has a start at 12:30"),
        ("boat,finish\nTern,07:10:00\nSkua,07:50:00", "as the afternoon"),
        ("boat,finish\nTern,2026-05-16 19:00\nSkua,2026-05-16 19:30", "every boat took about"),
    ],
)
def test_a_likely_slip_warns(sheet, content, told):
    results = sheet(content, start=NOON.replace(hour=18 if "title" not in told else 12))
    assert [n for n in results.notices if n.startswith("Warning") and told in n]


def test_struck_rows_and_comments_are_told(sheet):
    book = openpyxl.Workbook()
    for row in (["boat", "elapsed"], ["Tern", 3600]):
        book.active.append(row)
    book.active["A2"].font, book.active["B2"].comment = Font(strike=True), Comment("late", "")
    book.save(out := io.BytesIO())
    told = notices(sheet(out.getvalue()))
    assert "struck through" in told
    assert "comments on cells" in told


def test_predicted_times_are_durations_and_nothing_else(sheet, write):
    race = {"method": "weather-routing", "start": NOON}
    with pytest.raises(InputError, match="14:05:00, look like times of day"):
        sheet("boat,finish,predicted\nTern,14:10:00,14:05:00\n", **race)
    write("p.csv", "boat,predicted,code\nTern,2:05:00,DSQ\n")
    with pytest.raises(InputError, match=r"p\.csv, row 2: code is not read"):
        sheet("boat,finish\nTern,14:10:00\n", predicted="p.csv", **race)


def test_a_pursuit_without_a_start_goes_by_the_times_given(score):
    event = {"ruleset": "finrating", "entries": ["Fulmar", "Petrel"]}
    race = {"method": "pursuit", "distance": 12, "fall_back": "never"}
    times = {
        "Fulmar": {"start": "2026-05-09 12:00:00", "finish": "14:22:00"},
        "Petrel": {"start": "2026-05-09 12:20:00", "finish": "14:24:00"},
    }
    assert column(score(times, event, **race)) == {"Fulmar": 8520, "Petrel": 8640}
    with pytest.raises(InputError, match="only some boats have their own start"):
        score(times | {"Petrel": 7440}, event, **race)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("boat,class\nTern,ORC A\nSkua,ORC Α", "Greek letters"),
        ("name,tot\nTern,1\nAuk,", "row 3: she has neither"),
    ],
)
def test_an_entry_list_drops_nothing(score, write, content, cause):
    write("entries.csv", content)
    with pytest.raises(InputError, match=cause):
        score({"Tern": 3600}, {"entries": "entries.csv"})


@pytest.mark.parametrize(
    ("content", "asked"),
    [
        ("Skua\nboat\nTern", 'row 1: "Skua" stands above the header'),
        ("boat,start\nTern,12:00\nSkua,12:10", 'column "start"'),
        ("boat,Division\nTern,A\nSkua,B", 'column "Division"'),
        ("boat,notes\nTern,\nSkua,withdrawn", 'row 3: "withdrawn" under "notes" is not applied'),
        ("boat,Withdrawn\nTern,\nSkua,yes", 'row 3: "yes" under "Withdrawn" is not applied'),
    ],
)
def test_what_an_entry_list_does_not_apply_is_a_question(score, write, content, asked):
    write("entries.csv", content)
    assert asked in questions(score({"Tern": 3600}, {"entries": "entries.csv"}, option="aph"))


def test_discards_counted_after_each_race_are_refused(series):
    with pytest.raises(InputError, match="looks like a count after each race"):
        series("AB", "AB", discards=[0, 0, 0, 1])
    assert standings(series("AB", "AB", discards=[0, 5]))[0] == ("A", 1, 1)


@pytest.fixture
def two_classes(write):
    def event(a=(), b=(), **keys):
        first = [{"boat": "Tern", "elapsed": 3600}, *a]
        second = [{"boat": "Petrel", "elapsed": 3600}, {"boat": "Skua", "elapsed": 3900}]
        races = [{"class": "A", "finishes": first}, {"class": "B", "finishes": second, **dict(b)}]
        races = [race | {"option": "aph"} for race in races]
        return write("e.toml", {"certificates": "fleet.json", "races": races, **keys})

    return event


def test_a_protest_names_her_own_races(two_classes):
    protest = {"boat": "Petrel", "measured_aph": 565.0, "races": ["Race 1"]}
    with pytest.raises(InputError, match="on no sheet of these races; hers are Race 2"):
        ratingcore.score(two_classes(protests=[protest]))
    absent = {"boat": "Gannet", "measured_aph": 500.0}
    assert len(ratingcore.score(two_classes(protests=[absent])).series) == 3


def test_a_code_on_another_classes_sheet_is_not_lost(two_classes):
    entries = [{"boat": b, "class": c} for b, c in (("Tern", "A"), ("Petrel", "B"), ("Skua", "B"))]
    event = two_classes([{"boat": "Petrel", "code": "DSQ"}], {"name": "Race 1"}, entries=entries)
    with pytest.raises(InputError, match="Petrel is in class B, and this sheet is for A"):
        ratingcore.score(event)


def test_one_classes_race_can_be_rescored(two_classes, as_json):
    rescored = as_json("rescore", two_classes(), "--race", "Race 2", "--option", "aph")
    assert {boat["name"] for boat in rescored["boats"]} == {"Petrel", "Skua"}


@pytest.mark.parametrize("code", ["RDG RET", "RDG DSQ"])
def test_a_finisher_with_redress_makes_it_a_race(series, code):
    second = {"A": {"code": "DNF"}, "B": {"code": code, "redress": 1, "elapsed": 100}}
    assert standings(series("AB", second)) == [("B", 1, 3), ("A", 2, 4)]


def test_the_z_flag_and_a_number_of_places_add_up(series):
    sheet = timed(**{name: 100 + n for n, name in enumerate("ABCDEFGHI")})
    sheet["A"] |= {"code": "ZFP", "penalty_places": 2}
    assert points(series(sheet))["A"] == 1 + 2 + 2


def test_last_years_numbers_warn(score):
    race = {"start": dt.datetime(2027, 2, 6, 12), "option": "aph"}
    assert "sailed in 2027 on numbers of 2026" in notices(score({"Tern": 3600}, **race))
    assert "2027" not in notices(score({"Tern": 3600}, {"season": 2026}, **race))


def test_a_boat_with_no_certificate_is_told_under_finrating_6_2(score):
    event = {"ruleset": "finrating", "entries": [{"name": "Auk", "tot": 1}]}
    results = score({"Auk": {"elapsed": 3600, "predicted": 3500}}, event, method="weather-routing")
    assert "none is given for Auk" in notices(results)
    assert "own numbers count only" in notices(results)


def test_a_weekday_must_be_the_one_that_is_taken(sheet):
    rows = "boat,day,finish\nTern,la,22:00:00\nSkua,Sun,{}\n"
    assert column(sheet(rows.format("01:00:00"), start=NOON), "elapsed_seconds")["Skua"] == 46800
    with pytest.raises(InputError, match=r'row 3: .* 2026-05-09, which is not "Sun"'):
        sheet(rows.format("16:35:00"), start=NOON)


def test_a_second_sheet_with_its_own_header_is_another_table(sheet):
    entries = [["Sail no", "Boat", "Owner"], ["INV 7", "Tern", "A"]]
    finishes = [["boat", "elapsed"], ["Tern", 3600], ["Signed: the race officer"]]
    assert points(sheet(workbook(finishes, Entries=entries))) == {"Tern": 1}


@pytest.mark.parametrize("name", ["Signature", "Signed Off", "Page 3"])
def test_a_boat_in_the_last_row_is_no_footer(sheet, name):
    event = own_numbers("tot", **{"Auk": 1, name: 1})
    results = sheet(f"boat,elapsed\nAuk,3600\n{name},3500\n", event, option="custom")
    assert points(results) == {name: 1, "Auk": 2}
