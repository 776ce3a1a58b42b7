"""An event's measurement protests, each put to the rule set."""

from collections.abc import Sequence
from typing import NamedTuple

import attrs

from ratingcore.compliance.protest import Protest, Ruling, ruling_of
from ratingcore.model.certificate import Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, PluginError, located
from ratingcore.model.event import Event, LodgedProtest
from ratingcore.scoring.certificates import certificates_used
from ratingcore.scoring.rules import Rules


class Decision(NamedTuple):
    """A protest as the event lodges it, as the rule set was asked it, and as it was decided."""

    lodged: LodgedProtest
    asked: Protest
    ruling: Ruling

    @property
    def notices(self) -> tuple[str, ...]:
        ruling = self.ruling
        side = "slower" if ruling.difference_percent < 0 else "faster"
        said = (
            f"{self.lodged.entry.label} measured {abs(ruling.difference_percent):.3f}% {side} than "
            f"her certificate ({ruling.rule}). {ruling.message}"
        )
        return said, *ruling.notices

    def penalty_points(self, dnf_score: int, rules: Rules, edition: Edition) -> int:
        """Her penalty in a race that has this score for DNF."""
        if self.ruling.outcome != "penalty":
            return 0
        asked = attrs.evolve(self.asked, dnf_score=dnf_score)
        points = ruling_of(rules.decide(asked, edition), edition).penalty_points
        if points is None:
            raise PluginError(f"{edition.ruleset}: a penalty in an event needs its penalty_points")
        return points


def decide_all(event: Event, rules: Rules, edition: Edition) -> Sequence[Decision]:
    decisions: list[Decision] = []
    for lodged in event.protests:
        try:
            if any(lodged.entry is earlier.lodged.entry for earlier in decisions):
                raise InputError(f"{lodged.entry.label} has two protests; keep the deciding one")
            asked = _question(lodged, _protested(lodged, event))
            ruling = ruling_of(rules.decide(asked, edition), edition)
            if ruling.outcome in ("correct", "ineligible"):
                raise PluginError(f'the outcome "{ruling.outcome}" is only for before an event')
            if ruling.rescored and lodged.measured is None:
                raise InputError(
                    f"the outcome is {ruling.outcome}, which needs her new certificate"
                )
        except InputError as error:
            raise located(lodged.where, error) from None
        decisions.append(Decision(lodged, asked, ruling))
    return decisions


def _protested(protest: LodgedProtest, event: Event) -> Certificate:
    """The certificate that she sailed the protested races on. Her new one may be in the feed."""
    races = [race for race in event.races if not protest.races or race.name in protest.races]
    used = certificates_used(races, [*event.entries, protest.entry])[protest.entry]
    earlier = [each for each in used if each != protest.measured] or used
    if any(each is not earlier[0] for each in earlier):
        raise InputError("she sailed on several certificates; list the races of one under races")
    return earlier[0]


def _question(lodged: LodgedProtest, held: Certificate) -> Protest:
    new = lodged.measured
    asked = Protest(
        certificate=held,
        measured=new or lodged.measured_aph or 0,
        office_error=lodged.office_error,
    )
    if new and held.season and new.season not in (None, held.season, held.season + 1):
        raise InputError("the new certificate is of another year than hers; give one of hers")
    return asked
