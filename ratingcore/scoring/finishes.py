"""Gives each line of a race's sheets its boat and its elapsed time."""

from collections.abc import Sequence

import attrs

from ratingcore.model.draft import FinishLine, PredictionLine, Times
from ratingcore.model.errors import InputError
from ratingcore.model.event import FINISHING_CODES, NON_FINISHING_CODES, Entry, Finish
from ratingcore.model.notices import warning
from ratingcore.model.problems import Problems
from ratingcore.model.rounding import clock, whole
from ratingcore.scoring.doubtful_times import could_be_time_of_day, question_times
from ratingcore.scoring.entrants import Entrants
from ratingcore.scoring.timing import Timed, Timekeeper


def predictions(
    lines: Sequence[PredictionLine | InputError], entrants: Entrants
) -> dict[Entry, int]:
    problems = Problems()
    predicted: dict[Entry, int] = {}
    for line in problems.among(lines):
        with problems.at(line.place):
            entry = entrants.named(line.names, line.place)
            if predicted.setdefault(entry, line.seconds) != line.seconds:
                earlier = clock(predicted[entry])
                raise InputError(f"{entry.label} is also predicted {earlier}; keep one time")
    problems.raise_any()
    return predicted


def timed_finishes(
    lines: Sequence[FinishLine | InputError], entrants: Entrants, timekeeper: Timekeeper
) -> tuple[Finish, ...]:
    first_start = timekeeper.first_start(line.times for line in Problems().among(lines))
    problems = Problems()
    finishes: dict[Entry, Finish] = {}
    sheet: list[tuple[Times, Timed]] = []
    has_places = any(line.place for line in Problems().among(lines))
    for line in problems.among(lines):
        times = line.times
        with problems.at(times.place):
            entry = entrants.named(line.names, times.place)
            if entry in finishes:
                raise InputError(f"{entry.label} is also at {finishes[entry].where}; keep one row")
            if has_places:
                finishes[entry] = _placed(line, entry)
                continue
            if timed := _time(times, timekeeper):
                sheet.append((times, timed))
                if "DNC" in (line.code, line.redress_for):
                    said = f"{entry.label} has a time, but DNC says that she did not come."
                    timekeeper.notices.append(warning(f"{times.place}: {said}"))
            finishes[entry] = _finish(line, entry, timed, timekeeper.delay(times, first_start))
    for finish in finishes.values() if any(each.laps for each in finishes.values()) else ():
        if finish.is_ranked and not finish.laps:
            problems.add(finish.where, f"{finish.entry.label} has a time and no laps; give them")
    problems.raise_any()
    question_times(sheet, timekeeper)
    return tuple(finishes.values())


def _time(times: Times, timekeeper: Timekeeper) -> Timed | None:
    by_clock = timekeeper.elapsed(times)
    if times.elapsed is None:
        return by_clock
    if by_clock and by_clock.seconds != times.elapsed:
        raise InputError(
            f"the finish gives {by_clock.seconds} s but elapsed is {times.elapsed} s; keep one"
        )
    is_vague = times.vague_elapsed and not by_clock
    if is_vague and could_be_time_of_day(times.elapsed, timekeeper.start):
        raise InputError(
            f'"{times.vague_elapsed}" could be an elapsed time or a time of day; '
            'head the column "elapsed" or "finish"'
        )
    return Timed(times.elapsed)


def _placed(line: FinishLine, entry: Entry) -> Finish:
    if line.time_penalty or line.time_penalty_percent:
        raise InputError("a race that is scored by places has no time to add a time_penalty to")
    if not line.place and line.code in (None, "SCP", "ZFP", "DPI"):
        raise InputError(f"{entry.label} has no place; give one, or a code such as DNF or DNC")
    finish = _finish(line, entry, Timed(line.place) if line.place else None, None)
    return attrs.evolve(finish, has_only_a_place=True, laps=None)


def _finish(line: FinishLine, entry: Entry, timed: Timed | None, delay: int | None) -> Finish:
    elapsed = None
    if timed and not line.redress_for:
        elapsed = timed.seconds
    if elapsed == 0 or (elapsed is None and line.code in (None, "SCP", "ZFP", "DPI")):
        raise InputError(f"{entry.label} has no time; give one, or a code such as DNF or DNC")
    time_penalty = line.time_penalty
    if line.time_penalty_percent:
        time_penalty = whole(line.time_penalty_percent * (elapsed or 0) / 100)
    if elapsed and elapsed + time_penalty <= 0:
        raise InputError(f"{entry.label} is given more redress than her time; correct it")
    if not elapsed and (line.time_penalty or line.time_penalty_percent):
        if line.code not in NON_FINISHING_CODES:
            raise InputError(f"{entry.label} has no time to add her time_penalty to; give one")
        time_penalty = 0
    return Finish(
        entry=entry,
        where=line.times.place,
        elapsed=elapsed,
        own_start=line.times.start is not None or line.times.finish is None,
        delay=delay,
        finished=timed.end if timed else None,
        code=line.code,
        penalty=line.penalty,
        penalty_places=line.penalty_places,
        points=line.points,
        redress=line.redress,
        redress_for=line.redress_for,
        certificate=entry.referred_to((line.names.ref, line.names.boat)),
        class_name=line.class_name,
        stated=line.stated,
        average_of=line.average_of,
        time_penalty=time_penalty,
        has_own_code=line.code not in (None, *NON_FINISHING_CODES, *FINISHING_CODES),
        laps=line.laps,
        number_used=line.number_used,
        column_of_number=line.column_of_number,
    )
