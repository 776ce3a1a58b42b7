"""Gives each boat the crew and sails that her sheets list, and what they leave in doubt."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import attrs

from ratingcore.formats.boat import inventory, weigh_in
from ratingcore.formats.boat.alternatives import Alternative
from ratingcore.formats.boat.boat_toml import Draft, Listing, draft_from_toml
from ratingcore.formats.boat.inventory import Inventory, Sails
from ratingcore.formats.boat.roster import Known, Roster
from ratingcore.formats.boat.sorted_rows import SortedRows
from ratingcore.formats.boat.weigh_in import Crew, WeighIn
from ratingcore.formats.sources import Sources
from ratingcore.io.files import Files
from ratingcore.io.tables.layout import Layout
from ratingcore.io.tables.table import Table, find_table, read_table
from ratingcore.io.toml import is_document, load_toml
from ratingcore.model.boat import SAIL_GROUPS, Boat
from ratingcore.model.errors import InputError
from ratingcore.model.notices import warning
from ratingcore.model.presentation import OtherReading, Presentation
from ratingcore.model.problems import attempt
from ratingcore.model.rounding import decimal, plain
from ratingcore.model.symbols import CREW_MEMBER, SAIL


class Presented(NamedTuple):
    """Each boat; and the doubts that are about no one boat."""

    boats: list[Presentation]
    doubts: list[str]


def present_all(sources: Sources, drafts: Sequence[Draft]) -> Presented:
    sheets = _Sheets(sources, drafts)
    return Presented([_Presenter(sheets, draft).present() for draft in drafts], sheets.doubts)


def present_one(sources: Sources, path: Path) -> Presentation:
    """A boat from her TOML file, or from a bare .dxt file or inventory. Her errors are raised."""
    files = sources.files
    if is_document(files, path):
        draft = draft_from_toml(sources, path, load_toml(files, path), Listing())
        (presented,) = present_all(sources, [draft]).boats
    elif _is_dxt(files, path):
        from ratingcore.formats.boat.dxt import read_dxt

        presented = Presentation(read_dxt(files, path, {})[0])
    else:
        declared = sources.vocabulary.own("sail")
        table = read_table(files, path, inventory.layout_with(declared))
        sheet = Inventory(files, path, table, None, Listing(), declared)
        found = sheet.sails_of(Known(path.stem, entered=True), {}, imperial=False)
        boat = Boat(name=path.stem, source=str(path), sails=found.sails)
        others = (
            OtherReading(o.about, attrs.evolve(boat, **o.fields), o.remedy) for o in found.others
        )
        presented = Presentation(boat, (*found.doubts,), (*others,), errors=(*found.errors,))
    if presented.errors:
        raise InputError(*presented.errors)
    return presented


def _is_dxt(files: Files, path: Path) -> bool:
    return files.kind(path) == ".dxt"


class _Sheets:
    """The sheets that the boats name. Each is read once, however many boats share it."""

    def __init__(self, sources: Sources, drafts: Sequence[Draft]) -> None:
        self.files = sources.files
        self._sail_symbols = sources.vocabulary.own("sail")
        fleets = {id(draft.fleet): draft.fleet for draft in drafts if draft.fleet}
        self.roster = Roster([(draft.boat, draft.called) for draft in drafts], fleets.values())
        self.files.names.update(draft.own_name for draft in drafts)
        self._resolved: dict[Path, Path] = {}
        self._weigh_ins: dict[tuple[Path, bool], WeighIn | InputError] = {}
        self._inventories: dict[Path, Inventory | InputError] = {}
        # By boat, the fleet's sheets that have rows for her, whether or not she names them.
        self.crews_listed: dict[Known, list[WeighIn]] = {}
        self.sails_listed: dict[Known, list[Inventory]] = {}
        self.doubts: list[str] = []
        for draft in drafts:
            if draft.listing.crew:
                self._load_weigh_in(draft.listing.crew, imperial=False, listing=draft.listing)
            if draft.crew:
                self._load_weigh_in(draft.crew, imperial=draft.imperial, listing=Listing())
            if draft.sails and not _is_dxt(self.files, draft.sails):
                self._load_inventory(draft.sails, draft.listing)

    def _key(self, path: Path) -> Path:
        if path not in self._resolved:
            self._resolved[path] = self.files.identity(path)
        return self._resolved[path]

    def _table(self, path: Path, layout: Layout, listing: Listing) -> Table:
        layout = layout._replace(is_boat=self.roster.is_entered)
        if listing.beside and path in self.files.workbooks:
            # The regatta's workbook has no sheet for this job, but the boats may have their own.
            return find_table(self.files, path, (), layout, listing.beside)
        return read_table(self.files, path, layout, listing.beside)

    def _load_weigh_in(self, path: Path, *, imperial: bool, listing: Listing) -> None:
        key = self._key(path)
        if (key, imperial) in self._weigh_ins:
            return
        try:
            table, unit = self._table(path, weigh_in.LAYOUT, listing), "lb" if imperial else "kg"
            sheet = WeighIn(self.files, path, table, self.roster, listing, unit)
        except InputError as error:
            self._weigh_ins[key, imperial] = error
            return
        self._weigh_ins[key, imperial] = sheet
        if sheet.fleet:
            self._weigh_ins[key, not imperial] = sheet
            for boat in sheet.fleet.by_boat:
                self.crews_listed.setdefault(boat, []).append(sheet)
            if listing.crew:
                self._report_absentees(sheet.fleet, listing)

    def _report_absentees(self, fleet: SortedRows, listing: Listing) -> None:
        """An entry list's own sheet may have rows for a boat that has withdrawn, or by a slip."""
        for absent, rows in fleet.absent.items():
            said = f"{rows[0].place}: {absent.label} is not entered"
            if listing.whole:
                self.doubts.append(f"{said}; enter her, or correct or remove her rows")
            else:
                self.files.notice(f"{said}, and her rows are not used.")

    def _load_inventory(self, path: Path, listing: Listing) -> None:
        if (key := self._key(path)) in self._inventories:
            return
        try:
            table = self._table(path, inventory.layout_with(self._sail_symbols), listing)
            sheet = Inventory(self.files, path, table, self.roster, listing, self._sail_symbols)
        except InputError as error:
            self._inventories[key] = error
            return
        self._inventories[key] = sheet
        if sheet.fleet:
            for boat in sheet.fleet.by_boat:
                self.sails_listed.setdefault(boat, []).append(sheet)
            if listing.whole:
                self._report_absentees(sheet.fleet, listing)

    def weigh_in(self, path: Path, *, imperial: bool) -> WeighIn:
        if isinstance(sheet := self._weigh_ins[self._key(path), imperial], InputError):
            raise InputError(*sheet.problems)
        return sheet

    def inventory(self, path: Path) -> Inventory:
        if isinstance(sheet := self._inventories[self._key(path)], InputError):
            raise InputError(*sheet.problems)
        return sheet


