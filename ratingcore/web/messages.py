"""A request and its reply as plain values, which can go to a worker process and back."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple
from urllib.parse import parse_qsl

from python_multipart import FormParser
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import parse_options_header

from ratingcore.model.errors import InputError
from ratingcore.model.reading import Question
from ratingcore.reports.data import problems_as_json

JSON, HTML = "application/json", "text/html; charset=utf-8"
REFUSED = 422
_MOST_PARTS = 5000


class Message(NamedTuple):
    """`route` is the name of an API call or of a page."""

    route: str
    content_type: str = ""
    body: bytes = b""


class Reply(NamedTuple):
    """With a `file_name`, it is something to save."""

    body: bytes
    content_type: str = JSON
    status: int = 200
    file_name: str = ""


class Upload(NamedTuple):
    field: str
    name: str
    data: bytes


class Form(NamedTuple):
    fields: list[tuple[str, str]]
    uploads: list[Upload]


def encoded(text: str) -> bytes:
    return text.encode(errors="replace")


def refusal(
    problems: Iterable[str], status: int = REFUSED, questions: Sequence[Question] = ()
) -> Reply:
    return Reply(encoded(problems_as_json(problems, questions)), JSON, status)


def is_multipart(message: Message) -> bool:
    return message.content_type.casefold().startswith("multipart/form-data")


def read_form(message: Message) -> Form:
    """A form with or without files, or the query of an address."""
    if is_multipart(message):
        return _multipart(message)
    try:
        pairs = parse_qsl(_text(message.body), keep_blank_values=True, max_num_fields=_MOST_PARTS)
    except ValueError:
        raise InputError(f"the request has over {_MOST_PARTS} fields") from None
    return Form(pairs, [])


def _multipart(message: Message) -> Form:
    form, ended = Form([], []), []

    def add_field(field: Any) -> None:
        form.fields.append((_text(field.field_name), _text(field.value)))
        _refuse_many_parts(form)

    def add_file(file: Any) -> None:
        data = file.file_object.getvalue()
        # A browser sends a part with no name and no content for a chooser that is left empty.
        if data or file.file_name:
            form.uploads.append(Upload(_text(file.field_name), _text(file.file_name), data))
        _refuse_many_parts(form)

    try:
        parser = FormParser(
            "multipart/form-data",
            add_field,
            add_file,
            on_end=lambda: ended.append(True),
            boundary=parse_options_header(message.content_type)[1].get(b"boundary"),
            config={"MAX_MEMORY_FILE_SIZE": len(message.body) + 1},
        )
        parser.write(message.body)
        parser.finalize()
    except InputError:
        raise
    except (FormParserError, ValueError) as error:
        raise InputError(f"the form cannot be read: {error}") from None
    if not ended and (form.fields or form.uploads or message.body.count(b"\n") > 1):
        raise InputError("the form is cut short; send it again")
    return form


def _refuse_many_parts(form: Form) -> None:
    if len(form.fields) + len(form.uploads) > _MOST_PARTS:
        raise InputError(f"the request has over {_MOST_PARTS} fields")


def _text(data: bytes | None) -> str:
    return (data or b"").decode(errors="replace")
