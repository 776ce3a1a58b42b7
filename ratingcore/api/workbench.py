"""Making, recovering and comparing course models."""

import re
from collections import Counter
from collections.abc import Sequence
from statistics import median
from typing import Literal

import attrs

from ratingcore.api.common import ALL, Certificates, Several, fleet_of, paths_of
from ratingcore.formats.ruleset.matrix import read_weight_matrix
from ratingcore.formats.ruleset.ruleset_toml import check_id
from ratingcore.formats.weather.routes import read_route
from ratingcore.formulas.equivalents import equivalents
from ratingcore.io.files import TABLE_SUFFIXES, Files
from ratingcore.io.given import Source, is_row
from ratingcore.model.answers import Meanings, answers_of_call
from ratingcore.model.certificate import Certificate, Fleet
from ratingcore.model.course import CourseModel
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.option import USUAL_DIVISOR, Option
from ratingcore.model.problems import Problems
from ratingcore.model.reading import with_reading
from ratingcore.model.route import Route
from ratingcore.plugins.engine import Catalogue, Engine, catalogue_of
from ratingcore.rating.handicaps import handicap
from ratingcore.rating.listing import OptionInfo, describe
from ratingcore.rating.rate import offers
from ratingcore.workbench import routes
from ratingcore.workbench.compare import Comparison, compare_options
from ratingcore.workbench.fit import Fit, fit_option
from ratingcore.workbench.routes import NewCourse

_LARGEST_TOT = 20


def _usual_season(fleet: Fleet) -> int | None:
    return Counter(certificate.season for certificate in fleet).most_common(1)[0][0]


def fit_course(
    certificates: Certificates,
    field: str,
    ruleset: str = "orc",
    *,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
    engine: Engine | None = None,
) -> Fit:
    """Recover the weights behind a number that certificates print.

    Args:
        certificates: Files or folders of certificates, `Certificate` objects, or a `Fleet`.
        field: ORC's name for the printed number.
        ruleset: The rule set whose named courses are tried first.
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `Fit`, with the option, its errors and any outliers.

    Raises:
        InputError: No certificate prints the field, or there are fewer than 40 different boats.

    Example:
        >>> ratingcore.fit_course("examples/fleet.json", "APHD")
        Traceback (most recent call last):
        ratingcore.model.errors.InputError: ...6 different boats are too few...
    """
    answers = answers_of_call(columns, words, strict)
    catalogue = catalogue_of(engine)
    fleet = fleet_of(certificates, catalogue, answers=answers)
    edition = catalogue.edition(ruleset, None)
    result = fit_option(fleet.distinct(), _unweighted(fleet, field, edition), edition)
    notices = (*fleet.notices, *result.notices)
    return with_reading(attrs.evolve(result, errors=fleet.rejected, notices=notices), fleet)


def _unweighted(fleet: Fleet, name: str, edition: Edition) -> Option:
    """An option with the field and its twin, ToD or ToT, and as yet no weights."""
    known = [*edition.options.values(), *edition.shared.values()]
    printed = {field.casefold(): field for certificate in fleet for field in certificate.printed}
    names = [
        name,
        f"{name}_TOD",
        f"{name}_TOT",
        *(f for o in known if o.id == name for f in o.fields),
    ]
    field = next((printed[n.casefold()] for n in names if n.casefold() in printed), None)
    if field is None:
        raise InputError(
            f'no certificate prints "{name}"{suggest(name, printed.values(), "check the field")}'
        )
    own = next((option for option in known if field in option.fields), None)
    twins = [*(own.fields if own else ()), field[:-1] + "D", field[:-1] + "T"]
    twins += [field.replace("TND_", "TN_"), field.replace("TN_", "TND_")]
    by_kind = {
        median(c.printed[f] for c in fleet if f in c.printed) < _LARGEST_TOT: f
        for f in (*reversed(twins), field)
        if f in printed.values()
    }
    option_id = own.id if own else re.sub(r"[\W_]+", "-", re.sub("_TO[DT]$", "", field)).lower()
    of_season = f" of {season}" if (season := _usual_season(fleet)) else ""
    return Option(
        id=option_id,
        name=own.name if own else option_id,
        source=f"Recovered from the certificates{of_season} that print {field}",
        model=CourseModel(),
        divisor=float(edition.limit("divisor").value),
        tod_field=by_kind.get(False),
        tot_field=by_kind.get(True),
    )


def compare_courses(
    certificates: Certificates,
    option: str,
    against: str = "APHD",
    ruleset: str = "all",
    *,
    season: int | None = None,
    facts: Source | None = None,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
    engine: Engine | None = None,
) -> Comparison:
    """Show which boats an option favours, against another option.

    Args:
        certificates: Files or folders of certificates, `Certificate` objects, or a `Fleet`.
        option: The option to try.
        against: The option to compare it with.
        ruleset: The rule set in which to look first for the two options.
        season: The year whose edition is used. By default, that of the certificates.
        facts: A sheet with a `boat` column, and a column for each of the rule set's facts.
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `Comparison`, from the boat that gains most.

    Raises:
        InputError: An option is unknown, or its name stands for several.

    Example:
        >>> len(ratingcore.compare_courses("examples/fleet.json", "windward-leeward").boats)
        6
    """
    answers = answers_of_call(columns, words, strict)
    catalogue = catalogue_of(engine)
    fleet = fleet_of(certificates, catalogue, ruleset, facts, answers)
    season = season or _usual_season(fleet)
    (edition, new), (other, old) = (_find(catalogue, ruleset, n, season) for n in (option, against))

    def as_tod(boat: Certificate, each: Option) -> float:
        its = edition if each is new else other
        found = handicap(boat, each, its, derive=each.compute is not None)
        if tot := equivalents(boat, found, its, catalogue.rulebook(its)).tot:
            return USUAL_DIVISOR / tot
        if found.tod is None:
            raise InputError(f"{boat.label}: {each.id} comes to no ToT, so it cannot be compared")
        return found.tod

    result = compare_options(fleet.distinct(), new, old, as_tod)
    notices = tuple(dict.fromkeys((*fleet.notices, *edition.notices, *other.notices)))
    return with_reading(
        attrs.evolve(result, errors=fleet.rejected + result.errors, notices=notices), fleet
    )


