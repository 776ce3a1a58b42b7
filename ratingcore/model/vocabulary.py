"""The keys and columns that a rule set adds to users' files, and the values that each may have."""

from collections.abc import Callable, Iterable, Mapping
from datetime import datetime
from decimal import Decimal
from typing import Any, Literal

import attrs

from ratingcore.model.answers import Answers
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.spellings import flag_of
from ratingcore.model.symbols import BOAT_SIZES, LARGEST, SAIL, Quantity, entries_of
from ratingcore.model.words import header_key

DeclaredSection = Literal[
    "boat", "rig", "hull", "inclining", "materials", "sail", "notice", "race", "table"
]
# A fact is of a boat or of a race. An input is one of ORC's symbols, or her own number, that a
# formula needs and that a sheet may give.
Section = DeclaredSection | Literal["fact", "race fact", "input"]
Kind = Literal["number", "count", "flag", "word", "words", "text", "time"]
Value = Decimal | int | bool | str | frozenset[str] | datetime

# The fact that is a boat's rating under a system with a scale of its own.
OWN_NUMBER = "number"

# The sections of a boat file that give her measurements and her features.
MEASURED: tuple[Section, ...] = ("rig", "hull", "inclining", "materials")


@attrs.frozen(kw_only=True)
class Term:
    """A key or a column that a rule set declares. `also` lists its other spellings.

    A number has a `unit` and a range, or takes them from the symbol that it is `like`.
    """

    kind: Kind = "number"
    about: str = ""
    like: str | None = None
    unit: str = ""
    at_least: float | None = None
    at_most: float | None = None
    one_of: list[str] = attrs.field(factory=list)
    default: str | float | bool | None = None
    also: list[str] = attrs.field(factory=list)
    sets_limit: bool = True
    marks_header: bool = False
    near: list[str] = attrs.field(factory=list)

    @property
    def is_figure(self) -> bool:
        return self.kind in ("number", "count")

    @property
    def quantity(self) -> Quantity:
        if self.like:
            return BOAT_SIZES.get(self.like) or SAIL[self.like]
        low, high = -LARGEST, LARGEST
        if self.kind == "count" or self.unit in ("m", "kg", "m2"):
            low = 0
        if self.at_least is not None:
            low = self.at_least
        if self.at_most is not None:
            high = self.at_most
        return Quantity(self.unit, low, high)

    def checked(self, name: str, given: Any) -> Value:
        """The value as rules get it, whether a file or a program gave it."""
        match self.kind:
            case "number":
                return self.quantity.checked(name, given)
            case "count":
                number = self.quantity.checked(name, given)
                if number != int(number):
                    raise InputError(f"{name} must be a whole number, not {number}")
                return int(number)
            case "flag":
                return flag_of(name, given)
            case "word":
                return self._word(name, given)
            case "words":
                if isinstance(given, str) or not isinstance(given, Iterable):
                    given = [given]
                return frozenset(self._word(name, word) for word in given)
            case "text":
                return str(given)
            case "time":
                if not isinstance(given, datetime):
                    raise InputError(f"{name} must be a date and time, not {given!r}")
                return given

    def _word(self, name: str, given: object) -> str:
        word = str(given).strip().casefold()
        if not self.one_of:
            return word
        for known in self.one_of:
            if word.replace(" ", "-") == known.casefold().replace(" ", "-"):
                return known
        raise InputError(f'{name}: unknown value "{word}"{suggest(word, self.one_of)}')


@attrs.frozen(kw_only=True)
class Fact(Term):
    """What a boat or a race declares, for the rule set's formulas to use."""

    of: Literal["boat", "race"] = "boat"


Terms = Mapping[str, Term]


def spellings_of(terms: Terms) -> dict[str, str]:
    """Each term's name, by the key of each of its spellings."""
    return {header_key(each): name for name, term in terms.items() for each in (name, *term.also)}


def with_defaults(terms: Terms, values: Mapping[str, Any]) -> dict[str, Any]:
    defaults = {
        name: term.checked(name, term.default)
        for name, term in terms.items()
        if term.default is not None
    }
    return defaults | dict(values)


