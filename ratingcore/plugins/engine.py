"""The engine: an object that owns its loaded rule sets."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import attrs

from ratingcore.formats.ruleset.ruleset_toml import RuleSet, read_ruleset
from ratingcore.io.files import Files
from ratingcore.io.given import Held, Source, each_of, is_no_row
from ratingcore.io.toml import load_toml
from ratingcore.model.answers import Answers
from ratingcore.model.edition import Edition
from ratingcore.model.errors import InputError, PluginError, located
from ratingcore.model.released import PROTEST_RULES, TOLERATED_VOCABULARY
from ratingcore.model.vocabulary import Vocabulary
from ratingcore.model.written import CodeChange
from ratingcore.plugins.code import METHODS, RATERS, VALIDATORS, Hook, added_by, apply_changes
from ratingcore.plugins.editions import NoEditionError, resolve
from ratingcore.plugins.hooks import ScoringMethod, Validator
from ratingcore.plugins.registry import Plugin, Registry, blame, clash
from ratingcore.plugins.verify import verify
from ratingcore.rating.columns import table_columns

if TYPE_CHECKING:
    from ratingcore.formulas.rulebook import Rulebook
    from ratingcore.io.sent import Sent
    from ratingcore.model.boat import Boat
    from ratingcore.model.certificate import Certificate
    from ratingcore.model.finding import Figure, Finding


class Engine:
    """The installed rule sets, and those of your own TOML files.

    Every function makes an engine unless you give it one. Reusing one saves loading its rule sets
    again.

    Args:
        rules: Rule-set files, by their paths or as documents.
        encoding: The code page of files that are not UTF-8. Without it, one is chosen and named in
            a notice.

    Raises:
        InputError: A rule-set file has a fault, or its id is taken.

    Example:
        >>> engine = ratingcore.Engine(rules=["examples/solent.toml"])
        >>> engine.edition("solent").option("evening").divisor
        600.0
    """

    def __init__(
        self, rules: Source | Iterable[Source] = (), *, encoding: str | None = None
    ) -> None:
        self._catalogue = Catalogue(rules, encoding)

    def confined_to(self, files: Mapping[str, object]) -> Engine:
        """Give an engine with the same rule sets, which reads no file from the disk.

        Use it for documents from people whom you do not trust, since a document can name files.

        Args:
            files: By name, the only files that an argument or a document can name. Each is bytes,
                text, a stream, a document or a list of rows.

        Returns:
            The `Engine`. It is quick to make, so make one for each job.

        Raises:
            InputError: Two files have one name.
        """
        from ratingcore.io.sent import Sent

        confined = copy.copy(self)
        confined._catalogue = copy.copy(self._catalogue)
        confined._catalogue.sent = Sent(files)
        return confined

    def edition(self, ruleset: str, season: int | None = None) -> Edition:
        """Give a rule set as it stands in a season.

        Args:
            ruleset: The id of the rule set.
            season: The year whose edition is used. By default, the newest.

        Returns:
            The `Edition`, with all that it inherits.

        Raises:
            InputError: The rule set is unknown, or the season is before its first edition.
        """
        return self._catalogue.edition(ruleset, season)


def catalogue_of(engine: Engine | None) -> Catalogue:
    """The private side of an engine, for this package's own use."""
    return (engine or Engine())._catalogue


