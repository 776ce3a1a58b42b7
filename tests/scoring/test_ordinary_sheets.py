"""The finish sheets that clubs really keep. Under Portsmouth, corrected = elapsed * 1000 / PY."""

import datetime as dt

import pytest
from results import column, notices, points, questions
from samples import workbook

import ratingcore
from ratingcore import InputError

ENTRIES = "Boat,PY\nAuk,1000\nBrant,1200\n"
EVENING = dt.datetime(2026, 5, 13, 19)


@pytest.fixture
def club(write):
    def scored(finishes, entries=ENTRIES, races=({},), answers=(), **event):
        write("f.csv", finishes)
        if entries:
            write("entries.csv", entries)
            event["entries"] = "entries.csv"
        listed = [{"start": EVENING, "finishes": "f.csv", **race} for race in races]
        write("e.toml", {"ruleset": "portsmouth", "races": listed, **event})
        return ratingcore.score("e.toml", **dict(answers))

    return scored


def test_a_clubs_own_headers_and_words(club):
    columns = {"Zahl": "number", "Sailed Time": "elapsed", "Jury": "code", "Transponder": "note"}
    results = club(
        "Boat,Sailed Time,Transponder,Jury\nAuk,0:50:00,4711,\nBrant,0:55:00,4712,raus\n"
        "Coot,0:54:00,4720,",
        "Boat,Zahl\nAuk,1000\nBrant,1200\nCoot,1100",
        columns=columns,
        words={"raus": "DSQ"},
        strict=True,
    )
    assert column(results) == {"Coot": 2945, "Auk": 3000, "Brant": None}
    assert (results.questions, results.notices) == ((), ())


@pytest.mark.parametrize(
    ("entries", "finishes"),
    [
        ("Boat,Sail No,PY\nAnn,IRL 1234,1000\nBo,GBR 567,1200", "Sail No,Elapsed\n1234,{}\n567,{}"),
        ("Boat,Sail No,PY\nAnn,1234,1000\nBo,567,1200", "Sail No,Elapsed\nIRL 1234,{}\n567,{}"),
        (
            "Helm,SailNo,Type,PY\nAnn,11,Skiff,1000\nBo,11,Scow,1200",
            "Class,SailNo,Elapsed\nSkiff,11,{}\nScow,11,{}",
        ),
        ("Helm,SailNo,PY\nAnn,11,1000\nBo,11,1200", "SailNo,Helm,Elapsed\n11,Ann,{}\n11,Bo,{}"),
        ("Helm,PY\nAnn,1000\nBo,1200", "Helm,Elapsed\nAnn,{}\nBo,{}"),
    ],
)
def test_a_boat_is_found_as_her_club_calls_her(club, entries, finishes):
    results = club(finishes.format("0:50:00", "0:55:00"), entries)
    assert (column(results), results.questions) == ({"Bo": 2750, "Ann": 3000}, ())


def test_a_bare_number_that_two_entries_have_is_refused(club):
    with pytest.raises(InputError, match="matches 2 boats"):
        club("Sail No,Elapsed\n12,3000", "Boat,Sail No,PY\nAuk,IRL 12,1000\nBrant,GBR 12,1200")


def test_each_boat_is_given_the_most_laps_of_her_class(club):
    entries = "Boat,Fleet,PY\nAuk,Fast,1000\nBrant,Fast,1200\nCoot,Slow,1000"
    results = club("Boat,Elapsed,Laps\nAuk,0:50:00,4\nBrant,0:48:00,3\nCoot,0:40:00,2", entries)
    assert column(results) == {"Auk": 3000, "Brant": 3200}  # 2880 * 4 / 3 / 1.2
    assert column(results, "elapsed_seconds") == {"Auk": 3000, "Brant": 2880}
    assert results.races[1].results[0].corrected_seconds == 2400
    with pytest.raises(InputError, match="row 3: Brant has a time and no laps"):
        club("Boat,Elapsed,Laps\nAuk,0:50:00,4\nBrant,0:48:00,\nCoot,0:40:00,2", entries)


def test_a_number_for_one_race(club):
    sheet = "Boat,PY,Elapsed\nAuk,1150,0:50:00\nBrant,1200,0:55:00"
    with pytest.raises(InputError, match=r'"f\.csv/PY" = "number used"'):
        club(sheet)
    assert column(club(sheet, columns={"f.csv/PY": "number used"})) == {"Auk": 2609, "Brant": 2750}


def test_a_number_used_in_place_of_a_certificates(sheet):
    results = sheet("boat,elapsed,number used\nTern,1000,0.9\nGannet,1000,")
    assert column(results) == {"Tern": 900, "Gannet": 963}


