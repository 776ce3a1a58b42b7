"""All of a sheet is read, set aside or asked about; and every answer closes its question.

Gannet may carry 600 kg, and the seven of `CREW` weigh 585.5 kg.
"""

import io
import json
import shlex

import openpyxl
import pytest
from edges import JIB, MAIN, crew_weights, said, verdicts
from openpyxl.comments import Comment
from openpyxl.styles import Font
from results import notices, questions, set_aside

import ratingcore
from ratingcore import InputError

WEIGHTS = {"Anna": 82, "Bo": 75.5, "Cai": 91, "Dan": 88, "Eva": 79, "Finn": 84, "Gia": 86}
CREW = [["boat", "name", "weight"], *(["Gannet", *each] for each in WEIGHTS.items())]
TERN = [["Tern", "Tom", 80], ["Tern", "Ulla", 70]]
SIZES = ["MHB", "MUW", "MTW", "MHW", "MQW"]
SAILS = [
    ["boat", "id", "kind", *SIZES, "HLU", "HLP"],
    ["Gannet", "M", "main", *(MAIN[each] for each in SIZES)],
    ["Gannet", "J", "jib", *[None] * 5, 13, 3.9],
    ["Tern", "M", "main", 0.12, 0.6, 1.1, 1.9, 2.5],
]
BOATS = [["boat", "sail number", "P", "E"], ["Gannet", "INV 34", 12, 4], ["Tern", "INV 7", 9, 3]]
EVENT = [["date", "2026-06-13"], ["certificates", "fleet.json"]]


def with_column(rows, header, *cells):
    width = len(rows[0])
    padded = [[*row, *[None] * (width - len(row))] for row in rows]
    return [[*row, cell] for row, cell in zip(padded, [header, *cells, *[None] * 99], strict=False)]


def hide(row):
    return lambda book: setattr(book["crew"].row_dimensions[row], "hidden", True)


def strike(cell):
    return lambda book: setattr(book["crew"][cell], "font", Font(strike=True))


def comment(cell, text):
    return lambda book: setattr(book["crew"][cell], "comment", Comment(text, "A measurer"))


def hide_sheet(book):
    book["Old"].sheet_state = "hidden"


@pytest.fixture
def book(here):
    def saved(edit=None, **sheets):
        made = openpyxl.Workbook()
        made.remove(made.active)
        usual = {"event": EVENT, "boats": BOATS, "sails": SAILS, "crew": CREW + TERN}
        for name, rows in (usual | sheets).items():
            if rows is not None:
                sheet = made.create_sheet(name)
                for row in rows:
                    sheet.append(row)
        if edit:
            edit(made)
        made.save(here / "r.xlsx")
        return "r.xlsx"

    return saved


def keywords(offer):
    return {kind: dict(pairs) for kind, pairs in offer.items()}


