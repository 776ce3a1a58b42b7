"""Answers a request for a page. The form's state comes with each request, and none is kept."""

import base64
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple, cast
from urllib.parse import quote

import jinja2
from markupsafe import Markup

import ratingcore
from ratingcore.io.text import printable
from ratingcore.model.errors import InputError
from ratingcore.model.notices import QuestionNotice, WarningNotice, warning
from ratingcore.reports.document import Chart, Heading
from ratingcore.reports.folders import without_folders
from ratingcore.reports.html import svg_of, to_fragment
from ratingcore.reports.reading import reading_blocks
from ratingcore.web.messages import HTML, Message, Reply, encoded, read_form, refusal
from ratingcore.web.pages import measurer, office, sailor, scorer
from ratingcore.web.pages.answers import button_for
from ratingcore.web.pages.view import Fold, View
from ratingcore.web.pages.visit import SHARED, Visit
from ratingcore.web.site import INVENTED_FLEET, Site
from ratingcore.web.sorting import Role

_OF_CERTIFICATES = (Role.FEED, Role.TYPES)
_MOST_MESSAGES = 60


class Page(NamedTuple):
    """`fill` fills in the view, and gives a file if one is asked for.

    `takes` names its files, and `steps` are shown until there is a result.
    """

    path: str
    tab: str
    heading: str
    takes: str
    fill: Callable[[Visit, View], Reply | None]
    steps: Sequence[str]
    of_certificates: tuple[Role, ...] = _OF_CERTIFICATES


PAGES = {
    "sailor": Page(
        "",
        "Sailor",
        "My boat's numbers",
        "ORC's feed for your country",
        sailor.page,
        sailor.STEPS,
        (*_OF_CERTIFICATES, Role.OF_BOATS),
    ),
    "measurer": Page(
        "measurer",
        "Measurer",
        "Check boats",
        "the feed and the regatta's workbook, or boat files",
        measurer.page,
        measurer.STEPS,
    ),
    "office": Page(
        "office",
        "Office",
        "Try a new rule",
        "ORC's feed for your country, and any sheet of facts",
        office.page,
        office.STEPS,
    ),
    "scorer": Page(
        "scorer",
        "Scorer",
        "Score races",
        "an ORC Scorer file; or the feed, finish sheets and any entry list",
        scorer.page,
        scorer.STEPS,
    ),
}


def answer(site: Site, message: Message) -> Reply:
    page, view = PAGES[message.route], View()
    try:
        visit = Visit(site, read_form(message), page.of_certificates)
    except InputError as error:
        return refusal(error.problems)
    try:
        if file := page.fill(visit, view):
            return file
        if view.parts:
            view.notices += visit.unused_files()
    except InputError as error:
        view.problems += error.problems
        view.questions += error.questions
        view.status, view.summary = "error", "There is no result until this is put right."
    if visit.has_own_feed:
        view.notices += (
            warning(each) for each in visit.fleet.rejected if each not in view.problems
        )
    if visit.problems:
        view.problems = visit.problems
        view.status, view.summary = "error", "A file cannot be used. Mend it, or remove it."
    _account_for_sheets(visit, view)
    html = (
        _environment()
        .get_template("page.html")
        .render(pages=PAGES, name=message.route, page=page, visit=visit, view=view)
    )
    return Reply(encoded(html), HTML)


def _account_for_sheets(visit: Visit, view: View) -> None:
    view.questions = list(
        dict.fromkeys((*visit.questions, *visit.fleet.questions, *view.questions))
    )
    view.notices = [each for each in view.notices if not isinstance(each, QuestionNotice)]
    if count := len(view.questions):
        still = "1 question is" if count == 1 else f"{count} questions are"
        view.summary = f"{view.summary} {still} open.".lstrip()
    if view.parts and (sheets := list(dict.fromkeys((*visit.fleet.reading, *view.reading)))):
        heading, *lines = reading_blocks(sheets)
        view.parts.append(Fold(cast("Heading", heading).text, lines))
    if visit.uploads or visit.answers.text:
        view.groups.append(visit.answers.group())


def _image(chart: Chart) -> Markup:
    """An image, since the page's policy allows no styles inside its own SVG."""
    drawn = svg_of(chart)
    if "xmlns=" not in drawn[:500]:
        drawn = Markup('<svg xmlns="http://www.w3.org/2000/svg"') + drawn[len("<svg") :]
    source = base64.b64encode(encoded(drawn)).decode()
    return Markup('<img alt="Chart: {}" src="data:image/svg+xml;base64,{}">').format(
        chart.caption, source
    )


def _told(messages: list[str]) -> list[str]:
    """Each once, without the server's folders."""
    lines = [without_folders(printable(each)) for each in dict.fromkeys(messages)]
    if len(lines) > _MOST_MESSAGES:
        lines[_MOST_MESSAGES:] = [f"And {len(lines) - _MOST_MESSAGES} more."]
    return lines


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("ratingcore.web"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters |= {
        "kind": lambda item: type(item).__name__,
        "report": lambda blocks: to_fragment(blocks, _image),
        "told": _told,
        "button": button_for,
        "id": lambda name: f"f-{quote(encoded(name))}",
    }
    environment.tests |= {"warning": lambda notice: isinstance(notice, WarningNotice)}
    environment.globals |= {
        "shared": SHARED,
        "invented": INVENTED_FLEET,
        "version": ratingcore.__version__,
    }
    return environment
