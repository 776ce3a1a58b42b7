"""Weigh-in sheets: one row for each member of a crew, or of a whole fleet's crews."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

import attrs

from ratingcore.formats.boat.alternatives import Alternative, marked_rows, remarks_of
from ratingcore.formats.boat.boat_toml import Listing
from ratingcore.formats.boat.crew_doubts import CrewDoubts, Weights, weights_of
from ratingcore.formats.boat.crew_totals import Totals, Weighing, find_totals
from ratingcore.formats.boat.roster import Known, Roster, doubts_of_owner
from ratingcore.formats.boat.sail_rows import is_aboard
from ratingcore.formats.boat.sorted_rows import SortedRows, names_boats
from ratingcore.io.files import Files
from ratingcore.io.tables.figures import figures_with_unit
from ratingcore.io.tables.layout import Layout, by_key
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import Table, misspelt, set_aside
from ratingcore.io.tables.title_units import other_unit
from ratingcore.io.tables.totals import TOTALS, is_statistic_label
from ratingcore.io.units import KILOGRAMS
from ratingcore.model.errors import InputError
from ratingcore.model.reading import READ
from ratingcore.model.rounding import plain
from ratingcore.model.spellings import as_flag, is_known_word, is_label, meanings_of_header
from ratingcore.model.symbols import CREW_MEMBER
from ratingcore.model.words import words_of

_ADULT = re.compile(r"([5-9]|1[0-4])\d([.,]\d)? ?(kg)?")
_ENDS_WITH_ADULT = re.compile(rf"(\D+?)\W+({_ADULT.pattern})", re.IGNORECASE)
_FREE_STANDING = re.compile(rf"(?<![^\s(,])({_ADULT.pattern})(?![^\s),.;]|[.,]\d)", re.IGNORECASE)
# In "Eva, 83, on Friday" the figure is set off. In "INV 108" it is part of a name.
_SET_OFF = re.compile(rf"(?:, |\()({_ADULT.pattern})(?:, |\)|\.?$)", re.IGNORECASE)
_WORDS_OF_A_TITLE = 4
# Pounds and kilograms are each rounded on their own.
_CONVERSION_ROUNDING = Decimal(1)


def _as_person(row: Row) -> Row:
    """A line outside the table may have a weight in any column, or in a sentence."""
    cells = [cell for cell in row.cells.values() if cell]
    if len(cells) == 1 and (found := _ENDS_WITH_ADULT.fullmatch(cells[0])) and _is_a_role(found[1]):
        cells = [found[1], found[2]]
    elif len(cells) == 1 and (weights := figures_with_unit(cells[0], "kg")):
        cells = [re.sub(r"[\d.,]+ ?\w*", "", cells[0]), plain(weights[-1], 1)]
    elif found := _weight_in_a_sentence(", ".join(cells)):
        cells = [found.string[: found.start()], found[1]]
    if len(cells) in (2, 3) and _ADULT.fullmatch(cells[-1]):
        return attrs.evolve(row, cells={"name": " ".join(cells[:-1]), "weight": cells[-1]})
    return row


def _weight_in_a_sentence(text: str) -> re.Match[str] | None:
    return _SET_OFF.search(text) if len(text.split()) > _WORDS_OF_A_TITLE else None


def _with_loose_people(rows: Sequence[Row], roster: Roster) -> Iterator[Row]:
    """A loose line that an answer gives to a boat is one of her crew, unless it heads her rows.

    It is left without a weight, which is an error, if it has not exactly one that is certain.
    """
    for row, below in zip_longest(rows, rows[1:]):
        text, boat = row.lone_cell, row.answer or dict(row.meant).get(row.lone_cell, "")
        if not (text and roster.is_entered(boat)) or roster.is_entered(text):
            yield row
            continue
        may_head = below and _could_be_hers(below, boat, roster)
        figures = [found[1] for found in _FREE_STANDING.finditer(text.replace(boat, ""))]
        weights = [f"{plain(kg, 1)} kg" for kg in figures_with_unit(text, "kg")]
        weights = list(filter(_could_be_a_weight, weights))
        if may_head and not (figures or weights):
            yield row
            continue
        weights = weights or ([] if may_head and not _weight_in_a_sentence(text) else figures)
        weight = weights[0] if len(weights) == 1 and not figures[1:] else ""
        cells = {"boat": boat, "name": text, "weight": weight}
        yield attrs.evolve(row, cells=cells, answer=READ, meant=())


def _could_be_hers(row: Row, boat: str, roster: Roster) -> bool:
    named = row.identifier("boat") or row.identifier("sail_number")
    return not row.lone_cell and (not named or roster.called(named) == roster.called(boat))


def _is_a_role(text: str) -> bool:
    return any("helm" in meanings_of_header("role", word) for word in words_of(text))


def _is_row(row: Row) -> bool:
    """A line with none but known words, such as "Max weight", gives a limit or a fact."""
    row = _as_person(row)
    words = [w for cell in row.cells.values() for w in words_of(cell) if not w[:1].isdecimal()]
    is_title = len(words) > 1 and all(map(is_known_word, words)) and not _is_a_role(" ".join(words))
    with suppress(InputError):
        weight = _weight(row, "")
        return bool(weight and CREW_MEMBER.checked("weight", weight)) and not is_title
    return False


def _could_be_a_weight(cell: str) -> bool:
    with suppress(InputError):
        return bool(CREW_MEMBER.checked("weight", _weight(Row("", {"weight": cell}), "")))
    return False


def _is_a_tick(cell: str) -> bool:
    return as_flag(cell) is not None and not cell.isdecimal()


LAYOUT = Layout(
    job="crew",
    columns=by_key("weight", "pounds", "name", "boat", "sail_number", "aboard", "unit"),
    is_header=lambda columns: "weight" in columns or "pounds" in columns,
    needs="a column named weight",
    minor=("name",),
    worded=("aboard", "unit"),
    unshared=("weight", "pounds"),
    fits={"weight": _could_be_a_weight, "aboard": _is_a_tick},
    is_row=_is_row,
    is_weighty=lambda text: "kg" in text.casefold() and _is_row(Row("", {"name": text})),
)


class Crew(NamedTuple):
    """A boat's weights in kg, without those of the rows that have `errors`."""

    weights: Weights
    rows: Sequence[Row]
    doubts: Sequence[str]
    errors: Sequence[str]
    others: Sequence[Alternative]
    remarks: Sequence[str]


