"""Puts each entry in her class: the one named for her, or the one that her rating falls in."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ratingcore.model.certificate import Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, located, suggest
from ratingcore.model.event import DIVISIONS, Entry, Event, FleetClass
from ratingcore.model.lookup import match_key, natural_key
from ratingcore.model.rounding import plain
from ratingcore.rating.handicaps import handicap
from ratingcore.scoring.regatta import Regatta

# A ToD is hundreds of times a ToT, and no class limit is this far from a rating in its scale.
_FAR = 20
_GREEK_AS_LATIN = str.maketrans("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEZHIKMNOPTYX")

Division = list[tuple[FleetClass, list[Entry]]]


def divide(regatta: Regatta) -> Division:
    """Each class that has entries, with its boats in the order of their sail numbers.

    A boat's rating is that of her first race, so that she stays in one class.
    """
    event, edition = regatta.event, regatta.edition
    classes = {match_key(each.name): each for each in event.classes}
    if len(classes) < len(event.classes):
        raise InputError(f"{event.source}, classes: two have one name; rename one")
    limits = [each.up_to for each in event.classes if each.up_to is not None]
    if len(set(limits)) < len(limits) or (
        min(limits, default=1) <= 0 and not _on_own_scale(event, edition)
    ):
        raise InputError(
            f"{event.source}, classes: each up_to must be above 0, and unlike the rest"
        )
    members: dict[str, list[Entry]] = {key: [] for key in classes}
    problems, listed = [], _by_sheet(event)
    by_division = _goes_by_divisions(regatta)
    divisions = [match_key(each.name) for each in edition.divisions if by_division]
    for entry in sorted(event.entries, key=entry_order):
        try:
            certificate = regatta.rated_as(entry, regatta.used[entry][0], None)
            name = entry.class_name
            if not name and by_division:
                name = _by_division(entry, certificate, regatta)
            name = name or _by_rating(entry, certificate, event, edition)
            name = name or listed.get(entry, "")
            key = match_key(name)
            if key not in classes and event.classes:
                known = [each.name for each in event.classes]
                raise InputError(
                    f'{entry.label} is in no listed class, but "{name}"{suggest(name, known)}'
                )
        except InputError as error:
            problems.append(f"{event.source}, classes: {error}")
            continue
        classes.setdefault(key, FleetClass(name=name))
        members.setdefault(key, []).append(entry)
    if "" in members and len(members) > 1:
        problems.append(f"{event.source}: {members[''][0].label} has no class, though others have")
    problems += _lookalikes(event, [each.name for each in classes.values()])
    for race in event.races:
        if race.class_name and match_key(race.class_name) not in (*classes, *divisions):
            known = [each.name for each in classes.values() if each.name]
            problems.append(
                f'{race.where}: no class is named "{race.class_name}"'
                + suggest(race.class_name, known)
            )
    if problems:
        raise InputError(*problems)
    keys = list(classes) if event.classes else sorted(classes, key=natural_key)
    if not event.classes:
        keys.sort(key=lambda key: divisions.index(key) if key in divisions else len(divisions))
    return [(classes[key], members[key]) for key in keys if members[key]]


def _goes_by_divisions(regatta: Regatta) -> bool:
    """It does if the event says so, or if the classes that it lists are the rule set's."""
    event, edition = regatta.event, regatta.edition
    if (event.class_by or "").casefold() == DIVISIONS:
        if not edition.divisions:
            raise InputError(f"{event.source}, class_by: {edition.ruleset} has no divisions")
        if _has_limits(event):
            raise InputError(
                f"{event.source}, classes: up_to does not go with divisions; remove one"
            )
        return True
    if (
        edition.divisions
        and not event.classes
        and not any(each.class_name for each in event.entries)
    ):
        regatta.notices.append(
            f"The divisions of {edition.ruleset} are not used; to score by them, "
            f'give class_by = "{DIVISIONS}".'
        )
    names = {match_key(each.name) for each in edition.divisions}
    listed = {match_key(each.name) for each in event.classes}
    return len(listed) > 1 and listed <= names and not _has_limits(event)


