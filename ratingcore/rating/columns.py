"""The columns of an office's table that hold an option's numbers."""

from collections.abc import Sequence

from ratingcore.model.certificate import Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.option import Option
from ratingcore.model.words import header_key


def table_columns(option: Option) -> list[str]:
    """The columns of a table that hold the option: its ToD, and then the names of its ToT."""
    names = (option.tod_field or f"{option.id} tod", option.tot_field or option.id, option.id)
    return list(map(header_key, names))


def unused_columns(fleet: Sequence[Certificate], editions: Sequence[Edition]) -> list[str]:
    """A notice of a table's numbers that match no option, as a misspelt one would vanish."""
    columns = {key for each in fleet if each.is_table_boat for key in each.printed}
    if columns:
        for edition in editions:
            columns -= {key for option in edition.options.values() for key in table_columns(option)}
    if not columns:
        return []
    unused = ", ".join(sorted(columns))
    return [f"These columns of the table match no option and are not used: {unused}."]