class Vocabulary:
    """A rule set's own terms, by section.

    `tolerated` gives further terms that a file may have, though no rule of this rule set reads
    them. It is called only when a key is none of the rule set's own. `faults` say why the rule set
    does not load, which may be why a key is unknown. `numbers` are the ids of the options that give
    one number, which a table or a certificate may print under that name. `handicaps` are the
    keys of every column that could hold an option's number. `scale` names the system that a boat's
    own `number` belongs to, if she may have one. `answers` are its `[columns]` and `[words]`.
    """

    def __init__(
        self,
        sections: Mapping[Section, Terms],
        tolerated: "Callable[[], Vocabulary] | None" = None,
        faults: tuple[str, ...] = (),
        numbers: Iterable[str] = (),
        handicaps: Iterable[str] = (),
        scale: str | None = None,
        answers: Answers | None = None,
    ) -> None:
        self.handicaps, self.scale = frozenset(handicaps), scale
        self.answers = answers or Answers()
        self.numbers = {header_key(name): name for name in numbers}
        self.sections, self._tolerated, self.faults = sections, tolerated, faults
        self._spellings = {section: spellings_of(terms) for section, terms in sections.items()}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Vocabulary) and self.sections == other.sections

    def own(self, section: Section) -> Terms:
        return self.sections.get(section, {})

    @property
    def of_boats(self) -> Terms:
        """What a sheet may say about a boat, for the rule set's formulas."""
        return {**self.own("input"), **self.own("fact")}

    def joined(self, other: "Vocabulary") -> "Vocabulary":
        """The terms of both. Where both have a name, it is the other's."""
        sections = {
            key: {**self.own(key), **other.own(key)} for key in (*self.sections, *other.sections)
        }
        numbers = (*self.numbers.values(), *other.numbers.values())
        handicaps = self.handicaps | other.handicaps
        return Vocabulary(
            sections, self._tolerated, (), numbers, handicaps, other.scale, other.answers
        )

    def with_facts_of(self, other: "Vocabulary") -> "Vocabulary":
        """Its own terms, and the facts that the other's formulas may need besides.

        If the other is of another system, its `number` takes that system's name.
        """
        sections, scale = dict(self.sections), self.scale or other.scale
        taken = spellings_of(self.of_boats)
        for key in ("fact", "race fact", "input"):
            terms = dict(other.own(key))
            if other.scale not in (None, scale) and (number := terms.pop(OWN_NUMBER, None)):
                also = [each for each in number.also if header_key(each) not in taken]
                terms[str(other.scale)] = attrs.evolve(number, also=also)
            if terms:
                sections[key] = {**terms, **self.own(key)}
        numbers = self.numbers.values()
        return Vocabulary(
            sections, self._tolerated, self.faults, numbers, self.handicaps, scale, self.answers
        )

    def tolerated(self, section: Section) -> Terms:
        if self._tolerated is None:
            return {}
        return self._tolerated().own(section)

    def is_own(self, section: Section, key: str) -> bool:
        return header_key(key) in self._spellings.get(section, {})

    def find(self, sections: Iterable[Section], key: str) -> tuple[str, Term] | None:
        """The name and the term that a key spells."""
        for section in sections:
            if name := self._spellings.get(section, {}).get(header_key(key)):
                return name, self.sections[section][name]
        if self._tolerated is None:
            return None
        return self._tolerated().find(sections, key)

    def checked(self, section: Section, given: Mapping[str, Any]) -> dict[str, Value]:
        """A section's values under their terms' names. An unknown key is an error."""
        values: dict[str, Value] = {}
        for key, value in entries_of("details", given):
            found = self.find([section], key)
            if found is None:
                raise InputError(f"{key}: unknown key{suggest(key, self.own(section))}")
            name, term = found
            if name in values:
                raise InputError(f"{name} is given twice; keep one")
            if value is not None:
                values[name] = term.checked(name, value)
        return values
