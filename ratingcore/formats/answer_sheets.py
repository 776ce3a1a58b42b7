"""The answers in a regatta's workbook: its sheets `columns` and `words`, and `strict`."""

from collections.abc import Callable, Mapping
from pathlib import Path

from ratingcore.formats.event_sheet import is_header_of_keys, read_event_sheet
from ratingcore.formats.workbook import COLUMNS, EVENT, JOBS, WORDS, regatta_sheets
from ratingcore.io.files import Files, beside
from ratingcore.io.tables.sheets import origin_of, read_sheets
from ratingcore.model.answers import Answers
from ratingcore.model.errors import InputError, located
from ratingcore.model.spellings import flag_of


def answers_of_workbook(files: Files, path: Path, sheets: Mapping[str, Path]) -> Answers:
    strict = False
    if EVENT in sheets and (row := read_event_sheet(files, sheets[EVENT]).get("strict")):
        try:
            strict = flag_of("strict", row.text("value"))
        except InputError as error:
            raise located(row.place, error) from None
    columns, words = (
        _pairs(files, sheets[job], job) if job in sheets else {} for job in (COLUMNS, WORDS)
    )
    return Answers(columns, words, strict, str(path))


def _pairs(files: Files, path: Path, job: str) -> dict[str, str]:
    """Each row has a text, and then what to read it as. A third cell is a note."""
    (sheet,) = read_sheets(files, path)
    pairs: dict[str, str] = {}
    numbers = []
    for at, (number, cells) in enumerate(sheet.lines):
        text, meaning, *_ = [*cells, ""]
        if at == 0 and is_header_of_keys(text):
            continue
        if not (text and meaning):
            raise InputError(
                f"{path}, row {number}: give a text in the first column, and what to read it as "
                "in the second"
            )
        if pairs.setdefault(text, meaning) != meaning:
            raise InputError(f'{path}, row {number}: "{text}" is given twice; keep one')
        numbers.append(number)
    files.ledger.record(origin_of(files, path, sheet, job), None, (), numbers)
    return pairs


def leave_to_another_command(files: Files, path: Path) -> None:
    """Set a sheet aside, unless this call reads it."""
    (sheet,) = read_sheets(files, path)
    texts = (cell for _, cells in sheet.lines for cell in cells)
    origin = origin_of(files, path, sheet)
    files.ledger.set_sheet_aside(origin, "for another command", texts)


def take_answers_beside(
    files: Files, owner: Path, name: str, is_for_another: Callable[[Files, Path], bool]
) -> None:
    """If a file names a regatta's workbook or one of its sheets, that one's answers hold too."""
    path = beside(owner, name.partition("#")[0].strip())
    if not (sheets := regatta_sheets(files, path)):
        return
    files.ledger.add(answers_of_workbook(files, path, sheets))
    for job, place in sheets.items():
        if job in JOBS or is_for_another(files, place):
            leave_to_another_command(files, place)
