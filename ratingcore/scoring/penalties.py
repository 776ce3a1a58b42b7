"""The points that the race committee and measurement protests add to a boat's score."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from ratingcore.model.edition import Edition
from ratingcore.model.event import Entry, Finish, NonFinishers, Race
from ratingcore.model.notices import warning
from ratingcore.scoring.points import scoring_penalty
from ratingcore.scoring.regatta import Regatta

# RRS 30.2. A rule set may change it with the limit z_flag_penalty_percent.
_Z_FLAG_PERCENT = Decimal(20)


def penalties_of(
    regatta: Regatta, race: Race, edition: Edition, finishes: Sequence[Finish], dnf: Decimal
) -> dict[Entry, Decimal]:
    """`edition` is the race's own, and `dnf` its score for DNF."""
    z_flag = _Z_FLAG_PERCENT
    if "z_flag_penalty_percent" in edition.limits:
        z_flag = edition.limit("z_flag_penalty_percent").value
    penalties = {}
    for finish in finishes:
        if finish.penalty or finish.penalty_places or finish.code == "ZFP":
            whole = regatta.event.whole_penalties
            penalties[finish.entry] = scoring_penalty(finish, dnf, z_flag, whole=whole)
            regatta.notices += _penalty_notices(finish)
    for entry, decision in regatta.decisions_in(race).items():
        if more := decision.penalty_points(int(dnf), regatta.rules, regatta.edition):
            penalties[entry] = penalties.get(entry, Decimal(0)) + more
    return penalties


def _penalty_notices(finish: Finish) -> Iterator[str]:
    said = f"{finish.where}: {finish.entry.label}"
    if finish.code == "ZFP" and (finish.penalty or finish.penalty_places):
        more = f"{finish.penalty}%" if finish.penalty else f"{finish.penalty_places} places"
        yield (
            warning(
                f"{said} takes the Z flag's penalty and {more} more; "
                "clear the cell if it means the Z flag itself."
            )
        )
    elif finish.code == "RDG":
        yield warning(f"{said} takes her penalty on top of her redress; clear it if that has it.")
    elif not finish.is_ranked:
        yield f"{said} scores {finish.code}, and no penalty makes that worse than DNF (44.3(c))."


def doubtful_starters(
    finishes: Sequence[Finish], non_finishers: NonFinishers, has_penalties: bool
) -> Iterator[str]:
    """A5.3 counts the boats that came, and redress without a time does not say if she did."""
    if non_finishers != "starters":
        return
    scored_as_dnf = (f for f in finishes if f.came and not f.is_ranked and f.code != "RDG")
    if has_penalties or any(scored_as_dnf):
        for finish in finishes:
            if finish.code == "RDG" and finish.elapsed is None and finish.redress_for is None:
                yield (
                    warning(
                        f"{finish.where}: {finish.entry.label} is counted as a starter "
                        '(A5.3); give her the code "RDG DNC" if she did not come, '
                        'or else "RDG DNF".'
                    )
                )
