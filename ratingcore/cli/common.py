"""What every command shares: its options, its output and its exit status."""

from __future__ import annotations

import codecs
import functools
import json
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import ratingcore
from ratingcore.cli.inputs import FILE as FILE
from ratingcore.cli.progress import Progress
from ratingcore.io.text import printable
from ratingcore.model.errors import InputError
from ratingcore.model.notices import QuestionNotice

if TYPE_CHECKING:
    from ratingcore import Engine
    from ratingcore.model.reading import Question

FINE, FAULT, BAD_INPUT, INCOMPLETE = range(4)
VIEWS = ("table", "json", "csv", "html", "xlsx")
_MOST_MESSAGES = 60
_NOT_WRITTEN = ("xls", "ods", "pdf", "docx")


certificates = click.argument("certificates", nargs=-1, required=True, type=FILE)
ruleset = click.option("--ruleset", "-r", metavar="ID", help="The rule set; `rulesets` lists them.")
season = click.option(
    "--season", type=click.IntRange(1900, 2200), metavar="YEAR", help="Use this season's edition."
)
feeds = click.option(
    "--certificates",
    multiple=True,
    type=FILE,
    metavar="FEED",
    help="The certificates or the table of types, in place of those that the file names.",
)
option = click.option("--option", metavar="NAME", help="A scoring option, by id or ORC field name.")
boats = click.option(
    "--boat", multiple=True, metavar="BOAT", help="Only this sail number, name or reference."
)
wind = click.option("--wind", type=float, metavar="KNOTS", help="Choose bands by this wind speed.")


def _only_sheet(_context: click.Context, _option: click.Parameter, sheets: Sequence[str]) -> Any:
    if len(sheets) > 1:
        raise click.BadParameter("it is given twice; put all the facts in one sheet")
    return next(iter(sheets), None)


facts = click.option(
    "--facts",
    type=FILE,
    multiple=True,
    callback=_only_sheet,
    metavar="SHEET",
    help="A table of the facts that each boat declares.",
)


def _pairs(_context: click.Context, _option: click.Parameter, given: Sequence[str]) -> Any:
    pairs: dict[str, str] = {}
    for each in given:
        text, _, meaning = (part.strip() for part in each.rpartition("="))
        if not (text and meaning):
            raise click.BadParameter(f'"{each}" needs two sides, as in "Shirt=note"')
        if pairs.setdefault(text, meaning) != meaning:
            raise click.BadParameter(f'"{text}" is given two meanings; keep one')
    return pairs


def answers(command: Callable[..., None]) -> Callable[..., None]:
    """The options with which a user answers the questions about her sheets."""
    pairs: dict[str, Any] = {"multiple": True, "callback": _pairs}
    for add in (
        click.option("--strict", is_flag=True, help="Exit with 3 while a question is open."),
        click.option(
            "--word", "words", metavar="WORD=MEANING", help="What a word in a cell means.", **pairs
        ),
        click.option(
            "--column", "columns", metavar="HEADER=NAME", help="What a column is, or note.", **pairs
        ),
    ):
        command = add(command)
    return command


def tell(messages: Iterable[str], prefix: str = "") -> None:
    lines = list(messages)
    if len(lines) > _MOST_MESSAGES:
        lines[_MOST_MESSAGES:] = [f"and {len(lines) - _MOST_MESSAGES} more"]
    for line in lines:
        click.echo(prefix + printable(line), err=True)


def ask(questions: Sequence[Question]) -> None:
    """Each with its answers, as lines to paste."""
    for question in questions[:_MOST_MESSAGES]:
        from ratingcore.reports.reading import as_flags

        tell([f"Question: {question}", *(f"  {as_flags(each)}" for each in question.answers)])
    if more := questions[_MOST_MESSAGES:]:
        tell([f"and {len(more)} more questions"])


def tell_as_json(problems: Iterable[str], questions: Sequence[Question] = ()) -> None:
    """It goes to standard output even with -o, so that no good file is replaced by an error."""
    from ratingcore.reports.data import problems_as_json

    click.echo(problems_as_json(problems, questions), nl=False)


