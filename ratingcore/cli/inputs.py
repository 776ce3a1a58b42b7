"""The type of an argument that is a file to read."""

import sys
from typing import Any

import click

from ratingcore.model.errors import InputError


class _Input(click.Path):
    """A file to read, or - for standard input."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if value != "-" or ctx is None or ctx.resilient_parsing:
            return super().convert(value, param, ctx)
        if ctx.meta.get("has_read_stdin"):
            self.fail("only one file can be -, which is standard input", param, ctx)
        ctx.meta["has_read_stdin"] = True
        from ratingcore.io.given import hold

        try:
            return hold(getattr(sys.stdin, "buffer", b""), "standard input")
        except InputError as error:
            self.fail(str(error), param, ctx)


FILE = _Input()
