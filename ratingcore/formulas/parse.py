"""Text to a syntax tree, within bounds. Python's parser only reads it, and nothing is run."""

import ast
import re
import warnings

from ratingcore.model.errors import InputError

_LONGEST = 4000
_DEEPEST = 60
_HINTS = (
    (r"(?<![<>=!])=(?![=<>])", "compare with ==, not ="),
    (r"=[<>]|<>|[\u2260\u2264\u2265]", "write <=, >= or !="),
    (r"[\u201c\u201d\u2018\u2019]", "use straight quotes (')"),
    (r"&&|\|\||\b(AND|OR|NOT)\b", "write and, or and not in small letters"),
    (r"\d ?%", "write 2% as 0.02"),
    (r"[\u00d7\u00f7\u2212]", "write *, / and -"),
    (r"\b\d{4}-\d\d-\d\d\b", "write a date as date(2026, 1, 1)"),
)


def parse(text: str) -> tuple[ast.expr, str]:
    """The tree, and the text that it is of, in which line breaks are spaces."""
    if len(text) > _LONGEST:
        raise InputError(f"is longer than {_LONGEST} characters; split it into several rules")
    line = " ".join(text.split())
    if not line:
        raise InputError("is empty; write a formula, or remove the key")
    if "#" in re.sub(r"'[^']*'|\"[^\"]*\"", "", line):
        raise InputError("has a #; put comments outside the formula's quotes")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(line, mode="eval").body
    except SyntaxError as error:
        hint = next((f"; {hint}" for sign, hint in _HINTS if re.search(sign, line)), "")
        column = min(error.offset or len(line), len(line))
        raise InputError(f"cannot be read at character {column}{hint}") from None
    except (ValueError, RecursionError, MemoryError):
        raise InputError("cannot be read, or is nested too deeply") from None
    _refuse_deep(tree)
    return tree, line


def _refuse_deep(tree: ast.AST) -> None:
    level = [tree]
    for _ in range(_DEEPEST):
        level = [child for node in level for child in ast.iter_child_nodes(node)]
    if level:
        raise InputError(f"is nested more than {_DEEPEST} deep; split it, or use a table")
