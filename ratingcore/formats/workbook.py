"""A regatta's workbook, whose sheets are known by their names."""

from pathlib import Path

from ratingcore.io.files import WORKBOOK_SUFFIXES, Files, beside
from ratingcore.io.tables.sheets import open_workbook
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.spellings import meaning_of
from ratingcore.model.words import header_key

BOATS, SAILS, CREW, EVENT = "boats", "sails", "crew", "event"
COLUMNS, WORDS = "columns", "words"
JOBS = (BOATS, SAILS, CREW, EVENT, COLUMNS, WORDS)


def regatta_sheets(files: Files, path: Path) -> dict[str, Path]:
    """Each sheet's path by its job or else by its name; none unless it is a regatta's workbook.

    That is one with a sheet named boats, and another that is named sails, crew or event.
    """
    if files.kind(path) not in WORKBOOK_SUFFIXES:
        return {}
    sheets: dict[str, Path] = {}
    for place, sheet in open_workbook(files, path).items():
        job = meaning_of(sheet.name)
        if job in JOBS and job in sheets and header_key(sheet.name) == job:
            sheets[open_workbook(files, path)[sheets[job]].name] = sheets.pop(job)
        sheets[job if job in JOBS and job not in sheets else sheet.name] = place
    if BOATS not in sheets or sheets.keys().isdisjoint((SAILS, CREW, EVENT)):
        return {}
    return sheets


def table_beside(files: Files, owner: Path, name: str, usual: str | None = None) -> Path:
    """The table that a file names, which may be one sheet, as in "regatta.xlsx#Race 1".

    Of a regatta's workbook that is named alone, it is the `usual` sheet.
    """
    whole = beside(owner, name)
    file, _, sheet = name.partition("#")
    path = beside(owner, file.strip())
    if sheet and files.kind(path) in WORKBOOK_SUFFIXES:
        return _sheet_named(files, path, sheet)
    if usual and (sheets := regatta_sheets(files, whole)):
        if usual in sheets:
            return sheets[usual]
        return _sheet_named(files, whole, usual)
    return whole


def _sheet_named(files: Files, path: Path, name: str) -> Path:
    sheets = open_workbook(files, path)
    found = [place for place, sheet in sheets.items() if sheet.name == name.strip()]
    found = found or [
        p for p, sheet in sheets.items() if header_key(sheet.name) == header_key(name)
    ]
    if len(found) != 1:
        hint = suggest(name, [sheet.name for sheet in sheets.values()])
        raise InputError(f'{path}: no visible sheet is named "{name.strip()}"{hint}')
    return found[0]
