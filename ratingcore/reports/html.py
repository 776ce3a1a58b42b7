"""One self-contained page that prints well and reads well on a phone."""

from collections.abc import Sequence
from importlib.resources import files

import jinja2
from markupsafe import Markup

from ratingcore.reports.document import Block, Chart, Document, Num, Status, Table


def _svg(chart: Chart) -> Markup:
    from ratingcore.reports import charts

    # matplotlib escapes every label, so its SVG is safe as it stands.
    return Markup(charts.draw(chart))


def _tidy(block: Block) -> Block:
    return block.without_empty_columns() if isinstance(block, Table) else block


def to_html(document: Document, errors: Sequence[str], notices: Sequence[str]) -> str:
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.filters |= {"svg": _svg, "kind": lambda block: type(block).__name__}
    environment.tests |= {
        "figure": lambda cell: isinstance(cell, Num),
        "status": lambda cell: isinstance(cell, Status),
        "warning": lambda notice: notice.startswith("Warning"),
    }
    page = files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    blocks = map(_tidy, document.blocks())
    return environment.from_string(page).render(
        title=document.title, blocks=blocks, errors=errors, notices=notices
    )
