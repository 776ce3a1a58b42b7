"""The scorer's choices for some finish sheets, and the event file that they give."""

from collections.abc import Iterator
from pathlib import PurePath
from typing import Any, NamedTuple

from ratingcore.formats.event import finishes
from ratingcore.formats.workbook import JOBS, regatta_sheets
from ratingcore.io.toml_values import key_path
from ratingcore.model.event import CUSTOM
from ratingcore.model.lookup import natural_key
from ratingcore.web.pages import forms
from ratingcore.web.pages.view import Field, Group, View
from ratingcore.web.pages.visit import Visit
from ratingcore.web.sorting import Role

EVENT_FILE = "event.toml"
_ON_CURVES = "polar-curve"
# It needs a table of predicted times, which only an event's own file can name.
_NOT_OFFERED = ("weather-routing",)
_NON_FINISHERS = [
    ("", "Entries + 1 (A5.2)"),
    ("starters", "Starters + 1 (A5.3)"),
]


class _Sheet(NamedTuple):
    """`source` is what an event calls it."""

    title: str
    source: str
    columns: set[str]


class DraftEvent:
    """Adds its groups to the view. `document` is the file; `wanting` are fields still needed."""

    def __init__(self, visit: Visit, view: View) -> None:
        self._visit, files = visit, visit.sorted
        self.entries = next(iter(files.named(Role.WORKBOOK) or files.named(Role.OF_BOATS)), None)
        ruleset, self._has_workbook = None, bool(files.named(Role.WORKBOOK))
        if self.entries:
            ruleset = visit.ruleset_named_in(self.entries)
        view.asks_for_rules = ruleset is None
        self._edition = visit.edition_of(ruleset or visit.ruleset)
        self.wanting: list[Field] = []
        sheets = list(self._sheets())
        if self._edition.scale and not self.entries and len(sheets) == 1:
            # A club's one sheet has each boat's number beside her time.
            self.entries = sheets[0].source
        series = self._series_form(has_several=len(sheets) > 1)
        races = [self._race_form(at, sheet) for at, sheet in enumerate(sheets)]
        view.groups += (series, *(group for group, _ in races))
        self.document: dict[str, Any] = {
            "name": None if self._has_workbook else "Results",
            **forms.values_of(series),
            "ruleset": self._edition.ruleset,
            "entries": self.entries,
            "races": [race for _, race in races],
        }

    def _sheets(self) -> Iterator[_Sheet]:
        files = self._visit.sorted
        for book in files.named(Role.WORKBOOK)[:1]:
            for name, path in regatta_sheets(files.files, files.paths[book]).items():
                columns = files.columns(path, finishes.LAYOUT)
                if columns and name not in JOBS:
                    yield _Sheet(name, f"{book}#{name}", columns)
        for name in sorted(files.named(Role.FINISHES), key=natural_key):
            columns = files.columns(files.paths[name], finishes.LAYOUT)
            yield _Sheet(forms.in_words(PurePath(name).stem), name, columns)

    def _series_form(self, *, has_several: bool) -> Group:
        visit = self._visit
        items: list[Any] = [
            forms.text_field(
                visit,
                "name",
                "Name of the event",
                "" if self._has_workbook else "Results",
                is_wide=True,
            )
        ]
        if has_several:
            items.append(forms.text_field(visit, "discards", "Races to discard", control="figure"))
        label = "A boat that does not finish scores"
        items.append(forms.select(visit, "non_finishers", label, _NON_FINISHERS, is_wide=True))
        return Group("series", "The event", items, place="")

    def _race_form(self, at: int, sheet: _Sheet) -> tuple[Group, dict[str, Any]]:
        visit, edition, place = self._visit, self._edition, key_path("races", at)
        name = f"race.{sheet.source}"
        methods = [m for m in visit.catalogue.methods(edition) if m not in _NOT_OFFERED]
        choices = [(each, forms.in_words(each).replace("Orc", "ORC")) for each in methods]
        method = forms.select(visit, f"{name}.method", "Method", choices, edition.default_method)
        start = forms.text_field(
            visit, f"{name}.start", "Start", control="datetime-local", is_wide=True
        )
        if (
            "finish" in sheet.columns
            and sheet.columns.isdisjoint(("start", "elapsed"))
            and not start.value
        ):
            self.wanting.append(start)
            start.hint = "The sheet has times of day, so the race needs its start."
        distance = forms.text_field(visit, f"{name}.distance", "Miles", control="figure")
        items: list[Any] = [
            forms.text_field(visit, f"{name}.name", "Name", sheet.title, is_wide=True)
        ]
        items += (start, method, distance, self._rated_on(name, method.value))
        facts, settings = edition.vocabulary.own("race fact"), edition.vocabulary.own("race")
        declared = forms.term_group(
            visit, f"{name}.declared", "About the race", facts, place=f"{place}.declared"
        )
        more = forms.term_group(
            visit, f"{name}.more", "More settings", settings, place=place, folded=True
        )
        group = Group(name, f"Race from {sheet.source}", items, place=place)
        race = {
            **forms.values_of(group),
            **forms.values_of(more, settings),
            "finishes": sheet.source,
        }
        race["declared"] = forms.values_of(declared, facts)
        group.items += (each for each in (declared, more) if each.items)
        return group, forms.without_empty(race)

    def _rated_on(self, name: str, method: str) -> Field:
        edition = self._edition
        if method == _ON_CURVES:
            courses = [(each, forms.in_words(each)) for each in edition.courses]
            return forms.select(self._visit, f"{name}.course", "Course", courses, is_wide=True)
        options = [(each.id, each.name) for each in edition.options.values()]
        if self.entries:
            options.append((CUSTOM, "The entry list's own ToT or ToD"))
        usual = edition.usual_option or ""
        return forms.select(
            self._visit, f"{name}.option", "Scoring option", options, usual, is_wide=True
        )
