"""Rates a fleet under one or several rule sets."""

from collections.abc import Callable, Sequence
from typing import ClassVar, NamedTuple

import attrs

from ratingcore.model.certificate import Certificate, Fleet
from ratingcore.model.detail import detail
from ratingcore.model.edition import Edition, season_notices
from ratingcore.model.errors import InputError, UnknownNumberError, located
from ratingcore.model.handicap import Handicap
from ratingcore.model.lookup import natural_key
from ratingcore.model.notices import warning
from ratingcore.model.option import Option
from ratingcore.model.reading import FromTables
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
class Rating(FromTables):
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
    ruleset_name: str = detail("")
    usual_option: str | None = detail()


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


class Request(NamedTuple):
    """What `rate` is asked for. With no `options`, it is every one that a boat should have."""

    ruleset: str
    options: Sequence[str]
    season: int | None
    wind_speed: float | None
    derive: bool
    explain: bool


def rate_fleet(
    fleet: Fleet, editions_for: Callable[[int | None], Sequence[Edition]], request: Request
) -> Rating:
    rater = _FleetRater(fleet, request)
    for year, group in by_season(fleet, request.season).items():
        try:
            offered = _offered(group, editions_for(year), request)
        except InputError as error:
            rater.errors += located(_who(group) if len(group) < len(fleet) else "", error).problems
            continue
        rater.rate(group, year, offered)
    return rater.rating()


def _offered(
    group: Sequence[Certificate], editions: Sequence[Edition], request: Request
) -> list[Offer]:
    names: Sequence[str | None] = request.options or (None,)
    named = (_offers_to(group, editions, name, request.wind_speed) for name in names)
    return list({id(each): (edition, each) for found in named for edition, each in found}.values())


class _FleetRater:
    def __init__(self, fleet: Fleet, request: Request) -> None:
        self._request = request
        self._edition = Edition(name="all rule sets")
        self._boats: list[RatedBoat] = []
        self._suspect: dict[str, list[Certificate]] = {}
        self.errors, self._notices = list(fleet.rejected), list(fleet.notices)

    def rate(
        self, group: Sequence[Certificate], year: int | None, offered: Sequence[Offer]
    ) -> None:
        request = self._request
        self._notices += season_notices(edition for edition, _ in offered)
        if offered and request.ruleset != "all":
            self._edition = offered[0][0]
        for edition, option in offered:
            self._notices += edition.band_notices(option, request.wind_speed)
            if request.options and option.note:
                self._notices.append(option.note)
        if not request.options:
            self._notices += unused_columns(group, [edition for edition, _ in offered])
        exact = derive_fleet(group, [option for _, option in offered])
        for certificate, row in zip(group, exact, strict=True):
            errors = len(self.errors)
            found = (
                self._handicap(certificate, *offer, tod)
                for offer, tod in zip(offered, row, strict=True)
            )
            handicaps = [each for each in found if each]
            if not handicaps and len(self.errors) == errors:
                self.errors.append(_nothing_for(certificate, request.ruleset, request.derive))
            self._boats.append(_rated(certificate, year, handicaps))

    def _handicap(
        self, certificate: Certificate, edition: Edition, option: Option, tod: float
    ) -> Handicap | None:
        request = self._request
        if not request.options and not _expected(certificate, option, edition, request.derive):
            return None
        try:
            found = handicap(certificate, option, edition, derive=request.derive, exact=tod)
        except InputError as error:
            # Among all rule sets, one whose facts she does not declare is simply not hers.
            is_not_hers = option.compute and request.ruleset == "all" and not request.options
            if not (is_not_hers and isinstance(error, UnknownNumberError)):
                self.errors += located(certificate.source, error).problems
            return None
        if not option.gives and _is_suspect(found, tod, option.divisor):
            self._suspect.setdefault(option.id, []).append(certificate)
        if not request.explain:
            return found
        why = explanation_of(certificate, option, edition, found, derive=request.derive)
        return attrs.evolve(found, explanation=why)

    def rating(self) -> Rating:
        boats = self._boats
        if not any(boat.handicaps for boat in boats):
            raise InputError(*dict.fromkeys(self.errors))
        warnings = (
            warning(
                f"the printed {name} does not follow from its weights for {_who(group)}; "
                "see `audit`, or give --derive."
            )
            for name, group in self._suspect.items()
        )
        boats.sort(key=lambda boat: (natural_key(boat.sail_number), boat.name.casefold(), boat.ref))
        return Rating(
            ruleset_name=self._edition.name,
            usual_option=self._edition.usual_option,
            ruleset=self._request.ruleset,
            boats=tuple(boats),
            errors=tuple(dict.fromkeys(self.errors)),
            notices=tuple(dict.fromkeys((*self._notices, *warnings))),
        )


def _is_suspect(found: Handicap, exact: float, divisor: float) -> bool:
    numbers = (("tod", found.tod, found.tod_origin), ("tot", found.tot, found.tot_origin))
    return any(
        value and origin == "printed" and fails_audit(value, number, exact, divisor)
        for number, value, origin in numbers
    )


def _who(group: Sequence[Certificate]) -> str:
    return first_and_more([certificate.label for certificate in group])


def _expected(certificate: Certificate, option: Option, edition: Edition, derive: bool) -> bool:
    """Whether a boat should have an option that nobody asked for by name."""
    if not option.applies_to(certificate.family):
        return False
    if option.compute or (option.model.has_weights and certificate.allowances):
        return True
    if option.gives:
        return not derive and printed_single(certificate, option, edition) is not None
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
