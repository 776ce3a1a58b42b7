"""Scores an event: each class's races, and then its series."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from operator import itemgetter

from ratingcore.model.errors import InputError, located
from ratingcore.model.event import Entry, Event, FleetClass, Race
from ratingcore.model.lookup import match_key
from ratingcore.scoring import classes, points
from ratingcore.scoring.protests import rule_on
from ratingcore.scoring.race import Rules, Sailed, Scorer
from ratingcore.scoring.results import (
    BoatResult,
    Difference,
    RaceResult,
    RaceScore,
    Results,
    Standing,
)


def scorer_for(event: Event, rules: Rules) -> Scorer:
    years = Counter(entry.certificate.season for entry in event.entries if entry.certificate.season)
    notices = list(event.notices)
    usual = max(years, key=lambda year: (years[year], year), default=None)
    if len(years) > 1:
        odd = [e for e in event.entries if e.certificate.season not in (None, usual)]
        listed = ", ".join(sorted(f"{entry.label} ({entry.certificate.season})" for entry in odd))
        notices.append(
            f"Warning: mixed rating years (ORC 303.4): most are {usual}, but not {listed}."
        )
    season = event.season or usual
    try:
        edition = rules.edition(event.ruleset, season)
    except InputError as error:
        raise located(f"{event.source}, ruleset", error) from None
    rulings = rule_on(event.protests, edition)
    return Scorer(event, rules, season, rulings, notices + rulings.notices)


def races_of(event: Event, fleet_class: FleetClass) -> list[Race]:
    key = match_key(fleet_class.name)
    return [r for r in event.races if not r.class_name or match_key(r.class_name) == key]


def score_event(event: Event, rules: Rules) -> Results:
    scorer = scorer_for(event, rules)
    edition = rules.edition(event.ruleset, scorer.season)
    division = classes.divide(event, edition)
    problems = list(_strays(event, division))
    races: list[RaceResult] = []
    series: list[Standing] = []
    differences: list[Difference] = []
    for fleet_class, entries in division:
        sailed = []
        for race in races_of(event, fleet_class):
            if race.abandoned or not any(f.entry in entries for f in race.finishes or ()):
                why = "was abandoned" if race.abandoned else "has no finishes"
                scorer.notices.append(f"{_title(race, fleet_class)} {why}, and is not counted.")
                continue
            try:
                sailed.append(scorer.sail(race, fleet_class, entries))
            except InputError as error:
                if type(error) is not InputError:
                    raise
                problems += error.problems
        if problems or not sailed:
            continue
        for at in range(len(entries)):
            points.fill_averages([each.scores[at] for each in sailed])
        for each in sailed:
            races.append(_race_result(each, fleet_class, event.places_by_points))
            differences += _differences(each, races[-1])
        setting = event.discards if fleet_class.discards is None else fleet_class.discards
        series += _series(sailed, entries, fleet_class, points.discards_after(setting, len(sailed)))
    if problems:
        raise InputError(*dict.fromkeys(problems))
    if not races:
        raise InputError(*event.errors, f"{event.source}: no race has finishes to score; add them")
    if differences:
        scorer.notices.append(
            f"Warning: {len(differences)} figures differ from the file's own results."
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


def _title(race: Race, fleet_class: FleetClass) -> str:
    return f"{race.name} ({fleet_class.name})" if fleet_class.name else race.name


def _strays(event: Event, division: classes.Division) -> Iterator[str]:
    """Boats on the sheet of another class's race, unless a race of their own class lists them."""
    class_of = {entry: each for each, entries in division for entry in entries}
    for race in (race for race in event.races if race.class_name):
        for finish in race.finishes or ():
            own = races_of(event, class_of[finish.entry])
            if not any(
                f.entry is finish.entry
                for r in own
                if r.name == race.name
                for f in r.finishes or ()
            ):
                yield (
                    f"{finish.where}: {finish.entry.label} is in class "
                    f"{class_of[finish.entry].name}, and this sheet is for {race.class_name}; "
                    "move her row"
                )


def _race_result(sailed: Sailed, fleet_class: FleetClass, by_points: bool) -> RaceResult:
    others = sorted(score.points for score in sailed.scores if by_points or score.place is None)
    ranked = len(sailed.scores) - len(others)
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
                ref=entry.certificate.ref,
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


def _series(
    sailed: Sequence[Sailed], entries: Sequence[Entry], fleet_class: FleetClass, discards: int
) -> Iterator[Standing]:
    rows = []
    for at, entry in enumerate(entries):
        weighted = [each.scores[at].points * each.race.weight for each in sailed]
        dropped: set[int] = set()
        if discards:
            free = [s.race.discardable and s.scores[at].finish.code != "DNE" for s in sailed]
            dropped = points.worst(weighted, free, discards)
        scores = [
            RaceScore(
                race=each.race.name,
                points=float(weighted[n]),
                code=each.scores[at].finish.code,
                discarded=n in dropped,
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