def _by_division(entry: Entry, certificate: Certificate, regatta: Regatta) -> str:
    try:
        division, missing = regatta.rules.rulebook(regatta.edition).division_of(certificate)
    except InputError as error:
        raise located(entry.label, error) from None
    if missing:
        raise InputError(
            f"{entry.label}: her division needs {', '.join(missing)}; add it, or name her class"
        )
    if division is None:
        raise InputError(f"{entry.label} fits no division; name her class")
    return division


def _lookalikes(event: Event, names: Sequence[str]) -> Iterator[str]:
    seen: dict[str, str] = {}
    for name in names:
        if seen.setdefault(match_key(name.upper().translate(_GREEK_AS_LATIN)), name) != name:
            yield (
                f'{event.source}: the class "{name}" is written with Greek letters and with Latin '
                "ones; write it one way"
            )


def entry_order(entry: Entry) -> tuple[object, ...]:
    return natural_key(entry.sail_number), entry.name, entry.bow, entry.certificate.ref


def _by_sheet(event: Event) -> dict[Entry, str]:
    """Each boat's class by the races that list her, where they agree."""
    names: dict[Entry, dict[str, str]] = {}
    for race in event.races:
        if race.class_name:
            for finish in race.finishes or ():
                name = race.class_name or ""
                names.setdefault(finish.entry, {}).setdefault(match_key(name), name)
    return {entry: found.popitem()[1] for entry, found in names.items() if len(found) == 1}


def _by_limit(classes: Sequence[FleetClass]) -> list[FleetClass]:
    return sorted(classes, key=lambda each: math.inf if each.up_to is None else each.up_to)


def _has_limits(event: Event) -> bool:
    return any(each.up_to is not None for each in event.classes)


def _on_own_scale(event: Event, edition: Edition) -> bool:
    """Whether classes go by a number that may be zero or negative."""
    option = edition.options.get((event.class_by or edition.default_option or "").casefold())
    return option is not None and option.gives == "number"


def _by_rating(entry: Entry, certificate: Certificate, event: Event, edition: Edition) -> str:
    if not _has_limits(event):
        if len(event.classes) != 1:
            return ""
        return event.classes[0].name
    basis = event.class_by or edition.default_option
    if basis is None:
        raise InputError('up_to needs class_by: "CDL", or an option whose ToT decides')
    rating = _rating(certificate, basis, edition)
    if rating is None:
        raise InputError(
            f"{entry.label} fits no one class by {basis} (she has none); name her class"
        )
    is_handicap = basis.upper() != "CDL" and not _on_own_scale(event, edition)
    if is_handicap and not any(
        rating / _FAR < (c.up_to or 0) < rating * _FAR for c in event.classes
    ):
        raise InputError(
            f"{entry.label} has {plain(rating)} for {basis}, which is on another scale than "
            "up_to; give class_by a ToD field such as APHD, or give up_to as a ToT"
        )
    fitting = [c for c in _by_limit(event.classes) if c.up_to is None or rating <= c.up_to]
    if not fitting or (fitting[0].up_to is None and len(fitting) > 1):
        raise InputError(
            f"{entry.label} fits no one class by {basis} ({plain(rating)}); name her class"
        )
    return fitting[0].name


def _rating(certificate: Certificate, basis: str, edition: Edition) -> float | None:
    if basis.upper() == "CDL":
        return certificate.particulars.get("CDL") or None
    option = edition.option(basis)
    found = handicap(certificate, option, edition)
    if option.gives:
        number: float = getattr(found, option.gives)
        return number
    if basis.casefold() == (option.tod_field or "").casefold():
        return found.tod
    return found.tot


def describe(event: Event, edition: Edition) -> tuple[str, ...]:
    """Each class with its limits, which some rules require results to state."""
    if (event.class_by or "").casefold() == DIVISIONS:
        return tuple(f"{each.name}: {each.when or 'all others'}" for each in edition.divisions)
    if not _has_limits(event):
        return tuple(each.name for each in event.classes)
    described = []
    for below, each in pairwise([FleetClass(name=""), *_by_limit(event.classes)]):
        bounds = (("over", below.up_to), ("up to", each.up_to))
        limits = [f"{word} {plain(limit)}" for word, limit in bounds if limit is not None]
        described.append(
            f"{each.name}: {event.class_by or edition.default_option} {', '.join(limits)}"
        )
    return tuple(described)
