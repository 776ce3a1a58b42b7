"""Each boat's time and certificate in one race, as a scoring method is given them."""

from collections.abc import Mapping, Sequence

from ratingcore.model.certificate import Certificate
from ratingcore.model.event import CUSTOM, Entry, Finish, Race
from ratingcore.model.notices import warning
from ratingcore.scoring.certificates import raced_on, warnings_on
from ratingcore.scoring.regatta import Regatta
from ratingcore.scoring.runner import Runner


def runners_of(
    regatta: Regatta, race: Race, finishes: Sequence[Finish], renewed: Mapping[Entry, Certificate]
) -> list[Runner]:
    """One for each finish. Her `elapsed` includes any time penalty, and is 0 without a time."""
    return [
        Runner(
            entry=finish.entry,
            certificate=regatta.rated_as(
                finish.entry, renewed.get(finish.entry) or raced_on(finish, race), race
            ),
            elapsed=finish.elapsed + finish.time_penalty if finish.elapsed else 0,
            own_start=finish.own_start,
            delay=finish.delay,
            ranked=finish.is_ranked,
            remeasured=finish.entry in renewed,
            where=finish.where,
            recorded_number=None if finish.entry in renewed else finish.recorded_number,
            stated=finish.stated,
        )
        for finish in finishes
    ]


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