class _Presenter:
    """Gathers one boat's sails, crew, doubts and other readings."""

    def __init__(self, sheets: _Sheets, draft: Draft) -> None:
        self._sheets, self._files, self._draft = sheets, sheets.files, draft
        self._known = sheets.roster.of(draft.boat)
        self._doubts, self._errors = list(draft.doubts), list(draft.errors)
        self._others, self._rows = list(draft.others), set(draft.rows)
        self._fields: dict[str, Any] = {}
        self._remarks: dict[str, Sequence[str]] = {}

    def present(self) -> Presentation:
        own, event = self._draft.boat, self._draft.listing.name
        if self._draft.is_unread:
            return Presentation(own, event=event, errors=tuple(self._errors), is_unread=True)
        for add in (self._add_sails, self._add_crew):
            if isinstance(error := attempt("", add), InputError):
                self._errors += error.problems
        boat = attrs.evolve(own, **self._fields) if self._fields else own
        readings = []
        for about, fields, remedy, excuses in self._others:
            # A reading that gives an impossible boat is no plausible one.
            with suppress(InputError):
                readings.append(OtherReading(about, attrs.evolve(boat, **fields), remedy, excuses))
        imported = {*boat.measurements, *boat.features} - {*own.measurements, *own.features}
        return Presentation(
            boat,
            doubts=tuple(dict.fromkeys(self._doubts)),
            other_readings=tuple(readings),
            imported=frozenset(imported),
            event=event,
            errors=tuple(dict.fromkeys(self._errors)),
            rows=frozenset(self._rows),
            remarks=self._remarks,
        )

    def _take(self, field: str, found: Crew | Sails) -> None:
        self._doubts += found.doubts
        self._errors += found.errors
        self._others += found.others
        self._rows.update(row.place for row in found.rows)
        if found.remarks:
            self._remarks.setdefault(field, found.remarks)

    def _add_sails(self) -> None:
        draft, sheet = self._draft, None
        rig, sails = draft.boat.measurements, draft.boat.sails
        if draft.sails and _is_dxt(self._files, draft.sails):
            self._add_dxt(draft.sails)
        elif draft.sails:
            sheet = self._sheets.inventory(draft.sails)
            self._note_sheet(sheet, list(SAIL))
            found = sheet.sails_of(self._known, rig, imperial=draft.imperial)
            self._take("sails", found)
            self._fields["sails"] = sails = found.sails
            has_mainsail = any(sail.kind in SAIL_GROUPS["mainsails"] for sail in sails)
            if draft.listing.whole and sails and not (has_mainsail or found.errors):
                self._doubts.append(f"{sheet.path}: {draft.boat.name} has no mainsail; add it")
        for other in self._sheets.sails_listed.get(self._known, ()):
            if other is not sheet:
                found = other.sails_of(self._known, rig, imperial=False)
                self._errors += found.errors
                if set(map(repr, found.sails)) != set(map(repr, sails or ())):
                    about = (
                        f"{other.path} lists other sails for {draft.boat.name} than her own file"
                    )
                    fields, remedy = {"sails": found.sails}, "Keep one list of sails."
                    self._others.append(Alternative(about, fields, remedy, excuses=False))

    def _add_dxt(self, path: Path) -> None:
        from ratingcore.formats.boat.dxt import read_dxt

        own = self._draft.boat
        found, name = read_dxt(self._files, path, own.measurements)
        self._fields |= {"sails": found.sails, "measurements": found.measurements}
        self._fields["features"] = {**found.features, **own.features}
        is_named = own.certificate or self._draft.own_name
        if name and is_named and self._known not in self._sheets.roster.called(name):
            self._doubts.append(f"{path}: the file is for {name}, not {own.name}; give her own")

    def _add_crew(self) -> None:
        """Her own crew counts first. Any other sheet that has her is another reading."""
        draft, weights = self._draft, self._draft.boat.crew
        sheets = list(self._weigh_ins())
        for sheet in sheets:
            self._note_sheet(sheet, ["weight"])
            crew = sheet.crew_of(self._known)
            self._take("crew", crew)
            if not crew.weights:
                continue
            if weights is None:
                self._fields["crew"] = weights = crew.weights
                self._others += _with_the_unweighed(crew)
            elif sorted(crew.weights) != sorted(weights):
                own, theirs = plain(sum(weights)), plain(sum(crew.weights))
                about = (
                    f"{sheet.path} has the crew of {draft.boat.name} at {theirs} kg, and her own "
                    f"file's {own} kg is counted"
                )
                fields, remedy = {"crew": crew.weights}, "Keep one list of her crew."
                self._others.append(Alternative(about, fields, remedy, excuses=False))

    def _weigh_ins(self) -> Iterator[WeighIn]:
        draft, named = self._draft, []
        if draft.crew:
            named.append(self._sheets.weigh_in(draft.crew, imperial=draft.imperial))
        if draft.listing.crew:
            sheet = self._sheets.weigh_in(draft.listing.crew, imperial=False)
            if not sheet.fleet and draft.listing.boats > 1 and not draft.listing.whole:
                self._doubts.append(
                    f"{sheet.path}: the entry list's sheet names no boats; add a column for them"
                )
            named.append(sheet)
        listed = self._sheets.crews_listed.get(self._known, [])
        yield from {id(sheet): sheet for sheet in (*named, *listed)}.values()

    def _note_sheet(self, sheet: WeighIn | Inventory, columns: Sequence[str]) -> None:
        listing, boat = self._draft.listing, self._draft.boat
        rows = sheet.fleet.by_boat.get(self._known) if sheet.fleet else sheet.table.rows
        if listing.whole and not rows:
            where = sheet.path.name.rpartition(", ")[2]
            self._doubts.append(f"{boat.source}: {boat.name} has no rows in {where}; add them")
        elif sheet.fleet:
            self._note_fleet_sheet(sheet.path, sheet.fleet, columns)
        elif listing.whole and listing.boats > 1:
            raise InputError(f"{sheet.path}: it names no boats; add a column for them")

    def _note_fleet_sheet(self, path: Path, fleet: SortedRows, columns: Sequence[str]) -> None:
        rows = fleet.by_boat.get(self._known, [])
        if not rows:
            self._files.notice(f"{path} has no rows for {self._draft.boat.name}.")
        elif self._draft.imperial and any(row.lacks_unit(c) for row in rows for c in columns):
            self._files.notice(
                warning(
                    f"{path} serves a fleet, so a figure with no unit is metric, whatever "
                    "the units of a boat's file; put the unit in the header."
                )
            )


def _with_the_unweighed(crew: Crew) -> Iterator[Alternative]:
    """With a weight that cannot be read she may still be too heavy, and she passes nothing."""
    if crew.errors:
        heavier = (*crew.weights, *[decimal(CREW_MEMBER.high)] * len(crew.errors))
        yield Alternative("", {"crew": heavier})
        yield Alternative("", {"crew": None}, excuses=False)
