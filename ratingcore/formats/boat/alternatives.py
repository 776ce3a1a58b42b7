"""The other ways to read a boat's rows, and the questions that would settle them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from ratingcore.io.tables.figures import QUARTER, OtherFigure, other_figures
from ratingcore.io.tables.headers import REMARK
from ratingcore.io.tables.row import Row
from ratingcore.model.ledger import Ledger
from ratingcore.model.reading import NOTE, READ
from ratingcore.model.rounding import plain
from ratingcore.model.words import first_and_more

ANSWER_IT = "Answer the open question."
_REASONS_SHOWN = 3


class Alternative(NamedTuple):
    """The `fields` of a boat that differ in another reading. The rest is as in `OtherReading`."""

    about: str
    fields: Mapping[str, Any]
    remedy: str = ANSWER_IT
    excuses: bool = True


def alternative(reasons: Iterable[str], **fields: Any) -> Iterator[Alternative]:
    """One reading for all the reasons together, if there are any."""
    found = list(dict.fromkeys(reasons))
    if len(found) > _REASONS_SHOWN:
        found[_REASONS_SHOWN:] = [f"and {len(found) - _REASONS_SHOWN} more"]
    if found:
        sheet = found[0].partition(", row ")[0] + ", "
        later = (each.removeprefix(sheet) for each in found[1:])
        yield Alternative("; ".join((found[0], *later)), fields)


def rival_figures(
    ledger: Ledger,
    row: Row,
    own: Mapping[str, Decimal],
    unit: str,
    usual: str = "",
    reach: Decimal = QUARTER,
) -> list[OtherFigure]:
    """The row's `other_figures`. One in a remark is a question, as an unknown column is already."""
    if not (row.heading.unread or row.comments):
        return []
    found = list(other_figures(row, own, unit, usual, reach))
    asked = {header for header, _ in row.unread() if header} if found else ()
    for each in found:
        if each.header not in asked:
            message = f"{each.said} is not read. Is it the right {each.column}?"
            offers = [row.offer(f"{each.column}: {plain(each.value)} {unit}"), row.offer(READ)]
            if each.header:
                offers.append(row.offer_of_column(each.header, NOTE))
            ledger.ask(row.place, message, *offers, rows=[row.place])
    return found


def about_figure(row: Row, figure: OtherFigure) -> str:
    return f"{row.place}: {figure.said} is not read"


def ask_if_it_counts(ledger: Ledger, row: Row, why: str, *rivals: Row) -> str:
    """`rivals` are the rows that may be the ones to go. Gives the reason for another reading."""
    offers = [each.offer(NOTE) for each in (*rivals, row)]
    message = f"{why}. Does the row count?"
    ledger.ask(row.place, message, *offers, row.offer(READ), rows=[row.place])
    return f"{row.place}: {why}"


def marked_rows(rows: Iterable[Row]) -> dict[Row, str]:
    """Those that are hidden or struck through, each with its reason."""
    return {
        row: f"{row.place}: the row is {row.doubt}, and is counted" for row in rows if row.doubt
    }


def remarks_of(rows: Sequence[Row]) -> list[str]:
    """Only those with words, as a figure alone says little."""
    by_text: dict[str, list[str]] = {}
    for row in (row for row in rows if row.heading.unread or row.comments):
        for _, text in row.unread(REMARK):
            if any(map(str.isalpha, text)):
                by_text.setdefault(text[:60], []).append(str(row.position))
    rarest_first = sorted(by_text.items(), key=lambda pair: len(pair[1]))
    return [f'row {first_and_more(numbers)}, "{text}"' for text, numbers in rarest_first]
