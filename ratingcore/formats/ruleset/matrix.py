"""A matrix of weights pasted from a spreadsheet: angles one way and wind speeds the other."""

import re
from decimal import Decimal
from itertools import zip_longest
from pathlib import Path

from ratingcore.formats.ruleset.weights import check_total
from ratingcore.io.files import Files
from ratingcore.io.tables.grid import Sheet
from ratingcore.io.tables.row import Heading, Row
from ratingcore.io.tables.sheets import expect_sheets, origin_of, read_sheets
from ratingcore.io.tables.totals import is_total_label
from ratingcore.model.allowances import ALL_PURPOSE, BEAT, RUN
from ratingcore.model.course import CourseModel
from ratingcore.model.errors import InputError, located
from ratingcore.model.problems import Problems
from ratingcore.model.words import header_key

_NAMED = {"beat": BEAT, "kryssi": BEAT, "run": RUN, "lenssi": RUN, "allpurpose": ALL_PURPOSE}
_HIGHEST_WIND = 30


def read_weight_matrix(files: Files, path: Path) -> CourseModel:
    every = read_sheets(files, path)
    expect_sheets(files, path, every)
    sheets = [sheet for sheet in every if sheet.lines]
    found = [(s, grid) for s in sheets for grid in _either_way(s) if _header(grid) is not None]
    if len(found) != 1:
        raise InputError(
            f"{path}: needs exactly one table, with wind speeds (6, 8, ...) along one edge "
            "and angles (Beat VMG, 52, ..., Run VMG) along the other"
        )
    ((sheet, grid),) = found
    matrix = _cells(path, grid)
    files.ledger.record(origin_of(files, path, sheet, "matrix"), None, (), dict(sheet.lines))
    weights = [weight for column in matrix.values() for weight in column.values()]
    if abs(sum(weights) - 1) < 0.01:
        files.notice(f"{path}: the weights total 1, so they are read as fractions of 100%.")
        weights = [100 * weight for weight in weights]
    try:
        check_total(weights)
    except InputError as error:
        raise located(str(path), error) from None
    return CourseModel.from_matrix(matrix)


def _either_way(sheet: Sheet) -> list[Sheet]:
    if _header(sheet) is not None:
        return [sheet]
    wide = [cells for _, cells in sheet.lines if sum(map(bool, cells)) > 1]
    columns = [list(cells) for cells in zip_longest(*wide, fillvalue="")]
    return [Sheet("column", list(enumerate(columns, 1)), sheet.mark)]


def _speed(cell: str) -> float | None:
    found = re.fullmatch(r"(\d\d?)(?:[.,]0+)? ?(kts?|kn|knots|solmua)?", cell.casefold())
    if found and 0 < int(found[1]) <= _HIGHEST_WIND:
        return float(found[1])
    return None


def _angle(cell: str) -> str | None:
    if found := re.fullmatch(r"(\d{2,3})(?:[.,]0+)? ?(°|º|deg)?", cell.casefold()):
        if _HIGHEST_WIND < int(found[1]) < 180:
            return found[1]
        return None
    return next((row for word, row in _NAMED.items() if header_key(cell).startswith(word)), None)


def _header(sheet: Sheet) -> int | None:
    """The first row of nothing but wind speeds that stands above a row with an angle."""
    for at, (_, cells) in enumerate(sheet.lines[:-1][:30]):
        speeds = [cell for cell in cells if _speed(cell)]
        rest = [cell for cell in cells if cell and cell not in speeds and not is_total_label(cell)]
        label = next(filter(None, sheet.lines[at + 1][1]), "")
        if speeds and len(rest) <= 1 and not any(map(_angle, rest)) and _angle(label):
            return at
    return None


def _cells(path: Path, sheet: Sheet) -> dict[float, dict[str, float]]:
    at = _header(sheet) or 0
    header = sheet.lines[at][1]
    speeds = {column: speed for column, cell in enumerate(header) if (speed := _speed(cell))}
    problems = Problems(path)
    if len(set(speeds.values())) < len(speeds) or 0 in speeds:
        raise InputError(f"{path}: give each wind speed once, and leave a cell above the angles")
    matrix: dict[float, dict[str, float]] = {speed: {} for speed in speeds.values()}
    for number, cells in sheet.lines_below(sheet.lines[at][0], speeds):
        label = next(filter(None, cells[: min(speeds)]), "")
        if is_total_label(label) or not any(cells[min(speeds) :]):
            continue
        with problems.at(f"{'column' if sheet.name == 'column' else 'row'} {number}"):
            if not (angle := _angle(label)) or angle in matrix[speeds[min(speeds)]]:
                raise InputError(f'"{label}" is not a new wind angle; use Beat, 52 to 150, or Run')
            if any(cells[len(header) :]):
                raise InputError("more cells than there are wind speeds")
            for column, speed in speeds.items():
                cell = "".join(cells[column : column + 1])
                row = Row("", {f"{speed:g} kt": cell}, Heading(sheet.mark))
                matrix[speed][angle] = float(row.number(f"{speed:g} kt", {"%": Decimal(1)}) or 0)
    problems.raise_any()
    return matrix
