"""A regatta's workbook, ready to be filled in."""

import datetime as dt
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any, NamedTuple, get_args

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from ratingcore.formats.boat.boat_table import terms_of_a_boat
from ratingcore.formats.boat.regatta import OF_THE_RACE
from ratingcore.formats.workbook import BOATS, COLUMNS, CREW, EVENT, SAILS, WORDS
from ratingcore.io.xlsx_writer import bold_cells, cell_of, new_workbook, saved, set_widths
from ratingcore.model.certificate import Certificate, Fleet
from ratingcore.model.edition import Edition
from ratingcore.model.event import FINISHING_CODES, NON_FINISHING_CODES
from ratingcore.model.sail import SailKind
from ratingcore.model.vocabulary import MEASURED, Term

_LAST_ROW = 2000
_FLAG = Term(kind="flag")
# What the checks of sails need of a rig, under any rule set.
_OF_EVERY_RIG = ("P", "E", "IG", "J", "ISP", "SPL", "TPS", "BAS", "furler")
_OF_A_SAIL = (
    "MHB",
    "MUW",
    "MTW",
    "MHW",
    "MQW",
    "HLU",
    "HLP",
    "HHB",
    "HUW",
    "HTW",
    "HHW",
    "HQW",
    "SLU",
    "SLE",
    "SHW",
    "SFL",
    "area",
)
_HELP = (
    "Fill in the sheets, and then run: ratingcore check, with the name of this file.",
    "event: the date, and whatever the notice of race changes. Leave the other values blank.",
    "boats: one row for each boat. For a table boat, add a row with her name and her type.",
    "sails: one row for each sail aboard. Give the measurements of its kind, "
    "and leave the rest blank.",
    "    Mainsail: MHB to MQW. Headsail: HLU and HLP, and its widths if it has a roach.",
    "    Spinnaker: SLU, SLE, SHW and SFL. Give the stamped area only if the widths were not "
    "taken.",
    "crew: one row for each person aboard.",
    "Race 1: the finishes, for ratingcore score. Copy this sheet for each further race.",
    'To use another unit, change the header, as in "weight (lb)".',
    'columns: what your own header means, as in "Checked" and "weight", or "Shirt" and "note".',
    'words: what a word of your own means, as in "fokka" and "headsail".',
    "Whatever is not understood is a question, and its answer goes on one of those two sheets.",
)


class Blank(NamedTuple):
    """What is known before any boat is measured. `feeds` and `tables` are names of files."""

    name: str
    date: dt.date | None
    edition: Edition
    fleet: Fleet
    entered: Sequence[Certificate]
    types: Sequence[str]
    feeds: Sequence[str]
    tables: Sequence[str]


class _Column(NamedTuple):
    """`choices` are words to pick from, or the range of cells that has them."""

    header: str
    choices: Sequence[str] | str = ()
    number_format: str | None = None


def blank_workbook(blank: Blank) -> bytes:
    writer, vocabulary = _Writer(), blank.edition.vocabulary
    boat = _Column("boat", f"{BOATS}!$A$2:$A${_LAST_ROW}", "@")
    writer.event(blank)
    writer.table(
        BOATS, _columns_of_boats(blank), [_row(each, blank.fleet) for each in blank.entered]
    )
    sizes = {name: Term(like=name) for name in _OF_A_SAIL} | dict(vocabulary.own("sail"))
    of_sails = [
        boat,
        _Column("id", (), "@"),
        _Column("kind", get_args(SailKind)),
        _Column("quantity"),
    ]
    of_sails += [_Column("material"), _column("battens", _FLAG), _column("roach", _FLAG)]
    writer.table(SAILS, [*of_sails, *(_column(name, term) for name, term in sizes.items())])
    writer.table(CREW, [boat, _Column("name"), _Column("weight (kg)")])
    codes = _Column("code", (*NON_FINISHING_CODES, *FINISHING_CODES))
    finish = _Column("finish", (), "hh:mm:ss")
    writer.table(
        "Race 1",
        [
            boat,
            finish,
            codes,
            _Column("penalty (%)"),
            _Column("time penalty (min)"),
            _Column("redress"),
        ],
    )
    writer.table(COLUMNS, [_Column("header", (), "@"), _Column("read as", (), "@")])
    writer.table(WORDS, [_Column("word", (), "@"), _Column("read as", (), "@")])
    return writer.finish()


