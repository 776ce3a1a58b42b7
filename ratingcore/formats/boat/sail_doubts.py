"""The largest and the smallest inventory that a boat's rows could mean."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cached_property

import attrs

from ratingcore.formats.boat.alternatives import (
    Alternative,
    about_figure,
    alternative,
    ask_if_it_counts,
    rival_figures,
)
from ratingcore.formats.boat.sail_rows import SAIL_COLUMNS
from ratingcore.io.tables.figures import OtherFigure, figures_in
from ratingcore.io.tables.headers import REMARK
from ratingcore.io.tables.row import Row
from ratingcore.model.errors import InputError
from ratingcore.model.ledger import Ledger
from ratingcore.model.lookup import match_key
from ratingcore.model.sail import Sail, check_shape
from ratingcore.model.spellings import as_flag, meanings_in
from ratingcore.model.symbols import SAIL
from ratingcore.model.words import words_of

# A headsail with no roach has these shares of HLP as its widths.
_PLAIN_WIDTHS = {
    "HQW": Decimal("0.75"),
    "HHW": Decimal("0.5"),
    "HTW": Decimal("0.25"),
    "HUW": Decimal("0.125"),
}
_ROACH = Decimal("0.5")
_LONG_LIST = 5
_TIMES = re.compile(r"(?:x ?([2-9])|([2-9]) ?(?:x|pcs|kpl))", re.IGNORECASE)


class SailDoubts:
    """Each row that `may_not_count`, and each further sail that `may_count`, with the reason."""

    def __init__(
        self, ledger: Ledger, by_row: Mapping[Row, Sequence[Sail]], rig: Mapping[str, Decimal]
    ) -> None:
        self._ledger, self._rig = ledger, rig
        self._by_row = {row: sails for row, sails in by_row.items() if sails}
        self.may_not_count: dict[Row, str] = {}
        self.may_count: list[tuple[Sail, str]] = []

    def doubt_repeats(self) -> None:
        """Two sails may be alike, but then each has its own id."""
        seen: dict[object, list[Row]] = {}
        for row, (sail, *_) in self._by_row.items():
            alike = seen.setdefault((sail.kind, sail.material, *sail.measurements.items()), [])
            first = next((each for each in alike if not _have_two_ids(each, row)), None)
            if first and not row.answer:
                why = f"this sail is also at row {first.position}, and both are counted"
                self.may_not_count[row] = ask_if_it_counts(self._ledger, row, why)
            alike.append(row)

    def doubt_unread_cells(self) -> None:
        """They may say that a sail stays ashore, or that she has several such."""
        for row, (sail, *_) in self._by_row.items():
            for header, cell in row.unread(REMARK):
                is_marked = "ashore" in meanings_in(header) and as_flag(cell) is not False
                if (is_marked or "ashore" in meanings_in(cell)) and not row.answer:
                    why = "this sail may stay ashore, and is counted"
                    self.may_not_count[row] = ask_if_it_counts(self._ledger, row, why)
            for header, cell in row.unread() if "quantity" not in row.cells else ():
                why = f'{row.place}: "{cell}" under "{header}" could be a number of sails'
                self.may_count += [(sail, why)] * (self._as_a_count(header, cell) - 1)

    def _as_a_count(self, header: str, cell: str) -> int:
        """A column of quantities has single digits, and does not number a long list."""
        if found := _TIMES.fullmatch(cell):
            return int(found[1] or found[2])
        if not re.fullmatch("[2-9]", cell):
            return 1
        return int(cell) if header in self._of_counts else 1

    @cached_property
    def _of_counts(self) -> set[str]:
        unread = [dict(row.unread()) for row in self._by_row]
        found = set()
        for header in {header for cells in unread for header in cells}:
            cells = [each.get(header, "1") for each in unread]
            is_numbering = len(cells) >= _LONG_LIST and len(set(cells)) == len(cells)
            if (
                all(re.fullmatch(r"\d", each) for each in cells)
                and "1" in cells
                and not is_numbering
            ):
                found.add(header)
        return found

    def largest_and_smallest(self, unit: str) -> Iterator[Alternative]:
        large: list[Sail] = []
        small: list[Sail] = []
        why_large: list[str] = []
        why_small: list[str] = []
        for row, sails in self._by_row.items():
            larger, smaller = self._rivals(row, sails[0], unit)
            large += (self._with(sail, larger) for sail in sails)
            why_large += (about_figure(row, each) for each in larger)
            if row in self.may_not_count:
                why_small.append(self.may_not_count[row])
            else:
                small += (self._with(sail, smaller) for sail in sails)
                why_small += (about_figure(row, each) for each in smaller)
        for number, (sail, why) in enumerate(self.may_count, 1):
            large.append(attrs.evolve(sail, id=f"{sail.id} (further sail {number})"))
            why_large.append(why)
        yield from alternative(why_large, sails=large)
        yield from alternative(why_small, sails=small)

    def _rivals(
        self, row: Row, sail: Sail, unit: str
    ) -> tuple[list[OtherFigure], list[OtherFigure]]:
        """The larger and the smaller ones. Of two for one symbol, the more extreme is the last."""
        if not (row.heading.unread or row.comments):
            return [], []
        lengths = {name: size for name, size in sail.measurements.items() if name != "area"}
        usual = next(filter(None, map(row.unit, lengths)), row.peek("unit") or unit)
        found = rival_figures(self._ledger, row, lengths, "m", usual)
        if sail.kind == "headsail" and "HLP" in lengths:
            # A width that is not given may be far over that of a sail with no roach.
            implied = {
                n: lengths["HLP"] * part for n, part in _PLAIN_WIDTHS.items() if n not in lengths
            }
            for name, width in implied.items():
                widths = rival_figures(self._ledger, row, {name: width}, "m", usual, _ROACH)
                found += (each for each in widths if width < each.value < lengths["HLP"])
            lengths |= implied
        if "area" in sail.measurements:
            lengths["area"] = sail.measurements["area"]
            found += rival_figures(self._ledger, row, {"area": lengths["area"]}, "m2")
        found += _by_their_headers(row, sail)
        found.sort(key=lambda each: abs(each.value - lengths.get(each.column, 0)))
        larger = [each for each in found if each.value > lengths.get(each.column, 0)]
        smaller = [e for e in found if e not in larger and e.column in sail.measurements]
        return larger, smaller

    def _with(self, sail: Sail, figures: Sequence[OtherFigure]) -> Sail:
        """A figure that would make an impossible sail is not one of hers."""
        for figure in figures:
            with suppress(InputError):
                sizes = {**sail.measurements, figure.column: round(figure.value, 4)}
                changed = attrs.evolve(sail, measurements=sizes)
                check_shape(changed, self._rig)
                sail = changed
        return sail


def _by_their_headers(row: Row, sail: Sail) -> Iterator[OtherFigure]:
    """The figures under a header that has the symbol of a size which she lacks."""
    for header, cell in row.unread():
        for symbol in {SAIL_COLUMNS.get(word, "") for word in words_of(header)} & SAIL.keys():
            for value in figures_in(cell) if symbol not in sail.measurements else ():
                yield OtherFigure(symbol, value, header, f'"{cell[:60]}" under "{header}"')


def _have_two_ids(one: Row, other: Row) -> bool:
    ids = {match_key(row.peek("id")) for row in (one, other)}
    return len(ids - {""}) == 2
