"""What a format asks of a table."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from ratingcore.io.tables.row import Row

_NEVER = re.compile(r"(?!)")


class Layout(NamedTuple):
    """A format's columns, and what else in a table could change its result.

    `columns` maps header keys to column names. `is_header` tells from a row's known columns
    whether it is the header, and `needs` says the same in words. `is_row` tells whether a line
    outside the table looks like one of its rows.

    A column that the format does not know could matter if its header is `alarming`. It also
    could if it has cells for which `is_data` holds, unless its header has a `harmless` word.
    A word of `sizes` in a header outweighs a harmless one, as in "Checked weight".
    No cell of an `unshared` column can stand for several rows.
    A table that a program writes has many columns of its own, and is `quiet` about them.
    """

    columns: Mapping[str, str]
    is_header: Callable[[Collection[str]], bool]
    needs: str
    is_row: Callable[[Row], bool] | None = None
    is_data: Callable[[list[str]], bool] | None = None
    alarming: re.Pattern[str] = _NEVER
    harmless: Collection[str] = ()
    sizes: Collection[str] = ()
    unshared: Collection[str] = ()
    quiet: bool = False
