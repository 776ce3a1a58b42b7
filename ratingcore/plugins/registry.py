"""Finds installed plugins, imports each only on demand, and keeps their faults apart."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from importlib import metadata
from pathlib import Path
from typing import Any

import pluggy

from ratingcore.model.errors import InputError, PluginError, suggest
from ratingcore.model.released import LATER_RULESETS
from ratingcore.plugins import hooks


@contextmanager
def blame(who: str) -> Iterator[None]:
    """Report a fault in someone else's code by their name, without a traceback."""
    try:
        yield
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        raise PluginError(
            f"{who} failed: {type(error).__name__}: {error}; mend or uninstall it"
        ) from error


class Plugin:
    """One module, with a manager of its own so that it can spoil no other's hooks."""

    def __init__(self, entry_points: list[metadata.EntryPoint]) -> None:
        self._entry_point = entry_points[0]
        self.declared = [entry.name.casefold() for entry in entry_points]
        self.loaded = False

    @property
    def owner(self) -> str:
        entry = self._entry_point
        if entry.dist:
            return f"{entry.value} (from {entry.dist.name})"
        return entry.value

    @cached_property
    def _manager(self) -> pluggy.PluginManager:
        manager = pluggy.PluginManager(hooks.PROJECT)
        manager.add_hookspecs(hooks)
        with blame(f'loading the plugin "{self._entry_point.name}", {self._entry_point.value},'):
            module = self._entry_point.load()
            known = [name for name in vars(hooks) if name.startswith(f"{hooks.PROJECT}_")]
            for name in dir(module):
                marked = manager.parse_hookimpl_opts(module, name) is not None
                if name not in known and (marked or name.startswith(f"{hooks.PROJECT}_")):
                    raise PluginError(
                        f'{self.owner}: no hook is named "{name}"{suggest(name, known)}'
                    )
                if name in known and not marked:
                    raise PluginError(f"{self.owner}: {name} lacks its @hookimpl; add it")
            manager.register(module)
        return manager

    @property
    def is_built_in(self) -> bool:
        return self._entry_point.module.startswith("rulesets.")

    def has(self, hook: str) -> bool:
        return bool(getattr(self._manager.hook, hook).get_hookimpls())

    def call(self, hook: str, **arguments: object) -> Any:
        """The plugin's answer, run to its end if it is lazy; None if it lacks the hook."""
        caller = getattr(self._manager.hook, hook)
        try:
            answers = caller(**arguments)
            if not answers:
                return None
            if isinstance(answers[0], Iterator):
                return list(answers[0])
            return answers[0]
        except (Exception, SystemExit):
            with blame(f"{hook} of the plugin {self.owner}"):
                raise

    @cached_property
    def rulesets(self) -> dict[str, Path]:
        with blame(f"ratingcore_rulesets of the plugin {self._entry_point.value}"):
            answer = self.call("ratingcore_rulesets") or {}
            found = {name.casefold(): Path(path) for name, path in answer.items()}
        self.loaded = True
        return found


class Registry:
    """`given` are the ids of the user's own files."""

    def __init__(self) -> None:
        self.given: set[str] = set()

    @cached_property
    def plugins(self) -> list[Plugin]:
        by_module: dict[str, list[metadata.EntryPoint]] = {}
        for entry in metadata.entry_points(group=hooks.ENTRY_POINT_GROUP):
            by_module.setdefault(entry.value, []).append(entry)
        return [Plugin(by_module[module]) for module in sorted(by_module)]

    def load_all(self) -> list[str]:
        """Import every plugin, and return the errors of those that fail."""
        errors: list[str] = []
        for plugin in self.plugins:
            try:
                _ = plugin.rulesets
            except InputError as error:
                errors += error.problems
        return errors

    def ids(self) -> list[str]:
        return sorted({name for p in self.plugins if p.loaded for name in p.rulesets})

    def claimants(self, ruleset: str) -> list[Plugin]:
        """The plugins that claim an id, as far as is known without importing any."""
        found = [p for p in self.plugins if ruleset in (p.rulesets if p.loaded else p.declared)]
        others = [plugin for plugin in found if not plugin.is_built_in]
        if ruleset in LATER_RULESETS and (others or ruleset in self.given):
            return others
        return found

    def provider(self, ruleset: str, also_known: list[str]) -> Plugin:
        errors = [] if self.claimants(ruleset) else self.load_all()
        found = self.claimants(ruleset)
        if len(found) > 1:
            raise clash(ruleset, *(plugin.owner for plugin in found))
        if found and ruleset in found[0].rulesets:
            return found[0]
        if found:
            raise PluginError(f'{found[0].owner} lists "{ruleset}" but does not provide it')
        known = self.ids() + also_known
        alike = [name for name in known if name[:3] == ruleset[:3]]
        hint = suggest(ruleset, alike or known, "see `ratingcore rulesets`, or give --rules")
        raise InputError(f'no rule set is named "{ruleset}"{hint}', *errors)


def clash(ruleset: str, *owners: str) -> PluginError:
    return PluginError(
        f'the rule set id "{ruleset}" is claimed by both {" and ".join(owners)}; rename one'
    )
