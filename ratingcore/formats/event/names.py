"""The columns in which an event's sheets name a boat."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from ratingcore.formats import boat_columns
from ratingcore.io.tables.row import Row
from ratingcore.model.certificate import Fleet, names_of
from ratingcore.model.draft import CERTIFIED_NAMES, BoatNames, EntryLine
from ratingcore.model.lookup import Directory

BOAT_SPELLINGS = {
    "boat": boat_columns.BOAT,
    "sail_number": f"sail,{boat_columns.SAIL_NUMBER}",
    "bow": "bow number,bow no,αριθμός πλώρης",
    "ref": "reference,RefNo",
    "name": f"{boat_columns.BOAT_NAME},nimi,όνομα",
}


def names_in(row: Row) -> BoatNames:
    return BoatNames(*map(row.identifier, BoatNames._fields))


class KnownNames:
    """Tells a boat's row that has strayed outside its table from a title or a note.

    The boats are those of the entry list, or else those of the certificates.
    """

    def __init__(self, fleet: Fleet, entries: Sequence[EntryLine] | None = None) -> None:
        self._fleet, self._entries = fleet, entries

    def are_in(self, row: Row) -> bool:
        names = names_in(row)
        if self._entries is None:
            return any(map(self._fleet.matches, names.queries(CERTIFIED_NAMES)))
        return any(map(self._directory.matches, names.queries()))

    @cached_property
    def _directory(self) -> Directory[EntryLine]:
        return Directory(self._entries or (), self._names_of, str, "entries")

    def _names_of(self, line: EntryLine) -> Iterator[tuple[str, str]]:
        names = line.names
        yield from (("sail", names.sail_number), ("name", names.name), ("bow", names.bow))
        yield from (("sail", names.boat), ("name", names.boat))
        if not (names.name or names.boat):
            yield "name", line.type_name
        for query in names.queries(CERTIFIED_NAMES):
            for certificate in self._fleet.matches(query):
                for each in self._fleet.history(certificate):
                    yield from names_of(each)