def test_with_no_entry_list_each_sheets_numbers_hold_for_its_race(club, write):
    write("g.csv", "Boat,PY,Elapsed\nAuk,1250,3000\nCoot,1000,2500")
    results = club("Boat,PY,Elapsed\nAuk,1000,3000", None, [{}, {"finishes": "g.csv"}])
    seconds = [{b.name: b.corrected_seconds for b in race.results} for race in results.races]
    assert seconds == [{"Auk": 3000, "Coot": None}, {"Auk": 2400, "Coot": 2500}]
    write("g.csv", "Boat,PY,Elapsed\nAuk,,3000")
    with pytest.raises(InputError, match=r"g\.csv, row 2: she has no number"):
        club("Boat,PY,Elapsed\nAuk,1000,3000", None, [{}, {"finishes": "g.csv"}])


@pytest.mark.parametrize(
    ("names", "cells"),
    [
        (("Race 1", "Race 2"), ("1", "R2")),
        (("Morning", "Evening"), ("morning", "2")),
        (("Race 2", "Race 3"), ("2", "3")),
    ],
)
def test_one_sheet_for_several_races(club, names, cells):
    rows = "{0},Auk,3000\n{1},Auk,3000\n{0},Brant,4000\n{1},Brant,3000".format(*cells)
    results = club(f"Race,Boat,Elapsed\n{rows}", races=[{"name": name} for name in names])
    assert [points(results, 0), points(results, 1)] == [
        {"Auk": 1, "Brant": 2},
        {"Auk": 2, "Brant": 1},
    ]
    assert results.notices == ()


def test_a_race_that_is_not_on_the_shared_sheet_is_not_yet_sailed(club):
    assert len(club("Race,Boat,Elapsed\n1,Auk,3000", races=[{}, {}]).races) == 1


def test_a_tab_for_each_race(club):
    header = ["Boat", "Elapsed"]
    tabs = {"Race 2": [header, ["Brant", 3000]], "R1": [header, ["Auk", 3000]]}
    results = club(workbook([], **tabs), races=[{}, {}])
    assert [race.results[0].name for race in results.races] == ["Auk", "Brant"]
    assert (results.questions, "share" in notices(results)) == ((), False)
    with pytest.raises(InputError, match='no sheet is named "Race 2"'):
        club(workbook([], R1=tabs["R1"]), races=[{}, {}])


@pytest.mark.parametrize("entries", ["Boat\nAuk\nBrant\nCoot", None])
def test_a_level_class_is_scored_by_its_places(club, entries):
    race = {"method": "finish-order"}
    results = club("Place,Boat,Code\n1,Brant,\n2nd,Auk,\n,Coot,DNF", entries, [race], ruleset="orc")
    assert points(results) == {"Brant": 1, "Auk": 2, "Coot": 4}
    assert set(column(results, "elapsed_seconds").values()) == {None}


def test_places_are_not_corrected_as_if_they_were_times(club):
    ranking = {"name": "On handicap", "method": "time-on-time"}
    with pytest.raises(InputError, match="it has only places"):
        club("Place,Boat\n1,Brant\n2,Auk", races=[{"method": "finish-order"}], rankings=[ranking])


def test_a_clubs_own_code(club):
    entries = "Boat,PY\nAuk,1000\nBrant,1000\nCoot,1000\nDunlin,1000"
    sheet = "Boat,Elapsed,Code\nAuk,1:00:00,\nBrant,,RTD\nCoot,0:59:00,RAF\nDunlin,,OOD"
    with pytest.raises(InputError, match='row 5: unknown code "OOD"'):
        club(sheet, entries)
    results = club(sheet, entries, codes={"OOD": 2})
    assert (points(results), results.notices) == (
        {"Auk": 1, "Dunlin": 2, "Brant": 5, "Coot": 5},
        (),
    )


def test_a_code_among_the_points_stops_the_race(club):
    sheet = "Boat,Elapsed,Points\nAuk,1:00:00,1\nBrant,0:59:00,4 DSQ"
    with pytest.raises(InputError, match='"4 DSQ" under "Points" is not applied') as raised:
        club(sheet)
    for offer in raised.value.questions[0].answers:
        assert club(sheet, answers=offer).questions == ()


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Corinthian", ("yes", "no")), ("Hcap", ("0.8742", "0.9646")), ("Mark 1", ("11:00", "11:02"))],
)
def test_a_sheet_that_the_first_release_scored_is_still_scored(sheet, run, header, cells):
    results = sheet("boat,elapsed,{}\nTern,5500,{}\nGannet,4941,{}".format(header, *cells))
    assert column(results) == {"Gannet": 4759, "Tern": 4808}
    run("score", "e.toml")


SHEET = "Boat,Elapsed\nAuk,3000\nBrant,3000"
LATE = {"start": EVENING.replace(hour=23), "time_limit": "7:00:00"}