HUGO = ["Gannet", "Hugo", 80]
CHECKED = with_column(CREW + TERN, "Checked", 92, 85.5, 91, 88, 89, 84, 86, 80, 70)
# Each sheet, with Gannet's verdict while its question is open.
UNTIDY = {
    "a second column of weights": ({"crew": CHECKED}, "incomplete"),
    "shirt sizes": ({"crew": with_column(CREW + TERN, "Shirt", 52, 50, 54)}, "pass"),
    "a weight in the notes": (
        {"crew": with_column(CREW + TERN, "Notes", "re-weighed Sat: 99 kg")},
        "incomplete",
    ),
    "a weight in a comment": ({"edit": comment("C2", "99 on Saturday")}, "incomplete"),
    "the skipper's weight": ({"boats": with_column(BOATS, "Skipper weight", 90)}, "pass"),
    "a hidden row": ({"crew": [*CREW, HUGO, *TERN], "edit": hide(9)}, "incomplete"),
    "a struck row": ({"crew": [*CREW, HUGO, *TERN], "edit": strike("B9")}, "incomplete"),
    "a struck row and a minimum": (
        {
            "crew": [*CREW[:-1], *TERN],
            "event": [*EVENT, ["minimum_crew_weight", "yes"]],
            "edit": strike("C7"),
        },
        "incomplete",
    ),
    "a hidden sheet": ({"Old": [["Gannet", "Hugo", 80]], "edit": hide_sheet}, "pass"),
    "a sheet of late weights": ({"Late": [CREW[0], HUGO]}, "incomplete"),
    "a sheet of moorings": ({"Moorings": [["pier", "berth"], ["A", 4]]}, "pass"),
    "a row above the header": ({"crew": [HUGO, *CREW, *TERN]}, "incomplete"),
    "a sailor twice": ({"crew": [*CREW, ["Gannet", "Anna", 83], *TERN]}, "incomplete"),
    "a reserve": ({"crew": [*CREW, ["Gannet", "Hugo (reserve)", 80], *TERN]}, "incomplete"),
    "a wrong total": ({"crew": [*CREW, ["Gannet", "Total", 665], *TERN]}, "incomplete"),
    "a misspelt boat": ({"crew": [*CREW, ["Ganet", "Hugo", 80], *TERN]}, "incomplete"),
    "a row with no boat": ({"crew": [*CREW, [None, "Hugo", 80], *TERN]}, "incomplete"),
    "a strange sail number": ({"crew": with_column(CREW + TERN, "Sail no", "INV 99")}, "pass"),
    "a title in pounds": ({"crew": [["Weights in pounds"], *CREW, *TERN]}, "pass"),
    "another name": ({"boats": [BOATS[0], ["Big Bird", *BOATS[1][1:]], BOATS[2]]}, "pass"),
    "a sailor who may be a total": (
        {"crew": [*CREW, ["Gannet", "Max Sum", 80], *TERN]},
        "incomplete",
    ),
    "people side by side": ({"crew": with_column(CREW + TERN, "Weight 2", 82)}, "incomplete"),
    "one weighed again": ({"crew": with_column(CREW + TERN, "Re-weigh", 99)}, "incomplete"),
    "a child in the notes": (
        {"crew": with_column(CREW + TERN, "Notes", "and Leo, 45 kg")},
        "incomplete",
    ),
    **{
        remark: ({"crew": with_column(CREW + TERN, "Notes", remark)}, "incomplete")
        for remark in ("99 in oilskins", "reweigh-99kg", "82/99", "approx.99")
    },
    "a weight in the title": ({"crew": [["NB Finn is now 99 kg"], *CREW, *TERN]}, "incomplete"),
    "a weight below the table": ({"crew": [*CREW, *TERN, ["Hugo came late, 96 kg"]]}, "incomplete"),
    "a bare weight in the title": (
        {"crew": [["Gannet also has Hugo, 96, weighed on Friday"], *CREW, *TERN]},
        "incomplete",
    ),
    "a sentence among the notes": ({"Notes": [["Finn re-weighed 99 kg"]]}, "incomplete"),
    "a line below the sails": ({"sails": [*SAILS, [None, "All sails are stamped today"]]}, "pass"),
    "a tab with more than her name": ({"Tern crew": [["name", "kg"], ["Wil", 90]]}, "pass"),
    "weights on a sheet of notes": ({"Notes": [CREW[0], HUGO]}, "incomplete"),
    "weights beside times": (
        {"Late": [["Boat", "Name", "Scale", "Time"], [*HUGO, "10:00"]]},
        "pass",
    ),
    "many rows of a stranger": (
        {"crew": [*CREW, *[["Big Bird", n, 80] for n in "ABCDEFGH"], *TERN]},
        "incomplete",
    ),
    "a full roach": ({"sails": with_column(SAILS, "Half width", None, 2.6)}, "incomplete"),
    "a misspelt header": ({"crew": with_column(CREW + TERN, "Abord", "yes")}, "incomplete"),
    "a remeasured jib": ({"sails": with_column(SAILS, "Notes", None, "HLP now 4.4")}, "incomplete"),
    "a stamped area": ({"sails": with_column(SAILS, "Area on stamp", None, 29.5)}, "incomplete"),
}


