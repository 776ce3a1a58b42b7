"""What measurement protests do to an event: ORC 305.2, 305.3 and 402.11."""

from collections.abc import Sequence

import attrs

from ratingcore.compliance.protest import Ruling, aph_of, decide, refuse_strangers
from ratingcore.model.certificate import Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, located
from ratingcore.model.event import Entry, Event, Protest, Race
from ratingcore.scoring.certificates import certificates_used


@attrs.frozen
class Rulings:
    decided: Sequence[tuple[Protest, Ruling]] = ()

    @property
    def new_certificates(self) -> dict[Entry, Certificate]:
        return {p.entry: p.measured for p, ruling in self.decided if ruling.rescored and p.measured}

    def in_race(self, race: Race) -> dict[Entry, Ruling]:
        return {p.entry: r for p, r in self.decided if p.races is None or race.name in p.races}

    @property
    def notices(self) -> list[str]:
        return [
            f"{p.entry.label} measured {r.difference_percent:.3f}% faster than her certificate "
            f"({r.rule}). {r.message}"
            for p, r in self.decided
        ]


def rule_on(event: Event, edition: Edition) -> Rulings:
    decided: list[tuple[Protest, Ruling]] = []
    for protest in event.protests:
        try:
            if any(protest.entry is earlier.entry for earlier, _ in decided):
                raise InputError(f"{protest.entry.label} has two protests; keep the deciding one")
            decided.append((protest, _decide(protest, _protested(protest, event), edition)))
        except InputError as error:
            raise located(protest.where, error) from None
    return Rulings(decided)


def _protested(protest: Protest, event: Event) -> Certificate:
    """The certificate that she sailed the protested races on. Her new one may be in the feed."""
    races = [race for race in event.races if not protest.races or race.name in protest.races]
    used = certificates_used(races, [*event.entries, protest.entry])[protest.entry]
    earlier = [each for each in used if each != protest.measured] or used
    if any(each is not earlier[0] for each in earlier):
        raise InputError("she sailed on several certificates; list the races of one under races")
    return earlier[0]


def _decide(protest: Protest, held: Certificate, edition: Edition) -> Ruling:
    measured = protest.measured_aph
    if protest.measured:
        refuse_strangers(held, protest.measured)
        if protest.measured.family != held.family:
            raise InputError("the two certificates are of different families; give hers")
        if held.season and protest.measured.season not in (None, held.season, held.season + 1):
            raise InputError("the new certificate is of another year than hers; give one of hers")
        measured = aph_of(protest.measured, edition)
    ruling = decide(
        aph_of(held, edition), measured or 0, edition, office_error=protest.office_error
    )
    if ruling.rescored and protest.measured is None:
        raise InputError(f"the outcome is {ruling.outcome}, which needs her new certificate")
    return ruling
