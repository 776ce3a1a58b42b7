"""Files as Windows, spreadsheets and people save and type them."""

import csv
import datetime as dt
import io
from decimal import Decimal

import openpyxl
import pytest
from samples import csv_feed, joined, workbook

import invented
import ratingcore
from ratingcore import InputError
from ratingcore.io.durations import parse_duration
from ratingcore.io.numbers import parse_number
from ratingcore.io.times import split_moment

TABLES = {
    "boats/gannet-sails.csv": ("check", "boats/gannet.toml"),
    "boats/weigh-in.csv": ("check", "boats/tern.toml"),
    "finrating-table.csv": ("check", "boats/table-boat.toml", "-r", "finrating"),
    "event/race1.csv": ("score", "event/spring-cup.toml"),
    "routes/day1.csv": ("course", "from-routes", "routes/day1.csv"),
    "matrix.csv": ("course", "from-matrix", "matrix.csv"),
}
OTHERS = {
    "fleet.json": ("rate", "fleet.json"),
    "typed-certificate.toml": ("rate", "typed-certificate.toml"),
    "solent.toml": ("rate", "fleet.json", "--rules", "solent.toml"),
    "boats/tern.toml": ("check", "boats/tern.toml"),
    "event/spring-cup.toml": ("score", "event/spring-cup.toml"),
}


def typed(cell):
    """What Excel makes of a typed cell."""
    for kind in (float, dt.time.fromisoformat):
        try:
            return kind(cell)
        except ValueError:
            continue
    return cell or None


def finnish(cell):
    return cell.replace(".", ",").replace(":", ".").replace("/", ".")


SAVED_AS = {
    "Finnish": lambda rows: joined([map(finnish, row) for row in rows], ";").encode("cp1252"),
    "quoted decimal commas": lambda rows: joined([[c.replace(".", ",") for c in r] for r in rows]),
    "Unicode text": lambda rows: joined(rows, "\t").encode("utf-16"),
    "sep line": lambda rows: "sep=|\r\n" + joined(rows, "|", quoting=csv.QUOTE_ALL),
    "titled": lambda rows: joined(
        [
            ["Spring Cup, 2026"],
            [],
            *([f" {c.upper()} " for c in r] + ["", ""] for r in rows[:2]),
            [],
            *rows[2:],
            [""] * 3,
        ]
    ),
    "workbook": lambda rows: workbook(
        [[], *([typed(c) for c in r] for r in rows)], Notes=[["Kept dry"]]
    ),
}


def outcome(as_json, command):
    result = as_json(*command, status=int("boats/tern.toml" in command))
    told = ("notices", "reading", "questions")
    return str({key: value for key, value in result.items() if key not in told}).casefold()


@pytest.mark.parametrize("saved", SAVED_AS)
@pytest.mark.parametrize("name", TABLES)
def test_a_table_reads_alike_however_it_was_saved(as_json, write, here, name, saved):
    clean, text = outcome(as_json, TABLES[name]), (here / name).read_text("utf-8")
    rows = list(csv.reader(io.StringIO(text), delimiter=";" if "routes" in name else ","))
    write(name, SAVED_AS[saved](rows))
    assert outcome(as_json, TABLES[name]) == clean


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("name", OTHERS)
def test_json_and_toml_in_any_unicode_with_windows_line_ends(as_json, write, here, name, encoding):
    clean = outcome(as_json, OTHERS[name])
    write(name, (here / name).read_text("utf-8").replace("\n", "\r\n").encode(encoding))
    assert outcome(as_json, OTHERS[name]) == clean


def named_in(write, as_json, name, encoding, *flags):
    write("f.json", [invented.certificate(1, YachtName=name)])
    write("r.csv", f"boat;elapsed\r\n{name.upper()};1.00.00\r\n".encode(encoding))
    event = write(
        "e.toml", {"certificates": "f.json", "races": [{"option": "aph", "finishes": "r.csv"}]}
    )
    return as_json("score", event, *flags)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Αιολία", "windows-1253"), ("Yö Äijä", "windows-1252"), ("Åland", "windows-1252")],
)
def test_greek_and_finnish_code_pages_are_told_apart_and_named(write, as_json, name, encoding):
    result = named_in(write, as_json, name, encoding)
    assert result["races"][0]["results"][0]["name"] == name
    assert encoding in result["notices"][0]


