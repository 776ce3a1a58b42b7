"""A race that is scored again on another rating, with the times as they were sailed."""

from collections.abc import Iterable

import attrs

from ratingcore.model.event import Finish, Race
from ratingcore.model.released import NOT_RESCORED
from ratingcore.scoring.regatta import Regatta


def plain_method(regatta: Regatta, race: Race) -> str:
    """Time on time, unless the race is on distance, by a formula or on a scale of its own."""
    edition = regatta.rules.edition(race.ruleset or regatta.event.ruleset, regatta.season)
    own = race.method or edition.default_method
    option = edition.options.get((race.option or edition.default_option or "").casefold())
    is_written = own in edition.written("method")
    if own == "time-on-distance" or is_written or (option and option.gives == "number"):
        return race.method
    if "time-on-time" in regatta.rules.methods(edition):
        return "time-on-time"
    return race.method


def rerated(
    regatta: Regatta, race: Race, option: str | None, method: str, finishes: Iterable[Finish]
) -> Race:
    """Each finish has her time from her own start. The race's wind still chooses among bands."""
    settings = {
        name: value
        for name, value in race.settings.items()
        if method == race.method and name not in NOT_RESCORED
    }
    return Race(
        name=race.name,
        where=race.where,
        class_name=race.class_name,
        start=race.start,
        ruleset=race.ruleset,
        method=method,
        settings=settings,
        option=option,
        wind=race.wind if race.wind and _is_group_of_bands(regatta, option) else None,
        facts=race.facts,
        distance=race.miles,
        weight=race.weight,
        discardable=race.discardable,
        finishes=tuple(
            attrs.evolve(f, own_start=True, recorded_number=None, number_used=None)
            for f in finishes
        ),
    )


def _is_group_of_bands(regatta: Regatta, name: str | None) -> bool:
    editions = regatta.rules.every_edition(regatta.season)
    bands = (option.band for edition in editions for option in edition.options.values())
    return any(band and band.group == (name or "").casefold() for band in bands)
