"""For a sailor: her numbers and their reasons, the time that she owes, and a new sail."""

from collections.abc import Iterator
from typing import Any

import ratingcore
from ratingcore.io.given import hold
from ratingcore.model.certificate import Certificate, Fleet
from ratingcore.model.errors import InputError
from ratingcore.model.finding import Finding, verdict_of
from ratingcore.model.rounding import plain
from ratingcore.model.vocabulary import Term
from ratingcore.rating.rate import RatedBoat
from ratingcore.reports import rating as report
from ratingcore.reports.document import Block, Heading, Text
from ratingcore.web.messages import Reply
from ratingcore.web.pages import forms
from ratingcore.web.pages.boat_file import BOAT_FILE, papers_of
from ratingcore.web.pages.sails import kind_field, sail_form
from ratingcore.web.pages.view import Button, Fold, Group, Picker, View
from ratingcore.web.pages.visit import Visit

STEPS = (
    "Choose the rules that you race under. For real boats, add ORC's feed for your country: a "
    "JSON or CSV file from data.orc.org.",
    "Type a part of your boat's name or sail number, and choose her.",
    "See her numbers, the reasons for them and her polar. Then add a rival, or try a new sail.",
)
_NEW_SAIL = "The new sail"
_FACTS = "facts"
# The rig's figures that the size of each kind of sail depends on.
_RIG_FOR = {
    "mainsail": ("P", "E"), "quadrilateral": ("P",), "mizzen": ("PY", "EY"),
    "quadrilateral-mizzen": ("PY",),
}  # fmt: skip
_OF_A_SAIL = {
    "pass": "The new sail is within her certificate.",
    "fail": "The new sail may not be used.",
    "incomplete": "The new sail needs more figures.",
}


def page(visit: Visit, view: View) -> Reply | None:
    own = forms.picker(visit, view, "boat", "Name or sail number")
    view.groups.append(Group("hers", "Your boat", [own]))
    if own.chosen is None:
        view.summary = "Find your boat to see her numbers."
        return None
    rival = forms.picker(visit, view, "rival", "Her name or sail number", lists_all=False)
    boat = _with_facts(visit, view, own, "What she declares")
    option = _choose_option(visit, view, boat or own.chosen)
    view.groups.append(Group("against", "Time against a rival", [rival]))
    other = _with_facts(visit, view, rival, "What the rival declares")
    view.title, view.buttons = own.chosen.label, [Button("Print", "", "print")]
    if boat and not visit.problems:
        _numbers(visit, view, boat, option, other)
    _new_sail(visit, view, own.chosen)
    return None


def _with_facts(visit: Visit, view: View, picked: Picker, title: str) -> Certificate | None:
    """The boat, with the facts that the rule set asks for; None if they have a fault."""
    vocabulary, boat = visit.edition.vocabulary, picked.chosen
    terms = {**vocabulary.own("fact"), **vocabulary.own("race fact")}
    if boat is None or not terms:
        return boat
    group = forms.term_group(visit, f"{picked.name}.facts", title, terms, place=f"{picked.name}")
    view.groups.append(group)
    if not (values := forms.values_of(group, terms)):
        return boat
    row = {"boat": forms.name_in(Fleet((boat,)), boat), **values}
    try:
        sheet = hold([row], _FACTS)
        return ratingcore.read_certificates(
            boat, ruleset=visit.ruleset, facts=sheet, engine=visit.engine
        )[0]
    except InputError as error:
        told = (p.replace(f"{_FACTS}, row 1", f"{_FACTS}, {picked.name}") for p in error.problems)
        forms.show_problems(view, _FACTS, list(told))
        return None


def _choose_option(visit: Visit, view: View, boat: Certificate) -> str:
    edition = visit.edition
    options = [(o.id, o.name) for o in edition.options.values() if o.applies_to(boat.family)]
    field = forms.select(
        visit,
        f"option.{visit.ruleset}",
        "Scoring option",
        options,
        edition.usual_option or "",
        is_wide=True,
    )
    view.groups[0].items.append(field)
    return field.value


