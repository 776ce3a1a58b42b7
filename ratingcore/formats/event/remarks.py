"""A jury's decision is often written where it changes nothing. Such a sheet is not scored."""

import re
from collections.abc import Collection, Iterator

from ratingcore.io.tables.headers import REMARK, RESULT, SET_ASIDE
from ratingcore.io.tables.row import Row
from ratingcore.model.draft import FinishLine
from ratingcore.model.errors import InputError
from ratingcore.model.event import FINISHING_CODES, NON_FINISHING_CODES
from ratingcore.model.ledger import Ledger
from ratingcore.model.reading import NOTE, READ, Offer
from ratingcore.model.spellings import as_flag, meaning_of, meanings_in, opening_meaning
from ratingcore.model.words import header_key, words_of

CODES = (*NON_FINISHING_CODES, *FINISHING_CODES)
_AMOUNT = re.compile(r"\d ?(%|pl|p\b|po|min|sec|s\b)")
_LONGEST_QUOTED, _LONGEST_CODE = 60, 4
# A code in one of these columns would change nothing.
_DESCRIBING = ("weekday", "type", "class", "race", "laps")


def as_codes(text: str, own: Collection[str] = ()) -> list[str]:
    """The codes in a cell such as `D.N.F.` or `RDG/DNC`; none unless that is all that it holds.

    `own` are the event's own codes.
    """
    if not text or text[0].isdecimal():
        return []
    for words in ([header_key(text)], words_of(text)):
        codes = [w.upper() if w.upper() in (*CODES, *own) else meaning_of(w) for w in words]
        if codes and all(code in (*CODES, *own) for code in codes):
            return codes
    return []


def _codes_in(text: str, own: Collection[str]) -> set[str]:
    """Those in capitals anywhere, and those in any spelling at the start of a clause."""
    text = re.sub(r"(?<=\b\w)\.", "", text)
    found = set(re.findall(r"(?<![^\W\d])[A-Z]{2,4}(?![^\W\d])", text))
    found |= {meaning_of(word) for word in found if len(word) == 3}
    for clause in re.split(r"[:,;(]", text):
        found.add(opening_meaning(clause))
        found.update(word.upper() for word in words_of(re.sub(r"\d", " ", clause))[:1])
    return found.intersection((*CODES, *own))


def has_a_code(text: str) -> bool:
    words = (meaning_of(word) for word in words_of(text) if len(word) > _LONGEST_CODE)
    return bool(_codes_in(text, ()) or set(words).intersection(CODES))


def codes_by_answer(row: Row, ledger: Ledger, own: Collection[str]) -> set[str]:
    """The codes that the user says her remarks are."""
    answers = ledger.answers_in(row.heading.origin)
    texts = (*(text for _, text in row.unread(*SET_ASIDE)), row.peek("points"))
    return {code for text in texts for code in as_codes(answers.word(text), own)}


def _searched(row: Row, finish: FinishLine, own: Collection[str]) -> Iterator[tuple[str, str]]:
    yield from row.unread(REMARK, RESULT)
    if finish.points is None and row.peek("points"):
        yield row.header("points"), row.peek("points")
    for column in _DESCRIBING:
        if row.peek(column).upper() in (*CODES, *own):
            yield row.header(column), row.peek(column)


def heed_remarks(row: Row, finish: FinishLine, ledger: Ledger, own: Collection[str]) -> None:
    """Refuse an unread cell that has a code or a penalty, and ask about a remark with a figure."""
    if row.answer == READ:
        return
    given = {finish.code, finish.redress_for, "SCP" if finish.penalty else None}
    is_unranked = finish.code not in (None, "SCP", "ZFP", "DPI")
    if is_unranked:
        given |= {"RET", "DNF", "DNS", "TLE"}
    amounts = (finish.penalty, finish.penalty_places, finish.time_penalty)
    has_penalty = any((*amounts, finish.time_penalty_percent)) or finish.code in ("ZFP", "RDG")
    remarks = set(row.unread(REMARK)) - set(row.unread())
    for header, text in _searched(row, finish, own):
        is_marked = as_flag(text) is not False and bool(text.strip("0.,:"))
        codes = (_codes_in(text, own) | (_codes_in(header, own) if is_marked else set())) - given
        is_penalty = "penalty" in meanings_in(text) and bool(_AMOUNT.search(text))
        is_penalty = is_penalty or (is_marked and "penalty" in meanings_in(header))
        has_figure = (header, text) in remarks and bool(re.search(r"\d", text))
        if codes:
            _ask(row, header, text, ledger, codes if _codes_in(text, own) else ())
            raise InputError(_not_applied(header, text, "code"))
        if is_penalty and not has_penalty:
            _ask(row, header, text, ledger, ())
            raise InputError(_not_applied(header, text, "penalty"))
        if has_figure and not (has_penalty or is_unranked):
            _ask(row, header, text, ledger, ())


def _quoted(header: str, text: str) -> str:
    shown = text if len(text) <= _LONGEST_QUOTED else f"{text[:_LONGEST_QUOTED]}..."
    return f'"{shown}" under "{header}"' if header else f'"{shown}" in a comment'


def _not_applied(header: str, text: str, column: str) -> str:
    said = f"{_quoted(header, text)} is not applied"
    return f"{said}; put it in the {column} column, or answer the question"


def _ask(row: Row, header: str, text: str, ledger: Ledger, codes: Collection[str]) -> None:
    offers: list[Offer] = [row.offer(READ)]
    if header:
        offers.append(row.offer_of_column(header, NOTE))
    if (header, text) in row.unread(REMARK, RESULT) or text == row.peek("points"):
        offers[:0] = (
            {"words": {row.heading.origin.confined(text): code}} for code in sorted(codes)
        )
    message = f"{_quoted(header, text)} is not applied. Is the row right as it stands?"
    ledger.ask(row.place, message, *offers, rows=[row.place])
