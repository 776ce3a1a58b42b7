"""What a scoring method is given, and what it gives back."""

from collections.abc import Callable, Sequence
from typing import Any, Literal

import attrs

from ratingcore.model.certificate import Certificate
from ratingcore.model.course import CourseModel
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, located
from ratingcore.model.event import CUSTOM, Entry, Race, Rounding
from ratingcore.model.notices import warning
from ratingcore.model.option import Option
from ratingcore.rating.handicaps import audit_warning, handicap

Number = Literal["tod", "tot"]

# The settings of a race that only some methods use.
_SETTINGS = (
    "option", "wind", "course", "legs", "current", "reference", "predicted",
)  # fmt: skip


@attrs.frozen(kw_only=True)
class Runner:
    """A boat with a time. One that is not `ranked` has a code such as DSQ, and sets no wind.

    `elapsed` counts from the race's first start, or from her own if `own_start`; `delay`
    is the time between the two, if the finish sheet gives it.
    """

    entry: Entry
    certificate: Certificate
    elapsed: int = 0
    own_start: bool = False
    delay: int | None = None
    ranked: bool = True
    where: str = ""
    recorded_number: float | None = None


@attrs.frozen
class Corrected:
    """One runner's corrected time, with the figures that it came from.

    Args:
        seconds: The corrected time in whole seconds. The lowest wins.
        tod: Her time-on-distance number in s/NM.
        tot: Her time-on-time number.
        implied_wind: Her implied wind in knots.
        curve: Her performance curve, as pairs of a wind speed and an allowance.
        elapsed: Her time from her own start, if that is not the runner's `elapsed`.

    Example:
        >>> ratingcore.Corrected(3147, tot=0.8742).seconds
        3147
    """

    seconds: int
    tod: float | None = attrs.field(default=None, kw_only=True)
    tot: float | None = attrs.field(default=None, kw_only=True)
    implied_wind: float | None = attrs.field(default=None, kw_only=True)
    curve: tuple[tuple[float, float], ...] = attrs.field(default=(), kw_only=True)
    elapsed: int | None = attrs.field(default=None, kw_only=True)


@attrs.define(kw_only=True)
class Start:
    """One class in one race. `absent` are its entries without a time.

    A method may set `scoring_wind` and `basis`, which names what the race was scored on.
    """

    race: Race
    edition: Edition
    runners: Sequence[Runner]
    absent: Sequence[Runner] = ()
    _event_rounding: Rounding | None = None
    scoring_wind: float | None = None
    basis: str | None = None
    notices: list[str] = attrs.field(factory=list)
    # An option by name, for a season: certificates of different years may meet in one race.
    _find_option: Callable[[str, int | None], Option]
    _used: set[str] = attrs.field(factory=set, init=False)

    def notice(self, text: str) -> None:
        self.notices.append(text)

    def uses(self, *settings: str) -> None:
        """Record that the method has applied these settings. The others get a warning."""
        self._used.update(settings)

    def setting(self, name: str) -> Any:
        self.uses(name)
        return self.race.settings.get(name, self.edition.vocabulary.own("race")[name].default)

    def rounding(self) -> Rounding | None:
        """How the event says to round a time on distance, if it does."""
        self.uses("rounding")
        return self._event_rounding

    def ignored_settings(self) -> list[str]:
        race = self.race
        given = [name for name in _SETTINGS if getattr(race, name)]
        given += [name for name, value in race.settings.items() if value and value != "if-off"]
        for name, is_given in (
            ("wind_speed", any(leg.wind_speed for leg in race.legs)),
            ("current_speed", any(leg.current_speed for leg in race.legs)),
            ("rounding", self._event_rounding and "distance" in self._used),
        ):
            if is_given:
                given.append(name)
        notices: list[str] = []
        if ignored := ", ".join(name for name in given if name not in self._used):
            notices.append(warning(f"{race.where}: {race.method} ignores {ignored} here."))
        has_own = any(runner.entry.tod or runner.entry.tot for runner in self.runners)
        if has_own and race.option != CUSTOM and not race.option_is_field:
            notices.append(f'Entries\' own numbers count only in a race with option = "{CUSTOM}".')
        return notices

    def distance(self) -> float:
        """The course's length in nautical miles, or an error if the race has none."""
        if not (miles := self.race.miles):
            raise InputError(f"{self.race.where}: {self.race.method} needs distance; add it")
        self.uses("distance", "legs")
        return miles

    def option(self, season: int | None = None) -> Option:
        self.uses("option", "wind")
        name = self.race.option or self.edition.default_option
        try:
            if name is None:
                raise InputError(f"{self.race.method} needs option; add it")
            return self._find_option(name, season)
        except InputError as error:
            raise located(self.race.where, error) from None

    def numbers(self, which: Number, runners: Sequence[Runner] | None = None) -> list[float]:
        """Each runner's ToD or ToT: the printed one, or else derived. All errors come at once."""
        self.uses("option")
        if self.race.option != CUSTOM:
            option = self.option()
            self.notices += self.edition.band_notices(option, self.race.wind)
            self.notices += filter(None, [option.note])
        self.basis = CUSTOM if self.race.option == CUSTOM else self.option().id
        numbers: list[float] = []
        problems: list[str] = []
        for runner in self.runners if runners is None else runners:
            try:
                numbers.append(self._number(runner, which))
            except InputError as error:
                problems += located(runner.where or self.race.where, error).problems
        if problems:
            raise InputError(*problems)
        return numbers

    def _number(self, runner: Runner, which: Number) -> float:
        entry, certificate, label = (
            runner.entry,
            runner.certificate,
            {"tod": "ToD", "tot": "ToT"}[which],
        )
        number: float | None = getattr(entry, which)
        if self.race.option != CUSTOM:
            option = self.option()
            if certificate.season not in (None, self.edition.asked):
                try:
                    option = self.option(certificate.season)
                except InputError:
                    option = attrs.evolve(option, model=CourseModel())
            try:
                found = handicap(certificate, option, self.edition)
            except InputError:
                if runner.recorded_number:
                    return runner.recorded_number
                raise
            number = getattr(found, which)
            if getattr(found, f"{which}_origin") == "printed":
                self.notices += filter(None, [audit_warning(certificate, option, which)])
            elif number and option.fields:
                self.notice(
                    f"Some certificates do not print the {label} of {option.id}; it is derived."
                )
        if runner.recorded_number and runner.recorded_number != number:
            self.notice(
                f"{self.race.name}: {entry.label} raced on {label} {runner.recorded_number:g}, "
                f"which is used; her certificate now has {number or 'none'}."
            )
        if not (number := runner.recorded_number or number):
            raise InputError(
                f"{entry.label} has no {label} for {self.basis}; choose another option"
            )
        return number
