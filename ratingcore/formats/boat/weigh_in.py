"""Weigh-in sheets: one row for each member of a crew, or of a whole fleet's crews."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import attrs

from ratingcore.formats import boat_columns
from ratingcore.formats.boat.crew_totals import Totals, Weighing, find_totals
from ratingcore.formats.boat.roster import (
    Known,
    Roster,
    SortedRows,
    boats_named_elsewhere,
    doubts_of_owner,
    names_boats,
    sort_rows,
)
from ratingcore.io.files import Files
from ratingcore.io.numbers import parse_number
from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.ledger import has_sizes, is_about_people, unread
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import Table, read_table
from ratingcore.io.tables.title_units import doubts_of_title
from ratingcore.io.tables.totals import adds_up, is_statistic_label, is_total_label
from ratingcore.io.units import KILOGRAMS
from ratingcore.model.errors import InputError
from ratingcore.model.lookup import match_key
from ratingcore.model.problems import Problems
from ratingcore.model.rounding import plain
from ratingcore.model.symbols import CREW_MEMBER
from ratingcore.model.words import column_names, keys_of, words_of

Weights = tuple[Decimal, ...]

_COLUMNS = column_names(
    weight="kg,kgs,kilos,κιλά,mass,crew weight,body weight,paino,βάρος,peso,gewicht,poids,vikt",
    pounds="lb,lbs",
    name="crew,crew member,crew name,person,sailor,nimi,όνομα,ονοματεπώνυμο",
    boat=f"{boat_columns.BOAT},{boat_columns.BOAT_NAME}",
    sail_number=f"sail,{boat_columns.SAIL_NUMBER}",
    aboard="on board,sailing",
    unit="units,yksikkö,μονάδα",
)
# A line above the header that has only these words gives a limit or a fact, and is no sailor.
_TITLE_WORDS = keys_of(
    "max maximum min minimum limit allowed declared crew weight kg lb lbs per person of "
    "bow sail entry race boat class number no wind temperature scale length entries fee test"
)
_NOT_SAILING = re.compile(
    r"\b(ashore|reserve|res\.|substitute|not sailing|vara(lla|mies)|maissa|αναπληρωματικ)", re.I
)
_AGAIN = re.compile(r"\(.*|\b(re-?weigh\w*|again|uusinta\w*)", re.IGNORECASE)
_ADULT = re.compile(r"([5-9]|1[0-4])\d([.,]\d)? ?(kg)?")
_SKIPPER = re.compile(rf"(skipper|helm|kippari)\D*\b{_ADULT.pattern}", re.IGNORECASE)
# Pounds and kilograms are each rounded on their own.
_CONVERSION_ROUNDING = Decimal(1)


def _is_row(row: Row) -> bool:
    if _SKIPPER.fullmatch(" ".join(row.cells.values()).strip()):
        return True
    cells = [cell for cell in row.cells.values() if cell]
    if len(cells) in (2, 3) and _ADULT.fullmatch(cells[-1]):
        row = Row(row.place, {"name": " ".join(cells[:-1]), "weight": cells[-1]}, row.heading)
    with suppress(InputError):
        weight = _weight(row, imperial=False)
        words = [w for cell in row.cells.values() for w in words_of(cell) if not w[:1].isdecimal()]
        is_title = words not in ([], ["max"], ["min"]) and _TITLE_WORDS.issuperset(words)
        return bool(weight and CREW_MEMBER.checked("weight", weight)) and not is_title
    return False


LAYOUT = Layout(
    columns=_COLUMNS,
    is_header=lambda columns: "weight" in columns or "pounds" in columns,
    needs="a column named weight",
    is_row=_is_row,
    is_data=has_sizes,
    alarming=re.compile(r"re ?weigh|ashore|reserve|substitut"),
    harmless=keys_of(
        "time date height bow id gender sex role position group weighed class ok scale"
    ),
    sizes=keys_of("weight weighed wt kg lb lbs paino βάρος"),
    unshared=("weight", "pounds"),
)


class OtherCrew(NamedTuple):
    """Another way to read a crew, and what would settle it."""

    about: str
    weights: Weights
    remedy: str


class Crew(NamedTuple):
    """A boat's weights in kg, with the cells and rows that leave them in doubt."""

    weights: Weights
    doubts: Sequence[str]
    others: Sequence[OtherCrew]


