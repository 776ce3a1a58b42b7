"""Any result in any format."""

from collections.abc import Iterable
from pkgutil import resolve_name
from typing import Any, NamedTuple, cast

from ratingcore.model.errors import InputError
from ratingcore.model.notices import QuestionNotice
from ratingcore.model.reading import FromTables
from ratingcore.reports.document import Document
from ratingcore.reports.reading import counted, with_account


class Kind(NamedTuple):
    """Where a kind of result is defined, and its view within this package."""

    result: str
    view: str


# By each result's `result_kind`. They are imported on demand, so that no command pays for
# another's modules.
RESULTS = {
    "rulesets": Kind("ratingcore.rating.listing:RuleSetList", "options:rule_set_list"),
    "options": Kind("ratingcore.rating.listing:OptionList", "options:option_list"),
    "rate": Kind("ratingcore.rating.rate:Rating", "rating:rating"),
    "audit": Kind("ratingcore.rating.audit:Audit", "audit:audit"),
    "divide": Kind("ratingcore.rating.divide:Divisions", "divisions:divisions"),
    "diff": Kind("ratingcore.workbench.diff:Diff", "diff:diff"),
    "check": Kind("ratingcore.compliance.check:Compliance", "compliance:compliance"),
    "measure": Kind("ratingcore.compliance.measure:Measurement", "measurement:measurement"),
    "measure-fleet": Kind("ratingcore.compliance.measure:FleetMeasurement", "measurement:fleet"),
    "protest": Kind("ratingcore.compliance.protest:Ruling", "protest:ruling"),
    "score": Kind("ratingcore.scoring.results:Results", "scoring:results"),
    "scratch": Kind("ratingcore.scoring.scratch:ScratchSheet", "sheets:scratch_sheet"),
    "starts": Kind("ratingcore.scoring.start_list:StartList", "sheets:start_list"),
    "rescore": Kind("ratingcore.scoring.rescoring:Rescoring", "sheets:rescoring"),
    "course-fit": Kind("ratingcore.workbench.fit:Fit", "workbench:fit"),
    "course-compare": Kind("ratingcore.workbench.compare:Comparison", "workbench:comparison"),
    "course-new": Kind("ratingcore.workbench.routes:NewCourse", "workbench:new_course"),
    "course-from-weather": Kind(
        "ratingcore.workbench.weather:WeatherCourse", "workbench:weather_course"
    ),
    "route": Kind("ratingcore.routing.results:Routes", "routes:routes"),
    "hull-estimate": Kind("ratingcore.hull.estimate:HullReport", "hull:hull_report"),
    "hull-screen": Kind("ratingcore.hull.screen:Screening", "hull:screening"),
    "test": Kind("ratingcore.testing:Conformance", "conformance:conformance"),
}
_WITH_OPTIONS = ("options", "course-fit", "course-new", "course-from-weather")


def render(result: object, format: str = "table", *, public: bool = False) -> str:
    """Turn a result into text.

    Args:
        result: The result of any command's function, such as `rate` or `score`.
        format: "table", "json", "csv" or "html". Options, fits and new courses also have "toml",
            which is a rule-set file, and routes have "gpx".
        public: Leave the notices, the questions and the reading of the sheets out of an HTML page.
            They are for the scorer.

    Returns:
        The text.

    Raises:
        InputError: The result has no such format.

    Example:
        >>> '"outcome": "dismissed"' in ratingcore.render(ratingcore.protest(600, 599.9), "json")
        True
    """
    return "".join(render_parts(result, format, public=public))


