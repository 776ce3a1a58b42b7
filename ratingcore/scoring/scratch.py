"""A scratch sheet: the time that one boat owes each of the others."""

from collections.abc import Callable
from typing import ClassVar

import attrs

from ratingcore.formulas.equivalents import Equivalents
from ratingcore.model.detail import optional
from ratingcore.model.errors import InputError
from ratingcore.model.reading import FromTables
from ratingcore.model.rounding import half_up
from ratingcore.rating.rate import RatedBoat, Rating


@attrs.frozen(kw_only=True)
class Allowed:
    """Seconds that the reference boat owes this one: for each hour that it sails, and each mile."""

    sail_number: str
    name: str
    tod: float | None
    tot: float | None
    number: float | None = optional()
    per_hour: float | None
    per_mile: float | None


@attrs.frozen(kw_only=True)
class ScratchSheet(FromTables):
    """Time owed by one boat to each of the others, from the fastest down.

    This is the result of `scratch_sheet`.

    Example:
        >>> ratingcore.scratch_sheet("examples/fleet.json", option="aph").boats[0].per_hour
        0.0
    """

    result_kind: ClassVar[str] = "scratch"

    option: str
    reference: str
    boats: tuple[Allowed, ...]
    errors: tuple[str, ...]
    notices: tuple[str, ...]


def time_owed(
    rating: Rating, reference: object | None, equivalents: Callable[[RatedBoat], Equivalents]
) -> ScratchSheet:
    boats = [(boat, equivalents(boat)) for boat in rating.boats if boat.handicaps]
    if any(each.slowness is None for _, each in boats):
        raise InputError(
            f"{boats[0][0].handicaps[0].option} is on a scale of its own, "
            "and a scratch sheet needs "
            "a ToD or a ToT, or a method that is written as a formula"
        )
    boats.sort(key=lambda pair: (-(pair[1].tot or 0), pair[1].tod or 0))
    chosen = [pair for pair in boats if reference is None or pair[0].certificate is reference]
    if not chosen:
        raise InputError(*rating.errors)
    owing, own = chosen[0]

    def allowed(boat: RatedBoat, hers: Equivalents) -> Allowed:
        per_hour, per_mile = None, None
        if own.tot and hers.tot:
            per_hour = half_up(3600 * (own.tot / hers.tot - 1), 1)
        if own.tod is not None and hers.tod is not None:
            per_mile = half_up(hers.tod - own.tod, 1)
        handicap = boat.handicaps[0]
        return Allowed(
            sail_number=boat.sail_number,
            name=boat.name,
            tod=handicap.tod,
            tot=handicap.tot,
            number=handicap.number,
            per_hour=per_hour,
            per_mile=per_mile,
        )

    return ScratchSheet(
        option=owing.handicaps[0].option,
        reference=owing.certificate.label,
        boats=tuple(allowed(*pair) for pair in boats),
        errors=rating.errors,
        notices=rating.notices,
    )
