"""Starting a new rule set."""

from pathlib import Path

from ratingcore.formats.ruleset.scaffold import write_scaffold
from ratingcore.io.files import AnyPath
from ratingcore.model.errors import InputError
from ratingcore.plugins.engine import Engine, catalogue_of


def new_ruleset(
    id: str,
    path: AnyPath | None = None,
    *,
    extends: str = "orc",
    plugin: bool = False,
    engine: Engine | None = None,
) -> list[Path]:
    """Write a working rule-set file, or a plugin package, with tests. Returns the new files."""
    catalogue = catalogue_of(engine)
    catalogue.edition(extends, None)
    if id.casefold() in catalogue.all_ids()[0]:
        raise InputError(f'a rule set named "{id}" exists; choose another id')
    default = f"ratingcore-{id}" if plugin else f"{id}.toml"
    return write_scaffold(id, extends, Path(path or default), plugin=plugin)
