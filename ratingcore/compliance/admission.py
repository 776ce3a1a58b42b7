"""Holds a boat to a rule set's vocabulary, whether a file or a program gave her."""

from collections.abc import Iterable, Mapping
from typing import Any

import attrs

from ratingcore.model.boat import Boat, NoticeOfRace
from ratingcore.model.errors import InputError, located
from ratingcore.model.presentation import Presentation
from ratingcore.model.released import (
    BoatKeywords,
    NoticeKeywords,
    details_as_keywords,
    keywords_as_details,
)
from ratingcore.model.renamed import Features, Renamed
from ratingcore.model.sail import Sail
from ratingcore.model.symbols import BOAT_SIZES, SAIL
from ratingcore.model.vocabulary import MEASURED, Section, Vocabulary, with_defaults


def admit(presented: Presentation, vocabulary: Vocabulary) -> Presentation:
    """The boat with each declared value checked and under its own name, and with the defaults."""
    try:
        boat = _admitted(presented.boat, vocabulary)
        others = [
            reading._replace(boat=_admitted(reading.boat, vocabulary))
            for reading in presented.other_readings
        ]
    except InputError as error:
        raise located(presented.boat.source or presented.boat.name, error) from None
    return presented._replace(boat=boat, other_readings=tuple(others))


def _admitted(boat: Boat, vocabulary: Vocabulary) -> Boat:
    changes: dict[str, Any] = _details(boat, BoatKeywords, vocabulary, "boat")
    notice = _details(boat.race, NoticeKeywords, vocabulary, "notice")
    if boat.race.declared:
        notice["declared"] = vocabulary.checked("race fact", boat.race.declared)
    if notice:
        changes["race"] = attrs.evolve(boat.race, **notice)
    if sizes := _declared(boat.measurements, vocabulary, MEASURED, figures=True):
        changes["measurements"] = sizes
    if features := _declared(
        boat.features, vocabulary, ("fact", "input", *MEASURED), figures=False
    ):
        changes["features"] = Features(features, features.as_given)
    if boat.sails and vocabulary.own("sail"):
        changes["sails"] = [_sail(sail, vocabulary) for sail in boat.sails]
    for held in filter(None, (boat.certificate, boat.table_type)):
        held.refuse_unknown_details(vocabulary)
    if boat.certificate and features:
        boat.certificate.refuse_other_figures(features)
    if boat.certificate and boat.certificate.details:
        changes["certificate"] = boat.certificate.under(vocabulary, defaults=False)
    if row := boat.table_type:
        row = row.under(vocabulary, defaults=False)
        details = with_defaults(vocabulary.own("table"), row.details)
        changes["table_type"] = attrs.evolve(row, details=details)
    if not changes:
        return boat
    return attrs.evolve(boat, **changes)


def _details(
    value: Boat | NoticeOfRace, keywords: type, vocabulary: Vocabulary, section: Section
) -> dict[str, Any]:
    """The fields that change once the details are checked."""
    given = keywords_as_details(value, keywords)
    for name, detail in value.details.items():
        if given.setdefault(name, detail) != detail:
            raise InputError(f"{name} is given twice; keep one")
    details = with_defaults(vocabulary.own(section), vocabulary.checked(section, given))
    if not details:
        return {}
    return {"details": details} | details_as_keywords(details, keywords)


def _sail(sail: Sail, vocabulary: Vocabulary) -> Sail:
    if sizes := _declared(sail.measurements, vocabulary, ["sail"], figures=True):
        return attrs.evolve(sail, measurements=sizes)
    return sail


def _declared(
    given: Mapping[str, Any], vocabulary: Vocabulary, sections: Iterable[Section], *, figures: bool
) -> Renamed | None:
    """The figures, or else the flags and words, once checked. None if no term is among them."""
    values: dict[str, Any] = {}
    as_given = dict(getattr(given, "as_given", {}))
    has_declared = False
    for key, value in given.items():
        name = key
        own = [section for section in sections if vocabulary.is_own(section, key)]
        if figures and not own and key not in BOAT_SIZES and key not in SAIL:
            # It may be a figure that every rule set tolerates.
            own = list(sections)
        found = own and vocabulary.find(own, key)
        if found and ("fact" in own or "input" in own or found[1].is_figure == figures):
            name, term = found
            value, has_declared = term.checked(name, value), True
        if name in values:
            raise InputError(f"{name} is given twice; keep one")
        values[name] = value
        if name != key:
            as_given[key] = value
    if not has_declared:
        return None
    return Renamed(values, as_given)
