"""Finds a table's header row, and what each of its headers means."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ratingcore.io.numbers import TO_ASCII
from ratingcore.io.tables.grid import Sheet
from ratingcore.io.tables.layout import Layout
from ratingcore.io.units import KILOGRAMS, METRES, SECONDS, SQUARE_METRES, is_imperial, is_unit
from ratingcore.model.answers import Answer, Origin, SheetAnswers
from ratingcore.model.errors import InputError
from ratingcore.model.reading import NOTE, as_toml
from ratingcore.model.spellings import is_note, meanings_of_header
from ratingcore.model.words import header_key, words_of

TITLE_ROWS = 30
# The meanings of a column that is set aside. The README of the languages explains them.
# They are in brackets, since a rule set may have a column with one of these names.
SET_ASIDE = ("(note)", "(remark)", "(result)", "(numbering)", "(person)")
UNUSED, REMARK, RESULT, NUMBERING, PERSON = SET_ASIDE
# As in "new weight": where the column is filled, it takes the place of the other's cell.
NEW = "new "
NO_ANSWERS = SheetAnswers(Origin(), ())

_UNIT_WORDS = "|".join((*METRES, *KILOGRAMS, *SQUARE_METRES, *SECONDS))
_HEADER_WITH_UNIT = re.compile(
    rf"(.+?)(?:\s*[(\[](.*)[)\]]|[\s,_/]+(?:in )?({_UNIT_WORDS}|utc|gmt))", re.IGNORECASE
)
_BESIDE_UNITS = re.compile(r"[(\[].{1,12}[)\]]|utc|gmt|(h+:)?mm(:ss)?", re.IGNORECASE)


class Column(NamedTuple):
    """`meaning` is a column's name, or one of `SET_ASIDE`. It is empty if it is not known."""

    header: str
    meaning: str = ""
    unit: str = ""
    answer: Answer | None = None

    @property
    def is_read(self) -> bool:
        return self.meaning not in ("", *SET_ASIDE)


def is_unit_of_a_header(text: str) -> bool:
    return is_unit(text) or bool(_BESIDE_UNITS.fullmatch(text))


def _without_unit(header: str) -> tuple[str, str]:
    if found := _HEADER_WITH_UNIT.fullmatch(header[:80].translate(TO_ASCII)):
        return found[1], (found[2] or found[3] or "").strip()
    return header, ""


def has_own_unit(header: str) -> bool:
    return is_unit(_without_unit(header)[1])


def is_numbered_twin(header: str, other: str) -> bool:
    """Whether two headers differ only in a number, as Weight and Weight 2 do."""
    one, two = (header_key(re.sub(r"\d", "", _without_unit(each)[0])) for each in (header, other))
    return one == two and header_key(_without_unit(header)[0]) != header_key(
        _without_unit(other)[0]
    )


def _meaning(header: str, layout: Layout) -> str:
    key = header_key(header)
    if key in layout.columns:
        return layout.columns[key]
    if key in layout.passed_over:
        return UNUSED
    if key in layout.results:
        return RESULT
    for meaning in meanings_of_header(layout.job, header):
        if f"({meaning})" in SET_ASIDE:
            return f"({meaning})"
        if meaning in layout.columns.values():
            return meaning
        if header_key(meaning) in layout.passed_over:
            return UNUSED
        if meaning in layout.results:
            return RESULT
    return ""


def _built_in(header: str, layout: Layout) -> Column:
    """A header such as `kg` is both a name and a unit."""
    bare, unit = _without_unit(header)
    key = header_key(header)
    if (meaning := _meaning(header, layout)) and not (unit and header_key(bare) == key):
        return Column(header, meaning, key if key in KILOGRAMS else "")
    if unit and (meaning := _meaning(bare, layout)):
        return Column(header, meaning, unit)
    if is_note(header):
        # "note: shirt size" is the user's own word that the column does not count.
        is_her_word = ":" in header or words_of(header)[0] == NOTE
        return Column(header, UNUSED if is_her_word else REMARK)
    if (first := re.sub(r"\d+$", "1", header)) != header and _meaning(first, layout) == RESULT:
        return Column(header, RESULT)
    return Column(header)


def _by_answer(header: str, answer: Answer, layout: Layout) -> Column | None:
    """None if this table can have no such column. The header's own unit still holds."""
    if header_key(answer.meaning) == NOTE:
        return Column(header, UNUSED, "", answer)
    meant = _built_in(answer.meaning, layout)
    if not meant.meaning and answer.meaning.startswith(NEW):
        old = _built_in(answer.meaning.removeprefix(NEW), layout)
        meant = old._replace(meaning=NEW + old.meaning) if old.is_read else meant
    if answer.meaning in layout.columns.values():
        meant = Column(header, answer.meaning)
    if meant.meaning == UNUSED and header_key(answer.meaning) not in layout.passed_over:
        return None
    if not meant.meaning:
        return None
    own = _without_unit(header)[1] or header
    return Column(
        header, meant.meaning, meant.unit or (own if is_unit_of_a_header(own) else ""), answer
    )


