"""A race's settings, with an account of those that its method applies."""

from collections.abc import Iterator
from typing import Any

from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, located, suggest
from ratingcore.model.event import Event, Race
from ratingcore.model.notices import warning
from ratingcore.model.vocabulary import Vocabulary
from ratingcore.model.written import words_in

# The keys of every race that only some methods use.
_OPTIONAL = ("option", "wind", "course", "legs", "current", "reference", "predicted")


class Settings:
    def __init__(self, race: Race, event: Event, edition: Edition, vocabulary: Vocabulary) -> None:
        self._race, self._event, self._edition = race, event, edition
        self._rounding, self._vocabulary = event.rounding, vocabulary
        self._used: set[str] = set()

    def use(self, *names: str) -> None:
        self._used.update(names)

    def value(self, name: str) -> Any:
        """A declared setting or fact; the race's `wind`; the event's `rounding` or `halves`."""
        self.use(name)
        facts = {key: fact for key, fact in self._edition.facts.items() if fact.of == "race"}
        terms = {**facts, **self._vocabulary.own("race")}
        built_in = {
            "rounding": self._rounding,
            "halves": self._event.halves,
            "wind": self._race.wind,
        }
        if name in built_in:
            return built_in[name]
        if name not in terms:
            hint = suggest(name, terms, "declare it under vocabulary.race")
            raise LookupError(f'no setting is named "{name}"{hint}')
        values = {**self._event.facts, **self._race.facts, **self._race.settings}
        given = values.get(name, terms[name].default)
        if given is None:
            return None
        try:
            # The event may have been read under another rule set.
            return terms[name].checked(name, given)
        except InputError as error:
            raise located(self._race.where, error) from None

    def warnings(self) -> Iterator[str]:
        if ignored := ", ".join(name for name in self._given() if name not in self._used):
            yield warning(f"{self._race.where}: {self._race.method} ignores {ignored} here.")

    def _given(self) -> Iterator[str]:
        race = self._race
        yield from (name for name in _OPTIONAL if getattr(race, name))
        for name, value in race.settings.items():
            if not self._is_default(name, value):
                yield name
        if any(leg.wind_speed for leg in race.legs):
            yield "wind_speed"
        if any(leg.current_speed for leg in race.legs):
            yield "current_speed"
        if race.distance and self._edition.scale:
            yield "distance"
        if self._rounding and "distance" in self._used:
            yield "rounding"
        if self._event.halves != "up":
            yield "halves"
        if race.facts:
            recipes = self._edition.recipes.values()
            of_options = words_in(source for each in recipes for source in each.sources)
            yield from (name for name in race.facts if name not in of_options)

    def _is_default(self, name: str, value: object) -> bool:
        found = self._vocabulary.find(["race"], name)
        if found is None or found[1].default is None:
            return False
        return value == found[1].checked(name, found[1].default)