def test_any_other_code_page_can_be_given(write, as_json):
    result = named_in(write, as_json, "Чайка", "cp1251", "--encoding", "cp1251")
    assert result["races"][0]["results"][0]["elapsed_seconds"] == 3600


def test_a_stray_byte_does_not_spoil_the_other_names(write, as_json, here):
    text = (here / "typed-certificate.toml").read_text().replace("Dunlin", "Yö Äijä")
    rating = as_json("rate", write("t.toml", text.encode() + b"# \xe4\n"))
    assert rating["boats"][0]["name"] == "Yö Äijä"
    assert "not UTF-8" in rating["notices"][0]


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [
        ("82,5", None, "82.5"),
        ("1 234,5", None, "1234.5"),
        ("1.234,5", None, "1234.5"),
        ("1,234.5", None, "1234.5"),
        ("1,234", ",", "1.234"),
        ("1,234", ".", "1234"),
        ("1.234", ",", "1234"),
        ("0,125", None, "0.125"),
        ("\u22123", None, "-3"),
        ("1e3", None, "1000"),
        (".5", None, "0.5"),
        ("１２．５", None, "12.5"),
    ],
)
def test_numbers(text, mark, value):
    assert parse_number(text, mark) == Decimal(value)


@pytest.mark.parametrize(
    "text", ["1,234", "1.2.3", "12 13", "NaN", "1e99", "12 stone", "-", "1,2,3"]
)
def test_what_is_no_one_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


@pytest.mark.parametrize(
    "text",
    [
        "13:45:10",
        "13.45.10",
        "1:45:10 PM",
        "1:45:10 μμ",
        "134510",
        "0.573032407",
        "2026-05-19T13:45:10",
        "19.5.2026 klo 13.45.10",
        "19/05/2026 13:45:10",
        "5/19/26 1:45:10 pm",
        "Tue, 19 May 2026 13:45:10",
        "May 19, 2026 13:45:10",
        "19-May-26 13:45:10",
        "46161.573032407",
    ],
)
def test_times_of_day(text):
    dates, clock = split_moment(text)
    assert clock == dt.time(13, 45, 10)
    assert dates == [dt.date(2026, 5, 19)] * (len(text) > 11)


@pytest.mark.parametrize(
    "text", ["26:03:04", "26.03.04", "1:02:03:04", "1d 2h 3m 4s", "1 day, 2:03:04", "93784"]
)
def test_durations(text):
    assert parse_duration(text) == 93784


def test_what_is_ambiguous_says_how_to_settle_it(write):
    with pytest.raises(InputError, match="use h:mm:ss"):
        parse_duration("45:10")
    with pytest.raises(InputError, match="could be 2026-06-05 or 2026-05-06"):
        ratingcore.check(write("b.toml", {"date": "05/06/2026"}))
    sheet = [["boat", "finish"], ["Tern", "12:00:00"]]
    write("event/race1.csv", workbook(sheet, Second=sheet))
    with pytest.raises(InputError, match="set all but one aside"):
        ratingcore.score("event/spring-cup.toml")


def test_excel_durations_and_percentages(write):
    book = openpyxl.Workbook()
    book.active.append(["Boat", "Elapsed", "Penalty"])
    book.active.append(["Tern", dt.timedelta(hours=26, seconds=1), 0.2])
    book.active["C2"].number_format = "0%"
    book.save("r.xlsx")
    event = write(
        "e.toml", {"certificates": "fleet.json", "races": [{"option": "aph", "finishes": "r.xlsx"}]}
    )
    (result,) = ratingcore.score(event).races[0].results
    assert (result.elapsed_seconds, result.points) == (93601, 1.4)


