"""The boat that a formula is worked out for."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from ratingcore.formulas.values import FormulaError, Unknown
from ratingcore.model.certificate import PRESENTED, Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, PluginError, UnknownNumberError
from ratingcore.model.rounding import decimal
from ratingcore.rating.handicaps import handicap

if TYPE_CHECKING:
    from ratingcore.model.boat import Boat
    from ratingcore.model.sail import Sail

Measure = Callable[["Boat", Edition], Sequence[Any] | None]


class Subject:
    """`boat` is None unless a boat file gives her. `of_race` holds a method's own names."""

    def __init__(
        self, certificate: Certificate, edition: Edition, measure: Measure, *, derive: bool = False
    ) -> None:
        self.certificate, self.edition = certificate, edition
        self.boat: Boat | None = certificate.details.get(PRESENTED)
        self.of_race: Mapping[str, object] = {}
        self._measure, self._derive = measure, derive
        self._numbers: dict[tuple[str, str], Decimal | Unknown] = {}

    def number(self, option: str, which: str) -> Decimal | Unknown:
        """Her "tod", "tot" or "number" under another option, as it is rounded."""
        if (option, which) not in self._numbers:
            self._numbers[option, which] = self._number(option, which)
        return self._numbers[option, which]

    def _number(self, name: str, which: str) -> Decimal | Unknown:
        option = self.edition.option(name)
        derive = self._derive and option.can_be_derived_for(self.certificate)
        try:
            value = getattr(handicap(self.certificate, option, self.edition, derive=derive), which)
        except UnknownNumberError as error:
            return Unknown(*error.missing)
        except (FormulaError, PluginError):
            raise
        except InputError as error:
            raise FormulaError(*error.problems) from None
        if value is None:
            return Unknown(f"her {which} under {option.id}")
        return decimal(value)

    def defaults_among(self, names: Iterable[str]) -> list[str]:
        """The facts that are not declared for her, and that therefore have their defaults."""
        homes = [self.certificate.details]
        if self.boat:
            homes += (self.boat.features, self.boat.measurements, self.boat.race.declared)
        facts = self.edition.facts
        defaulted = (name for name in names if name in facts and facts[name].default is not None)
        return sorted(name for name in defaulted if not any(name in home for home in homes))

    @cached_property
    def areas(self) -> dict[tuple[str, str], float | None]:
        """What the rule set measures, by each sail's id and the figure's name."""
        found = self.boat and self._measure(self.boat, self.edition)
        return {(each.sail, each.name): each.value for each in found or () if hasattr(each, "sail")}


class SailAboard(NamedTuple):
    sail: "Sail"
    subject: Subject
