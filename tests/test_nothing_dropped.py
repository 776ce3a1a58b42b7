"""Whatever is added to a table of the examples is named in the result, and can be answered."""

import csv
import json
import random
import string

import openpyxl
import pytest
from click.testing import CliRunner

from ratingcore.cli.main import cli

BOOK = "regatta/regatta.xlsx"
SW = [
    "rate",
    "rules/sw-types.csv",
    "--rules",
    "rules/dutch-sw.toml",
    "--facts",
    "rules/sw-boats.csv",
]
# Each table of the examples that a person writes, with a command that reads it.
TABLES = {
    "boats/weigh-in.csv": ["check", "boats/entry-list.toml"],
    "boats/gannet-sails.csv": ["check", "boats/gannet.toml"],
    "event/race1.csv": ["score", "event/spring-cup.toml"],
    "event/race2.csv": ["score", "event/spring-cup.toml"],
    "finrating-table.csv": ["check", "boats/table-boat.toml", "-r", "finrating"],
    "rules/sw-types.csv": SW,
    "rules/sw-boats.csv": SW,
    **{f"{BOOK}#{sheet}": ["check", BOOK] for sheet in ("boats", "sails", "crew")},
    f"{BOOK}#Race 2": ["score", "regatta/event.toml"],
}
EXAMPLES = [
    *TABLES.values(),
    ["starts", "event/pursuit.toml"],
    ["measure", BOOK],
    ["course", "from-matrix", "matrix.csv"],
    ["course", "from-routes", "routes"],
]


def outcome(command):
    result = CliRunner().invoke(cli, [*command, "--format", "json"], catch_exceptions=False)
    return result.exit_code, json.loads(result.stdout)


def made_up(chance):
    return "Zq" + "".join(chance.choices(string.ascii_lowercase, k=7))


def edit(table, change):
    """`change` is given the rows from the header down, and changes them in place."""
    file, _, name = table.partition("#")
    if name:
        book = openpyxl.load_workbook(file)
        change(rows := [list(row) for row in book[name].values if any(row)])
        for number, row in enumerate(rows, 1):
            for position, value in enumerate(row, 1):
                book[name].cell(number, position).value = value
        book.save(file)
        return
    with open(file, newline="", encoding="utf-8") as source:
        rows = list(csv.reader(source))
    title = [row for row in rows[:1] if len(row) == 1]
    change(rows := rows[len(title) :])
    with open(file, "w", newline="", encoding="utf-8") as target:
        csv.writer(target).writerows([*title, *rows])


def flags(offer):
    names = {"columns": "--column", "words": "--word"}
    return [f"{names[kind]}={k}={v}" for kind, pairs in offer.items() for k, v in pairs.items()]


@pytest.mark.usefixtures("here")
@pytest.mark.parametrize("command", {tuple(each): 0 for each in EXAMPLES}, ids=" ".join)
def test_every_example_has_no_question(command):
    status, result = outcome([*command, "--strict"])
    assert (status, result["questions"]) == (outcome(command)[0], [])
    assert status != 2
    assert result["reading"]


@pytest.mark.usefixtures("here")
@pytest.mark.parametrize("table", TABLES)
def test_an_unknown_column_is_asked_about_and_its_answer_restores_the_result(table):
    chance, before = random.Random(table), outcome(TABLES[table])
    header, cell = made_up(chance), chance.choice(["red", "x", "B4", "2026-05-01"])

    def add_column(rows):
        at = chance.randint(0, len(rows[0]))
        for row in rows:
            row.insert(at, header if row is rows[0] else cell)

    edit(table, add_column)
    (question,) = outcome(TABLES[table])[1]["questions"]
    assert header in question["place"]
    status, result = outcome([*TABLES[table], *flags(question["answers"][-1])])
    assert (status, result | {"reading": 0}) == (before[0], before[1] | {"reading": 0})


@pytest.mark.usefixtures("here")
@pytest.mark.parametrize("table", TABLES)
def test_an_unknown_row_is_named_or_counted(table):
    chance, before = random.Random(table), outcome(TABLES[table])[1]
    name = made_up(chance)

    def add_row(rows):
        rows.insert(chance.randint(1, len(rows)), [name, *chance.choice(rows[1:])[1:]])

    edit(table, add_row)
    result = outcome(TABLES[table])[1]
    rows = [sum(sheet["rows"] for sheet in each.get("reading", ())) for each in (before, result)]
    assert name in json.dumps(result) or rows[1] == rows[0] + 1


@pytest.mark.usefixtures("here")
@pytest.mark.parametrize(
    "command", [["check", BOOK], ["score", "regatta/event.toml"]], ids=" ".join
)
@pytest.mark.parametrize("state", ["visible", "hidden"])
def test_an_unknown_sheet_is_asked_about(command, state):
    chance, book = random.Random(state), openpyxl.load_workbook(BOOK)
    sheet = book.create_sheet(made_up(chance), chance.randint(1, 5))
    sheet.append([made_up(chance), chance.randint(1000, 9999)])
    sheet.sheet_state = state
    book.save(BOOK)
    (question,) = outcome(command)[1]["questions"]
    assert sheet.title in question["place"]
    assert outcome([*command, *flags(question["answers"][-1])])[1]["questions"] == []
