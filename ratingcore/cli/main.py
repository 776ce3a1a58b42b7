"""The `ratingcore` command. A command's module is imported only when it is run."""

import gc
import os
import sys
from importlib import import_module
from typing import Any

import click

from ratingcore import __version__
from ratingcore.cli.inputs import FILE

_COMMANDS = (
    "rulesets", "options", "rate", "audit", "divide", "check", "measure", "protest", "score",
    "rescore", "scratch", "starts", "route", "export", "course", "new-regatta", "new-ruleset",
    "test", "diff", "hull", "serve", "fetch", "schema", "completion",
)  # fmt: skip


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:  # noqa: ARG002
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:  # noqa: ARG002
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(
            f"{__package__}.{cmd_name.replace('-', '_')}"
        ).command
        return command

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        ctx.meta["wants_json"] = "--format=json" in "=".join(args).casefold()
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except click.UsageError as error:
            if ctx.meta.get("wants_json"):
                from ratingcore.cli.common import tell_as_json

                tell_as_json([error.format_message()])
            raise


@click.group("ratingcore", cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="ratingcore %(version)s")
@click.option("--rules", multiple=True, type=FILE, hidden=True)
def cli(rules: tuple[str, ...]) -> None:
    """A rules engine for national yacht-rating offices.

    Exit status: 0 fine; 1 a check or audit found a fault; 2 bad input; 3 a check could not be
    completed, or a question is open under --strict.
    """
    click.get_current_context().meta["rules"] = rules


def main() -> None:
    # The matrices are small, and starting a pool of threads costs more than it saves.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A short run makes almost no cycles, so looking for them is mostly wasted time.
    gc.set_threshold(200_000, 50, 50)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        cli(prog_name="ratingcore")
    finally:
        gc.freeze()
