"""The grid in which an office edits an option's weights."""

from ratingcore.io.numbers import parse_number
from ratingcore.model.allowances import ALL_PURPOSE, MONOHULL_ROWS, MONOHULL_WINDS
from ratingcore.model.errors import InputError
from ratingcore.model.option import Option
from ratingcore.model.rounding import half_up, plain
from ratingcore.web.pages.forms import in_words
from ratingcore.web.pages.view import Field, Grid, Group
from ratingcore.web.pages.visit import Visit

_ROWS = (*MONOHULL_ROWS, ALL_PURPOSE)
_PLACES = 4
Matrix = dict[str, dict[str, float]]


def fits_the_grid(option: Option) -> bool:
    cells = list(option.model.weights()) if option.model.has_weights else []
    return bool(cells) and all(wind in MONOHULL_WINDS and row in _ROWS for wind, row, _ in cells)


def weights_form(visit: Visit, group: Group, start: Option | None) -> Matrix | None:
    """Add the grid to the group, and give its percentages; None if they have a fault.

    The cells are those of `start`, or else as they are typed.
    """
    typed = visit.values
    if start:
        weights = start.model.weights()
        typed = {_name(wind, row): plain(100 * weight, _PLACES) for wind, row, weight in weights}
    rows, shares = [], {}
    for row in _ROWS:
        label, cells = f"{row}\u00b0" if row.isdecimal() else in_words(row), []
        for wind in MONOHULL_WINDS:
            name = _name(wind, row)
            cells.append(Field(name, f"{label} in {wind:g} kt", typed.get(name, "").strip()))
            if share := _share(cells[-1], group):
                shares[f"{wind:g}", row] = share
        rows.append((label, cells))
    total = sum(shares.values())
    caption = "Percent of the race at each angle and wind speed."
    if total and abs(total - 100) > 0.01:
        caption += f" These total {plain(total, 2)}, so they are scaled to make 100."
    elif not total and not group.problems:
        group.problems.append("give at least one weight")
    group.items.append(Grid(caption, [f"{wind:g} kt" for wind in MONOHULL_WINDS], rows))
    if group.problems:
        return None
    matrix: Matrix = {}
    for (speed, row), share in sorted(shares.items(), key=lambda item: float(item[0][0])):
        scaled = share if abs(total - 100) <= 0.01 else half_up(100 * share / total, 6)
        matrix.setdefault(speed, {})[row] = int(scaled) if scaled.is_integer() else scaled
    return matrix


def _name(wind: float, row: str) -> str:
    return f"weight.{wind:g}.{row}"


def _share(cell: Field, group: Group) -> float:
    if not cell.value:
        return 0
    try:
        share = float(parse_number(cell.value.removesuffix("%").replace(",", "."), "."))
        if not 0 <= share < 1e9:
            raise InputError("a weight must be from 0 up")
    except InputError as error:
        cell.problems += error.problems
        group.problems += (f"{cell.label}: {problem}" for problem in error.problems)
        return 0
    return share
