"""One call's account of its tables: the user's answers, what was read, and what is asked."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import PurePath
from typing import NamedTuple, TypeVar

import attrs

from ratingcore.model.answers import Answer, Answers, Origin, SheetAnswers, each_answer
from ratingcore.model.errors import InputError
from ratingcore.model.notices import warning
from ratingcore.model.reading import (
    NOTE,
    READ,
    ColumnReading,
    FromTables,
    Offer,
    Question,
    RowSetAside,
    SheetReading,
    joined,
    with_reading,
)
from ratingcore.model.spellings import column_key, is_known_word, is_note, meaning_of

T = TypeVar("T")

BY_ANSWER = "the user's answer"
_A_NOTE = "a note"


class _Table(NamedTuple):
    header_row: int | None
    columns: Sequence[ColumnReading]
    rows: frozenset[int]


class Ledger:
    """Whatever has content in a sheet is read, is set aside, or is a question."""

    def __init__(self) -> None:
        self.strict = False
        self._answers: list[Answer] = []
        self._sources: set[str] = set()
        self._by_sheet: dict[Origin, SheetAnswers] = {}
        self._tables: dict[Origin, _Table] = {}
        self._rows_aside: dict[str, dict[int, str]] = {}
        self._sheets_aside: dict[tuple[str, str], str] = {}
        self._other_sheets: dict[tuple[str, str], Question] = {}
        self._questions: dict[tuple[str, str], Question] = {}
        self._of_columns: dict[tuple[str, str], tuple[Origin, str]] = {}
        self._adopted: list[FromTables] = []

    def add(self, answers: Answers, tables: Iterable[object] | None = None) -> None:
        """A call's answers come before a file's, and those before a rule set's."""
        self.strict |= answers.strict
        if not (answers.columns or answers.words) or answers.source in self._sources:
            return
        self._sources.update(filter(None, [answers.source]))
        self._answers += each_answer(answers, tables)
        self._answers.sort(key=lambda each: not each.source)
        self._by_sheet.clear()

    def answers_in(self, origin: Origin) -> SheetAnswers:
        if origin not in self._by_sheet:
            self._by_sheet[origin] = SheetAnswers(origin, self._answers)
        return self._by_sheet[origin]

    def adopt(self, earlier: FromTables) -> None:
        """Take in the account of something that was read before this call."""
        self._adopted.append(earlier)

    def record(
        self,
        origin: Origin,
        header_row: int | None,
        columns: Sequence[ColumnReading],
        rows: Iterable[int],
    ) -> None:
        """A second table on the sheet adds to the first."""
        first = self._tables.get(origin) or _Table(header_row, (), frozenset())
        columns = list(dict.fromkeys((*first.columns, *columns)))
        self._tables[origin] = _Table(first.header_row, columns, first.rows.union(rows))

    def set_row_aside(self, origin: Origin, row: int, why: str) -> None:
        self._rows_aside.setdefault(origin.path, {}).setdefault(row, why)

    def set_sheet_aside(self, origin: Origin, why: str, texts: Iterable[str] = ()) -> None:
        """An answer about one of its `texts` is for another command, and so is not idle."""
        self._sheets_aside[origin.file, origin.sheet] = why
        answers = self.answers_in(origin)
        for answer in self._answers:
            answer.is_used |= any(scope in origin.scopes for scope, _ in answer.readings())
        for text in set(texts) if self._answers else ():
            for answer in (*answers.about("columns", text), *answers.with_wildcard(text)):
                answer.is_used = True
            answers.word(text)

    def is_answered_as_a_note(self, origin: Origin) -> bool:
        whole = self.answers_in(attrs.evolve(origin, job="")).for_every_column
        if whole and column_key(whole.meaning) == NOTE:
            whole.is_used = True
            return True
        return False

    def is_a_note(self, origin: Origin) -> bool:
        """Whether the user, or the sheet's own name, sets a whole sheet aside."""
        is_so_named = meaning_of(origin.sheet) == NOTE or is_note(origin.sheet)
        return self.is_answered_as_a_note(origin) or is_so_named

    def expect_sheet(
        self, origin: Origin, message: str, *offers: Offer, is_weighty: bool = False
    ) -> None:
        """Ask about a sheet, unless it is read or set aside by the end of the call.

        If it `is_weighty`, it could change the result, and its name does not set it aside.
        """
        key = (origin.file, origin.sheet)
        if not is_weighty and key in self._other_sheets:
            return
        if self.is_answered_as_a_note(origin) or (not is_weighty and self.is_a_note(origin)):
            self._sheets_aside.setdefault(key, _A_NOTE)
            return
        if self._sheets_aside.get(key) == _A_NOTE:
            del self._sheets_aside[key]
        aside = {"columns": {origin.confined("*"): NOTE}}
        question = _question(origin.path, message, (*offers, aside), ())
        self._other_sheets[key] = attrs.evolve(question, is_a_warning=is_weighty)

    def ask(self, place: str, message: str, *offers: Offer, rows: Iterable[str] = ()) -> None:
        """`rows` are the places of the rows that it is about."""
        self._questions[place, message] = _question(place, message, offers, rows)

    def ask_of_column(
        self, origin: Origin, header: str, message: str, *offers: Offer, rows: Iterable[str]
    ) -> None:
        """The question lapses if the sheet has a second job, which reads the column."""
        place = f'{origin.path}, column "{header}"'
        question = _question(place, message, offers, rows)
        self._questions[place, message] = attrs.evolve(question, is_a_warning=False)
        self._of_columns[place, message] = (origin, header)

    def confirm(
        self,
        origin: Origin,
        topic: str,
        place: str,
        message: str,
        *offers: Offer,
        rows: Iterable[str] = (),
    ) -> bool:
        """Ask if something is right as it is read, unless the user has said so of the `topic`."""
        if column_key(self.answers_in(origin).word(topic)) == READ:
            return True
        self.ask(place, message, *offers, {"words": {origin.confined(topic): READ}}, rows=rows)
        return False

    def questions(self) -> list[Question]:
        read = {(origin.file, origin.sheet) for origin in self._tables} | set(self._sheets_aside)
        aside = {f"{path}, row {n}" for path, rows in self._rows_aside.items() for n in rows}
        found = []
        for key, question in self._questions.items():
            if question.rows and question.rows <= aside:
                continue
            if key not in self._of_columns:
                found.append(question)
            elif not self._is_read(*self._of_columns[key]):
                found.append(self._in_short(question, *self._of_columns[key]))
        return list(map(self._for_its_sheet_alone, found)) + [
            each for key, each in self._other_sheets.items() if key not in read
        ]

    def _for_its_sheet_alone(self, question: Question) -> Question:
        """Two folders may each have an f.csv, and two workbooks a sheet of one name."""
        for origin in self._tables:
            if not f"{question.place},".startswith(f"{origin.path},"):
                continue
            short = origin.confined("*").removesuffix("*")
            others = (each for each in self._tables if each.path != origin.path)
            if any(column_key(short) in each.scopes for each in others):
                return _rekeyed(question, partial(_in_full, short, origin.in_full))
        return question

    def _is_read(self, origin: Origin, header: str) -> bool:
        return any(
            column.header == header and column.read_as not in (None, NOTE)
            for other, table in self._tables.items()
            if other.path == origin.path and other.job != origin.job
            for column in table.columns
        )

    def _in_short(self, question: Question, origin: Origin, header: str) -> Question:
        """Leave the sheet's name out of the answers, if no other kind of table has the header."""
        key = column_key(header)
        is_elsewhere = any(
            column_key(column.header) == key and (other.job != origin.job or column.read_as)
            for other, table in self._tables.items()
            for column in table.columns
        )
        if is_elsewhere or is_known_word(header.rstrip("0123456789 ")) or "/" in header:
            return question
        own = origin.confined(header)
        return _rekeyed(question, lambda text: header if text == own else text)

    def _readings(self) -> Iterator[SheetReading]:
        names = Counter(PurePath(file).name for file in {each.file for each in self._tables})
        for origin, table in self._tables.items():
            aside = self._rows_aside.get(origin.path, {})
            columns = [
                ColumnReading(each.header, NOTE)
                if not each.read_as and self._is_read(origin, each.header)
                else each
                for each in table.columns
            ]
            yield SheetReading(
                file=self._name_of(origin.file, names),
                sheet=origin.sheet or None,
                header_row=table.header_row,
                rows=len(table.rows - aside.keys()),
                columns=tuple(columns),
                set_aside=tuple(RowSetAside(*each) for each in sorted(aside.items())),
            )
        read = {(origin.file, origin.sheet) for origin in self._tables}
        unread = dict.fromkeys(self._other_sheets, "a question") | self._sheets_aside
        for (file, sheet), why in unread.items():
            if (file, sheet) not in read:
                yield SheetReading(file=self._name_of(file, names), sheet=sheet, why=why)

    @staticmethod
    def _name_of(file: str, names: Counter[str]) -> str:
        """Without its folders, unless another file has the same name."""
        name = PurePath(file).name
        return file if names[name] > 1 else name

    def account(self) -> FromTables:
        own = FromTables(
            reading=tuple(self._readings()), questions=tuple(self.questions()), strict=self.strict
        )
        return joined(*self._adopted, own)

    def idle_answers(self) -> list[str]:
        return [
            warning(
                f'{each.source}, {each.kind}: "{each.text}" = "{each.meaning}" matches nothing, '
                "and is not used; check both its sides."
            )
            for each in self._answers
            if each.source and not each.is_used
        ]

    def told(self, result: T) -> T:
        """The result with its reading, its questions, and a warning of each idle answer."""
        return with_reading(result, self.account(), more=self.idle_answers())

    @contextmanager
    def telling_errors(self) -> Iterator[None]:
        """An error carries the open questions, as one of their answers may mend it."""
        try:
            yield
        except InputError as error:
            # The sheets that the work did not get to are no questions.
            unreached = set(map(id, self._other_sheets.values()))
            error.questions = tuple(q for q in self.questions() if id(q) not in unreached)
            raise


def _question(place: str, message: str, offers: Iterable[Offer], rows: Iterable[str]) -> Question:
    answers = tuple({kind: dict(pairs) for kind, pairs in offer.items()} for offer in offers)
    return Question(place, message, answers, frozenset(rows))


def _rekeyed(question: Question, key: Callable[[str], str]) -> Question:
    answers = tuple(
        {kind: {key(text): pairs[text] for text in pairs} for kind, pairs in offer.items()}
        for offer in question.answers
    )
    return attrs.evolve(question, answers=answers)


def _in_full(short: str, full: str, text: str) -> str:
    if not text.startswith(short):
        return text
    return f"{full}/{text.removeprefix(short)}"
