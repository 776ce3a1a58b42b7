"""The heaviest and the lightest crew that a boat's rows could mean."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache

from ratingcore.formats.boat.alternatives import (
    Alternative,
    about_figure,
    alternative,
    ask_if_it_counts,
    rival_figures,
)
from ratingcore.formats.boat.crew_totals import Weighing
from ratingcore.io.tables.figures import figures_in, figures_with_unit, is_within_a_quarter
from ratingcore.io.tables.headers import REMARK, is_numbered_twin
from ratingcore.io.tables.row import Row
from ratingcore.io.tables.totals import TOTALS, adds_up
from ratingcore.model.ledger import Ledger
from ratingcore.model.lookup import match_key
from ratingcore.model.reading import NOTE, READ
from ratingcore.model.rounding import decimal, plain
from ratingcore.model.spellings import as_flag, meaning_of, meanings_in
from ratingcore.model.symbols import CREW_MEMBER

Weights = tuple[Decimal, ...]
_MOST_MISSING = 40
# A boat with no more rows than this may have her crew in numbered columns.
_FEWEST_ROWS = 2
# A smaller figure beside a weight is gear or a change, and a larger one is a total.
_LIGHTEST_FURTHER, _HEAVIEST_FURTHER = 30, 150


def weights_of(people: Iterable[Weighing]) -> Weights:
    return tuple(each.kg for each in people if each.kg)


class CrewDoubts:
    """Each row that `may_not_count`, and each further one that `may_count`, with the reason."""

    def __init__(self, ledger: Ledger, people: Sequence[Weighing], unit: str) -> None:
        self._ledger, self._people, self._unit = ledger, people, unit
        self.may_not_count: dict[Row, str] = {}
        self.may_count: dict[Weighing, str] = {}
        self._found: set[tuple[str, str]] = set()

    def weigh_rows(self, perhaps_totals: Iterable[Weighing]) -> None:
        """Ask about the rows that are a total, a second weighing or a reserve, or may be."""
        for each in perhaps_totals:
            why = f"{plain(each.kg or 0)} kg could be a person or a total"
            if each in self._people:
                self._doubt(each.row, why)
            else:
                self.may_count[each] = ask_if_it_counts(self._ledger, each.row, why)
        is_marked = any(each.aboard for each in self._people)
        by_name: dict[str, list[Weighing]] = {}
        for each in self._people:
            if each.aboard is None and is_marked:
                self._doubt(each.row, "aboard is blank, and is taken as yes")
            elif each.aboard is None and _may_stay_ashore(each):
                self._doubt(each.row, "this person may stay ashore, and is counted")
            self._find_further_people(each)
            if each.name:
                by_name.setdefault(_person(each.name), []).append(each)
        for first, *later in by_name.values():
            for each in later:
                if each.row.place != first.row.place and not each.row.answer:
                    why = f"{each.name} may be weighed twice, and every row is counted"
                    said = ask_if_it_counts(self._ledger, each.row, why, first.row)
                    lightest = min(first, *later, key=lambda one: one.kg or 0)
                    self.may_not_count |= {e.row: said for e in (first, each) if e is not lightest}

    def _find_further_people(self, person: Weighing) -> None:
        """Her row may have a second person's weight, under Weight 2 or in a remark."""
        row, own = person.row, person.kg or Decimal(0)
        for header, cell in row.unread(REMARK) if row.heading.unread or row.comments else ():
            is_of_people = row.heading.spread or is_numbered_twin(header, row.header("weight"))
            if len(self._people) <= _FEWEST_ROWS and header:
                twins = (other for other, _ in row.unread() if is_numbered_twin(header, other))
                is_of_people = is_of_people or any(twins)
            if is_of_people and "total" not in meanings_in(header):
                weights = figures_in(cell)
            else:
                weights = [
                    kg for kg in figures_with_unit(cell, "kg") if not is_within_a_quarter(kg, own)
                ]
            for kg in weights:
                is_new = (row.place, header) not in self._found and not row.answer
                if is_new and _LIGHTEST_FURTHER <= kg <= _HEAVIEST_FURTHER:
                    self._found.add((row.place, header))
                    said = f'"{cell[:60]}" is not read, and could be a further person'
                    self.may_count[Weighing(row, "", kg, None)] = f"{row.place}: {said}"
                    if header and header not in dict(row.unread()):
                        message = f"{said}. If it is one, add a row."
                        self._ledger.ask(row.place, message, row.offer(READ), rows=[row.place])

    def _doubt(self, row: Row, why: str) -> None:
        if not row.answer:
            self.may_not_count[row] = ask_if_it_counts(self._ledger, row, why)

    def heaviest_and_lightest(self) -> Iterator[Alternative]:
        heavy, light = [], []
        why_heavy: list[str] = []
        why_light: list[str] = []
        for each in self._people:
            row, kg = each.row, each.kg or Decimal(0)
            rivals = rival_figures(self._ledger, row, {"weight": kg}, "kg", self._unit_of(row))
            heavy.append(max([kg, *(rival.value for rival in rivals)]))
            why_heavy += (about_figure(row, rival) for rival in rivals if rival.value > kg)
            if row in self.may_not_count:
                why_light.append(self.may_not_count[row])
            else:
                light.append(min([kg, *(rival.value for rival in rivals)]))
                why_light += (about_figure(row, rival) for rival in rivals if rival.value < kg)
        for each, why in self.may_count.items():
            if each.aboard is not False and (each.kg is None or each.kg >= CREW_MEMBER.low):
                heavy.append(each.kg or decimal(CREW_MEMBER.high))
                why_heavy.append(why)
        for reasons, weights in ((why_heavy, heavy), (why_light, light)):
            if reasons:
                yield from alternative(reasons, crew=_possible(weights) or None)

    def _unit_of(self, row: Row) -> str:
        if "weight" not in row.cells:
            return "lb"
        return row.peek("unit") or row.unit("weight") or self._unit

    def by_totals(self, wrong: Iterable[Weighing]) -> Iterator[Alternative]:
        """A total that is not the sum of the weights may be the right one."""
        weights = weights_of(self._people)
        stated = list(self._in_a_column_of_totals())
        for each in wrong:
            why = f"the total, {plain(each.kg or 0)} kg, is not the sum of the weights"
            message = f"T{why[1:]}. Are they all here?"
            self._ledger.ask(each.row.place, message, each.row.offer(NOTE), each.row.offer(READ))
            if not each.error:
                self.may_count[each] = f"{each.row.place}: the row may be a person, and no total"
            stated.append((f"{each.row.place}: {why}", each.kg or Decimal(0)))
        for about, total in stated if weights else ():
            yield self.as_alternative(about, _adding_up_to(total, weights))

    def _in_a_column_of_totals(self) -> Iterator[tuple[str, Decimal]]:
        """Such a column may have her crew's total, or a running one."""
        for count, each in enumerate(self._people, 1):
            for header, cell in each.row.unread() if each.row.heading.unread else ():
                for total in figures_in(cell) if meanings_in(header) & set(TOTALS) else ():
                    sums = (self._people, self._people[:count])
                    if not any(adds_up(total, weights_of(people)) for people in sums):
                        yield f'{each.row.place}: {cell} under "{header}" is not their sum', total

    def as_alternative(self, about: str, weights: Iterable[Decimal]) -> Alternative:
        return Alternative(about, {"crew": _possible(weights)})