@pytest.mark.parametrize("name", UNTIDY)
def test_an_untidy_workbook_is_a_question_and_each_answer_closes_it(book, name):
    sheets, verdict = UNTIDY[name]
    result = ratingcore.check(path := book(**sheets))
    assert verdicts(result)["Gannet"] == verdict
    assert ratingcore.check(path, strict=True).verdict != "pass"
    (place,) = {each.place for each in result.questions}
    for offer in (offer for question in result.questions for offer in question.answers):
        answered = ratingcore.check(path, **keywords(offer))
        assert place not in [each.place for each in answered.questions], offer
        assert "matches nothing" not in notices(answered)


@pytest.mark.parametrize("is_above", [True, False])
@pytest.mark.parametrize(
    ("line", "verdict"),
    [
        ("Late: Hugo (Gannet) 83 kg", "fail"),
        ("Hugo (83) will also sail on Gannet", "fail"),
        ("Gannet also has Hugo, 83, weighed on Friday", "fail"),
        ("Gannet also has Hugo 83 kg and Ida 70 kg", "incomplete"),
    ],
)
def test_a_loose_line_that_is_given_to_a_boat_is_one_of_her_crew(book, line, verdict, is_above):
    path = book(crew=[[line], *CREW, *TERN] if is_above else [*CREW, *TERN, [line]])
    offer = ratingcore.check(path).questions[0].answers[0]
    assert list(offer["words"].values()) == ["Gannet"]
    result = ratingcore.check(path, **keywords(offer))
    assert (verdicts(result), result.questions) == ({"Gannet": verdict, "Tern": "pass"}, ())


def test_a_loose_line_without_a_weight_is_someone_who_is_not_weighed(book):
    line = "One more is still to be weighed"
    result = ratingcore.check(book(crew=[*CREW, *TERN, [line]]), words={line: "Gannet"})
    assert verdicts(result) == {"Gannet": "incomplete", "Tern": "pass"}


@pytest.mark.parametrize("boat", [None, "Gannet", "INV 34"])
def test_a_line_that_heads_her_rows_is_no_person(book, boat):
    people = [[boat, *each] for each in WEIGHTS.items()]
    path = book(crew=[CREW[0], ["The J/109 from Hanko"], *people, *TERN])
    result = ratingcore.check(path, words={"The J/109 from Hanko": "Gannet"}, strict=True)
    assert result.verdict == "pass"


def test_a_sail_number_in_a_title_is_no_weight(book):
    path = book(crew=[["The weigh-in for the Baltic 100, with INV 108"], *CREW, *TERN])
    assert ratingcore.check(path, strict=True).verdict == "pass"


def test_a_line_that_is_wider_than_the_header_below_it_is_seen_whole(book):
    people = [["Skipper", "Hugo", 96], ["name", "weight"], *map(list, WEIGHTS.items())]
    path = book(boats=BOATS[:2], sails=SAILS[:3], crew=people)
    result = ratingcore.check(path)
    assert result.verdict == "incomplete"
    assert ratingcore.check(path, **keywords(result.questions[0].answers[0])).verdict == "fail"


def test_a_crew_in_numbered_columns_does_not_pass_on_her_skipper_alone(book):
    headers = ["boat", "weight", *(f"Crew {number} weight" for number in range(1, 8))]
    path = book(crew=[headers, ["Gannet", 80, *WEIGHTS.values()], ["Tern", 80, 70]])
    result = ratingcore.check(path)
    assert verdicts(result)["Gannet"] == "incomplete"
    answered = ratingcore.check(path, **keywords(result.questions[0].answers[0]))
    assert (verdicts(answered), answered.questions) == ({"Gannet": "fail", "Tern": "pass"}, ())


def test_a_tidy_workbook_has_no_question_and_no_notice_of_its_sheets(book):
    result = ratingcore.check(book(), strict=True)
    assert (result.verdict, result.questions) == ("pass", ())
    assert [each for each in result.notices if "limits of" not in each] == []


