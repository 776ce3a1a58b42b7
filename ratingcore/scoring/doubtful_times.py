"""Times that each read well, and that the sheet as a whole puts in doubt."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta

from ratingcore.model.draft import Clock, Day, Times
from ratingcore.model.errors import InputError
from ratingcore.model.event import Race
from ratingcore.model.ledger import Ledger
from ratingcore.model.notices import warning
from ratingcore.model.problems import Problems
from ratingcore.model.rounding import clock
from ratingcore.scoring.timing import Timed, Timekeeper

_DAY = 86_400
# No fleet sails for days and then finishes within this share of its time.
_TOO_CLOSE = 0.02
_NEAR = 1.5
_EARLIEST_FINISH = 9 * 3600

Sheet = Sequence[tuple[Times, Timed]]


def question_times(sheet: Sheet, timekeeper: Timekeeper) -> None:
    _settle_afternoons(sheet, timekeeper.ledger)
    by_clock = [(times, timed) for times, timed in sheet if times.finish]
    for column in ("start", "date"):
        _settle_blanks(column, by_clock, timekeeper)
    _note_a_wrong_day(by_clock, timekeeper.notices)
    _refuse_other_weekdays(by_clock, timekeeper)


def _settle_afternoons(sheet: Sheet, ledger: Ledger) -> None:
    """1:45:10 after a morning start is either the next night, or that afternoon."""
    sure = [timed.seconds for _, timed in sheet if timed.if_afternoon is None]
    problems, is_asked = Problems(), False
    for times, timed in sheet:
        if timed.if_afternoon is None or times.finish is None:
            continue
        said = (
            f"{times.finish.text} gives {clock(timed.seconds)} as the next day, and "
            f"{clock(timed.if_afternoon)} as the afternoon"
        )
        is_odd = bool(sure) and timed.seconds > 2 * max(sure)
        if is_odd:
            problems.add(times.place, f"{said}; use the 24-hour clock, or give its date")
        if is_asked or (sure and not is_odd):
            continue
        is_asked, message = True, f"{said}. The next day is taken. Which clock is it?"
        if times.has_columns:
            offers = ({"columns": {times.finish.column: f"finish ({n} h)"}} for n in (12, 24))
            ledger.ask(times.place, message, *offers)
        else:
            ledger.confirm(times.origin, times.finish.text, times.place, message)
    problems.raise_any()


def _settle_blanks(column: str, sheet: Sheet, timekeeper: Timekeeper) -> None:
    """A blank stands for the race's own start or day, or else for the cell above it.

    A merged cell saved as CSV is such a blank. A sheet that writes out the race's own value in
    some row does not use blanks for it, and is refused.
    """
    quiet = Timekeeper(timekeeper.start, timekeeper.zone, [], timekeeper.ledger)

    def changes(times: Times, timed: Timed, cell: Clock | Day | None) -> bool:
        with suppress(InputError):
            other = quiet.elapsed(times._replace(**{column: cell}))  # type: ignore[arg-type]
            return other is not None and other.seconds != timed.seconds
        return cell is None

    above = None
    for times, timed in sheet:
        if getattr(times, column):
            above = getattr(times, column)
        elif above and times.has_columns and changes(times, timed, above):
            said = f"{column} is blank, which may mean {above.text}, as above it"
            if any(getattr(each, column) and not changes(each, its, None) for each, its in sheet):
                raise InputError(f"{times.place}: {said}; give every row its {column}")
            message = f"{said}. The race's own is used. Is that right?"
            timekeeper.ledger.confirm(times.origin, f"blank {column}", times.place, message)
            return


def _note_a_wrong_day(sheet: Sheet, notices: list[str]) -> None:
    seconds = sorted(timed.seconds for _, timed in sheet)
    if seconds[1:] and seconds[0] > _DAY and seconds[-1] - seconds[0] < _TOO_CLOSE * seconds[0]:
        notices.append(
            warning(
                f"{sheet[0][0].place}: every boat took about {clock(seconds[0])}; "
                "check the dates against the race's start."
            )
        )


def _refuse_other_weekdays(sheet: Sheet, timekeeper: Timekeeper) -> None:
    """A column of weekdays gives no date, so it must agree with the day that is taken."""
    start = timekeeper.start
    for times, timed in sheet:
        if times.weekday is None or start is None:
            continue
        end = start + timedelta(seconds=timed.seconds + (timekeeper.delay(times, start) or 0))
        text, day = times.weekday
        if day != end.weekday():
            raise InputError(
                f"{times.place}: her finish is taken to be on {end:%Y-%m-%d}, which is not "
                f'"{text}"; give its date'
            )


def _seconds_into_the_day(moment: datetime) -> int:
    return 3600 * moment.hour + 60 * moment.minute + moment.second


def could_be_time_of_day(seconds: int, start: datetime | None) -> bool:
    """Whether a duration, written as h:mm:ss, would also do as a time after this start."""
    return (_seconds_into_the_day(start) if start else _EARLIEST_FINISH) < seconds < _DAY


def refuse_predicted_clock_times(race: Race) -> None:
    pairs = [
        (finish.elapsed, race.predicted[finish.entry])
        for finish in race.finishes or ()
        if finish.elapsed and finish.entry in race.predicted
    ]
    began = _seconds_into_the_day(race.start) if race.start else 0
    if pairs and all(
        could_be_time_of_day(predicted, race.start)
        and predicted - began < _NEAR * elapsed < predicted
        for elapsed, predicted in pairs
    ):
        raise InputError(
            f"{race.where}: the predicted times, such as {clock(pairs[0][1])}, look like times "
            "of day; give each boat's predicted elapsed time"
        )
