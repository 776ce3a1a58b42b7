"""Deciding a measurement protest."""

from typing import get_args

import attrs

from ratingcore.compliance.protest import PreRace, Ruling, aph_of, decide, refuse_strangers
from ratingcore.model.certificate import Certificate
from ratingcore.model.errors import InputError
from ratingcore.plugins.engine import Engine, catalogue_of


def protest(
    certificate: float | Certificate,
    measured: float | Certificate,
    ruleset: str = "orc",
    *,
    entries: int | None = None,
    pre_race: PreRace | None = None,
    office_error: bool = False,
    season: int | None = None,
    engine: Engine | None = None,
) -> Ruling:
    """ORC 305, from two APH values in s/NM or two certificates.

    `entries` in her class give the penalty in points. `pre_race` is the measurer's view of a
    fault found before the event (305.1); `office_error` is for a wrongly issued one (305.3).
    """
    years = [each.season for each in (certificate, measured) if isinstance(each, Certificate)]
    if len(set(years) - {None}) > 1:
        raise InputError(f"the certificates are of {years[0]} and {years[1]}; give two of one year")
    families = [each.family for each in (certificate, measured) if isinstance(each, Certificate)]
    if len(set(families)) > 1:
        raise InputError(f"the certificates are {' and '.join(families)}; give two of one family")
    if isinstance(certificate, Certificate) and isinstance(measured, Certificate):
        refuse_strangers(certificate, measured)
    if entries is not None and (type(entries) is not int or entries < 1):
        raise InputError(f"entries must be a whole number from 1 up, not {entries!r}")
    if pre_race not in (None, *get_args(PreRace)):
        raise InputError(f'pre_race must be "minor" or "major", not {pre_race!r}')
    season = season or next(filter(None, years), None)
    edition = catalogue_of(engine).edition(ruleset, season)
    before, after = (
        aph_of(c, edition) if isinstance(c, Certificate) else c for c in (certificate, measured)
    )
    dnf = None if entries is None else entries + 1
    ruling = decide(
        before, after, edition, dnf_score=dnf, pre_race=pre_race, office_error=office_error
    )
    return attrs.evolve(
        ruling, notices=(*edition.notices, *edition.limit_notices) if season else ()
    )