def test_the_reading_and_the_questions_as_json(book, as_json):
    crew = with_column([["Weigh-in"], *CREW, ["Gannet", "Total", 585.5], *TERN][1:], "Credit", 1)
    result = as_json("check", book(crew=[["Weigh-in"], *crew]))
    assert next(each for each in result["reading"] if each["sheet"] == "crew") == {
        "file": "r.xlsx",
        "sheet": "crew",
        "header_row": 2,
        "rows": 9,
        "columns": [
            *({"header": name, "read_as": name} for name in CREW[0]),
            {"header": "Credit", "read_as": None},
        ],
        "set_aside": [{"row": 1, "why": "a title"}, {"row": 10, "why": "a total"}],
    }
    (question,) = result["questions"]
    assert question["place"] == 'r.xlsx, sheet "crew", column "Credit"'
    assert question["answers"] == [{"columns": {"Credit": "note"}}]


def test_the_terminal_prints_answers_that_can_be_pasted(book, run):
    shown = run("check", path := book(crew=CHECKED), status=3).stdout
    assert "INCOMPLETE, with 1 open question" in shown
    swap, aside = (shlex.split(line) for line in shown.splitlines() if line.startswith("  --"))
    assert "615.5 kg" in run("check", path, *swap, "--format", "csv", status=1).stdout
    assert "PASS: " in run("check", path, *aside, "--strict").stdout


def test_strict_gives_status_3_and_still_shows_the_result(book, run):
    path = book(boats=with_column(BOATS, "Skipper weight", 90))
    assert "PASS, with 1 open question" in run("check", path).stdout
    result = json.loads(run("check", path, "--strict", "--format", "json", status=3).stdout)
    assert [each["verdict"] for each in result["boats"]] == ["incomplete", "pass"]


def test_the_record_has_the_questions_and_a_public_page_has_none(book):
    result = ratingcore.check(book(crew=with_column(CREW + TERN, "<b>Shirt", 52)))
    page = ratingcore.render(result, "html")
    assert "with 1 open question" in page
    assert "&lt;b&gt;Shirt" in page
    assert "<b>Shirt" not in page
    assert "Shirt" not in ratingcore.render(result, "html", public=True)
    report = openpyxl.load_workbook(io.BytesIO(ratingcore.render_workbook(result)))["report"]
    assert '[columns] "<b>Shirt" = "note"' in {cell for row in report.values for cell in row}


def test_a_workbook_has_its_own_answers(book):
    sails = [[cell if cell != "jib" else "vorsegel" for cell in row] for row in SAILS]
    path = book(
        crew=CHECKED,
        sails=sails,
        columns=[["header", "read as"], ["Weight", "note"], ["Checked", "weight"]],
        words=[["vorsegel", "headsail"]],
    )
    result = ratingcore.check(path)
    assert (crew_weights(result), result.questions) == ([615.5, 150], ())
    # The call's answers come first.
    theirs = ratingcore.check(path, columns={"Weight": "weight", "Checked": "note"})
    assert crew_weights(theirs) == [585.5, 150]


def test_an_answer_holds_in_its_own_sheet_alone_and_an_idle_one_is_warned_of(book):
    path = book(sails=with_column(SAILS, "Weight", 14))
    assert ratingcore.check(path).questions[0].answers == ({"columns": {"sails/Weight": "note"}},)
    result = ratingcore.check(path, columns={"sails/Weight": "note", "Shrit": "note"})
    assert (result.verdict, result.questions) == ("pass", ())
    assert [each for each in result.notices if "matches nothing" in each] == [
        'Warning: the answers, columns: "Shrit" = "note" matches nothing, and is not used; check '
        "both its sides."
    ]


def test_a_rule_set_answers_for_its_country_and_never_warns(book, rules):
    engine = rules('[columns]\nMasse = "weight (lb)"\nIdle = "note"\n[words]\nfoc = "headsail"')
    crew = [["boat", "name", "Masse"], ["Gannet", "A", 200], ["Tern", "B", 100]]
    result = ratingcore.check(book(crew=crew), "bay", engine=engine, strict=True)
    assert (result.verdict, crew_weights(result)) == ("pass", [90.718474, 45.359237])
    assert "matches nothing" not in notices(result)


