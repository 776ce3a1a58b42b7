"""Chooses the rule set of a call. Every command, function, route and page asks here."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ratingcore.io.files import WORKBOOK_SUFFIXES, Files, beside
from ratingcore.io.given import each_of, is_no_row
from ratingcore.io.toml import load_toml
from ratingcore.model.errors import InputError, located
from ratingcore.model.notices import warning
from ratingcore.plugins.engine import Catalogue

DEFAULT = "orc"
_ORC_SCORER = (".orcsc", ".xml")


def choose_ruleset(
    catalogue: Catalogue,
    asked: str | None,
    usual: str | None = None,
    documents: object = (),
    *,
    files: Files | None = None,
    default: str = DEFAULT,
) -> str:
    """The one that is `asked` for; or else the `documents`' own; or else the `usual` or `default`.

    The usual one is that of the last --rules file, or of a server. It also takes the place of the
    documents' own if it extends that. `files` gets a warning for a document that is overruled.
    """
    files = files or catalogue.files()
    paths = [files.take(*each) for each in each_of(documents, "boats", is_no_row)]
    named = {path: ruleset_named_in(files, path) for path in paths}
    chosen = asked or usual or default
    if not any(named.values()):
        return chosen
    lineage = catalogue.edition(chosen, None).lineage
    overruled = {path: n for path, n in named.items() if n and n.casefold() not in lineage}
    if asked:
        files.notice(*_warnings(overruled.items(), asked))
    if asked or not overruled:
        return chosen
    by_ruleset = {(name or chosen).casefold(): path for path, name in named.items()}
    if len(by_ruleset) > 1:
        said = " and ".join(f"{path} is for {name}" for name, path in by_ruleset.items())
        raise InputError(f"{said}; give one rule set for them all")
    ((name, path),) = by_ruleset.items()
    try:
        return catalogue.edition(name, None).ruleset
    except InputError as error:
        raise located(f"{path}, ruleset", error) from None


def _warnings(overruled: Iterable[tuple[Path, str]], asked: str) -> list[str]:
    return [
        warning(f"{path} is for {name}, and is checked under {asked}.") for path, name in overruled
    ]


def ruleset_named_in(files: Files, path: Path) -> str | None:
    """That of a boat file, an entry list, an event or a workbook.

    A fault in the file is told when it is read in full.
    """
    from ratingcore.formats.event_sheet import ruleset_of_workbook

    if files.kind(path) in _ORC_SCORER:
        return DEFAULT
    with suppress(InputError):
        if files.kind(path) in WORKBOOK_SUFFIXES:
            return ruleset_of_workbook(files, path)
        data = load_toml(files, path)
        if "ruleset" in data:
            return str(data["ruleset"]).strip()
        if isinstance(entries := data.get("entries"), str):
            return ruleset_of_workbook(files, beside(path, entries.partition("#")[0].strip()))
    return None
