"""For a measurer: a regatta's workbook or boat files, or one boat's figures as they are typed."""

from collections.abc import Sequence
from pathlib import Path
from typing import cast

import ratingcore
from ratingcore.api.new_regatta import blank_for
from ratingcore.compliance.check import Compliance
from ratingcore.formats.exports.regatta import blank_workbook
from ratingcore.formats.sources import Standby
from ratingcore.io.given import hold
from ratingcore.model.certificate import Fleet
from ratingcore.model.errors import InputError
from ratingcore.reports.document import Block, Heading
from ratingcore.web.messages import Reply
from ratingcore.web.pages import forms, results
from ratingcore.web.pages.boat_file import BOAT_FILE
from ratingcore.web.pages.typed_boat import DRAFTS, TypedBoat, as_measured, change_boat
from ratingcore.web.pages.view import Button, Group, View, walk
from ratingcore.web.pages.visit import Visit
from ratingcore.web.sorting import Role

STEPS = (
    "For a regatta, add ORC's feed and the workbook of its boats, sails and crews. If you have no "
    "workbook yet, save a blank one here, and keep only the rows of the boats that are entered.",
    "For one boat, choose her, and type her crew's weights and her sails' measurements.",
    "See each verdict, and print the record to sign.",
)
_RECORD = (
    Button("Print the record", "", "print", is_main=True),
    Button("Save the record", "html", "download"),
)


def page(visit: Visit, view: View) -> Reply | None:
    if visit.download == "workbook":
        return _blank_workbook(visit)
    if names := visit.sorted.boats_to_check():
        view.kept = visit.values
        return _of_files(visit, view, names)
    return _typed(visit, view)


def _of_files(visit: Visit, view: View, names: list[str]) -> Reply | None:
    files = visit.sorted
    view.asks_for_rules = not all(map(visit.ruleset_named_in, names))
    if visit.problems:
        return None
    # A workbook remembers where its feed was, but the feed that the page has is the one meant.
    replaces_named = files.named(Role.WORKBOOK) and not visit.is_invented
    result = ratingcore.check(
        names,
        visit.ruleset if view.asks_for_rules else None,
        certificates=visit.fleet_as(Fleet if replaces_named else Standby),
        engine=visit.engine,
        **visit.answers.of_call(),
    )
    view.buttons = [*_RECORD, Button("Save as a workbook", "xlsx", "download")]
    return _show(visit, view, result)


def _typed(visit: Visit, view: View) -> Reply | None:
    if visit.action == "boat":
        change_boat(visit)
    view.kept = {DRAFTS: visit.text(DRAFTS, "{}")}
    picked = forms.picker(visit, view, "boat", "Name, sail number or type")
    view.groups.append(Group("hers", "Or type one boat's figures", [picked]))
    if picked.chosen is None:
        view.kept = {k: v for k, v in visit.values.items() if k not in ("boat", "boat.search")}
        view.summary = "Add a regatta's workbook, or choose a boat and type her figures."
        view.buttons = [Button("Save a blank workbook for these boats", "workbook", "download")]
        return None
    typed = TypedBoat(visit, view, picked.chosen)
    # What another rule set asks for is not used, but it is still there if that one is chosen again.
    shown = {field.name for group in walk(view.groups) for field in group.fields}
    idle = {k: v for k, v in visit.values.items() if v and k not in shown}
    view.kept |= {k: v for k, v in idle.items() if not k.startswith(("boat", "sail.", "crew."))}
    text = forms.as_toml(typed.document)
    if visit.download == "toml":
        return forms.saved(text, typed.document.get("name") or picked.chosen.label, ".toml")
    if visit.problems:
        return None
    try:
        boat, fleet = hold(text, BOAT_FILE), visit.fleet_as(Fleet)
        result = ratingcore.check(boat, visit.ruleset, certificates=fleet, engine=visit.engine)
    except InputError as error:
        forms.show_problems(view, BOAT_FILE, error.problems)
        return None
    for finding in (each for each in result.findings if each.status != "inspect"):
        subject = finding.message.partition(":")[0]
        if subject in typed.sail_groups:
            typed.sail_groups[subject].findings.append(finding)
        elif finding.message.startswith("Crew weight"):
            typed.crew.findings.append(finding)
    view.buttons = [*_RECORD, Button("Save her file", "toml", "download")]
    file = _show(visit, view, result)
    (record,) = view.parts
    # The line to sign stays last.
    *found, to_sign = cast("Sequence[Block]", record)
    view.parts = [
        [*found, Heading("What was measured", minor=True), as_measured(view.groups[1:]), to_sign]
    ]
    return file


def _show(visit: Visit, view: View, result: Compliance) -> Reply | None:
    results.show(view, result)
    view.status, view.summary = result.verdict, _summary(result)
    return results.download(
        result, visit.download, f"record {result.event or result.boats[0].name}"
    )


def _summary(result: Compliance) -> str:
    if len(result.boats) > 1:
        verdicts = [boat.verdict for boat in result.boats]
        counts = (verdicts.count(each) for each in ("pass", "fail", "incomplete"))
        said = "Boats: {} pass, {} fail, {} incomplete.".format(*counts)
    else:
        (boat,) = result.boats
        said = f"Checks: {boat.passed} pass, {boat.failed} fail, {boat.unchecked} need more data."
    if result.errors:
        return f"{said} Some input could not be read."
    return said


def _blank_workbook(visit: Visit) -> Reply:
    blank = blank_for(visit.catalogue, visit.fleet_as(Fleet), visit.ruleset, (), Path())
    tables = dict.fromkeys(Path(each.source).name for each in visit.fleet if each.is_a_type)
    workbook = blank_workbook(blank._replace(feeds=visit.feed_names, tables=list(tables)))
    return Reply(workbook, "application/octet-stream", file_name="regatta.xlsx")
