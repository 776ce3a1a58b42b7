"""What a scoring method is given."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ratingcore.model.errors import InputError
from ratingcore.model.event import CUSTOM
from ratingcore.model.notices import warning
from ratingcore.model.option import Gives, Option
from ratingcore.model.released import StartAttributes, as_notice
from ratingcore.scoring.numbers import RaceNumbers
from ratingcore.scoring.race_rules import RaceRules
from ratingcore.scoring.runner import Runner
from ratingcore.scoring.settings import Settings

if TYPE_CHECKING:
    from ratingcore.scoring.curves import PerformanceCurves


class Start(StartAttributes):
    """One class in one race, as a scoring method is given it. Only the engine makes one.

    It keeps account of what the method asks for. A setting that the race has, and that the method
    does not ask for, gets a warning.

    Attributes:
        runners: The boats that have a time. For `delays`, every entry.
        absent: The class's other entries.
        edition: The race's rule set.
        race: Its `name`, `method`, `option` and `legs` as the event gives them; `start`, the time
            of its first start if that is known; and `where`, to begin an error with.
        before_protests: The same start as it was before any measurement protest, or None if no
            protest touches it.

    Example:
        >>> def time_on_time(start):
        ...     pairs = zip(start.runners, start.numbers("tot"))
        ...     return [
        ...         ratingcore.Corrected(kit.whole(tot * runner.elapsed), tot=tot)
        ...         for runner, tot in pairs
        ...     ]
    """

    def __init__(
        self, rules: RaceRules, settings: Settings, numbers: RaceNumbers, notices: list[str]
    ) -> None:
        self._rules, self._settings, self._numbers = rules, settings, numbers
        self._notices = notices
        self.race, self.edition = rules.race, rules.own
        self.runners: Sequence[Runner] = ()
        self.absent: Sequence[Runner] = ()
        self.before_protests: Start | None = None

    def notice(self, text: str) -> None:
        """Tell the user something about the race.

        Args:
            text: One sentence or more.
        """
        self._notices.append(as_notice(text))

    def warn(self, text: str) -> None:
        """Tell the user something that may make the result wrong.

        Args:
            text: The place, the cause and the remedy.
        """
        self._notices.append(warning(text))

    def setting(self, name: str) -> Any:
        """Give a setting of the race, or its default, or else None.

        Args:
            name: One that the rule set declares under `vocabulary.race`; or a fact of the race; or
                "wind", in knots; or the event's "rounding" or "halves".
        """
        return self._settings.value(name)

    def distance(self) -> float:
        """Give the course's length in nautical miles.

        Raises:
            InputError: The race has neither a distance nor legs.
        """
        if not (miles := self.race.miles):
            raise InputError(f"{self.race.where}: {self.race.method} needs distance; add it")
        self._settings.use("distance", "legs")
        return miles

    def option(self) -> Option | None:
        """Give the race's option, or None if each entry races on a number of her own.

        Raises:
            InputError: The race names none and the rule set has no default, or it is banned.
        """
        self._settings.use("option")
        if self.race.option == CUSTOM:
            return None
        self._settings.use("wind")
        return self._rules.option()

    def numbers(self, which: Gives, runners: Sequence[Runner] | None = None) -> list[float]:
        """Give each boat's number under the race's option: the printed one, or else derived.

        Args:
            which: "tod", "tot", or "number" for an option on a scale of its own.
            runners: The boats. By default, `runners`.

        Raises:
            InputError: A boat has no such number. Every such boat is named.
        """
        self.option()
        return self._numbers.of(self.runners if runners is None else runners, which)

    def curves(self) -> PerformanceCurves:
        """Give the runners' performance curves on the race's legs or course.

        Raises:
            InputError: The race has no course, or a runner has no allowances.
        """
        # It imports numpy, which the other methods do without.
        from ratingcore.scoring.curves import PerformanceCurves, legs_of

        self._settings.use("course", "legs", "current_speed", "wind_speed")
        if any(leg.current_speed for leg in self.race.legs):
            self._settings.use("current")
        course = self.race.course
        if not course and self.race.option:
            self._settings.use("option", "wind")
            course = self._rules.option().id
        legs = legs_of(self.race, course, self._notices)
        return PerformanceCurves(self.race, legs, self.runners, self.edition, self._notices)

    def predicted(self, runner: Runner) -> int | None:
        """Give the elapsed seconds that the event predicts for a boat, or None.

        Args:
            runner: The boat.
        """
        self._settings.use("predicted")
        return self.race.predicted_for(runner.entry, remeasured=runner.remeasured)

    def reference(self) -> Runner | None:
        """Give the boat that the race names as its `reference`, who may be in another class."""
        self._settings.use("reference")
        if entry := self.race.reference:
            is_remeasured = any(
                each.entry is entry and each.remeasured for each in (*self.runners, *self.absent)
            )
            return Runner(
                entry=entry,
                certificate=entry.certificate,
                remeasured=is_remeasured,
                where=self.race.where,
            )
        return None
