"""Scores an event: its entries into classes, each class's races, and then its series."""

from collections.abc import Iterable, Sequence

from ratingcore.model.errors import InputError, PluginError
from ratingcore.model.event import Entry, Event, FleetClass, Race
from ratingcore.model.notices import warning
from ratingcore.scoring import classes, lineup, places, points
from ratingcore.scoring.race import Sailed, sail
from ratingcore.scoring.regatta import Regatta, in_sailed_order
from ratingcore.scoring.results import Difference, RaceResult, Results, Standing
from ratingcore.scoring.rules import Rules


def score_event(event: Event, rules: Rules) -> Results:
    regatta = Regatta(event, rules)
    return score_regatta(regatta, classes.divide(regatta))


def move_numbers_until(
    regatta: Regatta, race: Race, fleet_class: FleetClass, entries: Sequence[Entry]
) -> None:
    """Sail a class's earlier races, if its numbers move with them. Their notices are not kept."""
    if not regatta.rules.moves_numbers(regatta.edition):
        return
    told = len(regatta.notices)
    counted = set(lineup.counted_races(regatta, fleet_class, entries))
    regatta.moved = {key: number for key, number in regatta.moved.items() if key[0] not in entries}
    races = in_sailed_order(lineup.races_of(regatta.event, fleet_class))
    for earlier in races[: races.index(race)]:
        if earlier in counted:
            sail(regatta, earlier, fleet_class, entries)
    del regatta.notices[told:]


def score_regatta(regatta: Regatta, division: classes.Division) -> Results:
    """The `division` may be that of a whole event, of which the regatta is a part."""
    event = regatta.event
    problems = list(lineup.strays(event, division))
    regatta.notices += lineup.unheeded_classes(event, division)
    races: list[RaceResult] = []
    series: list[Standing] = []
    differences: list[Difference] = []
    for fleet_class, entries in division:
        sailed = _sail_all(regatta, fleet_class, entries, problems)
        if problems or not sailed:
            continue
        order = places.order_sailed(sailed, regatta.notices)
        for at in range(len(entries)):
            points.fill_averages([sailed[n].scores[at] for n in order])
        for each in sailed:
            races.append(places.race_result(each, fleet_class, by_points=event.places_by_points))
            differences += places.differences(each, races[-1])
        setting = event.discards if fleet_class.discards is None else fleet_class.discards
        discards = points.discards_after(setting, len(sailed))
        series += places.standings(sailed, order, entries, fleet_class, discards)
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
