"""Which certificate a boat races on: ORC 301.6, 303.4 and 303.5."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ratingcore.model.certificate import Certificate
from ratingcore.model.errors import InputError
from ratingcore.model.event import CUSTOM, Entry, Event, Finish, Race
from ratingcore.model.notices import warning


def raced_on(finish: Finish, race: Race) -> Certificate:
    """The one that her row or her entry names; or else the one in force on the race's day."""
    entry = finish.entry
    if finish.certificate or entry.pinned:
        return finish.certificate or entry.certificate
    if valid := entry.valid_on(race.day):
        return valid
    if finish.elapsed is None or race.option == CUSTOM:
        return entry.certificate
    listed = " and ".join(f"{each.ref or 'one'} ({each.source})" for each in entry.history)
    remedy = "name one by its reference, or keep one" if race.day else "give the race's start"
    raise InputError(f"{finish.where}: {entry.label} has several certificates, {listed}; {remedy}")


def warnings_on(finish: Finish, race: Race, season: int | None) -> Iterator[str]:
    """Whatever makes her certificate doubtful for this race. `season` is the event's own."""
    held, day = raced_on(finish, race), race.day
    if day is None or finish.elapsed is None or race.option == CUSTOM or finish.recorded_number:
        return
    said = warning(f"{race.name}: {finish.entry.label} is scored on a certificate")
    valid = finish.entry.valid_on(day)
    if valid and valid is not held:
        yield f"{said} that is named, {held.ref}, though {valid.ref} was in force (ORC 303.5)."
    elif held.issued and held.issued.date() > day and finish.official is None:
        yield f"{said} of {held.issued:%Y-%m-%d}, which is after the race; give the one she held."
    elif held.issued and held.issued.date() == day and finish.entry.history[1:]:
        yield f"{said} issued that very day, {held.ref}; name her earlier one if she raced on that."
    elif held.valid_until and held.valid_until < day:
        yield f"{said} that expired on {held.valid_until} (ORC 303.4)."
    elif not held.valid_until and held.season and held.season < day.year and held.season != season:
        yield (
            warning(
                f"{race.name} is sailed in {day.year} on numbers of {held.season} "
                "(ORC 303.4); if that season still runs, give it as the event's season."
            )
        )


def certificates_used(
    races: Sequence[Race], entries: Sequence[Entry]
) -> dict[Entry, list[Certificate]]:
    """Each boat's certificates in the order of the races. One with no time has her entry's."""
    used: dict[Entry, list[Certificate]] = {entry: [] for entry in entries}
    for race in races:
        for finish in race.finishes or ():
            if finish.elapsed is not None:
                used[finish.entry].append(raced_on(finish, race))
    first_day = min((race.day for race in races if race.day), default=None)
    for entry, certificates in used.items():
        if not certificates:
            valid = None if entry.pinned else entry.valid_on(first_day)
            certificates.append(valid or entry.certificate)
    return used


def rating_year(event: Event, used: dict[Entry, list[Certificate]]) -> tuple[int | None, list[str]]:
    """The year of most certificates, and a warning if there are others (ORC 303.4)."""
    pairs = dict.fromkeys(
        (entry, event.season if event.season and each.could_be_of(event.season) else each.season)
        for entry, certificates in used.items()
        for each in certificates
        if each.season
    )
    years = Counter(year for _, year in pairs)
    usual = max(years, key=lambda year: (years[year], year), default=None)
    if len(years) < 2:
        return usual, []
    odd = ", ".join(sorted(f"{entry.label} ({year})" for entry, year in pairs if year != usual))
    return usual, [warning(f"mixed rating years (ORC 303.4): most are {usual}, but not {odd}.")]
