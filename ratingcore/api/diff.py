"""Comparing two editions or two rule sets."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ratingcore.api.common import Certificates, read_with, sources_of
from ratingcore.formats.ruleset.ruleset_toml import read_ruleset
from ratingcore.io.given import Held, Source, settle
from ratingcore.model.answers import Meanings, answers_of_call
from ratingcore.model.certificate import Fleet
from ratingcore.model.edition import Edition, season_notices
from ratingcore.model.errors import InputError
from ratingcore.model.reading import with_reading
from ratingcore.plugins.engine import Catalogue, Engine, catalogue_of
from ratingcore.workbench.diff import Diff, FleetDiff, Rules
from ratingcore.workbench.rule_changes import Side, rule_changes


class _Named(NamedTuple):
    label: str
    catalogue: Catalogue
    ruleset: str
    season: int | None


def diff(
    before: Source,
    after: Source,
    certificates: Certificates = (),
    *,
    option: str | Sequence[str] | None = None,
    season: int | None = None,
    facts: Source | None = None,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
    engine: Engine | None = None,
) -> Diff:
    """Show what changes from one edition or rule set to another, and what that does to a fleet.

    Args:
        before: A rule set's id or its TOML file. Add a season as in "finrating@2025".
        after: The other, likewise. Two files may have the same id.
        certificates: The fleet: files or folders of certificates, tables of boats, `Certificate`
            objects, or a `Fleet`. Without it, only the rules are compared.
        option: The options to compare, by id. By default, each one whose numbers differ.
        season: The season of a side that names none. By default, that of most certificates, or
            else the newest edition.
        facts: A sheet with a `boat` column, and a column for each of the rule set's facts.
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `Diff`, with the changed `rules`, and each of the `boats` before and after.

    Raises:
        InputError: A rule set or an option is unknown, or a file has a fault.

    Example:
        >>> changes = ratingcore.diff("orc", "examples/solent.toml").rules
        >>> changes[0].kind, changes[0].name, changes[0].change
        ('option', 'evening', 'added')
    """
    answers = answers_of_call(columns, words, strict)
    old, new = _both_named(settle(before, "before"), settle(after, "after"), catalogue_of(engine))
    if isinstance(certificates, Iterator) and not hasattr(certificates, "read"):
        certificates = list(certificates)
    fleet = Fleet(())
    if certificates:
        # One reading serves both sides, so it knows the words of both.
        sources = sources_of(new.catalogue, new.ruleset, (), answers)
        sources.vocabulary = old.catalogue.vocabulary(old.ruleset).joined(sources.vocabulary)
        fleet = sources.files.ledger.told(read_with(sources, certificates, facts))
    elif facts or option:
        raise InputError("an option or a sheet of facts needs a fleet; name its certificates")
    years = Counter(each.season for each in fleet if each.season)
    usual = season or max(years, key=lambda year: (years[year], year), default=None)
    sides = [(s.catalogue, s.catalogue.edition(s.ruleset, s.season or usual)) for s in (old, new)]
    distinct = fleet.distinct()
    compared = FleetDiff(
        *(Rules(edition, each.rulebook(edition), distinct) for each, edition in sides)
    )
    boats = compared.boats([option] if isinstance(option, str) else option or ())
    notices = [*fleet.notices, *season_notices(edition for _, edition in sides if edition.asked)]
    result = Diff(
        before=old.label,
        after=new.label,
        rules=tuple(rule_changes(*(_side(catalogue, edition) for catalogue, edition in sides))),
        boats=tuple(boats),
        errors=tuple(dict.fromkeys((*fleet.rejected, *compared.errors))),
        notices=tuple(dict.fromkeys((*notices, *compared.notices))),
    )
    return with_reading(result, fleet)


def _both_named(
    before: Path | Held, after: Path | Held, catalogue: Catalogue
) -> tuple[_Named, _Named]:
    """Either may be a file that extends the other."""
    try:
        old = _named(before, catalogue)
    except InputError:
        new = _named(after, catalogue)
        return _named(before, new.catalogue), new
    return old, _named(after, old.catalogue if _is_file(after) else catalogue)


def _is_file(given: Path | Held) -> bool:
    return isinstance(given, Held) or bool(
        re.search(r"\.toml(@\d{4})?$", given.name, re.IGNORECASE)
    )


def _named(given: Path | Held, catalogue: Catalogue) -> _Named:
    label, season, is_file = os.path.basename(given.name), None, _is_file(given)
    if isinstance(given, Path) and (found := re.fullmatch(r"(.+)@(\d{4})", str(given))):
        given, season = Path(found[1]), int(found[2])
    if not is_file:
        catalogue.edition(str(given), None)
        return _Named(label, catalogue, str(given), season)
    files = catalogue.files()
    path = files.take(given, label)
    name = read_ruleset(files, path).spec.id
    return _Named(label, catalogue.with_file(files.in_memory(path) or path, name), name, season)


def _side(catalogue: Catalogue, edition: Edition) -> Side:
    def origins(code: Any) -> Mapping[str, str]:
        """The first rule set of the lineage that has the very same validator or method."""
        lineage = {name: code(catalogue.edition(name, edition.asked)) for name in edition.lineage}
        return {
            key: next(name for name, theirs in lineage.items() if theirs.get(key) is item)
            for key, item in code(edition).items()
        }

    return Side(edition, origins(catalogue.validators), origins(catalogue.methods))
