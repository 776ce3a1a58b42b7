"""The formulas of an event's own file: its points, its time limits and who is in a ranking."""

import ast
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any

import attrs

from ratingcore.formulas.formula import Formula
from ratingcore.formulas.functions import FUNCTIONS
from ratingcore.formulas.kinds import FLAG, NUMBER, WORD, Kind
from ratingcore.formulas.parse import parse
from ratingcore.formulas.rulebook import Rulebook
from ratingcore.formulas.scope import EditionNames, FiguresScope, RuleScope
from ratingcore.formulas.values import Unknown, settled
from ratingcore.model.certificate import Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, lacking
from ratingcore.model.vocabulary import Fact
from ratingcore.model.written import Source, words_in

_CLASS_NAME = "class_name"
_YES_OR_NO = ["yes", "no"]
_OF_A_TIME_LIMIT = dict.fromkeys(("distance", "first", "tod", "tot", "number"), NUMBER)


class Points:
    """A number of points from these figures of a race."""

    def __init__(self, source: Source, names: Sequence[str]) -> None:
        self._formula = Formula(source, FiguresScope(names), NUMBER)

    def __call__(self, figures: Mapping[str, Decimal]) -> Decimal:
        return settled(self._formula.value(figures))


class AboutABoat:
    """A formula with all the names of a rule set, and a few more. `used` are those that it has."""

    def __init__(
        self,
        source: Source,
        rulebook: Rulebook,
        edition: Edition,
        kind: Kind,
        given: Mapping[str, Kind],
    ) -> None:
        scope = RuleScope(EditionNames(edition), "number", given)
        self._formula, self._rulebook = Formula(source, scope, kind), rulebook
        self.used = scope.used

    def __call__(self, certificate: Certificate, **given: object) -> Any:
        subject = self._rulebook.subject(certificate)
        subject.of_race = given
        value = self._formula.value(subject)
        if isinstance(value, Unknown):
            raise lacking(value.missing)
        return value


def time_limit(source: Source, rulebook: Rulebook, edition: Edition) -> AboutABoat:
    return AboutABoat(source, rulebook, edition, NUMBER, _OF_A_TIME_LIMIT)


def membership(
    source: Source,
    rulebook: Rulebook,
    edition: Edition,
    own_facts: Mapping[str, Fact],
    classes: Iterable[str],
) -> AboutABoat:
    edition = attrs.evolve(edition, facts={**own_facts, **edition.facts})
    given = {_CLASS_NAME: WORD._replace(one_of=tuple(dict.fromkeys(classes)))}
    return AboutABoat(source, rulebook, edition, FLAG, given)


def facts_named_in(texts: Iterable[str], edition: Edition) -> dict[str, Fact]:
    """The facts that rankings ask about and that the rule set lacks, such as `corinthian`.

    One that is compared with a word is a word, and one in a sum or compared with a number is a
    number. Any other is a flag, which is false unless it is given.
    """
    names = EditionNames(edition)
    known = {*names.of_boats(as_presented=False), *names.groups, *names.groups["limit"]}
    known |= {*FUNCTIONS, _CLASS_NAME, "boat", "true", "false"}
    facts = {}
    for text in texts:
        # Its faults are told when it is compiled.
        with suppress(InputError):
            tree, _ = parse(text)
            wanted = words_in([Source(text, "")]) - known - _loop_letters(tree)
            for node, parent in _with_parents(tree):
                if isinstance(node, ast.Name) and node.id in wanted:
                    facts[node.id] = _fact(node.id, parent)
    return facts


def _loop_letters(tree: ast.AST) -> set[str]:
    loops = (node.target for node in ast.walk(tree) if isinstance(node, ast.comprehension))
    return {each.id for each in loops if isinstance(each, ast.Name)}


def _with_parents(tree: ast.AST) -> Iterable[tuple[ast.AST, ast.AST | None]]:
    yield tree, None
    for parent in ast.walk(tree):
        yield from ((child, parent) for child in ast.iter_child_nodes(parent))


def _fact(name: str, parent: ast.AST | None) -> Fact:
    # `check` passes over a column whose header begins with "note", so one sheet can serve both.
    also = [f"note {name}"]
    if isinstance(parent, ast.Compare):
        constants = [each.value for each in ast.walk(parent) if isinstance(each, ast.Constant)]
        names = {each.id for each in ast.walk(parent) if isinstance(each, ast.Name)}
        if constants and all(str(each).casefold() in _YES_OR_NO for each in constants):
            # A "Y" in her row must not quietly count as some other word.
            return Fact(kind="word", one_of=_YES_OR_NO, also=also)
        if any(isinstance(each, str) for each in constants):
            return Fact(kind="word", also=also)
        if names.isdisjoint(("true", "false")) and not any(isinstance(c, bool) for c in constants):
            return Fact(also=also)
    if isinstance(parent, ast.BinOp):
        return Fact(also=also)
    return Fact(kind="flag", default=False, also=also)
