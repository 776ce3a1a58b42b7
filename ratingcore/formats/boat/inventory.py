"""Sheets of sails: one row for each sail of a boat, or of a whole fleet."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from ratingcore.formats.boat.alternatives import Alternative, marked_rows, remarks_of
from ratingcore.formats.boat.boat_toml import Listing
from ratingcore.formats.boat.roster import Known, Roster, doubts_of_owner
from ratingcore.formats.boat.sail_doubts import SailDoubts
from ratingcore.formats.boat.sail_rows import FLAGS, SAIL_COLUMNS, SailRows, names_a_kind
from ratingcore.formats.boat.sorted_rows import SortedRows, names_boats
from ratingcore.io.files import Files
from ratingcore.io.tables.layout import Layout, by_key
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import Table, misspelt, set_aside
from ratingcore.io.tables.title_units import other_unit
from ratingcore.io.tables.totals import is_total_label
from ratingcore.model.lookup import BoatNames
from ratingcore.model.reading import NOTE
from ratingcore.model.sail import Sail
from ratingcore.model.symbols import SAIL
from ratingcore.model.vocabulary import Terms, spellings_of

LAYOUT = Layout(
    job="sails",
    columns=SAIL_COLUMNS | by_key("boat", "sail_number", "unit"),
    is_header=lambda columns: "kind" in columns and not {"kind", "quantity"}.issuperset(columns),
    needs="id and kind",
    minor=("id",),
    worded=("kind", "unit", "material", *FLAGS),
    fits={"kind": names_a_kind},
    is_row=lambda row: names_a_kind(row.peek("kind")) and sum(map(bool, row.cells.values())) > 1,
)


def layout_with(declared: Terms) -> Layout:
    """`declared` are the symbols that the rule set adds to ORC's."""
    return LAYOUT._replace(columns={**LAYOUT.columns, **spellings_of(declared)})


class Sails(NamedTuple):
    """A boat's sails, with the cells and rows that leave them in doubt."""

    sails: tuple[Sail, ...]
    rows: Sequence[Row]
    doubts: Sequence[str]
    errors: Sequence[str]
    others: Sequence[Alternative]
    remarks: Sequence[str]


class Inventory:
    """A sheet of sails, read once. `fleet` is None if it names no boats, and so is one boat's.

    Without a roster, every row counts, whichever boat it names.
    """

    def __init__(
        self,
        files: Files,
        path: Path,
        table: Table,
        roster: Roster | None,
        listing: Listing,
        declared: Terms,
    ) -> None:
        self.path, self._files, self._roster = path, files, roster
        self._listing, self._declared = listing, declared
        totals = [row for row in table.rows if _is_total(row)]
        wrong = dict(_wrong_totals(table.rows)) if totals else {}
        self._doubts = [self._ask_of_total(*each) for each in wrong.items()]
        set_aside(files, (row for row in totals if row not in wrong), "a total")
        rows = [row for row in table.rows if row not in totals]
        self.table, self.fleet = table._replace(rows=rows), None
        # Some lofts' sheets give each sail's serial number as its "sail number".
        numbers = (BoatNames(sail_number=row.identifier("sail_number")) for row in rows)
        by_number = roster is not None and any(
            each.label and roster.identify(each).boats for each in numbers
        )
        if roster and (by_number or names_boats(rows, ["boat"], roster)):
            self.fleet = SortedRows(files.ledger, rows, roster, by_sail_number=by_number)
            self.fleet.settle((), is_of_entries=listing.whole, is_whole=listing.whole)
        for column, is_used in (("boat", self.fleet), ("sail_number", by_number)):
            if not is_used and any(row.peek(column) for row in rows):
                files.notice(f'{path}: the column "{rows[0].header(column)}" is not used.')

    def _ask_of_total(self, row: Row, count: int) -> str:
        said = f"total, {count}, is not the number of sails above"
        self._files.ledger.ask(row.place, f"The {said}. Are they all here?", row.offer(NOTE))
        return f"{row.place}: the {said}; correct it"

    def sails_of(self, boat: Known, rig: Mapping[str, Decimal], *, imperial: bool) -> Sails:
        """`imperial` is for figures with no unit. It never holds for a fleet's sheet."""
        rows, doubts, errors = self.table.rows, list(self._doubts), list[str]()
        if self.fleet:
            rows, imperial = self.fleet.by_boat.get(boat, []), False
            errors += self.fleet.errors.get(boat, ())
        elif self._roster:
            doubts += doubts_of_owner(self._files.ledger, rows, self._roster, boat)
        found = SailRows(rows, rig, self._declared, imperial=imperial)
        if not found.errors:
            ashore = (row for row, sails in found.by_row.items() if not sails)
            set_aside(self._files, ashore, "not aboard")
        counted = [row for row in rows if found.by_row.get(row)]
        doubts += misspelt(counted)
        others = list(self._alternatives(boat, found, rig, imperial))
        columns, usual = [*SAIL, *self._declared], "ft" if imperial else "m"
        if unit := other_unit(self._files.ledger, counted, columns, "m", usual):
            converted = SailRows(rows, rig, self._declared, imperial=not imperial)
            if converted.errors:
                doubts.append(f"{unit.about}; say which unit they are in")
            else:
                others.append(Alternative(unit.about, {"sails": converted.sails}))
        return Sails(found.sails, rows, doubts, errors + found.errors, others, remarks_of(counted))

    def _alternatives(
        self, boat: Known, found: SailRows, rig: Mapping[str, Decimal], imperial: bool
    ) -> Iterator[Alternative]:
        fleet, rows = self.fleet, list(found.by_row)
        doubts = SailDoubts(self._files.ledger, found.by_row, rig)
        doubts.may_not_count |= marked_rows(rows)
        more = {
            row: f"{row.place}: the row is not read"
            for row in self.table.further
            if not self._roster or self._roster.could_be_of(boat, row)
        }
        if fleet:
            doubts.may_not_count |= {row: fleet.unsure[row] for row in rows if row in fleet.unsure}
            more |= fleet.maybe_hers(boat)
        for row, why in more.items():
            sails = SailRows([row], rig, self._declared, imperial=imperial).sails
            doubts.may_count += ((sail, why) for sail in sails)
        if self._listing.whole:
            doubts.doubt_repeats()
        doubts.doubt_unread_cells()
        yield from doubts.largest_and_smallest("ft" if imperial else "m")


def _wrong_totals(rows: Sequence[Row]) -> Iterator[tuple[Row, int]]:
    """A total of the quantities counts the rows since the last total, or all of them."""
    everything = since_last = 0
    for row in rows:
        stated = row.peek("quantity")
        count = int(stated[:9]) if stated.isdecimal() else None
        if not _is_total(row):
            count = 1 if count is None else count
            everything, since_last = everything + count, since_last + count
            continue
        if count is not None and count not in (everything, since_last):
            yield row, count
        since_last = 0


def _is_total(row: Row) -> bool:
    return not names_a_kind(row.peek("kind")) and any(map(is_total_label, row.cells.values()))
