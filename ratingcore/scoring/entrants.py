"""An event's entries, and finding among them the boat that a line names."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import attrs

from ratingcore.model.certificate import Certificate, Fleet, names_of, same_boat
from ratingcore.model.draft import EntryLine, FinishLine
from ratingcore.model.errors import InputError
from ratingcore.model.event import Entry
from ratingcore.model.ledger import Ledger
from ratingcore.model.lookup import (
    CERTIFIED_NAMES,
    ENTERED_SAIL,
    BoatNames,
    Directory,
    match_key,
    without_spreadsheet_decimals,
)
from ratingcore.model.notices import warning
from ratingcore.model.problems import Problems
from ratingcore.model.vocabulary import OWN_NUMBER

ENTRIES, CERTIFICATES = "entries", "certificates"


class Entrants:
    """`among` says in an error what they are, and `rejected` why others could not be read."""

    def __init__(
        self, entries: Iterable[Entry], among: str, ledger: Ledger, rejected: Sequence[str] = ()
    ) -> None:
        self._ledger = ledger
        self.entries = list(entries)
        names = _names_of_entry if among == ENTRIES else _names
        self.directory = Directory(self.entries, names, _describe, among, rejected)

    def find(self, text: str) -> Entry:
        return self.directory.find(text)

    def knows(self, names: BoatNames, kinds: Iterable[str]) -> bool:
        return self.directory.knows(names, kinds)

    def named(self, names: BoatNames, place: str) -> Entry:
        return self.directory.only(names, place, self._ledger)


def _names(entry: Entry) -> list[tuple[str, str]]:
    """Her entry's names, and then those on her certificates. Her type's name is not one."""
    names = [("sail", entry.sail_number), ("name", entry.name), ("bow", entry.bow)]
    for certificate in entry.history:
        names += names_of(certificate)
    return names


def _names_of_entry(entry: Entry) -> list[tuple[str, str]]:
    types = (entry.type_name, entry.certificate.boat_type, entry.class_name)
    names = [*_names(entry), ("name", entry.called), ("label", entry.label), ("helm", entry.helm)]
    return [*names, (ENTERED_SAIL, entry.sail_number), *(("type", each) for each in types)]


def entries_on_sheets(lines: Iterable[FinishLine], ledger: Ledger) -> Entrants:
    """With no entry list and no certificates, a boat is entered by the first row that names her."""
    entrants = Entrants((), ENTRIES, ledger)
    for line in lines:
        names, number = line.names, line.number_used or line.stated.get(OWN_NUMBER)
        type_name = str(line.stated.get("type", ""))
        match = entrants.directory.identify(names)
        alike = [each for each in match.boats if _could_be(each, names, type_name)]
        if alike or match.is_conflict or not names.label:
            continue
        sail_number, name = _sail_number_and_name(names)
        name = name or names.helm
        entry = Entry(
            certificate=Certificate(sail_number=sail_number, name=name, source=line.times.place),
            sail_number=sail_number,
            name=name,
            bow=names.bow,
            helm=names.helm,
            type_name=type_name,
            facts={} if number is None else {OWN_NUMBER: number},
        )
        entrants.entries.append(entry)
        entrants.directory.add(entry)
    return entrants


def _could_be(entry: Entry, names: BoatNames, type_name: str) -> bool:
    """Two boats may have one number and two types, or one name and two numbers."""
    pairs = [(entry.type_name, type_name)]
    if not (names.boat or names.name):
        pairs.append((entry.helm, names.helm))
    if entry.sail_number.isdecimal() == names.sail_number.isdecimal():
        pairs.append((entry.sail_number, names.sail_number))
    return not _differ(pairs)


def _differ(pairs: Iterable[tuple[str, str]]) -> bool:
    return any(one and other and match_key(one) != match_key(other) for one, other in pairs)


def _describe(entry: Entry) -> str:
    known = {"bow": entry.bow, "reference": entry.certificate.ref, "helm": entry.helm}
    extra = ", ".join(f"{name} {value}" for name, value in known.items() if value)
    if extra:
        return f"{entry.label} ({extra})"
    return entry.label


def everyone(fleet: Fleet, ledger: Ledger) -> Entrants:
    """Every certificate as a possible entry."""
    entries: dict[int, Entry] = {}
    for certificate in fleet.distinct():
        if id(certificate) not in entries:
            history = [each for each in fleet.history(certificate) if id(each) not in entries]
            entries |= dict.fromkeys(map(id, history), _holder(history))
    return Entrants(dict.fromkeys(entries.values()), CERTIFICATES, ledger, fleet.rejected)


def _holder(history: list[Certificate]) -> Entry:
    """One boat, however many certificates she has had. She goes by the name on the newest."""
    history = sorted(history, key=lambda each: (str(each.issued or ""), each.ref))
    newest = history[-1]
    return Entry(
        certificate=newest, sail_number=newest.sail_number, name=newest.name, history=(*history,)
    )


def entries_of(
    lines: Sequence[EntryLine | InputError],
    holders: Entrants,
    notices: list[str],
    *,
    are_level: bool,
) -> tuple[Entry, ...]:
    """Boats that `are_level` need no rating."""
    problems = Problems()
    entries: list[Entry] = []
    by_key: dict[str, list[Entry]] = defaultdict(list)
    for line in problems.among(lines):
        with problems.at(line.place):
            entry = _entry(line, holders, notices, are_level)
            keys = (entry.sail_number, entry.name, entry.certificate.boat_id, entry.certificate.ref)
            for key in filter(None, dict.fromkeys(map(match_key, keys))):
                for other in by_key[key]:
                    _refuse_twin(entry, other)
                by_key[key].append(entry)
            entries.append(entry)
    problems.raise_any()
    return tuple(entries)


def refuse_two_families(entries: Iterable[Entry], source: str) -> None:
    """ORC 301.5. Without an entry list, her two kinds of certificate would make her two boats."""
    seen: dict[object, Entry] = {}
    for entry in entries:
        other = seen.setdefault((entry.certificate.boat_id, match_key(entry.label)), entry)
        if other.certificate.family != entry.certificate.family:
            raise InputError(
                f"{source}: {_describe(other)} and {_describe(entry)} are one boat, with two "
                "kinds of certificate; score her on one"
            )


def _refuse_twin(entry: Entry, other: Entry) -> None:
    pairs = [(entry.bow, other.bow), (entry.type_name, other.type_name), (entry.helm, other.helm)]
    are_apart = _differ(pairs)
    if entry.certificate.allowances and other.certificate.allowances:
        twice = same_boat(entry.certificate, other.certificate)
    else:
        twice = (entry.label, entry.bow) == (other.label, other.bow) and not are_apart
    if twice:
        raise InputError(
            f"{entry.label} is entered twice; keep one entry, or give two boats two bow numbers"
        )
    shared = entry.sail_number and match_key(entry.sail_number) == match_key(other.sail_number)
    if shared and not are_apart:
        raise InputError(
            f"{_describe(other)} and {_describe(entry)} share a sail number; give each a bow "
            "number, a type or a helm"
        )


def _entry(line: EntryLine, holders: Entrants, notices: list[str], is_level: bool) -> Entry:
    names, has_type = line.names, line.type_row is not None
    has_own = OWN_NUMBER in line.facts or (line.facts and not holders.entries)
    stands_alone = has_type or line.tod or line.tot or has_own or is_level
    if line.lists_numbers and not stands_alone and not holders.knows(names, CERTIFIED_NAMES):
        raise InputError("she has neither a certificate nor a number of her own; give one")
    sure: Sequence[str] = CERTIFIED_NAMES
    if has_type or names.sail_number:
        # A name alone may be a namesake's, so it does not tie a table boat to a certificate.
        sure = ("ref", "boat", "sail_number")
    if has_type and names.sail_number and holders.knows(names._replace(name=names.boat), ["name"]):
        sure = ("ref", "sail_number")
    if not holders.entries and not stands_alone:
        raise InputError(
            "the event has no certificates, and she has no number or type of her own; give one, "
            'under the key or header "number" or "type"'
        )
    if holders.knows(names, sure) or not stands_alone:
        entry = _with_certificate(names, holders.named(names._replace(bow="", helm=""), line.place))
        if has_type:
            notices.append(_certificate_over_type(line, entry.certificate))
    else:
        if holders.knows(names, ["name"]):
            notices.append(
                warning(
                    f"{line.place}: a boat named {names.name} holds a certificate; if "
                    "it is this one, give that certificate's sail number."
                )
            )
        entry = _without_certificate(line, notices)
        own, usual = line.facts.get(OWN_NUMBER), entry.certificate.details.get(OWN_NUMBER)
        if own is not None and usual not in (None, own):
            notices.append(f"{entry.label} has a number of her own, {own}; her type has {usual}.")
    return attrs.evolve(
        entry,
        bow=names.bow,
        class_name=line.class_name,
        tod=line.tod,
        tot=line.tot,
        facts=line.facts,
        called="" if entry.referred_to([names.boat]) or ":" in names.boat else names.boat,
        helm=names.helm,
        type_name=line.type_name,
    )


def _certificate_over_type(line: EntryLine, held: Certificate) -> str:
    """The notice that she races on it. Her name alone does not show that it is hers."""
    said = f"{line.place}: {held.label} races on her certificate"
    is_by_name = not (line.names.ref or line.names.sail_number) and (
        match_key(line.names.boat) == match_key(held.name)
    )
    if not is_by_name or held.is_of_type(line.type_name):
        return f"{said}."
    if line.of_workbook:
        raise InputError(
            "she has a type, and a boat of her name holds a certificate; give her sail number"
        )
    return warning(
        f"{said}, which is of another type; if it is a namesake's, give her sail number."
    )


def _with_certificate(names: BoatNames, holder: Entry) -> Entry:
    named = holder.referred_to((names.ref, names.boat))
    return attrs.evolve(
        holder,
        certificate=named or holder.certificate,
        pinned=named is not None,
        sail_number=names.sail_number or holder.sail_number,
        name=names.name or holder.name,
    )


def _sail_number_and_name(names: BoatNames) -> tuple[str, str]:
    """`boat` gives whichever of them the row lacks."""
    name = without_spreadsheet_decimals(names.name)
    if name and not names.sail_number:
        return names.boat, name
    return names.sail_number, name or names.boat


def _without_certificate(line: EntryLine, notices: list[str]) -> Entry:
    """A table boat, or one with her own number."""
    sail_number, name = _sail_number_and_name(line.names)
    if line.names.ref:
        notices.append(warning(f"{line.place}: no certificate is {line.names.ref}."))
    if isinstance(line.type_row, InputError):
        if OWN_NUMBER not in line.facts:
            raise line.type_row
        notices.append(f"{line.place}: the table has no {line.type_name}; her own number is used.")
        return _without_certificate(line._replace(type_row=None), notices)
    if line.type_name and line.type_row is None and OWN_NUMBER not in line.facts:
        notices.append("The entries' types are not used, as the event names no table.")
    certificate = line.type_row or Certificate(
        sail_number=sail_number,
        name=name,
        boat_type=line.type_name if line.facts else "",
        source=line.place,
    )
    return Entry(certificate=certificate, sail_number=sail_number, name=name or certificate.name)
