"""One edition's written rules. Each is checked when it is first needed."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ratingcore.formulas.rules import CheckRule, DivisionRules, MethodRule, OptionRule, Placement
from ratingcore.formulas.scope import EditionNames, RuleScope
from ratingcore.formulas.subject import Measure, Subject
from ratingcore.model.certificate import PRESENTED, Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError
from ratingcore.model.finding import Finding
from ratingcore.model.handicap import Rated
from ratingcore.model.problems import Problems
from ratingcore.model.written import Check, Division, Method, Recipe, Rule

if TYPE_CHECKING:
    from ratingcore.model.boat import Boat

# Each option that a formula asks for is worked out in full, so their number is bounded.
_MOST_OPTIONS_ASKED = 40


class Rulebook:
    def __init__(self, edition: Edition, measure: Measure) -> None:
        self._edition, self._measure = edition, measure
        self._names = EditionNames(edition)
        self._rules: dict[Rule, Any] = {}
        self._asked: dict[Recipe, int] = {}

    def subject(self, certificate: Certificate, *, derive: bool = False) -> Subject:
        if certificate.details.keys() - {PRESENTED} - self._declared:
            # A program may have spelt a name in another way.
            certificate = certificate.under(self._edition.vocabulary, defaults=False)
        return Subject(certificate, self._edition, self._measure, derive=derive)

    @cached_property
    def _declared(self) -> set[str]:
        return {name for terms in self._edition.vocabulary.sections.values() for name in terms}

    def rule(self, written: Rule) -> Any:
        """The rule, ready to be applied. A fault in it raises `InputError`."""
        if written not in self._rules:
            self._rules[written] = self._compiled(written)
        return self._rules[written]

    def _compiled(self, written: Rule) -> object:
        match written:
            case Recipe():
                return OptionRule(written, RuleScope(self._names, "number"))
            case Check():
                return CheckRule(written, RuleScope(self._names, "check"), self._edition)
            case Division():
                return DivisionRules([written], RuleScope(self._names, "number"))
            case Method():
                return MethodRule(written.corrected, RuleScope(self._names, "method"))

    def verify(self, rules: Iterable[Rule]) -> None:
        """Raise the faults of all these rules at once."""
        problems = Problems()
        for written in rules:
            with problems.placed():
                self.rule(written)
                if isinstance(written, Recipe):
                    self._refuse_circles(written, ())
        problems.raise_any()

    def _refuse_circles(self, recipe: Recipe, path: tuple[str, ...]) -> int:
        """The number of options that are worked out for this recipe."""
        if recipe in self._asked:
            return self._asked[recipe]
        asked = 0
        for name in sorted(self.rule(recipe).options):
            if name in path:
                circle = " needs ".join((*path[path.index(name) :], name))
                raise InputError(f"{recipe.formula.place}: a circle of options: {circle}; break it")
            inner = self._edition.options[name].recipe
            asked += 1
            if inner and len(path) < _MOST_OPTIONS_ASKED:
                asked += self._refuse_circles(inner, (*path, name))
        if asked >= _MOST_OPTIONS_ASKED:
            raise InputError(f"{recipe.formula.place}: it builds on too many other options")
        self._asked[recipe] = asked
        return asked

    def rate(
        self, recipe: Recipe, certificate: Certificate, *, derive: bool, explain: bool
    ) -> Rated:
        self._refuse_circles(recipe, ())
        rule: OptionRule = self.rule(recipe)
        return rule.rate(self.subject(certificate, derive=derive), explain=explain)

    def findings(self, check: Check, boat: "Boat") -> Iterator[Finding]:
        rule: CheckRule = self.rule(check)
        return rule.findings(self.subject(boat.as_certificate()), boat.name)

    @cached_property
    def _divisions(self) -> DivisionRules:
        return DivisionRules(self._edition.divisions, RuleScope(self._names, "number"))

    def division_of(self, certificate: Certificate) -> Placement:
        return self._divisions.place(self.subject(certificate))

    def names_in(self, method: Method) -> set[str]:
        rule: MethodRule = self.rule(method)
        return rule.used

    def corrected(self, method: Method, certificate: Certificate, **of_race: Decimal) -> Decimal:
        """Her unrounded corrected time. `of_race` has the names that only a method knows."""
        subject = self.subject(certificate)
        subject.of_race = of_race
        rule: MethodRule = self.rule(method)
        return rule.corrected(subject)
