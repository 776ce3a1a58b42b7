"""Plain text that fits 80 columns, never cuts a number, and prints on any console."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from ratingcore.io.text import printable
from ratingcore.reports.document import Answers, Document, Heading, Num, Table, Text
from ratingcore.reports.reading import as_flags

WIDTH = 80
_GAP = "  "
_LONGEST_WORD = 26


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _wrap(text: str, width: int) -> list[str]:
    if _width(text) <= width:
        return [text]
    # textwrap counts characters, and some take two cells.
    for trial in range(width, 0, -1):
        lines = textwrap.wrap(text, trial, break_on_hyphens=False)
        if all(_width(line) <= width for line in lines):
            break
    return lines


def to_terminal(document: Document) -> str:
    lines = _wrap(printable(document.title), WIDTH)
    after_text = False
    for block in document.blocks():
        if isinstance(block, Heading):
            heading = _wrap(printable(block.text), WIDTH)
            lines += ["", *heading, "=" * max(map(_width, heading))]
        elif isinstance(block, Text):
            status = f"{block.status.upper()}{block.after_status}: " if block.status else ""
            text = printable(status + block.text)
            if not after_text:
                lines.append("")
            lines += _wrap(text, WIDTH)
        elif isinstance(block, Answers):
            # Never wrapped, so that each can be pasted.
            lines += (f"  {printable(as_flags(offer))}" for offer in block.offers)
        elif isinstance(block, Table) and block.rows:
            lines += _table(block.without_empty_columns())
        after_text = isinstance(block, Heading | Text)
    return "\n".join(lines) + "\n"


def _table(table: Table) -> Iterator[str]:
    rows = [[c if isinstance(c, Num) else printable(c) for c in row] for row in table.rows]
    columns = list(zip(map(printable, table.columns), *rows, strict=True))
    wanted = [max(map(_width, column)) for column in columns]
    least = [max(map(_least_width, column)) for column in columns]
    keys = list(range(table.keys))
    part = list(keys)
    for at in range(table.keys, len(columns)):
        if len(part) > len(keys) and sum(least[c] + len(_GAP) for c in part) + least[at] > WIDTH:
            yield from _part([columns[c] for c in part], _share(part, wanted, least))
            part = list(keys)
        part.append(at)
    yield from _part([columns[c] for c in part], _share(part, wanted, least))


def _least_width(cell: str) -> int:
    if isinstance(cell, Num):
        return len(cell)
    return min(max(map(_width, cell.split()), default=1), _LONGEST_WORD)


def _share(part: Sequence[int], wanted: Sequence[int], least: Sequence[int]) -> list[int]:
    """Narrow the widest column that can give, until the table fits."""
    widths = [min(wanted[at], WIDTH) for at in part]
    while sum(widths) + len(_GAP) * (len(part) - 1) > WIDTH:
        able = [n for n, at in enumerate(part) if widths[n] > least[at]] or list(range(len(part)))
        widths[max(able, key=widths.__getitem__)] -= 1
    return widths


def _padded(text: str, width: int, flush_right: bool) -> str:
    padding = " " * (width - _width(text))
    if flush_right:
        return padding + text
    return text + padding


def _part(columns: Sequence[Sequence[str]], widths: Sequence[int]) -> Iterator[str]:
    right = [all(isinstance(cell, Num) or not cell for cell in column[1:]) for column in columns]

    def lines(row: Sequence[str]) -> Iterator[str]:
        wrapped = [
            [c] if isinstance(c, Num) else _wrap(c, w) for c, w in zip(row, widths, strict=True)
        ]
        for parts in zip_longest(*wrapped, fillvalue=""):
            yield _GAP.join(map(_padded, parts, widths, right)).rstrip()

    header, *rows = zip(*columns, strict=True)
    yield ""
    yield from lines(header)
    yield _GAP.join("-" * width for width in widths)
    for row in rows:
        yield from lines(row)