def test_each_boat_files_answers_hold_for_her_own_sheets(write, regatta):
    own = {}
    for boat, counted, other in (("Gannet", "Sat", "Sun"), ("Petrel", "Sun", "Sat")):
        write(f"{boat}.csv", "name,Sat,Sun\nA,80,90\n")
        own[boat] = {"crew": f"{boat}.csv", "columns": {counted: "weight", other: "note"}}
    assert crew_weights(regatta(own)) == [80, 90]


def test_a_crew_across_columns(book):
    header = ["Boat", *(f"Crew {n}" for n in range(1, 9))]
    path = book(crew=[header, ["Gannet", *WEIGHTS.values()], ["Tern", 80, 70]])
    with pytest.raises(InputError, match=r'row 1: Boat, Crew 1.* "Crew \*" = "weight"') as raised:
        ratingcore.check(path)
    result = ratingcore.check(path, strict=True, **keywords(raised.value.questions[0].answers[0]))
    assert (result.verdict, crew_weights(result)) == ("pass", [585.5, 150])


def test_what_the_entries_call_a_boat_is_her_name_on_every_sheet(book):
    def renamed(rows):
        return [["Gannet Acme Racing" if c == "Gannet" else c for c in row] for row in rows]

    path = book(boats=renamed(BOATS), sails=renamed(SAILS), crew=renamed(CREW + TERN))
    assert ratingcore.check(path, strict=True).verdict == "pass"


def test_a_sheet_named_for_a_boat_is_hers(book):
    tabs = {"Gannet": [row[1:] for row in CREW], "INV 7": [["name", "kg"], ["Tom", 80]]}
    result = ratingcore.check(book(crew=None, **tabs), strict=True)
    assert (result.verdict, crew_weights(result)) == ("pass", [585.5, 80])


def test_a_row_with_only_her_name_starts_her_block(book):
    crew = [["name", "weight"], ["Gannet"], *(row[1:] for row in CREW[1:]), ["Tern"], ["Tom", 80]]
    result = ratingcore.check(book(crew=crew), strict=True)
    assert (result.verdict, crew_weights(result)) == ("pass", [585.5, 80])


def test_each_boat_may_have_her_name_above_a_header_of_her_own(book):
    header = ["name", "weight"]
    crew = [["Gannet (INV 34)"], header, ["Over", 82], ["Bo", 70], ["Max allowed", 600]]
    result = ratingcore.check(book(crew=[*crew, ["Tern"], header, ["Tom", 80]]), strict=True)
    assert (result.verdict, crew_weights(result)) == ("pass", [152, 80])


def test_a_heading_with_more_words_is_answered_as_a_boat(book):
    crew = [["Gannet - max 600"], ["name", "weight"], ["A", 82], ["Tern - max 456"], ["B", 80]]
    words = {"Gannet - max 600": "INV 34", "Tern - max 456": "Tern"}
    result = ratingcore.check(book(crew=crew), words=words, strict=True)
    assert (result.verdict, crew_weights(result)) == ("pass", [82, 80])


@pytest.mark.parametrize(
    "sheets",
    [{"crew": with_column(CREW + TERN, "Notes", "now 99 kg")}, {"edit": comment("C2", "99")}],
)
def test_a_figure_in_a_remark_can_be_answered_as_the_right_one(book, sheets):
    offer = ratingcore.check(path := book(**sheets)).questions[-1].answers[0]
    result = ratingcore.check(path, **offer)
    assert (crew_weights(result), result.questions) == ([602.5, 150], ())


def test_a_second_table_below_the_first_has_its_own_header(book):
    jibs = [["boat", "id", "kind", "HLU", "HLP"], ["Gannet", "J", "jib", 13.2, 4.3]]
    result = ratingcore.check(book(sails=[SAILS[0], SAILS[1], SAILS[3], *jibs]))
    assert (verdicts(result), result.questions) == ({"Gannet": "fail", "Tern": "pass"}, ())
    assert next(each.rows for each in result.reading if each.sheet == "sails") == 3