def _find(
    catalogue: Catalogue, ruleset: str, name: str, season: int | None
) -> tuple[Edition, Option]:
    editions = [] if ruleset == ALL else [catalogue.edition(ruleset, season)]
    try:
        found = offers(editions, name, None)
    except InputError:
        found = []
    if not found:
        editions += catalogue.editions(catalogue.all_ids()[0], season)
        found = offers(editions, name, None)
    if len(found) > 1:
        raise InputError(
            f'"{name}" stands for {", ".join(option.id for _, option in found)}; name one'
        )
    return found[0]


def _new_option(
    ruleset: str, suffix: str, source: str, model: CourseModel, base: Edition
) -> OptionInfo:
    name = ruleset if suffix == "all" else f"{ruleset}-{suffix}"
    divisor = float(base.limit("divisor").value)
    option = Option(id=name, name=name, source=source, model=model, divisor=divisor)
    return describe(attrs.evolve(base, ruleset=ruleset, season=None), option)


def course_from_routes(
    paths: Several,
    id: str = "routes",
    *,
    shares: Literal["time", "distance"] = "time",
    midpoints: bool = False,
    pure: bool = False,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
    engine: Engine | None = None,
) -> NewCourse:
    """Make options from routing logs: one from all, and one each from the upwind and the downwind
    ones.

    Args:
        paths: Logs, or folders of them.
        id: The id of the new rule set, and of its first option.
        shares: Weight each row of a log by its "time" or by its "distance".
        midpoints: Share each bin's weight between the two rows either side of its middle angle.
        pure: Leave the downwind angles out of the upwind option, and the reverse.
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `NewCourse`. `render(result, "toml")` writes it as a rule set.

    Raises:
        InputError: A log cannot be read, or the id will not do.

    Example:
        >>> [each.id for each in ratingcore.course_from_routes("examples/routes", "bay").options]
        ['bay', 'bay-upwind', 'bay-downwind']
    """
    answers = answers_of_call(columns, words, strict)
    check_id(id)
    catalogue = catalogue_of(engine)
    files, problems, logs = catalogue.files(answers), Problems(), []
    for path in paths_of(files, paths, "logs", is_row):
        for each in files.expand(path, TABLE_SUFFIXES):
            with problems.placed():
                logs.append(read_route(files, each))
    problems.raise_any()
    options, groups = options_from_routes(
        catalogue, files, logs, id, shares=shares, midpoints=midpoints, pure=pure
    )
    result = NewCourse(ruleset=id, options=options, groups=groups, notices=tuple(files.notices))
    return files.ledger.told(result)


def options_from_routes(
    catalogue: Catalogue,
    files: Files,
    logs: Sequence[Route],
    id: str,
    *,
    shares: str,
    midpoints: bool,
    pure: bool,
) -> tuple[tuple[OptionInfo, ...], tuple[routes.RouteGroup, ...]]:
    if shares not in ("time", "distance"):
        raise InputError(f'shares must be "time" or "distance", not "{shares}"')
    options, groups = [], []
    for direction in ("all", "upwind", "downwind"):
        own = [log for log in logs if direction in ("all", routes.direction_of(log))]
        groups.append(group := routes.describe_group(own, direction))
        source = f"Mean {shares} shares of {len(own)} routes"
        if direction != "all":
            source += f", {direction} for {group.purity or 0:g}% of their time"
            told = f"{len(own)} {direction} routes"
            if own:
                told += f", {group.purity}% pure."
            files.notice(told)
        if own:
            only: routes.Direction = direction if pure else "all"
            model = routes.model_from_routes(
                own, only, by_distance=shares == "distance", midpoints=midpoints
            )
            options.append(
                _new_option(id, direction, source, model, catalogue.edition("orc", None))
            )
    return tuple(options), tuple(groups)


def course_from_matrix(
    path: Source,
    id: str = "matrix",
    *,
    columns: Meanings | None = None,
    words: Meanings | None = None,
    strict: bool = False,
    engine: Engine | None = None,
) -> NewCourse:
    """Make an option from a spreadsheet of percentages by wind angle and speed.

    Args:
        path: The table.
        id: The id of the new rule set and its option.
        columns: What the headers of its sheets mean, as in `{"ET": "elapsed", "Shirt": "note"}`.
        words: What the words in their cells mean, as in `{"fokka": "headsail"}`.
        strict: Whether an open question makes the result incomplete.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        A `NewCourse`. `render(result, "toml")` writes it as a rule set.

    Raises:
        InputError: The table cannot be read, or its percentages do not total 100.

    Example:
        >>> ratingcore.course_from_matrix("examples/matrix.csv", "breeze").options[0].id
        'breeze'
    """
    answers = answers_of_call(columns, words, strict)
    check_id(id)
    catalogue = catalogue_of(engine)
    files = catalogue.files(answers)
    file = files.take(path, "matrix")
    model = read_weight_matrix(files, file)
    option = _new_option(
        id, "all", f"The matrix in {file.name}", model, catalogue.edition("orc", None)
    )
    return files.ledger.told(NewCourse(ruleset=id, options=(option,), notices=tuple(files.notices)))
