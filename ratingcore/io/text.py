"""Users' text, made safe to write: it stays text in a terminal and in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable

# Control characters and the marks that reverse the direction of text.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(lambda c: " " if c[0].isspace() else ascii(c[0])[1:-1], text)


def inert(cell: str) -> str:
    """A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first."""
    text = printable(cell)
    if text.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{text}"
    return text


def as_csv(rows: Iterable[Iterable[str]]) -> str:
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(rows)
    return out.getvalue()
