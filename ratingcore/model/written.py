"""The rules that a rule-set file writes as formulas. Here they are still text."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple


class Source(NamedTuple):
    """A formula's text, and its file and key."""

    text: str
    place: str

    def __str__(self) -> str:
        return " ".join(self.text.split())


def words_in(sources: Iterable[Source]) -> set[str]:
    """The names that formulas have, but not those of functions. It needs no parsing."""
    unquoted = (re.sub(r"'[^']*'|\"[^\"]*\"", "", source.text) for source in sources)
    return {word for text in unquoted for word in re.findall(r"\b[^\W\d]\w*\b(?!\s*\()", text)}


class Adjustment(NamedTuple):
    when: Source | None
    sign: Literal["times", "plus"]
    amount: Source
    clause: str
    about: str

    def __str__(self) -> str:
        text = f"{self.sign} {self.amount}"
        if self.when:
            text += f" when {self.when}"
        if self.clause:
            text += f" ({self.clause})"
        return text


class Recipe(NamedTuple):
    """An option's formula, with its adjustments in order."""

    formula: Source
    adjustments: tuple[Adjustment, ...]

    @property
    def sources(self) -> list[Source]:
        found = [self.formula]
        for each in self.adjustments:
            found += filter(None, (each.when, each.amount))
        return found


class Check(NamedTuple):
    """`part_of` names the validator that it is added to, if it is not one of its own.

    With a `unit`, it is one comparison of a figure with its limit, and is worded as that.
    """

    id: str
    clause: str
    about: str
    when: Source | None
    require: Source
    remedy: str
    part_of: str | None
    unit: str | None

    @property
    def sources(self) -> list[Source]:
        return list(filter(None, (self.when, self.require)))


class Division(NamedTuple):
    """Without `when`, it takes every boat that the earlier ones leave."""

    name: str
    when: Source | None
    clause: str

    @property
    def sources(self) -> list[Source]:
        return list(filter(None, [self.when]))


class Method(NamedTuple):
    id: str
    corrected: Source
    clause: str

    @property
    def sources(self) -> list[Source]:
        return [self.corrected]


Rule = Recipe | Check | Division | Method


class CodeChange(NamedTuple):
    """A validator or a method that a rule set's file adds, or withdraws if `rule` is None."""

    ruleset: str
    kind: Literal["validator", "method"]
    id: str
    rule: Check | Method | None


class Bound(NamedTuple):
    """The upper end of a band. With no `limit`, the band takes all that is left."""

    limit: Decimal | None
    inclusive: bool = True

    def __str__(self) -> str:
        if self.limit is None:
            return "over"
        return f"{'up to' if self.inclusive else 'under'} {self.limit}"


Heads = Sequence[Bound] | Sequence[str]


class BandedTable(NamedTuple):
    """Numbers by one key or by two. A table with no `columns` has one number in each row."""

    clause: str
    rows: Heads
    columns: Heads
    values: Sequence[Sequence[Decimal]]
