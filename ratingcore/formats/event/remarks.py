"""A jury's decision is often written where it changes nothing. Such a sheet is not scored."""

import re
from collections.abc import Collection, Iterator

from ratingcore.io.tables.headers import REMARK, RESULT
from ratingcore.io.tables.row import Row
from ratingcore.model.draft import FinishLine
from ratingcore.model.errors import InputError
from ratingcore.model.event import FINISHING_CODES, NON_FINISHING_CODES
from ratingcore.model.ledger import Ledger
from ratingcore.model.reading import NOTE, READ
from ratingcore.model.spellings import as_flag, meaning_of, meanings_in, opening_meaning
from ratingcore.model.words import header_key, words_of

CODES = (*NON_FINISHING_CODES, *FINISHING_CODES)
_AMOUNT = re.compile(r"\d ?(%|pl|p\b|po)")
_BARE_AMOUNT = re.compile(r"\d ?%|\+ ?\d+ ?min")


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


def _searched(row: Row, finish: FinishLine) -> Iterator[tuple[str, str]]:
    yield from row.unread(REMARK, RESULT)
    if finish.points is None and row.peek("points"):
        yield row.header("points"), row.peek("points")


def heed_remarks(row: Row, finish: FinishLine, ledger: Ledger, own: Collection[str]) -> None:
    """Refuse an unread cell that has a code or a penalty, and ask about one that has an amount."""
    if row.answer == READ:
        return
    given = {finish.code, finish.redress_for, "SCP" if finish.penalty else None}
    if finish.code in (*NON_FINISHING_CODES, "RDG"):
        given |= {"RET", "DNF", "DNS", "TLE"}
    amounts = (finish.penalty, finish.penalty_places, finish.time_penalty)
    has_penalty = any((*amounts, finish.time_penalty_percent)) or finish.code in ("ZFP", "RDG")
    for header, text in _searched(row, finish):
        is_marked = as_flag(text) is not False and bool(text.strip("0.,:"))
        codes = _codes_in(text, own) | (_codes_in(header, own) if is_marked else set())
        is_penalty = "penalty" in meanings_in(text) and bool(_AMOUNT.search(text))
        is_penalty = is_penalty or (is_marked and "penalty" in meanings_in(header))
        column = "code" if codes - given else "penalty" if is_penalty and not has_penalty else ""
        if not column and (has_penalty or not _BARE_AMOUNT.search(text)):
            continue
        where = f'under "{header}"' if header else "in a comment"
        said = f'"{text[:40]}" {where} is not applied'
        offers = [row.offer(READ), *([row.offer_of_column(header, NOTE)] if header else ())]
        ledger.ask(row.place, f"{said}. Is the row right as it stands?", *offers, rows=[row.place])
        if column:
            raise InputError(f"{said}; put it in the {column} column, or answer the question")
