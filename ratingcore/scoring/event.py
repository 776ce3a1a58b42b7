"""Scores an event: its entries into classes, each class's races, and then its series."""

from collections.abc import Sequence

from ratingcore.model.errors import InputError, PluginError
from ratingcore.model.event import Entry, Event, FleetClass
from ratingcore.model.notices import warning
from ratingcore.scoring import classes, lineup, points, rankings
from ratingcore.scoring.race import Sailed, sail
from ratingcore.scoring.regatta import Regatta
from ratingcore.scoring.results import Difference, RaceResult, Results, Standing
from ratingcore.scoring.rules import Rules


def score_event(event: Event, rules: Rules, division: classes.Division | None = None) -> Results:
    """A part of an event is scored in the `division` of the whole."""
    regatta = Regatta(event, rules)
    division = division or classes.divide(regatta)
    problems = list(lineup.strays(event, division))
    regatta.notices += lineup.unheeded_classes(event, division)
    races: list[RaceResult] = []
    series: list[Standing] = []
    differences: list[Difference] = []
    for fleet_class, entries in division:
        sailed = _sail_all(regatta, fleet_class, entries, problems)
        if problems or not sailed:
            continue
        order = rankings.order_sailed(sailed, regatta.notices)
        for at in range(len(entries)):
            points.fill_averages([sailed[n].scores[at] for n in order])
        for each in sailed:
            races.append(rankings.race_result(each, fleet_class, by_points=event.places_by_points))
            differences += rankings.differences(each, races[-1])
        setting = event.discards if fleet_class.discards is None else fleet_class.discards
        discards = points.discards_after(setting, len(sailed))
        series += rankings.standings(sailed, order, entries, fleet_class, discards)
    if problems:
        raise InputError(*dict.fromkeys(problems))
    if not races:
        raise InputError(
            *event.errors, f"{event.source}: no race has a finisher, so none is scored"
        )
    if differences:
        regatta.notices.append(
            warning(f"{len(differences)} figures differ from the file's own results.")
        )
    return Results(
        name=event.name,
        ruleset=regatta.edition.ruleset,
        edition=regatta.edition.season,
        classes=classes.describe(event, regatta.edition),
        races=tuple(races),
        series=tuple(series),
        differences=tuple(differences),
        errors=event.errors,
        notices=tuple(dict.fromkeys(regatta.notices)),
    )


def _sail_all(
    regatta: Regatta, fleet_class: FleetClass, entries: Sequence[Entry], problems: list[str]
) -> list[Sailed]:
    """The class's races. The faults of each go to `problems`, so that all are told at once."""
    sailed = []
    for race in lineup.counted_races(regatta, fleet_class, entries):
        try:
            sailed.append(sail(regatta, race, fleet_class, entries))
        except PluginError:
            raise
        except InputError as error:
            problems += error.problems
    return sailed
