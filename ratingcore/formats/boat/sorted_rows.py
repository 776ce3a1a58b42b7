"""Sorts the rows of a fleet's sheet by boat, and asks about each whose boat is in doubt."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from ratingcore.formats.boat.roster import Known, Roster
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.totals import is_total_label, without_total
from ratingcore.model.errors import InputError
from ratingcore.model.ledger import BY_ANSWER, Ledger
from ratingcore.model.lookup import BoatNames, Match
from ratingcore.model.problems import attempt
from ratingcore.model.reading import NOTE, READ, Offer
from ratingcore.model.words import header_key

_MOST_OFFERED, _MANY = 4, 200
_NAMING = ("boat", "sail_number")


class _Block(NamedTuple):
    """A row that names a boat, and the rows below it that name none."""

    names: BoatNames
    match: Match[Known]
    rows: list[Row]


def names_boats(rows: Sequence[Row], columns: Collection[str], roster: Roster) -> bool:
    return any(row.peek(column) for row in rows for column in columns) or any(
        row.lone_cell and roster.is_entered(row.answer or row.lone_cell) for row in rows
    )


class SortedRows:
    """A fleet's sheet by boat. Call `settle` once its totals are known.

    Attributes:
        subtotals: Rows such as "Gannet Total".
        errors: By boat, the rows that name both her and another.
        unsure: Rows that are given to a boat and may not be hers, each with the reason.
        absent: The rows of boats that are in the feeds, and are not entered.
    """

    def __init__(
        self, ledger: Ledger, rows: Sequence[Row], roster: Roster, *, by_sail_number: bool = True
    ) -> None:
        self._ledger, self._roster, self._by_sail_number = ledger, roster, by_sail_number
        self.by_boat: dict[Known, list[Row]] = {}
        self.subtotals: set[Row] = set()
        self.errors: dict[Known, list[str]] = {}
        self.unsure: dict[Row, str] = {}
        self.absent: dict[Known, list[Row]] = {}
        self._maybe: dict[Known | None, dict[Row, str]] = {}
        self._matches: dict[tuple[object, ...], tuple[BoatNames, Match[Known]]] = {}
        self._blocks = [_Block(BoatNames(), Match([], []), [])]
        self._forgotten: set[Row] = set()
        self._sort(rows)

    def _sort(self, rows: Sequence[Row]) -> None:
        named: Counter[Known] = Counter()
        unnamed: list[tuple[int, Row]] = []
        for row in rows:
            if row.heading.origin.path != self._blocks[-1].names.origin.path:
                self._blocks.append(_Block(BoatNames(origin=row.heading.origin), Match([], []), []))
            names, match = self._named_in(row)
            if names.label:
                self._blocks.append(_Block(names, match, []))
            if (match.boats or names.meant) and _only_names_a_boat(row):
                self._set_aside([row], "a boat's name")
                continue
            self._blocks[-1].rows.append(row)
            if not names.label and row.answer != READ:
                unnamed.append((len(self._blocks) - 1, row))
            elif row not in self.subtotals and not row.answer:
                named.update(() if is_total_label(row.peek("name")) else match.boats[:1])
        if len(named) > 1 and max(named.values()) > 1:
            # The sheet names the boat in every row, so a row without one may be anyone's.
            boats = [*(block.match.boats for block in self._blocks), []]
            self._forgotten = {row for at, row in unnamed if boats[at] != boats[at + 1]}
        for names, match, block in self._blocks:
            if any(header_key(meaning) == NOTE for _, meaning in names.meant):
                self._set_aside(block, BY_ANSWER)
                block.clear()
            elif len(match.boats) == 1:
                self.by_boat.setdefault(match.boats[0], []).extend(block)

    def _named_in(self, row: Row) -> tuple[BoatNames, Match[Known]]:
        boat, meant = row.identifier("boat"), row.meant
        sail = row.identifier("sail_number") if self._by_sail_number else ""
        if row.answer not in ("", READ):
            boat, sail, meant = row.answer, "", ()
        elif not (boat or sail) and self._roster.is_entered(row.lone_cell):
            boat = row.lone_cell
        key = (boat, sail, meant, row.heading.origin.path)
        if key not in self._matches:
            names = BoatNames(boat=boat, sail_number=sail, meant=meant, origin=row.heading.origin)
            if not self._roster.is_entered(boat) and self._roster.called(without_total(boat)):
                names = names._replace(boat=without_total(boat))
            match = self._roster.identify(names) if names.label else Match[Known]([], [])
            self._matches[key] = (names, match)
        if self._matches[key][0].boat != boat:
            self.subtotals.add(row)
        return self._matches[key]

    def _set_aside(self, rows: Sequence[Row], why: str) -> None:
        for row in rows:
            self._ledger.set_row_aside(row.heading.origin, row.position, why)

    def settle(self, left_out: Collection[Row], *, is_of_entries: bool, is_whole: bool) -> None:
        """An entry list's own sheet `is_of_entries`. One that `is_whole` has no other boats."""
        for rows in self.by_boat.values():
            rows[:] = [row for row in rows if row not in left_out]
        alike: dict[BoatNames, _Block] = {}
        for at, (names, match, rows) in enumerate(self._blocks):
            kept = [row for row in rows if row not in left_out]
            alike.setdefault(names, _Block(names, match, [])).rows.extend(kept)
            for row in kept:
                if not names.label or row in self._forgotten:
                    self._ask_whose(row, at)
        for names, match, rows in alike.values():
            if not (rows and names.label):
                continue
            if match.is_conflict:
                self._refuse(names, match, rows)
            elif len(match.boats) != 1:
                self._ask_which(names, match.boats, rows, is_whole)
            elif not match.boats[0].entered:
                self._leave_absent(names, match, rows, is_of_entries)
            elif match.strange:
                self._roster.entered.ask_if_strange(
                    names, match, _places(rows), self._ledger, may_be_strangers=True
                )
                said = f'{rows[0].place}: "{match.strange[0]}" is taken to be this boat'
                self.unsure |= dict.fromkeys(rows, said)
                for near in self._roster.entered.nearly(BoatNames(boat=match.strange[0])):
                    if near is not match.boats[0]:
                        self._may_be_of(near, rows, f'"{match.strange[0]}" is nearly this boat')

    def _may_be_of(self, boat: Known | None, rows: Sequence[Row], why: str) -> None:
        self._maybe.setdefault(boat, {}).update(dict.fromkeys(rows, f"{rows[0].place}: {why}"))

    def _offers(self, text: str, boats: Sequence[Known], row: Row) -> list[Offer]:
        key = row.heading.origin.confined(text)
        # After the likely boats come those that have no rows, and then the rest.
        others = sorted(self._roster.boats[:_MANY], key=self.by_boat.__contains__)
        offered = dict.fromkeys(each for each in (*boats, *others) if each.entered)
        names = map(self._roster.entered.name_of, list(offered)[:_MOST_OFFERED])
        return [{"words": {key: meaning}} for meaning in (*names, NOTE)]

    def _ask_whose(self, row: Row, at: int) -> None:
        beside = [boat for block in self._blocks[at : at + 2] for boat in block.match.boats]
        offers = self._offers(row.line, beside, row)
        self._ledger.ask(row.place, "This row names no boat. Whose is it?", *offers)
        self.unsure[row] = f"{row.place}: the row names no boat, and is taken to be hers"
        self._may_be_of(None, [row], "the row names no boat, so it could be hers")

    def _refuse(self, names: BoatNames, match: Match[Known], rows: Sequence[Row]) -> None:
        fault = attempt(rows[0].place, lambda: self._roster.entered.refuse_unless_one(names, match))
        if not any(boat.entered for boat in match.boats):
            self._set_aside(rows, "not entered")
        for boat in match.boats if isinstance(fault, InputError) else ():
            self.errors.setdefault(boat, []).append(str(fault))

    def _ask_which(
        self, names: BoatNames, boats: Sequence[Known], rows: list[Row], is_whole: bool
    ) -> None:
        cause = "could be more than one boat" if boats else "names no boat that is being checked"
        near = list(boats) or self._roster.entered.nearly(names)
        said = f'"{names.label}" {cause}'
        message = f"{said}. Whose row is this?"
        if rows[1:]:
            message = f"{said}. Whose are these {len(rows)} rows?"
        offers = self._offers(names.boat or names.sail_number, near, rows[0])
        self._ledger.ask(rows[0].place, message, *offers)
        for boat in (*near, *self._around(names)):
            self._may_be_of(boat, rows, f"{said}, so it could be hers")
        if not boats and (len(rows) == 1 or is_whole):
            self._may_be_of(None, rows, f"{said}, so it could be hers")

    def _around(self, names: BoatNames) -> Iterator[Known]:
        """The boats that have rows both above and below those with these names."""
        first, last = self._spans[names]
        for boat in self._roster.boats:
            above, below = self._spans.get(boat, (last, first))
            if above < last and below > first:
                yield boat

    @cached_property
    def _spans(self) -> dict[object, tuple[int, int]]:
        """The first and the last block of each boat, and of each way of naming one."""
        spans: dict[object, tuple[int, int]] = {}
        for at, block in enumerate(self._blocks):
            for key in (block.names, *block.match.boats):
                spans[key] = (spans.get(key, (at, at))[0], at)
        return spans

    def _leave_absent(
        self, names: BoatNames, match: Match[Known], rows: list[Row], is_of_entries: bool
    ) -> None:
        """A row for a boat that is not entered may be a typing mistake: INV 12 for INV 21."""
        boat = match.boats[0]
        self.absent.setdefault(boat, []).extend(rows)
        is_lone = len(self.by_boat[boat]) == 1
        near = self._roster.entered.nearly(names) if is_lone or is_of_entries else []
        if not is_of_entries:
            near = [each for each in near if len(self.by_boat.get(each, ())) > 1]
        for text in match.strange:
            near += self._roster.entered.nearly(BoatNames(boat=text))
        if not near:
            self._set_aside(rows, "not entered")
            return
        said = f"{boat.label} is not entered, and could be a slip for {near[0].label}"
        offers = self._offers(names.sail_number or names.boat, near, rows[0])
        if names.sail_number and names.boat:
            offers = [each for row in rows[:1] for each in self._offers(row.line, near, row)]
        self._ledger.ask(rows[0].place, f"{said}. Is it?", *offers)
        for each in near:
            self._may_be_of(each, rows, said)

    def maybe_hers(self, boat: Known) -> dict[Row, str]:
        """The rows that are not given to her and could be hers, each with the reason."""
        own = self.by_boat.get(boat, [])
        found = self._maybe.get(None, {}) | self._maybe.get(boat, {})
        return {row: why for row, why in found.items() if row not in own}


def _places(rows: Sequence[Row]) -> list[str]:
    return [row.place for row in rows]


def _only_names_a_boat(row: Row) -> bool:
    others = [row.peek(column) for column in row.cells if column not in _NAMING]
    return not any(others) or bool(row.lone_cell)
