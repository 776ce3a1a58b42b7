"""What a page shows, free of HTML: a form on one side, and its result on the other."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

import attrs

from ratingcore.model.certificate import Certificate
from ratingcore.model.finding import Finding
from ratingcore.model.reading import Question, SheetReading
from ratingcore.reports.document import Block

Control = Literal["text", "figure", "code", "lines", "select", "date", "datetime-local", "hidden"]


@attrs.define
class Field:
    """`key` is its key in the file, and `name` is its own in the form."""

    name: str
    label: str
    value: str = ""
    control: Control = attrs.field(default="text", kw_only=True)
    key: str = attrs.field(default="", kw_only=True)
    hint: str = attrs.field(default="", kw_only=True)
    choices: Sequence[tuple[str, str]] = attrs.field(default=(), kw_only=True)
    is_wide: bool = attrs.field(default=False, kw_only=True)
    problems: list[str] = attrs.field(factory=list, kw_only=True)


class Button(NamedTuple):
    """`kind` says what the script does with its `value`."""

    label: str
    value: str
    kind: Literal["action", "download", "print", "example"] = "action"
    is_main: bool = False


class Choice(NamedTuple):
    action: str
    certificate: Certificate


class Picker(NamedTuple):
    """A search for one boat. Once she is `chosen`, `key` finds her again."""

    name: str
    label: str
    text: str
    chosen: Certificate | None
    key: str
    found: Sequence[Choice]
    more: int


class Grid(NamedTuple):
    """Figures by row and column."""

    caption: str
    columns: Sequence[str]
    rows: Sequence[tuple[str, Sequence[Field]]]


@attrs.define
class Group:
    """`place` is its key in the file. One that is `folded` opens when it has a value or a fault."""

    name: str
    title: str
    items: "list[Field | Button | Picker | Grid | Group]"
    place: str | None = attrs.field(default=None, kw_only=True)
    about: str = attrs.field(default="", kw_only=True)
    folded: bool = attrs.field(default=False, kw_only=True)
    problems: list[str] = attrs.field(factory=list, kw_only=True)
    findings: list[Finding] = attrs.field(factory=list, kw_only=True)

    @property
    def fields(self) -> list[Field]:
        return [item for item in self.items if isinstance(item, Field)]

    @property
    def has_problems(self) -> bool:
        return any(each.problems or any(f.problems for f in each.fields) for each in walk([self]))

    @property
    def has_values(self) -> bool:
        return any(field.value for each in walk([self]) for field in each.fields)


def walk(groups: Iterable[Group]) -> Iterator[Group]:
    for group in groups:
        yield group
        yield from walk(item for item in group.items if isinstance(item, Group))


class Fold(NamedTuple):
    """A part of a result that opens when it is asked for."""

    title: str
    blocks: Sequence[Block]


@attrs.define
class View:
    """`summary` is the result in one line, and `focus` names the field that an action leads to.

    `kept` are values of the form that it does not show just now.
    """

    groups: list[Group] = attrs.field(factory=list)
    summary: str = ""
    status: str = ""
    title: str = ""
    parts: list[Sequence[Block] | Fold] = attrs.field(factory=list)
    buttons: list[Button] = attrs.field(factory=list)
    problems: list[str] = attrs.field(factory=list)
    notices: list[str] = attrs.field(factory=list)
    questions: list[Question] = attrs.field(factory=list)
    reading: list[SheetReading] = attrs.field(factory=list)
    focus: str = ""
    kept: dict[str, str] = attrs.field(factory=dict)
    asks_for_rules: bool = True
