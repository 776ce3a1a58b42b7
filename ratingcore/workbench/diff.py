"""What a change of rules does to each boat of a fleet: her numbers, ranks and division."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import ClassVar, NamedTuple

import attrs

from ratingcore.formulas.equivalents import equivalents
from ratingcore.formulas.rulebook import Rulebook
from ratingcore.model.certificate import Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, UnknownNumberError, located
from ratingcore.model.lookup import natural_key
from ratingcore.model.option import Option
from ratingcore.model.reading import FromTables
from ratingcore.rating.handicaps import handicap
from ratingcore.workbench.rule_changes import RuleChange


@attrs.frozen(kw_only=True)
class NumberChange:
    """Rank 1 is the fastest, among the boats that have both numbers."""

    option: str
    kind_before: str
    kind_after: str
    before: float | None
    after: float | None
    rank_before: int | None
    rank_after: int | None


@attrs.frozen(kw_only=True)
class BoatChange:
    """`missing` names the facts for want of which a number or a division is None."""

    ref: str
    sail_number: str
    name: str
    boat_type: str
    changed: bool
    division_before: str | None
    division_after: str | None
    numbers: tuple[NumberChange, ...]
    missing: tuple[str, ...]


@attrs.frozen(kw_only=True)
class Diff(FromTables):
    """What changes from one edition or rule set to another, in the rules and for each boat.

    This is the result of `diff`.

    Example:
        >>> ratingcore.diff("finrating@2025", "finrating@2026").rules[-1].name
        'finrating-heavy'
    """

    result_kind: ClassVar[str] = "diff"

    before: str
    after: str
    rules: tuple[RuleChange, ...]
    boats: tuple[BoatChange, ...]
    errors: tuple[str, ...]
    notices: tuple[str, ...]


class Rules(NamedTuple):
    """One side's rules, and the fleet as they read it."""

    edition: Edition
    rulebook: Rulebook
    fleet: Sequence[Certificate]


class _Rated(NamedTuple):
    """`slowness` sorts from the fastest boat."""

    number: float
    slowness: float


class FleetDiff:
    def __init__(self, old: Rules, new: Rules) -> None:
        self._old, self._new = old, new
        self._missing: list[dict[str, None]] = [{} for _ in new.fleet]
        self.errors: list[str] = []
        self.notices: list[str] = []
        # A printed number would hide a change of weights.
        shared = old.edition.options.keys() & new.edition.options.keys()
        self._derive = any(
            not _weigh_alike(old.edition.options[n], new.edition.options[n]) for n in shared
        )

    def boats(self, options: Sequence[str]) -> list[BoatChange]:
        pairs = [(self._old.edition.option(n), self._new.edition.option(n)) for n in options]
        columns = [self._numbers(*pair) for pair in pairs or self._usual_pairs()]
        if not options:
            columns = [each for each in columns if any(n.before != n.after for n in each)]
        if columns and self._derive:
            self.notices.append("Some weights differ, so numbers are derived and not as printed.")
        before, after = (self._divisions(side) for side in (self._old, self._new))
        boats = []
        for at, boat in enumerate(self._new.fleet):
            numbers = tuple(column[at] for column in columns)
            moves = any((n.before, n.rank_before) != (n.after, n.rank_after) for n in numbers)
            boats.append(
                BoatChange(
                    ref=boat.ref,
                    sail_number=boat.sail_number,
                    name=boat.name,
                    boat_type=boat.boat_type,
                    changed=moves or before[at] != after[at],
                    division_before=before[at],
                    division_after=after[at],
                    numbers=numbers,
                    missing=tuple(self._missing[at]),
                )
            )
        return sorted(boats, key=lambda b: (natural_key(b.sail_number), b.name.casefold(), b.ref))

    def _usual_pairs(self) -> Iterator[tuple[Option, Option]]:
        """The two defaults, and each option that both have and that could differ."""
        old, new = self._old.edition, self._new.edition
        first, second = _main_option(old, new), _main_option(new, old)
        if first and second and first.id != second.id:
            yield first, second
        for name, option in new.options.items():
            earlier = old.options.get(name)
            if earlier and (option.gives or earlier.gives or not _weigh_alike(earlier, option)):
                yield earlier, option

    def _numbers(self, old: Option, new: Option) -> list[NumberChange]:
        # An option with weights has both kinds, and shows the one that the other gives.
        kinds = [
            own.gives or (other.gives if other.gives == "tod" else "tot")
            for own, other in ((old, new), (new, old))
        ]
        before, after = self._rated(self._old, old, kinds[0]), self._rated(self._new, new, kinds[1])
        both = [pair for pair in zip(before, after, strict=True) if pair[0] and pair[1]]
        orders = [
            sorted(rated.slowness for rated in side if rated) for side in zip(*both, strict=True)
        ]
        changes = []
        for then, now in zip(before, after, strict=True):
            ranks: Sequence[int | None] = (None, None)
            if then and now:
                ranks = [
                    bisect_left(o, r.slowness) + 1 for o, r in zip(orders, (then, now), strict=True)
                ]
            changes.append(
                NumberChange(
                    option=old.id if old.id == new.id else f"{old.id} to {new.id}",
                    kind_before=kinds[0],
                    kind_after=kinds[1],
                    before=then.number if then else None,
                    after=now.number if now else None,
                    rank_before=ranks[0],
                    rank_after=ranks[1],
                )
            )
        return changes

    def _rated(self, side: Rules, option: Option, kind: str) -> list[_Rated | None]:
        found: list[_Rated | None] = [None] * len(side.fleet)
        for at, boat in enumerate(side.fleet):
            derive = self._derive and option.can_be_derived_for(boat)
            with self._noting(at, boat.source):
                hers = handicap(boat, option, side.edition, derive=derive)
                if (number := getattr(hers, kind)) is None:
                    continue
                slowness = -number if kind == "tot" else number
                if kind == "number":
                    slowness = equivalents(boat, hers, side.edition, side.rulebook).slowness
                if slowness is None:
                    slowness = number
                    self.notices.append(
                        f"No formula says how {option.id} corrects, "
                        "so its lowest number ranks first."
                    )
                found[at] = _Rated(number, slowness)
        return found

    def _divisions(self, side: Rules) -> list[str | None]:
        found: list[str | None] = [None] * len(side.fleet)
        for at, boat in enumerate(side.fleet):
            with self._noting(at, f"{boat.source}: {boat.label}"):
                found[at], missing = side.rulebook.division_of(boat)
                self._missing[at] |= dict.fromkeys(missing)
        return found

    @contextmanager
    def _noting(self, at: int, place: str) -> Iterator[None]:
        """What one boat lacks is noted, and the others go on."""
        try:
            yield
        except UnknownNumberError as error:
            self._missing[at] |= dict.fromkeys(error.missing)
        except InputError as error:
            self.errors += located(place, error).problems


def _weigh_alike(one: Option, other: Option) -> bool:
    if not (one.model.has_weights and other.model.has_weights):
        return True
    return one.divisor == other.divisor and one.model.is_same_as(other.model)


def _main_option(edition: Edition, other: Edition) -> Option | None:
    """Its default; or else its one option that the other lacks; or else APH."""
    own = [
        name for name, each in edition.options.items() if each.gives and name not in other.options
    ]
    for name in (edition.default_option, *(own if len(own) == 1 else ()), "aph"):
        if name and name.casefold() in edition.options:
            return edition.options[name.casefold()]
    return None
