"""Starting a new rule set."""

from pathlib import Path

from ratingcore.formats.ruleset.scaffold import write_scaffold
from ratingcore.io.given import AnyPath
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
    """Write a rule set that works and has tests, for you to change.

    Args:
        id: Its id, in small letters, digits and hyphens.
        path: The file or folder to write. By default it is named after the id.
        extends: The rule set that it inherits from.
        plugin: Write a Python package in place of a single TOML file.
        engine: The engine whose rule sets are used. Without it, a new one is made.

    Returns:
        The paths of the new files.

    Raises:
        InputError: The id is taken or will not do, or a file exists. Nothing is overwritten.

    Example:
        >>> [path.name for path in ratingcore.new_ruleset("harbour")]
        ['harbour.toml']
    """
    catalogue = catalogue_of(engine)
    catalogue.edition(extends, None)
    if id.casefold() in catalogue.all_ids()[0]:
        raise InputError(f'a rule set named "{id}" exists; choose another id')
    default = f"ratingcore-{id}" if plugin else f"{id}.toml"
    return write_scaffold(id, extends, Path(path or default), plugin=plugin)
