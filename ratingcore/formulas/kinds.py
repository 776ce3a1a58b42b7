"""The kind of each part of a formula, which is known before any boat is."""

from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple

from ratingcore.formulas.values import FormulaError

_MOST_STEPS = 300_000


class Kind(NamedTuple):
    """A word may have to be `one_of` some. A list has the kind of its `item`."""

    name: Literal["number", "flag", "word", "date", "list", "sail"]
    one_of: tuple[str, ...] = ()
    item: "Kind | None" = None

    def __str__(self) -> str:
        if self.item:
            return f"a list of {self.item.name}s"
        return f"a {self.name}"


NUMBER, FLAG, WORD, DATE = Kind("number"), Kind("flag"), Kind("word"), Kind("date")


def list_of(item: Kind) -> Kind:
    return Kind("list", item=item)


class Frame:
    """One working-out of a formula: what it is about, and the item that each loop has reached."""

    __slots__ = ("_steps", "items", "subject")

    def __init__(self, subject: Any) -> None:
        self.subject = subject
        self.items: dict[str, Any] = {}
        self._steps = 0

    def step(self, count: int) -> None:
        self._steps += count
        if self._steps > _MOST_STEPS:
            raise FormulaError(f"it takes more than {_MOST_STEPS} steps")


class Part(NamedTuple):
    """A part of a formula, ready to be worked out. A `constant` one needs no boat."""

    kind: Kind
    value: Callable[[Frame], Any]
    constant: bool = False


class Name(NamedTuple):
    """What a name stands for: its kind, and the way to get its value from what it belongs to."""

    kind: Kind
    get: Callable[[Any], Any]


Names = Mapping[str, Name]
