"""The method and the option that a race names, within the bans of the event's rule set."""

from collections.abc import Callable, Mapping, Sequence

import attrs

from ratingcore.model.certificate import Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.event import DEFAULT_METHOD, Race
from ratingcore.model.option import Option
from ratingcore.plugins.hooks import ScoringMethod
from ratingcore.rating.printed import option_as_printed, printed_option


@attrs.frozen
class Rules:
    """The engine as scoring needs it: editions by rule set and season, and their methods."""

    edition: Callable[[str, int | None], Edition]
    methods: Callable[[Edition], Mapping[str, ScoringMethod]]
    every_edition: Callable[[int | None], Sequence[Edition]]


@attrs.frozen
class RaceRules:
    """One race's rule set, `own`, under that of its event. `fleet` is its boats' certificates."""

    rules: Rules
    race: Race
    event: Edition
    own: Edition
    fleet: Sequence[Certificate]
    notices: list[str]

    def method(self) -> ScoringMethod:
        name, methods = self.race.method, self.rules.methods(self.own)
        if name not in methods:
            raise InputError(f'{self.own.ruleset} has no method "{name}"{suggest(name, methods)}')
        if self.event.ruleset not in self.own.lineage:
            self._refuse_barred_method(methods[name])
        return methods[name]

    def _refuse_barred_method(self, method: ScoringMethod) -> None:
        """A race that names another rule set stays under the event's bans."""
        events = self.rules.methods(self.event).get(method.id)
        withdrawn = {name for _, kind, name in self.event.withdrawn_code if kind == "method"}
        if events is None and method.id in withdrawn:
            raise InputError(f'{self.event.ruleset} withdraws the method "{method.id}"')
        has_table_boats = any(each.is_table_boat for each in self.fleet)
        if has_table_boats and method.id != DEFAULT_METHOD and events != method:
            raise InputError(
                f"table boats are scored only by the methods of {self.event.ruleset}, the event's "
                "rule set; remove the race's ruleset"
            )

    def option(self, name: str, edition: Edition) -> Option:
        """The edition's option; or else, unless the event's rule set bans it, another's."""
        if edition.offers(name) or name.casefold() in edition.withdrawn:
            option = edition.option(name, self.race.wind)
        else:
            option = self._borrowed(name, edition)
            edition.refuse_if_barred(option)
        if self.event.ruleset != edition.ruleset:
            self.event.refuse_if_barred(option)
        return option

    def _borrowed(self, name: str, edition: Edition) -> Option:
        race = self.race
        for shared in edition.shared.values() if race.option_is_field else ():
            if name in shared.fields:
                return shared
        for other in self.rules.every_edition(edition.asked):
            if other.offers(name):
                self.notices.append(
                    f"{edition.ruleset} has no {name}; that of {other.ruleset} is used."
                )
                return other.option(name, race.wind)
        if race.option_is_field:
            on_distance = race.method == "time-on-distance"
            return printed_option(
                name, name if on_distance else None, None if on_distance else name
            )
        if race.wind is None and (printed := option_as_printed(name, self.fleet)):
            self.notices.append(f"No rule set has {name}; it is used as certificates print it.")
            return printed
        return edition.option(name, race.wind)
