"""A unit that a sheet gives only in its title, such as "All weights in pounds"."""

import re
from collections.abc import Iterable, Iterator

from ratingcore.formats.row import Row

_IMPERIAL = re.compile(r"\b(?<!\d )(lbs?|pounds|ft|feet|inches)\b", re.IGNORECASE)
_METRIC = re.compile(r"\b(?<!\d )(kgs?|kilos|kilograms|metres|meters)\b|\(m\)", re.IGNORECASE)


def doubts_of_title(
    title: str, rows: Iterable[Row], columns: Iterable[str], *, imperial: bool
) -> Iterator[str]:
    """A doubt if the title names other units than those that the bare figures were read in."""
    if found := (_METRIC if imperial else _IMPERIAL).search(title):
        bare = (row for row in rows for column in columns if row.lacks_unit(column))
        if row := next(bare, None):
            yield (
                f'{row.place}: the figures have no unit, and the title says "{found[0]}"; '
                "put the unit in their header"
            )
