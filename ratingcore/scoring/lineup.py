"""Which races count for a class, and how each of its boats finished in them."""

from collections.abc import Iterator, Sequence

import attrs

from ratingcore.model.errors import InputError
from ratingcore.model.event import Entry, Event, Finish, FleetClass, Race
from ratingcore.model.lookup import match_key
from ratingcore.model.notices import warning
from ratingcore.scoring.classes import Division
from ratingcore.scoring.regatta import Regatta


def races_of(event: Event, fleet_class: FleetClass) -> list[Race]:
    key = match_key(fleet_class.name)
    return [r for r in event.races if not r.class_name or match_key(r.class_name) == key]


def counted_races(
    regatta: Regatta, fleet_class: FleetClass, entries: Sequence[Entry]
) -> Iterator[Race]:
    """The class's races that are scored: RRS 90.3(a)."""
    members, fewest = set(entries), regatta.event.instructions.fewest_starters
    for race in races_of(regatta.event, fleet_class):
        title = _title(race, fleet_class)
        finishes = [finish for finish in race.finishes or () if finish.entry in members]
        finishers = [finish for finish in finishes if finish.may_have_finished]
        if race.abandoned or not finishes:
            why = "was abandoned" if race.abandoned else "has no finishes"
            regatta.notices.append(f"{title} {why}, and is not counted.")
        elif not finishers:
            regatta.notices.append(f"{title} has no finisher, and is not counted (RRS 90.3(a)).")
        elif (starters := sum(finish.came for finish in finishes)) < fewest:
            regatta.notices.append(
                f"{title} has {starters} of the {fewest} starters that it needs, "
                "and is not counted."
            )
        else:
            if all(finish.elapsed is None for finish in finishers):
                first = finishers[0]
                regatta.notices.append(
                    warning(
                        f"{title} has no finish time, and counts only if a boat finished "
                        f"(RRS 90.3(a)). {first.entry.label} is taken to have; if not, "
                        "give her DNF."
                    )
                )
            yield race


def finishes_of(regatta: Regatta, race: Race, entries: Sequence[Entry]) -> list[Finish]:
    """One finish for each entry. A boat that is not on the sheet did not come."""
    listed = {finish.entry: finish for finish in race.finishes or ()}
    if missing := [entry.label for entry in entries if entry not in listed]:
        regatta.notices.append(
            f"{race.name}: not on the finish sheet, so DNC: {', '.join(missing)}."
        )
    return [listed.get(entry) or Finish(entry=entry, code="DNC") for entry in entries]


def after_protests(regatta: Regatta, race: Race, finishes: Sequence[Finish]) -> list[Finish]:
    """The finishes, with DSQ for each boat that a protest disqualifies from this race."""
    decisions = regatta.decisions_in(race)
    ruled = []
    for finish in finishes:
        decision = decisions.get(finish.entry)
        is_disqualified = decision and decision.ruling.outcome == "disqualified"
        if is_disqualified and finish.came and finish.code != "DNE":
            finish = attrs.evolve(finish, code="DSQ", points=None, redress=None)
        ruled.append(finish)
    return ruled


def unheeded_classes(event: Event, division: Division) -> Iterator[str]:
    """A finish sheet's class column puts no boat in a class, so it must not disagree."""
    class_of = {entry: each.name for each, entries in division for entry in entries}
    known = {match_key(name) for name in class_of.values()}
    for race in event.races:
        stated = [
            finish
            for finish in race.finishes or ()
            if finish.class_name
            and match_key(finish.class_name) != match_key(finish.entry.certificate.boat_type)
        ]
        several = len({match_key(finish.class_name) for finish in stated}) > 1
        gives_types = event.scale and len(stated) < sum(
            bool(f.class_name) for f in race.finishes or ()
        )
        for finish in stated:
            theirs, hers = match_key(finish.class_name), class_of[finish.entry]
            if gives_types and (her_type := finish.entry.certificate.boat_type):
                raise InputError(
                    f"{finish.where}: {finish.entry.label} is entered as {her_type}, and this row "
                    f"says {finish.class_name}; correct one"
                )
            if theirs in known and theirs != match_key(hers):
                raise InputError(
                    f"{finish.where}: {finish.entry.label} is in class {hers}, and this row says "
                    f"{finish.class_name}; correct one"
                )
        if several and known == {""}:
            yield (
                warning(
                    f"{stated[0].where}: the sheet has several classes, but all boats are "
                    "scored together; to score them apart, give each entry her class."
                )
            )


def _title(race: Race, fleet_class: FleetClass) -> str:
    if fleet_class.name:
        return f"{race.name} ({fleet_class.name})"
    return race.name


def strays(event: Event, division: Division) -> Iterator[str]:
    """Boats on the sheet of another class's race, unless a race of their own class lists them."""
    class_of = {entry: each for each, entries in division for entry in entries}
    listed = {
        (race.name, finish.entry): finish
        for race in event.races
        for finish in race.finishes or ()
        if match_key(race.class_name or "") in ("", match_key(class_of[finish.entry].name))
    }
    for race in (race for race in event.races if race.class_name):
        for finish in race.finishes or ():
            own = listed.get((race.name, finish.entry))
            is_elsewhere = match_key(race.class_name or "") != match_key(
                class_of[finish.entry].name
            )
            if own is None or (is_elsewhere and _adds_a_decision(finish, own)):
                yield (
                    f"{finish.where}: {finish.entry.label} is in class "
                    f"{class_of[finish.entry].name}, and this sheet is for {race.class_name}; "
                    "move her row"
                )


def _adds_a_decision(stray: Finish, own: Finish) -> bool:
    has_code = stray.code not in (None, "DNC", own.code)
    return has_code or stray.penalty not in (None, own.penalty)
