"""The open questions of any result, and how its sheets were read."""

import re
import shlex
from collections.abc import Iterable, Iterator, Sequence

from ratingcore.model.reading import NOTE, FromTables, Offer, Question, SheetReading
from ratingcore.model.words import header_key
from ratingcore.reports.document import Answers, Block, Document, Heading, Text

_MOST_LISTED = 24
_FLAGS = {"columns": "--column", "words": "--word"}


def counted(questions: Sequence[Question]) -> str:
    """To follow a headline, as in "PASS, with 1 open question"."""
    if not questions:
        return ""
    return f", with {len(questions)} open question{'s' if questions[1:] else ''}"


def as_flags(offer: Offer) -> str:
    """An answer as it is typed after a command."""
    return " ".join(
        f"{_FLAGS[kind]} {_quoted(f'{text}={meaning}')}"
        for kind, pairs in offer.items()
        for text, meaning in pairs.items()
    )


def _quoted(text: str) -> str:
    """Double quotes work in every shell, unless it would take a character for its own."""
    if re.search(r'["$`!\\]', text):
        return shlex.quote(text)
    return f'"{text}"'


def with_account(document: Document, result: FromTables) -> Document:
    """A page has the questions under its headline, and a terminal has them last."""

    def blocks() -> Iterator[Block]:
        yield from document.blocks()
        yield from reading_blocks(result.reading)
        yield from _question_blocks(result.questions)

    def page() -> list[Block]:
        own = list((document.page or document.blocks)())
        at = next((n for n, block in enumerate(own) if not isinstance(block, Text)), len(own))
        asked = list(_question_blocks(result.questions))
        if asked and own[at:] and not isinstance(own[at], Heading):
            asked.append(Heading("The result"))
        return [*own[:at], *asked, *own[at:], *reading_blocks(result.reading)]

    return document._replace(blocks=blocks, page=page)


def _question_blocks(questions: Sequence[Question]) -> Iterator[Block]:
    if questions:
        yield Heading("Open questions")
    for question in questions:
        yield Text(str(question))
        yield Answers(question.answers)


def reading_blocks(sheets: Sequence[SheetReading]) -> Iterator[Block]:
    if sheets:
        yield Heading("How the sheets were read")
    for sheet in sheets:
        name = ", ".join(filter(None, (sheet.file, sheet.sheet)))
        yield Text(f"{name}: {' '.join(_sentences(sheet))}")


def _sentences(sheet: SheetReading) -> Iterator[str]:
    if sheet.why:
        yield f"not read ({sheet.why})."
        return
    yield f"{sheet.rows} row{'' if sheet.rows == 1 else 's'}."
    read, aside, asked = [], [], []
    for column in sheet.columns:
        if column.read_as is None:
            asked.append(column.header)
        elif column.read_as == NOTE:
            aside.append(column.header)
        else:
            meaning = f"{column.read_as} ({column.unit})" if column.unit else column.read_as
            is_plain = header_key(column.header) == header_key(meaning)
            read.append(column.header if is_plain else f"{column.header} as {meaning}")
    rows: dict[str, list[str]] = {}
    for each in sheet.set_aside:
        rows.setdefault(each.why, []).append(str(each.row))
    aside += (f"row{'s' if at[1:] else ''} {_listed(at)} ({why})" for why, at in rows.items())
    for label, items in (("Read", read), ("Set aside", aside), ("Asked about", asked)):
        if items:
            yield f"{label}: {_listed(items)}."


def _listed(items: Iterable[str]) -> str:
    found = list(items)
    if len(found) > _MOST_LISTED:
        found[_MOST_LISTED:] = [f"and {len(found) - _MOST_LISTED} more"]
    return ", ".join(found)
