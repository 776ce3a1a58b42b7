"""Scores one class in one race, with the method that the rule set registers."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

import attrs

from ratingcore.compliance.protest import penalty_points
from ratingcore.model.certificate import Certificate
from ratingcore.model.errors import InputError, PluginError, located
from ratingcore.model.event import CUSTOM, Entry, Event, Finish, FleetClass, NonFinishers, Race
from ratingcore.model.notices import warning
from ratingcore.model.option import Option
from ratingcore.model.rounding import clock, decimal
from ratingcore.plugins.hooks import ScoringMethod
from ratingcore.plugins.registry import blame
from ratingcore.scoring.certificates import raced_on, warnings_on
from ratingcore.scoring.points import Score, dnf_score, race_scores, scoring_penalty
from ratingcore.scoring.protests import Rulings
from ratingcore.scoring.rules import RaceRules, Rules
from ratingcore.scoring.start import Corrected, Runner, Start

_ODD_FACTOR = 4


@attrs.frozen
class Sailed:
    race: Race
    start: Start
    corrected: Mapping[Entry, Corrected]
    scores: Sequence[Score]


@attrs.frozen
class Scorer:
    """`used` holds the certificates that each boat raced on, from her first race."""

    event: Event
    rules: Rules
    season: int | None
    used: Mapping[Entry, Sequence[Certificate]]
    rulings: Rulings
    notices: list[str]

    def prepare(
        self, race: Race, runners: Sequence[Runner], absent: Sequence[Runner] = ()
    ) -> tuple[ScoringMethod, Start]:
        ruleset = race.ruleset or self.event.ruleset
        try:
            rules = RaceRules(
                self.rules,
                race,
                event=self.rules.edition(self.event.ruleset, self.season),
                own=self.rules.edition(ruleset, self.season),
                fleet=[runner.certificate for runner in (*runners, *absent)],
                notices=self.notices,
            )
            method = rules.method()
        except InputError as error:
            raise located(race.where, error) from None
        found: dict[int | None, Option] = {}

        def find_option(name: str, season: int | None) -> Option:
            if season not in found:
                year = self.event.season or season or self.season
                found[season] = rules.option(name, self.rules.edition(ruleset, year))
            return found[season]

        self.notices.extend(rules.own.notices)
        if method.delays and not self.event.has_entry_list:
            raise InputError(
                f"{race.where}: each start depends on who is entered; list the entries"
            )
        return method, Start(
            race=race,
            edition=rules.own,
            runners=runners,
            absent=absent,
            event_rounding=self.event.rounding,
            notices=self.notices,
            find_option=find_option,
        )

    def sail(self, race: Race, fleet_class: FleetClass, entries: Sequence[Entry]) -> Sailed:
        finishes = self._finishes(race, entries)
        protested = self.rulings.in_race(race)
        ruled = [
            attrs.evolve(finish, code="DSQ", points=None, redress=None)
            if finish.entry in protested
            and protested[finish.entry].outcome == "disqualified"
            and finish.came
            and finish.code != "DNE"
            else finish
            for finish in finishes
        ]
        renewed = self.rulings.new_certificates
        if race.method == "polar-curve" and any(e in protested or e in renewed for e in entries):
            race = self._with_original_wind(race, finishes, renewed)
        if race.option == CUSTOM:
            self.notices.extend(
                warning(
                    f"{race.name}: {entry.label} keeps her entry's own number, which no "
                    "protest changes; give her the new one."
                )
                for entry in entries
                if entry in renewed
            )
        start, corrected = self._correct(race, ruled, renewed)
        non_finishers = fleet_class.non_finishers or self.event.non_finishers
        dnf = dnf_score(ruled, non_finishers)
        penalties = self._penalties(ruled, dnf, start)
        for entry, ruling in protested.items():
            if ruling.penalty_percent:
                more = penalty_points(ruling.penalty_percent, dnf)
                penalties[entry] = penalties.get(entry, Decimal(0)) + more
        self.notices.extend(_doubtful_starters(ruled, non_finishers, bool(penalties)))
        seconds = {entry: each.seconds for entry, each in corrected.items()}
        ruled = [
            attrs.evolve(f, code="SCP") if penalties.get(f.entry) and f.code is None else f
            for f in ruled
        ]
        return Sailed(race, start, corrected, race_scores(ruled, seconds, dnf, penalties))

    def _penalties(
        self, finishes: Sequence[Finish], dnf: Decimal, start: Start
    ) -> dict[Entry, Decimal]:
        penalties = {}
        for finish in finishes:
            if finish.penalty or finish.penalty_places or finish.code == "ZFP":
                z_flag = start.edition.limit("z_flag_penalty_percent").value
                penalties[finish.entry] = scoring_penalty(
                    finish, dnf, z_flag, whole=self.event.whole_penalties
                )
                self.notices.extend(_penalty_notices(finish))
        return penalties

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
        given = race.settings.get("scoring_wind") or race.settings.get("own_wind")
        if given or any(leg.wind_speed for leg in race.legs):
            return race
        start, corrected = self._correct(race, finishes, {})
        ranked = [finish.entry for finish in finishes if finish.is_ranked]
        if not ranked or max(ranked, key=lambda e: corrected[e].implied_wind or 0) in renewed:
            return race
        self.notices.append(f"{race.name} keeps its scoring wind after the protest (ORC 402.11).")
        return attrs.evolve(
            race, settings={**race.settings, "scoring_wind": decimal(start.scoring_wind or 0)}
        )

    def _correct(
        self, race: Race, finishes: Sequence[Finish], renewed: Mapping[Entry, Certificate]
    ) -> tuple[Start, dict[Entry, Corrected]]:
        everyone = [
            Runner(
                entry=finish.entry,
                certificate=renewed.get(finish.entry) or raced_on(finish, race),
                elapsed=finish.elapsed or 0,
                own_start=finish.own_start,
                delay=finish.delay,
                ranked=finish.is_ranked,
                where=finish.where,
                recorded_number=None if finish.entry in renewed else finish.recorded_number,
            )
            for finish in finishes
        ]
        for finish in finishes if race.day else ():
            if finish.entry not in renewed:
                self.notices.extend(warnings_on(finish, race, self.event.season))
        runners = [runner for runner in everyone if runner.elapsed]
        method, start = self.prepare(race, runners, [r for r in everyone if not r.elapsed])
        if not runners:
            return start, {}
        with blame(f'the scoring method "{method.id}"'):
            corrected = list(method.correct(start))
        _refuse_malformed(method, runners, corrected)
        self.notices.extend(start.ignored_settings())
        elapsed = [runner.elapsed for runner in runners]
        self.notices.extend(
            _odd_times(runners, elapsed, "took")
            or _odd_times(runners, [each.seconds for each in corrected], "is corrected to")
        )
        return start, {runner.entry: each for runner, each in zip(runners, corrected, strict=True)}


def _refuse_malformed(
    method: ScoringMethod, runners: Sequence[Runner], corrected: Sequence[Corrected]
) -> None:
    if len(corrected) != len(runners) or not all(isinstance(c, Corrected) for c in corrected):
        raise PluginError(f'the scoring method "{method.id}" must give one Corrected per runner')
    if any(each.seconds != each.seconds for each in corrected):
        raise PluginError(f'the scoring method "{method.id}" gave a time that is not a number')


def _odd_times(runners: Sequence[Runner], times: Sequence[int], verb: str) -> list[str]:
    """A wrong date, unit or number makes a time that no sailing does."""
    if min(times) < 0:  # A plugin's method may count from any zero.
        return []
    usual = int(sorted(times)[len(times) // 2])
    return [
        warning(f"{r.where}: {r.entry.label} {verb} {clock(int(time))}; others, {clock(usual)}.")
        for r, time in zip(runners, times, strict=True)
        if r.ranked and not usual / _ODD_FACTOR < time < usual * _ODD_FACTOR
    ]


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
        yield f"{said} scores {finish.code}, and no penalty makes that worse (RRS 44.3(c))."


def _doubtful_starters(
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
