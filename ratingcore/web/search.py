"""Finding boats by a part of a name, as someone types it."""

from collections.abc import Iterable

import attrs

from ratingcore.model.certificate import Certificate
from ratingcore.model.lookup import match_key, natural_key


@attrs.frozen(kw_only=True)
class FoundBoat:
    ref: str
    sail_number: str
    name: str
    boat_type: str
    family: str
    season: int | None


@attrs.frozen(kw_only=True)
class FoundBoats:
    """The boats that fit, the likeliest first. `total` also counts those beyond the limit."""

    boats: tuple[FoundBoat, ...]
    total: int


def search(fleet: Iterable[Certificate], text: str) -> list[Certificate]:
    """Each word must be in her name, sail number, type or reference."""
    words, whole = list(filter(None, map(match_key, text.split()))), match_key(text)
    found = []
    for each in fleet:
        own = [match_key(each.name), *map(match_key, each.sail_numbers)]
        names = " ".join([*own, match_key(each.boat_type), match_key(each.ref)])
        if whole in names or all(word in names for word in words):
            rank = (
                bool(whole) and whole not in own,
                not any(name.startswith(whole) for name in own),
                not any(whole in name for name in own),
            )
            found.append(((*rank, own[0], natural_key(each.sail_number)), each))
    return [each for _, each in sorted(found, key=lambda pair: pair[0])]


def found_boats(fleet: Iterable[Certificate], text: str, limit: int) -> FoundBoats:
    found, names = search(fleet, text), attrs.fields_dict(FoundBoat)
    boats = (FoundBoat(**{name: getattr(each, name) for name in names}) for each in found[:limit])
    return FoundBoats(boats=tuple(boats), total=len(found))