@pytest.mark.parametrize(
    "sheet",
    [
        "kg\n45,359237\n90,718474\n",
        "Name,Weight (lb)\nA,100\nB,200\nTotal,300\n",
        "Name,Weight\n,lb\nA,100\nB,200\n",
        "Name,Weight,Aboard\nA,100 lb,yes\nB,90.718474,x\nC,70,no\n",
    ],
)
def test_weigh_in_sheets(write, sheet):
    write("w.csv", sheet)
    findings = ratingcore.check(write("b.toml", {"crew": "w.csv"})).findings
    assert [f.measured for f in findings if f.rule == "ORC 200.1"] == [136.077711]


def test_a_misspelt_boat_on_a_weigh_in_sheet_is_a_question(write, here):
    sheet = (here / "boats/weigh-in.csv").read_text()
    write("boats/weigh-in.csv", sheet.replace("Gannet,Bow", "Ganet,Bow"))
    result = ratingcore.check("boats/gannet.toml")
    assert result.verdict == "incomplete"
    assert result.questions[0].answers[0] == {"words": {"weigh-in.csv/Ganet": "INV 34"}}


def test_a_weigh_in_sheet_tells_namesakes_apart_and_skips_its_total(write):
    write("twins.json", [invented.certificate(n, YachtName="Twin") for n in (1, 2)])
    rows = "Twin,INV 1,Helm,80\n,,Bow,70\nTwin,INV 2,Helm,90\n,,Total weight,240\n"
    write("w.csv", f"Yacht name,Sail no,Name,Weight\n{rows}")
    for number, weight in (("INV 1", 150), ("INV 2", 90)):
        boat = {"certificate": {"file": "twins.json", "boat": number}, "crew": "w.csv"}
        findings = ratingcore.check(write("b.toml", boat)).findings
        assert [f.measured for f in findings if f.rule == "ORC 200.1"] == [weight]


def test_a_slip_in_a_typed_certificate_warns(write, here):
    assert not ratingcore.read_certificates("typed-certificate.toml").notices
    write("slip.toml", (here / "typed-certificate.toml").read_text().replace("936.9", "1936.9"))
    assert "1936.9 at 10 kt" in ratingcore.read_certificates("slip.toml").notices[0]


def test_a_folder_of_feeds_is_read(write):
    for number in (1, 2):
        write(f"feeds/{number}.json", [invented.certificate(number)])
    assert len(ratingcore.read_certificates("feeds")) == 2


def test_a_blank_in_the_table_leaves_its_limit_unchecked(write, here):
    write(
        "finrating-table.csv", (here / "finrating-table.csv").read_text().replace("no,8.80", "no,")
    )
    assert ratingcore.check("boats/table-boat.toml", "finrating").verdict == "incomplete"


@pytest.mark.parametrize("winds", [invented.WINDS, invented.WINDS[1:], invented.WINDS[1:-1]])
def test_the_csv_feed_on_every_grid(write, winds):
    (boat,) = ratingcore.read_certificates(write("f.csv", csv_feed(winds)))
    assert boat.allowances.wind_speeds == tuple(winds)
    assert (
        boat.allowances.time_allowance("52", 6) == invented.certificate(1)["Allowances"]["R52"][1]
    )
    assert (boat.family, boat.kind, boat.particulars["Area_Sym"], boat.area_places) == (
        "DH",
        "CLUB",
        0,
        1,
    )


def test_a_truncated_csv_feed_says_so(write):
    with pytest.raises(InputError, match=r"row 2 \(INV 1\): the row is cut short"):
        ratingcore.read_certificates(write("f.csv", csv_feed(invented.WINDS)[:-40]))


@pytest.mark.parametrize("total", ["Total", "Total weight", "Crew total (kg)", "Sum of weights"])
@pytest.mark.parametrize(
    "sheet",
    [
        "Name,Weight\nHelm,80\nMei Sum,70\n{},150\n",
        "Boat,Weight\nTotal Eclipse,80\n,70\n{},150\n",
    ],
)
def test_a_name_with_a_word_for_total_in_it_is_no_total(write, sheet, total):
    write("w.csv", sheet.format(total))
    boat = write("b.toml", {"name": "Total Eclipse", "crew": "w.csv"})
    findings = ratingcore.check(boat).findings
    assert [f.measured for f in findings if f.rule == "ORC 200.1"] == [150]
