"""The points for each place and code: those of appendix A, or of the sailing instructions."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal

from ratingcore.model.errors import InputError
from ratingcore.model.event import NO_RESULT, Finish, NonFinishers
from ratingcore.model.instructions import Instructions
from ratingcore.model.notices import warning
from ratingcore.model.problems import Problems

Formula = Callable[[Mapping[str, Decimal]], Decimal]

_COUNTS = ("entries", "starters", "finishers")


class System:
    """`sign` is -1 where the highest score wins, so that points times `sign` sort from the best."""

    def __init__(self, instructions: Instructions) -> None:
        self.sign = -1 if instructions.highest_wins else 1
        self.points = instructions.points
        self.for_place: Formula | None = None
        self.for_codes: dict[str, Formula] = {}
        if instructions.points or instructions.codes:
            from ratingcore.formulas.of_event import Points

            problems = Problems()
            if instructions.points:
                with problems.placed():
                    self.for_place = Points(instructions.points, ("place", *_COUNTS))
            for code, source in instructions.codes.items():
                with problems.placed():
                    self.for_codes[code] = Points(source, _COUNTS)
            problems.raise_any()


class RacePoints:
    """The system in one race. `last_place` is the one that a boat gets for DNF (A5.2, A5.3)."""

    def __init__(
        self, system: System, finishes: Sequence[Finish], non_finishers: NonFinishers
    ) -> None:
        self._system, self.sign = system, system.sign
        self._counts = {
            "entries": Decimal(len(finishes)),
            "starters": Decimal(sum(finish.came for finish in finishes)),
            "finishers": Decimal(sum(finish.is_ranked for finish in finishes)),
        }
        self.last_place = self._counts[non_finishers] + 1
        self.dnf = self._for_code("DNF", self.last_place)
        self._refuse_reversed_points()

    def _refuse_reversed_points(self) -> None:
        source, last = self._system.points, self._counts["finishers"]
        if source is None or last < 2:
            return
        if self.sign * self.for_place(Decimal(1)) > self.sign * self.for_place(last):
            remedy = "add highest_wins = true" if self.sign > 0 else "remove highest_wins"
            raise InputError(f"{source.place}: the last boat would beat the first; {remedy}")

    def doubts_of_codes(self, finishes: Sequence[Finish]) -> Iterator[str]:
        """Warn of a code that beats a finisher, and refuse one that beats the winner."""
        last = self._counts["finishers"]
        if not last or not (self._system.points or self._system.for_codes):
            return
        unranked = (f for f in finishes if not (f.is_ranked or f.has_own_code))
        coded = {f.code: f for f in unranked if f.code not in ("RDG", NO_RESULT)}
        for code, finish in coded.items():
            cost = self.sign * self.for_unranked(finish)
            if cost < self.sign * self.for_place(Decimal(1)):
                raise InputError(
                    f"{finish.where or code}: {code} would beat the race's winner; check the "
                    "event's points, codes and highest_wins"
                )
            if cost < self.sign * self.for_place(last):
                yield warning(f"{finish.where or code}: {code} scores better than a finisher.")

    def for_places(self, first: int, last: int) -> Decimal:
        """Boats that tie for these places share their points equally (A7)."""
        if self._system.for_place is None:
            return Decimal(first + last) / 2
        points = [self.for_place(Decimal(place)) for place in range(first, last + 1)]
        return sum(points, Decimal(0)) / len(points)

    def for_place(self, place: Decimal) -> Decimal:
        if self._system.for_place is None:
            return place
        return self._system.for_place({"place": place, **self._counts})

    def for_unranked(self, finish: Finish) -> Decimal:
        if finish.code == NO_RESULT:
            return Decimal(0)
        place = self.last_place if finish.came else self._counts["entries"] + 1
        return self._for_code(finish.code or "", place)

    def _for_code(self, code: str, place: Decimal) -> Decimal:
        if formula := self._system.for_codes.get(code):
            return formula(self._counts)
        if self.sign < 0:
            return Decimal(0)
        return self.for_place(place)

    @property
    def basis_of_penalties(self) -> Decimal:
        """What a penalty is a percentage of. Where the highest wins, it is counted in places."""
        if self.sign < 0:
            return self.last_place
        return self.dnf
