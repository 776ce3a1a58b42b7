"""Sorts the rows of a fleet's sheet by boat. Every row must belong to one boat that is known."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path

import attrs

from ratingcore.io.tables.ledger import is_note
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import Table
from ratingcore.io.tables.totals import is_total_label, without_total
from ratingcore.model.boat import Boat
from ratingcore.model.certificate import Certificate, Fleet, boat_keys
from ratingcore.model.errors import InputError
from ratingcore.model.lookup import match_key
from ratingcore.model.notices import warning

_NEARLY = 0.8
_BOAT_IN_TITLE = re.compile(
    r"\b(?<!committee )(?:boat|yacht|vene|σκάφος|sail (?:number|no))\b\W*((?:\w+ ?){1,4})", re.I
)


@attrs.define(eq=False)
class Known:
    """A boat that a row may name: one that is `entered` for the check, or one in their feeds."""

    label: str
    entered: bool
    names: set[str] = attrs.field(factory=set)
    sail_numbers: set[str] = attrs.field(factory=set)


class Roster:
    """The boats being checked, and the others whose certificates are in the same feeds."""

    def __init__(self, entered: Iterable[tuple[Boat, str]], fleets: Iterable[Fleet]) -> None:
        """Each entered boat comes with the name that her own file gives her."""
        self._fleets = fleets
        self._near: dict[str, list[str]] = {}
        self._known: dict[object, Known] = {}
        for boat, own_name in entered:
            known = self._known.setdefault(_key(boat), Known(boat.name, entered=True))
            known.names.update(_keys(own_name, boat.name))
            known.sail_numbers.update(_keys(boat.sail_number))
            if boat.certificate:
                _learn(known, boat.certificate)
        self.entered = list(self._known.values())

    def of(self, boat: Boat) -> Known:
        return self._known[_key(boat)]

    @cached_property
    def _index(self) -> dict[tuple[str, str], list[Known]]:
        for certificate in (each for fleet in self._fleets for each in fleet):
            new = Known(certificate.label, entered=False)
            _learn(self._known.setdefault(boat_keys(certificate)[-1], new), certificate)
        index: dict[tuple[str, str], list[Known]] = {}
        for known in self._known.values():
            for kind, keys in (("name", known.names), ("sail", known.sail_numbers)):
                for key in keys:
                    index.setdefault((kind, key), []).append(known)
        return index

    def by_sail_number(self, text: str) -> list[Known]:
        return self._index.get(("sail", match_key(text)), [])

    def by_any_name(self, text: str) -> list[Known]:
        named = self._index.get(("name", match_key(text)), [])
        return list(dict.fromkeys((*named, *self.by_sail_number(text))))

    def nearly(self, texts: Iterable[str]) -> list[Known]:
        """The entered boats for which one of these could be a slip."""
        from difflib import get_close_matches

        spellings = self._entered_spellings
        near: list[str] = []
        for key in _keys(*texts):
            if key not in self._near:
                self._near[key] = get_close_matches(key, spellings, n=3, cutoff=_NEARLY)
            near += self._near[key]
        return list(dict.fromkeys(spellings[spelling] for spelling in near))

    @cached_property
    def _entered_spellings(self) -> dict[str, Known]:
        return {key: each for each in self.entered for key in each.names | each.sail_numbers}


def _key(boat: Boat) -> object:
    if boat.certificate:
        return boat_keys(boat.certificate)[-1]
    return (boat.name, boat.source)


def _keys(*texts: str) -> list[str]:
    return [key for key in map(match_key, texts) if key]


def _learn(known: Known, certificate: Certificate) -> None:
    known.names.update(_keys(certificate.name, certificate.label, certificate.ref))
    known.sail_numbers.update(_keys(*certificate.sail_numbers))


def boats_named_elsewhere(table: Table, roster: Roster) -> dict[Known, str]:
    """The boats that one boat's sheet names in its title, or all down an unknown column."""
    named: dict[Known, str] = {}
    for found in _BOAT_IN_TITLE.finditer(table.title):
        words = found[1].split()
        for text in (" ".join(words[:count]) for count in range(len(words), 0, -1)):
            if boats := roster.by_any_name(text):
                named |= dict.fromkeys(boats, "its title")
                break
    for column in table.others:
        cells = {row.peek(column) for row in table.rows} - {""}
        if not is_note(column) and all(not c.isdecimal() and roster.by_any_name(c) for c in cells):
            boats = [boat for cell in sorted(cells) for boat in roster.by_any_name(cell)]
            named |= dict.fromkeys(boats, f'the column "{column}"')
    return named


def doubts_of_owner(path: Path, named: Mapping[Known, str], boat: Known) -> Iterator[str]:
    others = [each for each in named if each.names.isdisjoint(boat.names)]
    if others and (boat not in named or named[others[0]] != "its title"):
        yield (
            f"{path}: {named[others[0]]} names {others[0].label}; give her own sheet, or name "
            'the boats in a column headed "boat"'
        )


def names_boats(rows: Iterable[Row], columns: Collection[str]) -> bool:
    return any(row.peek(column) for row in rows for column in columns)


