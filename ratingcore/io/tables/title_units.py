"""A unit that a sheet gives only in its title, such as "All weights in pounds"."""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import islice

from ratingcore.io.tables.row import Row
from ratingcore.io.tables.table import Table

_IMPERIAL = re.compile(r"\b(lbs?|pounds|paunoina|ft|feet|inches|imperial)\b", re.IGNORECASE)
_METRIC = re.compile(
    r"\b(kgs?|kilo\w*|κιλ[άα]|metres|meters|metric|metreinä|μέτρα)\b|(?:[(\[]|\bin |: )m\b",
    re.IGNORECASE,
)
# In "Limit 600 kg" the unit is that figure's alone. A year is no such figure.
_FIGURE_WITH_UNIT = re.compile(r"\b(?!20\d\d )\d+ [^\W\d]+")


def doubts_of_title(
    table: Table, rows: Iterable[Row], columns: Collection[str], *, imperial: bool
) -> Iterator[str]:
    """A doubt if the title or a header has other units than the bare figures were read in."""
    units = table.rows[0].heading.units if table.rows else {}
    stated = " ".join([table.title, *(f"({units[c]})" for c in columns if c in units)])
    if found := (_METRIC if imperial else _IMPERIAL).search(_FIGURE_WITH_UNIT.sub("", stated)):
        bare = ((row, column) for row in rows for column in columns if row.lacks_unit(column))
        for row, column in islice(bare, 1):
            yield (
                f'{row.place}: the figures have no unit, and the sheet says "{found[0]}"; '
                f'put the unit in their header, "{row.header(column)}"'
            )
