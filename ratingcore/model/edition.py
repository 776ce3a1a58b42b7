"""A rule set as it stands in one season, with all that it inherits."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

import attrs

from ratingcore.model.course import CourseModel
from ratingcore.model.errors import InputError, suggest
from ratingcore.model.option import Option
from ratingcore.model.vocabulary import OWN_NUMBER, Fact, Vocabulary
from ratingcore.model.written import BandedTable, Check, CodeChange, Division, Method, Recipe


@attrs.frozen(kw_only=True)
class Limit:
    """A figure, a list of figures or a list of words, beside its clause."""

    clause: str
    values: tuple[Decimal, ...] = ()
    words: tuple[str, ...] = ()
    is_list: bool = False
    is_a_plugins: bool = False
    ruleset: str = ""
    season: int | None = None
    place: str = attrs.field(default="", eq=False)

    @property
    def value(self) -> Decimal:
        if not self.values:
            raise InputError(f"{self.place}: has no number; give one")
        return self.values[0]

    def some_words(self) -> tuple[str, ...]:
        """The words, for a rule that cannot do without one."""
        if not self.words:
            raise InputError(f"{self.place}: is empty; give a word, or leave the limit out")
        return self.words


@attrs.frozen(kw_only=True, hash=False)
class Edition:
    """A rule set as it stands in one season. `Engine.edition` gives one.

    Attributes:
        ruleset: The rule set's id.
        name: Its name.
        season: The edition's own year.
        asked: The season that it stands for, which may be later. None is the newest.
        options: Its options by id.

    Example:
        >>> limit = ratingcore.Engine().edition("finrating", 2024).limit("table_spinnakers")
        >>> int(limit.value), limit.clause
        (2, 'FinRating 4.2')
    """

    ruleset: str = ""
    name: str = ""
    season: int | None = None
    asked: int | None = None
    lineage: tuple[str, ...] = ()
    options: Mapping[str, Option] = attrs.field(factory=dict, repr=False)
    shared: Mapping[str, Option] = attrs.field(factory=dict, repr=False)
    courses: Mapping[str, CourseModel] = attrs.field(factory=dict, repr=False)
    winds: Mapping[str, Mapping[float, float]] = attrs.field(factory=dict, repr=False)
    limits: Mapping[str, Limit] = attrs.field(factory=dict, repr=False)
    vocabulary: Vocabulary = attrs.field(factory=lambda: Vocabulary({}), repr=False)
    default_option: str | None = None
    default_method: str = "time-on-time"
    withdrawn: Mapping[str, str] = attrs.field(factory=dict, repr=False)
    barred: tuple[Option, ...] = attrs.field(default=(), repr=False)
    code_changes: tuple[CodeChange, ...] = attrs.field(default=(), repr=False)
    facts: Mapping[str, Fact] = attrs.field(factory=dict, repr=False)
    tables: Mapping[str, BandedTable] = attrs.field(factory=dict, repr=False)
    divisions: tuple[Division, ...] = attrs.field(default=(), repr=False)
    # Whether a rater is being asked to use no printed number.
    derives: bool = attrs.field(default=False, repr=False)

    def written(self, kind: str) -> dict[str, Check | Method]:
        """The "validator" or "method" rules that its files write as formulas, by id."""
        rules = {each.id: each.rule for each in self.code_changes if each.kind == kind}
        return {name: rule for name, rule in rules.items() if rule}

    @property
    def scale(self) -> str | None:
        """The system that a boat's own `number` belongs to: the first rule set of the lineage."""
        if OWN_NUMBER in self.vocabulary.of_boats:
            return self.lineage[0]
        return None

    @property
    def usual_option(self) -> str | None:
        """The id of its default; or else of a number of its own; or else of APH."""
        own = (name for name, option in self.options.items() if option.gives)
        names = ((self.default_option or "").casefold(), *own, "aph", *self.options)
        return next((self.options[name].id for name in names if name in self.options), None)

    @property
    def recipes(self) -> dict[str, Recipe]:
        """The formulas of its options, by id."""
        return {name: option.recipe for name, option in self.options.items() if option.recipe}

    @property
    def notices(self) -> tuple[str, ...]:
        if self.season is None or self.asked == self.season:
            return ()
        if self.asked is None:
            return (f"No season is known, so {self.ruleset} uses its {self.season} edition.",)
        return (f"{self.ruleset} has no {self.asked} edition; its {self.season} edition is used.",)

    @property
    def limit_notices(self) -> tuple[str, ...]:
        """Options are renewed more often than rule texts, so limits can be the older part."""
        return tuple(
            f"The limits of {ruleset} are those of its {season} edition; "
            f"confirm that they still hold in {self.asked or 'this season'}."
            for ruleset, season in self.limit_seasons.items()
            if season != self.asked
        )

    @property
    def limit_seasons(self) -> dict[str, int]:
        """The year of the newest limits of each rule set that has any."""
        newest: dict[str, int] = {}
        for limit in self.limits.values():
            if limit.season:
                newest[limit.ruleset] = max(limit.season, newest.get(limit.ruleset, 0))
        return newest

    def limit(self, name: str) -> Limit:
        """Give a limit, with its `clause` and its `value`, `values` or `words`.

        Args:
            name: Its key under `[limits]`.

        Raises:
            InputError: The edition has no such limit.
        """
        if name not in self.limits:
            raise InputError(
                f'{self.ruleset} has no limit "{name}"{in_season(self.asked or self.season)}'
                + suggest(name, self.limits, "choose a later season")
            )
        return self.limits[name]

    def course(self, name: str) -> CourseModel:
        """A named course, by id or by its row in ORC's feed, or else an option's model."""
        for course_id, course in self.courses.items():
            if name.casefold() in (course_id, (course.curve_field or course_id).casefold()):
                return course
        if self.offers(name) or name.casefold() in self.withdrawn:
            return self.option(name).model
        known = [*self.courses, *self.options]
        raise InputError(f'{self.ruleset} has no course "{name}"{suggest(name, known)}')

    def option(self, name: str, wind_speed: float | None = None) -> Option:
        """The one option with this id or ORC field name, or a group's band for a wind speed."""
        found = self.select(name, wind_speed)
        if len(found) > 1:
            bands = ", ".join(option.id for option in found)
            raise InputError(f'"{name}" has several bands; give a wind speed or one of {bands}')
        return found[0]

    def select(self, name: str | None, wind_speed: float | None = None) -> list[Option]:
        """The options that a name stands for; all of them without a name."""
        if wind_speed is not None and not 0 < wind_speed < 100:
            raise InputError(f"a wind speed of {wind_speed:g} kt is impossible; give knots")
        if name is None:
            return [
                option
                for option in self.options.values()
                if wind_speed is None
                or option.band is None
                or option is _band_for(self._bands(option.band.group), wind_speed)
            ]
        named, bands = self._named(name), self._bands(name)
        if bands and wind_speed is not None:
            return [_band_for(bands, wind_speed)]
        if named and wind_speed is not None:
            group = f'; name its group "{named[0].band.group}"' if named[0].band else ""
            raise InputError(f'a wind speed cannot choose a band of "{name}"{group}')
        if named or bands:
            return named or bands
        if reason := self.withdrawn.get(name.casefold()):
            raise InputError(f'{self.ruleset} withdraws "{name}": {reason}')
        known = [word for o in self.options.values() for word in (o.id, *o.fields)]
        hint = suggest(name, known, f"see `ratingcore options --ruleset {self.ruleset}`")
        season = in_season(self.asked or self.season)
        raise InputError(f'{self.ruleset} has no option "{name}"{season}{hint}')

    def offers(self, name: str) -> bool:
        return bool(self._named(name) or self._bands(name))

    def refuse_if_barred(self, option: Option) -> None:
        """Refuse another rule set's option that this one withdraws, under whatever name."""
        own = self.options.get(option.id.casefold())
        if own and own.model.is_same_as(option.model):
            return
        for each in self.barred:
            same_name = each.id.casefold() == option.id.casefold() or {*each.fields} & {
                *option.fields
            }
            if same_name or (each.model.has_weights and each.model.is_same_as(option.model)):
                reason = self.withdrawn[each.id.casefold()]
                raise InputError(f'{self.ruleset} withdraws "{option.id}": {reason}')

    def band_notices(self, option: Option, wind_speed: float | None) -> tuple[str, ...]:
        if wind_speed is None or option.band is None or _has_limits(self._bands(option.band.group)):
            return ()
        return (
            f"No wind limits are on record for the bands of {option.band.group}; {option.id} has "
            f"the mean wind ({option.mean_wind:.1f} kt) nearest to {wind_speed:g} kt.",
        )

    def _named(self, name: str) -> list[Option]:
        wanted = name.casefold()
        if wanted in self.options:
            return [self.options[wanted]]
        return [
            option
            for option in self.options.values()
            if wanted in (field.casefold() for field in (*option.fields, option.curve_field or ""))
            and wanted
        ][:1]

    def _bands(self, group: str) -> list[Option]:
        return [o for o in self.options.values() if o.band and o.band.group == group.casefold()]