@attrs.define
class SortedRows:
    """A fleet's sheet by boat.

    `unknown` rows name no known boat, and `disputed` ones could be any of several. `unnamed` rows
    have been given to the boat above them, though the sheet names the boat in its other rows.
    """

    roster: Roster
    by_boat: dict[Known, list[Row]] = attrs.field(factory=dict)
    unknown: list[Row] = attrs.field(factory=list)
    disputed: dict[Known, list[Row]] = attrs.field(factory=dict)
    unnamed: list[Row] = attrs.field(factory=list)
    subtotals: set[Row] = attrs.field(factory=set)
    notices: list[str] = attrs.field(factory=list)
    _slips: dict[Known, Row] | None = None

    def leave_out(self, rows: Collection[Row]) -> None:
        for group in (self.unknown, self.unnamed, *self.by_boat.values(), *self.disputed.values()):
            group[:] = [row for row in group if row not in rows]

    def doubts_about(self, boat: Known) -> Iterator[str]:
        """The rows that could be hers. Raises `InputError` for one that surely is a slip."""
        if self._slips is None:
            named = {_naming(row): row for row in reversed(self.unknown)}
            pairs = ((near, row) for row in named.values() for near in self._near(row))
            self._slips = dict(pairs)
        if row := self._slips.get(boat):
            raise InputError(
                f'{row.place}: "{_naming(row)}" is nearly this boat; correct it, or if she is '
                "another, check the two together in an entry list"
            )
        for rows, cause in (
            (self.unknown, "names no boat that is being checked or is in the feed"),
            (self.disputed.get(boat), "could be more than one boat"),
            (self.unnamed, "names no boat, as the other rows do"),
        ):
            if rows:
                what = f'"{_naming(rows[0])}"' if _naming(rows[0]) else "the row"
                more = f" (and {len(rows) - 1} more)" if rows[1:] else ""
                yield f"{rows[0].place}{more}: {what} {cause}, so it could be hers; correct it"

    def _near(self, row: Row) -> list[Known]:
        return self.roster.nearly([row.peek("boat"), row.peek("sail_number")])


def _naming(row: Row) -> str:
    return " ".join(filter(None, (row.peek("sail_number"), row.peek("boat"))))


def sort_rows(rows: Sequence[Row], roster: Roster, *, by_sail_number: bool = True) -> SortedRows:
    """A row that names no boat belongs to the boat above it."""
    found = SortedRows(roster)
    runs: list[tuple[list[Known], list[Row]]] = []
    for row in rows:
        boat, sail = row.text("boat"), row.text("sail_number") if by_sail_number else ""
        if not roster.by_any_name(boat) and roster.by_any_name(without_total(boat)):
            boat = without_total(boat)
            found.subtotals.add(row)
        if boat or sail:
            runs.append((_candidates(row, boat, sail, found), [row]))
        elif runs:
            runs[-1][1].append(row)
        else:
            found.unnamed.append(row)
    for candidates, run in runs:
        if len(candidates) == 1:
            is_heading = len(run) > 1 and _only_names_a_boat(run[0])
            found.by_boat.setdefault(candidates[0], []).extend(run[1:] if is_heading else run)
        elif not candidates:
            found.unknown += run
        else:
            for each in candidates:
                found.disputed.setdefault(each, []).extend(run)
    found.unnamed += _forgotten([each for each in runs if each[1][0] not in found.subtotals])
    _dispute_lone_rows(found)
    return found


def _only_names_a_boat(row: Row) -> bool:
    return not any(row.peek(c) for c in row.cells if c not in ("boat", "sail_number"))


def _dispute_lone_rows(found: SortedRows) -> None:
    """INV 12 for INV 21 gives a boat of the feed her only row, and takes one from this boat."""
    for absent, rows in found.by_boat.items():
        if len(rows) == 1 and not absent.entered:
            for near in found.roster.nearly(map(rows[0].peek, ("boat", "sail_number"))):
                if len(found.by_boat.get(near, ())) > 1:
                    found.disputed.setdefault(near, []).extend(rows)


def _candidates(row: Row, boat: str, sail: str, found: SortedRows) -> list[Known]:
    by_name, by_sail = found.roster.by_any_name(boat), found.roster.by_sail_number(sail)
    candidates = [each for each in by_sail if each in by_name]
    if not candidates and by_sail and by_name:
        return [*by_sail, *by_name]
    if not candidates:
        # An unknown sail number rules out a namesake, unless hers is not known either.
        candidates = by_sail or [each for each in by_name if not (sail and each.sail_numbers)]
    near = found.roster.nearly([boat]) if by_sail and not by_name else []
    if near and set(near).isdisjoint(by_sail):
        return [*by_sail, *near]
    entered = [each for each in candidates if each.entered]
    if boat and not by_name and len(entered) == 1:
        found.notices.append(warning(f'{row.place}: "{boat}" is taken to be {entered[0].label}.'))
    return entered or candidates[:1]


def _forgotten(runs: Sequence[tuple[list[Known], list[Row]]]) -> Iterator[Row]:
    """Rows without a boat, in a sheet that does not name each boat only once."""
    counts = Counter(
        candidates[0]
        for candidates, run in runs
        if candidates and not any(map(is_total_label, run[0].cells.values()))
    )
    if len(counts) < 2 or max(counts.values()) < 2:
        return
    for (candidates, run), (following, _) in zip(runs, [*runs[1:], ([], [])], strict=True):
        if candidates != following:
            yield from run[1:]
