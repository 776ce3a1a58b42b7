"""The boats that the sheets of a check may name."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from operator import attrgetter

import attrs

from ratingcore.io.tables.row import Row
from ratingcore.model.boat import Boat
from ratingcore.model.certificate import Fleet, boat_keys, names_of
from ratingcore.model.ledger import Ledger
from ratingcore.model.lookup import ENTERED_SAIL, BoatNames, Directory, Match
from ratingcore.model.spellings import meaning_of, meanings_of_header
from ratingcore.model.words import words_of

Names = Sequence[tuple[str, str]]
_LONGEST_NAME = 4


@attrs.define(eq=False)
class Known:
    """A boat that a row may name: one that is `entered` for the check, or one in their feeds."""

    label: str
    entered: bool
    names: list[tuple[str, str]] = attrs.field(factory=list)


def names_of_entry(boat: Boat, called: Names) -> list[tuple[str, str]]:
    """What her entry has `called` her is her name on every other sheet."""
    names = [("sail", boat.sail_number), *called, ("label", boat.name)]
    if boat.certificate:
        names += names_of(boat.certificate)
    elif not called:
        names.append(("name", boat.name))
    return names + [(ENTERED_SAIL, text) for kind, text in names if kind == "sail"]


class Roster:
    """The boats being checked, and the others whose certificates are in the same feeds."""

    def __init__(self, entered: Iterable[tuple[Boat, Names]], fleets: Iterable[Fleet]) -> None:
        self._fleets = fleets
        self._known: dict[object, Known] = {}
        for boat, called in entered:
            known = self._known.setdefault(_key(boat), Known(boat.name, entered=True))
            known.names += names_of_entry(boat, called)
        self.boats = list(self._known.values())
        self.entered = _directory(self.boats)

    def of(self, boat: Boat) -> Known:
        return self._known[_key(boat)]

    @cached_property
    def everyone(self) -> Directory[Known]:
        known = dict(self._known)
        for certificate in (each for fleet in self._fleets for each in fleet):
            new = Known(certificate.label, entered=False)
            boat = known.setdefault(boat_keys(certificate)[-1], new)
            boat.names += names_of(certificate)
        return _directory(known.values())

    def identify(self, names: BoatNames) -> Match[Known]:
        """An entered boat comes before her namesakes in the feeds."""
        match = self.entered.identify(names)
        if match.boats and not match.strange:
            return match
        match = self.everyone.identify(names)
        entered = [each for each in match.boats if each.entered]
        if match.is_conflict:
            return match
        return match._replace(boats=entered or match.boats[:1])

    def called(self, text: str) -> list[Known]:
        return self.identify(BoatNames(boat=text)).boats

    def could_be_of(self, boat: Known, row: Row) -> bool:
        """Whether a row outside the table, or its sheet, names her or else names no boat."""
        named = self.identify(row.names()._replace(name="")).boats
        sheet = row.heading.origin.sheet
        owners = (self.called(each) for each in (sheet, *sheet.split()) if self.is_entered(each))
        return boat in (named or next(owners, [boat]))

    def is_entered(self, text: str) -> bool:
        """By her name or her whole sail number, as a bare figure may be anything."""
        is_bare = text.isdecimal() and not self.entered.matches(text)
        return not is_bare and self.entered.knows(BoatNames(boat=text))


def _directory(boats: Iterable[Known]) -> Directory[Known]:
    return Directory(boats, attrgetter("names"), attrgetter("label"), "boats")


def _key(boat: Boat) -> object:
    if boat.certificate:
        return boat_keys(boat.certificate)[-1]
    return (boat.name, boat.source)


def doubts_of_owner(ledger: Ledger, rows: Sequence[Row], roster: Roster, boat: Known) -> list[str]:
    """One boat's sheet may name another, in its title or all down an unknown column."""
    if not rows:
        return []
    heading, doubts = rows[0].heading, []
    origin = heading.origin
    in_title = list(_boats_in(heading.title, roster))
    if in_title and boat not in in_title:
        said = f"names {in_title[0].label}"
        message = f"Its title {said}. Is it the sheet of {boat.label}?"
        if not ledger.confirm(origin, "title", origin.path, message):
            doubts.append(f"{origin.path}: its title {said}; give her own sheet")
    for key in (key for key, meaning in heading.unread.items() if not meaning):
        cells = sorted({row.peek(key) for row in rows} - {""})
        if all(not cell.isdecimal() and roster.called(cell) for cell in cells):
            others = [each for cell in cells for each in roster.called(cell) if each is not boat]
            doubts += (
                f'{origin.path}: the column "{heading.texts[key]}" names {other.label}; give her '
                'own sheet, or read that column as "boat"'
                for other in others[:1]
            )
    return doubts


def _boats_in(title: str, roster: Roster) -> Iterator[Known]:
    """Those that follow a word such as "boat" or "sail no"."""
    words = words_of(title)[:200]
    for at in range(len(words)):
        phrases = (words[at], " ".join(words[max(at - 1, 0) : at + 1]))
        meanings = {*phrases, *(m for each in phrases for m in meanings_of_header("", each))}
        if meaning_of(phrases[1]) or meanings.isdisjoint(("boat", "sail_number", "sail number")):
            continue
        names = (" ".join(words[at + 1 :][:count]) for count in range(_LONGEST_NAME, 0, -1))
        yield from next(filter(None, map(roster.called, names)), ())
