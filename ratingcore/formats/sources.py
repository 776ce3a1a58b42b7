"""The certificate files and tables that a boat or event file names, each read once."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import attrs

from ratingcore.formats.certificates import Reader, read_fleet
from ratingcore.io.files import Files
from ratingcore.model.certificate import Certificate, Fleet, in_force
from ratingcore.model.errors import InputError

if TYPE_CHECKING:
    from ratingcore.model.boat import BoatType


@attrs.define
class Sources:
    files: Files
    plugin_readers: Callable[[], Mapping[str, Reader]]
    _fleets: dict[tuple[Path, ...], Fleet] = attrs.field(factory=dict)
    _tables: dict[Path, list[BoatType]] = attrs.field(factory=dict)

    def fleet(self, *paths: Path) -> Fleet:
        if paths not in self._fleets:
            self._fleets[paths] = read_fleet(self.files, paths, self.plugin_readers)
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

    def boat_type(self, path: Path, name: str) -> BoatType:
        from ratingcore.formats.boat.type_table import find_type, read_types

        if path not in self._tables:
            self._tables[path] = read_types(self.files, path)
        return find_type(self._tables[path], name)