def test_people_side_by_side_lose_no_one_where_the_last_pair_is_blank(write, check):
    write("w.csv", "A,kg,B,kg 2\nAnna,82,Bo,95\nGia,86,,\n")
    columns = {"kg": "weight", "kg 2": "weight", "A": "name", "B": "name"}
    assert crew_weights(check(crew="w.csv", columns=columns)) == [263]


def test_a_new_figure_takes_the_place_of_the_old_where_it_is_given(book):
    path = book(crew=with_column(CREW + TERN, "Re-weigh", 99))
    offer = ratingcore.check(path).questions[0].answers[0]
    assert offer == {"columns": {"Re-weigh": "new weight"}}
    assert crew_weights(ratingcore.check(path, **offer)) == [602.5, 150]


def test_a_helms_weight_beside_a_crew_across_columns_is_no_note(book):
    header = ["Boat", "Helm", *(f"Crew {n}" for n in range(1, 8))]
    path = book(crew=[header, ["Gannet", 80, *WEIGHTS.values()], ["Tern", 80, 70]])
    spread = {"Crew *": "weight"}
    assert verdicts(ratingcore.check(path, columns=spread))["Gannet"] == "incomplete"
    assert crew_weights(ratingcore.check(path, columns=spread | {"Helm": "weight"})) == [665.5, 150]


def test_a_crew_that_is_also_on_her_own_sheet_is_not_failed(book):
    assert verdicts(ratingcore.check(book(Gannet=CREW)))["Gannet"] == "incomplete"


def test_a_row_that_is_set_aside_still_starts_its_block(book):
    crew = [CREW[0], TERN[0], HUGO, [None, "Anna", 82]]
    result = ratingcore.check(book(crew=crew, edit=hide(3)), words={"hidden rows": "note"})
    assert (crew_weights(result), set_aside(result)) == ([82, 80], [3])


def test_a_sheet_may_name_boats_by_their_numbers_alone(book):
    crew = [["sail no", "kg"], ["INV 34", 80], [34, 70], ["INV 7.", 60]]
    assert crew_weights(ratingcore.check(book(crew=crew), strict=True)) == [150, 60]


def test_a_bad_cell_costs_only_its_own_boat(book):
    sails = [*SAILS[:2], ["Gannet", "J1", "jib", *[None] * 5, 13.2, 4.3], SAILS[3]]
    result = ratingcore.check(book(sails=sails, crew=[*CREW, ["Gannet", "Hugo"], *TERN]))
    assert verdicts(result) == {"Gannet": "fail", "Tern": "pass"}
    assert [(f.measured, f.limit) for f in result.findings if f.status == "fail"] == [(28.89, 27)]
    assert {f.rule for f in result.findings if f.status == "unchecked"} == {"ORC 200.1", "Input"}
    assert result.errors == ('r.xlsx, sheet "crew", row 9: Hugo has no weight; add it',)


@pytest.mark.parametrize(
    "sheets",
    [
        {"crew": [*CREW, ["Gannet", "Hugo", "heavy"], *TERN]},
        {"sails": [*SAILS, ["Gannet", "S", "blooper"]]},
        {"boats": [BOATS[0], ["Gannet", "INV 34", "twelve", 4], BOATS[2]]},
        {"boats": [BOATS[0], ["Gannet", "INV 55", 12, 4], BOATS[2]]},
    ],
)
def test_a_boat_with_a_bad_cell_stays_in_the_result(book, sheets):
    result = ratingcore.check(book(**sheets))
    assert verdicts(result) == {"Gannet": "incomplete", "Tern": "pass"}
    assert "Nothing fails" not in ratingcore.render(result, "html")


def test_a_crew_that_is_too_heavy_without_its_unweighed_sailor_fails(book):
    result = ratingcore.check(book(crew=[*CREW, HUGO, ["Gannet", "Ida"], *TERN]))
    assert verdicts(result)["Gannet"] == "fail"


