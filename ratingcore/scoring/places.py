"""Places in one race, from the points."""

from bisect import bisect_left
from collections.abc import Iterator

from ratingcore.model.correction import Corrected
from ratingcore.model.event import NO_RESULT
from ratingcore.scoring.race import Sailed
from ratingcore.scoring.results import BoatResult, Difference, RaceResult

_UNRANKED = Corrected(0)
# Each figure of a result, and its name among the official ones.
_OF_A_CLASS = {name: name for name in ("corrected_seconds", "implied_wind", "place", "points")}
_OF_A_DIVISION = {"place": "division_place", "points": "division_points"}


def race_result(sailed: Sailed, class_name: str, sign: int, *, by_points: bool) -> RaceResult:
    """Boats without a place follow the others by their points. With `by_points`, all go by them."""
    timed = sailed.timed
    pairs = [
        (score, runner)
        for score, runner in zip(sailed.scores, timed.boats, strict=True)
        if score.finish.code != NO_RESULT
    ]
    others = sorted(sign * score.points for score, _ in pairs if by_points or score.place is None)
    results = []
    for score, runner in pairs:
        place = score.place
        if place is None or by_points:
            place = len(pairs) - len(others) + 1 + bisect_left(others, sign * score.points)
        finish, entry = score.finish, runner.entry
        seconds, found = None, _UNRANKED
        if score.place:
            found = timed.corrected[entry]
            seconds = found.seconds
        elapsed = found.elapsed - finish.time_penalty if found.elapsed else finish.elapsed
        if finish.has_only_a_place:
            elapsed = seconds = None
        predicted = None
        if timed.race.routing:
            predicted = timed.race.predicted_for(entry, remeasured=runner.remeasured)
        results.append(
            BoatResult(
                place=place,
                name=entry.name,
                sail_number=entry.sail_number,
                bow=entry.bow,
                ref=runner.certificate.ref,
                elapsed_seconds=elapsed,
                laps=finish.laps,
                time_penalty_seconds=finish.time_penalty or None,
                predicted_seconds=predicted,
                corrected_seconds=seconds,
                tod=found.tod,
                tot=found.tot,
                number=found.number,
                next_number=timed.next_numbers.get(entry),
                implied_wind=found.implied_wind,
                code=finish.code,
                points=float(score.points),
                curve=found.curve,
                entry=entry,
                is_ranked=score.place is not None,
                finished=finish.finished,
            )
        )
    option = timed.edition.options.get((timed.correction.basis or "").casefold())
    return RaceResult(
        name=sailed.race.name,
        class_name=class_name,
        method=timed.method.id,
        basis=timed.correction.basis,
        basis_name=option.name if option else timed.correction.basis,
        start=timed.race.start,
        distance=sailed.race.miles,
        scoring_wind=timed.correction.scoring_wind,
        weight=float(sailed.race.weight),
        results=tuple(sorted(results, key=lambda result: result.place)),
        routing=timed.race.routing,
    )


def differences(sailed: Sailed, race: RaceResult, *, of_division: bool) -> Iterator[Difference]:
    """Each figure that is not the one that the event's own file holds."""
    figures = _OF_A_DIVISION if of_division else _OF_A_CLASS
    official = {score.finish.entry: score.finish.official for score in sailed.scores}
    for result in race.results:
        theirs = official[result.entry]  # type: ignore[index]
        if theirs is None:
            continue
        for figure, in_the_file in figures.items():
            stored, computed = getattr(theirs, in_the_file), getattr(result, figure)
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
