"""Writes a new rule set from the templates, and never over anything that exists."""

import re
from importlib.resources import files
from pathlib import Path
from string import Template

from ratingcore.io.output import make_folder, write_atomically
from ratingcore.model.errors import InputError


def write_scaffold(ruleset: str, extends: str, path: Path, *, plugin: bool) -> list[Path]:
    if not re.fullmatch(r"[a-z][a-z0-9]*(-[a-z0-9]+)*", ruleset) or ruleset == "all":
        raise InputError(f'"{ruleset}" will not do as an id; use small letters, digits and hyphens')
    package = f"ratingcore_{ruleset.replace('-', '_')}"
    plan = {path / f"{ruleset}.toml" if path.is_dir() else path: ["rules.toml"]}
    if plugin:
        plan = {
            path / "pyproject.toml": ["pyproject.toml"],
            path / package / "__init__.py": ["plugin.py"],
            path / package / "rules.toml": ["rules.toml", "plugin-rules.toml"],
            path / package / "too-few-crew.toml": ["boat.toml"],
            path / "tests" / f"test_{package}.py": ["test.py"],
        }
    if taken := [target for target in plan if target.exists()]:
        raise InputError(f"{taken[0]}: exists already; choose another place")
    for target, templates in plan.items():
        folder = files(__package__).joinpath("templates")
        text = "\n".join(folder.joinpath(f"{name}.in").read_text("utf-8") for name in templates)
        make_folder(target.parent)
        filled = Template(text).substitute(id=ruleset, extends=extends, package=package)
        write_atomically(target, [filled.encode()])
    return list(plan)
