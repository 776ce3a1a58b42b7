"""A rules engine for national yacht-rating offices.

The public API is the names in `__all__`, the hooks, `ratingcore.kit` and `ratingcore.testing`.
"""

from typing import TYPE_CHECKING

from ratingcore.lazy import lazy_names

if TYPE_CHECKING:
    from ratingcore.api.compliance import check
    from ratingcore.api.diff import diff
    from ratingcore.api.divide import divide
    from ratingcore.api.export import export_polar, export_sailwave
    from ratingcore.api.fetch import fetch
    from ratingcore.api.hull import estimate_hulls, screen_hulls
    from ratingcore.api.listing import list_options, list_rulesets
    from ratingcore.api.measure import measure, measure_fleet
    from ratingcore.api.new_regatta import new_regatta
    from ratingcore.api.protest import protest
    from ratingcore.api.rating import audit, rate, read_certificates
    from ratingcore.api.routing import export_log, route
    from ratingcore.api.scaffold import new_ruleset
    from ratingcore.api.scoring import read_event, rescore, score, scratch_sheet, start_list
    from ratingcore.api.weather_course import course_from_weather
    from ratingcore.api.workbench import (
        compare_courses,
        course_from_matrix,
        course_from_routes,
        fit_course,
    )
    from ratingcore.compliance.check import Compliance
    from ratingcore.compliance.measure import FleetMeasurement, Measurement
    from ratingcore.compliance.protest import Ruling
    from ratingcore.hull.estimate import HullReport
    from ratingcore.hull.screen import Screening
    from ratingcore.model.allowances import Allowances
    from ratingcore.model.boat import Boat, NoticeOfRace
    from ratingcore.model.certificate import Certificate, Fleet
    from ratingcore.model.correction import Corrected
    from ratingcore.model.edition import Edition
    from ratingcore.model.errors import InputError, PluginError
    from ratingcore.model.finding import Figure, Finding, judge
    from ratingcore.model.sail import Sail
    from ratingcore.plugins.engine import Engine
    from ratingcore.plugins.hooks import ScoringMethod, Validator, hookimpl
    from ratingcore.rating.audit import Audit
    from ratingcore.rating.divide import Divisions
    from ratingcore.rating.listing import OptionList, RuleSetList
    from ratingcore.rating.rate import Rating
    from ratingcore.reports.render import render, render_workbook, to_dict, to_rows
    from ratingcore.reports.schemas import schema
    from ratingcore.routing.results import Routes
    from ratingcore.scoring.rescoring import Rescoring
    from ratingcore.scoring.results import Results
    from ratingcore.scoring.runner import Runner
    from ratingcore.scoring.scratch import ScratchSheet
    from ratingcore.scoring.start import Start
    from ratingcore.scoring.start_list import StartList
    from ratingcore.web.app import create_app
    from ratingcore.workbench.compare import Comparison
    from ratingcore.workbench.diff import Diff
    from ratingcore.workbench.fit import Fit
    from ratingcore.workbench.routes import NewCourse
    from ratingcore.workbench.weather import WeatherCourse

__version__ = "1.0.0"

_HOMES = {
    "api.compliance": ("check",),
    "api.diff": ("diff",),
    "api.divide": ("divide",),
    "api.export": ("export_polar", "export_sailwave"),
    "api.fetch": ("fetch",),
    "api.hull": ("estimate_hulls", "screen_hulls"),
    "api.listing": ("list_options", "list_rulesets"),
    "api.measure": ("measure", "measure_fleet"),
    "api.new_regatta": ("new_regatta",),
    "api.protest": ("protest",),
    "api.rating": ("audit", "rate", "read_certificates"),
    "api.routing": ("export_log", "route"),
    "api.scaffold": ("new_ruleset",),
    "api.scoring": ("read_event", "rescore", "score", "scratch_sheet", "start_list"),
    "api.weather_course": ("course_from_weather",),
    "api.workbench": ("compare_courses", "course_from_matrix", "course_from_routes", "fit_course"),
    "compliance.check": ("Compliance",),
    "compliance.measure": ("FleetMeasurement", "Measurement"),
    "compliance.protest": ("Ruling",),
    "hull.estimate": ("HullReport",),
    "hull.screen": ("Screening",),
    "model.allowances": ("Allowances",),
    "model.boat": ("Boat", "NoticeOfRace"),
    "model.certificate": ("Certificate", "Fleet"),
    "model.correction": ("Corrected",),
    "model.edition": ("Edition",),
    "model.errors": ("InputError", "PluginError"),
    "model.finding": ("Figure", "Finding", "judge"),
    "model.sail": ("Sail",),
    "plugins.engine": ("Engine",),
    "plugins.hooks": ("ScoringMethod", "Validator", "hookimpl"),
    "rating.audit": ("Audit",),
    "rating.divide": ("Divisions",),
    "rating.listing": ("OptionList", "RuleSetList"),
    "rating.rate": ("Rating",),
    "reports.render": ("render", "render_workbook", "to_dict", "to_rows"),
    "reports.schemas": ("schema",),
    "routing.results": ("Routes",),
    "scoring.rescoring": ("Rescoring",),
    "scoring.results": ("Results",),
    "scoring.runner": ("Runner",),
    "scoring.scratch": ("ScratchSheet",),
    "scoring.start": ("Start",),
    "scoring.start_list": ("StartList",),
    "web.app": ("create_app",),
    "workbench.compare": ("Comparison",),
    "workbench.diff": ("Diff",),
    "workbench.fit": ("Fit",),
    "workbench.routes": ("NewCourse",),
    "workbench.weather": ("WeatherCourse",),
}

__all__ = [
    "Allowances",
    "Audit",
    "Boat",
    "Certificate",
    "Comparison",
    "Compliance",
    "Corrected",
    "Diff",
    "Divisions",
    "Edition",
    "Engine",
    "Figure",
    "Finding",
    "Fit",
    "Fleet",
    "FleetMeasurement",
    "HullReport",
    "InputError",
    "Measurement",
    "NewCourse",
    "NoticeOfRace",
    "OptionList",
    "PluginError",
    "Rating",
    "Rescoring",
    "Results",
    "Routes",
    "RuleSetList",
    "Ruling",
    "Runner",
    "Sail",
    "ScoringMethod",
    "ScratchSheet",
    "Screening",
    "Start",
    "StartList",
    "Validator",
    "WeatherCourse",
    "audit",
    "check",
    "compare_courses",
    "course_from_matrix",
    "course_from_routes",
    "course_from_weather",
    "create_app",
    "diff",
    "divide",
    "estimate_hulls",
    "export_log",
    "export_polar",
    "export_sailwave",
    "fetch",
    "fit_course",
    "hookimpl",
    "judge",
    "list_options",
    "list_rulesets",
    "measure",
    "measure_fleet",
    "new_regatta",
    "new_ruleset",
    "protest",
    "rate",
    "read_certificates",
    "read_event",
    "render",
    "render_workbook",
    "rescore",
    "route",
    "schema",
    "score",
    "scratch_sheet",
    "screen_hulls",
    "start_list",
    "to_dict",
    "to_rows",
]

if not TYPE_CHECKING:
    __getattr__ = lazy_names(__name__, _HOMES)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
