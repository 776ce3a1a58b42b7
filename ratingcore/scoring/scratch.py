"""A scratch sheet: the time that one boat owes each of the others."""

from typing import ClassVar

import attrs

from ratingcore.model.errors import InputError
from ratingcore.model.rounding import half_up
from ratingcore.rating.rate import RatedBoat, Rating


@attrs.frozen(kw_only=True)
class Allowed:
    """Seconds that the reference boat owes this one: for each hour that it sails, and each mile."""

    sail_number: str
    name: str
    tod: float | None
    tot: float | None
    per_hour: float | None
    per_mile: float | None


@attrs.frozen(kw_only=True)
class ScratchSheet:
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


def time_owed(rating: Rating, reference: object | None) -> ScratchSheet:
    boats = [boat for boat in rating.boats if boat.handicaps]
    boats.sort(key=lambda boat: (-(boat.handicaps[0].tot or 0), boat.handicaps[0].tod or 0))
    chosen = [boat for boat in boats if reference is None or boat.certificate is reference]
    if not chosen:
        raise InputError(*rating.errors)
    own = chosen[0].handicaps[0]
    if own.number is not None:
        raise InputError(
            f"{own.option} is on a scale of its own, and a scratch sheet needs a ToD or a ToT"
        )

    def allowed(boat: RatedBoat) -> Allowed:
        tod, tot = boat.handicaps[0].tod, boat.handicaps[0].tot
        return Allowed(
            sail_number=boat.sail_number,
            name=boat.name,
            tod=tod,
            tot=tot,
            per_hour=half_up(3600 * (own.tot / tot - 1), 1) if own.tot and tot else None,
            per_mile=half_up(tod - own.tod, 1) if own.tod and tod else None,
        )

    return ScratchSheet(
        option=own.option,
        reference=chosen[0].certificate.label,
        boats=tuple(map(allowed, boats)),
        errors=rating.errors,
        notices=rating.notices,
    )
