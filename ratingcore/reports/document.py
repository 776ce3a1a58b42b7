"""A report, free of any format. Plain strings in it are users' text, and stay text."""

from collections.abc import Callable, Collection, Iterable, Sequence
from datetime import date
from typing import Any, Literal, NamedTuple

from ratingcore.model.reading import Offer
from ratingcore.model.rounding import clock, places_of, plain, quantize


class Num(str):
    """A figure of ours: aligned right, never cut, and never taken for a formula."""

    __slots__ = ()


class Status(str):
    """A word that HTML shows as a coloured label."""

    __slots__ = ()


def num(value: float | None, places: int | None = None, *, signed: bool = False) -> Num:
    if value is None:
        return Num("")
    text = plain(value, 6) if places is None else f"{quantize(value, places) + 0:f}"
    return Num(f"+{text}" if signed and float(text) > 0 else text)


def rating_figure(value: float | None, usual_places: int) -> Num:
    """An office's own rating may have more places than ORC's."""
    return num(value, places_of(value, usual_places))


def common_places(values: Iterable[float | None]) -> int:
    """The places that show each of a column's ratings whole."""
    return max((places_of(value, 0) for value in values), default=0)


def duration(seconds: int | None) -> Num:
    return Num("" if seconds is None else clock(seconds))


class Table(NamedTuple):
    """The first `keys` columns are repeated when a terminal needs the table in parts.

    A table of `prose` becomes a list of paragraphs where it is narrow. If it is `sketched`, its
    last column is a picture in letters, which HTML leaves out for a chart. The `extra` columns are
    left out on a phone, where the table then keeps its rows. If it is `linked`, its rows lead to
    the listed headings, in their order.
    """

    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    keys: int = 1
    prose: bool = False
    sketched: bool = False
    extra: Collection[str] = ()
    linked: bool = False

    def without_empty_columns(self) -> "Table":
        kept = [at for at in range(len(self.columns)) if any(row[at] for row in self.rows)]
        rows = [[row[at] for at in kept] for row in self.rows]
        keys = sum(at < self.keys for at in kept)
        return self._replace(columns=[self.columns[at] for at in kept], rows=rows, keys=keys)


class Heading(NamedTuple):
    """`Links` lead to each heading that is `listed`. One that is `apart` begins a printed sheet."""

    text: str
    listed: bool = False
    apart: bool = False
    minor: bool = False


class Checklist(NamedTuple):
    """Things to do, each with its clause. A page gives each a box to tick."""

    items: Sequence[tuple[str, str]]


class Signature(NamedTuple):
    """Lines to fill in by hand."""

    labels: Sequence[str]


class Text(NamedTuple):
    text: str
    status: str = ""
    leading: bool = False
    after_status: str = ""


class Answers(NamedTuple):
    """The answers that a question offers. A terminal shows them as flags, and a page as TOML."""

    offers: Sequence[Offer]


class Code(NamedTuple):
    """A file's text, which only the web page shows."""

    text: str


class Chart(NamedTuple):
    """Drawn only for HTML: `kind` names a way to draw, and `data` gives its arguments."""

    kind: Literal[
        "polar", "lines", "heat_map", "scatter", "histogram", "bars", "strips", "map", "rose"
    ]
    caption: str
    data: Callable[[], Sequence[Any]]
    wide: bool = False


class Links(NamedTuple):
    """The texts of the headings that a page has links to, in their order."""

    headings: Sequence[str]


Block = Links | Heading | Text | Table | Chart | Checklist | Signature | Code | Answers


class Document(NamedTuple):
    """`blocks` are for people and `sheet` is the one flat table for CSV. Each is made on demand.

    A `page` takes the place of `blocks` in HTML, which has more room than a terminal.
    """

    title: str
    blocks: Callable[[], Iterable[Block]]
    sheet: Callable[[], Table]
    page: Callable[[], Iterable[Block]] | None = None


def with_links(blocks: Iterable[Block], after: int) -> list[Block]:
    """The blocks with links to their headings, which stand `after` so many of them."""
    found = list(blocks)
    listed = [block.text for block in found if isinstance(block, Heading) and block.listed]
    if len(listed) > 1:
        found.insert(after, Links(listed))
    return found


def cell(value: object) -> str:
    if isinstance(value, bool):
        if value:
            return "yes"
        return "no"
    if isinstance(value, int | float) or value is None:
        return num(value)
    if isinstance(value, tuple):
        return " ".join(map(str, value))
    return str(value)


def records(items: Iterable[object], *fields: str) -> Table:
    """A table whose columns are the named attributes, as in the JSON."""
    return Table(fields, [[cell(getattr(item, field)) for field in fields] for item in items])


def edition_of(ruleset: str, season: int | None) -> str:
    if season:
        return f"{ruleset}, {season} edition"
    return ruleset


def long_date(day: date) -> str:
    """As in 13 June 2026, which no reader takes for another day."""
    return f"{day.day} {day:%B %Y}"