@dataclass
class Run:
    """One command's engine, and where its result goes."""

    engine: Engine
    format: str
    output: Path | None
    progress: Progress

    def ruleset(self, asked: str | None, documents: object = (), default: str = "orc") -> str:
        from ratingcore.api.choosing import choose_ruleset
        from ratingcore.plugins.engine import catalogue_of

        catalogue = catalogue_of(self.engine)
        return choose_ruleset(catalogue, asked, catalogue.last_given, documents, default=default)

    def write(
        self, parts: Iterable[str], path: Path | None = None, encoding: str = "utf-8"
    ) -> None:
        if path := path or self.output:
            self._write_file(path, (self._for_file(part, encoding) for part in parts))
            return
        self.progress.stop()
        for text in map(self._for_console, parts):
            is_text = self.format == "table" or sys.stdout.isatty()
            click.echo(text if is_text else text.encode(encoding, errors="replace"), nl=False)

    def write_also(self, result: Any, format: str, path: Path) -> None:
        """The result in a further file, beside the command's own output."""
        from ratingcore.reports.render import render_parts

        replace(self, format=format, output=path).write(render_parts(result, format))

    def write_each(self, texts: Iterable[tuple[str, str]], folder: Path, suffix: str) -> None:
        """Each boat's text in a file that is named after her."""
        from ratingcore.io.output import make_folder

        make_folder(folder)
        taken: Counter[str] = Counter()
        for label, text in texts:
            stem = re.sub(r"[\W_]+", "-", label).strip("-")[:60] or "boat"
            taken[stem.casefold()] += 1
            repeat = f"_{taken[stem.casefold()]}" if taken[stem.casefold()] > 1 else ""
            self.write([text], folder / f"{stem}{repeat}{suffix}")

    def _write_file(self, path: Path, data: Iterable[bytes]) -> None:
        from ratingcore.io.output import write_atomically
        from ratingcore.plugins.engine import catalogue_of

        inputs = catalogue_of(self.engine).inputs
        # People edit a rule set or a workbook after it is written, so the one in the way is kept.
        kept = write_atomically(path, data, inputs, keep_old=self.format in ("toml", "xlsx"))
        self.progress.stop()
        if kept:
            tell([f"The earlier {path} is kept as {kept}."])

    def _for_file(self, text: str, encoding: str) -> bytes:
        # Excel reads a CSV file as UTF-8 only if it starts with a byte-order mark.
        if self.format == "csv" and not text.isascii():
            encoding = "utf-8-sig"
        return text.encode(encoding, errors="replace")

    def _for_console(self, text: str) -> str:
        if self.format == "json" and codecs.lookup(sys.stdout.encoding or "utf-8").name != "utf-8":
            return re.sub(r"[^\x00-\x7f]+", lambda found: json.dumps(found[0])[1:-1], text)
        return text

    def show(self, result: Any, status: int = FINE, *, public: bool = False) -> int:
        from ratingcore.reports.render import render_parts, render_workbook

        if self.format != "xlsx":
            self.write(render_parts(result, self.format, public=public))
        elif self.output:
            self._write_file(self.output, [render_workbook(result)])
        else:
            raise InputError("a workbook needs a file; give one, as in -o results.xlsx")
        return self.finish(result, status)

    def finish(self, result: Any, status: int = FINE) -> int:
        errors = getattr(result, "errors", ())
        questions = getattr(result, "questions", ())
        tell(n for n in getattr(result, "notices", ()) if not isinstance(n, QuestionNotice))
        if self.format != "table" or self.output:
            ask(questions)
        tell(errors, "error: ")
        if errors:
            return BAD_INPUT
        if questions and result.strict and status == FINE:
            return INCOMPLETE
        return status


def running(
    *formats: str, output_help: str = "Write to this file."
) -> Callable[[Callable[..., int]], Callable[..., None]]:
    """Give a command the common options and a `Run`, and turn bad input into exit status 2."""

    def decorate(command: Callable[..., int]) -> Callable[..., None]:
        @functools.wraps(command)
        def run(
            rules: tuple[str, ...], encoding: str | None, output: str | None, **given: Any
        ) -> None:
            context = click.get_current_context()
            path = Path(output) if output and output != "-" else None
            by_suffix = path and path.suffix[1:].casefold()
            asked = given.pop("format", None)
            view = asked or (by_suffix if by_suffix in formats else [*formats, ""][0])
            progress = Progress(context.command_path)
            try:
                if by_suffix in _NOT_WRITTEN or (by_suffix == "xlsx" and view not in ("xlsx", "")):
                    raise InputError(
                        f"{path}: no such output; write .xlsx or .csv for a spreadsheet, "
                        "or .html to print"
                    )
                engine = ratingcore.Engine(
                    (*context.meta.get("rules", ()), *rules), encoding=encoding
                )
                progress.watch(engine)
                status = command(Run(engine, view, path, progress), **given)
            except InputError as error:
                progress.stop()
                ask(error.questions)
                tell(error.problems, "error: ")
                if asked == "json":
                    tell_as_json(error.problems, error.questions)
                status = BAD_INPUT
            finally:
                progress.stop()
            context.exit(status)

        options = [
            click.option(
                "--encoding", metavar="NAME", help="The code page of files that are not UTF-8."
            ),
            click.option(
                "--rules", multiple=True, type=FILE, help="Load a rule set from this TOML file."
            ),
            click.option("--output", "-o", type=click.Path(), help=output_help),
        ]
        if formats:
            hint = f"Default: that of the output's suffix, or else {formats[0]}."
            options.append(
                click.option(
                    "--format", type=click.Choice(formats, case_sensitive=False), help=hint
                )
            )
        decorated: Callable[..., None] = run
        for add in options:
            decorated = add(decorated)
        return decorated

    return decorate
