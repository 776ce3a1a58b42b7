"""What each name in a formula stands for, in one edition."""

import re
from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from functools import partial
from operator import attrgetter
from typing import Any, get_args

from ratingcore.formulas.kinds import DATE, FLAG, NUMBER, WORD, Kind, Name, list_of
from ratingcore.formulas.subject import SailAboard, Subject
from ratingcore.formulas.values import Text, Unknown
from ratingcore.model.certificate import FAMILIES, PARTICULARS
from ratingcore.model.edition import Edition, Limit
from ratingcore.model.finding import MEASURED_AREA, RATED_AREA
from ratingcore.model.rounding import decimal, plain
from ratingcore.model.sail import SailKind
from ratingcore.model.symbols import BOAT_FLAGS, BOAT_SIZES, BOAT_WORDS, SAIL
from ratingcore.model.vocabulary import MEASURED, OWN_NUMBER, Term
from ratingcore.model.words import header_key

Names = dict[str, Name]

# By ORC's name for each, the certificate's own.
_TEXTS = {
    "YachtName": "name", "SailNo": "sail_number", "RefNo": "ref", "Class": "boat_type",
    "NatAuth": "authority", "C_Type": "kind", "Division": "division", "Family": "family",
}  # fmt: skip
CERTIFICATE_FIELDS = _TEXTS | {"IssueDate": "issued", "VPPYear": "season"}
# What people write in place of a word that they do not know.
_NOT_KNOWN = re.compile(r"[?\-\u2013\u2014]+|#?n/a|unknown|not known|tb[acd]", re.IGNORECASE)
_COUNTS_OF_THE_RACE = ("mainsails", "headsails", "spinnakers", "mizzens", "mizzen_staysails")


def _value(given: Any) -> Any:
    """A value as formulas have it, or None if there is none."""
    if isinstance(given, bool | Decimal):
        return given
    if isinstance(given, int | float):
        return decimal(given)
    if isinstance(given, datetime):
        return given.date()
    if isinstance(given, frozenset):
        return sorted(given)
    if isinstance(given, Text) and _NOT_KNOWN.fullmatch(given.strip()):
        return None
    return given or None


def _name(name: str, kind: Kind, *sources: Callable[[Any], Any]) -> Name:
    """The name has the first value that one of the sources gives."""
    unknown = Unknown(name)

    def get(owner: Any) -> Any:
        for source in sources:
            if (value := _value(source(owner))) is not None:
                return value
        return unknown

    return Name(kind, get)


def _of_term(name: str, term: Term, *sources: Callable[[Subject], Any]) -> Name:
    word = Kind("word", tuple(term.one_of))
    kinds = {"flag": FLAG, "word": word, "words": list_of(word), "text": WORD, "time": DATE}

    def checked(subject: Subject) -> Any:
        given = (source(subject) for source in sources)
        value = next((each for each in given if each is not None), term.default)
        if value is None:
            return None
        value = term.checked(name, value)
        if isinstance(value, str) and not term.one_of and _NOT_KNOWN.fullmatch(value):
            return None
        if term.kind == "text" or (term.kind == "word" and name in BOAT_WORDS and not term.one_of):
            return Text(value)
        return value

    return _name(name, kinds.get(term.kind, NUMBER), checked)


def _presented(where: str, name: str, subject: Subject) -> Any:
    if subject.boat is None:
        return None
    return attrgetter(where)(subject.boat).get(name)


def _detail(name: str, subject: Subject) -> Any:
    return subject.certificate.details.get(name)


def _particular(name: str, subject: Subject) -> Any:
    return subject.certificate.particulars.get(name)


def _printed(field: str, subject: Subject) -> Any:
    printed = subject.certificate.printed
    return printed.get(field) or printed.get(header_key(field)) or None


def _of_row(name: str, subject: Subject) -> Any:
    if subject.boat and subject.boat.table_type:
        return subject.boat.table_type.details.get(name)
    return _detail(name, subject)


def _of_boat(attribute: str, subject: Subject) -> Any:
    return subject.boat and attrgetter(attribute)(subject.boat)


def _of_certificate(attribute: str, subject: Subject) -> Any:
    certificate = subject.certificate
    has_none = subject.boat is not None and subject.boat.rating is None
    if has_none or (certificate.is_table_boat and attribute == "family"):
        return None
    return getattr(certificate, attribute)


def certificate_names(edition: Edition) -> Names:
    names = {name: _name(name, NUMBER, partial(_particular, name)) for name in PARTICULARS}
    for option in (*edition.shared.values(), *edition.options.values()):
        names |= {field: _name(field, NUMBER, partial(_printed, field)) for field in option.fields}
    kinds = {"Family": Kind("word", tuple(FAMILIES.values())), "IssueDate": DATE, "VPPYear": NUMBER}
    for name, attribute in CERTIFICATE_FIELDS.items():
        names[name] = _name(name, kinds.get(name, WORD), partial(_of_certificate, attribute))
    return names


def row_names(edition: Edition) -> Names:
    terms = edition.vocabulary.own("table")
    return {name: _of_term(name, term, partial(_of_row, name)) for name, term in terms.items()}