def _columns_of_boats(blank: Blank) -> list[_Column]:
    vocabulary = blank.edition.vocabulary
    terms = terms_of_a_boat(vocabulary)
    wanted = [
        *_OF_EVERY_RIG,
        *(name for name in vocabulary.own("table") if blank.types and name in terms),
    ]
    wanted += (name for section in (*MEASURED, "boat") for name in vocabulary.own(section))
    wanted += vocabulary.of_boats
    columns = [_Column(name, (), "@") for name in ("boat", "sail number", "ref", "bow", "class")]
    columns.append(_column("corinthian", _FLAG))
    if blank.types:
        columns.append(_Column("type", blank.types))
    return columns + [
        _column(name, terms[name]) for name in dict.fromkeys(wanted) if name != "corinthian"
    ]


def _column(name: str, term: Term) -> _Column:
    if term.is_figure and term.quantity.unit:
        return _Column(f"{name} ({term.quantity.unit})")
    return _Column(name, _choices(term))


def _choices(term: Term) -> Sequence[str]:
    if term.kind == "flag":
        return ("yes", "no")
    if term.kind == "word":
        return term.one_of
    return ()


def _row(certificate: Certificate, fleet: Fleet) -> list[str]:
    """The other sheets call her by her name, unless another boat has it too."""
    own = fleet.of_boat(certificate)

    def is_hers(text: str) -> bool:
        return bool(text) and all(each in own for each in fleet.matches(text))

    names = (certificate.name, certificate.sail_number, certificate.ref)
    # Her reference tells a double-handed certificate from her regular one.
    has_others = len(own) > len(fleet.history(certificate))
    called = next(filter(is_hers, names), certificate.label)
    return [called, certificate.sail_number, certificate.ref if has_others else ""]


class _Writer:
    def __init__(self) -> None:
        self._book = new_workbook()
        self._lists: list[Sequence[str]] = []

    def event(self, blank: Blank) -> None:
        sheet, vocabulary = self._book.create_sheet(EVENT), blank.edition.vocabulary
        set_widths(sheet, [24, 30, 90])
        sheet.append(bold_cells(sheet, ["key", "value", "note"]))
        rows: list[tuple[str, object, str]] = [
            ("name", blank.name, "The regatta's name"),
            ("date", blank.date, "The day of its first race"),
            ("ruleset", blank.edition.ruleset, blank.edition.name),
            ("certificates", "; ".join(blank.feeds), "Files, from the folder of this workbook"),
            (
                "table",
                "; ".join(blank.tables),
                "The office's table of types, if there are table boats",
            ),
            ("strict", "yes", "No boat passes while a question about her is open"),
        ]
        for name, term in {
            **OF_THE_RACE,
            **vocabulary.own("notice"),
            **vocabulary.own("race fact"),
        }.items():
            # The full stop tells a note of one word from a value in the wrong column.
            rows.append((name, None, term.about and f"{term.about.rstrip('.')}."))
            self._offer(sheet, _choices(term), f"B{len(rows) + 1}")
        for key, value, note in rows:
            shown = "yyyy-mm-dd" if key == "date" else None
            sheet.append([cell_of(sheet, key), cell_of(sheet, value, shown), cell_of(sheet, note)])

    def table(
        self, name: str, columns: Sequence[_Column], rows: Sequence[Sequence[str]] = ()
    ) -> None:
        sheet = self._book.create_sheet(name)
        wide = ("boat", "name", "type", "kind", "id", "sail number", "header", "word", "read as")
        set_widths(sheet, [22 if c.header in wide else len(c.header) + 4 for c in columns])
        sheet.freeze_panes = "B2"
        for number, column in enumerate(columns, 1):
            letter = get_column_letter(number)
            self._offer(sheet, column.choices, f"{letter}2:{letter}{max(_LAST_ROW, len(rows) + 1)}")
            if column.number_format:
                sheet.column_dimensions[letter].number_format = column.number_format
        sheet.append(bold_cells(sheet, [column.header for column in columns]))
        for row in rows:
            sheet.append([cell_of(sheet, text, "@") for text in row])

    def _offer(self, sheet: Any, choices: Sequence[str] | str, cells: str) -> None:
        """The list is only an offer, as the readers know other spellings too."""
        if not choices:
            return
        if not isinstance(choices, str):
            if choices not in self._lists:
                self._lists.append(choices)
            letter = get_column_letter(self._lists.index(choices) + 1)
            choices = f"lists!${letter}$1:${letter}${len(choices)}"
        validation = DataValidation(type="list", formula1=choices, allow_blank=True)
        validation.add(cells)
        sheet.data_validations.append(validation)

    def finish(self) -> bytes:
        sheet = self._book.create_sheet("help")
        for line in _HELP:
            sheet.append([cell_of(sheet, line)])
        sheet = self._book.create_sheet("lists")
        sheet.sheet_state = "hidden"
        for row in zip_longest(*self._lists):
            sheet.append([cell_of(sheet, word) for word in row])
        return saved(self._book)
