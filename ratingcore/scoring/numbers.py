"""The number that each boat races on: the printed one, a derived one, or her entry's own."""

from collections.abc import Iterable, Mapping

import attrs

from ratingcore.model.course import CourseModel
from ratingcore.model.errors import InputError, located
from ratingcore.model.event import CUSTOM, Entry
from ratingcore.model.notices import warning
from ratingcore.model.option import Gives, Option
from ratingcore.model.symbols import TOD, TOT
from ratingcore.model.vocabulary import OWN_NUMBER
from ratingcore.model.written import words_in
from ratingcore.rating.handicaps import audit_warning, handicap
from ratingcore.rating.single import takes_own_number
from ratingcore.scoring.race_rules import RaceRules
from ratingcore.scoring.runner import Runner
from ratingcore.scoring.stated import doubts_of, refuse_other_facts

_LABELS = {"tod": "ToD", "tot": "ToT", "number": "number on its own scale"}


class RaceNumbers:
    """`basis` names the option once its numbers have been asked for, and `which` their kind."""

    def __init__(
        self, rules: RaceRules, moved: Mapping[tuple[Entry, str, str], float], notices: list[str]
    ) -> None:
        self._rules, self._race, self._notices = rules, rules.race, notices
        self._moved = moved
        self.basis: str | None = None
        self.which: Gives | None = None

    def of(self, runners: Iterable[Runner], which: Gives) -> list[float]:
        """All the errors come at once."""
        if which not in _LABELS:
            raise ValueError(f'numbers takes "tod", "tot" or "number", not {which!r}')
        self.basis, self.which = CUSTOM, which
        if self._race.option != CUSTOM:
            option = self._rules.option()
            self._notices += self._rules.own.band_notices(option, self._race.wind)
            self._notices += filter(None, [option.note])
            self.basis = option.id
        numbers: list[float] = []
        problems: list[str] = []
        for runner in runners:
            try:
                numbers.append(self._raced_on(runner, which))
                if runner.stated:
                    refuse_other_facts(runner, numbers[-1], self._rules.own)
            except InputError as error:
                problems += located(runner.where or self._race.where, error).problems
        if problems:
            raise InputError(*problems)
        return numbers

    def _raced_on(self, runner: Runner, which: Gives) -> float:
        """ORC Scorer records the number that a race was scored on, and that one stands."""
        key = (runner.entry, str(self.basis), which)
        if runner.number_used is not None and not self._rules.own.scale and which != "number":
            return float({"tod": TOD, "tot": TOT}[which].checked("number used", runner.number_used))
        if runner.number_used is None and key in self._moved:
            return self._moved[key]
        recorded, label = runner.recorded_number, _LABELS[which]
        try:
            number = self._current(runner, which)
        except InputError:
            if recorded:
                return recorded
            raise
        if recorded and recorded != number:
            self._notices.append(
                f"{self._race.name}: {runner.label} raced on {label} {recorded:g}, "
                f"which is used; her certificate now has {number or 'none'}."
            )
            return recorded
        if number is None:
            raise InputError(
                f"{runner.label} has no {label} for {self.basis}; choose another option"
            )
        return number

    def _current(self, runner: Runner, which: Gives) -> float | None:
        if self._race.option == CUSTOM:
            entry, own = runner.entry, runner.certificate.details.get(OWN_NUMBER)
            found = {"tod": entry.tod, "tot": entry.tot, "number": own}[which]
            return None if found is None else float(found)
        option = self._option_for(runner)
        has_own = OWN_NUMBER in runner.entry.facts or runner.number_used is not None
        if has_own and not self._reads_own_number(option):
            self._notices.append(
                warning(
                    f"{self._race.where}: {option.id} does not use an entry's own number; to score "
                    f'on those, give option = "{CUSTOM}".'
                )
            )
        if runner.certificate.details:
            self._notices += doubts_of(runner, option, self._rules.own)
        rated = handicap(runner.certificate, option, self._rules.own)
        number: float | None = getattr(rated, which)
        if option.gives or number is None:
            return number
        if getattr(rated, f"{which}_origin") == "printed":
            self._notices += filter(None, [audit_warning(runner.certificate, option, which)])
        elif option.fields:
            self._notices.append(
                f"Some certificates do not print the {_LABELS[which]} of {option.id}; "
                "it is derived."
            )
        return number

    def _reads_own_number(self, option: Option) -> bool:
        edition = self._rules.own
        if option.recipe:
            sources = [source for each in edition.recipes.values() for source in each.sources]
            builds_on_it = any(takes_own_number(each, edition) for each in edition.options.values())
            return builds_on_it or OWN_NUMBER in words_in(sources)
        return takes_own_number(option, edition) or (
            option.compute is not None and OWN_NUMBER in edition.facts
        )

    def _option_for(self, runner: Runner) -> Option:
        """The option as it was in her certificate's year. Without one, only what is printed."""
        season = runner.certificate.season
        if season in (None, self._rules.own.asked):
            return self._rules.option()
        try:
            return self._rules.option(season)
        except InputError:
            return attrs.evolve(self._rules.option(), model=CourseModel(), compute=None)
