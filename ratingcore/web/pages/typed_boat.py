"""The measurer's form for one boat, and the boat file that it gives."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import msgspec

from ratingcore.formats.boat.regatta import OF_THE_RACE
from ratingcore.formats.boat.sections import ORC_TERMS
from ratingcore.io.toml_values import key_path
from ratingcore.model.certificate import Certificate
from ratingcore.model.vocabulary import MEASURED, Terms
from ratingcore.reports.document import Table
from ratingcore.web.pages import forms
from ratingcore.web.pages.boat_file import papers_of
from ratingcore.web.pages.sails import kind_field, sail_form
from ratingcore.web.pages.view import Button, Field, Group, View, walk
from ratingcore.web.pages.visit import Visit

_MOST_SAILS, _MOST_CREW, _FEWEST_CREW_FIELDS = 60, 60, 4
DRAFTS, _MOST_DRAFTS = "drafts", 40
_OF_EVERY_BOAT = ("ruleset", "boat", "date", "race.", DRAFTS)
_OF_EVERY_RIG = ("P", "E", "IG", "J")
_TITLES = {
    "rig": "More of the rig",
    "hull": "Hull",
    "inclining": "Inclining test",
    "materials": "Materials",
}


class TypedBoat:
    """Adds its groups to the view. `document` is her file."""

    def __init__(self, visit: Visit, view: View, certificate: Certificate) -> None:
        self._visit, self._view, self._vocabulary = visit, view, visit.edition.vocabulary
        self.sail_groups: dict[str, Group] = {}
        first = view.groups[0]
        first.place = ""
        if certificate.is_table_boat:
            first.items += (
                forms.text_field(visit, key, forms.in_words(key)) for key in ("name", "sail_number")
            )
        first.items.append(
            forms.text_field(
                visit, "date", "Day of the race", str(date.today()), control="date", is_wide=True
            )
        )
        self.document: dict[str, Any] = {
            "strict": True,
            "ruleset": visit.ruleset,
            **forms.values_of(first),
            **papers_of(visit, certificate),
        }
        self._add("declared", "What she declares", self._vocabulary.own("fact"), folded=False)
        self.crew = self._crew()
        self._add(
            "rig", "Rig", {key: ORC_TERMS.own("rig")[key] for key in _OF_EVERY_RIG}, folded=False
        )
        self._sails()
        for section in MEASURED:
            terms = {**ORC_TERMS.own(section), **self._vocabulary.own(section)}
            self._add(
                section,
                _TITLES[section],
                {k: t for k, t in terms.items() if k not in _OF_EVERY_RIG},
            )
        self._add("race", "Notice of race", {**OF_THE_RACE, **self._vocabulary.own("notice")})
        self._add(
            "race.declared", "About the race", self._vocabulary.own("race fact"), folded=False
        )
        self._add("", "Other declarations", self._vocabulary.own("boat"))

    def _add(self, place: str, title: str, terms: Terms, *, folded: bool = True) -> None:
        if not terms:
            return
        group = forms.term_group(
            self._visit, place or "own", title, terms, place=place, folded=folded
        )
        group.name = forms.file_name(title, "")
        self._view.groups.append(group)
        if values := forms.values_of(group, terms):
            table = self.document
            for key in filter(None, place.split(".")):
                table = table.setdefault(key, {})
            table.update(values)

    def _crew(self) -> Group:
        """There is always one more field than there are people."""
        numbers = range(1, _MOST_CREW + 1)
        last = max((n for n in numbers if self._visit.text(f"crew.{n}")), default=0)
        fields = [
            forms.text_field(self._visit, f"crew.{n}", f"Person {n}", control="figure", key="")
            for n in numbers[: max(last + 1, _FEWEST_CREW_FIELDS)]
        ]
        weighed = [field for field in fields if field.value]
        for at, field in enumerate(weighed):
            field.key = key_path(at)
        self.document["crew"] = [forms.value_of(field) for field in weighed]
        self._view.groups.append(Group("crew", "Crew weights (kg)", list(fields), place="crew"))
        return self._view.groups[-1]

    def _sails(self) -> None:
        numbers = self._numbers_of_sails()
        self.document["sails"] = []
        for at, number in enumerate(numbers):
            name = f"sail.{number}"
            kind = kind_field(self._visit, name, "headsail" if at else "mainsail")
            own = forms.text_field(self._visit, f"{name}.id", "Its name", hint="If it has one")
            group, sail = sail_form(
                self._visit, name, f"Sail {at + 1}", key_path("sails", at), [kind, own]
            )
            group.items.append(Button(f"Remove sail {at + 1}", f"remove-sail:{number}"))
            # The first sail is shown before anything is typed, and would fail on default widths.
            is_untouched = len(numbers) == 1 and sail == {"kind": "mainsail"}
            sail = {"id": f"Sail {at + 1}"} | sail
            if not is_untouched:
                self.document["sails"].append(sail)
            self.sail_groups[sail["id"]] = group
            self._view.groups.append(group)
        listed = Field("sails", "", " ".join(map(str, numbers)), control="hidden")
        self._view.groups.append(
            Group("more-sails", "", [listed, Button("Add a sail", "add-sail")])
        )

    def _numbers_of_sails(self) -> list[int]:
        """Each sail keeps its number, and so its fields, when another is removed."""
        visit = self._visit
        words = dict.fromkeys(visit.text("sails", "1").split())
        numbers = [int(word) for word in words if word.isdecimal() and len(word) < 6][:_MOST_SAILS]
        if visit.action == "add-sail" and len(numbers) < _MOST_SAILS:
            numbers.append(max(numbers, default=0) + 1)
            self._view.focus = f"sail.{numbers[-1]}.kind"
        if visit.action == "remove-sail":
            numbers = [number for number in numbers if str(number) != visit.argument]
            self._view.focus = "add-sail"
        return numbers


def change_boat(visit: Visit) -> None:
    """Put the last boat's figures aside, and bring back any of the one that is chosen."""
    try:
        drafts = msgspec.json.decode(visit.text(DRAFTS, "{}"), type=dict[str, dict[str, str]])
    except msgspec.DecodeError:
        drafts = {}
    own = [name for name in visit.values if not name.startswith(_OF_EVERY_BOAT)]
    figures = {name: value for name in own if (value := visit.values.pop(name))}
    if last := visit.text("boat"):
        drafts[last] = figures
    visit.values |= drafts.pop(visit.argument, {})
    visit.values[DRAFTS] = msgspec.json.encode(dict(list(drafts.items())[-_MOST_DRAFTS:])).decode()


def as_measured(groups: Sequence[Group]) -> Table:
    """What is typed, for the record."""
    rows = []
    for group in groups:
        fields = (field for each in walk([group]) for field in each.fields if field.key)
        if said := "; ".join(f"{field.label}: {field.value}" for field in fields if field.value):
            rows.append([group.title, said])
    return Table(["What", "As it was given"], rows, prose=True)
