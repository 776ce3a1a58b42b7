"""The method of a level class, which every rule set has: boats are placed as they finish."""

from collections.abc import Sequence

from ratingcore.model.correction import Corrected, Correction
from ratingcore.model.errors import InputError
from ratingcore.model.event import FINISH_ORDER, Finish, Race
from ratingcore.plugins.hooks import ScoringMethod

METHOD = ScoringMethod(
    FINISH_ORDER, lambda start: Correction([Corrected(each.elapsed) for each in start.runners])
)


def refuse_what_needs_times(race: Race, method: ScoringMethod, finishes: Sequence[Finish]) -> None:
    """Places cannot be corrected or held to a limit, and laps cannot have staggered starts."""
    has_places = any(finish.has_only_a_place for finish in finishes)
    if has_places and (method.id != FINISH_ORDER or race.time_limit):
        needy = "time_limit" if method.id == FINISH_ORDER else method.id
        raise InputError(f"{race.where}: it has only places, and {needy} needs times")
    if method.delays and len({finish.laps for finish in finishes if finish.elapsed}) > 1:
        raise InputError(f'{race.where}: {method.id} has no average laps; use "{FINISH_ORDER}"')
