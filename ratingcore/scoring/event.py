"""Scores an event: each class's races, and then its series."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from operator import itemgetter

from ratingcore.model.errors import InputError, located
from ratingcore.model.event import Entry, Event, Finish, FleetClass, Race
from ratingcore.model.lookup import match_key
from ratingcore.model.notices import warning
from ratingcore.scoring import classes, points
from ratingcore.scoring.certificates import certificates_used, rating_year
from ratingcore.scoring.protests import rule_on
from ratingcore.scoring.race import Sailed, Scorer
from ratingcore.scoring.results import (
    BoatResult,
    Difference,
    RaceResult,
    RaceScore,
    Results,
    Standing,
)
from ratingcore.scoring.rules import Rules


def scorer_for(event: Event, rules: Rules) -> Scorer:
    used = certificates_used(in_sailed_order(event.races), event.entries)
    usual, warnings = rating_year(event, used)
    season = event.season or usual
    try:
        edition = rules.edition(event.ruleset, season)
    except InputError as error:
        raise located(f"{event.source}, ruleset", error) from None
    rulings = rule_on(event, edition)
    notices = [*event.notices, *warnings, *rulings.notices]
    return Scorer(event, rules, season, used, rulings, notices)


def in_sailed_order(races: Sequence[Race]) -> list[Race]:
    """Races with a start go by it. One without a start keeps its place among them."""
    starts = {race: race.start for race in races if race.start}
    if not all(start.tzinfo for start in starts.values()):
        starts = {race: start.replace(tzinfo=None) for race, start in starts.items()}
    by_start = iter(sorted(starts, key=starts.__getitem__))
    return [next(by_start) if race.start else race for race in races]


def races_of(event: Event, fleet_class: FleetClass) -> list[Race]:
    key = match_key(fleet_class.name)
    return [r for r in event.races if not r.class_name or match_key(r.class_name) == key]


def division_of(event: Event, rules: Rules) -> classes.Division:
    scorer = scorer_for(event, rules)
    return classes.divide(scorer, rules.edition(event.ruleset, scorer.season))


def score_event(event: Event, rules: Rules, division: classes.Division | None = None) -> Results:
    """A part of an event is scored in the `division` of the whole."""
    scorer = scorer_for(event, rules)
    edition = rules.edition(event.ruleset, scorer.season)
    division = division or classes.divide(scorer, edition)
    problems = list(_strays(event, division))
    scorer.notices.extend(_unheeded_classes(event, division))
    races: list[RaceResult] = []
    series: list[Standing] = []
    differences: list[Difference] = []
    for fleet_class, entries in division:
        sailed = []
        for race in _counted(scorer, fleet_class, entries):
            try:
                sailed.append(scorer.sail(race, fleet_class, entries))
            except InputError as error:
                if type(error) is not InputError:
                    raise
                problems += error.problems
        if problems or not sailed:
            continue
        order = _order_sailed(sailed, scorer.notices)
        for at in range(len(entries)):
            points.fill_averages([sailed[n].scores[at] for n in order])
        for each in sailed:
            races.append(_race_result(each, fleet_class, event.places_by_points))
            differences += _differences(each, races[-1])
        setting = event.discards if fleet_class.discards is None else fleet_class.discards
        discards = points.discards_after(setting, len(sailed))
        series += _series(sailed, order, entries, fleet_class, discards)
    if problems:
        raise InputError(*dict.fromkeys(problems))
    if not races:
        raise InputError(
            *event.errors, f"{event.source}: no race has a finisher, so none is scored"
        )
    if differences:
        scorer.notices.append(
            warning(f"{len(differences)} figures differ from the file's own results.")
        )
    return Results(
        name=event.name,
        ruleset=edition.ruleset,
        edition=edition.season,
        classes=classes.describe(event, edition),
        races=tuple(races),
        series=tuple(series),
        differences=tuple(differences),
        errors=event.errors,
        notices=tuple(dict.fromkeys(scorer.notices)),
    )


def _counted(scorer: Scorer, fleet_class: FleetClass, entries: Sequence[Entry]) -> Iterator[Race]:
    """The class's races that are scored: RRS 90.3(a)."""
    members = set(entries)
    for race in races_of(scorer.event, fleet_class):
        title = _title(race, fleet_class)
        finishes = [finish for finish in race.finishes or () if finish.entry in members]
        finishers = [finish for finish in finishes if finish.may_have_finished]
        if race.abandoned or not finishes:
            why = "was abandoned" if race.abandoned else "has no finishes"
            scorer.notices.append(f"{title} {why}, and is not counted.")
        elif not finishers:
            scorer.notices.append(f"{title} has no finisher, and is not counted (RRS 90.3(a)).")
        else:
            if all(finish.elapsed is None for finish in finishers):
                first = finishers[0]
                scorer.notices.append(
                    warning(
                        f"{title} has no finish time, and counts only if a boat finished "
                        f"(RRS 90.3(a)). {first.entry.label} is taken to have; if not, "
                        "give her DNF."
                    )
                )
            yield race


