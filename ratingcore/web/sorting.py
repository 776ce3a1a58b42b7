"""Tells what each uploaded file is for, so that nobody has to say."""

from collections.abc import Mapping
from enum import StrEnum
from pathlib import Path

from ratingcore.formats.boat import inventory
from ratingcore.formats.event import entries, finishes
from ratingcore.formats.orc import feed_columns
from ratingcore.formats.workbook import regatta_sheets
from ratingcore.io.files import Files
from ratingcore.io.given import Held
from ratingcore.io.tables.headers import header_at, known_columns
from ratingcore.io.tables.layout import Layout, by_key
from ratingcore.io.tables.sheets import origin_of, read_sheets
from ratingcore.io.toml import load_toml
from ratingcore.model.answers import Answers
from ratingcore.model.errors import InputError
from ratingcore.model.symbols import SAIL


class Role(StrEnum):
    """Each value is what the page calls such a file."""

    FEED = "certificates"
    TYPES = "table of types"
    RULES = "rule set"
    EVENT = "event"
    BOAT = "boat"
    ENTRY_LIST = "entry list"
    WORKBOOK = "regatta workbook"
    FINISHES = "finish sheet"
    OF_BOATS = "table of boats"
    SAILS = "measurement file"
    OTHER = "table"
    DAMAGED = "cannot be read"


_BY_KIND = {".orcsc": Role.EVENT, ".xml": Role.EVENT, ".dxt": Role.SAILS, ".rms": Role.FEED}
_BY_KEY = {
    "races": Role.EVENT,
    "boats": Role.ENTRY_LIST,
    "id": Role.RULES,
    "allowances": Role.FEED,
    "printed": Role.FEED,
}
_OF_TYPES = Layout("types", by_key("type", "class"), is_header=bool, needs="type")


class Sorted:
    """`problems` say why the damaged files cannot be read."""

    def __init__(self, uploads: Mapping[str, Held], encoding: str | None, answers: Answers) -> None:
        self.files, self.problems = Files(encoding), list[str]()
        self.files.ledger.add(answers)
        self.roles: dict[str, Role] = {}
        self.paths = {name: self.files.take(held, name) for name, held in uploads.items()}
        for name, held in uploads.items():
            try:
                self.roles[name] = self._role(self.paths[name], held)
            except InputError as error:
                self.roles[name] = Role.DAMAGED
                self.problems += error.problems

    def named(self, *roles: Role) -> list[str]:
        return [name for name, role in self.roles.items() if role in roles]

    def boats_to_check(self) -> list[str]:
        """The boat files that an entry list names are checked as it has them."""
        return self.named(Role.WORKBOOK, Role.ENTRY_LIST) or self.named(Role.BOAT)

    def columns(self, path: Path, layout: Layout) -> set[str]:
        """Those of the file's first table that has this layout's header."""
        for sheet in read_sheets(self.files, path):
            answers = self.files.ledger.answers_in(origin_of(self.files, path, sheet, layout.job))
            if (at := header_at(sheet, layout, answers)) is not None:
                return known_columns(sheet.lines[at][1], layout, answers)
        return set()

    def _role(self, path: Path, held: Held) -> Role:
        if held.kind in _BY_KIND:
            return _BY_KIND[held.kind]
        if held.kind in (".toml", ".json"):
            return self._of_document(path, held)
        if regatta_sheets(self.files, path):
            return Role.WORKBOOK
        if self.columns(path, feed_columns.LAYOUT):
            return Role.FEED
        if not self.columns(path, finishes.LAYOUT).isdisjoint(("finish", "elapsed")):
            return Role.FINISHES
        # An inventory also has a type, and a sail's name may be taken for a boat's.
        of_sails = self.columns(path, inventory.LAYOUT)
        if "id" in of_sails and not of_sails.isdisjoint(SAIL):
            return Role.OTHER
        if self.columns(path, entries.LAYOUT):
            return Role.OF_BOATS
        if self.columns(path, _OF_TYPES):
            return Role.TYPES
        return Role.OTHER

    def _of_document(self, path: Path, held: Held) -> Role:
        try:
            keys = load_toml(self.files, path)
        except InputError:
            if held.kind == ".json":
                return Role.FEED
            raise
        return next((role for key, role in _BY_KEY.items() if key in keys), Role.BOAT)
