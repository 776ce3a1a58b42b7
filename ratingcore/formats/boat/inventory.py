"""Sails, from a table or from a boat file."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from ratingcore.formats import boat_columns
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
from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.ledger import has_sizes, unread
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import Table, note_unused, read_table
from ratingcore.io.tables.title_units import doubts_of_title
from ratingcore.io.tables.totals import is_total_label
from ratingcore.io.units import spelt
from ratingcore.model.errors import InputError
from ratingcore.model.lookup import match_key
from ratingcore.model.problems import Problems
from ratingcore.model.sail import Sail, check_shape, is_sail_kind, sail_kind
from ratingcore.model.symbols import SAIL, Quantity, spellings
from ratingcore.model.vocabulary import Terms, spellings_of
from ratingcore.model.words import column_names, keys_of

# A width's header may add its height, as in "HHW 1/2".
_HEIGHTS = {"QW": "1/4", "HW": "1/2", "TW": "3/4", "UW": "7/8"}
_WITH_HEIGHTS = {
    sail + width: f"{sail}{width} {height},{height} {sail}{width}"
    for sail in "MH"
    for width, height in _HEIGHTS.items()
}
SAIL_COLUMNS = (
    column_names(
        id="sail,name,sail id,purje",
        kind="type,sail type,tyyppi",
        material="cloth,MaterialCode,materiaali",
        battens="latat",
        roach="",
        tacked_inside="",
        aboard="active,on board",
        quantity="qty,count,pcs,kpl,lukumäärä,ποσότητα,τεμάχια,anzahl,antal",
        **spellings(SAIL),
    )
    | column_names(**_WITH_HEIGHTS)
    | column_names(area="sail area,stamped area,pinta-ala")
)
_FLEET_COLUMNS = column_names(
    boat=f"{boat_columns.BOAT},{boat_columns.BOAT_NAME}", sail_number=boat_columns.SAIL_NUMBER
)
LAYOUT = Layout(
    columns=SAIL_COLUMNS | _FLEET_COLUMNS | column_names(unit="units,yksikkö,μονάδα"),
    is_header=lambda columns: "kind" in columns and not {"kind", "quantity"}.issuperset(columns),
    needs="id and kind",
    is_row=lambda row: is_sail_kind(row.peek("kind")) and sum(map(bool, row.cells.values())) > 1,
    is_data=has_sizes,
    alarming=re.compile(r"ashore|roach|batten"),
    harmless=keys_of(
        "date built made maker sailmaker loft colour color serial stamp sticker button weight oz "
        "measurer ok reef reefs tape"
    ),
    sizes={*column_names(**spellings(SAIL)), "area", "leech", "foot"},
)
_MOST_OF_A_KIND = 50
_IS_IMPERIAL = {"m": False, "metric": False, "ft": True, "feet": True, "imperial": True}


class Sails(NamedTuple):
    """A boat's sails, with the cells and rows that leave them in doubt."""

    sails: tuple[Sail, ...]
    doubts: Sequence[str]


class Inventory(NamedTuple):
    """A sheet of sails, read once. `fleet` is None if it names no boats, and so is one boat's."""

    path: Path
    table: Table
    fleet: SortedRows | None
    named_elsewhere: Mapping[Known, str]
    doubts: Sequence[str]
    declared: Terms

    def sails_of(
        self, files: Files, boat: Known, rig: Mapping[str, Decimal], *, imperial: bool
    ) -> Sails:
        """`imperial` is for figures with no unit. It never holds for a fleet's sheet."""
        rows = self.table.rows
        doubts = [*self.doubts, *doubts_of_owner(self.path, self.named_elsewhere, boat)]
        if self.fleet:
            rows, imperial = self.fleet.by_boat.get(boat, []), False
            doubts += self.fleet.doubts_about(boat)
        sails = sails_from_rows(files, rows, rig, self.declared, imperial=imperial)
        doubts += unread(rows)
        doubts += doubts_of_title(self.table, rows, [*SAIL, *self.declared], imperial=imperial)
        return Sails(sails, doubts)

    def typed_twice(self, boat: Known) -> Iterator[str]:
        """Two sails may be alike, but then each has its own id."""
        seen: dict[object, list[Row]] = {}
        for row in self.fleet.by_boat.get(boat, []) if self.fleet else self.table.rows:
            described = [
                c for c in row.heading.matters if c not in ("id", *_FLEET_COLUMNS.values())
            ]
            alike = seen.setdefault(tuple(match_key(row.peek(c)) for c in described), [])
            alike.append(row)
            first = next(each for each in alike if not _have_two_ids(each, row))
            if first is not row:
                yield (
                    f"{row.place}: this sail is also at {first.place.rpartition(', ')[2]}; remove "
                    "one, or give each its own id"
                )


