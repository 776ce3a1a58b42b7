"""A formula that has been checked, and that can be worked out for any boat."""

import ast
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any

from ratingcore.formulas.compiler import Compiler, Scope
from ratingcore.formulas.functions import Perhaps
from ratingcore.formulas.kinds import FLAG, NUMBER, Frame, Kind
from ratingcore.formulas.parse import parse
from ratingcore.formulas.values import FormulaError, Unknown
from ratingcore.model.errors import InputError, located
from ratingcore.model.finding import Relation
from ratingcore.model.written import Source

_RELATIONS: Mapping[type, Relation] = {
    ast.Lt: "under",
    ast.LtE: "at most",
    ast.Gt: "over",
    ast.GtE: "at least",
}


class Formula:
    """Making one raises `InputError` if it cannot be read, or does not give `kind`."""

    def __init__(self, source: Source, scope: Scope, kind: Kind) -> None:
        self._place = source.place
        try:
            tree, self.text = parse(source.text)
            compiler = Compiler(self.text, scope)
            self._whole = compiler.part(tree)
            if self._whole.kind.name != kind.name:
                wanted = "true or false" if kind == FLAG else kind
                raise InputError(f"gives {self._whole.kind}, and must give {wanted}")
        except InputError as error:
            raise InputError(*located(source.place, error).problems) from None
        self.is_constant = self._whole.constant
        self._shown = compiler.shown
        if not self._shown and kind == FLAG and isinstance(tree, ast.Name | ast.Attribute):
            self._shown = {self.text: self._whole}
        self._sides = []
        # It is set if the formula compares one figure with its limit.
        self.relation: Relation | None = None
        if isinstance(tree, ast.Compare) and len(tree.ops) == 1:
            self._sides = [compiler.part(side) for side in (tree.left, *tree.comparators)]
            if self._sides[0].kind == NUMBER and not self._sides[0].constant:
                self.relation = _RELATIONS.get(type(tree.ops[0]))

    def value(self, subject: object) -> Any:
        """A `Decimal` or a `bool`, or else an `Unknown`."""
        try:
            return self._whole.value(Frame(subject))
        except FormulaError as error:
            raise located(self._place, error) from None

    def figures(self, subject: object) -> str:
        """The values that it compares, as in "LOA is 9.5, STIX is not given"."""
        told = []
        for text, part in self._shown.items():
            # A part that was never reached may have no value, as in `J > 0 and TPS / J < 1`.
            with suppress(FormulaError):
                told.append(f"{text} is {shown(part.value(Frame(subject)))}")
        return ", ".join(told)

    def sides(self, subject: object) -> tuple[float | None, float | None]:
        """The figure and its limit, if the formula is one comparison of two numbers."""
        if not self._sides:
            return None, None
        values = [side.value(Frame(subject)) for side in self._sides]
        figure, limit = (float(each) if isinstance(each, Decimal) else None for each in values)
        if self._sides[0].constant:
            return limit, figure
        return figure, limit


def shown(value: object) -> str:
    """A value for a sentence."""
    if isinstance(value, Unknown):
        return "not known"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Decimal):
        text = f"{value:.10f}".rstrip("0").rstrip(".")
        return "0" if text == "-0" else text
    if isinstance(value, Perhaps):
        return f"perhaps {shown(value.item)}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(shown, value))}]"
    if isinstance(value, date):
        return value.isoformat()
    return f'"{value}"'
