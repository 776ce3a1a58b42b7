"""Further series from the same finishes: overall, a division, a sub-series or a second rating."""

import copy
from collections.abc import Iterator, Mapping, Sequence

from ratingcore.model.errors import InputError, suggest
from ratingcore.model.event import Entry, FleetClass, Race, Ranking
from ratingcore.model.lookup import match_key
from ratingcore.model.notices import prefixed, warning
from ratingcore.model.problems import Problems
from ratingcore.scoring import places
from ratingcore.scoring.classes import entry_order
from ratingcore.scoring.race import Sailed, ScoredClass
from ratingcore.scoring.ranked_race import RankedRaces
from ratingcore.scoring.regatta import Regatta, in_sailed_order
from ratingcore.scoring.results import Difference, RankingResult
from ratingcore.scoring.series import Series


class Ranker:
    """Scores one ranking. `differences` are those from the results in the event's own file."""

    def __init__(self, regatta: Regatta, ranking: Ranking, classes: Sequence[ScoredClass]) -> None:
        self._whole, self._ranking = regatta, ranking
        # Its notices are its own, and so are any numbers that move between its races.
        self._regatta = copy.copy(regatta)
        self._regatta.notices, self._regatta.moved = [], {}
        self._class_of = dict(self._members(classes))
        self._entries = sorted(self._class_of, key=entry_order)
        self._classes = [c for c in classes if not self._class_of.keys().isdisjoint(c.entries)]
        self._fleet = FleetClass(name=ranking.name)
        if len(self._classes) == 1:
            self._fleet = self._classes[0].fleet_class
        self.differences: list[Difference] = []

    def result(self) -> RankingResult:
        ranking, regatta = self._ranking, self._regatta
        parts = dict(self._races())
        scorer = RankedRaces(regatta, ranking, self._entries, self._fleet)
        scored = {race: scorer.score(parts[race]) for race in in_sailed_order(list(parts))}
        sailed = [scored[race] for race in parts]
        standings, races = [], []
        if sailed:
            series = Series(regatta, sailed)
            if not ranking.keep_points:
                self._keep_averages_of_other_races(scored, parts)
                series.fill_averages()
            # The fewest races are those of the whole series, of which a sub-series has fewer.
            fewest = 0 if ranking.races else regatta.event.instructions.fewest_races
            standings = series.standings("it", self._class_of, self._discards(), fewest)
        else:
            regatta.notices.append(warning("it has no boat or no race, and so no standings."))
        by_points = ranking.keep_points or regatta.event.places_by_points
        for each in sailed:
            races.append(
                places.race_result(each, ranking.name, regatta.system.sign, by_points=by_points)
            )
            if ranking.members is not None:
                self.differences += places.differences(each, races[-1], of_division=True)
        self._pass_notices_on()
        return RankingResult(name=ranking.name, races=tuple(races), series=tuple(standings))

    def _keep_averages_of_other_races(
        self, scored: Mapping[Race, Sailed], parts: Mapping[Race, Sequence[Sailed]]
    ) -> None:
        """Her average may be of races that this ranking lacks. `scored` is in sailed order."""
        others = {race.name for race in self._regatta.event.races} - {race.name for race in scored}
        first = next(iter(scored))
        for race, sailed in scored.items():
            in_class = {score.finish.entry: score for each in parts[race] for score in each.scores}
            for score in sailed.scores:
                is_of_earlier = score.finish.redress == "average-before" and race is first
                if is_of_earlier or not others.isdisjoint(score.finish.average_of):
                    entry = score.finish.entry
                    score.unpenalised, score.is_settled = in_class[entry].unpenalised, True
                    self._regatta.notices.append(
                        warning(
                            f"{entry.label} keeps the average that she has in her class in "
                            f"{race.name}, as it is of races outside this ranking."
                        )
                    )

    def _pass_notices_on(self) -> None:
        told = set(self._whole.notices)
        for notice in (each for each in self._regatta.notices if each not in told):
            self._whole.notices.append(prefixed(f"{self._ranking.name}: ", notice))

    def _discards(self) -> int | list[int]:
        """A sub-series has none unless it says so, as the event's are meant for all its races."""
        ranking = self._ranking
        if ranking.discards is not None:
            return ranking.discards
        setting = (
            self._regatta.event.discards if self._fleet.discards is None else self._fleet.discards
        )
        only_classes_have_some = not setting and any(
            each.fleet_class.discards for each in self._classes
        )
        if only_classes_have_some or (ranking.races and setting and isinstance(setting, int)):
            self._regatta.notices.append("it discards no race; give it discards if it should.")
            return 0
        return setting

    def _members(self, classes: Sequence[ScoredClass]) -> Iterator[tuple[Entry, str]]:
        """Each of its boats, with the name of her class."""
        ranking, regatta = self._ranking, self._regatta
        names = [each.fleet_class.name for each in classes]
        listed = [*names, *(each.name for each in regatta.event.classes)]
        if ranking.class_name is not None:
            if match_key(ranking.class_name) not in map(match_key, listed):
                hint = suggest(ranking.class_name, filter(None, listed))
                raise InputError(f'{ranking.where}: no class is named "{ranking.class_name}"{hint}')
            wanted = match_key(ranking.class_name)
            classes = [each for each in classes if match_key(each.fleet_class.name) == wanted]
        boats = [(entry, each.fleet_class.name) for each in classes for entry in each.entries]
        if ranking.members is not None:
            boats = [boat for boat in boats if boat[0] in ranking.members]
        if ranking.when is None:
            yield from boats
            return
        from ratingcore.formulas.of_event import doubts_of_words, membership

        rulebook, own_facts = regatta.rules.rulebook(regatta.edition), regatta.event.own_facts
        is_member = membership(ranking.when, rulebook, regatta.edition, own_facts, listed)
        words = {
            name: {str(each.facts[name]) for each in regatta.event.entries if name in each.facts}
            for name, fact in own_facts.items()
            if fact.kind == "word"
        }
        regatta.notices += doubts_of_words(ranking.when, words)
        problems = Problems()
        for entry, name in boats:
            with problems.at(f"{ranking.when.place}: {entry.label}"):
                if is_member(
                    regatta.rated_as(entry, regatta.used[entry][0], None), class_name=name
                ):
                    yield entry, name
        problems.raise_any()

    def _races(self) -> Iterator[tuple[Race, list[Sailed]]]:
        """Each of its races, as each of its classes sailed it."""
        by_name: dict[str, list[Sailed]] = {}
        for each in self._classes:
            own = [sailed for sailed in each.sailed if self._has(sailed.race)]
            if len({match_key(sailed.race.name) for sailed in own}) < len(own):
                raise InputError(f"{self._ranking.where}: two races have one name; rename one")
            for sailed in own:
                by_name.setdefault(match_key(sailed.race.name), []).append(sailed)
        position = {race: at for at, race in enumerate(self._regatta.event.races)}
        for parts in sorted(by_name.values(), key=lambda parts: position[parts[0].race]):
            if len(parts) == len(self._classes):
                yield parts[0].race, parts
            else:
                self._regatta.notices.append(
                    warning(
                        f"{parts[0].race.name} does not count for every class, and is left out."
                    )
                )

    def _has(self, race: Race) -> bool:
        return self._ranking.races is None or race.name in self._ranking.races
