"""Gives each boat the crew and sails that her sheets list, and what they leave in doubt."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import attrs

from ratingcore.formats.boat.boat_toml import Draft, Listing, draft_from_toml
from ratingcore.formats.boat.inventory import Inventory, read_inventory
from ratingcore.formats.boat.roster import Known, Roster, SortedRows
from ratingcore.formats.boat.weigh_in import Crew, WeighIn, read_weigh_in
from ratingcore.formats.sources import Sources
from ratingcore.io.files import Files
from ratingcore.io.toml import is_document, load_toml
from ratingcore.model.boat import SAIL_GROUPS, Boat
from ratingcore.model.errors import InputError
from ratingcore.model.lookup import match_key
from ratingcore.model.notices import warning
from ratingcore.model.presentation import Presentation, Reading
from ratingcore.model.problems import Problems
from ratingcore.model.rounding import plain
from ratingcore.model.symbols import SAIL


class Presented(NamedTuple):
    """Each boat, or the error that her sheets give; and the doubts that are about no one boat."""

    boats: list[Presentation | InputError]
    doubts: list[str]


def present_all(sources: Sources, drafts: Sequence[Draft]) -> Presented:
    sheets = _Sheets(sources, drafts)
    presented: list[Presentation | InputError] = []
    for draft in drafts:
        try:
            presented.append(_Presenter(sheets, draft).present())
        except InputError as error:
            presented.append(error)
    return Presented(presented, sheets.doubts)


def present_one(sources: Sources, path: Path) -> Presentation:
    """A boat from her TOML file, or from a bare .dxt file or inventory."""
    files = sources.files
    if is_document(files, path):
        draft = draft_from_toml(sources, path, load_toml(files, path), Listing())
        return _Presenter(_Sheets(sources, [draft]), draft).present()
    if _is_dxt(files, path):
        from ratingcore.formats.boat.dxt import read_dxt

        return Presentation(read_dxt(files, path, {})[0])
    anyone = Known(path.stem, entered=True)
    inventory = read_inventory(files, path, None, sources.vocabulary.own("sail"))
    found = inventory.sails_of(files, anyone, {}, imperial=False)
    return Presentation(Boat(name=path.stem, source=str(path), sails=found.sails), (*found.doubts,))


def _is_dxt(files: Files, path: Path) -> bool:
    return files.kind(path) == ".dxt"


class _Sheets:
    """The sheets that the boats name. Each is read once, however many boats share it."""

    def __init__(self, sources: Sources, drafts: Sequence[Draft]) -> None:
        self.files = sources.files
        self._sail_symbols = sources.vocabulary.own("sail")
        fleets = {id(draft.fleet): draft.fleet for draft in drafts if draft.fleet}
        self.roster = Roster([(draft.boat, draft.own_name) for draft in drafts], fleets.values())
        self.files.names.update(draft.own_name for draft in drafts)
        self._resolved: dict[Path, Path] = {}
        self._weigh_ins: dict[tuple[Path, bool], WeighIn | InputError] = {}
        self._inventories: dict[Path, Inventory | InputError] = {}
        # By boat, the fleet's sheets that have rows for her, whether or not she names them.
        self.crews_listed: dict[Known, list[WeighIn]] = {}
        self.sails_listed: dict[Known, list[Inventory]] = {}
        self.doubts: list[str] = []
        self.near_absentees: dict[tuple[Path, Known], str] = {}
        for draft in drafts:
            if draft.listing.crew:
                self._load_weigh_in(draft.listing.crew, imperial=False, listing=draft.listing)
            if draft.crew:
                self._load_weigh_in(draft.crew, imperial=draft.imperial, listing=None)
            if draft.sails and not _is_dxt(self.files, draft.sails):
                self._load_inventory(draft.sails, draft.listing)

    def _key(self, path: Path) -> Path:
        if path not in self._resolved:
            self._resolved[path] = self.files.identity(path)
        return self._resolved[path]

    def _load_weigh_in(self, path: Path, *, imperial: bool, listing: Listing | None) -> None:
        key = self._key(path)
        if (key, imperial) in self._weigh_ins:
            return
        try:
            sheet = read_weigh_in(self.files, path, self.roster, imperial=imperial)
        except InputError as error:
            self._weigh_ins[key, imperial] = error
            return
        self._weigh_ins[key, imperial] = sheet
        if sheet.fleet:
            self._weigh_ins[key, not imperial] = sheet
            for boat in sheet.fleet.by_boat:
                self.crews_listed.setdefault(boat, []).append(sheet)
            if listing:
                self._report_absentees(sheet.path, sheet.fleet, listing)

    def _report_absentees(self, path: Path, fleet: SortedRows, listing: Listing) -> None:
        """An entry list's own sheet may have rows for a boat that has withdrawn, or by a slip."""
        for absent, rows in fleet.by_boat.items():
            if rows and not absent.entered:
                said = f"{rows[0].place}: {absent.label} is not entered"
                if listing.whole:
                    self.doubts.append(f"{said}; enter her, or correct or remove her rows")
                else:
                    self.files.notice(f"{said}, and her rows are not used.")
                for near in self.roster.nearly(map(rows[0].peek, ("boat", "sail_number"))):
                    self.near_absentees[path, near] = (
                        f"{said}, and could be a slip for this boat; correct or remove those rows"
                    )

    def _load_inventory(self, path: Path, listing: Listing) -> None:
        if (key := self._key(path)) in self._inventories:
            return
        try:
            sheet = read_inventory(self.files, path, self.roster, self._sail_symbols)
        except InputError as error:
            self._inventories[key] = error
            return
        self._inventories[key] = sheet
        if sheet.fleet:
            for boat in sheet.fleet.by_boat:
                self.sails_listed.setdefault(boat, []).append(sheet)
            if listing.whole:
                self._report_absentees(sheet.path, sheet.fleet, listing)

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
        self._doubts = list(draft.doubts)
        self._fields: dict[str, object] = {}
        # What each other reading is about, the fields that differ in it, and its remedy.
        self._others: list[tuple[str, dict[str, object], str]] = []

    def present(self) -> Presentation:
        if self._draft.error:
            raise self._draft.error
        problems = Problems()
        with problems.placed():
            self._add_sails()
        with problems.placed():
            self._add_crew()
        problems.raise_any()
        own = self._draft.boat
        boat = attrs.evolve(own, **self._fields) if self._fields else own  # type: ignore[arg-type]
        readings = [
            Reading(about, attrs.evolve(boat, **fields), remedy)  # type: ignore[arg-type]
            for about, fields, remedy in self._others
        ]
        imported = {*boat.measurements, *boat.features} - {*own.measurements, *own.features}
        doubts = tuple(dict.fromkeys(self._doubts))
        event = self._draft.listing.name
        return Presentation(boat, doubts, tuple(readings), frozenset(imported), event)

    def _add_sails(self) -> None:
        draft, sheet = self._draft, None
        rig, sails = draft.boat.measurements, draft.boat.sails
        if draft.sails and _is_dxt(self._files, draft.sails):
            self._add_dxt(draft.sails)
        elif draft.sails:
            sheet = self._sheets.inventory(draft.sails)
            found = sheet.sails_of(self._files, self._known, rig, imperial=draft.imperial)
            self._fields["sails"] = sails = found.sails
            self._doubts += found.doubts
            if draft.listing.whole:
                self._doubts += sheet.typed_twice(self._known)
                if sails and not any(sail.kind in SAIL_GROUPS["mainsails"] for sail in sails):
                    self._doubts.append(f"{sheet.path}: {draft.boat.name} has no mainsail; add it")
            self._note_sheet(sheet, list(SAIL))
        for other in self._sheets.sails_listed.get(self._known, ()):
            if other is not sheet:
                found = other.sails_of(self._files, self._known, rig, imperial=False)
                if set(map(repr, found.sails)) != set(map(repr, sails or ())):
                    about = (
                        f"{other.path} lists other sails for {draft.boat.name} than her own file"
                    )
                    self._others.append((about, {"sails": found.sails}, "Keep one list of sails."))

    def _add_dxt(self, path: Path) -> None:
        from ratingcore.formats.boat.dxt import read_dxt

        own = self._draft.boat
        found, name = read_dxt(self._files, path, own.measurements)
        self._fields |= {"sails": found.sails, "measurements": found.measurements}
        self._fields["features"] = {**found.features, **own.features}
        is_named = own.certificate or self._draft.own_name
        if name and is_named and match_key(name) not in self._known.names:
            self._doubts.append(f"{path}: the file is for {name}, not {own.name}; give her own")

    def _add_crew(self) -> None:
        """Her own crew counts first. Any other sheet that has her is another reading."""
        draft, weights = self._draft, self._draft.boat.crew
        sheets = list(self._weigh_ins())
        for sheet in sheets:
            crew = self._crew_in(sheet)
            if not crew.weights:
                continue
            if weights is None:
                self._fields["crew"] = weights = crew.weights
            elif sorted(crew.weights) != sorted(weights):
                own, theirs = plain(sum(weights)), plain(sum(crew.weights))
                about = (
                    f"{sheet.path} has the crew of {draft.boat.name} at {theirs} kg, and her own "
                    f"file's {own} kg is counted"
                )
                self._others.append((about, {"crew": crew.weights}, "Keep one list of her crew."))
            self._others += [(o.about, {"crew": o.weights}, o.remedy) for o in crew.others]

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

    def _crew_in(self, sheet: WeighIn) -> Crew:
        crew = sheet.crew_of(self._known)
        self._doubts += crew.doubts
        self._note_sheet(sheet, ["weight"])
        return crew

    def _note_sheet(self, sheet: WeighIn | Inventory, columns: Sequence[str]) -> None:
        listing, boat = self._draft.listing, self._draft.boat
        if slip := self._sheets.near_absentees.get((sheet.path, self._known)):
            self._doubts.append(slip)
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
