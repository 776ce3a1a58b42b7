"""Any result in any format."""

from collections.abc import Iterable
from importlib import import_module
from typing import Any

from ratingcore.model.errors import InputError
from ratingcore.reports.document import Document

# For each kind of result: its schema's name, where it is defined, and its view. They are named
# here and imported on demand, so that no command pays for another's modules.
RESULTS = {
    "RuleSetList": ("rulesets", "rating.listing", "options.rule_set_list"),
    "OptionList": ("options", "rating.listing", "options.option_list"),
    "Rating": ("rate", "rating.rate", "rating.rating"),
    "Audit": ("audit", "rating.audit", "audit.audit"),
    "Compliance": ("check", "compliance.check", "compliance.compliance"),
    "Measurement": ("measure", "compliance.measure", "compliance.measurement"),
    "Ruling": ("protest", "compliance.protest", "protest.ruling"),
    "Results": ("score", "scoring.results", "scoring.results"),
    "ScratchSheet": ("scratch", "scoring.sheets", "sheets.scratch_sheet"),
    "StartList": ("starts", "scoring.sheets", "sheets.start_list"),
    "Rescoring": ("rescore", "scoring.sheets", "sheets.rescoring"),
    "Fit": ("course-fit", "workbench.fit", "workbench.fit"),
    "Comparison": ("course-compare", "workbench.compare", "workbench.comparison"),
    "NewCourse": ("course-new", "workbench.routes", "workbench.new_course"),
    "HullReport": ("hull-estimate", "hull.estimate", "hull.hull_report"),
    "Screening": ("hull-screen", "hull.screen", "hull.screening"),
    "Conformance": ("test", "testing", "conformance.conformance"),
}


def render(result: object, format: str = "table") -> str:
    """Turn a result into text.

    Args:
        result: The result of any command's function, such as `rate` or `score`.
        format: "table", "json", "csv" or "html". Options, fits and new courses also have "toml",
            which is a rule-set file.

    Returns:
        The text.

    Raises:
        InputError: The result has no such format.

    Example:
        >>> '"outcome": "dismissed"' in ratingcore.render(ratingcore.protest(600, 599.9), "json")
        True
    """
    return "".join(render_parts(result, format))


def render_parts(result: object, format: str) -> Iterable[str]:
    """The same text in parts, which can be written as they are made."""
    kind = type(result).__name__
    if kind not in RESULTS:
        raise TypeError(f"{kind} is not a result of ratingcore")
    if format == "json":
        from ratingcore.reports.data import to_json

        return [to_json(result)]
    if format == "toml" and kind in ("OptionList", "Fit", "NewCourse"):
        return [_ruleset(result)]
    module, _, view = RESULTS[kind][2].partition(".")
    document: Document = getattr(import_module(f"{__package__}.{module}"), view)(result)
    if format == "table":
        from ratingcore.reports.terminal import to_terminal

        return [to_terminal(document)]
    if format == "csv":
        from ratingcore.reports.data import to_csv

        return [to_csv(document.sheet())]
    if format == "html":
        from ratingcore.reports.html import to_html

        return to_html(document, getattr(result, "errors", ()), getattr(result, "notices", ()))
    raise InputError(f'this result has no format "{format}"; use table, json, csv or html')


def _ruleset(result: Any) -> str:
    from ratingcore.formats.ruleset.ruleset_writer import ruleset_toml

    options = [each.option for each in getattr(result, "options", [result])]
    name = getattr(result, "ruleset", "exported" if hasattr(result, "options") else "fitted")
    return ruleset_toml(name, name, "orc", options)