def render_parts(result: object, format: str, *, public: bool = False) -> Iterable[str]:
    """The same text in parts, which can be written as they are made."""
    kind = _kind_of(result)
    if format == "json":
        from ratingcore.reports.data import to_json

        return [to_json(result)]
    if format == "toml" and kind in _WITH_OPTIONS:
        return [_ruleset(result)]
    if format == "gpx" and kind == "route":
        from ratingcore.formats.exports.tracks import gpx_of

        return [gpx_of(cast("Any", result))]
    document = document_of(result, is_public=public and format == "html")
    if not public or format != "html":
        document = _with_account(document, result)
    if format == "table":
        from ratingcore.reports.terminal import to_terminal

        return [to_terminal(document)]
    if format == "csv":
        from ratingcore.reports.data import to_csv

        return [to_csv(document.sheet())]
    if format == "html":
        from ratingcore.reports.html import to_html

        notices = () if public else notices_of(result)
        return to_html(document, getattr(result, "errors", ()), notices)
    raise InputError(f'this result has no format "{format}"; use table, json, csv or html')


def render_workbook(result: object) -> bytes:
    """Turn a result into an .xlsx workbook.

    Args:
        result: The result of any command's function, such as `rate` or `score`.

    Returns:
        The file's bytes. Its first sheet has the rows of the CSV, and its second the whole report.

    Raises:
        TypeError: It is no result of ratingcore.

    Example:
        >>> ratingcore.render_workbook(ratingcore.protest(600, 599.9))[:2]
        b'PK'
    """
    from ratingcore.reports.xlsx import to_xlsx

    told = (*getattr(result, "errors", ()), *getattr(result, "notices", ()))
    return to_xlsx(_with_account(document_of(result), result), told)


def to_dict(result: object) -> dict[str, Any]:
    """Turn a result into plain data: what its JSON has.

    Args:
        result: The result of any command's function, such as `rate` or `score`.

    Returns:
        A dict of dicts, lists, text, numbers, flags and None.

    Raises:
        TypeError: It is no result of ratingcore.

    Example:
        >>> ratingcore.to_dict(ratingcore.protest(600, 599.9))["outcome"]
        'dismissed'
    """
    import json

    data: dict[str, Any] = json.loads(render(result, "json"))
    return data


def to_rows(result: object) -> list[dict[str, Any]]:
    """Turn a result into the rows of its CSV, ready for `pandas.DataFrame`.

    Args:
        result: The result of any command's function, such as `rate` or `score`.

    Returns:
        A dict for each row. A figure is a number, or None if it is missing. All else is text.

    Raises:
        TypeError: It is no result of ratingcore.

    Example:
        >>> row = ratingcore.to_rows(ratingcore.rate("examples/fleet.json", option="aph"))[0]
        >>> row["name"], row["tot"]
        ('Tern', 0.8742)
    """
    from ratingcore.reports.data import as_rows

    return as_rows(document_of(result).sheet())


def _kind_of(result: object) -> str:
    kind: str = getattr(result, "result_kind", "")
    if kind not in RESULTS:
        raise TypeError(f"{type(result).__name__} is not a result of ratingcore")
    return kind


def notices_of(result: object) -> list[str]:
    """All but its questions, which a report shows with their answers."""
    return [n for n in getattr(result, "notices", ()) if not isinstance(n, QuestionNotice)]


def _with_account(document: Document, result: object) -> Document:
    if isinstance(result, FromTables):
        return with_account(document, result)
    return document


def document_of(result: object, *, is_public: bool = False) -> Document:
    """Its title counts the open questions, unless a verdict does that."""
    document: Document = resolve_name(f"{__package__}.{RESULTS[_kind_of(result)].view}")(result)
    if isinstance(result, FromTables) and not is_public and _kind_of(result) != "check":
        return document._replace(title=document.title + counted(result.questions))
    return document


def _ruleset(result: Any) -> str:
    from ratingcore.formats.ruleset.ruleset_writer import ruleset_toml

    options = [each.option for each in getattr(result, "options", [result])]
    if computed := [option.id for option in options if option.compute]:
        raise InputError(
            f"a file cannot hold {', '.join(computed)}, which its rule set computes; name another "
            "option, or extend that rule set"
        )
    name = getattr(result, "ruleset", "exported" if hasattr(result, "options") else "fitted")
    return ruleset_toml(name, name, "orc", options)