class Catalogue:
    def __init__(self, rules: object, encoding: str | None) -> None:
        self.sent: Sent | None = None
        # What a long job counts, how many are done, and of how many.
        self.progress: tuple[str, int, int] | None = None
        self._registry = Registry()
        self._rulesets: dict[str, RuleSet] = {}
        self._plugins: dict[str, Plugin] = {}
        self._editions: dict[tuple[str, int | None], Edition] = {}
        self._found_code: dict[object, Mapping[str, Any]] = {}
        self._rulebooks: dict[tuple[str, int | None], Rulebook] = {}
        self._own_files = Files(encoding)
        self.given: list[str] = []
        paths = [self._own_files.take(*each) for each in each_of(rules, "rules", is_no_row)]
        for path in dict.fromkeys(paths):
            ruleset = read_ruleset(self._own_files, path)
            name = ruleset.spec.id.casefold()
            self._registry.given.add(name)
            owners = [plugin.owner for plugin in self._registry.claimants(name)]
            if name in self._rulesets or owners:
                raise clash(name, str(path), *owners or [str(self._rulesets[name].path)])
            self._rulesets[name] = ruleset
            self.given.append(name)
        for name in self.given:
            verify(self, name)

    def with_file(self, source: Path | Held, name: str) -> Catalogue:
        """Another catalogue, with this file in place of any given one that has its id."""
        paths = [self._rulesets[each].path for each in self.given if each != name.casefold()]
        kept = [self._own_files.in_memory(path) or path for path in paths]
        other = Catalogue([*kept, source], self._own_files.encoding)
        self.inputs.update(other.inputs)
        other._own_files.opened, other.sent = self.inputs, self.sent
        return other

    def document(self, name: str) -> dict[str, Any]:
        """The keys of a rule set's file, as they are written."""
        return load_toml(self._own_files, self.ruleset(name).path)

    @property
    def last_given(self) -> str | None:
        """The id of the last of the user's own rule-set files."""
        return next(reversed(self.given), None)

    @property
    def inputs(self) -> set[Path]:
        return self._own_files.opened

    def files(self, answers: Answers | None = None) -> Files:
        """A reader for one call."""
        files = Files(self._own_files.encoding, self.inputs, sent=self.sent)
        files.notice(*self._own_files.notices)
        files.ledger.add(answers or Answers())
        return files

    def ruleset(self, name: str) -> RuleSet:
        name = name.casefold()
        if name not in self._rulesets:
            plugin = self._registry.provider(name, self.given)
            ruleset = read_ruleset(self._own_files, plugin.rulesets[name], has_code=True)
            if ruleset.spec.id.casefold() != name:
                raise PluginError(
                    f'{ruleset.path}, id: {plugin.owner} provides this file as "{name}"; '
                    "make the two agree"
                )
            self._rulesets[name], self._plugins[name] = ruleset, plugin
        return self._rulesets[name]

    def owner(self, name: str) -> str:
        if name in self._plugins:
            return self._plugins[name].owner
        return str(self.ruleset(name).path)

    def all_ids(self) -> tuple[list[str], list[str]]:
        """Every rule set that loads, parents before children, and the errors of the others."""
        errors = self._registry.load_all()
        depths = {}
        for name in sorted({*self._registry.ids(), *self.given}):
            try:
                if name in self.given and (owners := self._registry.claimants(name)):
                    raise clash(name, self.owner(name), owners[0].owner)
                if len(owners := self._registry.claimants(name)) > 1:
                    raise clash(name, *(plugin.owner for plugin in owners))
                siblings = len(owners[0].rulesets) if owners else 0
                depths[name] = (len(self.edition(name, None).lineage), not owners, siblings)
            except InputError as error:
                errors += [problem for problem in error.problems if problem not in errors]
        return sorted(depths, key=depths.__getitem__), errors

    def editions(self, names: Iterable[str], season: int | None) -> Iterator[Edition]:
        """The editions of those rule sets that have one by this season."""
        for name in names:
            try:
                yield self.edition(name, season)
            except NoEditionError:
                continue

    def every_edition(self, season: int | None) -> list[Edition]:
        return list(self.editions(self.all_ids()[0], season))

    def edition(self, name: str, season: int | None) -> Edition:
        key = (name.casefold(), season)
        if key not in self._editions:
            *ancestors, ruleset = lineage = self._lineage(name)
            if season and all(year <= season for each in lineage for year in each.seasons):
                edition = attrs.evolve(self.edition(name, None), asked=season)
            elif ancestors:
                edition = resolve(ruleset, self.edition(ancestors[-1].spec.id, season), season)
            else:
                edition = resolve(ruleset, Edition(), season)
            self._editions[key] = self._with_computations(edition)
        return self._editions[key]

    def _lineage(self, name: str) -> list[RuleSet]:
        lineage = [self.ruleset(name)]
        while parent := lineage[0].spec.extends:
            child = lineage[0]
            try:
                ruleset = self.ruleset(parent)
                if any(ruleset is each for each in lineage):
                    raise InputError(f'"{parent}" extends this rule set in turn; break the circle')
            except InputError as error:
                raise located(f"{child.path}, extends", error) from None
            lineage.insert(0, ruleset)
        return lineage

    def vocabulary(self, name: str | None) -> Vocabulary:
        """What a file may have under a rule set. One that does not load declares nothing."""
        if name is None:
            return Vocabulary({}, self._tolerated)
        try:
            edition = self.edition(name, None)
        except InputError as error:
            return Vocabulary({}, self._tolerated, error.problems)
        numbers = [option.id for option in edition.options.values() if option.gives]
        # A table gives what a formula needs, and never its answer.
        printed = [option for option in edition.options.values() if not option.recipe]
        return Vocabulary(
            edition.vocabulary.sections,
            self._tolerated,
            numbers=numbers,
            handicaps=(key for option in printed for key in table_columns(option)),
            scale=edition.scale,
            answers=self._answers(edition),
        )

    def _answers(self, edition: Edition) -> Answers:
        """A rule set's own answers come before those of the one that it extends."""
        columns: dict[str, str] = {}
        words: dict[str, str] = {}
        for spec in (self.ruleset(name).spec for name in reversed(edition.lineage)):
            columns = {**columns, **spec.columns, **columns}
            words = {**words, **spec.words, **words}
        return Answers(columns, words)

    def _tolerated(self) -> Vocabulary:
        if not self._registry.claimants(TOLERATED_VOCABULARY):
            return Vocabulary({})
        return self.edition(TOLERATED_VOCABULARY, None).vocabulary

    def validators(self, edition: Edition) -> Mapping[str, Validator]:
        return self._code(VALIDATORS, edition.lineage, edition.code_changes)

    def methods(self, edition: Edition) -> Mapping[str, ScoringMethod]:
        return self._code(METHODS, edition.lineage, edition.code_changes)

    def _code(
        self, hook: Hook, lineage: tuple[str, ...], changes: tuple[CodeChange, ...]
    ) -> Mapping[str, Any]:
        """A rule set and its children share the very same objects, where they change nothing."""
        if not lineage:
            return {}
        changes = tuple(
            each for each in changes if each.ruleset in lineage and each.kind == hook.kind
        )
        key = (hook, lineage, changes)
        if key not in self._found_code:
            name, found = lineage[-1], dict(self._code(hook, lineage[:-1], changes))
            if plugin := self._plugins.get(name):
                found |= added_by(plugin, hook, name, dict(found))
            own = [each for each in changes if each.ruleset == name]
            apply_changes(found, own, self.ruleset(name).path, self.rulebook)
            self._found_code[key] = found
        return self._found_code[key]

    def _with_computations(self, edition: Edition) -> Edition:
        raters = self._code(RATERS, edition.lineage, ())
        if not raters and not any(
            each.recipe for each in (*edition.options.values(), *edition.shared.values())
        ):
            return edition
        from ratingcore.plugins.raters import refuse_idle_raters, with_computations

        if edition.asked is None:
            inherited = self._code(RATERS, edition.lineage[:-1], ())
            own = [name for name in raters if raters[name] is not inherited.get(name)]
            refuse_idle_raters(own, edition, self.owner(edition.ruleset))
        return with_computations(edition, raters, self.rulebook)

    def rulebook(self, edition: Edition) -> Rulebook:
        key = (edition.ruleset, edition.asked)
        if key not in self._rulebooks:
            from ratingcore.formulas.rulebook import Rulebook

            self._rulebooks[key] = Rulebook(edition, self.measure)
        return self._rulebooks[key]

    def next_numbers(self, start: Any) -> Any:
        return self._first_answer(start.edition.lineage, "ratingcore_next_numbers", start=start)

    def moves_numbers(self, edition: Edition) -> bool:
        plugins = filter(None, map(self._plugins.get, edition.lineage))
        return any(plugin.has("ratingcore_next_numbers") for plugin in plugins)

    def measure(self, boat: Boat, edition: Edition) -> list[Figure | Finding] | None:
        answer = self._first_answer(
            edition.lineage, "ratingcore_measure", boat=boat, edition=edition
        )
        if answer is None:
            return None
        with blame(f"ratingcore_measure of {edition.ruleset}"):
            return list(answer)

    def decide(self, protest: object, edition: Edition) -> object:
        lineage = edition.lineage
        has_own_rating = any(option.gives for option in edition.options.values())
        if PROTEST_RULES not in lineage and not has_own_rating:
            lineage = (self.ruleset(PROTEST_RULES).spec.id, *lineage)
        return self._first_answer(lineage, "ratingcore_protest", protest=protest, edition=edition)

    def _first_answer(self, lineage: tuple[str, ...], hook: str, /, **arguments: object) -> Any:
        """The answer of the nearest rule set in the lineage that gives one."""
        for name in reversed(lineage):
            plugin = self._plugins.get(name)
            if plugin and (answer := plugin.call(hook, **arguments)) is not None:
                return answer
        return None

    def certificate_readers(self) -> dict[str, Callable[[Path], list[Certificate]]]:
        self._own_files.notice(*self._registry.load_all())
        readers: dict[str, Callable[[Path], list[Certificate]]] = {}
        owners: dict[str, str] = {}
        for plugin in (plugin for plugin in self._registry.plugins if plugin.loaded):
            for suffix, read in (plugin.call("ratingcore_certificate_readers") or {}).items():
                if (owner := owners.setdefault(suffix.casefold(), plugin.owner)) != plugin.owner:
                    raise PluginError(f"both {owner} and {plugin.owner} read {suffix}; remove one")
                readers[suffix.casefold()] = _guarded(plugin, read)
        return readers


def _guarded(
    plugin: Plugin, read: Callable[[Path], Iterable[Certificate]]
) -> Callable[[Path], list[Certificate]]:
    def reader(path: Path) -> list[Certificate]:
        with blame(f"{path}: the reader of {plugin.owner}"):
            return list(read(path))

    return reader