def race_names(edition: Edition) -> Names:
    names = {"date": _name("date", DATE, partial(_of_boat, "date"))}
    kinds = dict.fromkeys(_COUNTS_OF_THE_RACE, NUMBER) | {
        "minimum_crew_weight": FLAG,
        "family": WORD,
    }
    for key, kind in kinds.items():
        names[key] = _name(f"race.{key}", kind, partial(_of_boat, f"race.{key}"))
    for key, term in edition.vocabulary.own("notice").items():
        names[key] = _of_term(key, term, partial(_presented, "race.details", key))
    for key, fact in edition.facts.items():
        if fact.of == "race":
            sources = partial(_presented, "race.declared", key), partial(_detail, key)
            names[key] = _of_term(key, fact, *sources)
    return names


def limit_names(edition: Edition) -> Names:
    return {name: _limit(limit) for name, limit in edition.limits.items()}


def _limit(limit: Limit) -> Name:
    if len(limit.values) == 1 and not limit.is_list:
        return Name(NUMBER, lambda _: limit.value)
    if not limit.words and limit.values:
        return Name(list_of(NUMBER), lambda _: limit.values)
    # Among words, a number is a name, as that of the 470 class is.
    words = (*limit.words, *(plain(each, 10) for each in limit.values))
    return Name(list_of(WORD), lambda _: words)


def boat_names(edition: Edition, *, as_presented: bool) -> Names:
    """Her own figures and facts. `as_presented` is for a check, where a row's P is not her P."""

    def own(where: str, name: str) -> list[Callable[[Subject], Any]]:
        sources: list[Callable[[Subject], Any]] = [
            partial(_presented, where, name),
            partial(_particular, name),
        ]
        if not as_presented or name not in edition.vocabulary.own("table"):
            sources.append(partial(_detail, name))
        return sources

    names = row_names(edition)
    for name in (*PARTICULARS, *BOAT_SIZES):
        sources = own("measurements", name)
        if name in edition.vocabulary.own("input"):
            sources.append(partial(_presented, "features", name))
        names[name] = _name(name, NUMBER, *sources)
    terms = dict.fromkeys(BOAT_FLAGS, Term(kind="flag"))
    terms |= {name: Term(kind="word", one_of=list(words)) for name, words in BOAT_WORDS.items()}
    if not as_presented:
        terms |= {
            name: term for name, term in edition.vocabulary.own("table").items() if name in terms
        }
    for section in MEASURED:
        terms |= edition.vocabulary.own(section)
    for name, term in terms.items():
        names[name] = _of_term(
            name, term, *own("measurements" if term.is_figure else "features", name)
        )
    for name, term in edition.vocabulary.own("boat").items():
        names[name] = _of_term(name, term, partial(_presented, "details", name))
    facts: dict[str, Term] = {
        name: fact for name, fact in edition.facts.items() if fact.of == "boat"
    }
    if number := edition.vocabulary.own("input").get(OWN_NUMBER):
        facts = {OWN_NUMBER: number, **facts}
    for name, fact in facts.items():
        names[name] = _of_term(
            name, fact, partial(_presented, "features", name), *own("measurements", name)
        )
    return names | {
        "season": _name("season", NUMBER, _season),
        "table_boat": Name(FLAG, lambda subject: subject.certificate.is_table_boat),
        "crew": _name("crew", list_of(NUMBER), partial(_of_boat, "crew")),
        "sails": _name("sails", list_of(Kind("sail")), _sails),
    }


def _season(subject: Subject) -> int | None:
    day: date | None = _of_boat("date", subject)
    return subject.edition.asked or subject.certificate.season or (day and day.year) or None


def _sails(subject: Subject) -> list[SailAboard]:
    """An inventory with no working sail is no inventory."""
    if subject.boat is None or not subject.boat.working_sails:
        return []
    return [SailAboard(sail, subject) for sail in subject.boat.sails or ()]


def sail_names(edition: Edition) -> Names:
    def measured(symbol: str, aboard: SailAboard) -> Any:
        return aboard.sail.measurements.get(symbol)

    def area(figure: str, aboard: SailAboard) -> Any:
        return aboard.subject.areas.get((aboard.sail.id, figure))

    sources: dict[str, tuple[Kind, list[Callable[[SailAboard], Any]]]] = {
        symbol: (NUMBER, [partial(measured, symbol)])
        for symbol in (*SAIL, *edition.vocabulary.own("sail"))
        if symbol != "SL"
    }
    sources |= {
        "id": (WORD, [attrgetter("sail.id")]),
        "kind": (Kind("word", get_args(SailKind)), [attrgetter("sail.kind")]),
        "material": (WORD, [lambda aboard: Text(aboard.sail.material)]),
        "area": (NUMBER, [partial(area, MEASURED_AREA), partial(measured, "area")]),
        "rated_area": (NUMBER, [partial(area, RATED_AREA)]),
    }
    for flag in ("battens", "roach", "tacked_inside"):
        sources[flag] = (FLAG, [attrgetter(f"sail.{flag}")])
    return {
        name: _of_sail(name, _name(name, kind, *found)) for name, (kind, found) in sources.items()
    }


def _of_sail(name: str, plain: Name) -> Name:
    def get(aboard: SailAboard) -> Any:
        value = plain.get(aboard)
        if isinstance(value, Unknown):
            return Unknown(f"the {name} of {aboard.sail.id}")
        return value

    return Name(plain.kind, get)
