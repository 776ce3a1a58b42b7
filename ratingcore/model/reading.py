"""How each sheet was read, and the questions that are left. Every result of a table has both."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from operator import attrgetter
from typing import Any, TypeVar, cast

import attrs

from ratingcore.model.detail import detail, optional
from ratingcore.model.errors import InputError
from ratingcore.model.notices import QuestionNotice

T = TypeVar("T")

# The meaning of a column, row or sheet that is set aside; and of one that is right as it is read.
NOTE, READ = "note", "read"
# What a user may give to close a question, as in {"columns": {"Credit": "note"}}.
Offer = Mapping[str, Mapping[str, str]]


@attrs.frozen
class ColumnReading:
    """`read_as` is "note" for a column that is set aside, and None for one that is asked about."""

    header: str
    read_as: str | None
    unit: str | None = optional()


@attrs.frozen
class RowSetAside:
    row: int
    why: str


@attrs.frozen(kw_only=True)
class SheetReading:
    """`rows` counts the rows that are read. `why` is given for a sheet that is not read."""

    file: str
    sheet: str | None
    header_row: int | None = None
    rows: int = 0
    columns: tuple[ColumnReading, ...] = ()
    set_aside: tuple[RowSetAside, ...] = ()
    why: str | None = optional()


@attrs.frozen
class Question:
    """Something in a sheet that is not understood. Any one of its `answers` closes it."""

    place: str
    message: str
    answers: tuple[dict[str, dict[str, str]], ...] = attrs.field(hash=False)
    # The places of the rows that it is about. With none, it is about every boat.
    rows: frozenset[str] = detail(frozenset())
    # False if it is only about a column or a sheet that is not known.
    is_a_warning: bool = detail(True)

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


@attrs.frozen(kw_only=True, slots=False)
class FromTables:
    """What was made of a user's tables. With `strict`, an open question is no success."""

    reading: tuple[SheetReading, ...] = attrs.field(default=(), repr=False, eq=False)
    questions: tuple[Question, ...] = attrs.field(default=(), repr=False, eq=False)
    strict: bool = detail(False)


def joined(*sources: FromTables) -> FromTables:
    sheets = dict.fromkeys(sheet for each in sources for sheet in each.reading)
    return FromTables(
        reading=tuple(sorted(sheets, key=attrgetter("file"))),
        questions=tuple(dict.fromkeys(asked for each in sources for asked in each.questions)),
        strict=any(each.strict for each in sources),
    )


def with_reading(result: T, *sources: FromTables, more: Iterable[str] = ()) -> T:
    """Each question is also a notice, for the programs that show only those."""
    found, untyped = joined(*sources), cast("Any", result)
    notices = [each for each in untyped.notices if not isinstance(each, QuestionNotice)]
    notices += (each for each in more if each not in notices)
    for each in found.questions:
        notices.append(QuestionNotice(f"{'Warning' if each.is_a_warning else 'Question'}: {each}"))
    fields = attrs.asdict(found, recurse=False) | {"notices": tuple(notices)}
    if all(getattr(result, name) == value for name, value in fields.items()):
        # A copy of a fleet would have to index its boats again.
        return result
    changed: T = attrs.evolve(untyped, **fields)
    return changed


@contextmanager
def asking_in_errors(source: FromTables) -> Iterator[None]:
    """An error carries the open questions, as one of their answers may mend it."""
    try:
        yield
    except InputError as error:
        error.questions = source.questions
        raise


def toml_lines(offer: Offer) -> list[str]:
    """An answer as it stands in a file."""
    import json

    lines = []
    for table, pairs in offer.items():
        lines.append(f"[{table}]")
        for pair in pairs.items():
            lines.append(" = ".join(json.dumps(text, ensure_ascii=False) for text in pair))
    return lines


def as_toml(offer: Offer) -> str:
    """The same in a sentence, as in `[columns] "Credit" = "note"`."""
    return " ".join(toml_lines(offer))
