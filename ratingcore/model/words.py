"""Words as people type them: without regard to case, accents or punctuation."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache


@lru_cache(maxsize=4096)
def header_key(text: str) -> str:
    """A header or keyword without case, accents, spaces or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def words_of(text: str) -> list[str]:
    """The key of each word."""
    composed = unicodedata.normalize("NFC", text)
    return [header_key(word) for word in re.findall(r"[^\W_]+", composed)]


def keys_of(words: str) -> frozenset[str]:
    """A list of words, written with spaces between them, to look keys up in."""
    return frozenset(map(header_key, words.split()))


def column_names(**spellings: str) -> dict[str, str]:
    """Header keys for each column, from its own name and its comma-separated other spellings."""
    return {
        header_key(spelling): name
        for name, others in spellings.items()
        for spelling in (name, *filter(None, others.split(",")))
    }


def as_text(value: str | int | None) -> str:
    """A name or a number that a program gives, such as a sail number out of a database."""
    if value is None:
        return ""
    return str(value)


def first_and_more(names: Sequence[str]) -> str:
    """The first name and a count of the rest, as in "Tern and 2 more"."""
    if len(names) == 1:
        return names[0]
    return f"{names[0]} and {len(names) - 1} more"