def _order_sailed(sailed: Sequence[Sailed], notices: list[str]) -> list[int]:
    """The races' positions, from the first sailed: A2.1, A8.2 and averages go by this order."""
    position = {each.race: at for at, each in enumerate(sailed)}
    races = in_sailed_order(list(position))
    if races != list(position):
        names = ", ".join(race.name for race in races)
        notices.append(f"Ties, discards and averages take the races as they were sailed: {names}.")
    return [position[race] for race in races]


def _unheeded_classes(event: Event, division: classes.Division) -> Iterator[str]:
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
        for finish in stated:
            theirs, hers = match_key(finish.class_name), class_of[finish.entry]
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
    return f"{race.name} ({fleet_class.name})" if fleet_class.name else race.name


def _strays(event: Event, division: classes.Division) -> Iterator[str]:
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


def _race_result(sailed: Sailed, fleet_class: FleetClass, by_points: bool) -> RaceResult:
    others = sorted(score.points for score in sailed.scores if by_points or score.place is None)
    ranked = len(sailed.scores) - len(others)
    refs = {r.entry: r.certificate.ref for r in (*sailed.start.runners, *sailed.start.absent)}
    results = []
    for score in sailed.scores:
        finish, entry = score.finish, score.finish.entry
        found = sailed.corrected[entry] if score.place else None
        results.append(
            BoatResult(
                place=(not by_points and score.place)
                or ranked + 1 + bisect_left(others, score.points),
                name=entry.name,
                sail_number=entry.sail_number,
                bow=entry.bow,
                ref=refs[entry],
                elapsed_seconds=(found and found.elapsed) or finish.elapsed,
                corrected_seconds=found.seconds if found else None,
                tod=found.tod if found else None,
                tot=found.tot if found else None,
                implied_wind=found.implied_wind if found else None,
                code=finish.code,
                points=float(score.points),
                curve=found.curve if found else (),
                entry=entry,
            )
        )
    return RaceResult(
        name=sailed.race.name,
        class_name=fleet_class.name,
        method=sailed.race.method,
        basis=sailed.start.basis,
        distance=sailed.race.miles,
        scoring_wind=sailed.start.scoring_wind,
        weight=float(sailed.race.weight),
        results=tuple(sorted(results, key=lambda result: result.place)),
    )


def _differences(sailed: Sailed, race: RaceResult) -> Iterator[Difference]:
    official = {score.finish.entry: score.finish.official for score in sailed.scores}
    for result in race.results:
        theirs = official[result.entry]  # type: ignore[index]
        for figure in ("corrected_seconds", "implied_wind", "place", "points") if theirs else ():
            stored, computed = getattr(theirs, figure), getattr(result, figure)
            if figure == "points":
                computed *= race.weight
            if stored and abs(stored - (computed or 0)) > 1e-6:
                yield Difference(
                    race=race.name,
                    class_name=race.class_name,
                    name=result.name,
                    figure=figure,
                    official=stored,
                    computed=computed,
                )


def _is_discardable(sailed: Sailed, boat: int) -> bool:
    return sailed.race.discardable and sailed.scores[boat].finish.code != "DNE"


def _series(
    sailed: Sequence[Sailed],
    order: Sequence[int],
    entries: Sequence[Entry],
    fleet_class: FleetClass,
    discards: int,
) -> Iterator[Standing]:
    rows, turn = [], {position: n for n, position in enumerate(order)}
    for at, entry in enumerate(entries):
        weighted = [sailed[n].scores[at].points * sailed[n].race.weight for n in order]
        dropped: set[int] = set()
        if discards:
            free = [_is_discardable(sailed[n], at) for n in order]
            dropped = points.worst(weighted, free, discards)
        scores = [
            RaceScore(
                race=each.race.name,
                points=float(weighted[turn[n]]),
                code=each.scores[at].finish.code,
                discarded=turn[n] in dropped,
            )
            for n, each in enumerate(sailed)
        ]
        rows.append((points.series_key(weighted, dropped), entry, sum(weighted), tuple(scores)))
    rows.sort(key=itemgetter(0))
    keys = [row[0] for row in rows]
    for key, entry, total, by_race in rows:
        yield Standing(
            place=bisect_left(keys, key) + 1,
            name=entry.name,
            sail_number=entry.sail_number,
            class_name=fleet_class.name,
            points=float(key[0]),
            total=float(total),
            scores=by_race,
        )
