"""One odd cell of a feed costs a boat what rests on it, and never her printed numbers."""

from collections.abc import Mapping, Sequence

from ratingcore.model.allowances import Allowances
from ratingcore.model.errors import InputError
from ratingcore.model.notices import warning


def table_despite_damage(
    wind_speeds: Sequence[float], rows: Mapping[str, Sequence[float]], faults: list[str]
) -> Allowances:
    """The table, or else its sound rows. The first fault is added to `faults`."""
    try:
        return Allowances.from_rows(wind_speeds, rows)
    except InputError as error:
        faults += error.problems
    return Allowances.from_sound_rows(wind_speeds, rows)


def refuse_if_nothing_is_left(printed: Mapping[str, float], faults: Sequence[str]) -> None:
    if faults and not printed:
        raise InputError(*faults)


def notice(place: str, faults: Sequence[str]) -> str:
    return warning(f"{place}: {'; '.join(faults)}. Her other figures are used.")
