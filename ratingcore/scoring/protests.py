"""What measurement protests do to an event: ORC 305.2, 305.3 and 402.11."""

from collections.abc import Sequence

import attrs

from ratingcore.compliance.protest import Ruling, aph_of, decide
from ratingcore.model.certificate import Certificate, same_boat
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, located
from ratingcore.model.event import Entry, Protest, Race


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
        strangers = [
            f"Warning: {p.where}: the new certificate is that of {p.measured.label}."
            for p, _ in self.decided
            if p.measured and not same_boat(p.measured, p.entry.certificate)
        ]
        return strangers + [
            f"{p.entry.label} measured {r.difference_percent:.3f}% faster than her certificate "
            f"({r.rule}). {r.message}"
            for p, r in self.decided
        ]


def rule_on(protests: Sequence[Protest], edition: Edition) -> Rulings:
    decided: list[tuple[Protest, Ruling]] = []
    for protest in protests:
        try:
            if any(protest.entry is earlier.entry for earlier, _ in decided):
                raise InputError(f"{protest.entry.label} has two protests; keep the deciding one")
            measured = (
                aph_of(protest.measured, edition) if protest.measured else protest.measured_aph
            )
            if protest.measured and protest.measured.family != protest.entry.certificate.family:
                raise InputError("the two certificates are of different families; give hers")
            aph = aph_of(protest.entry.certificate, edition)
            ruling = decide(aph, measured or 0, edition, office_error=protest.office_error)
            if ruling.rescored and protest.measured is None:
                raise InputError(
                    f"the outcome is {ruling.outcome}, which needs her new certificate"
                )
        except InputError as error:
            raise located(protest.where, error) from None
        decided.append((protest, ruling))
    return Rulings(decided)
