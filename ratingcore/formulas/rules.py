"""Each kind of written rule, checked against an edition and ready to be applied."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from ratingcore.formulas.formula import Formula, shown
from ratingcore.formulas.kinds import FLAG, NUMBER, Kind
from ratingcore.formulas.scope import RuleScope
from ratingcore.formulas.subject import Subject
from ratingcore.formulas.values import (
    EXACT,
    FormulaError,
    Unknown,
    if_known,
    settled,
    unknown_among,
)
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, lacking, located
from ratingcore.model.finding import Finding, Status
from ratingcore.model.handicap import Rated
from ratingcore.model.problems import Problems
from ratingcore.model.rounding import plain
from ratingcore.model.written import Adjustment, Check, Division, Recipe, Source


def _compiled(
    scope: RuleScope, wanted: Sequence[tuple[Source | None, Kind]]
) -> dict[Source, Formula]:
    """Each of a rule's formulas. All their faults are told at once."""
    problems, formulas = Problems(), {}
    for source, kind in wanted:
        if source:
            with problems.placed():
                formulas[source] = Formula(source, scope, kind)
    problems.raise_any()
    return formulas


def _with_figures(formula: Formula, subject: Subject) -> str:
    if figures := formula.figures(subject):
        return f"{formula.text} ({figures})"
    return formula.text


def _on_defaults(scope: RuleScope, subject: Subject) -> list[str]:
    if names := subject.defaults_among(scope.used):
        return [f"Not declared, so the default is used: {', '.join(names)}."]
    return []


class OptionRule:
    def __init__(self, recipe: Recipe, scope: RuleScope) -> None:
        wanted: list[tuple[Source | None, Kind]] = [(recipe.formula, NUMBER)]
        for each in recipe.adjustments:
            wanted += [(each.when, FLAG), (each.amount, NUMBER)]
        self._recipe, self._formulas = recipe, _compiled(scope, wanted)
        self._scope, self.options = scope, scope.options

    def rate(self, subject: Subject, *, explain: bool) -> Rated:
        """Her unrounded number. Every fact that she lacks is named at once."""
        formula = self._formulas[self._recipe.formula]
        value = formula.value(subject)
        steps = []
        if explain:
            steps += _on_defaults(self._scope, subject)
            steps.append(f"The formula is {formula.text}, which gives {shown(value)}.")
        for adjustment in self._recipe.adjustments:
            applies = adjustment.when is None or self._formulas[adjustment.when].value(subject)
            amount = None
            if isinstance(applies, Unknown):
                value = unknown_among((value, applies))
            elif applies:
                amount = self._formulas[adjustment.amount].value(subject)
                work = EXACT.multiply if adjustment.sign == "times" else EXACT.add
                value = if_known(work, value, amount)
            if explain:
                steps.append(self._step(adjustment, subject, amount, value))
        if isinstance(value, Unknown):
            raise lacking(value.missing)
        return Rated(settled(value), steps)

    def _step(self, adjustment: Adjustment, subject: Subject, amount: object, value: object) -> str:
        title = ", ".join(filter(None, (adjustment.clause, adjustment.about))) or "An adjustment"
        condition = adjustment.when and _with_figures(self._formulas[adjustment.when], subject)
        if amount is None:
            return f"{title}: not applied, as this is false: {condition}."
        formula, by = self._formulas[adjustment.amount], shown(amount)
        if not formula.is_constant:
            by = f"{formula.text} = {by}"
        step = f"{title}: {adjustment.sign} {by} gives {shown(value)}"
        if condition:
            return f"{step}, as this is true: {condition}."
        return f"{step}."


class CheckRule:
    def __init__(self, check: Check, scope: RuleScope, edition: Edition) -> None:
        formulas = _compiled(scope, [(check.when, FLAG), (check.require, FLAG)])
        if check.clause.startswith("limit."):
            try:
                check = check._replace(
                    clause=edition.limit(check.clause.removeprefix("limit.")).clause
                )
            except InputError as error:
                raise located(f"{check.require.place}, its clause", error) from None
        self._check, self._scope, self._require = check, scope, formulas[check.require]
        if check.unit is not None and self._require.relation is None:
            raise InputError(
                f'{check.require.place}: with unit, it must be like "J <= 4"; remove the unit'
            )
        self._when = check.when and formulas[check.when]
        self._title = (check.about or check.id.replace("-", " ").capitalize()).rstrip(".")

    def findings(self, subject: Subject, name: str) -> Iterator[Finding]:
        try:
            yield from self._findings(subject)
        except FormulaError as error:
            message = f"{self._title}: it has no answer for {name}. {error}."
            yield Finding(
                self._check.clause, "unchecked", message, "Correct her figures, or the rule."
            )

    def _findings(self, subject: Subject) -> Iterator[Finding]:
        check, applies, defaults = self._check, True, _on_defaults(self._scope, subject)
        if self._when:
            applies = self._when.value(subject)
        if self._when and applies is False:
            if not check.part_of:
                said = f"{self._title}: it applies only if {_with_figures(self._when, subject)}."
                yield Finding(check.clause, "pass", " ".join((said, *defaults)))
            return
        holds = self._require.value(subject)
        message = f"{self._title}: the rule is {_with_figures(self._require, subject)}."
        measured, limit = self._require.sides(subject)
        status: Status = "pass"
        remedy = ""
        if (doubt := unknown_among((applies, holds))) is not None:
            status, remedy = "unchecked", f"Give {doubt}."
            message += f" Not given: {doubt}."
        elif not holds:
            status, remedy = "fail", check.remedy
        if check.unit is not None and doubt is None:
            figure, bound = (f"{plain(n or 0)} {check.unit}".strip() for n in (measured, limit))
            verb = "the limit is" if holds else "it must be"
            message = f"{self._title} is {figure}; {verb} {self._require.relation} {bound}."
        message = " ".join((message, *defaults))
        yield Finding(check.clause, status, message, remedy, measured=measured, limit=limit)


class Placement(NamedTuple):
    """A boat's division. Without one, `missing` names what would tell; or else she fits none."""

    division: str | None
    missing: tuple[str, ...] = ()


class DivisionRules:
    def __init__(self, divisions: Sequence[Division], scope: RuleScope) -> None:
        self._divisions = divisions
        self._formulas = _compiled(scope, [(each.when, FLAG) for each in divisions])

    def place(self, subject: Subject) -> Placement:
        """The first division that holds. One that may hold leaves her division unknown."""
        for division in self._divisions:
            holds = division.when is None or self._formulas[division.when].value(subject)
            if isinstance(holds, Unknown):
                return Placement(None, holds.missing)
            if holds:
                return Placement(division.name)
        return Placement(None)


class MethodRule:
    """`used` are the names in its formula."""

    def __init__(self, corrected: Source, scope: RuleScope) -> None:
        self._formula = Formula(corrected, scope, NUMBER)
        self.used = scope.used

    def corrected(self, subject: Subject) -> Decimal:
        """Her corrected time in seconds, unrounded."""
        value = self._formula.value(subject)
        if isinstance(value, Unknown):
            raise lacking(value.missing)
        return settled(value)
