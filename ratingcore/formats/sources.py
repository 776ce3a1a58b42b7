"""The certificate files and tables that a boat or event file names, each read once."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from functools import cached_property
from pathlib import Path

import attrs

from ratingcore.formats.certificates import Reader, read_fleet
from ratingcore.io.files import Files
from ratingcore.model.answers import Answers
from ratingcore.model.certificate import Certificate, Fleet, in_force
from ratingcore.model.errors import InputError
from ratingcore.model.notices import warning
from ratingcore.model.problems import attempt
from ratingcore.model.vocabulary import Vocabulary


class Standby(Fleet):
    """Certificates that count only for a document that names none of its own."""

    @classmethod
    def of(cls, fleet: Fleet) -> "Standby":
        return cls(**attrs.asdict(fleet, recurse=False))


class Offer:
    """The `certificates` of a call: files to read, and certificates that are read already."""

    def __init__(self, paths: Sequence[Path] = (), read: Fleet | None = None) -> None:
        self.paths, self.read = tuple(paths), read or Fleet(())
        self.is_standby = isinstance(read, Standby)
        self.is_used = False

    def __bool__(self) -> bool:
        return bool(self.paths or self.read)


# It stands for the rows of a table of types that are among a call's certificates.
_OFFERED_TABLE = Path("the given certificates")


class Sources:
    """One call's reading. Files are read with the vocabulary of `ruleset`."""

    def __init__(
        self,
        files: Files,
        plugin_readers: Callable[[], Mapping[str, Reader]],
        vocabulary_of: Callable[[str | None], Vocabulary],
        ruleset: str | None,
        offer: Offer | None = None,
    ) -> None:
        self.offer = Offer() if offer is None else offer
        self.files, self.vocabulary_of, self.ruleset = files, vocabulary_of, ruleset
        self._plugin_readers = plugin_readers
        self._fleets: dict[tuple[Path, ...], Fleet] = {}
        self._tables: dict[Path, Fleet | InputError] = {}
        # The call's sheet of facts, for which the answers of each of its documents hold too.
        self.facts: Path | None = None

    def under(self, ruleset: str) -> "Sources":
        """The same reading, for a file that names its own rule set."""
        other = Sources(self.files, self._plugin_readers, self.vocabulary_of, ruleset, self.offer)
        other.facts = self.facts
        return other

    @cached_property
    def vocabulary(self) -> Vocabulary:
        vocabulary = self.vocabulary_of(self.ruleset)
        self.files.ledger.add(vocabulary.answers)
        return vocabulary

    def take_answers(self, answers: Answers, tables: Sequence[Path]) -> None:
        """A document's answers hold for the tables that it names, and for those of the call."""
        self.files.ledger.add(answers, [*tables, *self.offer.paths, *filter(None, [self.facts])])

    def fleet(self, *paths: Path) -> Fleet:
        if paths not in self._fleets:
            found = read_fleet(self.files, paths, self._plugin_readers, self.vocabulary)
            self._fleets[paths] = found
        return self._fleets[paths]

    @cached_property
    def offered(self) -> Fleet:
        paths, read = self.offer.paths, self.offer.read
        if not paths:
            return read
        fleet = self.fleet(*paths)
        return attrs.evolve(
            read,
            certificates=read.certificates + fleet.certificates,
            rejected=read.rejected + fleet.rejected,
            notices=read.notices + fleet.notices,
        )

    @cached_property
    def _offered_apart(self) -> tuple[Fleet, list[Certificate]]:
        """The boats that are offered, and the types."""
        fleet = self.offered
        types = [each for each in fleet if each.is_a_type]
        if types:
            boats = tuple(each for each in fleet if not each.is_a_type)
            fleet = attrs.evolve(fleet, certificates=boats)
        return fleet, types

    @cached_property
    def _taken(self) -> Fleet:
        """The offered boats. The first document to take them brings in their notices and names."""
        self.files.notice(*self.offered.notices)
        self.files.names.update(each.name for each in self.offered)
        return self._offered_apart[0]

    def fleet_for(self, named: Sequence[Path]) -> Fleet:
        """The certificates for a document that names these files. Offered ones take their place."""
        if self._takes_offer(named, self._offered_apart[0]):
            return self._taken
        if named:
            return self.fleet(*named)
        return Fleet(())

    def table_for(self, named: Path | None) -> Path | None:
        """Likewise for a table of types."""
        types = self._offered_apart[1]
        if not self._takes_offer([named] if named else [], types):
            return named
        self._tables[_OFFERED_TABLE] = Fleet(tuple(types), self.offered.rejected)
        return _OFFERED_TABLE

    def _takes_offer(self, named: Sequence[Path], offered: Sequence[Certificate]) -> bool:
        if not offered or (named and self.offer.is_standby):
            return False
        self.offer.is_used = True
        self.files.ledger.adopt(self.offer.read)
        self.files.notice(
            *(
                f"{path} is not read, as the certificates that were given take its place."
                for path in named
                if not self._is_offered(path)
            )
        )
        return True

    def _is_offered(self, path: Path) -> bool:
        if held := self.files.in_memory(path):
            path = Path(held.name)
        return self.files.identity(path) in self._offered_files

    @cached_property
    def _offered_files(self) -> set[Path]:
        sources = {each.source for each in self.offered}
        return {self.files.identity(Path(source)) for source in sources}

    def boat_type(self, path: Path, name: str) -> Certificate:
        from ratingcore.formats.boat.type_table import find_type

        return find_type(self.types(path), name)

    def types(self, path: Path) -> Fleet:
        from ratingcore.formats.boat.type_table import read_types

        if path not in self._tables:
            self._tables[path] = attempt("", lambda: read_types(self.files, path, self.vocabulary))
        if isinstance(types := self._tables[path], InputError):
            raise InputError(*types.problems)
        if path != _OFFERED_TABLE:
            self.files.notice(
                *(warning(f"{each}. The row is left out.") for each in types.rejected)
            )
        return types


def certificate_in(fleet: Fleet, boat: str | None, day: date | None = None) -> Certificate:
    """The boat's certificate; of several that replace one another, that in force on `day`."""
    if boat:
        found = fleet.matches(boat)
        is_one_boat = len(found) > 1 and len(found) <= len(history := fleet.history(found[0]))
        if day and is_one_boat and all(each in history for each in found):
            return in_force(history, day) or fleet.find(boat)
        return fleet.find(boat)
    if len(fleet) + len(fleet.rejected) > 1:
        raise InputError(f"{fleet[0].source} holds several certificates; name the boat")
    return fleet[0]
