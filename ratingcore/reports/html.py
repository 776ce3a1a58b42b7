"""One self-contained page that prints well and reads well on a phone."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from importlib.resources import files

import jinja2
from markupsafe import Markup, escape

from ratingcore.io.text import printable
from ratingcore.model.notices import WarningNotice
from ratingcore.model.reading import toml_lines
from ratingcore.reports.document import Block, Chart, Document, Num, Status, Table
from ratingcore.reports.folders import without_folders

# Jinja gives a page a few characters at a time, and a file is better written in larger parts.
_PIECES_IN_A_PART = 5000
# Only as the unit of a figure, since a sail may well be named m2.
_SQUARE_METRES = re.compile(r"(?<=\d) m2\b")


def svg_of(chart: Chart) -> Markup:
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


@cache
def _environment() -> jinja2.Environment:
    folder = files(__package__)
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(lambda name: folder.joinpath(name).read_text("utf-8")),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
        finalize=_published,
    )
    environment.filters |= {
        "kind": lambda block: type(block).__name__,
        "verbatim": escape,
        "toml_lines": toml_lines,
    }
    environment.tests |= {
        "figure": lambda cell: isinstance(cell, Num),
        "status": lambda cell: isinstance(cell, Status),
        "warning": lambda notice: isinstance(notice, WarningNotice),
    }
    return environment


def to_html(document: Document, errors: Sequence[str], notices: Sequence[str]) -> Iterator[str]:
    """The page in parts, so that a large one need never be in memory whole."""
    blocks = map(_tidy, (document.page or document.blocks)())
    parts = (
        _environment()
        .get_template("page.html")
        .stream(title=document.title, blocks=blocks, errors=errors, notices=notices, draw=svg_of)
    )
    parts.enable_buffering(_PIECES_IN_A_PART)
    return parts


def to_fragment(blocks: Iterable[Block], draw: Callable[[Chart], Markup]) -> Markup:
    """The blocks alone, for a page that has `report.css`."""
    template = _environment().get_template("blocks.html")
    return Markup(template.render(blocks=map(_tidy, blocks), draw=draw))
