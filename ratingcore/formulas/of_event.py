"""The formulas of an event's own file: its points, its time limits and who is in a ranking."""

import ast
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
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
from ratingcore.formulas.values import Unknown, contains, settled
from ratingcore.model.certificate import Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, lacking, suggest
from ratingcore.model.notices import warning
from ratingcore.model.spellings import as_flag
from ratingcore.model.vocabulary import Fact
from ratingcore.model.words import header_key
from ratingcore.model.written import Source, words_in

_CLASS_NAME = "class_name"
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


def doubts_of_words(source: Source, given: Mapping[str, Collection[str]]) -> Iterator[str]:
    """`given` has the entries' words for each fact. A slip in a word would leave boats out."""
    for node, parent in _with_parents(parse(source.text)[0]):
        if isinstance(node, ast.Name) and node.id in given and isinstance(parent, ast.Compare):
            theirs = given[node.id]
            constants = (each.value for each in ast.walk(parent) if isinstance(each, ast.Constant))
            for word in (each for each in constants if isinstance(each, str)):
                for other in (each for each in theirs if _is_same_answer(word, each)):
                    raise InputError(
                        f'{source.place}: it has "{word}", and an entry has "{other}"; use one'
                    )
                if not any(contains(each, word) for each in theirs):
                    hint = suggest(word, theirs, "check its spelling.")
                    yield warning(f'{source.place}: no entry has "{word}" for {node.id}{hint}')


def _is_same_answer(one: str, other: str) -> bool:
    """Whether they are two ways to write yes, or two ways to write no."""
    is_spelt_otherwise = header_key(one) != header_key(other)
    return is_spelt_otherwise and as_flag(one) is not None and as_flag(one) == as_flag(other)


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
        if any(isinstance(each, str) for each in constants):
            return Fact(kind="word", also=also)
        if names.isdisjoint(("true", "false")) and not any(isinstance(c, bool) for c in constants):
            return Fact(also=also)
    if isinstance(parent, ast.BinOp):
        return Fact(also=also)
    return Fact(kind="flag", default=False, also=also)
