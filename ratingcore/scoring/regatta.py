"""An event with what is settled before any race is scored: its season, rules and protests."""

from collections.abc import Sequence

import attrs

from ratingcore.model.certificate import Certificate
from ratingcore.model.errors import InputError, located
from ratingcore.model.event import Entry, Event, Race
from ratingcore.model.vocabulary import OWN_NUMBER
from ratingcore.scoring.certificates import certificates_used, rating_year
from ratingcore.scoring.protests import Decision, decide_all
from ratingcore.scoring.rules import Rules
from ratingcore.scoring.system import System


class Regatta:
    """`used` holds the certificates that each boat raced on, from her first race.

    `renewed` holds the new certificate of each boat that a protest has rescored. `moved` holds each
    number that has moved with the races so far, by boat, option and kind. Every step of the scoring
    adds to `notices`.
    """

    def __init__(self, event: Event, rules: Rules) -> None:
        self.event, self.rules = event, rules
        self.used = certificates_used(in_sailed_order(event.races), event.entries)
        usual_season, warnings = rating_year(event, self.used)
        self.season = event.season or usual_season
        try:
            self.season = self.season or _year_of_races(event, rules)
            self.edition = rules.edition(event.ruleset, self.season)
        except InputError as error:
            raise located(f"{event.source}, ruleset", error) from None
        self.notices = [*event.notices, *warnings]
        self.system = System(event.instructions)
        self.moved: dict[tuple[Entry, str, str], float] = {}
        self.renewed: dict[Entry, Certificate] = {}
        self._decisions = decide_all(event, rules, self.edition)
        for decision in self._decisions:
            self.notices += decision.notices
            if decision.ruling.rescored and decision.lodged.measured:
                self.renewed[decision.lodged.entry] = decision.lodged.measured

    def rated_as(self, entry: Entry, certificate: Certificate, race: Race | None) -> Certificate:
        """Her certificate, with her facts and those of the race."""
        of_race = race.facts if race else {}
        rated = certificate.declaring({**self.event.facts, **of_race, **entry.facts})
        if self.event.scale is None:
            return rated
        scale = self._scale_of(race)
        if scale in (None, self.event.scale):
            return rated
        # Her `number` is of the event's system. That of the race's goes by that system's name.
        details = {name: value for name, value in rated.details.items() if name != OWN_NUMBER}
        if scale in details:
            details[OWN_NUMBER] = details.pop(scale)
        return attrs.evolve(rated, details=details)

    def _scale_of(self, race: Race | None) -> str | None:
        if race is None or not race.ruleset:
            return self.edition.scale
        try:
            return self.rules.edition(race.ruleset, self.season).scale
        except InputError as error:
            raise located(race.where, error) from None

    def decisions_in(self, race: Race) -> dict[Entry, Decision]:
        """The protests that are about this race."""
        return {
            each.lodged.entry: each
            for each in self._decisions
            if each.lodged.races is None or race.name in each.lodged.races
        }


def _year_of_races(event: Event, rules: Rules) -> int | None:
    """A number that is no certificate's has no year, so the first race tells the edition."""
    edition = rules.edition(event.ruleset, None)
    if not any(option.gives for option in edition.options.values()) and not edition.divisions:
        return None
    return min((race.start.year for race in event.races if race.start), default=None)


def in_sailed_order(races: Sequence[Race]) -> list[Race]:
    """Races with a start go by it. One without a start keeps its place among them."""
    starts = {race: race.start for race in races if race.start}
    if not all(start.tzinfo for start in starts.values()):
        starts = {race: start.replace(tzinfo=None) for race, start in starts.items()}
    by_start = iter(sorted(starts, key=starts.__getitem__))
    return [next(by_start) if race.start else race for race in races]
