"""Finding a boat from what a person typed. Sail numbers are not keys."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Generic, TypeVar

from ratingcore.model.errors import InputError, suggest

T = TypeVar("T")

_SEPARATORS = re.compile(r"[\s\-_\u2010-\u2015\u200b\u2212\u0300-\u036f]+")
_KINDS = ("sail", "bow", "name", "ref")
# A sail number after the letters that her certificate leaves out. It counts if nothing else does.
NATIONAL_SAIL = "national"


def without_spreadsheet_decimals(text: str) -> str:
    """12 for the 12.0 that a spreadsheet makes of a sail number."""
    found = re.fullmatch(r"(\d+)[.,]0{1,2}", text)
    if found:
        return found[1]
    return text


@lru_cache(maxsize=16_384)
def match_key(text: str) -> str:
    """Give the form in which two names or sail numbers are compared.

    Args:
        text: As a person typed it.

    Returns:
        The text without case, spaces, hyphens or accents. A number also loses its leading zeros.

    Example:
        >>> kit.match_key("FIN-12") == kit.match_key("fin 12")
        True
    """
    decomposed = unicodedata.normalize("NFKD", without_spreadsheet_decimals(text.strip()))
    key = _SEPARATORS.sub("", decomposed.casefold())
    if key.isdecimal():
        return key.lstrip("0") or "0"
    return key


@lru_cache(maxsize=4096)
def natural_key(text: str) -> tuple[tuple[str, int], ...]:
    """Sorts FIN 9 before FIN 10, and a missing sail number last."""
    parts = re.findall(r"(\D*)(\d{0,18})", match_key(text))[:-1]
    return tuple((word, int(digits or -1)) for word, digits in parts) or (("\U0010ffff", 0),)


class Directory(Generic[T]):
    """Boats by sail number, bow number, name and reference; `bow:12` asks for one kind only."""

    def __init__(
        self,
        items: Iterable[T],
        names: Callable[[T], Iterable[tuple[str, str]]],
        describe: Callable[[T], str],
        among: str,
        rejected: Sequence[str] = (),
    ) -> None:
        """`rejected` says why others could not be read, as the boat sought may be one of them."""
        self._describe, self._among, self._rejected = describe, among, rejected
        self._spellings: dict[str, str] = {}
        self._by_key: dict[str, list[tuple[str, T]]] = defaultdict(list)
        for item in items:
            for kind, text in names(item):
                if key := match_key(text):
                    self._by_key[key].append((kind, item))
                    self._spellings.setdefault(text, kind)

    def matches(self, text: str) -> list[T]:
        kind, colon, rest = text.partition(":")
        kind = kind.strip().casefold()
        if not colon or kind not in _KINDS:
            kind, rest = "", text
        found = self._by_key.get(match_key(rest), [])
        exact = [item for its, item in found if its != NATIONAL_SAIL and kind in ("", its)]
        if not exact and kind in ("", "sail"):
            exact = [item for its, item in found if its == NATIONAL_SAIL]
        return list({id(item): item for item in exact}.values())

    def find(self, text: str) -> T:
        found = self.matches(text)
        if len(found) == 1:
            return found[0]
        if found:
            listed = "; ".join(sorted(map(self._describe, found))[:40])
            cause = (
                f'"{text}" matches {len(found)} boats: {listed}. '
                "Give the reference, or a name that only one of them has"
            )
        else:
            cause = f'no boat "{text}" among the {self._among}{self._hint(text.rpartition(":")[2])}'
        raise InputError(cause, *self._rejected)

    def _hint(self, typed: str) -> str:
        digits = match_key(re.sub(r"\D", "", typed))
        for spelling, kind in self._spellings.items():
            if kind == "sail" and digits and match_key(re.sub(r"\D", "", spelling)) == digits:
                return f'; did you mean "{spelling}"?'
        known = [spelling for spelling, kind in self._spellings.items() if kind != "ref"]
        return suggest(typed, known, "spell it as it stands there")
