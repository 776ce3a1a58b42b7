"""Checks a formula's syntax tree, and turns it into functions. Only listed syntax is allowed."""

import ast
import decimal
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import Any, Protocol

from ratingcore.formulas.comparisons import comparison
from ratingcore.formulas.functions import FUNCTIONS, Perhaps
from ratingcore.formulas.kinds import FLAG, NUMBER, WORD, Frame, Kind, Name, Part, list_of
from ratingcore.formulas.values import (
    EXACT,
    Unknown,
    all_true,
    any_true,
    divide,
    if_known,
    negated,
    power,
)
from ratingcore.model.errors import InputError, suggest

_ARITHMETIC: Mapping[type, Callable[[Decimal, Decimal], Decimal]] = {
    ast.Add: EXACT.add,
    ast.Sub: EXACT.subtract,
    ast.Mult: EXACT.multiply,
    ast.Div: divide,
    ast.Pow: power,
}
_FLAGS = {"true": True, "false": False}
_MOST_LOOPS = 2
_LARGEST = Decimal("1e30")
# A power that is no whole number takes as long as so many sums.
_STEPS_OF_A_ROOT = 200


class Scope(Protocol):
    """What a formula may name. Each method raises `InputError` for what it does not know."""

    def name(self, name: str) -> Name: ...
    def member(self, owner: str, name: str) -> Name: ...
    def of_sail(self, name: str) -> Name: ...
    def functions(self) -> Mapping[str, Callable[[Sequence[Part]], Part]]: ...


def _steps_of(node: ast.AST) -> int:
    match node:
        case ast.BinOp(op=ast.Pow(), right=ast.Constant(value=int())):
            return 1
        case ast.BinOp(op=ast.Pow()):
            return _STEPS_OF_A_ROOT
    return 1


class _Placed(InputError):
    """An error that already quotes its part of the formula."""


