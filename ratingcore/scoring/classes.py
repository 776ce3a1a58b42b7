"""Puts each entry in her class: the one named for her, or the one that her rating falls in."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ratingcore.model.certificate import Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.event import Entry, Event, FleetClass
from ratingcore.model.lookup import match_key, natural_key
from ratingcore.model.rounding import plain
from ratingcore.rating.handicaps import handicap
from ratingcore.scoring.race import Scorer

# A ToD is hundreds of times a ToT, and no class limit is this far from a rating in its scale.
_FAR = 20
_GREEK_AS_LATIN = str.maketrans("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEZHIKMNOPTYX")

Division = list[tuple[FleetClass, list[Entry]]]


def divide(scorer: Scorer, edition: Edition) -> Division:
    """Each class that has entries, with its boats in the order of their sail numbers.

    A boat's rating is that of her first race, so that she stays in one class.
    """
    event = scorer.event
    classes = {match_key(each.name): each for each in event.classes}
    if len(classes) < len(event.classes):
        raise InputError(f"{event.source}, classes: two have one name; rename one")
    limits = [each.up_to for each in event.classes if each.up_to is not None]
    if len(set(limits)) < len(limits) or min(limits, default=1) <= 0:
        raise InputError(
            f"{event.source}, classes: each up_to must be above 0, and unlike the rest"
        )
    members: dict[str, list[Entry]] = {key: [] for key in classes}
    problems, listed = [], _by_sheet(event)
    for entry in sorted(event.entries, key=entry_order):
        try:
            certificate = scorer.used[entry][0]
            name = entry.class_name or _by_rating(entry, certificate, event, edition)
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
        if race.class_name and match_key(race.class_name) not in classes:
            known = [each.name for each in classes.values() if each.name]
            problems.append(
                f'{race.where}: no class is named "{race.class_name}"'
                + suggest(race.class_name, known)
            )
    if problems:
        raise InputError(*problems)
    keys = list(classes) if event.classes else sorted(classes, key=natural_key)
    return [(classes[key], members[key]) for key in keys if members[key]]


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
        for finish in (race.finishes or ()) if race.class_name else ():
            name = race.class_name or ""
            names.setdefault(finish.entry, {}).setdefault(match_key(name), name)
    return {entry: found.popitem()[1] for entry, found in names.items() if len(found) == 1}


def _by_limit(classes: Sequence[FleetClass]) -> list[FleetClass]:
    return sorted(classes, key=lambda each: each.up_to or float("inf"))


def _by_rating(entry: Entry, certificate: Certificate, event: Event, edition: Edition) -> str:
    if not any(each.up_to for each in event.classes):
        return event.classes[0].name if len(event.classes) == 1 else ""
    basis = event.class_by or edition.default_option
    if basis is None:
        raise InputError('up_to needs class_by: "CDL", or an option whose ToT decides')
    if basis.upper() == "CDL":
        rating = certificate.particulars.get("CDL")
    else:
        option = edition.option(basis)
        found = handicap(certificate, option, edition)
        rating = found.tod if basis.casefold() == (option.tod_field or "").casefold() else found.tot
        if rating and not any(
            rating / _FAR < (c.up_to or 0) < rating * _FAR for c in event.classes
        ):
            raise InputError(
                f"{entry.label} has {plain(rating)} for {basis}, which is on another scale than "
                "up_to; give class_by a ToD field such as APHD, or give up_to as a ToT"
            )
    fitting = [c for c in _by_limit(event.classes) if rating and rating <= (c.up_to or rating)]
    if not fitting or (fitting[0].up_to is None and len(fitting) > 1):
        hers = plain(rating) if rating else "she has none"
        raise InputError(f"{entry.label} fits no one class by {basis} ({hers}); name her class")
    return fitting[0].name


def describe(event: Event, edition: Edition) -> tuple[str, ...]:
    """Each class with its limits, which results must state (FinRating 6.5)."""
    if not any(each.up_to for each in event.classes):
        return tuple(each.name for each in event.classes)
    described = []
    for below, each in pairwise([FleetClass(name=""), *_by_limit(event.classes)]):
        limits = [
            f"{word} {plain(c.up_to)}" for word, c in (("over", below), ("up to", each)) if c.up_to
        ]
        described.append(
            f"{each.name}: {event.class_by or edition.default_option} {', '.join(limits)}"
        )
    return tuple(described)
