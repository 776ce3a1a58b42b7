"""For a scorer: an ORC Scorer file, an event, or finish sheets with a few choices."""

from pathlib import PurePath

import ratingcore
from ratingcore.formats.sources import Standby
from ratingcore.io.given import hold
from ratingcore.model.certificate import Fleet
from ratingcore.model.errors import InputError
from ratingcore.model.notices import WarningNotice
from ratingcore.scoring.results import Results
from ratingcore.web.messages import Reply
from ratingcore.web.pages import forms, results
from ratingcore.web.pages.draft_event import EVENT_FILE, DraftEvent
from ratingcore.web.pages.view import Button, View
from ratingcore.web.pages.visit import Visit
from ratingcore.web.sorting import Role

STEPS = (
    "An ORC Scorer file (.orcsc) needs nothing else.",
    "Otherwise add ORC's feed, and a spreadsheet or CSV file for each race. It needs a column "
    '"boat" with each boat\'s name or sail number, and one headed "finish" or "elapsed". '
    'A column "code" may have DNF, DSQ and so on. For classes, '
    'add an entry list with "boat" and "class".',
    'Under PHRF, Portsmouth and the like you need no feed. Give each boat\'s "number" in the '
    "entry list, or for one race on its finish sheet.",
    "Choose how each race is scored, and save the page to publish.",
)
_TO_PUBLISH = (
    Button("Save the page to publish", "public", "download", is_main=True),
    Button("Save as a workbook", "xlsx", "download"),
    Button("Save as CSV", "csv", "download"),
    Button("Print", "", "print"),
)


def page(visit: Visit, view: View) -> Reply | None:
    if events := visit.sorted.named(Role.EVENT):
        view.kept = visit.values
        view.asks_for_rules = not visit.ruleset_named_in(events[0])
        if len(events) > 1:
            raise InputError(f"{' and '.join(events)} are each an event; remove all but one")
        if visit.problems:
            return None
        result = ratingcore.score(
            events[0],
            certificates=visit.fleet_as(Standby),
            ruleset=visit.ruleset if view.asks_for_rules else None,
            engine=visit.engine,
            **visit.answers.of_call(),
        )
        return _show(visit, view, result)
    if visit.sorted.named(Role.FINISHES, Role.WORKBOOK):
        return _of_sheets(visit, view)
    view.kept = visit.values
    view.summary = "Add an ORC Scorer file, or a finish sheet for each race."
    if visit.is_invented:
        view.buttons = [Button("Try an invented finish sheet", "invented-race.csv", "example")]
    return None


def _of_sheets(visit: Visit, view: View) -> Reply | None:
    draft = DraftEvent(visit, view)
    if visit.download == "toml":
        return _event_file(visit, draft)
    if draft.wanting:
        view.summary = "Give the day and time of each race's start."
        view.focus = view.focus or draft.wanting[0].name
    if visit.problems or draft.wanting:
        return None
    is_meant = visit.has_own_feed or (visit.sorted.named(Role.WORKBOOK) and not visit.is_invented)
    try:
        result = ratingcore.score(
            hold(forms.as_toml(draft.document), EVENT_FILE),
            certificates=visit.fleet_as(Fleet if is_meant else Standby),
            engine=visit.engine,
            **visit.answers.of_call(),
        )
    except InputError as error:
        view.questions += error.questions
        forms.show_problems(view, EVENT_FILE, error.problems)
        return None
    reply = _show(visit, view, result)
    view.notices = [forms.in_the_forms_words(view, EVENT_FILE, each) for each in view.notices]
    view.buttons.append(Button("Save the event's file", "toml", "download"))
    return reply


def _event_file(visit: Visit, draft: DraftEvent) -> Reply:
    """It names its files without their folders, so it is to be saved beside them."""
    named = {}
    if visit.has_own_feed or not visit.edition.scale:
        named["certificates"] = visit.feed_names
    types = next((each for each in visit.fleet if each.is_a_type), None)
    table = PurePath(types.source).name if types and draft.entries else None
    text = forms.as_toml({**draft.document, **named, "table": table, **visit.answers.of_call()})
    return forms.saved(text, draft.document.get("name") or "event", ".toml")


def _show(visit: Visit, view: View, result: Results) -> Reply | None:
    results.show(view, result)
    view.buttons, view.summary = list(_TO_PUBLISH), _summary(result)
    return results.download(
        result, visit.download, f"{result.name.removesuffix('Results')} results"
    )


def _summary(result: Results) -> str:
    winners = [
        f"{each.name or each.sail_number} ({each.class_name})"
        if each.class_name
        else each.name or each.sail_number
        for each in result.series
        if each.place == 1
    ]
    said = f"First: {', '.join(winners)}." if winners else "The races are scored."
    if result.errors:
        return f"{said} Some input could not be used."
    if any(isinstance(notice, WarningNotice) for notice in result.notices):
        return f"{said} Read the warnings before you publish."
    return said
