"""Finding a boat from what a person typed. Sail numbers are not keys."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from ratingcore.model.answers import Origin
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.reading import NOTE
from ratingcore.model.words import words_of

if TYPE_CHECKING:
    from ratingcore.model.ledger import Ledger

T = TypeVar("T")

_SEPARATORS = re.compile(r"[\s\-_\u2010-\u2015\u200b\u2212\u0300-\u036f]+")
_KINDS = ("sail", "name", "bow", "ref")
# A sail number after the letters that her certificate leaves out. It counts if nothing else does.
NATIONAL_SAIL = "national"
ENTERED_SAIL = "entered"
_IN_BRACKETS = re.compile(r"([^()]+)\(([^()]+)\)")
_SAIL_NUMBER = re.compile(r"[^\W\d]{0,3}\d+")
# The columns that name a boat, and how `Directory.matches` is asked for each.
_PREFIXES = {"ref": "ref:", "boat": "", "sail_number": "sail:", "bow": "bow:", "name": "name:"}
NAMING_COLUMNS = tuple(_PREFIXES)
# The names that a certificate has.
CERTIFIED_NAMES = ("ref", "boat", "sail_number", "name")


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


class BoatNames(NamedTuple):
    """What a row calls a boat. `boat` may be any kind of name, and `types` are her type or class.

    `meant` pairs a name with what the user's `[words]` say that it is.
    """

    ref: str = ""
    boat: str = ""
    sail_number: str = ""
    bow: str = ""
    name: str = ""
    helm: str = ""
    types: tuple[str, ...] = ()
    meant: tuple[tuple[str, str], ...] = ()
    origin: Origin = Origin()

    def given(self, kinds: Iterable[str] = _PREFIXES) -> list[tuple[str, str]]:
        return [(kind, getattr(self, kind)) for kind in kinds if getattr(self, kind)]

    @property
    def label(self) -> str:
        named = (self.sail_number, self.boat, self.name)
        return " ".join(filter(None, named)) or self.ref or self.bow or self.helm


class Match(NamedTuple, Generic[T]):
    """The boats that every known name of a row fits, and its names that fit no boat.

    If two of its names are those of different boats, `boats` has them all and `is_conflict` holds.
    """

    boats: list[T]
    strange: list[str]
    is_conflict: bool = False


class Directory(Generic[T]):
    """Boats by sail number, bow number, name and reference; `bow:12` asks for one kind only.

    Every sheet and command finds its boats here. `names` gives each of a boat's names with its
    kind. The kinds "helm" and "type" tell apart boats with one number. A name of the kind "entered"
    is a sail number that may be written with or without its national letters.
    """

    def __init__(
        self,
        items: Iterable[T],
        names: Callable[[T], Iterable[tuple[str, str]]],
        describe: Callable[[T], str],
        among: str,
        rejected: Sequence[str] = (),
    ) -> None:
        """`rejected` says why others could not be read, as the boat sought may be one of them."""
        self._names, self._describe, self._among, self._rejected = names, describe, among, rejected
        self._spellings: dict[str, str] = {}
        self._by_key: dict[str, list[tuple[str, T]]] = defaultdict(list)
        self._by_trait: dict[tuple[str, str], list[T]] = defaultdict(list)
        for item in items:
            self.add(item)

    def add(self, item: T) -> None:
        for kind, text in self._names(item):
            if not (key := match_key(text)):
                continue
            if kind == ENTERED_SAIL:
                self._by_trait["bare" if key.isdecimal() else "digits", _digits(key)].append(item)
            elif kind in ("helm", "type", "label"):
                self._by_trait[kind, key].append(item)
            else:
                self._by_key[key].append((kind, item))
                self._spellings.setdefault(text, kind)

    def _with(self, trait: str, key: str) -> list[T]:
        return _each_once(self._by_trait.get((trait, key), ()))

    def _called(self, kind: str, text: str, names: BoatNames) -> list[T]:
        """The boats that one cell of a row could name."""
        meaning = dict(names.meant).get(text)
        if meaning and (found := self._called("boat", meaning, BoatNames())):
            return found
        if found := self.matches(_PREFIXES[kind] + text):
            return found
        key = match_key(text)
        if kind in ("boat", "name") and (found := self._with("label", key)):
            return found
        if text[-1:] in (".", ",", ":") and (found := self.matches(_PREFIXES[kind] + text[:-1])):
            return found
        if kind == "boat" and (parts := _IN_BRACKETS.fullmatch(text)):
            return _among(*(self._called(kind, part, names) for part in parts.groups()))
        if kind not in ("boat", "sail_number") or not _SAIL_NUMBER.fullmatch(key):
            return []
        lettered = self._with("digits", _digits(key))
        if key.isdecimal():
            return lettered
        return [] if lettered else self._with("bare", _digits(key))

    def knows(self, names: BoatNames, kinds: Iterable[str] = _PREFIXES) -> bool:
        return any(self._called(kind, text, names) for kind, text in names.given(kinds))

    def identify(self, names: BoatNames) -> Match[T]:
        """Every name in a row must point to the same boat."""
        found: list[T] = []
        unknown = []
        for kind, text in names.given():
            called = self._called(kind, text, names)
            if not called:
                unknown.append((kind, text))
            elif not found:
                found = called
            elif both := _among(found, called):
                found = both
            else:
                return Match([*found, *called], [], is_conflict=True)
        helmed = self._with("helm", match_key(names.helm))
        if not names.given():
            found = self._called("name", names.helm, names)
            found = _among(helmed, found) or helmed or found
        if len(found) > 1:
            for alike in (helmed, *(self._with("type", match_key(each)) for each in names.types)):
                found = _among(found, alike) or found
        strange = [text for kind, text in unknown if not self._may_be_hers(kind, text, found)]
        is_answered = names.helm in dict(names.meant)
        if found and helmed and not _among(found, helmed) and not is_answered:
            strange.append(names.helm)
        return Match(found, strange)

    def _may_be_hers(self, kind: str, text: str, boats: Sequence[T]) -> bool:
        """A name may have her sponsor's beside it, and a number may be one that she lacks."""
        hers = [(its, name) for boat in boats for its, name in self._names(boat) if name]
        if kind in ("bow", "sail_number"):
            numbers = [name for its, name in hers if its == _PREFIXES[kind].rstrip(":")]
            digits = (_digits(match_key(each)) for each in numbers)
            return bool(boats) and (not numbers or match_key(text) in digits)
        if not any(its == "name" and _has_words(text, name) for its, name in hers):
            return False
        # Auk II may also be short for another boat, Auk II Racing.
        key = match_key(text)
        return not any(_has_words(name, text) for name in self._spellings if key in match_key(name))

    def only(self, names: BoatNames, place: str, ledger: "Ledger") -> T:
        """The one boat of a row. A name of hers that fits no boat is a question."""
        match = self.identify(names)
        if not match.boats and names.origin.job and (text := next(iter(match.strange), "")):
            key = names.origin.confined(text)
            meanings = (*map(self.name_of, self._likely(names)[:3]), NOTE)
            offers = ({"words": {key: meaning}} for meaning in meanings)
            ledger.ask(place, f'Which boat is "{text}", if any?', *offers)
        self.refuse_unless_one(names, match)
        self.ask_if_strange(names, match, [place], ledger)
        return match.boats[0]

    def refuse_unless_one(self, names: BoatNames, match: Match[T]) -> None:
        if match.is_conflict:
            one, other = self._describe(match.boats[0]), self._describe(match.boats[-1])
            raise InputError(
                f"its names are those of two boats: it names both {one} and {other}; correct one"
            )
        if not names.label:
            raise InputError("no boat is named; give her sail number, bow number or name")
        _, text = (*names.given(), ("boat", names.helm))[0]
        if len(match.boats) != 1 or names.ref in match.strange:
            boats = [] if names.ref in match.strange else match.boats
            raise self._fault(text, boats)

    def ask_if_strange(
        self,
        names: BoatNames,
        match: Match[T],
        places: Sequence[str],
        ledger: "Ledger",
        *,
        may_be_strangers: bool = False,
    ) -> None:
        """If the rows `may_be_strangers`' and not hers, one answer sets them aside."""
        boat = match.boats[0]
        for text in match.strange:
            key = names.origin.confined(text)
            offers = [{"words": {key: self.name_of(boat)}}]
            if may_be_strangers:
                offers.append({"words": {key: NOTE}})
            message = f'"{text}" is taken to be {self._describe(boat)}. Is it?'
            ledger.ask(places[0], message, *offers, rows=places)

    def nearly(self, names: BoatNames) -> list[T]:
        """The boats for which one of these names could be a slip."""
        from difflib import get_close_matches

        keys = (match_key(text)[:80] for _, text in names.given())
        close = (each for key in keys for each in get_close_matches(key, self._by_key, cutoff=0.8))
        return _each_once(item for key in close for _, item in self._by_key[key])

    def _likely(self, names: BoatNames) -> list[T]:
        """Those that it may be a slip for, or whose name is a part of it."""
        words = (word for _, text in names.given() for word in text.split()[:8])
        return _each_once((*self.nearly(names), *(b for w in words for b in self.matches(w))))

    def name_of(self, item: T) -> str:
        """A name that only she has, if there is one."""
        hers = list(self._names(item))
        names = [
            text for each in (*_KINDS, "label") for kind, text in hers if text and kind == each
        ]
        own = (text for text in names if len(self._called("boat", text, BoatNames())) == 1)
        return next(own, names[0] if names else "")

    def matches(self, text: str) -> list[T]:
        kind, colon, rest = text.partition(":")
        kind = kind.strip().casefold()
        if not colon or kind not in _KINDS:
            kind, rest = "", text
        found = self._by_key.get(match_key(rest), [])
        exact = [item for its, item in found if its != NATIONAL_SAIL and kind in ("", its)]
        if not exact and kind in ("", "sail"):
            exact = [item for its, item in found if its == NATIONAL_SAIL]
        return _each_once(exact)

    def find(self, text: str) -> T:
        found = self._called("boat", text, BoatNames())
        if len(found) != 1:
            raise self._fault(text, found)
        return found[0]

    def _fault(self, text: str, found: Sequence[T]) -> InputError:
        if found:
            listed = "; ".join(sorted(map(self._describe, found))[:40])
            cause = (
                f'"{text}" matches {len(found)} boats: {listed}. '
                "Give the reference, or a name that only one of them has"
            )
        else:
            cause = f'no boat "{text}" among the {self._among}{self._hint(text.rpartition(":")[2])}'
        return InputError(cause, *self._rejected)

    def _hint(self, typed: str) -> str:
        digits = match_key(re.sub(r"\D", "", typed))
        for spelling, kind in self._spellings.items():
            if kind == "sail" and digits and match_key(re.sub(r"\D", "", spelling)) == digits:
                return f'; did you mean "{spelling}"?'
        known = [spelling for spelling, kind in self._spellings.items() if kind != "ref"]
        return suggest(typed, known, "spell it as it stands there")


def _digits(key: str) -> str:
    return match_key(re.sub(r"^\D+", "", key))


def _has_words(text: str, part: str) -> bool:
    return f" {' '.join(words_of(part))} " in f" {' '.join(words_of(text))} "


def _each_once(items: Iterable[T]) -> list[T]:
    return list({id(item): item for item in items}.values())


def _among(items: Iterable[T], others: Iterable[T]) -> list[T]:
    known = set(map(id, others))
    return [item for item in items if id(item) in known]
