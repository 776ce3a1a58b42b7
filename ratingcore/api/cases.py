"""Runs one of a rule set's own `[[tests]]`."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from ratingcore.api.compliance import check
from ratingcore.compliance.admission import admit
from ratingcore.formats.boat.sail_rows import sails_from_rows
from ratingcore.formats.boat.sections import Sections
from ratingcore.formats.orc.certificate_toml import allowances_from_toml
from ratingcore.formats.ruleset.ruleset_toml import CaseSpec
from ratingcore.formulas.names import CERTIFICATE_FIELDS, certificate_names
from ratingcore.formulas.scope import OF_THE_RACE
from ratingcore.io.files import beside
from ratingcore.io.times import parse_moment
from ratingcore.model.boat import Boat, NoticeOfRace
from ratingcore.model.certificate import PARTICULARS, Certificate
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, UnknownNumberError, lacking, suggest
from ratingcore.model.finding import verdict_of
from ratingcore.model.presentation import Presentation
from ratingcore.model.problems import Problems
from ratingcore.model.symbols import BOAT_FLAGS, BOAT_SIZES, BOAT_WORDS, finite
from ratingcore.model.vocabulary import MEASURED
from ratingcore.model.written import Method
from ratingcore.plugins.engine import Engine, catalogue_of
from ratingcore.plugins.written_code import whole_seconds
from ratingcore.rating.handicaps import handicap

# What is tested, what it gave, and what the test expects. None expects nothing.
Outcomes = list[tuple[str, object, object]]

# The key that says what a test is of, and the keys that may say what it expects.
_SUBJECTS = {
    "boat": ("verdict", "fails"),
    "option": ("tod", "tot", "number", "needs"),
    "check": ("status",),
    "method": ("corrected", "needs"),
    "division": ("division", "needs"),
}
_OF_A_BOAT = ("allowances", "given", "sails", "crew")


def faults_of(case: CaseSpec, ruleset: str, engine: Engine) -> Iterator[str]:
    subject, tester = _subject(case), _Tester(case, ruleset, engine)
    try:
        outcomes: Outcomes = getattr(tester, subject)()
    except UnknownNumberError as error:
        if case.needs is None:
            raise
        outcomes = [
            (
                "what she lacks",
                case.needs if case.needs in error.missing else error.missing,
                case.needs,
            )
        ]
    else:
        if case.needs is not None:
            yield f"she does not lack {case.needs}"
    for what, got, wanted in outcomes:
        if wanted is not None and got != wanted:
            yield f"{what} is {got}, not {wanted}"


def _subject(case: CaseSpec) -> str:
    subjects = [key for key in _SUBJECTS if getattr(case, key) is not None]
    if not subjects and case.needs is not None:
        subjects = ["division"]
    expected = {
        key for keys in _SUBJECTS.values() for key in keys if getattr(case, key) is not None
    }
    has_figures = any(getattr(case, key) for key in _OF_A_BOAT)
    if len(subjects) > 1 or (subjects == ["boat"] and has_figures):
        raise InputError(
            "a test is of a boat or of an option or other rule, not of both; make it two"
        )
    if not subjects or not expected or not expected <= set(_SUBJECTS[subjects[0]]):
        raise InputError(
            "give option and allowances with tod or tot; or boat with verdict or fails; or, for "
            "what is given, option with number, check with status, method with corrected, "
            "or division"
        )
    if "needs" in expected and len(expected) > 1:
        raise InputError("needs expects no answer; remove the other expectation")
    return subjects[0]


class _Tester:
    """One method for each subject."""

    def __init__(self, case: CaseSpec, ruleset: str, engine: Engine) -> None:
        self._case, self._ruleset, self._engine = case, ruleset, engine
        self._catalogue = catalogue_of(engine)
        self._given = dict(case.given)
        season = case.season or self._given.pop("season", None)
        if season is None and case.boat is None and not case.allowances:
            season = max(self._catalogue.ruleset(ruleset).seasons, default=None)
        self._season = None if season is None else int(finite("season", season))

    @property
    def _edition(self) -> Edition:
        return self._catalogue.edition(self._ruleset, self._season)

    def boat(self) -> Outcomes:
        case = self._case
        path = beside(self._catalogue.ruleset(self._ruleset).path, case.boat or "")
        result = check(path, self._ruleset, season=self._season, engine=self._engine)
        failing = sorted({f.rule for f in result.findings if f.status == "fail"})
        wanted = None if case.fails is None else sorted(set(case.fails))
        return [("the verdict", result.verdict, case.verdict), ("what fails", failing, wanted)]

    def option(self) -> Outcomes:
        case, edition = self._case, self._edition
        found = handicap(self._boat().as_certificate(), edition.option(case.option or ""), edition)
        return [
            ("ToD", found.tod, case.tod),
            ("ToT", found.tot, case.tot),
            ("the number", found.number, case.number),
        ]

    def check(self) -> Outcomes:
        name, validators = self._case.check or "", self._catalogue.validators(self._edition)
        if name not in validators or not (of_boat := validators[name].boat):
            raise InputError(f'no check is named "{name}"{suggest(name, validators)}')
        verdict = verdict_of(of_boat(self._boat(), self._edition))
        return [("the status", verdict.replace("incomplete", "unchecked"), self._case.status)]

    def division(self) -> Outcomes:
        certificate = self._boat().as_certificate()
        division, missing = self._catalogue.rulebook(self._edition).division_of(certificate)
        if missing:
            raise lacking(missing)
        return [("the division", division or "", self._case.division)]

    def method(self) -> Outcomes:
        name, methods = self._case.method or "", self._edition.written("method")
        if not isinstance(method := methods.get(name), Method):
            raise InputError(f'no method of formulas is named "{name}"{suggest(name, methods)}')
        rulebook = self._catalogue.rulebook(self._edition)
        of_race: dict[str, Decimal] = {}
        for key in rulebook.names_in(method).intersection(OF_THE_RACE):
            if key not in self._given:
                raise InputError(f"given.{key}: is missing; add it")
            of_race[key] = finite(key, self._given.pop(key))
        exact = rulebook.corrected(method, self._boat().as_certificate(), **of_race)
        return [("the corrected time", whole_seconds(exact), self._case.corrected)]

    def _boat(self) -> Boat:
        """An invented boat that has each `given` value where a formula would look for it."""
        case, vocabulary = self._case, self._catalogue.vocabulary(self._ruleset)
        day = self._given.pop("date", None)
        homes = self._homes()
        parts: dict[str, dict[str, Any]] = {home: {} for home in (*homes.values(), "printed")}
        for name, value in self._given.items():
            if name not in homes:
                raise InputError(f"given.{name}: unknown name{suggest(name, homes, 'check it')}")
            parts[homes[name]][name] = value
        fields = {CERTIFICATE_FIELDS[name]: value for name, value in parts["fields"].items()}
        if isinstance(issued := fields.get("issued"), str | date):
            fields["issued"] = parse_moment(str(issued))
        certificate = Certificate(
            **{"name": case.name, **fields},
            allowances=allowances_from_toml(case.allowances) if case.allowances else None,
            printed=parts["printed"],
            particulars=parts["particulars"],
            details=parts.get("details", {}),
        )
        problems = Problems()
        rows = Sections(vocabulary, problems, imperial=False).sail_rows(case.sails or ())
        problems.raise_any()
        sizes = parts["measurements"]
        files, own = self._catalogue.files(), vocabulary.own("sail")
        boat = Boat(
            name=case.name,
            certificate=certificate.under(vocabulary, defaults=False),
            measurements=sizes,
            features=parts["features"],
            crew=case.crew,
            date=parse_moment(str(day)).date() if day else None,
            sails=sails_from_rows(files, rows, {}, own, imperial=False),
            race=NoticeOfRace(details=parts.get("notice", {}), declared=parts.get("race", {})),
        )
        return admit(Presentation(boat), vocabulary).boat

    def _homes(self) -> dict[str, str]:
        edition = self._edition
        vocabulary = edition.vocabulary
        homes = dict.fromkeys(certificate_names(edition), "printed")
        homes |= dict.fromkeys(CERTIFICATE_FIELDS, "fields")
        homes |= dict.fromkeys((*vocabulary.own("table"), *vocabulary.own("input")), "details")
        homes |= dict.fromkeys(BOAT_SIZES, "measurements")
        homes |= dict.fromkeys(PARTICULARS, "particulars")
        homes |= dict.fromkeys((*BOAT_FLAGS, *BOAT_WORDS), "features")
        for section in MEASURED:
            for name, term in vocabulary.own(section).items():
                homes[name] = "measurements" if term.is_figure else "features"
        homes |= dict.fromkeys(vocabulary.own("notice"), "notice")
        homes |= dict.fromkeys(vocabulary.own("fact"), "details")
        return homes | dict.fromkeys(vocabulary.own("race fact"), "race")
