"""The account of a boat: whatever is given for her, and no validator reads, is reported.

What could change her verdict is `unchecked`, and the rest is named in a notice.
"""

from collections.abc import Iterator
from typing import get_args

import attrs

from ratingcore.compliance.watch import WatchedDict, asked_of, watched
from ratingcore.model.boat import Boat, NoticeOfRace, RaceFamily, SailGroup
from ratingcore.model.errors import suggest
from ratingcore.model.finding import Finding
from ratingcore.model.presentation import Presentation
from ratingcore.model.symbols import BOAT_FLAGS, BOAT_SIZES, BOAT_WORDS, SAIL, boat_symbol

INPUT = "Input"
# The keys of a notice of race that set a limit. The others only say how a rule set applies its own.
_LIMITS = ("family", "minimum_crew_weight", *get_args(SailGroup))
_NEARLY = 0.8


class Account:
    """Hand `boat` to the validators, and then ask what they left unread."""

    def __init__(self, presented: Presentation) -> None:
        self._given, self._imported = presented.boat, presented.imported
        given = presented.boat
        self._sizes, self._features = WatchedDict(given.measurements), WatchedDict(given.features)
        self._race = watched(given.race)
        # A sail's known symbols are those of its kind. Only others need watching.
        self._sails = {
            sail.id: WatchedDict(sail.measurements)
            for sail in given.sails or ()
            if not SAIL.keys() >= sail.measurements.keys()
        }
        sails = given.sails and tuple(
            watched(sail, measurements=self._sails[sail.id]) if sail.id in self._sails else sail
            for sail in given.sails
        )
        self.boat: Boat = watched(
            given, measurements=self._sizes, features=self._features, race=self._race, sails=sails
        )

    def unread_sizes(self) -> list[str]:
        read = self._sizes.asked | self._imported
        return [symbol for symbol in self._given.measurements if symbol not in read]

    def _unread_features(self) -> list[str]:
        read = self._features.asked | self._imported
        given = self._given.features
        # That she lacks a thing which no rule asks about is no news.
        return [k for k in given if k not in read and (k not in BOAT_FLAGS or given[k])]

    def _unread_race(self) -> list[str]:
        return [
            field.name
            for field in attrs.fields(NoticeOfRace)
            if getattr(self._given.race, field.name) != field.default
            and field.name not in asked_of(self._race)
        ]

    def findings(self, ruleset: str) -> Iterator[Finding]:
        """One for each unread key that could change the verdict."""
        for key in self._unread_race():
            if key in _LIMITS:
                message = f"The notice of race sets {key}, and no check of {ruleset} applies it."
                yield Finding(INPUT, "unchecked", message, "Check it by hand, and remove the key.")
        unknown = [symbol for symbol in self.unread_sizes() if symbol not in BOAT_SIZES]
        for symbol in unknown:
            yield _unknown(symbol, ruleset, suggest(symbol, BOAT_SIZES, "remove it"))
        for sail in self._given.sails or ():
            for symbol in sail.measurements if sail.id in self._sails else ():
                if symbol not in SAIL and symbol not in self._sails[sail.id].asked:
                    hint = suggest(symbol, SAIL, "remove it")
                    yield _unknown(f"{symbol} of {sail.id}", ruleset, hint)
        for key in self._unread_features():
            if hint := self._meant_by(key):
                yield _unknown(f"The declared {key}", ruleset, hint)

    def _meant_by(self, key: str) -> str:
        """What a declared key was probably meant to be, if a check would have read that."""
        from difflib import get_close_matches

        if key in BOAT_FLAGS or key in BOAT_WORDS:
            return ""
        value = self._given.features[key]
        is_figure_or_flag = not isinstance(value, str) or value[:1].isdecimal()
        is_of_the_race = key in attrs.fields_dict(NoticeOfRace)
        is_placed = boat_symbol(key) in self._sizes.asked or is_of_the_race
        if is_placed and (is_figure_or_flag or value in get_args(RaceFamily)):
            return "; give it in its own section"
        lacking = self._features.asked.difference(self._given.features)
        near = get_close_matches(key.casefold(), sorted(lacking), n=1, cutoff=_NEARLY)
        return f'; did you mean "{near[0]}"?' if near else ""

    def unused(self) -> list[str]:
        """The names of all else that is given and unread."""
        names = [symbol for symbol in self.unread_sizes() if symbol in BOAT_SIZES]
        names += [key for key in self._unread_features() if not self._meant_by(key)]
        names += [f"race.{key}" for key in self._unread_race() if key not in _LIMITS]
        asked = asked_of(self.boat)
        for field in ("crew", "sails", "notified", "certificate_owner"):
            if getattr(self._given, field) and field not in asked:
                names.append(field)
        return names


def _unknown(what: str, ruleset: str, hint: str) -> Finding:
    return Finding(INPUT, "unchecked", f"{what} is unknown to {ruleset}{hint}", "Correct it.")
