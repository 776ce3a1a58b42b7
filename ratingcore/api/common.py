"""What the public functions share: turning arguments into fleets and editions."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import attrs

from ratingcore.formats.sources import Offer, Sources
from ratingcore.io.files import Files
from ratingcore.io.given import Source, each_of, is_no_row, is_row
from ratingcore.model.answers import Answers
from ratingcore.model.certificate import Certificate, Fleet
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError
from ratingcore.plugins.editions import NoEditionError
from ratingcore.plugins.engine import Catalogue

Certificates = Source | Certificate | Iterable[Source | Certificate]
Several = Source | Iterable[Source]
ALL = "all"


def paths_of(
    files: Files, given: Several, name: str, is_a_row: Callable[[object], bool] = is_no_row
) -> list[Path]:
    return [files.take(*each) for each in each_of(given, name, is_a_row)]


def sources_of(
    catalogue: Catalogue,
    ruleset: str | None,
    certificates: Certificates = (),
    answers: Answers | None = None,
) -> Sources:
    """A reader for one call, which knows the rule set's vocabulary."""
    if ruleset and ruleset.casefold() == ALL:
        ruleset = None
    files = catalogue.files(answers)
    offer = offer_of(files, certificates)
    return Sources(files, catalogue.certificate_readers, catalogue.vocabulary, ruleset, offer)


def offer_of(files: Files, certificates: Certificates | None) -> Offer:
    if certificates is None or isinstance(certificates, Fleet):
        return Offer((), certificates)
    items = each_of(certificates, "certificates", is_row)
    read = tuple(item for item, _ in items if isinstance(item, Certificate))
    paths = (files.take(item, name) for item, name in items if not isinstance(item, Certificate))
    return Offer(list(dict.fromkeys(paths)), Fleet(read))


def refuse_unused_certificates(sources: Sources, why: str) -> None:
    offer = sources.offer
    if offer and not (offer.is_used or offer.is_standby):
        raise InputError(f"{next(iter(offer.paths), 'certificates')}: it is not used, as {why}")


def fleet_of(
    certificates: Certificates,
    catalogue: Catalogue,
    ruleset: str | None = None,
    facts: Source | None = None,
    answers: Answers | None = None,
) -> Fleet:
    sources = sources_of(catalogue, ruleset, (), answers)
    return sources.files.ledger.told(read_with(sources, certificates, facts))


def read_with(sources: Sources, certificates: Certificates, facts: Source | None) -> Fleet:
    """The reading of its tables stays in the call's ledger."""
    sources.facts = None if facts is None else sources.files.take(facts, "facts")
    with sources.files.ledger.telling_errors():
        return _with_facts(sources, _fleet(sources, certificates))


def _fleet(sources: Sources, certificates: Certificates) -> Fleet:
    fleet = certificates if isinstance(certificates, Fleet) else _read(certificates, sources)
    sources.files.ledger.adopt(fleet)
    if untold := [each for each in sources.files.notices if each not in fleet.notices]:
        fleet = attrs.evolve(fleet, notices=(*untold, *fleet.notices))
    for certificate in fleet.with_details:
        certificate.refuse_unknown_details(sources.vocabulary)
    return fleet


def _with_facts(sources: Sources, fleet: Fleet) -> Fleet:
    if sources.facts is None:
        return fleet
    from ratingcore.formats.facts import read_facts
    from ratingcore.model.facts import fleet_with_facts

    sources.files.names.update(each.name for each in fleet)
    lines = read_facts(sources.files, sources.facts, sources.vocabulary)
    notices = tuple(dict.fromkeys((*fleet.notices, *sources.files.notices)))
    return fleet_with_facts(attrs.evolve(fleet, notices=notices), lines, sources.files.ledger)


def _read(certificates: Certificates, sources: Sources) -> Fleet:
    offer = offer_of(sources.files, certificates)
    given, paths = offer.read.certificates, list(offer.paths)
    has_formulas = sources.vocabulary.of_boats or sources.vocabulary.numbers
    if has_formulas and ".toml" in map(sources.files.kind, paths):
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
    notices = (*fleet.notices, *fleet.rejected)
    return attrs.evolve(fleet, certificates=tuple(found.values()), rejected=(), notices=notices)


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
