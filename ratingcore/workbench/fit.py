"""Recovers an option's weights from certificates that print it."""

from collections import Counter
from collections.abc import Sequence
from typing import ClassVar

import attrs
import numpy as np
from numpy.typing import NDArray

from ratingcore.model.allowances import ALL_PURPOSE, BEAT, RUN
from ratingcore.model.certificate import Certificate
from ratingcore.model.course import row_order
from ratingcore.model.detail import detail
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError
from ratingcore.model.option import TOD_PLACES, TOT_PLACES, Option, Recovery
from ratingcore.model.reading import FromTables
from ratingcore.model.rounding import half_up, whole
from ratingcore.rating.handicaps import TOD_MARGIN, TOT_MARGIN
from ratingcore.rating.listing import Weight, weights_of
from ratingcore.rating.matrix import Floats, stack
from ratingcore.workbench.forms import FEWEST_FOR_MATRIX, Form, Names, simplest
from ratingcore.workbench.least_squares import Problem, free_weights

Mask = NDArray[np.bool_]

FEWEST_BOATS = 40
_LEFT_OUT_EVERY = 5
# One foiler among hundreds may lie beyond all that a trial fit has seen; more than this may not.
_MOST_MISSED = 0.01


@attrs.frozen(kw_only=True)
class Outlier:
    ref: str
    sail_number: str
    name: str
    printed: float
    fitted: float


@attrs.frozen(kw_only=True)
class Fit(FromTables):
    """Recovered weights: one mix times a wind (`product`), a named `course`, or a `matrix`.

    The errors, in s/NM, are on the `left_out` boats, by a fit that was made without them.

    This is the result of `fit_course`.

    Example:
        >>> fit = ratingcore.fit_course("FIN.json", "FIN_FinRating_TOD")  # doctest: +SKIP
        >>> print(ratingcore.render(fit, "toml"))  # doctest: +SKIP
    """

    result_kind: ClassVar[str] = "course-fit"

    field: str
    form: Form
    named_course: str | None
    named_wind: str | None
    divisor: float
    certificates: int
    left_out: int
    max_error: float
    rms_error: float
    weights: tuple[Weight, ...]
    outliers: tuple[Outlier, ...]
    errors: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()
    option: Option = detail()