class WeighIn:
    """A sheet, read once. `fleet` is None if it names no boats, and so holds one crew."""

    def __init__(
        self, files: Files, path: Path, table: Table, roster: Roster, listing: Listing, unit: str
    ) -> None:
        """`unit` is that of a figure which names none. It never holds for a fleet's sheet."""
        self.path, self._ledger, self._roster = path, files.ledger, roster
        table = table._replace(rows=list(_with_loose_people(table.rows, roster)))
        self.table = table = table.without(files, _statistics(table), "a figure about the rows")
        self.fleet = None
        if names_boats(table.rows, ("boat", "sail_number"), roster):
            self.fleet, unit = SortedRows(files.ledger, table.rows, roster), "kg"
        self._unit = unit
        self._weighings = {row: _weighing(row, unit) for row in table.rows}
        self._totals = self._find_totals()
        unsure = {each.row for rows in self._totals.unsure.values() for each in rows}
        wrong = {each.row for rows in self._totals.wrong.values() for each in rows}
        set_aside(files, self._totals.rows - unsure - wrong, "a total")
        ashore = [row for row, each in self._weighings.items() if each.aboard is False]
        set_aside(files, ashore, "not aboard")
        if self.fleet:
            is_of_entries = listing.crew == path
            self.fleet.settle(
                self._totals.rows, is_of_entries=is_of_entries, is_whole=listing.whole
            )
        self._further = {row: _weighing(_as_person(row), unit) for row in table.further}

    def _find_totals(self) -> Totals:
        groups: dict[Known | None, Sequence[Row]] = {None: self.table.rows}
        if self.fleet:
            groups = dict(self.fleet.by_boat.items())
            for row in self.fleet.subtotals:
                self._weighings[row] = attrs.evolve(self._weighings[row], is_subtotal=True)
        return find_totals(self._weighings, groups)

    def crew_of(self, boat: Known) -> Crew:
        fleet = self.fleet
        rows = fleet.by_boat.get(boat, []) if fleet else self.table.rows
        everyone = (self._weighings[row] for row in rows if row not in self._totals.rows)
        aboard = [each for each in everyone if each.aboard is not False]
        rows = [each.row for each in aboard]
        people = [each for each in aboard if not each.error]
        errors = [f"{each.row.place}: {each.error}" for each in aboard if each.error]
        doubts = misspelt(rows)
        if fleet:
            errors += fleet.errors.get(boat, ())
        else:
            doubts += doubts_of_owner(self._ledger, rows, self._roster, boat)
        others = list(self._alternatives(boat, people, is_complete=not errors))
        return Crew(weights_of(people), rows, doubts, errors, others, remarks_of(rows))

    def _alternatives(
        self, boat: Known, people: Sequence[Weighing], *, is_complete: bool
    ) -> Iterator[Alternative]:
        rows, fleet = [each.row for each in people], self.fleet
        doubts = CrewDoubts(self._ledger, people, self._unit)
        doubts.may_not_count |= marked_rows(rows)
        if fleet:
            doubts.may_not_count |= {row: fleet.unsure[row] for row in rows if row in fleet.unsure}
            for row, why in fleet.maybe_hers(boat).items():
                doubts.may_count[
                    _weighing(_as_person(row), self._unit)
                    if row.lone_cell
                    else self._weighings[row]
                ] = why
        for row, each in self._further.items():
            if self._roster.could_be_of(boat, row):
                doubts.may_count[each] = f"{row.place}: the row is not read"
        owner = boat if fleet else None
        doubts.weigh_rows(self._totals.unsure.get(owner, ()))
        if is_complete:
            wrong = (each for key in {owner, None} for each in self._totals.wrong.get(key, ()))
            yield from doubts.by_totals(list(wrong))
        yield from doubts.heaviest_and_lightest()
        if unit := other_unit(self._ledger, rows, ["weight"], "kg", self._unit):
            converted = (_weighing(row, unit.unit) for row in rows)
            yield doubts.as_alternative(unit.about, [each.kg or Decimal(0) for each in converted])