def _have_two_ids(one: Row, other: Row) -> bool:
    ids = {match_key(row.peek("id")) for row in (one, other)}
    return len(ids - {""}) == 2


def read_inventory(files: Files, path: Path, roster: Roster | None, declared: Terms) -> Inventory:
    """Without a roster, every row counts, whichever boat it names.

    `declared` are the symbols that the rule set adds to ORC's.
    """
    own = spellings_of(declared)
    layout = LAYOUT._replace(columns={**LAYOUT.columns, **own}, sizes={*LAYOUT.sizes, *own})
    table = read_table(files, path, layout)
    rows = [row for row in table.rows if not _is_total(row)]
    if len(rows) < len(table.rows):
        files.notice(f"{path}: its totals are left out.")
    # Some lofts' sheets give each sail's serial number as its "sail number".
    numbers = (row.peek("sail_number") for row in rows)
    by_number = roster is not None and any(map(roster.by_sail_number, numbers))
    fleet = None
    if roster and (by_number or names_boats(rows, ["boat"])):
        fleet = sort_rows(rows, roster, by_sail_number=by_number)
        files.notice(*fleet.notices)
    for column in ("boat", "sail_number"):
        if passed_over := [row for row in rows if column not in row.read and row.text(column)]:
            note_unused(files, path, [passed_over[0].header(column)])
    doubts = list(_wrong_totals(table.rows))
    table = table._replace(rows=rows)
    named = boats_named_elsewhere(table, roster) if roster and not fleet else {}
    return Inventory(path, table, fleet, named, doubts, declared)


def _wrong_totals(rows: Sequence[Row]) -> Iterator[str]:
    """A total of the quantities counts the rows since the last total, or all of them."""
    everything = since_last = 0
    if not any(map(_is_total, rows)):
        return
    for row in rows:
        stated = row.peek("quantity")
        count = int(stated[:9]) if stated.isdecimal() else None
        if not _is_total(row):
            count = 1 if count is None else count
            everything, since_last = everything + count, since_last + count
            continue
        if count not in (None, everything, since_last):
            yield f"{row.place}: the total, {count}, is not the number of sails above; correct it"
        since_last = 0


def _is_total(row: Row) -> bool:
    return not is_sail_kind(row.peek("kind")) and any(map(is_total_label, row.cells.values()))


def sails_from_rows(
    files: Files,
    rows: Iterable[Row],
    rig: Mapping[str, Decimal],
    declared: Terms,
    *,
    imperial: bool,
) -> tuple[Sail, ...]:
    problems = Problems()
    sails: dict[str, Sail] = {}
    places: dict[str, str] = {}
    quantities = SAIL | {name: term.quantity for name, term in declared.items()}
    for number, row in enumerate(rows, 1):
        name = row.identifier("id") or f"sail {number}"
        with problems.at(f"{row.place} ({name})"):
            count = 0 if row.flag("aboard") is False else _quantity(row)
            if not count:
                row.read.update(row.cells)
                files.notice(f"{row.place}: {name} is not aboard, and is left out.")
            for copy in range(1, count + 1):
                own = name if count == 1 else f"{name} ({copy} of {count})"
                if own in sails:
                    raise InputError(
                        f"another sail has this id, at {places[own]}; give each its own"
                    )
                places[own] = row.place.rpartition(", ")[2]
                sails[own] = _sail(row, own, rig, quantities, imperial)
    problems.raise_any()
    return tuple(sails.values())


def _quantity(row: Row) -> int:
    count = row.number("quantity", spelt("pcs,kpl,x"))
    if count is None:
        return 1
    if count != int(count) or not 0 <= count <= _MOST_OF_A_KIND:
        raise InputError(f"quantity = {count} must be a whole number from 0 to {_MOST_OF_A_KIND}")
    return int(count)


def _sail(
    row: Row,
    name: str,
    rig: Mapping[str, Decimal],
    quantities: Mapping[str, Quantity],
    imperial: bool,
) -> Sail:
    problems = Problems()
    kind = sail_kind(row.text("kind"))
    if unit := row.text("unit").casefold():
        if unit not in _IS_IMPERIAL:
            raise InputError(f'the unit "{unit}" is not m or ft; put it in the headers')
        imperial = _IS_IMPERIAL[unit]
    sizes = {}
    for symbol in (symbol for symbol in quantities if symbol in row.cells):
        with problems.placed():
            if (value := row.measure(symbol, quantities[symbol], imperial=imperial)) is not None:
                sizes[symbol] = value
    problems.raise_any()
    battens = row.identifier("battens")
    sail = Sail(
        id=name,
        kind=kind,
        measurements=sizes,
        material=row.text("material"),
        battens=int(battens[:9]) if battens.isdecimal() else row.flag("battens"),
        roach=row.flag("roach"),
        tacked_inside=row.flag("tacked_inside"),
    )
    check_shape(sail, rig)
    return sail
