"""The built-in spellings of headers and words, from the files in `ratingcore/languages`."""

import re
from collections.abc import Collection, Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from ratingcore.model.errors import InputError
from ratingcore.model.words import header_key, words_of

LANGUAGES = Path(__file__).parent.parent / "languages"
_LONGEST_PHRASE = 3
_OF_LABELS = ("total", "total or name", "statistic", "label", "bound", "boats")


class Spellings(NamedTuple):
    """Meanings by key. A header's key begins with its kind of table, or with "" for every kind."""

    columns: dict[tuple[str, str], str]
    words: dict[str, str]


def column_key(header: str) -> str:
    """As `header_key`, but a header such as # keeps its sign."""
    return header_key(header) or header.strip()


def scoped_key(header: str) -> tuple[str, str]:
    """The key of a header in a language's file, such as "crew/sailor"."""
    found = re.fullmatch(r"([a-z]+)/(.+)", header)
    if found:
        return found[1], column_key(found[2])
    return "", column_key(header)


@cache
def built_in() -> Spellings:
    import tomli

    found = Spellings({}, {})
    # English is first, and a header that stands earlier is preferred to its twin.
    for path in sorted(LANGUAGES.glob("*.toml"), key=lambda path: (path.stem != "en", path.stem)):
        language = tomli.loads(path.read_text("utf-8"))
        for header, meaning in language.get("columns", {}).items():
            found.columns[scoped_key(header)] = meaning
        for word, meaning in language.get("words", {}).items():
            found.words[header_key(word)] = meaning
    return found


def meanings_of_header(job: str, header: str) -> Iterator[str]:
    """What a header means in this kind of table, and then what it means in any."""
    columns, key = built_in().columns, column_key(header)
    for scope in (job, ""):
        if (scope, key) in columns:
            yield columns[scope, key]


def is_note(text: str) -> bool:
    """Whether a header, a key or a sheet's name begins with a word such as "note"."""
    return any(built_in().columns.get(("", word)) == "remark" for word in words_of(text)[:1])


def meaning_of(word: str) -> str:
    """What a whole cell means, such as "headsail" for Genoa; or else nothing."""
    return built_in().words.get(header_key(word), "")


def opening_meaning(text: str) -> str:
    """The meaning of the word or phrase that a text begins with. Its figures do not count."""
    return _meaning_at(_letters_of(text))


@lru_cache(maxsize=4096)
def meanings_in(text: str) -> frozenset[str]:
    """The meanings of all the words and phrases in a text."""
    words = _letters_of(text)
    found = (_meaning_at(words[at : at + _LONGEST_PHRASE]) for at in range(len(words)))
    return frozenset(filter(None, found))


def _letters_of(text: str) -> list[str]:
    return words_of(re.sub(r"\d", " ", text))


def _meaning_at(words: list[str]) -> str:
    phrases = ("".join(words[:count]) for count in range(_LONGEST_PHRASE, 0, -1))
    return next(filter(None, map(built_in().words.get, phrases)), "")


def is_label(text: str, meanings: Collection[str]) -> bool:
    """Whether a cell has a word with one of these meanings, and no word that is not known.

    "Total crew weight" is such a label. "Anna Sum" is a name.
    """
    return not _meanings_of_label(text).isdisjoint(meanings)


@lru_cache(maxsize=4096)
def _meanings_of_label(text: str) -> frozenset[str]:
    words = [word for word in words_of(text) if not word.isdecimal()]
    if not all(map(is_known_word, words)):
        return frozenset()
    return frozenset(map(meaning_of, words))


def is_known_word(word: str) -> bool:
    return header_key(word) in _known_words()


@cache
def _known_words() -> frozenset[str]:
    columns, words = built_in()
    of_labels = (word for word, meaning in words.items() if meaning in _OF_LABELS)
    return frozenset((*of_labels, *(key for _, key in columns), *map(header_key, columns.values())))


def as_flag(value: object) -> bool | None:
    """None if it is neither yes nor no."""
    text = re.sub("[✓✔☑]", "yes", str(value).strip())
    # The key of "-1" or "0.1" would pass for a yes or a no.
    if re.search(r"\d", text):
        return {"1": True, "0": False}.get(re.sub(r"[.,]0+$", "", text))
    return {"yes": True, "no": False}.get(meaning_of(text))


def flag_of(name: str, value: object) -> bool:
    if isinstance(value, bool):
        return value
    if (flag := as_flag(value)) is None:
        raise InputError(f'{name}: "{value}" is neither yes nor no')
    return flag