class WeighIn(NamedTuple):
    """A sheet, read once. `fleet` is None if it names no boats, and so holds one crew."""

    path: Path
    table: Table
    imperial: bool
    weighings: dict[Row, Weighing]
    totals: Totals
    fleet: SortedRows | None
    named_elsewhere: Mapping[Known, str]

    def crew_of(self, boat: Known) -> Crew:
        rows = self.fleet.by_boat.get(boat, []) if self.fleet else self.table.rows
        doubts = list(self.fleet.doubts_about(boat)) if self.fleet else []
        rows = [row for row in rows if row not in self.totals.rows]
        people = _sound([self.weighings[row] for row in rows])
        _read_column_of_totals(self.table, people)
        doubts += unread(rows)
        doubts += doubts_of_owner(self.path, self.named_elsewhere, boat)
        doubts += self.totals.doubts_about(boat if self.fleet else None)
        doubts += doubts_of_title(self.table, rows, ["weight"], imperial=self.imperial)
        others = [*self._with_other_totals(boat, people), *_each_once(people), *_marked(people)]
        others += _without_reserves(people)
        return Crew(_weights(people), doubts, others)

    def _with_other_totals(self, boat: Known, people: list[Weighing]) -> Iterator[OtherCrew]:
        remedy = 'Write "Total" beside a total, or remove it.'
        for each in self.totals.unsure.get(boat if self.fleet else None, ()):
            about = f"{each.row.place}: {plain(each.kg or 0)} kg could be a person or a total"
            if each in people:
                yield OtherCrew(about, _weights([p for p in people if p is not each]), remedy)
            else:
                yield OtherCrew(about, _weights([*people, each]), remedy)


def read_weigh_in(files: Files, path: Path, roster: Roster, *, imperial: bool) -> WeighIn:
    """`imperial` is for figures with no unit. It never holds for a fleet's sheet."""
    table = read_table(files, path, LAYOUT)
    statistics = [row for row in table.rows if is_statistic_label(_label(row))]
    files.notice(
        *(f'{row.place}: "{_label(row)}" is no person, and is left out.' for row in statistics)
    )
    table = table._replace(rows=[row for row in table.rows if row not in statistics])
    fleet = None
    if names_boats(table.rows, ("boat", "sail_number")):
        fleet, imperial = sort_rows(table.rows, roster), False
    weighings = {row: _weighing(row, imperial) for row in table.rows}
    if fleet:
        for row in fleet.subtotals:
            weighings[row] = attrs.evolve(weighings[row], is_subtotal=True)
    groups: dict[Known | None, Sequence[Row]] = {None: table.rows}
    if fleet:
        groups = dict(fleet.by_boat.items())
    totals = find_totals(weighings, groups)
    if fleet:
        fleet.leave_out(totals.rows)
        files.notice(*fleet.notices)
    if totals.rows:
        rows = ", ".join(row.place.rpartition(" ")[2] for row in table.rows if row in totals.rows)
        files.notice(f"{path}: these rows are totals, and are left out: {rows}.")
    named = {} if fleet else boats_named_elsewhere(table, roster)
    return WeighIn(path, table, imperial, weighings, totals, fleet, named)


def _label(row: Row) -> str:
    return row.peek("name") or next(filter(None, row.cells.values()), "")