def _adding_up_to(total: Decimal, weights: Weights) -> list[Decimal]:
    """The same people a little heavier or lighter; or else with those who may be missing."""
    missing = total - sum(weights)
    if missing < CREW_MEMBER.low:
        return [kg * total / sum(weights) for kg in weights]
    people = min(math.ceil(missing / decimal(CREW_MEMBER.high)), _MOST_MISSING)
    return [*weights, *[missing / people] * people]


def _possible(weights: Iterable[Decimal]) -> Weights:
    low, high = decimal(CREW_MEMBER.low), decimal(CREW_MEMBER.high)
    return tuple(min(max(round(kg, 2), low), high) for kg in weights)


@lru_cache(maxsize=4096)
def _person(name: str) -> str:
    """The key of a name, without a bracket or a word such as "again"."""
    words = re.split(r"[\s,]+", name.partition("(")[0])
    return match_key(" ".join(word for word in words if meaning_of(word) != "again")) or name


def _may_stay_ashore(person: Weighing) -> bool:
    if "ashore" in meanings_in(person.name):
        return True
    return any(
        not meanings_in(cell).isdisjoint(("ashore", "withdrawn"))
        or ("ashore" in meanings_in(header) and as_flag(cell) is not False)
        for header, cell in person.row.unread(REMARK)
    )