@pytest.mark.parametrize(
    ("finishes", "more", "asked"),
    [
        (SHEET, {"entries": "Boat,PY,Credit\nAuk,1000,18\nBrant,1200,0"}, 'column "Credit"'),
        (SHEET, {"entries": "Boat,Fleet,PY\nAuk,Open|Skiff,1000\nBrant,Open,1000"}, "rankings"),
        (
            SHEET,
            {"entries": "Boat,PY,Notes\nAuk,1000,\nBrant,1200,\nCoot,900,withdrawn"},
            "an entry",
        ),
        (SHEET, {"races": [LATE]}, "is taken as a duration"),
        ("Boat,Finish\nAuk,7:40:00\nBrant,7:55:00", {}, "Which clock is it?"),
        ("Boat,Elapsed,Code\nAuk,3000\nBrant,,DNF", {}, "fewer cells than headers"),
        ("Boat,Elapsed,Penalty\nAuk,3000,2\nBrant,3000,", {}, "is taken as 2%"),
        ("Start 19:05\nBoat,Finish\nAuk,20:00:00", {}, "title has a start at 19:05"),
        ("Boat,Start,Finish\nAuk,19:05:00,20:00:00\nBrant,,20:00:00", {}, "start is blank"),
        ("Race,Boat,Elapsed\n1,Auk,3000\n7,Brant,3000", {}, 'is "7"'),
        (
            "Boat,Sail no,Elapsed\nAuk,INV 99,3000",
            {"entries": "Boat,Sail no,PY\nAuk,INV 1,1000"},
            '"INV 99" is taken to be INV 1 Auk',
        ),
    ],
)
def test_each_answer_to_a_scorers_question_closes_it(club, run, finishes, more, asked):
    if "Sail no" in finishes:
        finishes, more = finishes + "\nBrant,,3000", {"entries": more["entries"] + "\nBrant,,1000"}
    results = club(finishes, **more)
    assert asked in questions(results)
    assert "with 1 open question" in run("score", "e.toml", "--strict", status=3).stdout
    for offer in results.questions[0].answers:
        answered = club(finishes, answers=offer, **more)
        assert (answered.questions, "matches nothing" in notices(answered)) == ((), False), offer


def test_a_twelve_hour_clock(club):
    results = club("Boat,Finish (12 h)\nAuk,7:40:00\nBrant,19:55:00")
    assert column(results, "elapsed_seconds") == {"Auk": 2400, "Brant": 3300}


@pytest.mark.parametrize("header", ["Mark 1", "Day", "Type", "Race"])
def test_a_code_in_a_column_that_only_describes_stops_the_race(club, header):
    with pytest.raises(InputError, match=f'"DSQ" under "{header}" is not applied'):
        club(f"Boat,Elapsed,{header}\nAuk,3000,DSQ\nBrant,3000,")


def test_a_remark_can_be_answered_as_the_code_that_it_has(club):
    sheet = "Boat,Elapsed,Remarks\nAuk,2000,DSQ after protest\nBrant,3000,new sails"
    with pytest.raises(InputError) as raised:
        club(sheet)
    assert points(club(sheet, answers=raised.value.questions[0].answers[0])) == {
        "Brant": 1,
        "Auk": 3,
    }


@pytest.mark.parametrize("remark", ["Jury: 5 minutes deducted", "only 2 laps", "started 11:05"])
def test_a_figure_in_a_finishers_remark_is_a_question(club, remark):
    assert remark in questions(club(f"Boat,Elapsed,Notes\nAuk,3000,{remark}\nBrant,3000,"))


def test_unequal_laps_under_another_header_stop_the_race(club):
    with pytest.raises(InputError, match=r'"f\.csv/No\. of laps" = "laps"'):
        club("Boat,Elapsed,No. of laps\nAuk,3000,4\nBrant,2880,3")


@pytest.mark.parametrize(
    "laps", [("2.5", "2.5"), ("all", "all"), ("3", ""), ("0:20:00", "0:21:00")]
)
def test_laps_that_do_not_differ_change_nothing(club, laps):
    results = club("Boat,Elapsed,Laps\nAuk,3000,{}\nBrant,3300,{}".format(*laps))
    assert column(results) == {"Auk": 3000, "Brant": 2750}


def test_a_race_column_that_only_labels_the_starts_drops_no_boat(club):
    results = club("Race,Boat,Elapsed\nCruisers,Auk,3000\nRacers,Brant,3300")
    assert column(results) == {"Auk": 3000, "Brant": 2750}


def test_setting_a_race_aside_keeps_the_boat_with_its_number(club):
    entries, sheet = "Boat,Sail no,PY\nAuk,3,1000", "Race,Sail no,Elapsed\n1,3,3000\n3,3,3100"
    offer = club(sheet, entries).questions[0].answers[0]
    assert column(club(sheet, entries, answers=offer)) == {"Auk": 3000}


