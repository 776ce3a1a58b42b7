"""What a format asks of a table."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from ratingcore.io.tables.row import Row
from ratingcore.model.words import header_key


def by_key(*names: str) -> dict[str, str]:
    """Columns under the keys of their own names. Their other spellings are in the languages."""
    return {header_key(name): name for name in names}


class Layout(NamedTuple):
    """A kind of table. Its `job`, such as "crew", also confines a spelling or an answer to it.

    Attributes:
        columns: The names of its columns, by the keys of their headers.
        is_header: Tells from a row's known columns whether it is the header.
        needs: The same in words.
        minor: Columns that a table can lack, or have twice, with no change to its figures.
        passed_over: By header key, the columns that are for another command.
        results: Likewise, those that are worked out, and are only searched for a result code.
        worded: The columns of codes, kinds and flags, in which the user's `[words]` hold.
        unshared: Columns in which no cell can stand for several rows.
        spread_by: The column that gets the header, when several columns have one meaning.
        fits: For a needed column, whether a cell could be one of its own.
        resembles: Of the columns that a table lacks, the one that a header and its cells may be.
        is_row: Whether a line outside the table looks like one of its rows.
        is_weighty: Whether a line of free text, in a title or among notes, could change the result.
        is_boat: Whether a sheet is named for a boat, whose rows it then has. Such a table also has
            blocks, in which a row that names no boat is of the boat above it.
        is_chosen: Of several sheets that fit, whether this is the one with this name.
        is_of_a_program: A program's file has many columns of its own, which are set aside.
    """

    job: str
    columns: Mapping[str, str]
    is_header: Callable[[Collection[str]], bool]
    needs: str
    minor: Collection[str] = ()
    passed_over: Collection[str] = ()
    results: Collection[str] = ()
    worded: Collection[str] = ()
    unshared: Collection[str] = ()
    spread_by: str = ""
    fits: Mapping[str, Callable[[str], object]] = {}
    resembles: Callable[[str, Sequence[str], Collection[str]], str] | None = None
    is_row: Callable[[Row], bool] | None = None
    is_weighty: Callable[[str], bool] | None = None
    is_boat: Callable[[str], bool] | None = None
    is_chosen: Callable[[str], bool] | None = None
    is_of_a_program: bool = False
