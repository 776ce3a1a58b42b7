"""Times that each read well, and that the sheet as a whole puts in doubt."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import datetime, timedelta

import attrs

from ratingcore.formats.event.timekeeper import Timed, Timekeeper
from ratingcore.io.files import Files
from ratingcore.io.tables.row import Row
from ratingcore.model.errors import InputError
from ratingcore.model.event import Race
from ratingcore.model.notices import warning
from ratingcore.model.problems import Problems
from ratingcore.model.rounding import clock
from ratingcore.model.words import header_key, keys_of

_DAY = 86_400
# No fleet sails for days and then finishes within this share of its time.
_TOO_CLOSE = 0.02
_NEAR = 1.5
_EARLIEST_FINISH = 9 * 3600
_DAY_HEADERS = keys_of("day weekday päivä viikonpäivä ημέρα")
# From Monday: how each day's name begins in English, Finnish and Greek.
_WEEKDAYS = ("mo ma δε", "tu ti τρ", "we ke τε", "th to πε", "fr pe πα", "sa la σα", "su κυ")
_START_IN_TITLE = re.compile(r"\b(?:start|lähtö|εκκίνηση)\w*\W*(?:time\W*)?(\d\d?):(\d\d)", re.I)


def question_times(times: Mapping[Row, Timed], timekeeper: Timekeeper) -> None:
    _settle_afternoons(times, timekeeper.files)
    for column in ("start", "date"):
        _settle_blanks(column, times, timekeeper)
    _note_a_wrong_day(times, timekeeper.files)
    _refuse_other_weekdays(times, timekeeper)


def _settle_afternoons(times: Mapping[Row, Timed], files: Files) -> None:
    """1:45:10 after a morning start is either the next night, or that afternoon."""
    sure = [timed.seconds for timed in times.values() if timed.if_afternoon is None]
    problems = Problems()
    for row, timed in times.items():
        if timed.if_afternoon is None:
            continue
        said = (
            f"{row.text('finish')} gives {clock(timed.seconds)} as the next day, and "
            f"{clock(timed.if_afternoon)} as the afternoon"
        )
        if sure and timed.seconds > 2 * max(sure):
            problems.add(row.place, f"{said}; use the 24-hour clock, or give its date")
        elif not sure:
            files.notice(warning(f"{row.place}: {said}; use the 24-hour clock, or give dates."))
            return
    problems.raise_any()


def _settle_blanks(column: str, times: Mapping[Row, Timed], timekeeper: Timekeeper) -> None:
    """A blank stands for the race's own start or day, or else for the cell above it.

    A merged cell saved as CSV is such a blank. A sheet that writes out the race's own value in
    some row does not use blanks for it, and is refused.
    """
    rows = [row for row in times if column in row.heading.texts and row.peek("finish")]
    quiet = attrs.evolve(timekeeper, files=Files())

    def changes(row: Row, cell: str) -> bool:
        with suppress(InputError):
            other = Row(row.place, {**row.cells, column: cell}, row.heading)
            return quiet.elapsed(other).seconds != times[row].seconds
        return cell == ""

    above = ""
    for row in rows:
        if row.peek(column):
            above = row.peek(column)
        elif above and changes(row, above):
            said = f"{row.place}: {column} is blank, which may mean {above}, as above it"
            if any(each.peek(column) and not changes(each, "") for each in rows):
                raise InputError(f"{said}; give every row its {column}")
            timekeeper.files.notice(warning(f"{said}; the race's own is used."))
            return


def _note_a_wrong_day(times: Mapping[Row, Timed], files: Files) -> None:
    seconds = sorted(timed.seconds for row, timed in times.items() if row.peek("finish"))
    if seconds[1:] and seconds[0] > _DAY and seconds[-1] - seconds[0] < _TOO_CLOSE * seconds[0]:
        files.notice(
            warning(
                f"{next(iter(times)).place}: every boat took about {clock(seconds[0])}; "
                "check the dates against the race's start."
            )
        )


def _refuse_other_weekdays(times: Mapping[Row, Timed], timekeeper: Timekeeper) -> None:
    """A column of weekdays gives no date, so it must agree with the day that is taken."""
    for row, timed in times.items():
        columns = [column for column in row.cells if header_key(column) in _DAY_HEADERS]
        if not (columns and timekeeper.start and row.peek("finish")):
            continue
        end = timekeeper.start + timedelta(seconds=timed.seconds + (timekeeper.delay(row) or 0))
        begins = header_key(row.peek(columns[0]))[:2]
        named = [day for day, names in enumerate(_WEEKDAYS) if begins in names.split()]
        if named and named != [end.weekday()]:
            raise InputError(
                f"{row.place}: her finish is taken to be on {end:%Y-%m-%d}, which is not "
                f'"{row.peek(columns[0])}"; give its date'
            )


def _seconds_into_the_day(moment: datetime) -> int:
    return 3600 * moment.hour + 60 * moment.minute + moment.second


def could_be_time_of_day(seconds: int, start: datetime | None) -> bool:
    """Whether a duration, written as h:mm:ss, would also do as a time after this start."""
    return (_seconds_into_the_day(start) if start else _EARLIEST_FINISH) < seconds < _DAY


def starts_in_title(title: str, start: datetime | None) -> Sequence[str]:
    """The times of day that a sheet's title gives for starts, unless the race's is among them."""
    if start is None or f"{start.hour}:{start:%M}" in title:
        return ()
    return [f"{int(hour):02}:{minute}" for hour, minute in _START_IN_TITLE.findall(title)]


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