def test_a_failure_lists_the_remarks_of_the_rows_that_it_counts(book):
    crew = with_column([*CREW, HUGO, *TERN], "Notes", *[None] * 7, "Sunday only", "new")
    assert said(ratingcore.check(book(crew=crew)), "fail").endswith(
        'Remarks on her crew: row 9, "Sunday only".'
    )


def test_a_failure_in_every_reading_stays_one(book):
    crew = [*CREW, HUGO, ["Gannet", "Ida", 70], *TERN]
    assert verdicts(ratingcore.check(book(crew=crew, edit=hide(9))))["Gannet"] == "fail"


@pytest.mark.parametrize(("leech", "kind"), [(12, "symmetric"), (10.5, "asymmetric")])
def test_a_spinnaker_is_known_by_its_sides(write, leech, kind):
    sheet = write("s.csv", f"kind,SLU,SLE,SHW,SFL\nspinaakkeri,12,{leech},6,6\n")
    assert ratingcore.measure(sheet).sails[0].kind == kind


@pytest.mark.parametrize(
    ("crew", "sails"),
    [
        ("name,weight,Shirt\nHelm,82.0,52\nMain,75.5,50\nTrim,91.0,54", [MAIN, JIB]),
        ("boat,name,weight\nINV 1,Helm,82\nINV 1,Bow,70\nPlover,Helm,80\nPlover,Bow,70", [MAIN]),
    ],
)
def test_a_sheet_that_the_first_release_passed_still_passes(write, check, crew, sails):
    write("w.csv", crew)
    result = check(crew="w.csv", sails=sails)
    assert (result.verdict, len(result.questions)) == ("pass", 1)


RULE = """
[facts]
lwl = { unit = "m", at_least = 2 }
credit = { default = 0 }
age = { unit = "years", default = 1 }
[[options]]
id = "x"
source = "1"
gives = "number"
places = 2
formula = "lwl + credit"
"""


@pytest.fixture
def rated(write, rules):
    def numbers(table, **given):
        engine = rules(RULE, extends="")
        result = ratingcore.rate(write("b.csv", table), "bay", engine=engine, **given)
        return {each.name: each.handicaps[0].number for each in result.boats}, result

    return numbers


def test_a_bad_row_of_a_table_costs_no_other(rated):
    numbers, result = rated("name,lwl\nAuk,10\nShag,0")
    assert numbers == {"Auk": 10}
    assert "row 3 (Shag): lwl = 0 is under 2 m" in result.errors[0]


@pytest.mark.parametrize(
    ("table", "facts", "asked"),
    [
        ("name,lwl,credit\nAuk,10,-", None, "A dash is taken as 0"),
        ("name,lwl,credit\nAuk,10", None, "row 2: There are fewer cells than headers"),
        ("name,lwl,age (yrs)\nAuk,10,4", None, '"yrs" is taken to be years'),
        ("name,lwl\nAuk,10", [{"boat": "Auk", "lwl": 8}], "lwl is 8 here and 10 in"),
    ],
)
def test_a_doubtful_fact_is_a_question_that_its_answers_close(rated, table, facts, asked):
    _, result = rated(table, facts=facts)
    assert asked in questions(result)
    for offer in result.questions[0].answers:
        assert rated(table, facts=facts, **keywords(offer))[1].questions == ()


def test_a_fleet_that_is_read_once_keeps_its_questions(write, rules):
    engine = rules(RULE, extends="")
    table = write("b.csv", "name,lwl,Berth\nAuk,10,A4")
    fleet = ratingcore.read_certificates(table, ruleset="bay", engine=engine)
    assert ratingcore.rate(fleet, "bay", engine=engine).questions == fleet.questions != ()


@pytest.mark.parametrize("given", ["Shirt", "=note", "Shirt="])
def test_a_flag_with_one_side_is_refused(run, given):
    assert "needs two sides" in run("check", "boats/tern.toml", "--column", given, status=2).stderr


@pytest.mark.usefixtures("here")
def test_a_fleet_with_nothing_new_to_tell_is_not_copied():
    fleet = ratingcore.read_certificates("fleet.json")
    assert ratingcore.read_certificates(fleet) is fleet
