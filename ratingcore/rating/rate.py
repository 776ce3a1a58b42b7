"""Rates a fleet under one or several rule sets."""

from collections.abc import Callable, Sequence
from typing import ClassVar

import attrs

from ratingcore.model.certificate import Certificate, Fleet
from ratingcore.model.detail import detail
from ratingcore.model.edition import Edition, season_notices
from ratingcore.model.errors import InputError, located
from ratingcore.model.handicap import Handicap
from ratingcore.model.lookup import natural_key
from ratingcore.model.notices import warning
from ratingcore.model.option import Option
from ratingcore.model.words import first_and_more
from ratingcore.rating.columns import unused_columns
from ratingcore.rating.explain import explain as explanation_of
from ratingcore.rating.handicaps import (
    derive_fleet,
    fails_audit,
    handicap,
    printed_numbers,
)
from ratingcore.rating.printed import option_as_printed
from ratingcore.rating.single import printed_single

Offer = tuple[Edition, Option]


@attrs.frozen(kw_only=True)
class RatedBoat:
    ref: str
    sail_number: str
    name: str
    boat_type: str
    season: int | None
    handicaps: tuple[Handicap, ...]
    certificate: Certificate = detail()


@attrs.frozen(kw_only=True)
class Rating:
    """Handicaps by boat. `errors` names each certificate or number that had to be left out.

    This is the result of `rate`.

    Example:
        >>> rating = ratingcore.rate("examples/fleet.json", option="aph")
        >>> len(rating.boats), rating.errors
        (6, ())
    """

    result_kind: ClassVar[str] = "rate"

    ruleset: str
    boats: tuple[RatedBoat, ...]
    errors: tuple[str, ...]
    notices: tuple[str, ...]


def by_season(
    fleet: Sequence[Certificate], season: int | None
) -> dict[int | None, list[Certificate]]:
    groups: dict[int | None, list[Certificate]] = {}
    for certificate in fleet:
        groups.setdefault(season or certificate.season, []).append(certificate)
    return groups


def offers(editions: Sequence[Edition], name: str | None, wind_speed: float | None) -> list[Offer]:
    """The options asked for, each once however many rule sets offer it."""
    found: dict[object, Offer] = {}
    errors = []
    for edition in editions:
        try:
            options = edition.select(name, wind_speed)
        except InputError as error:
            errors.append(error)
            continue
        for option in options:
            key = (option.id, id(option.compute or option.model))
            if key not in found or _listed(option) > _listed(found[key][1]):
                found[key] = (edition, option)
    if errors and not found:
        raise errors[0]
    return list(found.values())


def _offers_to(
    fleet: Sequence[Certificate], editions: Sequence[Edition], name: str | None, wind: float | None
) -> list[Offer]:
    """As `offers`; but among several rule sets, a field that none of them has is as printed."""
    unknown = name and not any(e.offers(name) or name.casefold() in e.withdrawn for e in editions)
    if name and unknown and wind is None and (option := option_as_printed(name, fleet)):
        if len(editions) > 1:
            return [(editions[0], option)]
        raise InputError(
            f'{editions[0].ruleset} has no option "{name}", though certificates print it; '
            "name the rule set that has it, or give --ruleset all"
        )
    return offers(editions, name, wind)


def _listed(option: Option) -> int:
    return len(option.fields) + bool(option.curve_field)


def rate_fleet(
    fleet: Fleet,
    ruleset: str,
    editions_for: Callable[[int | None], Sequence[Edition]],
    *,
    options: Sequence[str],
    season: int | None,
    wind_speed: float | None,
    derive: bool,
    explain: bool,
) -> Rating:
    boats: list[RatedBoat] = []
    suspect: dict[str, list[Certificate]] = {}
    errors, notices = list(fleet.rejected), list(fleet.notices)
    names: Sequence[str | None] = options or (None,)
    for year, group in by_season(fleet, season).items():
        try:
            editions = editions_for(year)
            named = (_offers_to(group, editions, name, wind_speed) for name in names)
            offered = list(
                {id(each): (edition, each) for found in named for edition, each in found}.values()
            )
        except InputError as error:
            errors += located(_who(group) if len(group) < len(fleet) else "", error).problems
            continue
        notices += season_notices(edition for edition, _ in offered)
        for edition, each in offered:
            notices += edition.band_notices(each, wind_speed)
            notices += filter(None, [each.note if options else ""])
        if not options:
            notices += unused_columns(group, [edition for edition, _ in offered])
        exact = derive_fleet(group, [each for _, each in offered])
        for certificate, row in zip(group, exact, strict=True):
            handicaps = []
            for (edition, each), tod in zip(offered, row, strict=True):
                if not options and not _expected(certificate, each, derive):
                    continue
                try:
                    found = handicap(certificate, each, edition, derive=derive, exact=tod)
                except InputError as error:
                    errors += located(certificate.source, error).problems
                    continue
                if not each.gives and _is_suspect(found, tod, each.divisor):
                    suspect.setdefault(each.id, []).append(certificate)
                if explain:
                    why = explanation_of(certificate, each, edition, found)
                    found = attrs.evolve(found, explanation=why)
                handicaps.append(found)
            if not options and not any(_expected(certificate, o, derive) for _, o in offered):
                errors.append(_nothing_for(certificate, ruleset, derive))
            boats.append(_rated(certificate, year, handicaps))
    if not any(boat.handicaps for boat in boats):
        raise InputError(*dict.fromkeys(errors))
    notices += (
        warning(
            f"the printed {name} does not follow from its weights for {_who(group)}; "
            "see `audit`, or give --derive."
        )
        for name, group in suspect.items()
    )
    boats.sort(key=lambda boat: (natural_key(boat.sail_number), boat.name.casefold(), boat.ref))
    return Rating(
        ruleset=ruleset,
        boats=tuple(boats),
        errors=tuple(dict.fromkeys(errors)),
        notices=tuple(dict.fromkeys(notices)),
    )


def _is_suspect(found: Handicap, exact: float, divisor: float) -> bool:
    numbers = (("tod", found.tod, found.tod_origin), ("tot", found.tot, found.tot_origin))
    return any(
        value and origin == "printed" and fails_audit(value, number, exact, divisor)
        for number, value, origin in numbers
    )


def _who(group: Sequence[Certificate]) -> str:
    return first_and_more([certificate.label for certificate in group])


def _expected(certificate: Certificate, option: Option, derive: bool) -> bool:
    """Whether a boat should have an option that nobody asked for by name."""
    if not option.applies_to(certificate.family):
        return False
    if option.compute or (option.model.has_weights and certificate.allowances):
        return True
    if option.gives:
        return not derive and printed_single(certificate, option) is not None
    return not derive and any(printed_numbers(certificate, option))


def _nothing_for(certificate: Certificate, ruleset: str, derive: bool) -> str:
    cause = "can be derived for her; leave out --derive" if derive else "is printed for her"
    return f"{certificate.source}: {certificate.label}: no number of {ruleset} {cause}"


def _rated(certificate: Certificate, season: int | None, handicaps: list[Handicap]) -> RatedBoat:
    return RatedBoat(
        ref=certificate.ref,
        sail_number=certificate.sail_number,
        name=certificate.name,
        boat_type=certificate.boat_type,
        season=season,
        handicaps=tuple(handicaps),
        certificate=certificate,
    )
