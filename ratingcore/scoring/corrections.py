"""Runs a race's scoring method, and checks what it gives."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from numbers import Number

import attrs

from ratingcore.model.correction import Corrected, Correction
from ratingcore.model.errors import InputError, PluginError, located
from ratingcore.model.event import CUSTOM, Entry, Race
from ratingcore.model.notices import warning
from ratingcore.model.rounding import clock, whole
from ratingcore.model.symbols import finite
from ratingcore.plugins.registry import blame
from ratingcore.scoring.numbers import RaceNumbers
from ratingcore.scoring.race_rules import RaceRules
from ratingcore.scoring.regatta import Regatta
from ratingcore.scoring.runner import Runner
from ratingcore.scoring.settings import Settings
from ratingcore.scoring.start import Start

_ODD_FACTOR = 4


class Corrector:
    """One race's `method`, ready to be run on one class's boats.

    Where numbers move between races, `correct` also gives `next_numbers`, and tells the regatta.
    """

    def __init__(self, regatta: Regatta, race: Race, boats: Sequence[Runner]) -> None:
        self._regatta, self._boats, self._notices = regatta, boats, regatta.notices
        self.next_numbers: dict[Entry, float] = {}
        try:
            self._rules = RaceRules(regatta, race, [boat.certificate for boat in boats])
            self.method = self._rules.method()
        except InputError as error:
            raise located(race.where, error) from None
        self.edition = self._rules.own
        self._notices += self.edition.notices
        if self.method.delays and not regatta.event.has_entry_list:
            raise InputError(
                f"{race.where}: each start depends on who is entered; list the entries"
            )
        vocabulary = regatta.rules.vocabulary(self.edition.ruleset)
        self._settings = Settings(self._rules.race, regatta.event, self.edition, vocabulary)
        self._who = f'the scoring method "{self.method.id}"'

    def delays(self, notes: list[str]) -> list[int] | None:
        """Each boat's seconds after the first start, or None if all start together.

        What the method has to say goes to `notes`.
        """
        if self.method.delays is None:
            return None
        start = Start(
            self._rules, self._settings, RaceNumbers(self._rules, self._regatta.moved, notes), notes
        )
        start.runners = self._boats
        with blame(self._who):
            delays = list(self.method.delays(start))
        if len(delays) != len(self._boats) or not all(map(_is_figure, delays)):
            raise PluginError(f"{self._who} must give one delay in seconds for each runner")
        return delays

    def correct(self, before_protests: Sequence[Runner] | None) -> Correction:
        """The corrected time of each boat that has a time, in their order."""
        numbers = RaceNumbers(self._rules, self._regatta.moved, self._notices)
        start = self._start(self._boats, numbers)
        if not start.runners:
            return Correction(())
        if before_protests is not None:
            start.before_protests = self._start(before_protests, numbers)
        runners = tuple(start.runners)
        with blame(self._who):
            correction = self.method.correct(start)
        if not isinstance(correction, Correction) or not _is_whole(correction, runners):
            raise PluginError(f"{self._who} must give one Corrected per runner")
        if not all(_is_figure(each.seconds) for each in correction.times):
            raise PluginError(f"{self._who} gave a time that is not a number")
        _refuse_finishes_before_starts(runners, correction.times)
        if self._regatta.rules.moves_numbers(self.edition):
            self._move_numbers(start, numbers)
        self._notices += self._settings.warnings()
        self._notices += _idle_numbers(start)
        if not any(finish.has_only_a_place for finish in self._rules.race.finishes or ()):
            took = _odd_times(runners, [each.elapsed for each in runners], "took")
            corrected = [each.seconds for each in correction.times]
            self._notices += took or _odd_times(runners, corrected, "is corrected to")
        return attrs.evolve(
            correction,
            basis=correction.basis or start.basis or numbers.basis,
            scoring_wind=correction.scoring_wind or start.scoring_wind,
        )

    def _move_numbers(self, start: Start, numbers: RaceNumbers) -> None:
        """A boat without a time keeps her number, if she has one."""
        answer = self._regatta.rules.next_numbers(start)
        if answer is None or numbers.which is None:
            return
        with blame(f"ratingcore_next_numbers of {self.edition.ruleset}"):
            pairs = zip(start.runners, answer, strict=True)
            self.next_numbers = {boat.entry: float(finite("a next number", n)) for boat, n in pairs}
        for boat in start.absent:
            with suppress(InputError):
                (self.next_numbers[boat.entry],) = numbers.of([boat], numbers.which)
        for entry, number in self.next_numbers.items():
            self._regatta.moved[entry, str(numbers.basis), numbers.which] = number

    def _start(self, boats: Sequence[Runner], numbers: RaceNumbers) -> Start:
        start = Start(self._rules, self._settings, numbers, self._notices)
        start.runners = [boat for boat in boats if boat.elapsed]
        start.absent = [boat for boat in boats if not boat.elapsed]
        return start


def refuse_negative_times(start: Start, times: Sequence[Corrected]) -> None:
    """Refuse a race in which a slip has made a ranked boat's corrected time negative.

    Args:
        start: The race.
        times: One `Corrected` for each runner.

    Raises:
        InputError: A time is below zero. Every such boat is named.

    Example:
        >>> def less_an_hour(start):
        ...     times = [ratingcore.Corrected(each.elapsed - 3600) for each in start.runners]
        ...     kit.refuse_negative_times(start, times)
        ...     return times
    """
    if impossible := [
        f"{runner.where}: {runner.label} would be corrected to {clock(whole(each.seconds))}, "
        "which is impossible; check her time, her number and the distance"
        for runner, each in zip(start.runners, times, strict=True)
        if runner.ranked and each.seconds < 0
    ]:
        raise InputError(*impossible)


def _refuse_finishes_before_starts(runners: Sequence[Runner], times: Sequence[Corrected]) -> None:
    """A method with staggered starts gives each boat's time from her own."""
    if early := [
        f"{runner.where}: {runner.label} finishes before her own start; check her time"
        for runner, each in zip(runners, times, strict=True)
        if runner.ranked and each.elapsed is not None and each.elapsed <= 0
    ]:
        raise InputError(*early)


def _is_whole(correction: Correction, runners: Sequence[Runner]) -> bool:
    times = correction.times
    return len(times) == len(runners) and all(isinstance(each, Corrected) for each in times)


def _is_figure(seconds: object) -> bool:
    return isinstance(seconds, Number) and seconds == seconds


def _idle_numbers(start: Start) -> Iterator[str]:
    has_own = any(runner.entry.tod or runner.entry.tot for runner in start.runners)
    if has_own and start.race.option != CUSTOM and not start.race.option_is_field:
        yield f'Entries\' own numbers count only in a race with option = "{CUSTOM}".'


def _odd_times(runners: Sequence[Runner], times: Sequence[int], verb: str) -> list[str]:
    """A wrong date, unit or number makes a time that no sailing does."""
    if min(times) < 0:  # A plugin's method may count from any zero.
        return []
    usual = int(sorted(times)[len(times) // 2])
    return [
        warning(f"{r.where}: {r.entry.label} {verb} {clock(int(time))}; others, {clock(usual)}.")
        for r, time in zip(runners, times, strict=True)
        if r.ranked and not usual / _ODD_FACTOR < time < usual * _ODD_FACTOR
    ]
