"""Finds the rows of each race: in a file of its own, on its tab, or among those of other races."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import attrs

from ratingcore.formats.event import finishes
from ratingcore.formats.event.event_file import RaceSpec
from ratingcore.formats.event.instructions import races_named
from ratingcore.formats.event.remarks import as_codes
from ratingcore.formats.event.times import starts_in_title
from ratingcore.formats.facts import words_among
from ratingcore.io.files import Files
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import Table, read_table, set_aside
from ratingcore.model.errors import InputError
from ratingcore.model.event import FINISH_ORDER
from ratingcore.model.ledger import BY_ANSWER
from ratingcore.model.lookup import match_key
from ratingcore.model.reading import NOTE
from ratingcore.model.spellings import is_known_word
from ratingcore.model.vocabulary import Terms, spellings_of
from ratingcore.model.words import header_key

_BEFORE_A_NUMBER = re.compile(r"^(race|r)\W*(?=\d)", re.IGNORECASE)


class RaceSheets:
    """`names` are those of the event's `races`. Races of several classes may share a name."""

    def __init__(self, files: Files, races: Sequence[RaceSpec], names: Sequence[str]) -> None:
        self._files, self._races, self._names = files, races, names
        self._in_order = list(dict.fromkeys(names))

    def read(self, path: Path, at: int, facts: Terms, *, has_finishes: bool = True) -> Table:
        """A sheet may repeat the boats' `facts`."""
        race, name = self._races[at], self._names[at]
        layout = finishes.BY_PLACES if race.method == FINISH_ORDER else finishes.LAYOUT
        layout = layout._replace(
            columns={**spellings_of(facts), **layout.columns},
            minor=(*layout.minor, *facts),
            worded=(*layout.worded, *words_among(facts)),
            is_row=_is_row,
            is_chosen=lambda sheet: name in self._named(sheet),
        )
        table = read_table(self._files, path, layout)
        if not table.rows:
            return table
        sharing = {
            other
            for other, spec in zip(self._names, self._races, strict=True)
            if spec.finishes == race.finishes
        }
        heading = table.rows[0].heading
        table = table._replace(rows=self._in_blocks(table.rows))
        if any("race" in row.cells for row in table.rows):
            table = table._replace(rows=self._of_race(table.rows, name, len(sharing) > 1))
        elif name not in (tab := self._named(heading.origin.sheet)) and sharing.intersection(tab):
            raise InputError(f'{path}: no sheet is named "{name}"; add it, or remove its finishes')
        if "laps" in table.columns and table.rows:
            self._settle_laps(table.rows)
        stated = starts_in_title(heading.title, race.start)
        if stated and has_finishes and not {"start", "race"} & set(table.columns):
            message = (
                f"Its title has a start at {stated[0]}. Is the race's, {race.start:%H:%M}, right?"
            )
            self._files.ledger.confirm(heading.origin, "title", heading.origin.path, message)
        return table

    def _in_blocks(self, rows: Sequence[Row]) -> Sequence[Row]:
        """A row with only a race's name starts its block. The title may name the first."""
        headings = [
            row for row in rows if not row.lone_cell.isdecimal() and self._named(row.lone_cell)
        ]
        if not headings:
            return rows
        set_aside(self._files, headings, "a race's name")
        title = rows[0].heading.title
        race = next(
            (name for name in self._in_order if title.casefold().endswith(name.casefold())), ""
        )
        found, starts = [], set(headings)
        for row in rows:
            if row in starts:
                race = row.lone_cell
            else:
                found.append(
                    attrs.evolve(row, cells={**row.cells, "race": row.peek("race") or race})
                )
        return found

    def _settle_laps(self, rows: Sequence[Row]) -> None:
        """Laps that are alike for every boat change nothing, whatever they are."""
        filled = {row.peek("laps") for row in rows if not as_codes(row.peek("laps"))} - {""}
        has_counts = any(re.fullmatch(r"\d+( ?laps?)?", each, re.IGNORECASE) for each in filled)
        are_times = all(":" in each for each in filled)
        if len(filled) > 1 and not are_times:
            return
        timed = [r for r in rows if (r.peek("finish") or r.peek("elapsed"))[:1].isdecimal()]
        blank = [row for row in timed if not (row.peek("laps") or row.peek("code"))]
        if filled and (blank or are_times):
            row = rows[0]
            message = "Not every boat has a number of laps, so all are taken to have sailed alike."
            offer = row.offer_of_column(row.header("laps"), NOTE)
            self._files.ledger.ask((blank or rows)[0].place, message, offer)
        for row in rows if blank or not has_counts else ():
            if not as_codes(row.peek("laps")):
                row.cells = {**row.cells, "laps": ""}

    def _named(self, text: str) -> Sequence[str]:
        for name in filter(None, (text, _BEFORE_A_NUMBER.sub("", text))):
            with suppress(InputError):
                return races_named([name], self._in_order)
        return ()

    def _meant(self, row: Row) -> Sequence[str]:
        """The races with this name; or else the one at this place in the event."""
        text = row.identifier("race")
        word = self._files.ledger.answers_in(row.heading.origin).word
        said = word(_as_a_word(text)) or word(text)
        if header_key(said) == NOTE:
            return [NOTE]
        if named := self._named(said) or self._named(text):
            return named
        key = match_key(_BEFORE_A_NUMBER.sub("", text))
        if not key.isdecimal() or not int(key[:6]):
            return ()
        # The first race may be "Race 3", which is then not race 1 as well.
        placed = self._in_order[int(key[:6]) - 1 :][:1]
        return [name for name in placed if not _BEFORE_A_NUMBER.sub("", name).isdecimal()]

    def _of_race(self, rows: Sequence[Row], name: str, is_shared: bool) -> list[Row]:
        """A sheet of one race alone may call it anything."""
        by_text: dict[str, list[Row]] = {}
        text, blank = "", []
        for row in rows:
            if text and not (row.peek("race") or row.heading.spread):
                blank.append(row)
            else:
                text = row.identifier("race")
            by_text.setdefault(text, []).append(row)
        is_of_races = any(self._meant(alike[0]) for text, alike in by_text.items() if text)
        if not is_shared and (len(by_text.keys() - {""}) < 2 or not is_of_races):
            return list(rows)
        if "" in by_text and not rows[0].heading.spread:
            raise InputError(f"{by_text[''][0].place}: its race is blank; give every row its race")
        for row in blank[:1]:
            message = "Its race is blank, and is taken to be that of the row above. Is it?"
            self._files.ledger.confirm(row.heading.origin, "blank race", row.place, message)
        own = set()
        for text, alike in ((text, alike) for text, alike in by_text.items() if text):
            meant, origin = self._meant(alike[0]), alike[0].heading.origin
            if name in meant:
                own.update(alike)
            elif meant == [NOTE]:
                set_aside(self._files, alike, BY_ANSWER)
            elif not any(self._is_read_by(each, name) for each in meant):
                message = f'No race that names this sheet is "{text}", so its rows are not read.'
                key = origin.confined(_as_a_word(text))
                offers = ({"words": {key: each}} for each in (NOTE, *([] if is_shared else [name])))
                self._files.ledger.ask(alike[0].place, message, *offers)
        return [row for row in rows if row in own]

    def _is_read_by(self, other: str, name: str) -> bool:
        """Whether the other race names the same sheet as this one."""
        pairs = list(zip(self._names, self._races, strict=True))
        own = [race.finishes for each, race in pairs if each == name]
        return any(race.finishes in own for each, race in pairs if each == other)


def _as_a_word(race: str) -> str:
    """An answer about race 3 must not be taken for one about sail number 3."""
    return f"race {race}" if race.isdecimal() else race


def _is_row(row: Row) -> bool:
    """Whether a line outside the table names a boat, and has a time or a code."""
    cells = [row.peek(column) for column in ("finish", "elapsed", "code")]
    has_result = any(
        as_codes(cell) or re.fullmatch(r"[\d :.T-]*\d[:.]\d\d.{0,10}|\d{3,6}", cell)
        for cell in cells
    )
    return has_result and bool(row.names().label) and not is_known_word(row.names().label)
