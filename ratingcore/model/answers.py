"""A user's answers: what a header or a word in her sheets means."""

import os
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property
from pathlib import PurePath
from typing import Literal, NamedTuple

import attrs

from ratingcore.model.errors import InputError
from ratingcore.model.spellings import column_key
from ratingcore.model.words import header_key

Meanings = Mapping[str, str]
Kind = Literal["columns", "words"]


@attrs.frozen(slots=False)
class Origin:
    """A sheet. `path` names it in messages, and `job` is its kind of table, such as "crew"."""

    path: str = ""
    file: str = ""
    sheet: str = ""
    job: str = ""

    @cached_property
    def scopes(self) -> frozenset[str]:
        """The key of each name that confines an answer to it."""
        parts = PurePath(self.file).parts
        files = ("/".join(parts[at:]) for at in range(len(parts)))
        return frozenset(map(column_key, (self.job, self.sheet, self.in_full, *files))) - {""}

    @property
    def in_full(self) -> str:
        """A sheet with its workbook's name, or a file with its folder's."""
        return "/".join([*PurePath(self.file).parts, *filter(None, [self.sheet])][-2:])

    def confined(self, text: str) -> str:
        """The key of an answer that holds for this sheet alone."""
        return "/".join(filter(None, (self.sheet or PurePath(self.file).name, text)))


class Answers(NamedTuple):
    """The `[columns]`, `[words]` and `strict` of a call, a file or a rule set.

    `source` names them in a warning. A rule set's have none, as they are for many sheets.
    """

    columns: Mapping[str, str] = {}
    words: Mapping[str, str] = {}
    strict: bool = False
    source: str = ""


def answers_of_call(columns: Meanings | None, words: Meanings | None, strict: bool) -> Answers:
    for name, given in (("columns", columns), ("words", words)):
        is_sound = given is None or (
            isinstance(given, Mapping)
            and all(isinstance(text, str) for pair in given.items() for text in pair)
        )
        if not is_sound:
            raise InputError(f'{name} must be a dict of texts, such as {{"Shirt": "note"}}')
    return Answers(columns or {}, words or {}, bool(strict), "the answers")


@attrs.define(eq=False)
class Answer:
    """One line of `[columns]` or `[words]`. If there are `tables`, it holds for those alone."""

    kind: Kind
    text: str
    meaning: str
    source: str
    tables: Collection[str] | None
    is_used: bool = False

    def readings(self) -> Iterator[tuple[str, str]]:
        """Each scope and text that it could be, as a slash may be part of a header."""
        for slash in re.finditer("/", self.text):
            yield column_key(self.text[: slash.start()]), self.text[slash.end() :]
        yield "", self.text

    def holds_in(self, origin: Origin) -> bool:
        if self.tables is None:
            return True
        return any(os.path.normpath(each) in self.tables for each in (origin.path, origin.file))


def each_answer(answers: Answers, tables: Iterable[object] | None) -> Iterator[Answer]:
    paths = None if tables is None else {os.path.normpath(str(each)) for each in tables}
    kinds: Mapping[Kind, Meanings] = {"columns": answers.columns, "words": answers.words}
    for kind, meanings in kinds.items():
        for text, meaning in meanings.items():
            if not (text.strip() and meaning.strip()):
                where = ", ".join(filter(None, (answers.source, kind)))
                raise InputError(f'{where}: "{text}" = "{meaning}" lacks one side; give both')
            yield Answer(kind, text.strip(), meaning.strip(), answers.source, paths)


class SheetAnswers:
    """Those that hold in one sheet. An earlier one comes first, and so does a confined one."""

    def __init__(self, origin: Origin, answers: Iterable[Answer]) -> None:
        self._exact: dict[tuple[Kind, str], list[tuple[str, Answer]]] = {}
        self._patterns: list[tuple[re.Pattern[str], Answer]] = []
        self.for_every_column: Answer | None = None
        self.has_words = False
        holding = [
            (answer, scope, text)
            for answer in answers
            if answer.holds_in(origin)
            for scope, text in answer.readings()
            if not scope or scope in origin.scopes
        ]
        sources = list(dict.fromkeys(answer.source for answer, _, _ in holding))
        holding.sort(key=lambda each: (sources.index(each[0].source), not each[1]))
        for answer, scope, text in holding:
            self.has_words |= answer.kind == "words"
            if answer.kind == "words" or "*" not in text:
                self._exact.setdefault((answer.kind, _key(text)), []).append((text, answer))
                continue
            if text == "*" and scope:
                self.for_every_column = self.for_every_column or answer
            if scope or "/" not in text:
                pattern = ".*".join(map(header_key, re.split(r"\*+", text)[:4]))
                self._patterns.append((re.compile(pattern), answer))

    def about(self, kind: Kind, text: str) -> list[Answer]:
        # The key of "crew/Weight" is also that of the header "Crew weight".
        found = self._exact.get((kind, _key(text)), ())
        return [answer for given, answer in found if "/" in text or "/" not in given]

    def with_wildcard(self, header: str) -> list[Answer]:
        key = header_key(header[:80])
        return [answer for pattern, answer in self._patterns if pattern.fullmatch(key)]

    def word(self, text: str) -> str:
        """What the user says that it means; or else nothing."""
        for answer in self.about("words", text) if self.has_words and text else ():
            answer.is_used = True
            return answer.meaning
        return ""


def _key(text: str) -> str:
    """A mark between digits counts, so that an answer for 8.25 is none for 82.5."""
    return column_key(re.sub(r"(?<=\d)[.,](?=\d)", "point", text))
