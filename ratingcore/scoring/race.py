"""Scores one class in one race, with the method that the rule set registers."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal

import attrs

from ratingcore.compliance.protest import penalty_points
from ratingcore.model.certificate import Certificate
from ratingcore.model.course import CourseModel
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, PluginError, located, suggest
from ratingcore.model.event import Entry, Event, Finish, FleetClass, Race
from ratingcore.model.option import Option
from ratingcore.model.rounding import clock
from ratingcore.plugins.hooks import ScoringMethod
from ratingcore.plugins.registry import blame
from ratingcore.scoring.points import Score, dnf_score, race_scores, scoring_penalty
from ratingcore.scoring.protests import Rulings
from ratingcore.scoring.start import Corrected, Runner, Start

_ODD_FACTOR = 4


@attrs.frozen
class Rules:
    """The engine as scoring needs it: editions by rule set and season, and their methods."""

    edition: Callable[[str, int | None], Edition]
    methods: Callable[[Edition], Mapping[str, ScoringMethod]]
    every_edition: Callable[[int | None], Sequence[Edition]]


@attrs.frozen
class Sailed:
    race: Race
    start: Start
    corrected: Mapping[Entry, Corrected]
    scores: Sequence[Score]


@attrs.frozen
class Scorer:
    event: Event
    rules: Rules
    season: int | None
    rulings: Rulings
    notices: list[str]

    def prepare(
        self, race: Race, runners: Sequence[Runner], absent: Sequence[Runner] = ()
    ) -> tuple[ScoringMethod, Start]:
        ruleset = race.ruleset or self.event.ruleset
        try:
            edition = self.rules.edition(ruleset, self.season)
            methods = self.rules.methods(edition)
            if race.method not in methods:
                raise InputError(
                    f'{ruleset} has no method "{race.method}"{suggest(race.method, methods)}'
                )
        except InputError as error:
            raise located(race.where, error) from None
        found: dict[int | None, Option] = {}

        def find_option(name: str, season: int | None) -> Option:
            if season not in found:
                year = self.event.season or season or self.season
                found[season] = self._option(race, self.rules.edition(ruleset, year), name)
            return found[season]

        self.notices.extend(edition.notices)
        if methods[race.method].delays and not self.event.has_entry_list:
            raise InputError(
                f"{race.where}: each start depends on who is entered; list the entries"
            )
        return methods[race.method], Start(
            race=race,
            edition=edition,
            runners=runners,
            absent=absent,
            rounding=self.event.rounding,
            notices=self.notices,
            find_option=find_option,
        )

    def _option(self, race: Race, edition: Edition, name: str) -> Option:
        """The rule set's option; or, unless it bars the name, that of another that offers it."""
        try:
            return edition.option(name, race.wind)
        except InputError:
            if name.casefold() in edition.withdrawn or _offers(edition, name):
                raise
            for shared in edition.shared.values() if race.option_is_field else ():
                if name in shared.fields:
                    return shared
            for other in self.rules.every_edition(edition.asked):
                if _offers(other, name):
                    self.notices.append(
                        f"{edition.ruleset} has no {name}; that of {other.ruleset} is used."
                    )
                    return other.option(name, race.wind)
            if not race.option_is_field:
                raise
        field = {"tod_field" if race.method == "time-on-distance" else "tot_field": name}
        return Option(id=name, name=name, source="", model=CourseModel(), divisor=1, **field)  # type: ignore[arg-type]

    def sail(self, race: Race, fleet_class: FleetClass, entries: Sequence[Entry]) -> Sailed:
        finishes = self._finishes(race, entries)
        protested = self.rulings.in_race(race)
        ruled = [
            attrs.evolve(finish, code="DSQ", points=None, redress=None)
            if finish.entry in protested
            and protested[finish.entry].outcome == "disqualified"
            and finish.code not in ("DNC", "DNE")
            else finish
            for finish in finishes
        ]
        renewed = self.rulings.new_certificates
        if race.method == "polar-curve" and any(e in protested or e in renewed for e in entries):
            race = self._with_original_wind(race, finishes, renewed)
        start, corrected = self._correct(race, ruled, renewed)
        dnf = dnf_score(ruled, fleet_class.non_finishers or self.event.non_finishers)
        penalties: dict[Entry, Decimal] = {}
        for finish in ruled:
            if finish.penalty or finish.penalty_places or finish.code == "ZFP":
                z_flag = start.edition.limit("z_flag_penalty_percent").value
                penalties[finish.entry] = scoring_penalty(
                    finish, dnf, z_flag, whole=self.event.whole_penalties
                )
        for entry, ruling in protested.items():
            if ruling.penalty_percent:
                penalties[entry] = penalty_points(ruling.penalty_percent, dnf) + penalties.get(
                    entry, Decimal(0)
                )
        seconds = {entry: each.seconds for entry, each in corrected.items()}
        ruled = [
            attrs.evolve(f, code="SCP") if penalties.get(f.entry) and f.code is None else f
            for f in ruled
        ]
        return Sailed(race, start, corrected, race_scores(ruled, seconds, dnf, penalties))

    def _finishes(self, race: Race, entries: Sequence[Entry]) -> list[Finish]:
        listed = {finish.entry: finish for finish in race.finishes or ()}
        if missing := [entry.label for entry in entries if entry not in listed]:
            self.notices.append(
                f"{race.name}: not on the finish sheet, so DNC: {', '.join(missing)}."
            )
        return [listed.get(entry) or Finish(entry=entry, code="DNC") for entry in entries]

    def _with_original_wind(
        self, race: Race, finishes: Sequence[Finish], renewed: Mapping[Entry, Certificate]
    ) -> Race:
        """ORC 402.11: the scoring wind changes only if the winner gets a new certificate."""
        if race.scoring_wind or race.own_wind or any(leg.wind_speed for leg in race.legs):
            return race
        start, corrected = self._correct(race, finishes, {})
        ranked = [finish.entry for finish in finishes if finish.is_ranked]
        if not ranked or max(ranked, key=lambda e: corrected[e].implied_wind or 0) in renewed:
            return race
        self.notices.append(f"{race.name} keeps its scoring wind after the protest (ORC 402.11).")
        return attrs.evolve(race, scoring_wind=start.scoring_wind)

    def _correct(
        self, race: Race, finishes: Sequence[Finish], renewed: Mapping[Entry, Certificate]
    ) -> tuple[Start, dict[Entry, Corrected]]:
        everyone = [
            Runner(
                entry=finish.entry,
                certificate=renewed.get(finish.entry, finish.entry.certificate),
                elapsed=finish.elapsed or 0,
                own_start=finish.own_start,
                delay=finish.delay,
                ranked=finish.is_ranked,
                where=finish.where,
                recorded_number=finish.recorded_number,
            )
            for finish in finishes
        ]
        runners = [runner for runner in everyone if runner.elapsed]
        method, start = self.prepare(race, runners, [r for r in everyone if not r.elapsed])
        self.notices.extend(_odd_times(runners))
        with blame(f'the scoring method "{method.id}"'):
            corrected = list(method.correct(start)) if runners else []
        if len(corrected) != len(runners) or not all(isinstance(c, Corrected) for c in corrected):
            raise PluginError(
                f'the scoring method "{method.id}" must give one Corrected per runner'
            )
        return start, {runner.entry: each for runner, each in zip(runners, corrected, strict=True)}


def _odd_times(runners: Sequence[Runner]) -> list[str]:
    """A wrong date or unit makes a time that no sailing does."""
    usual = sorted(runner.elapsed for runner in runners)[len(runners) // 2] if runners else 0
    return [
        f"Warning: {r.where}: {r.entry.label} took {clock(r.elapsed)}; others, {clock(usual)}."
        for r in runners
        if r.ranked and not usual / _ODD_FACTOR < r.elapsed < usual * _ODD_FACTOR
    ]


def _offers(edition: Edition, name: str) -> bool:
    try:
        return bool(edition.select(name))
    except InputError:
        return False
