"""For a rating office: a new option and a check, and whom they favour."""

from collections.abc import Sequence
from typing import Any

import attrs

import ratingcore
from ratingcore.compliance.admission import admit
from ratingcore.io.given import hold
from ratingcore.model.boat import Boat
from ratingcore.model.certificate import Fleet
from ratingcore.model.errors import InputError
from ratingcore.model.finding import Finding
from ratingcore.model.presentation import Presentation
from ratingcore.plugins.engine import Engine, catalogue_of
from ratingcore.reports import workbench as report
from ratingcore.reports.document import Block, Code, Status, Table, Text, num
from ratingcore.web.messages import Reply
from ratingcore.web.pages import forms, results
from ratingcore.web.pages.draft_rules import RULES_FILE, DraftRules
from ratingcore.web.pages.view import Button, Fold, View, walk
from ratingcore.web.pages.visit import Visit
from ratingcore.web.sorting import Role
from ratingcore.workbench.compare import Comparison

STEPS = (
    "Change the weights, or write a formula or a check.",
    "See which boats gain and which lose, and save the rule set.",
)
_MOST_LISTED = 100


def page(visit: Visit, view: View) -> Reply | None:
    draft = DraftRules(visit, view)
    if draft.text is None:
        problems = []
        for group in walk(view.groups):
            problems += group.problems
            problems += (f"{field.label}: {p}" for field in group.fields for p in field.problems)
        forms.show_problems(view, RULES_FILE, problems)
        return None
    if visit.problems:
        return None
    try:
        engine = visit.engine_with(hold(draft.text, RULES_FILE))
    except InputError as error:
        forms.show_problems(view, RULES_FILE, error.problems)
        if draft.more.value and not any(group.has_problems for group in view.groups):
            draft.more.problems += view.problems
        return None
    if visit.download == "toml":
        return forms.saved(draft.text, draft.ruleset, ".toml")
    view.buttons = [Button("Save the rule set (TOML)", "toml", "download", is_main=True)]
    view.parts.append(Fold("The file", [Code(draft.text)]))
    fleet = _fleet(visit, draft, engine)
    inherited = engine.edition(visit.ruleset).written("validator")
    for name, rule in engine.edition(draft.ruleset).written("validator").items():
        if rule != inherited.get(name):
            view.parts[-1:-1] = _checked(name, draft, fleet, engine)
    result = ratingcore.compare_courses(
        fleet, draft.option, draft.against, draft.ruleset, engine=engine
    )
    _show(view, result, visit.edition.options[draft.against].name)
    return results.download(result, visit.download, f"{draft.option} against {draft.against}")


def _fleet(visit: Visit, draft: DraftRules, engine: Engine) -> Fleet:
    """The boats, with the facts of a table that has been added."""
    boats = [each for each in visit.fleet if not each.is_a_type]
    fleet = attrs.evolve(visit.fleet_as(Fleet), certificates=tuple(boats))
    if not (sheets := visit.sorted.named(Role.OF_BOATS)):
        return fleet
    visit.count_as_read(sheets[0])
    return ratingcore.read_certificates(
        fleet, ruleset=draft.ruleset, facts=sheets[0], engine=engine, **visit.answers.of_call()
    )


def _show(view: View, result: Comparison, against: str) -> None:
    view.title = f"Your rule, tried on {len(result.boats)} boats"
    said = Text(f"Your option is compared with {against}.")
    view.problems += result.errors
    view.notices += result.notices
    view.buttons += (
        Button("Save the comparison", "xlsx", "download"),
        Button("Print", "", "print"),
    )
    best, worst = result.boats[0], result.boats[-1]
    view.summary = "It moves no boat against the others."
    if best.gain or worst.gain:
        view.summary = (
            f"{best.name or best.sail_number} gains most: {num(best.gain, 1)} s an hour. "
            f"{worst.name or worst.sail_number} loses most: {num(-worst.gain, 1)} s an hour."
        )
    view.parts.insert(
        len(view.parts) - 1, [said, *report.gains_and_losses(result), *report.trends(result)]
    )


def _checked(
    name: str, draft: DraftRules, fleet: Fleet, engine: Engine
) -> list[Sequence[Block] | Fold]:
    """One of the office's own checks, on what the certificates say."""
    edition = engine.edition(draft.ruleset)
    check: Any = catalogue_of(engine).validators(edition)[name].boat
    found: list[tuple[str, Finding]] = []
    for each in fleet.distinct():
        boat = admit(Presentation(Boat(name=each.label, certificate=each)), edition.vocabulary).boat
        found += ((each.label, finding) for finding in check(boat, edition))
    statuses: list[str] = [finding.status for _, finding in found]
    passed, failed, unknown = map(statuses.count, ("pass", "fail", "unchecked"))
    title = "Your check" if name == draft.check else f"The check {name}"
    said = f"{title}: {failed} fail, {unknown} lack a figure, and {passed} pass or are exempt."
    rows = [[label, Status(f.status), f.message] for label, f in found if f.status != "pass"]
    listed: list[Block] = [Table(["Boat", "Status", "Finding"], rows[:_MOST_LISTED], prose=True)]
    if len(rows) > _MOST_LISTED:
        listed.append(Text(f"And {len(rows) - _MOST_LISTED} more."))
    if not rows:
        return [[Text(said, leading=True)]]
    return [[Text(said, leading=True)], Fold(f"{title}: the boats that do not pass", listed)]
