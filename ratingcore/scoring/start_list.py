"""Each boat's start in the races that have staggered starts."""

from datetime import timedelta
from operator import itemgetter
from typing import ClassVar

import attrs

from ratingcore.model.errors import InputError
from ratingcore.model.event import Event, Finish, Race
from ratingcore.model.reading import FromTables
from ratingcore.scoring import classes
from ratingcore.scoring.certificates import raced_on
from ratingcore.scoring.corrections import Corrector
from ratingcore.scoring.lineup import races_of
from ratingcore.scoring.race import move_numbers_until
from ratingcore.scoring.regatta import Regatta
from ratingcore.scoring.rules import Rules
from ratingcore.scoring.runner import Runner


@attrs.frozen(kw_only=True)
class StartTime:
    race: str
    class_name: str
    sail_number: str
    name: str
    delay_seconds: int
    start: str | None


@attrs.frozen(kw_only=True)
class StartList(FromTables):
    """Each boat's start in an event's pursuit races. `notes` are to be told to the competitors.

    This is the result of `start_list`.

    Example:
        >>> ratingcore.start_list("examples/event/pursuit.toml").starts[0].delay_seconds
        0
    """

    result_kind: ClassVar[str] = "starts"

    name: str
    starts: tuple[StartTime, ...]
    notes: tuple[str, ...]
    notices: tuple[str, ...]


def list_starts(event: Event, rules: Rules) -> StartList:
    regatta = Regatta(event, rules)
    starts: list[StartTime] = []
    notes: list[str] = []
    for fleet_class, entries in classes.divide(regatta):
        for race in races_of(event, fleet_class):
            move_numbers_until(regatta, race, fleet_class, entries)
            held = {entry: raced_on(Finish(entry=entry), race) for entry in entries}
            boats = [
                Runner(entry=e, certificate=regatta.rated_as(e, held[e], race)) for e in entries
            ]
            delays = Corrector(regatta, race, boats).delays(notes)
            if delays is None:
                continue
            starts += (
                StartTime(
                    race=race.name,
                    class_name=fleet_class.name,
                    sail_number=entry.sail_number,
                    name=entry.name,
                    delay_seconds=delay,
                    start=_time_of_start(race, delay),
                )
                for delay, entry in sorted(zip(delays, entries, strict=True), key=itemgetter(0))
            )
    if not starts:
        raise InputError(
            f'{event.source}: a start list needs entries and a race with method = "pursuit", '
            "or with another method that has delays"
        )
    return StartList(
        name=event.name,
        starts=tuple(starts),
        notes=tuple(dict.fromkeys(notes)),
        notices=tuple(dict.fromkeys(regatta.notices)),
    )


def _time_of_start(race: Race, delay: int) -> str | None:
    if race.start is None:
        return None
    return (race.start + timedelta(seconds=delay)).isoformat()
