"""The method and the option that a race names, within the bans of the event's rule set."""

from collections.abc import Sequence

import attrs

from ratingcore.model.certificate import Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, located, suggest
from ratingcore.model.event import CUSTOM, FINISH_ORDER, Race
from ratingcore.model.option import Option
from ratingcore.model.vocabulary import OWN_NUMBER
from ratingcore.model.written import words_in
from ratingcore.plugins.hooks import ScoringMethod
from ratingcore.rating.printed import option_as_printed, printed_option
from ratingcore.scoring import finish_order
from ratingcore.scoring.regatta import Regatta


class RaceRules:
    """One race's rule set, `own`, under that of its event. `race` has its method's name."""

    def __init__(self, regatta: Regatta, race: Race, fleet: Sequence[Certificate]) -> None:
        self._regatta, self._rules, self._fleet = regatta, regatta.rules, fleet
        self._event, self._notices = regatta.edition, regatta.notices
        self.own = self._rules.edition(race.ruleset or regatta.event.ruleset, regatta.season)
        self.race = attrs.evolve(race, method=race.method or self.own.default_method)
        if not race.option and not self.own.default_option:
            self.race = attrs.evolve(self.race, option=self._evident_option())
        self._options: dict[int | None, Option] = {}

    def _evident_option(self) -> str | None:
        """The rule set's only option; or else the entries' numbers, if no formula adjusts them."""
        options = list(self.own.options.values())
        if len(options) == 1 and options[0].gives:
            return options[0].id
        adjusted = words_in(s for recipe in self.own.recipes.values() for s in recipe.sources)
        has_own = self._fleet and all(OWN_NUMBER in each.details for each in self._fleet)
        if has_own and OWN_NUMBER not in adjusted:
            return CUSTOM
        return None

    def method(self) -> ScoringMethod:
        name, methods = self.race.method, self._rules.methods(self.own)
        if name == FINISH_ORDER and name not in methods:
            return finish_order.METHOD
        if name not in methods:
            raise InputError(f'{self.own.ruleset} has no method "{name}"{suggest(name, methods)}')
        if self._event.ruleset not in self.own.lineage:
            self._refuse_barred_method(methods[name])
        return methods[name]

    def _refuse_barred_method(self, method: ScoringMethod) -> None:
        """A race that names another rule set stays under the event's bans."""
        events = self._rules.methods(self._event).get(method.id)
        withdrawn = {
            each.id for each in self._event.code_changes if each.kind == "method" and not each.rule
        }
        if events is None and method.id in withdrawn:
            raise InputError(f'{self._event.ruleset} withdraws the method "{method.id}"')
        has_table_boats = any(each.is_table_boat for each in self._fleet)
        if has_table_boats and method.id != "time-on-time" and events != method:
            raise InputError(
                f"table boats are scored only by the methods of {self._event.ruleset}, the event's "
                "rule set; remove the race's ruleset"
            )

    def option(self, season: int | None = None) -> Option:
        """The race's option in a season, since certificates of different years may meet."""
        if season not in self._options:
            year = self._regatta.event.season or season or self._regatta.season
            name = self.race.option or self.own.default_option
            try:
                if name is None:
                    raise InputError(f"{self.race.method} needs option; add it")
                self._options[season] = self._named(
                    name, self._rules.edition(self.own.ruleset, year)
                )
            except InputError as error:
                raise located(self.race.where, error) from None
        return self._options[season]

    def _named(self, name: str, edition: Edition) -> Option:
        """The edition's option; or else, unless the event's rule set bans it, another's."""
        if edition.offers(name) or name.casefold() in edition.withdrawn:
            option = edition.option(name, self.race.wind)
        else:
            option = self._borrowed(name, edition)
            edition.refuse_if_barred(option)
        if self._event.ruleset != edition.ruleset:
            self._event.refuse_if_barred(option)
        return option

    def _borrowed(self, name: str, edition: Edition) -> Option:
        race = self.race
        if race.option_is_field:
            for shared in edition.shared.values():
                if name in shared.fields:
                    return shared
        for other in self._rules.every_edition(edition.asked):
            if other.offers(name):
                option = other.option(name, race.wind)
                if option.gives == "number" and other.scale != edition.scale:
                    raise InputError(
                        f"{option.id} is on another scale; to score on it, give the race "
                        f'ruleset = "{other.ruleset}"'
                    )
                self._notices.append(
                    f"{edition.ruleset} has no {name}; that of {other.ruleset} is used."
                )
                return option
        if race.option_is_field:
            if race.method == "time-on-distance":
                return printed_option(name, name, None)
            return printed_option(name, None, name)
        if race.wind is None and (printed := option_as_printed(name, self._fleet)):
            self._notices.append(f"No rule set has {name}; it is used as certificates print it.")
            return printed
        return edition.option(name, race.wind)
