"""The account of a boat: whatever is given for her, and no validator reads, is reported.

What could change her verdict is `unchecked`, and the rest is named in a notice.
"""

from collections.abc import Iterator, Mapping
from typing import Any, get_args

import attrs

from ratingcore.compliance.watch import WatchedDict, asked_of, watched
from ratingcore.model.boat import SAIL_GROUPS, Boat, NoticeOfRace, RaceFamily
from ratingcore.model.errors import suggest
from ratingcore.model.finding import Finding
from ratingcore.model.presentation import Presentation
from ratingcore.model.sail import Sail
from ratingcore.model.symbols import BOAT_FLAGS, BOAT_SIZES, BOAT_WORDS, SAIL, boat_symbol
from ratingcore.model.vocabulary import MEASURED, Section, Term, Vocabulary

INPUT = "Input"
# The keys that any notice of race may have. Each sets a limit.
_LIMITS = ("family", "minimum_crew_weight", *SAIL_GROUPS)
_NEARLY = 0.8


class Account:
    """Hand `boat` to the validators, and then ask what they left unread."""

    def __init__(self, presented: Presentation, vocabulary: Vocabulary) -> None:
        given = presented.boat
        self._given, self._imported, self._vocabulary = given, presented.imported, vocabulary
        self._sizes, self._features = WatchedDict(given.measurements), WatchedDict(given.features)
        self._details, self._notice = WatchedDict(given.details), WatchedDict(given.race.details)
        self._race = watched(given.race, details=self._notice)
        # A sail's known symbols are those of its kind. Only others need watching.
        self._sails = {
            sail.id: WatchedDict(sail.measurements)
            for sail in given.sails or ()
            if not SAIL.keys() >= sail.measurements.keys()
        }
        self.boat: Boat = watched(
            given,
            measurements=self._sizes,
            features=self._features,
            details=self._details,
            race=self._race,
            sails=given.sails and tuple(map(self._watched_sail, given.sails)),
        )

    def _watched_sail(self, sail: Sail) -> Sail:
        if sail.id not in self._sails:
            return sail
        return watched(sail, measurements=self._sails[sail.id])

    def _unread_sizes(self) -> list[str]:
        read = self._sizes.asked | self._imported
        return [symbol for symbol in self._given.measurements if symbol not in read]

    def _is_symbol(self, name: str) -> bool:
        if name in BOAT_SIZES:
            return True
        found = self._vocabulary.find(MEASURED, name)
        return found is not None and found[1].is_figure

    def _unread_of_sails(self) -> Iterator[tuple[str, str]]:
        """Each sail's id with each symbol of hers that is not ORC's and is not read."""
        for sail in self._given.sails or ():
            if sail.id in self._sails:
                for symbol in sail.measurements:
                    if symbol not in SAIL and symbol not in self._sails[sail.id].asked:
                        yield sail.id, symbol

    def _unread_features(self) -> list[str]:
        read = self._features.asked | self._imported
        read |= self._vocabulary.of_boats.keys()
        given = self._given.features
        # That she lacks a thing which no rule asks about is no news.
        return [k for k in given if k not in read and (k not in BOAT_FLAGS or given[k])]

    def _unread_details(
        self, section: Section, given: Mapping[str, Any], asked: set[str]
    ) -> dict[str, Term]:
        unread = {}
        for name, value in given.items():
            if name not in asked and (found := self._vocabulary.find([section], name)):
                term = found[1]
                if term.default is None or value != term.checked(name, term.default):
                    unread[name] = term
        return unread

    def _unread_race(self) -> dict[str, bool]:
        """Each unread key of the notice of race, and whether it sets a limit."""
        race, asked = self._given.race, asked_of(self._race)
        fields = attrs.fields_dict(NoticeOfRace)
        unread = {
            key: True
            for key in _LIMITS
            if getattr(race, key) != fields[key].default and key not in asked
        }
        details = self._unread_details("notice", race.details, asked | self._notice.asked)
        return unread | {key: term.sets_limit for key, term in details.items()}

    def findings(self, ruleset: str) -> Iterator[Finding]:
        """One for each unread key that could change the verdict."""
        for key, sets_limit in self._unread_race().items():
            if sets_limit:
                message = f"The notice of race sets {key}, and no check of {ruleset} applies it."
                yield Finding(INPUT, "unchecked", message, "Check it by hand, and remove the key.")
        yield from self.unknown_symbols(ruleset)
        for key in self._unread_features():
            if hint := self._meant_by(key):
                yield _unknown(f"The declared {key}", ruleset, hint)

    def unknown_symbols(self, ruleset: str) -> Iterator[Finding]:
        """One for each unread figure whose symbol is neither ORC's nor the rule set's."""
        own = [name for section in MEASURED for name in self._vocabulary.own(section)]
        for symbol in self._unread_sizes():
            if not self._is_symbol(symbol):
                yield _unknown(symbol, ruleset, suggest(symbol, [*BOAT_SIZES, *own], "remove it"))
        of_sails = self._vocabulary.own("sail")
        for sail, symbol in self._unread_of_sails():
            if symbol not in of_sails:
                hint = suggest(symbol, [*SAIL, *of_sails], "remove it")
                yield _unknown(f"{symbol} of {sail}", ruleset, hint)

    def _meant_by(self, key: str) -> str:
        """What a declared key was probably meant to be, if a check would have read that."""
        from difflib import get_close_matches

        if key in BOAT_FLAGS or key in BOAT_WORDS:
            return ""
        if self._vocabulary.is_own("race fact", key):
            return "; give it under [race.declared]"
        facts = self._vocabulary.own("fact")
        if defaulted := [
            n for n, t in facts.items() if t.default is not None and n not in self._given.features
        ]:
            return suggest(key, facts, f"if it is not {' or '.join(defaulted)}, remove it")
        value = self._given.features[key]
        is_figure_or_flag = not isinstance(value, str) or value[:1].isdecimal()
        is_placed = (
            (boat_symbol(key) or key) in self._sizes.asked
            or key in _LIMITS
            or self._vocabulary.find(["notice"], key) is not None
            or key in self._details.asked
        )
        if is_placed and (is_figure_or_flag or value in get_args(RaceFamily)):
            return "; give it in its own section"
        lacking = {
            name.casefold(): name
            for name in (*self._features.asked, *facts)
            if name not in self._given.features
        }
        near = [
            lacking[each]
            for each in get_close_matches(key.casefold(), sorted(lacking), n=1, cutoff=_NEARLY)
        ]
        if not near:
            return ""
        return f'; did you mean "{near[0]}"?'

    def unused(self) -> list[str]:
        """The names of all else that is given and unread."""
        names = list(filter(self._is_symbol, self._unread_sizes()))
        of_sails = self._vocabulary.own("sail")
        names += (f"{name} of {sail}" for sail, name in self._unread_of_sails() if name in of_sails)
        names += [key for key in self._unread_features() if not self._meant_by(key)]
        names += [
            f"race.{key}" for key, sets_limit in self._unread_race().items() if not sets_limit
        ]
        asked = asked_of(self.boat)
        for field in ("crew", "sails", "certificate_owner"):
            if getattr(self._given, field) and field not in asked:
                names.append(field)
        names += self._unread_details("boat", self._given.details, asked | self._details.asked)
        return names


def _unknown(what: str, ruleset: str, hint: str) -> Finding:
    return Finding(INPUT, "unchecked", f"{what} is unknown to {ruleset}{hint}", "Correct it.")
