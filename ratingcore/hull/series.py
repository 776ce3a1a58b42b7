"""The series' polynomials. Each gives 1000 * resistance / weight, or None outside its speeds."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import attrs

from ratingcore.hull.coefficients import HEEL_AT_20_DEGREES, RANGES, RESIDUARY_HIGH, RESIDUARY_LOW

_NOISE = 1e-9
_LAST_LOW, _FIRST_HIGH = max(RESIDUARY_LOW), min(RESIDUARY_HIGH)


@attrs.frozen(kw_only=True)
class Form:
    length_beam: float
    beam_draft: float
    slenderness: float
    lcb: float
    prismatic: float
    waterplane: float | None = None


def _coefficients(table: Mapping[float, Sequence[float]], froude: float) -> list[float] | None:
    """Straight lines between the tabulated speeds."""
    for low, high in pairwise(table):
        if low - _NOISE <= froude <= high + _NOISE:
            part = (froude - low) / (high - low)
            return [a + (b - a) * part for a, b in zip(table[low], table[high], strict=True)]
    return None


def _sum(coefficients: Sequence[float] | None, terms: Sequence[float]) -> float | None:
    if coefficients is None:
        return None
    return sum(c * t for c, t in zip(coefficients, terms, strict=True))


def residuary(form: Form, froude: float) -> float | None:
    cp, lcb, s, lb = form.prismatic, form.lcb, form.slenderness, form.length_beam
    if froude <= _LAST_LOW + _NOISE:
        terms = (1, cp, lcb, form.beam_draft, s, cp**2, cp * s, lcb**2, s**2, s**3)
        return _sum(_coefficients(RESIDUARY_LOW, froude), terms)
    if (area := form.waterplane) is None:
        return None
    if froude >= _FIRST_HIGH - _NOISE:
        return _sum(_coefficients(RESIDUARY_HIGH, froude), (1, lb, area, lcb, lb**2, lb * area**3))
    below, above = residuary(form, _LAST_LOW) or 0, residuary(form, _FIRST_HIGH) or 0
    return below + (above - below) * (froude - _LAST_LOW) / (_FIRST_HIGH - _LAST_LOW)


def heel_at_20_degrees(form: Form, froude: float) -> float | None:
    terms = (1, form.length_beam, form.beam_draft, form.beam_draft**2, form.lcb, form.lcb**2)
    return _sum(_coefficients(HEEL_AT_20_DEGREES, froude), terms)


def best_form(form: Form, froude: float) -> tuple[float, float] | None:
    """The Cp and LCB of least residuary resistance, within the series' ranges.

    The polynomial for Fn above 0.45 has no Cp and is a straight line in LCB, so it has no best.
    """
    a = _coefficients(RESIDUARY_LOW, froude)
    if a is None:
        return None
    return (
        _least(a[5], a[1] + a[6] * form.slenderness, *RANGES["Cp"]),
        _least(a[7], a[2], *RANGES["LCB"]),
    )


def _least(square: float, linear: float, low: float, high: float) -> float:
    candidates = [low, high, *([min(max(-linear / (2 * square), low), high)] if square > 0 else [])]
    return min(candidates, key=lambda x: square * x * x + linear * x)
