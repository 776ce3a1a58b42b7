"""A jury's decision is often written among a finish sheet's remarks, where it changes nothing."""

import re
from collections.abc import Collection

from ratingcore.io.files import Files
from ratingcore.io.tables.ledger import is_about_people, is_note
from ratingcore.io.tables.row import Row
from ratingcore.model.draft import FinishLine
from ratingcore.model.errors import InputError
from ratingcore.model.event import FINISHING_CODES, NON_FINISHING_CODES
from ratingcore.model.notices import warning
from ratingcore.model.words import header_key, words_of

CODES = (*NON_FINISHING_CODES, *FINISHING_CODES)
# How a remark may begin in place of a code, as the keys of its words.
_IN_WORDS = {
    "DSQ": re.compile(r"(disqualified|hylatty|ακυρωθηκε)\b"),
    "RET": re.compile(r"(retired|withdrew|rtd|raf|keskeytti|luopui|εγκατελειψε)\b"),
    "DNF": re.compile(r"did not finish\b"),
    "TLE": re.compile(r"time limit expired\b"),
    "DNS": re.compile(r"did not start\b"),
    "OCS": re.compile(r"varaslahto\b"),
}
_PENALTY = re.compile(r"\bpen(alty|\b)|rangaist|ποιν", re.IGNORECASE)


def as_codes(text: str) -> list[str]:
    """The codes in a cell such as `D.N.F.` or `RDG/DNC`; none unless that is all that it holds."""
    for codes in ([header_key(text).upper()], [word.upper() for word in words_of(text)]):
        if codes and all(code in CODES for code in codes):
            return codes
    return []


def _opening_code(clause: str) -> str | None:
    words = words_of(re.sub(r"(?<=\b\w)\.", "", clause))
    first = words[0].rstrip("0123456789").upper() if words else ""
    spelt_out = (code for code, form in _IN_WORDS.items() if form.match(" ".join(words)))
    if first in CODES:
        return first
    return next(spelt_out, None)


def heed_remarks(row: Row, columns: Collection[str], finish: FinishLine, files: Files) -> None:
    """Refuse a remark that states a code or a penalty, and warn of one that mentions either."""
    given = {None, finish.code, finish.redress_for, "SCP" if finish.penalty else None}
    if finish.code in (*NON_FINISHING_CODES, "RDG"):
        given |= {"RET", "DNF", "DNS", "TLE"}
    amounts = (
        finish.penalty,
        finish.penalty_places,
        finish.time_penalty,
        finish.time_penalty_percent,
    )
    has_penalty = any(amounts) or finish.code in ("ZFP", "RDG")
    for column in (each for each in columns if not is_about_people(row.header(each))):
        text = row.peek(column)
        said = f'"{text[:40]}" under "{row.header(column)}" is not applied'
        if not given.issuperset(map(_opening_code, re.split(r"[:,;]", text))):
            raise InputError(f"{said}; put it in the code column, or reword it")
        is_penalty = _PENALTY.search(text) and re.search(r"\d ?(%|pl|p\b|po)", text)
        if is_penalty and not has_penalty:
            raise InputError(f"{said}; put it in the penalty column, or reword it")
        mentioned = set(re.findall(r"\b[A-Z]{3}\b", text)).intersection(CODES) - given
        has_amount = is_note(row.header(column)) and re.search(r"\d ?%|\+ ?\d+ ?min", text)
        if mentioned or (has_amount and not has_penalty):
            files.notice(warning(f"{row.place}: {said}."))
