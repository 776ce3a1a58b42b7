"""The names and functions that a formula may use, in one edition."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from operator import itemgetter
from typing import Literal

from ratingcore.formulas import names, tables
from ratingcore.formulas.kinds import NUMBER, Frame, Kind, Name, Part
from ratingcore.formulas.names import Names
from ratingcore.formulas.subject import Subject
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, suggest

Use = Literal["number", "check", "method"]

# What a method knows of one boat in one race.
OF_THE_RACE = ("elapsed", "distance", "number", "tod", "tot")


class EditionNames:
    """Each group of names, made when a formula first needs it."""

    def __init__(self, edition: Edition) -> None:
        self.edition = edition
        self._of_boats: dict[bool, Names] = {}

    def of_boats(self, *, as_presented: bool) -> Names:
        if as_presented not in self._of_boats:
            facts = {
                name: self.groups["race"][name]
                for name, f in self.edition.facts.items()
                if f.of == "race"
            }
            own = names.boat_names(self.edition, as_presented=as_presented)
            self._of_boats[as_presented] = self.groups["certificate"] | own | facts
        return self._of_boats[as_presented]

    @cached_property
    def groups(self) -> dict[str, Names]:
        return {
            "certificate": names.certificate_names(self.edition),
            "row": names.row_names(self.edition),
            "race": names.race_names(self.edition),
            "limit": names.limit_names(self.edition),
        }

    @cached_property
    def of_sails(self) -> Names:
        return names.sail_names(self.edition)


class RuleScope:
    """One rule's view of them. It records the `used` names, and the `options` that are asked."""

    def __init__(self, known: EditionNames, use: Use, given: Mapping[str, Kind] = {}) -> None:
        """`given` are further names, whose values the caller puts in the subject's `of_race`."""
        self._known, self._edition = known, known.edition
        self._own = known.of_boats(as_presented=use == "check")
        if use == "method":
            given = dict.fromkeys(OF_THE_RACE, NUMBER)
        if given:
            self._own = self._own | _names_of(given)
        self.used: set[str] = set()
        self.options: set[str] = set()

    def name(self, name: str) -> Name:
        limits = self._known.groups["limit"]
        if name in limits and name in self._own and not self._hides_a_limit(name):
            raise InputError(
                f"both a limit and the boat have {name}; write limit.{name} or boat.{name}"
            )
        if name in limits and name not in self._own:
            return limits[name]
        if name not in self._own:
            hint = suggest(
                name, [*self._own, *limits], "declare it under [facts], or put a word in quotes"
            )
            raise InputError(f'unknown name "{name}"{hint}')
        self.used.add(name)
        return self._own[name]

    def _hides_a_limit(self, name: str) -> bool:
        """A fact may have the name of a limit that is only meant for a plugin's code."""
        return name in self._edition.facts and self._edition.limits[name].is_a_plugins

    def member(self, owner: str, name: str) -> Name:
        groups = {"boat": self._own, **self._known.groups}
        if owner not in groups:
            raise InputError(f"only {', '.join(groups)} or a sail may stand before a dot")
        if name not in groups[owner]:
            raise InputError(f'{owner} has no "{name}"{suggest(name, groups[owner])}')
        if owner in ("boat", "race"):
            self.used.add(name)
        return groups[owner][name]

    def of_sail(self, name: str) -> Name:
        known = self._known.of_sails
        if name not in known:
            raise InputError(f'a sail has no "{name}"{suggest(name, known)}')
        return known[name]

    def functions(self) -> Mapping[str, Callable[[Sequence[Part]], Part]]:
        of_options = {which: partial(self._number, which) for which in ("tod", "tot", "number")}
        return {**of_options, "lookup": self._lookup}

    def _number(self, which: str, arguments: Sequence[Part]) -> Part:
        name = _quoted(arguments, f"an option's id in quotes, as in {which}('aph')", alone=True)
        try:
            option = self._edition.option(name)
        except InputError as error:
            raise InputError(f"needs one option, but {error}") from None
        if which not in ([option.gives] if option.gives else ["tod", "tot"]):
            raise InputError(
                f"cannot be had from {option.id}; ask for {option.gives or 'tot'}('{option.id}')"
            )
        key = option.id.casefold()
        self.options.add(key)
        return Part(NUMBER, lambda frame: frame.subject.number(key, which))

    def _lookup(self, arguments: Sequence[Part]) -> Part:
        name, known = (
            _quoted(arguments, "a table's name in quotes first", alone=False),
            self._edition.tables,
        )
        if name not in known:
            raise InputError(
                f'finds no table "{name}"{suggest(name, known, "add it under [tables]")}'
            )
        return tables.lookup(name, known[name], arguments[1:])


class FiguresScope:
    """For a formula that is about no boat, and knows only a few figures."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = {name: Name(NUMBER, itemgetter(name)) for name in names}

    def name(self, name: str) -> Name:
        if name not in self._names:
            raise InputError(f'unknown name "{name}"{suggest(name, self._names)}')
        return self._names[name]

    def member(self, owner: str, name: str) -> Name:
        return self.name(f"{owner}.{name}")

    def of_sail(self, name: str) -> Name:
        return self.name(name)

    def functions(self) -> Mapping[str, Callable[[Sequence[Part]], Part]]:
        return {}


def _names_of(given: Mapping[str, Kind]) -> Names:
    return {name: Name(kind, partial(_of_race, name)) for name, kind in given.items()}


def _of_race(name: str, subject: Subject) -> object:
    return subject.of_race[name]


def _quoted(arguments: Sequence[Part], wanted: str, *, alone: bool) -> str:
    first = next(iter(arguments), None)
    if (
        first is None
        or not first.constant
        or first.kind.name != "word"
        or (alone and arguments[1:])
    ):
        raise InputError(f"takes {wanted}")
    return str(first.value(Frame(None)))