def in_season(season: int | None) -> str:
    if not season:
        return ""
    return f" in {season}"


def season_notices(editions: Iterable[Edition]) -> list[str]:
    """The editions' notices, with one for all the rule sets that stand in for the same season."""
    behind: dict[int | None, dict[str, Edition]] = {}
    for edition in editions:
        if edition.notices:
            behind.setdefault(edition.asked, {})[edition.ruleset] = edition
    notices: list[str] = []
    for asked, group in behind.items():
        if len(group) == 1:
            notices += next(iter(group.values())).notices
            continue
        years = " or ".join(sorted({str(edition.season) for edition in group.values()}))
        cause = f"have no {asked} edition" if asked else "are asked for no season"
        notices.append(f"{len(group)} rule sets {cause}; that of {years} is used.")
    return notices


def _has_limits(bands: list[Option]) -> bool:
    return any(o.band and o.band.has_limits for o in bands)


def _band_for(bands: list[Option], wind_speed: float) -> Option:
    """The band whose limits hold the wind; a band without limits takes what the others leave.

    A limit that two bands share belongs to the lower one.
    """
    open_bands = []
    for option in sorted(bands, key=lambda each: (each.band and each.band.at_least) or 0):
        if option.band is None or not option.band.has_limits:
            open_bands.append(option)
        elif (option.band.at_least or 0) <= wind_speed <= (option.band.up_to or wind_speed):
            return option
    if not open_bands:
        raise InputError(f"no band covers {wind_speed:g} kt; name one, such as {bands[0].id}")
    return min(open_bands, key=lambda option: abs(option.mean_wind - wind_speed))
