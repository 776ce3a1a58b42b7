"""What an event's sailing instructions change in appendix A."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from ratingcore.model.written import Source

DiscardsBy = Literal["all", "discardable"]


class Instructions(NamedTuple):
    """`points` is the formula for a place, and `codes` are those for the codes that have their own.

    `discards_by` says which races count towards a discard. `average_without` are the codes whose
    races an average for redress leaves out. `own_codes` are the club's own among `codes`.
    """

    points: Source | None = None
    highest_wins: bool = False
    codes: Mapping[str, Source] = {}
    fewest_races: int = 0
    fewest_starters: int = 0
    discards_by: DiscardsBy = "all"
    average_without: tuple[str, ...] = ()
    own_codes: tuple[str, ...] = ()


class TimeLimit(NamedTuple):
    """Seconds, or a formula that gives them. They count from her own start, unless `by_clock`."""

    seconds: int | Source
    by_clock: bool = False
