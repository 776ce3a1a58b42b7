"""Finding a boat from what a person typed. Sail numbers are not keys."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Generic, TypeVar

from ratingcore.model.errors import InputError, suggest

T = TypeVar("T")

_SEPARATORS = re.compile(r"[\s\-_\u2010-\u2015\u200b\u2212\u0300-\u036f]+")
_KINDS = ("sail", "bow", "name", "ref")


@lru_cache(maxsize=4096)
def match_key(text: str) -> str:
    """Text without case, spaces, hyphens or accents, and a number without leading zeros."""
    key = _SEPARATORS.sub("", unicodedata.normalize("NFKD", text).casefold())
    return (key.lstrip("0") or "0") if key.isdecimal() else key


@lru_cache(maxsize=4096)
def natural_key(text: str) -> tuple[tuple[str, int], ...]:
    """Sorts FIN 9 before FIN 10, and a missing sail number last."""
    parts = re.findall(r"(\D*)(\d{0,18})", match_key(text))[:-1]
    return tuple((word, int(digits or -1)) for word, digits in parts) or (("\U0010ffff", 0),)


def header_key(text: str) -> str:
    """A header without case, accents, spaces or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def column_names(**spellings: str) -> dict[str, str]:
    """Header keys for each column, from its own name and its comma-separated other spellings."""
    return {
        header_key(spelling): name
        for name, others in spellings.items()
        for spelling in (name, *filter(None, others.split(",")))
    }


class Directory(Generic[T]):
    """Boats by sail number, bow number, name and reference; `bow:12` asks for one kind only."""

    def __init__(
        self,
        items: Iterable[T],
        names: Callable[[T], Mapping[str, str]],
        describe: Callable[[T], str],
        among: str,
        rejected: Sequence[str] = (),
    ) -> None:
        """`rejected` says why others could not be read, as the boat sought may be one of them."""
        self._describe, self._among, self._rejected = describe, among, rejected
        self._spellings: dict[str, str] = {}
        self._by_key: dict[str, list[tuple[str, T]]] = defaultdict(list)
        for item in items:
            for kind, text in names(item).items():
                if key := match_key(text):
                    self._by_key[key].append((kind, item))
                    self._spellings[text] = kind

    def matches(self, text: str) -> list[T]:
        kind, colon, rest = text.partition(":")
        kind = kind.strip().casefold()
        if not colon or kind not in _KINDS:
            kind, rest = "", text
        found = self._by_key.get(match_key(rest), [])
        return list({id(item): item for its, item in found if kind in ("", its)}.values())

    def find(self, text: str) -> T:
        found = self.matches(text)
        if len(found) == 1:
            return found[0]
        if found:
            listed = "; ".join(sorted(map(self._describe, found))[:40])
            cause = (
                f'"{text}" matches {len(found)} boats: {listed}. '
                "Give the name or the reference instead"
            )
        else:
            cause = f'no boat "{text}" among the {self._among}{self._hint(text.rpartition(":")[2])}'
        raise InputError(cause, *self._rejected)

    def _hint(self, typed: str) -> str:
        for spelling, kind in self._spellings.items():
            if kind == "sail" and re.sub(r"\D", "", spelling) == match_key(typed):
                return f'; did you mean "{spelling}"?'
        known = [spelling for spelling, kind in self._spellings.items() if kind != "ref"]
        return suggest(typed, known, "spell it as it stands there")