def _numbers(
    visit: Visit, view: View, boat: Certificate, option: str, rival: Certificate | None
) -> None:
    def rated(**more: Any) -> RatedBoat:
        result = ratingcore.rate(boat, visit.ruleset, engine=visit.engine, **more)
        view.notices += result.notices
        view.problems += result.errors
        return result.boats[0]

    try:
        (handicap,) = rated(option=option, explain=True).handicaps
        view.summary = report.in_a_sentence(handicap)
        view.parts.append([Text(report.papers_of(boat)), *report.meanings([handicap])])
        view.parts.append(Fold("Why this number?", list(report.reasons(handicap))))
        if rival:
            view.parts.append(list(_time_owed(visit, view, boat, rival, option)))
        every = rated().handicaps
    except InputError as error:
        view.problems += error.problems
        view.summary = view.summary or "She has no number under this option."
        return
    view.parts.append(Fold("All her numbers", list(report.tables_of(every, with_ids=False))))
    if charts := report.polar_of(boat):
        view.parts.append([Heading("Her polar"), *charts])


def _time_owed(
    visit: Visit, view: View, boat: Certificate, rival: Certificate, option: str
) -> Iterator[Block]:
    yield Heading(f"Against {rival.label}")
    pair = Fleet((boat, rival))
    if _is_one_boat(boat, rival):
        yield Text("Choose another boat as her rival.")
        return
    try:
        sheet = ratingcore.scratch_sheet(
            pair, visit.ruleset, option=option, boat=forms.name_in(pair, boat), engine=visit.engine
        )
    except InputError as error:
        yield from map(Text, error.problems)
        return
    view.notices += sheet.notices
    yield from map(Text, sheet.errors)
    own, other = boat.name or boat.label, rival.name or rival.label
    for row in sheet.boats:
        if (row.sail_number, row.name) != (boat.sail_number, boat.name):
            for seconds, per in (
                (row.per_hour, f"hour that {own} sails, on time"),
                (row.per_mile, "mile, on distance"),
            ):
                if seconds is not None:
                    giver, taker = (own, other) if seconds >= 0 else (other, own)
                    yield Text(
                        f"{giver} owes {taker} {_duration(abs(seconds))} for each {per}.",
                        leading=True,
                    )


def _is_one_boat(one: Certificate, other: Certificate) -> bool:
    return (one.sail_number, one.name) == (other.sail_number, other.name)


def _duration(seconds: float) -> str:
    minutes, rest = divmod(seconds, 60)
    if minutes:
        return f"{minutes:.0f} min {plain(rest, 1)} s"
    return f"{plain(rest, 1)} s"


def _new_sail(visit: Visit, view: View, boat: Certificate) -> None:
    if not visit.catalogue.validators(visit.edition):
        return
    kind = kind_field(visit, "sail", "headsail")
    kind.is_wide = True
    group, sail = sail_form(visit, "sail", "Try a new sail", "sails[1]", [kind])
    group.about = "This tries the one sail. It does not count her other sails."
    terms = {symbol: Term(like=symbol) for symbol in _RIG_FOR.get(kind.value, ())}
    rig = forms.term_group(visit, "rig", "From her certificate", terms, place="rig")
    if terms:
        group.items.insert(-1, rig)
    view.groups.append(group)
    if len(sail) == 1 or visit.problems:
        return
    without = {**papers_of(visit, boat), "rig": forms.values_of(rig, terms)}
    try:
        before = _findings(visit, without)
        after = _findings(visit, without | {"sails": [{"id": _NEW_SAIL, **sail}]})
    except InputError as error:
        summary = view.summary
        forms.show_problems(view, BOAT_FILE, error.problems)
        view.status, view.summary = "", summary
        return
    group.findings = [
        each
        for each in after
        if each not in before
        and (each.status in ("fail", "unchecked") or _NEW_SAIL in each.message)
    ]
    verdict = verdict_of(group.findings)
    said = [Text(f"{each.message} {each.remedy} ({each.rule})") for each in group.findings]
    view.parts.insert(
        min(2 + bool(visit.text("rival")), len(view.parts)),
        [Heading("A new sail"), Text(_OF_A_SAIL[verdict], verdict), *said],
    )


def _findings(visit: Visit, boat: dict[str, Any]) -> tuple[Finding, ...]:
    file, fleet = hold(boat, BOAT_FILE), visit.fleet_as(Fleet)
    return ratingcore.check(file, visit.ruleset, certificates=fleet, engine=visit.engine).findings
