"""ORC's older files give some boats in feet and pounds, and do not say which."""

from collections.abc import Mapping
from contextlib import suppress

from ratingcore.io.units import FOOT, POUND
from ratingcore.model.allowances import Allowances
from ratingcore.model.errors import InputError
from ratingcore.model.rounding import decimal, half_up

# By field: the factor to metric, and the places that the feeds print. CDL is always metric.
_CONVERSIONS = {
    **dict.fromkeys(("LOA", "IMSL", "MB", "Draft"), (FOOT, 3)),
    **dict.fromkeys(("CrewWT", "Dspl_Measurement", "Dspl_Sailing"), (POUND, 0)),
    **dict.fromkeys(("WSS", "Area_Main", "Area_Jib", "Area_Sym", "Area_Asym"), (FOOT * FOOT, 1)),
}
# IMSL / CDL is from 0.8 to 1.6 in metres, and so from 2.6 up in feet.
_FEET_FROM = 2.2
# LOA stands in for a missing IMSL, which is about this share of it.
_IMSL_BY_LOA = 0.9
# Displacement / IMSL cubed is from 0.9 to 16 in kg and metres, and a sixteenth in pounds and feet.
_POUNDS_UNDER = 1.0
# A boat's length in metres, as a share of the square of her speed in knots on a close reach.
_LENGTH_BY_SPEED = 0.19


def in_metric_units(
    particulars: Mapping[str, float], allowances: Allowances
) -> dict[str, float] | None:
    """The particulars converted, or None if they are metric already."""
    if not _is_imperial(particulars, allowances):
        return None
    metric = dict(particulars)
    for field in metric.keys() & _CONVERSIONS.keys():
        factor, places = _CONVERSIONS[field]
        metric[field] = half_up(decimal(metric[field]) * factor, places)
    return metric


def _is_imperial(particulars: Mapping[str, float], allowances: Allowances) -> bool:
    length = particulars.get("IMSL") or _IMSL_BY_LOA * particulars.get("LOA", 0)
    if particulars.get("CDL"):
        return length / particulars["CDL"] > _FEET_FROM
    # Before 2015 there is no CDL. She is then both too light and too slow for a metric length.
    if length and particulars.get("Dspl_Measurement", 0) / length**3 < _POUNDS_UNDER:
        with suppress(InputError):
            speed = 3600 / allowances.time_allowance("52", 12)
            return length / (_LENGTH_BY_SPEED * speed**2) > _FEET_FROM
    return False
