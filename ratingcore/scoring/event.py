"""Scores an event: its entries into classes, each class's races, and then its series."""

from collections.abc import Iterable, Sequence

from ratingcore.model.errors import InputError, PluginError
from ratingcore.model.event import Entry, Event, FleetClass, Race
from ratingcore.model.notices import warning
from ratingcore.model.problems import Problems
from ratingcore.scoring import classes, lineup, places
from ratingcore.scoring.race import Sailed, ScoredClass, sail
from ratingcore.scoring.regatta import Regatta, in_sailed_order
from ratingcore.scoring.results import Difference, RaceResult, RankingResult, Results, Standing
from ratingcore.scoring.rules import Rules
from ratingcore.scoring.series import Series
from ratingcore.scoring.time_limits import apply_time_limits


def score_event(event: Event, rules: Rules) -> Results:
    regatta = Regatta(event, rules)
    division = classes.divide(regatta)
    apply_time_limits(regatta, division)
    return score_regatta(regatta, division)


def score_regatta(regatta: Regatta, division: classes.Division) -> Results:
    """The `division` may be that of a whole event, of which the regatta is a part."""
    event = regatta.event
    problems = list(lineup.strays(event, division))
    regatta.notices += lineup.unheeded_classes(event, division)
    scored: list[ScoredClass] = []
    races: list[RaceResult] = []
    series: list[Standing] = []
    differences: list[Difference] = []
    for fleet_class, entries in division:
        sailed = _sail_all(regatta, fleet_class, entries, problems)
        scored.append(ScoredClass(fleet_class, entries, sailed))
        if problems or not sailed:
            continue
        series += _standings(regatta, scored[-1])
        for each in sailed:
            sign, by_points = regatta.system.sign, event.places_by_points
            races.append(places.race_result(each, fleet_class.name, sign, by_points=by_points))
            differences += places.differences(each, races[-1], of_division=False)
    if problems:
        raise InputError(*dict.fromkeys(problems))
    if not races:
        raise InputError(
            *event.errors, f"{event.source}: no race has a finisher, so none is scored"
        )
    rankings = _rankings(regatta, scored, differences)
    if differences:
        said = f"{len(differences)} figures differ from the file's own results."
        regatta.notices.append(warning(f"{said} {event.cause_of_differences}".strip()))
    return Results(
        name=event.name,
        ruleset=regatta.edition.ruleset,
        ruleset_name=regatta.edition.name,
        edition=regatta.edition.season,
        highest_wins=event.instructions.highest_wins,
        classes=classes.describe(event, regatta.edition),
        races=tuple(races),
        series=tuple(series),
        rankings=rankings or None,
        differences=tuple(differences),
        errors=event.errors,
        notices=tuple(dict.fromkeys(regatta.notices)),
    )


def _standings(regatta: Regatta, scored: ScoredClass) -> list[Standing]:
    event, fleet_class = regatta.event, scored.fleet_class
    series = Series(regatta, scored.sailed)
    series.fill_averages()
    return series.standings(
        f"the class {fleet_class.name}" if fleet_class.name else "the event",
        dict.fromkeys(scored.entries, fleet_class.name),
        event.discards if fleet_class.discards is None else fleet_class.discards,
        event.instructions.fewest_races,
    )


def _rankings(
    regatta: Regatta, scored: Sequence[ScoredClass], differences: list[Difference]
) -> tuple[RankingResult, ...]:
    """Their differences from the file's own results are added to `differences`."""
    problems, rankings = Problems(), []
    for ranking in regatta.event.rankings:
        from ratingcore.scoring.rankings import Ranker

        with problems.placed():
            ranker = Ranker(regatta, ranking, scored)
            rankings.append(ranker.result())
            differences += ranker.differences
    problems.raise_any()
    return tuple(rankings)


def _sail_all(
    regatta: Regatta, fleet_class: FleetClass, entries: Sequence[Entry], problems: list[str]
) -> list[Sailed]:
    """The class's races. The faults of each go to `problems`, so that all are told at once."""
    races: Iterable[Race] = lineup.counted_races(regatta, fleet_class, entries)
    # Numbers that move between races do so in the order in which they were sailed.
    if regatta.rules.moves_numbers(regatta.edition):
        races = in_sailed_order(list(races))
    sailed = {}
    for race in races:
        try:
            sailed[race] = sail(regatta, race, fleet_class, entries)
        except PluginError:
            raise
        except InputError as error:
            problems += error.problems
    return [sailed[race] for race in regatta.event.races if race in sailed]
