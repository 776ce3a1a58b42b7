"""A jury's decision is often written among a finish sheet's remarks, where it changes nothing."""

import re
from collections.abc import Collection

from ratingcore.formats.files import Files
from ratingcore.formats.ledger import is_about_people
from ratingcore.formats.row import Row
from ratingcore.model.errors import InputError
from ratingcore.model.event import FINISHING_CODES, NON_FINISHING_CODES, Finish
from ratingcore.model.words import header_key, words_of

CODES = (*NON_FINISHING_CODES, *FINISHING_CODES)
_IN_WORDS = {
    "DSQ": re.compile(r"disqualified|hylatty|ακυρωθηκε"),
    "RET": re.compile(r"retired|keskeytti|εγκατελειψε"),
}
_PENALTY = re.compile(r"\bpen(alty|\b)|rangaist|ποιν", re.IGNORECASE)


def as_codes(text: str) -> list[str]:
    """The codes in a cell such as `D.N.F.` or `RDG/DNC`; none unless that is all that it holds."""
    for codes in ([header_key(text).upper()], [word.upper() for word in words_of(text)]):
        if codes and all(code in CODES for code in codes):
            return codes
    return []


def _code_of(word: str) -> str | None:
    bare = word.rstrip("0123456789")
    spelt_out = (code for code, words in _IN_WORDS.items() if words.fullmatch(bare))
    return bare.upper() if bare.upper() in CODES else next(spelt_out, None)


def heed_remarks(row: Row, columns: Collection[str], finish: Finish, files: Files) -> None:
    """Refuse a remark that begins with a code or gives a penalty; warn of one that has a code."""
    given = {None, finish.code, finish.redress_for, "SCP" if finish.penalty else None}
    if finish.code in NON_FINISHING_CODES:
        given |= {"RET", "DNF"}
    has_penalty = finish.penalty or finish.penalty_places or finish.code == "ZFP"
    for column in (each for each in columns if not is_about_people(row.header(each))):
        text = row.peek(column)
        codes = [_code_of(word) for word in words_of(re.sub(r"(?<=\b\w)\.", "", text))]
        said = f'"{text[:40]}" under "{row.header(column)}" is not applied'
        if codes and codes[0] not in given:
            raise InputError(f"{said}; put it in the code column, or reword it")
        is_percentage = re.fullmatch(r"\+?\d+ ?%", text)
        is_penalty = _PENALTY.search(text) and re.search(r"\d ?(%|pl|p\b|po)", text)
        if is_penalty and not has_penalty:
            raise InputError(f"{said}; put it in the penalty column, or reword it")
        if not given.issuperset(codes) or (is_percentage and not has_penalty):
            files.notice(f"Warning: {row.place}: {said}.")
