"""Puts a fleet into a rule set's divisions."""

from collections.abc import Callable, Iterable, Sequence
from typing import ClassVar

import attrs

from ratingcore.model.certificate import Certificate, Fleet
from ratingcore.model.edition import Edition, in_season, season_notices
from ratingcore.model.errors import InputError, located
from ratingcore.model.lookup import natural_key
from ratingcore.model.notices import warning
from ratingcore.model.reading import FromTables
from ratingcore.model.written import Division
from ratingcore.rating.handicaps import handicap
from ratingcore.rating.rate import by_season

Place = Callable[[Certificate, Edition], tuple[str | None, tuple[str, ...]]]


@attrs.frozen(kw_only=True)
class DividedBoat:
    """Without a `division`, `missing` names the facts that would tell; or else she fits none."""

    ref: str
    sail_number: str
    name: str
    boat_type: str
    division: str | None
    missing: tuple[str, ...]
    rating: float | None


@attrs.frozen(kw_only=True)
class DivisionSize:
    """A division, with the lowest, middle and highest rating among its boats."""

    name: str
    when: str | None
    clause: str
    size: int
    lowest: float | None
    median: float | None
    highest: float | None


@attrs.frozen(kw_only=True)
class Divisions(FromTables):
    """Each boat's division. `option` is the one whose ratings show the spread.

    This is the result of `divide`. It is `complete` unless a boat lacks a fact that decides.

    Example:
        >>> engine = ratingcore.Engine(["examples/rules/sportboats.toml"])
        >>> result = ratingcore.divide("examples/fleet.json", "sportboats", engine=engine)
        >>> [each.name for each in result.divisions]
        ['Sportboat', 'Open']
    """

    result_kind: ClassVar[str] = "divide"

    ruleset: str
    option: str | None
    complete: bool
    divisions: tuple[DivisionSize, ...]
    boats: tuple[DividedBoat, ...]
    errors: tuple[str, ...]
    notices: tuple[str, ...]


def divide_fleet(
    fleet: Fleet,
    edition_for: Callable[[int | None], Edition],
    place: Place,
    season: int | None,
    option: str | None,
) -> Divisions:
    errors, boats, editions = list(fleet.rejected), [], []
    for year, group in by_season(fleet.distinct(), season).items():
        edition = edition_for(year)
        if not edition.divisions:
            raise InputError(
                f"{edition.ruleset} has no divisions{in_season(year)}; "
                "add [[divisions]] to its file"
            )
        editions.append(edition)
        option = option or edition.usual_option
        for certificate in group:
            try:
                division, missing = place(certificate, edition)
            except InputError as error:
                errors += located(f"{certificate.source}: {certificate.label}", error).problems
                division, missing = None, ()
            boats.append(
                DividedBoat(
                    ref=certificate.ref,
                    sail_number=certificate.sail_number,
                    name=certificate.name,
                    boat_type=certificate.boat_type,
                    division=division,
                    missing=missing,
                    rating=_rating(certificate, option, edition),
                )
            )
    boats.sort(key=lambda boat: (natural_key(boat.sail_number), boat.name.casefold(), boat.ref))
    editions.sort(key=lambda edition: edition.asked or 0)
    known = {each.name: each for edition in editions for each in edition.divisions}
    notices = [*fleet.notices, *season_notices(editions)]
    if len({edition.divisions for edition in editions}) > 1:
        notices.append(
            warning("the boats are of years whose divisions differ; give --season for one.")
        )
    return Divisions(
        ruleset=editions[0].ruleset,
        option=option,
        complete=not any(boat.missing for boat in boats),
        divisions=tuple(_size(each, boats) for each in known.values()),
        boats=tuple(boats),
        errors=tuple(errors),
        notices=tuple(dict.fromkeys(notices)),
    )


def _rating(certificate: Certificate, name: str | None, edition: Edition) -> float | None:
    """It only shows the spread, so a boat may lack it."""
    if name is None:
        return None
    option = edition.option(name)
    try:
        found = handicap(certificate, option, edition)
    except InputError:
        return None
    number: float | None = getattr(found, option.gives or "tod")
    return number


def _size(division: Division, boats: Iterable[DividedBoat]) -> DivisionSize:
    members = [boat for boat in boats if boat.division == division.name]
    ratings: Sequence[float | None] = sorted(b.rating for b in members if b.rating is not None)
    ratings = ratings or [None]
    return DivisionSize(
        name=division.name,
        when=str(division.when) if division.when else None,
        clause=division.clause,
        size=len(members),
        lowest=ratings[0],
        median=ratings[len(ratings) // 2],
        highest=ratings[-1],
    )
