"""What the public functions share: turning arguments into fleets and editions."""

import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import attrs

from ratingcore.formats.sources import Sources
from ratingcore.io.files import AnyPath
from ratingcore.model.certificate import Certificate, Fleet
from ratingcore.model.edition import Edition
from ratingcore.plugins.editions import NoEditionError
from ratingcore.plugins.engine import Catalogue

Certificates = AnyPath | Certificate | Iterable[AnyPath | Certificate]
Paths = AnyPath | Iterable[AnyPath]
ALL = "all"


def paths_of(paths: Paths) -> list[Path]:
    return [Path(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]


def sources_of(catalogue: Catalogue, ruleset: str | None) -> Sources:
    """A reader for one call, which knows the rule set's vocabulary."""
    if ruleset and ruleset.casefold() == ALL:
        ruleset = None
    return Sources(catalogue.files(), catalogue.certificate_readers, catalogue.vocabulary, ruleset)


def fleet_of(
    certificates: Certificates,
    catalogue: Catalogue,
    ruleset: str | None = None,
    facts: AnyPath | None = None,
) -> Fleet:
    return read_with(sources_of(catalogue, ruleset), certificates, facts)


def read_with(sources: Sources, certificates: Certificates, facts: AnyPath | None) -> Fleet:
    fleet = certificates if isinstance(certificates, Fleet) else _read(certificates, sources)
    for certificate in fleet:
        if certificate.details:
            certificate.refuse_unknown_details(sources.vocabulary)
    if facts is None:
        return fleet
    from ratingcore.formats.facts import read_facts
    from ratingcore.model.facts import fleet_with_facts

    sources.files.names.update(each.name for each in fleet)
    lines = read_facts(sources.files, Path(facts), sources.vocabulary)
    notices = tuple(dict.fromkeys((*fleet.notices, *sources.files.notices)))
    return fleet_with_facts(attrs.evolve(fleet, notices=notices), lines)


def _read(certificates: Certificates, sources: Sources) -> Fleet:
    if isinstance(certificates, str | os.PathLike | Certificate):
        certificates = [certificates]
    items = list(certificates)
    given = tuple(item for item in items if isinstance(item, Certificate))
    paths = list(dict.fromkeys(Path(item) for item in items if not isinstance(item, Certificate)))
    has_formulas = sources.vocabulary.of_boats or sources.vocabulary.numbers
    if has_formulas and any(path.suffix.casefold() == ".toml" for path in paths):
        from ratingcore.api.boats import certificates_of_boat_files

        of_boats, paths = certificates_of_boat_files(sources, paths)
        given += of_boats
    if given and not paths:
        return Fleet(given, (), tuple(sources.files.notices))
    fleet = sources.fleet(*paths)
    return attrs.evolve(fleet, certificates=given + fleet.certificates)


def narrowed(fleet: Fleet, boats: str | Sequence[str] | None) -> Fleet:
    """Only the boats asked for; another certificate's fault is then no more than a notice."""
    if not boats:
        return fleet
    found = {id(c): c for c in map(fleet.find, [boats] if isinstance(boats, str) else boats)}
    return Fleet(tuple(found.values()), (), (*fleet.notices, *fleet.rejected))


def editions_by_season(
    catalogue: Catalogue, ruleset: str
) -> tuple[Callable[[int | None], list[Edition]], tuple[str, ...]]:
    """The editions that a name stands for in a season, and the errors of plugins left out."""
    if ruleset.casefold() != ALL:
        catalogue.edition(ruleset, None)
        return lambda season: [catalogue.edition(ruleset, season)], ()
    names, errors = catalogue.all_ids()

    def editions(season: int | None) -> list[Edition]:
        if found := list(catalogue.editions(names, season)):
            return found
        raise NoEditionError(f"no rule set has an edition for {season}; give --season")

    return editions, tuple(errors)
