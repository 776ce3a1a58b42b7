"""What an event takes from a regatta's workbook, beyond its entries and finishes."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ratingcore.formats.event_sheet import OF_THE_EVENT, file_names, read_event_sheet
from ratingcore.formats.sources import Sources
from ratingcore.formats.workbook import EVENT, regatta_sheets
from ratingcore.io.files import beside
from ratingcore.io.tables.row import Row
from ratingcore.model.problems import Problems
from ratingcore.model.vocabulary import Vocabulary
from ratingcore.model.words import header_key


def take_defaults_of_workbook(sources: Sources, path: Path, data: dict[str, Any]) -> None:
    """Fill in the keys that the event leaves out, from the workbook that has its entries."""
    entries = data.get("entries")
    if not isinstance(entries, str):
        return
    name = entries.partition("#")[0].strip()
    sheets = regatta_sheets(sources.files, beside(path, name))
    if EVENT not in sheets:
        return
    rows = read_event_sheet(sources.files, sheets[EVENT])
    for key in ("name", "ruleset"):
        if key in rows:
            data.setdefault(key, rows[key].text("value"))
    # The workbook names files from its own folder, and the event from the event's.
    book = Path(name.replace("\\", "/"))
    if feeds := file_names(rows, "certificates"):
        data.setdefault("certificates", [str(beside(book, feed)) for feed in feeds])
    if tables := file_names(rows, "table"):
        data.setdefault("table", str(beside(book, tables[0])))
    vocabulary = sources.vocabulary
    _refuse_other_keys(rows, sources, vocabulary)
    facts = {key: row for key, row in rows.items() if vocabulary.is_own("race fact", key)}
    if facts and isinstance(own := data.setdefault("declared", {}), dict):
        for key, row in facts.items():
            if header_key(key) not in map(header_key, own):
                own[key] = row.text("value")


def _refuse_other_keys(rows: Mapping[str, Row], sources: Sources, of_event: Vocabulary) -> None:
    """The sheet has the measurer's keys too. A scorer's key there would have no effect."""
    from ratingcore.formats.boat.regatta import OF_THE_RACE

    vocabularies = [of_event, Vocabulary({"notice": OF_THE_RACE})]
    if "ruleset" in rows:
        vocabularies.append(sources.vocabulary_of(rows["ruleset"].text("value")))
    problems = Problems()
    for key, row in rows.items():
        is_known = any(
            each.faults or each.find(["notice", "race fact"], key) for each in vocabularies
        )
        if not is_known and key not in OF_THE_EVENT:
            problems.add(
                row.place,
                f'"{key}" is not read here; move it to the TOML file, or begin it with "note"',
            )
    problems.raise_any()