def _read_column_of_totals(table: Table, people: Sequence[Weighing]) -> None:
    """A column headed Total is accounted for where it holds her crew's, or a running one."""
    for column in (each for each in table.others if any(map(is_total_label, each.split()))):
        for count, row in enumerate((each.row for each in people), 1):
            with suppress(InputError):
                total = parse_number(row.peek(column), row.heading.mark, KILOGRAMS)
                if any(adds_up(total, _weights(each)) for each in (people, people[:count])):
                    row.read.add(column)


def _weight(row: Row, imperial: bool) -> Decimal | None:
    unit, headed = row.text("unit").casefold(), row.unit("weight").casefold()
    if unit and headed and KILOGRAMS.get(unit) != KILOGRAMS.get(headed):
        raise InputError(f"the weight is in {unit} and in {headed}; keep one")
    usual = "lb" if imperial and "pounds" not in row.cells else ""
    weight = row.number("weight", KILOGRAMS, unit or usual)
    pounds = row.number("pounds", KILOGRAMS, "lb") if "pounds" in row.cells else None
    if weight and pounds and abs(weight - pounds) > _CONVERSION_ROUNDING:
        raise InputError(f"{plain(weight, 1)} kg is not {row.text('pounds')} lb; keep one")
    return weight or pounds


def _weighing(row: Row, imperial: bool) -> Weighing:
    try:
        aboard = row.flag("aboard")
        if aboard is False:
            row.read.update(row.cells)
            with suppress(InputError):
                return Weighing(row, row.text("name"), _weight(row, imperial), aboard)
            return Weighing(row, row.text("name"), None, aboard)
        return Weighing(row, row.text("name"), _weight(row, imperial), aboard)
    except InputError as error:
        return Weighing(row, row.text("name"), None, None, error)


def _sound(weighings: Sequence[Weighing]) -> list[Weighing]:
    """Those who are aboard. Raises `InputError` with every row that has no possible weight."""
    problems = Problems()
    aboard = [each for each in weighings if each.aboard is not False]
    for each in aboard:
        with problems.at(each.row.place):
            if each.error:
                raise each.error
            if each.kg is None:
                raise InputError(f"{each.name or 'this row'} has no weight; add it")
            CREW_MEMBER.checked("weight", each.kg)
    problems.raise_any()
    return aboard


def _weights(people: Sequence[Weighing]) -> Weights:
    return tuple(each.kg for each in people if each.kg)


def _each_once(people: Sequence[Weighing]) -> Iterator[OtherCrew]:
    """A name that stands twice may be two people, or one who was weighed again."""
    by_name: dict[object, list[Weighing]] = {}
    for each in people:
        by_name.setdefault(match_key(_AGAIN.sub("", each.name)) or each.row, []).append(each)
    if twice := [group[-1] for group in by_name.values() if group[1:]]:
        lightest = [min(group, key=lambda each: each.kg or 0) for group in by_name.values()]
        yield OtherCrew(
            f"{twice[0].row.place}: {', '.join(each.name for each in twice)} may be weighed twice, "
            "and every row is counted",
            _weights(lightest),
            "Keep one row for each person, and give two people two names.",
        )


def _marked(people: Sequence[Weighing]) -> Iterator[OtherCrew]:
    """Where some are marked as aboard, a blank may mean that the others are not."""
    marked = [each for each in people if each.aboard]
    if marked and (blank := next((each for each in people if each.aboard is None), None)):
        about = f"{blank.row.place}: aboard is blank, and is taken as yes"
        yield OtherCrew(about, _weights(marked), "Write yes or no in every row.")


def _without_reserves(people: Sequence[Weighing]) -> Iterator[OtherCrew]:
    def is_reserve(row: Row) -> bool:
        own = (c for c in row.cells if c != "boat" and not is_about_people(c))
        return any(_NOT_SAILING.search(row.cells[column]) for column in own)

    if reserves := [each for each in people if each.aboard is None and is_reserve(each.row)]:
        yield OtherCrew(
            f"{reserves[0].row.place}: this person may stay ashore, and is counted",
            _weights([each for each in people if each not in reserves]),
            'Add a column headed "aboard", with yes or no in every row.',
        )
