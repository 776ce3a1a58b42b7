"""One self-contained page that prints well and reads well on a phone."""

import re
from collections.abc import Iterator, Sequence
from importlib.resources import files

import jinja2
from markupsafe import Markup

from ratingcore.io.text import printable
from ratingcore.model.notices import WarningNotice
from ratingcore.reports.document import Block, Chart, Document, Num, Status, Table
from ratingcore.reports.folders import without_folders

# Jinja gives a page a few characters at a time, and a file is better written in larger parts.
_PIECES_IN_A_PART = 5000
# Only as the unit of a figure, since a sail may well be named m2.
_SQUARE_METRES = re.compile(r"(?<=\d) m2\b")


def _svg(chart: Chart) -> Markup:
    """Both ways of drawing escape every label, so the SVG is safe as it stands."""
    if chart.kind == "lines":
        from ratingcore.reports.line_chart import draw_lines

        return Markup(draw_lines(*chart.data()))
    from ratingcore.reports import charts

    return Markup(charts.draw(chart))


def _published(value: object) -> object:
    """Text as a page shows it: with no control characters, and no folder of the user's."""
    if isinstance(value, str) and not isinstance(value, Num | Markup):
        text = without_folders(value if value.isprintable() else printable(value))
        if " m2" in text:
            return _SQUARE_METRES.sub(" m\u00b2", text)
        return text
    return value


def _tidy(block: Block) -> Block:
    if not isinstance(block, Table):
        return block
    if block.sketched:
        block = block._replace(columns=block.columns[:-1])
    return block.without_empty_columns()


def to_html(document: Document, errors: Sequence[str], notices: Sequence[str]) -> Iterator[str]:
    """The page in parts, so that a large one need never be in memory whole."""
    environment = jinja2.Environment(
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
        finalize=_published,
    )
    environment.filters |= {"svg": _svg, "kind": lambda block: type(block).__name__}
    environment.tests |= {
        "figure": lambda cell: isinstance(cell, Num),
        "status": lambda cell: isinstance(cell, Status),
        "warning": lambda notice: isinstance(notice, WarningNotice),
    }
    page = files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    blocks = map(_tidy, (document.page or document.blocks)())
    parts = environment.from_string(page).stream(
        title=document.title, blocks=blocks, errors=errors, notices=notices
    )
    parts.enable_buffering(_PIECES_IN_A_PART)
    return parts
