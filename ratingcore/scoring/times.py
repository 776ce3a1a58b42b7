"""Each boat's time and certificate in one race, as a scoring method is given them."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from ratingcore.model.certificate import Certificate
from ratingcore.model.event import CUSTOM, Entry, Finish, Race
from ratingcore.model.notices import warning
from ratingcore.model.rounding import whole
from ratingcore.model.vocabulary import OWN_NUMBER
from ratingcore.scoring.certificates import raced_on, warnings_on
from ratingcore.scoring.regatta import Regatta
from ratingcore.scoring.runner import Runner


def runners_of(
    regatta: Regatta, race: Race, finishes: Sequence[Finish], renewed: Mapping[Entry, Certificate]
) -> list[Runner]:
    """One for each finish. Her `elapsed` includes any time penalty, and is 0 without a time.

    A boat that sailed fewer laps than the most is given her time for as many.
    """
    most = max((finish.laps or 0 for finish in finishes if finish.elapsed), default=0)
    return [
        Runner(
            entry=finish.entry,
            certificate=_rated(regatta, race, finish, renewed),
            elapsed=_seconds(finish, most),
            own_start=finish.own_start,
            delay=finish.delay,
            ranked=finish.is_ranked,
            remeasured=finish.entry in renewed,
            where=finish.where,
            recorded_number=None if finish.entry in renewed else finish.recorded_number,
            stated=finish.stated,
            number_used=finish.number_used,
            column_of_number=finish.column_of_number,
        )
        for finish in finishes
    ]


def _seconds(finish: Finish, most_laps: int) -> int:
    if not finish.elapsed:
        return 0
    seconds = finish.elapsed
    if finish.laps:
        seconds = whole(Decimal(seconds * most_laps) / finish.laps)
    return seconds + finish.time_penalty


def _rated(
    regatta: Regatta, race: Race, finish: Finish, renewed: Mapping[Entry, Certificate]
) -> Certificate:
    held = regatta.rated_as(finish.entry, renewed.get(finish.entry) or raced_on(finish, race), race)
    if finish.number_used is None:
        return held
    return held.declaring({OWN_NUMBER: finish.number_used})


def warn_of_certificates(regatta: Regatta, race: Race, finishes: Sequence[Finish]) -> None:
    for finish in finishes:
        if finish.entry not in regatta.renewed:
            if race.day:
                regatta.notices += warnings_on(finish, race, regatta.event.season)
        elif race.option == CUSTOM:
            regatta.notices.append(
                warning(
                    f"{race.name}: {finish.entry.label} keeps her entry's own number, which no "
                    "protest changes; give her the new one."
                )
            )