def fit_option(fleet: Sequence[Certificate], option: Option, edition: Edition) -> Fit:
    """Fill in the weights and divisor of an option that has only its fields."""
    field = option.fields[0]
    boats, notices = _comparable([c for c in fleet if field in c.printed and c.allowances], field)
    grid = boats[0].table().grid
    rows = sorted(
        (r for r in grid.rows if r in (BEAT, RUN, ALL_PURPOSE) or r.isdecimal()), key=row_order
    )
    cube = stack([boat.table() for boat in boats]).reshape(len(boats), len(grid.rows), -1)
    cube = cube[:, [grid.rows.index(row) for row in rows]]
    printed = np.array([boat.printed[field] for boat in boats])
    # Sister ships with one table are one boat, or the error on those left out would flatter.
    distinct = np.zeros(len(boats), dtype=bool)
    distinct[np.unique(np.column_stack([cube[:, 0], printed]), axis=0, return_index=True)[1]] = True
    _need(int(distinct.sum()), FEWEST_BOATS, field)

    tod = printed if option.tod_field else option.divisor / printed
    copies = _copies(boats, field, printed)
    sound = _inliers(cube, tod, ~copies)
    divisor = _divisor(boats, option, cube[sound], printed[sound], notices)
    tod = printed if option.tod_field else divisor / printed
    margin = TOD_MARGIN + (0 if option.tod_field else TOT_MARGIN * tod**2 / divisor)

    used = np.flatnonzero(sound & distinct)
    _need(len(used), FEWEST_BOATS, field)
    used = used[np.argsort(tod[used], kind="stable")]
    left_out = used[_LEFT_OUT_EVERY // 2 :: _LEFT_OUT_EVERY]
    kept = np.setdiff1d(used, left_out)
    names = Names(edition, rows, grid)
    target = _sharpened(boats, option, tod, divisor)
    trial = simplest(Problem(cube[kept], target[kept]), names)
    shape = simplest(Problem(cube[used], target[used]), names)
    if shape.form == "matrix":
        _need(len(used), FEWEST_FOR_MATRIX, field, " when the mix changes with the wind")
    trial_error = np.tensordot(cube, trial.weights, 2) - tod
    worst = float(np.abs(trial_error[left_out]).max())
    if (np.abs(trial_error) > margin)[left_out].mean() > _MOST_MISSED:
        raise InputError(
            f"{field}: weights fitted on {len(kept)} boats miss others by up to {worst:.2f} s/NM; "
            "there are too few boats to tell, or the field is no weighted sum of the allowances"
        )
    fitted = np.tensordot(cube, shape.weights, 2)
    wrong = np.abs(fitted - tod) > margin
    if wrong[~copies].mean() > 0.5:
        raise InputError(f"{field} is no weighted sum of the allowances on most certificates")
    if wrong.any():
        notices.append(f"{wrong.sum()} certificates do not fit, and are set aside.")
    recovery = Recovery(
        certificates=int((~wrong).sum()),
        max_error=half_up(worst, 3),
        rms_error=half_up(float(np.sqrt(np.mean(trial_error[left_out] ** 2))), 3),
    )
    model = names.model(shape)
    return Fit(
        field=field,
        form=shape.form,
        named_course=shape.course,
        named_wind=shape.wind,
        divisor=divisor,
        certificates=recovery.certificates,
        left_out=len(left_out),
        max_error=recovery.max_error,
        rms_error=recovery.rms_error,
        weights=weights_of(model),
        outliers=tuple(
            Outlier(
                ref=boats[at].ref,
                sail_number=boats[at].sail_number,
                name=boats[at].name,
                printed=float(printed[at]),
                fitted=half_up(float(fitted[at] if option.tod_field else divisor / fitted[at]), 4),
            )
            for at in np.flatnonzero(wrong)
        ),
        notices=tuple(notices),
        option=attrs.evolve(option, model=model, divisor=divisor, recovery=recovery),
    )


def _need(count: int, fewest: int, field: str, when: str = "") -> None:
    if count < fewest:
        raise InputError(
            f"{field}: {count} different boats are too few to tell the weights{when}; "
            f"give at least {fewest}"
        )


def _comparable(boats: list[Certificate], field: str) -> tuple[list[Certificate], list[str]]:
    """The largest group of one season and grid: weights may change between seasons."""
    _need(len(boats), FEWEST_BOATS, field)
    kinds = Counter((boat.season, boat.table().grid) for boat in boats)
    (season, grid), count = kinds.most_common(1)[0]
    notice = f"{len(boats) - count} certificates of another season or grid than most are not used."
    chosen = [boat for boat in boats if (boat.season, boat.table().grid) == (season, grid)]
    if count < len(boats):
        return chosen, [notice]
    return chosen, []


def _copies(boats: Sequence[Certificate], field: str, printed: Floats) -> Mask:
    """Certificates that print another field's value here, where the rest print a far different one.

    They can be the majority, and agree among themselves, so trimming alone would keep them.
    """
    copies = np.zeros(len(boats), dtype=bool)
    probes = boats[:: max(1, len(boats) // 60)]
    twins = Counter(k for b in probes for k, v in b.printed.items() if v == b.printed[field])
    for other in (name for name, count in twins.items() if name != field and count > 2):
        gap = np.abs(np.array([boat.printed.get(other, np.nan) for boat in boats]) / printed - 1)
        same, apart = gap == 0, gap[gap > 0]
        if same.mean() > 0.05 and len(apart) >= FEWEST_BOATS and np.quantile(apart, 0.1) > 0.005:
            copies |= same
    return copies


def _inliers(cube: Floats, tod: Floats, candidates: Mask) -> Mask:
    """Drop the worst-fitting boats until the rest fit; or none, if they never do."""
    flat = cube.reshape(len(cube), -1)
    keep = candidates.copy()
    for _ in range(40):
        error = np.abs(flat @ free_weights(cube[keep], tod[keep]) - tod)
        cut = max(2 * TOD_MARGIN, float(error[keep].max()) / 2)
        worst = keep & (error > cut)
        if not worst.any() or (keep & ~worst).sum() < max(candidates.sum() / 2, FEWEST_BOATS - 1):
            break
        keep &= ~worst
    result: Mask = candidates & (error <= 2 * TOD_MARGIN)
    if result.sum() >= keep.sum():
        return result
    return candidates


def _divisor(
    boats: Sequence[Certificate], option: Option, cube: Floats, printed: Floats, notices: list[str]
) -> float:
    """ToD times ToT; or, from a ToT alone, what makes the weights total 1."""
    if not option.tot_field:
        notices.append(f"No ToT is printed, so the divisor is the usual {option.divisor:g}.")
        return option.divisor
    if option.tod_field:
        pairs = [(b.printed[option.tod_field], b.printed.get(option.tot_field)) for b in boats]
        found = float(np.median([tod * tot for tod, tot in pairs if tot]))
        return float(next((d for d in _round_figures(found) if abs(d / found - 1) < 5e-4), found))
    # Rows that are multiples of each other blur the total, so take the roundest that fits as well.
    found = 1 / float(free_weights(cube, 1 / printed).sum())
    free = Problem(cube, found / printed)
    least = free.rms(free.matrix())
    for divisor in _round_figures(found):
        held = Problem(cube, divisor / printed)
        if held.rms(held.matrix()) <= 1.2 * least:
            return divisor
    return found


def _round_figures(value: float) -> list[float]:
    return [whole(value / step) * step for step in (100.0, 25.0, 5.0, 1.0) if value > step]


def _sharpened(boats: Sequence[Certificate], option: Option, tod: Floats, divisor: float) -> Floats:
    """The middle of what both printed roundings allow, which halves the noise of the ToD alone."""
    if not (option.tod_field and option.tot_field):
        return tod
    tot = np.array([boat.printed.get(option.tot_field, np.nan) for boat in boats])
    half_tod, half_tot = 0.5 / 10**TOD_PLACES, 0.5 / 10**TOT_PLACES
    low = np.maximum(tod - half_tod, divisor / (tot + half_tot))
    high = np.minimum(tod + half_tod, divisor / (tot - half_tot))
    return np.where(low <= high, (low + high) / 2, tod)
