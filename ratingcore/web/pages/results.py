"""Shows one of the engine's results on a page, and gives it as a file."""

from typing import Any

import ratingcore
from ratingcore.reports.render import document_of, notices_of
from ratingcore.web.messages import Reply
from ratingcore.web.pages.forms import file_name, saved
from ratingcore.web.pages.view import View


def show(view: View, result: Any) -> None:
    document = document_of(result)
    view.title = document.title
    view.parts.append(list((document.page or document.blocks)()))
    view.problems += getattr(result, "errors", ())
    view.notices += notices_of(result)
    view.questions += getattr(result, "questions", ())
    view.reading += getattr(result, "reading", ())


def download(result: object, form: str, title: str) -> Reply | None:
    """The result as a file, if `form` is one of its formats."""
    if form == "xlsx":
        name = file_name(title, ".xlsx")
        return Reply(ratingcore.render_workbook(result), "application/octet-stream", file_name=name)
    if form == "public":
        return saved(ratingcore.render(result, "html", public=True), title, ".html")
    if form in ("html", "csv"):
        return saved(ratingcore.render(result, form), title, f".{form}")
    return None