def _statistics(table: Table) -> Iterator[Row]:
    """Such a row stands below a crew. Among her people, Over is a surname."""
    for row, below in zip_longest(table.rows, table.rows[1:]):
        if is_statistic_label(_label(row)) and row.answer != READ:
            is_person = below and _could_be_a_weight(below.peek("weight"))
            is_person = is_person and not is_label(_label(below), (*TOTALS, "statistic"))
            is_among = is_person and below.peek("boat") in ("", row.peek("boat"))
            if not (is_among and _ADULT.fullmatch(row.peek("weight")) and " " not in _label(row)):
                yield row


def _label(row: Row) -> str:
    return row.peek("name") or next(filter(None, row.cells.values()), "")


def _weight(row: Row, usual: str) -> Decimal | None:
    unit, headed = row.text("unit").casefold(), row.unit("weight").casefold()
    if unit and headed and KILOGRAMS.get(unit) != KILOGRAMS.get(headed):
        raise InputError(f"the weight is in {unit} and in {headed}; keep one")
    if "pounds" not in row.cells:
        return row.number("weight", KILOGRAMS, unit or usual)
    weight, pounds = row.number("weight", KILOGRAMS, unit), row.number("pounds", KILOGRAMS, "lb")
    if weight and pounds and abs(weight - pounds) > _CONVERSION_ROUNDING:
        raise InputError(f"{plain(weight, 1)} kg is not {row.text('pounds')} lb; keep one")
    return weight or pounds


def _weighing(row: Row, unit: str) -> Weighing:
    """A total has a weight that no person has, so it keeps that beside its error."""
    name, kg, aboard = row.peek("name"), None, None
    try:
        aboard = is_aboard(row)
        kg = _weight(row, unit)
        if kg is None:
            raise InputError(f"{name or 'this row'} has no weight; add it")
        CREW_MEMBER.checked("weight", kg)
    except InputError as error:
        return Weighing(row, name, kg, aboard, error)
    return Weighing(row, name, kg, aboard)