def test_an_answer_for_one_file_is_none_for_its_namesake_in_another_folder(club, write):
    write("sun/g.csv", "Boat,Elapsed,Penalty\nAuk,3000,20\nBrant,3700,")
    write("sat/g.csv", "Boat,Elapsed,Penalty\nAuk,3000,2\nBrant,3700,")
    races = [{"finishes": f"{day}/g.csv"} for day in ("sat", "sun")]
    offer = club(SHEET, races=races).questions[0].answers[1]
    results = club(SHEET, races=races, answers=offer)
    assert [points(results, at)["Auk"] for at in (0, 1)] == [3, 1.6]


def test_a_race_is_never_scored_from_another_races_tab(club):
    tabs = {
        "Race 1": [["Boat", "ET"], ["Auk", "0:50:00"]],
        "Race 2": [["Boat", "Elapsed"], ["Auk", 9]],
    }
    with pytest.raises(InputError, match="The likeliest is row 1: Boat, ET"):
        club(workbook([], **tabs))


def test_a_column_for_each_race(club):
    sheet = "Boat,R1,R2\nAuk,3000,kesk\nBrant,,3300"
    results = club(sheet, races=[{}, {}], columns={"R*": "elapsed"}, words={"kesk": "RET"})
    assert [points(results, at) for at in (0, 1)] == [
        {"Auk": 1, "Brant": 3},
        {"Auk": 3, "Brant": 1},
    ]


def test_columns_of_hours_minutes_and_seconds(club):
    columns = {"Hrs": "elapsed (h)", "Mins": "elapsed (min)", "Secs": "elapsed (s)"}
    results = club("Boat,Hrs,Mins,Secs\nAuk,1,2,3\nBrant,,DNF,", columns=columns)
    assert column(results) == {"Auk": 3723, "Brant": None}


def test_a_number_used_has_the_range_of_its_system(club):
    with pytest.raises(InputError, match=r"number used = 11\.5 is outside 300 to 3000"):
        club("Boat,Elapsed,Number used\nAuk,3000,11.5")


def test_a_name_that_may_be_another_boats_is_not_taken_in_silence(club):
    entries = "Boat,Sail no,PY\nAuk,12,1000\nAuk II Racing,IRL 12,1000"
    assert '"Auk II" is taken to be' in questions(
        club("Sail no,Boat,Elapsed\n12,Auk II,3000", entries)
    )
    with pytest.raises(InputError, match='no boat "GBR 12"'):
        club("Sail no,Elapsed\nGBR 12,3000", entries)


def test_with_no_entry_list_a_helm_tells_two_boats_apart(club):
    results = club("Sail no,Helm,PY,Elapsed\n12,Ann,1000,3000\n12,Bo,1200,3300", None)
    assert column(results) == {"Bo": 2750, "Ann": 3000}


def test_a_count_of_the_entries_is_no_entry(club):
    results = club(
        "Place,Boat\n1,Auk",
        "Boat\nAuk\nBrant\nTotal entries: 2",
        [{"method": "finish-order"}],
        ruleset="orc",
    )
    assert points(results) == {"Auk": 1, "Brant": 3}


@pytest.mark.parametrize(
    "sheet",
    [
        "Race,Boat,Elapsed\n1,Auk,3000\n,Brant,4000\n2,Auk,3000\n,Brant,3000",
        "Race 1,\nBoat,Elapsed\nAuk,3000\nBrant,4000\nRace 2,\nBoat,Elapsed\nAuk,3000\nBrant,3000",
    ],
)
def test_a_block_for_each_race(club, sheet):
    results = club(sheet, races=[{}, {}])
    assert [race.results[0].name for race in results.races] == ["Auk", "Brant"]
    assert ("taken to be that of the row above" in questions(results)) == sheet.startswith("Race,")


@pytest.mark.parametrize(
    ("sheet", "asked"),
    [
        (f"Brant DSQ after protest\n{SHEET}", "stands above the header"),
        ("Start postponed to 19:10\nBoat,Finish\nAuk,20:00:00", "has a start at 19:10"),
        (workbook([["Boat", "Elapsed"], ["Auk", 3000]], Notes=[["Auk disqualified"]]), "and says"),
    ],
    ids=["a code", "a start", "a sheet of notes"],
)
def test_a_decision_outside_the_table_is_a_question(club, sheet, asked):
    results = club(sheet)
    assert asked in questions(results)
    assert club(sheet, answers=results.questions[0].answers[-1]).questions == ()


def test_a_remark_that_is_answered_as_a_code_outlasts_setting_its_column_aside(club):
    sheet = "Boat,Elapsed,Jury\nAuk,2000,DSQ rule 10\nBrant,3000,"
    results = club(sheet, columns={"Jury": "note"}, words={"DSQ rule 10": "DSQ"})
    assert points(results) == {"Brant": 1, "Auk": 3}
