"""Finds the totals on a weigh-in sheet: each boat's, and the whole fleet's."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal

import attrs

from ratingcore.formats.boat.roster import Known
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.totals import TOTAL_OR_NAME, adds_up, is_total_label
from ratingcore.model.errors import InputError
from ratingcore.model.reading import READ
from ratingcore.model.spellings import meaning_of
from ratingcore.model.symbols import CREW_MEMBER

# A sailor can weigh what her shipmates do together. Above the first of these weights a total is
# the likelier, and above the second it is taken as certain.
_LIKELY_TOTAL, _CERTAIN_TOTAL = 150, 200
_NOT_OF_A_PERSON = ("weight", "pounds", "unit", "boat", "sail_number")


@attrs.frozen(eq=False)
class Weighing:
    """A row of a weigh-in sheet. With an `error`, it is no person that can be counted."""

    row: Row
    name: str
    kg: Decimal | None
    aboard: bool | None
    error: InputError | None = None
    is_subtotal: bool = False

    @property
    def is_labelled(self) -> bool:
        """Whether the row calls itself a total. A boat, too, may be called Total."""
        cells = self.row.cells
        if self.row.answer == READ or (self.kg is None and meaning_of(self.name) == TOTAL_OR_NAME):
            return False
        labels = (cells[c] for c in cells if c != "boat" or not self.name)
        return self.is_subtotal or any(map(is_total_label, labels))

    @property
    def has_other_figure(self) -> bool:
        """Whether a total stands where it cannot be read, as in the next column."""
        cells = (self.row.cells[c] for c in self.row.cells if c not in ("boat", "sail_number"))
        return self.kg is None and any(re.search(r"\d{3}", cell) for cell in cells)

    @property
    def is_bare(self) -> bool:
        return not any(self.row.peek(c) for c in self.row.cells if c not in _NOT_OF_A_PERSON)


@attrs.define
class Totals:
    """`rows` are left out. Those that are `unsure` may be either, whichever they are taken for.

    `wrong` rows call themselves totals and are not. Both are by boat; None is the whole sheet.
    """

    rows: set[Row] = attrs.field(factory=set)
    unsure: dict[Known | None, list[Weighing]] = attrs.field(factory=dict)
    wrong: dict[Known | None, list[Weighing]] = attrs.field(factory=dict)


def find_totals(
    weighings: Mapping[Row, Weighing], groups: Mapping[Known | None, Sequence[Row]]
) -> Totals:
    """`groups` holds each boat's rows. A fleet's total stands among one boat's, or among none."""
    weighed = [each for each in weighings.values() if each.kg]
    if len(groups) > 1 or sum(map(len, groups.values())) < len(weighings):
        heaviest = max(weighed, key=_kg, default=None)
        if heaviest and _kg(heaviest) > _LIKELY_TOTAL:
            totals = _by_boat(weighings, groups, heaviest.row)
            if _is_sum(heaviest, [each for each in weighed if each.row not in totals.rows]):
                return totals
    return _by_boat(weighings, groups, None)


def _by_boat(
    weighings: Mapping[Row, Weighing],
    groups: Mapping[Known | None, Sequence[Row]],
    grand_total: Row | None,
) -> Totals:
    totals = Totals({grand_total} if grand_total else set())
    owners = {row: boat for boat, rows in groups.items() for row in rows}
    labelled = [e for e in weighings.values() if e.is_labelled and e.row is not grand_total]
    totals.rows.update(each.row for each in labelled)
    people = {
        boat: [weighings[row] for row in rows if row not in totals.rows and weighings[row].kg]
        for boat, rows in groups.items()
    }
    owner = None
    for row, each in weighings.items():
        # A total that is labelled in the boat's column belongs to the boat above it.
        owner = owners.get(row, owner)
        is_label = (
            (each.kg or each.has_other_figure) and row is not grand_total and row in totals.rows
        )
        if is_label and not _is_sum(_with_figure(each), people.get(owner, [])):
            totals.wrong.setdefault(owner, []).append(_with_figure(each))
    for boat, crew in people.items():
        _find_unlabelled(boat, crew, totals)
    return totals


def _find_unlabelled(boat: Known | None, crew: Collection[Weighing], totals: Totals) -> None:
    if len(crew) < 3:
        return
    heaviest = max(crew, key=_kg)
    if heaviest.row.answer == READ:
        return
    rest = [each for each in crew if each is not heaviest]
    stands_out = heaviest.is_bare and not any(each.is_bare for each in rest)
    kg = _kg(heaviest)
    if not _is_sum(heaviest, rest):
        if stands_out and _LIKELY_TOTAL < kg <= CREW_MEMBER.high:
            totals.unsure[boat] = [heaviest]
        return
    if stands_out or kg > _LIKELY_TOTAL:
        totals.rows.add(heaviest.row)
    if not stands_out and kg <= _CERTAIN_TOTAL:
        totals.unsure[boat] = [heaviest]


def _with_figure(total: Weighing) -> Weighing:
    found = re.search(r"\d{3,5}([.,]\d+)?", " ".join(total.row.cells.values()))
    if total.kg or not found:
        return total
    return attrs.evolve(total, kg=Decimal(found[0].replace(",", ".")))


def _kg(weighing: Weighing) -> Decimal:
    return weighing.kg or Decimal(0)


def _is_sum(total: Weighing, parts: Iterable[Weighing]) -> bool:
    """A total may or may not count those who stay ashore."""
    everyone = list(parts)
    aboard = [each for each in everyone if each.aboard is not False]
    return any(adds_up(_kg(total), map(_kg, people)) for people in (aboard, everyone))
