"""Places in each race and in the series, from the points."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from operator import itemgetter

from ratingcore.model.correction import Corrected
from ratingcore.model.event import Entry, FleetClass
from ratingcore.scoring import points
from ratingcore.scoring.race import Sailed
from ratingcore.scoring.regatta import in_sailed_order
from ratingcore.scoring.results import BoatResult, Difference, RaceResult, RaceScore, Standing

_UNRANKED = Corrected(0)


def race_result(sailed: Sailed, fleet_class: FleetClass, *, by_points: bool) -> RaceResult:
    """Boats without a place follow the others by their points. With `by_points`, all go by them."""
    others = sorted(score.points for score in sailed.scores if by_points or score.place is None)
    ranked = len(sailed.scores) - len(others)
    results = []
    for score, runner in zip(sailed.scores, sailed.boats, strict=True):
        place = score.place
        if place is None or by_points:
            place = ranked + 1 + bisect_left(others, score.points)
        finish, entry = score.finish, runner.entry
        seconds, found = None, _UNRANKED
        if score.place:
            found = sailed.corrected[entry]
            seconds = found.seconds
        results.append(
            BoatResult(
                place=place,
                name=entry.name,
                sail_number=entry.sail_number,
                bow=entry.bow,
                ref=runner.certificate.ref,
                elapsed_seconds=found.elapsed or finish.elapsed,
                corrected_seconds=seconds,
                tod=found.tod,
                tot=found.tot,
                number=found.number,
                next_number=sailed.next_numbers.get(entry),
                implied_wind=found.implied_wind,
                code=finish.code,
                points=float(score.points),
                curve=found.curve,
                entry=entry,
            )
        )
    return RaceResult(
        name=sailed.race.name,
        class_name=fleet_class.name,
        method=sailed.method,
        basis=sailed.correction.basis,
        distance=sailed.race.miles,
        scoring_wind=sailed.correction.scoring_wind,
        weight=float(sailed.race.weight),
        results=tuple(sorted(results, key=lambda result: result.place)),
    )


def differences(sailed: Sailed, race: RaceResult) -> Iterator[Difference]:
    """Each figure that is not the one that the event's own file holds."""
    official = {score.finish.entry: score.finish.official for score in sailed.scores}
    for result in race.results:
        theirs = official[result.entry]  # type: ignore[index]
        if theirs is None:
            continue
        for figure in ("corrected_seconds", "implied_wind", "place", "points"):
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


def standings(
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


def order_sailed(sailed: Sequence[Sailed], notices: list[str]) -> list[int]:
    """The races' positions, from the first sailed: A2.1, A8.2 and averages go by this order."""
    position = {each.race: at for at, each in enumerate(sailed)}
    races = in_sailed_order(list(position))
    if races != list(position):
        names = ", ".join(race.name for race in races)
        notices.append(f"Ties, discards and averages take the races as they were sailed: {names}.")
    return [position[race] for race in races]