def columns_of(headers: Sequence[str], layout: Layout, answers: SheetAnswers) -> list[Column]:
    """The user's answer comes first. One with a wildcard is only for headers that are not known."""
    columns = []
    for position, text in enumerate(headers, 1):
        header, (bare, unit) = text or f"column {position}", _without_unit(text)
        known = _built_in(text, layout)._replace(header=header)
        given = [*answers.about("columns", f"column {position}"), *answers.about("columns", text)]
        if is_unit(unit):
            given += answers.about("columns", bare)
        if not known.meaning:
            given += answers.with_wildcard(header)
        columns.append(next(filter(None, (_by_answer(header, a, layout) for a in given)), known))
    return columns


def known_columns(
    cells: Sequence[str], layout: Layout, answers: SheetAnswers = NO_ANSWERS
) -> set[str]:
    columns = zip(cells, columns_of(cells, layout, answers), strict=True)
    return {column.meaning for cell, column in columns if cell and column.is_read}


def header_at(sheet: Sheet, layout: Layout, answers: SheetAnswers = NO_ANSWERS) -> int | None:
    """The first line that will do; or the next, if the first is a title such as "Crew weight"."""
    found, most = None, 0
    for at, (_, cells) in enumerate(sheet.lines[:TITLE_ROWS]):
        known = known_columns(cells, layout, answers)
        if layout.is_header(known) and len(known) > most:
            found, most = at, len(known)
        elif found is not None and (most > 1 or any(cell[:1].isdecimal() for cell in cells)):
            break
    return found


def without_twins(
    place: str, origin: Origin, columns: Sequence[Column], layout: Layout
) -> list[Column]:
    """Of several columns with one meaning, those that the user names are read, or else the first.

    The others are then not known. If nothing tells which has the figures, that is an error.
    """
    found = list(columns)
    by_meaning: dict[str, list[int]] = {}
    for at, column in enumerate(columns):
        if column.is_read:
            by_meaning.setdefault(column.meaning, []).append(at)
    for meaning, twins in by_meaning.items():
        kept = _preferred([columns[at] for at in twins]) if twins[1:] else [columns[twins[0]]]
        if kept[1:] and not _is_spread(kept[0]):
            if meaning not in layout.minor:
                raise _twins_error(place, origin, meaning, columns, twins)
            kept = [min(kept, key=lambda column: header_key(column.header) != header_key(meaning))]
        for at in twins:
            if not any(columns[at] is column for column in kept):
                found[at] = Column(columns[at].header)
    return found


def _is_spread(column: Column) -> bool:
    """Whether its answer may give one meaning to several columns. A rule set's is a spelling."""
    answer = column.answer
    return answer is not None and bool(answer.source or "*" in answer.text)


def _preferred(twins: Sequence[Column]) -> Sequence[Column]:
    # Beside "TWA", a header such as "TWA (calc)" is some other figure.
    plain = [each for each in twins if not each.unit or is_unit_of_a_header(each.unit)]
    if all(each.unit for each in twins):
        # One figure may be given in two units.
        metric = [each for each in twins if is_unit(each.unit) and not is_imperial(each.unit)]
        plain = metric if all(is_unit(each.unit) for each in twins) and metric else list(twins)
    return list(filter(_is_spread, twins)) or plain


def _twins_error(
    place: str, origin: Origin, meaning: str, columns: Sequence[Column], twins: Sequence[int]
) -> InputError:
    headers = [columns[at].header for at in twins]
    first = headers[0] if len(set(map(header_key, headers))) > 1 else f"column {twins[0] + 1}"
    listed = " and ".join(f'"{header}"' for header in headers)
    offer = as_toml({"columns": {origin.confined(first): NOTE}})
    read = Counter(each.meaning for each in columns if each.is_read)
    all_count = {each.header: each.meaning for each in columns if read[each.meaning] > 1}
    return InputError(
        f"{place}: {listed} both mean {meaning}; set one aside, as in {offer}; or, if each is a "
        f"row of its own, give {as_toml({'columns': all_count})}"
    )


def likeliest_header(sheet: Sheet) -> int:
    """The first of the lines that have the most words."""
    lines = sheet.lines[:TITLE_ROWS]
    return max(range(len(lines)), key=lambda at: sum(cell[:1].isalpha() for cell in lines[at][1]))


def guesses(
    sheet: Sheet, at: int, layout: Layout, answers: SheetAnswers
) -> Iterator[dict[str, str]]:
    """The answers that would make this line a header, as the cells below it suggest."""
    headers, below = sheet.lines[at][1], [cells for _, cells in sheet.lines[at + 1 :][:TITLE_ROWS]]
    columns, known = columns_of(headers, layout, answers), known_columns(headers, layout, answers)
    for name, fits in layout.fits.items():
        if name in known or not layout.is_header({*known, name}):
            continue
        fitting = []
        for position, column in enumerate(columns):
            cells = [
                line[position] for line in below if line[position : position + 1] not in ([], [""])
            ]
            is_unknown = headers[position] and column.meaning in ("", *layout.minor)
            if is_unknown and 2 * sum(bool(fits(cell)) for cell in cells) > len(cells):
                fitting.append(column.header)
        yield from ({header: name} for header in _with_wildcards(fitting))


def _with_wildcards(headers: Collection[str]) -> list[str]:
    """ "Crew *" for Crew 1, Crew 2 and so on."""
    patterns = [re.sub(r"\d+", "*", header, count=1) for header in headers]
    pairs = zip(headers, patterns, strict=True)
    return list(dict.fromkeys(each if patterns.count(each) > 1 else own for own, each in pairs))