class Compiler:
    """`shown` gathers the parts whose values explain the outcome, by their text."""

    def __init__(self, text: str, scope: Scope) -> None:
        self._text, self._scope = text, scope
        self._loops: dict[str, Kind] = {}
        self.shown: dict[str, Part] = {}

    def part(self, node: ast.expr) -> Part:
        try:
            found = self._part(node)
            if not found.constant:
                return found
            # Worked out now, so that 1 / 0 is an error of the file and not of each boat.
            value = found.value(Frame(None))
        except _Placed:
            raise
        except InputError as error:
            raise _Placed(f'at "{self._source(node)[:60]}": {error}') from None
        return Part(found.kind, lambda _: value, constant=True)

    def _source(self, node: ast.expr) -> str:
        return self._text.encode()[node.col_offset : node.end_col_offset].decode()

    def _of_kind(self, node: ast.expr, kind: Kind) -> Part:
        part = self.part(node)
        if part.kind.name != kind.name:
            raise InputError(f"{self._source(node)[:60]} is {part.kind}, where {kind} is needed")
        if kind == FLAG and isinstance(node, ast.Name | ast.Attribute):
            self._show(node, part)
        return part

    def _show(self, node: ast.expr, part: Part) -> None:
        if not part.constant and not self._loops:
            self.shown.setdefault(self._source(node), part)

    def _part(self, node: ast.expr) -> Part:
        match node:
            case ast.Constant():
                return self._constant(node)
            case ast.Name():
                return self._name(node.id)
            case ast.Attribute(value=ast.Name(id=owner)):
                return self._member(owner, node.attr)
            case ast.List():
                return self._list(node.elts)
            case ast.Tuple() if self._source(node).startswith("("):
                return self._list(node.elts)
            case ast.Tuple():
                raise InputError("write decimals with a point, and a list in [ ]")
            case ast.BinOp():
                return self._arithmetic(node)
            case ast.UnaryOp():
                return self._unary(node)
            case ast.BoolOp():
                return self._logic(node)
            case ast.Compare():
                return self._comparison(node)
            case ast.IfExp():
                return self._choice(node)
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                return self._call(name, node.args)
            case ast.GeneratorExp() | ast.ListComp():
                return self._loop(node)
        raise InputError("a formula cannot have this; see the manual's page on formulas")

    def _constant(self, node: ast.Constant) -> Part:
        value = node.value
        if isinstance(value, bool):
            return Part(FLAG, lambda _: value, constant=True)
        if isinstance(value, str) and value.strip():
            return Part(WORD, lambda _: value, constant=True)
        try:
            # From the text, since Python has already made it a binary fraction.
            number = Decimal(self._source(node))
        except decimal.InvalidOperation:
            raise InputError("it is no number, word or flag") from None
        if number and not 1 / _LARGEST < number < _LARGEST:
            raise InputError("the number is too large or too small")
        return Part(NUMBER, lambda _: number, constant=True)

    def _name(self, name: str) -> Part:
        if name in self._loops:
            return Part(self._loops[name], lambda frame: frame.items[name])
        if name in _FLAGS:
            return Part(FLAG, lambda _: _FLAGS[name], constant=True)
        kind, get = self._scope.name(name)
        return Part(kind, lambda frame: get(frame.subject))

    def _member(self, owner: str, name: str) -> Part:
        if name.startswith("_"):
            raise InputError("no name begins with _")
        if owner not in self._loops:
            kind, get = self._scope.member(owner, name)
            return Part(kind, lambda frame: get(frame.subject))
        if self._loops[owner].name != "sail":
            raise InputError(f"{owner} is {self._loops[owner]}, which has no parts")
        kind, get = self._scope.of_sail(name)
        return Part(kind, lambda frame: get(frame.items[owner]))

    def _list(self, nodes: Sequence[ast.expr]) -> Part:
        if not nodes:
            raise InputError("the list is empty")
        first = self.part(nodes[0])
        if first.kind.item:
            raise InputError("a list cannot hold lists; use a table")
        items = [first, *(self._of_kind(node, first.kind) for node in nodes[1:])]
        return Part(
            list_of(Kind(first.kind.name)),
            lambda frame: [item.value(frame) for item in items],
            all(item.constant for item in items),
        )

    def _arithmetic(self, node: ast.BinOp) -> Part:
        if type(node.op) not in _ARITHMETIC:
            raise InputError("use only + - * / and **, which gives a power")
        work = _ARITHMETIC[type(node.op)]
        left, right = self._of_kind(node.left, NUMBER), self._of_kind(node.right, NUMBER)
        return Part(
            NUMBER,
            lambda frame: if_known(work, left.value(frame), right.value(frame)),
            left.constant and right.constant,
        )

    def _unary(self, node: ast.UnaryOp) -> Part:
        if isinstance(node.op, ast.Not):
            flag = self._of_kind(node.operand, FLAG)
            return Part(FLAG, lambda frame: negated(flag.value(frame)), flag.constant)
        if isinstance(node.op, ast.Invert):
            raise InputError('write "not" in place of ~')
        number = self._of_kind(node.operand, NUMBER)
        if isinstance(node.op, ast.UAdd):
            return number
        return Part(
            NUMBER, lambda frame: if_known(EXACT.minus, number.value(frame)), number.constant
        )

    def _logic(self, node: ast.BoolOp) -> Part:
        flags = [self._of_kind(each, FLAG) for each in node.values]
        combine = all_true if isinstance(node.op, ast.And) else any_true
        return Part(FLAG, lambda frame: combine(flag.value(frame) for flag in flags))

    def _comparison(self, node: ast.Compare) -> Part:
        nodes = [node.left, *node.comparators]
        sides = [self.part(each) for each in nodes]
        for each, side in zip(nodes, sides, strict=True):
            self._show(each, side)
        tests = [
            comparison(sign, *pair) for sign, pair in zip(node.ops, pairwise(sides), strict=True)
        ]

        def outcomes(frame: Frame) -> Iterator[bool | Unknown]:
            left = sides[0].value(frame)
            for test, side in zip(tests, sides[1:], strict=True):
                right = side.value(frame)
                yield test(left, right)
                left = right

        return Part(FLAG, lambda frame: all_true(outcomes(frame)))

    def _choice(self, node: ast.IfExp) -> Part:
        condition, chosen = self._of_kind(node.test, FLAG), self.part(node.body)
        otherwise = self._of_kind(node.orelse, chosen.kind)
        if chosen.kind.item or otherwise.kind.item:
            raise InputError("if and else cannot choose between lists")

        def value(frame: Frame) -> Any:
            holds = condition.value(frame)
            if isinstance(holds, Unknown):
                return holds
            return (chosen if holds else otherwise).value(frame)

        return Part(Kind(chosen.kind.name), value)

    def _call(self, name: str, nodes: Sequence[ast.expr]) -> Part:
        functions = {**FUNCTIONS, **self._scope.functions()}
        if name not in functions:
            raise InputError(f'no function is named "{name}"{suggest(name, functions)}')
        arguments = [self.part(node) for node in nodes]
        if name in ("any", "all") and len(nodes) == 1:
            self._show_deciding_sails(nodes[0], deciding=name == "any")
        try:
            return functions[name](arguments)
        except InputError as error:
            raise InputError(f"{name} {error}") from None

    def _show_deciding_sails(self, node: ast.expr, *, deciding: bool) -> None:
        """A measurer must be told which sail it is that makes `any` true, or `all` false."""
        if self._loops or not isinstance(node, ast.GeneratorExp | ast.ListComp):
            return
        loop = node.generators[0]
        if not (isinstance(loop.iter, ast.Name) and loop.iter.id == "sails"):
            return
        test = node.elt if deciding else ast.UnaryOp(ast.Not(), node.elt)
        chosen = ast.comprehension(loop.target, loop.iter, [*loop.ifs, test], is_async=0)
        names = ast.ListComp(ast.Attribute(loop.target, "id"), [chosen])
        ast.fix_missing_locations(ast.copy_location(names, node))
        label = f"the list of sails for which {self._source(node.elt)} is {str(deciding).lower()}"
        self.shown[label] = self._loop(names)

    def _loop(self, node: ast.GeneratorExp | ast.ListComp) -> Part:
        loop, *more = node.generators
        if more or loop.is_async or not isinstance(loop.target, ast.Name):
            raise InputError("write a loop as in: s.area for s in sails if s.kind == 'headsail'")
        name, source = loop.target.id, self.part(loop.iter)
        if source.kind.item is None:
            raise InputError(f"{self._source(loop.iter)[:60]} is {source.kind}, and no list")
        if name in self._loops or len(self._loops) == _MOST_LOOPS:
            raise InputError("a loop may hold only one more, which needs a letter of its own")
        self._loops[name] = source.kind.item
        conditions = [self._of_kind(each, FLAG) for each in loop.ifs]
        result = self.part(node.elt)
        del self._loops[name]
        if result.kind.item:
            raise InputError("a list cannot hold lists; use a table")
        steps = sum(_steps_of(each) for part in (node.elt, *loop.ifs) for each in ast.walk(part))

        def value(frame: Frame) -> Any:
            items = source.value(frame)
            if isinstance(items, Unknown):
                return items
            found = []
            for item in items:
                frame.step(steps)
                is_in: list[bool | Unknown] = []
                if isinstance(item, Perhaps):
                    is_in, item = [item.condition], item.item
                frame.items[name] = item
                holds = all_true((*is_in, all_true(each.value(frame) for each in conditions)))
                if isinstance(holds, Unknown):
                    found.append(Perhaps(holds, result.value(frame)))
                elif holds:
                    found.append(result.value(frame))
            return found

        return Part(list_of(result.kind), value)
