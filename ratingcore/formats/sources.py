"""The certificate files and tables that a boat or event file names, each read once."""

from collections.abc import Callable, Mapping
from datetime import date
from functools import cached_property
from pathlib import Path

from ratingcore.formats.certificates import Reader, read_fleet
from ratingcore.io.files import Files
from ratingcore.model.certificate import Certificate, Fleet, in_force
from ratingcore.model.errors import InputError
from ratingcore.model.problems import attempt
from ratingcore.model.vocabulary import Vocabulary


class Sources:
    """One call's reading. Files are read with the vocabulary of `ruleset`."""

    def __init__(
        self,
        files: Files,
        plugin_readers: Callable[[], Mapping[str, Reader]],
        vocabulary_of: Callable[[str | None], Vocabulary],
        ruleset: str | None,
    ) -> None:
        self.files, self.vocabulary_of, self.ruleset = files, vocabulary_of, ruleset
        self._plugin_readers = plugin_readers
        self._fleets: dict[tuple[Path, ...], Fleet] = {}
        self._tables: dict[Path, list[Certificate] | InputError] = {}

    def under(self, ruleset: str) -> "Sources":
        """The same reading, for a file that names its own rule set."""
        return Sources(self.files, self._plugin_readers, self.vocabulary_of, ruleset)

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return self.vocabulary_of(self.ruleset)

    def fleet(self, *paths: Path) -> Fleet:
        if paths not in self._fleets:
            found = read_fleet(self.files, paths, self._plugin_readers, self.vocabulary)
            self._fleets[paths] = found
        return self._fleets[paths]

    def certificate(self, path: Path, boat: str | None, day: date | None = None) -> Certificate:
        """The boat's certificate; of several that replace one another, that in force on `day`."""
        fleet = self.fleet(path)
        if boat:
            found = fleet.matches(boat)
            is_one_boat = len(found) > 1 and len(found) <= len(history := fleet.history(found[0]))
            if day and is_one_boat and all(each in history for each in found):
                return in_force(history, day) or fleet.find(boat)
            return fleet.find(boat)
        if len(fleet) + len(fleet.rejected) > 1:
            raise InputError(f"{path} holds several certificates; name the boat")
        return fleet[0]

    def boat_type(self, path: Path, name: str) -> Certificate:
        from ratingcore.formats.boat.type_table import find_type

        return find_type(self.types(path), name)

    def types(self, path: Path) -> list[Certificate]:
        from ratingcore.formats.boat.type_table import read_types

        if path not in self._tables:
            self._tables[path] = attempt("", lambda: read_types(self.files, path, self.vocabulary))
        if isinstance(types := self._tables[path], InputError):
            raise InputError(*types.problems)
        return types
