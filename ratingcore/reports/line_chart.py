"""Line charts as inline SVG.

A series has one for each race, and matplotlib would take longer over them than the scoring does.
"""

import math
from collections.abc import Iterator, Sequence
from html import escape

import attrs

from ratingcore.io.text import printable
from ratingcore.model.rounding import plain

Points = Sequence[tuple[float, float]]

_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 360, 52, 350, 8, 220
_LEGEND_TOP, _LEGEND_ROW, _LONGEST_NAME = 268, 14, 26
_COLOURS = (
    "#1f77b4", "#ff7f0e", "#2ca02c", "#9467bd", "#8c564b",
    "#e377c2", "#17becf", "#bcbd22", "#14507a", "#7f7f7f",
)  # fmt: skip
_UNNAMED, _GRID, _MARKER = "#c3ccd4", "#dde3e9", "#b3261e"
_DASHED = ' stroke-dasharray="4 3"'


@attrs.frozen
class _Axis:
    """Round ticks that span some values, drawn from `start` to `end`."""

    ticks: Sequence[float]
    start: float
    end: float

    @classmethod
    def over(cls, values: Sequence[float], start: float, end: float) -> "_Axis":
        low, high = min(values, default=0), max(values, default=1)
        rough = (high - low or 1) / 7
        power = 10 ** math.floor(math.log10(rough))
        step = next(size * power for size in (1, 2, 5, 10) if size * power >= rough)
        first = math.floor(low / step)
        last = max(math.ceil(high / step), first + 1)
        return cls([count * step for count in range(first, last + 1)], start, end)

    def at(self, value: float) -> str:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return f"{self.start + share * (self.end - self.start):.1f}"


def draw_lines(
    lines: Sequence[tuple[str, Points]],
    labels: tuple[str, str],
    dots: Points = (),
    marker: tuple[str, float] | None = None,
) -> str:
    """Named lines, each perhaps with a dot, and an upright marker. The first ten are in colour."""
    points = [point for _, line in lines for point in line]
    x = _Axis.over([each for each, _ in points], _LEFT, _RIGHT)
    y = _Axis.over([each for _, each in points], _BOTTOM, _TOP)
    shapes = list(_frame(x, y, labels))
    # The first lines are drawn last, so that they lie on top.
    for at, (_, line) in reversed(list(enumerate(lines))):
        colour = _COLOURS[at] if at < len(_COLOURS) else _UNNAMED
        path = " ".join(f"{x.at(across)},{y.at(up)}" for across, up in line)
        shapes.append(f'<polyline points="{path}" fill="none" stroke="{colour}"/>')
        if at < len(dots):
            centre = f'cx="{x.at(dots[at][0])}" cy="{y.at(dots[at][1])}"'
            shapes.append(f'<circle {centre} r="2.5" fill="{colour}"/>')
    keys = [(name, colour, "") for (name, _), colour in zip(lines, _COLOURS, strict=False)]
    if marker:
        shapes.append(_line(f"M{x.at(marker[1])} {_TOP}V{_BOTTOM}", _MARKER, _DASHED))
        keys.append((marker[0], _MARKER, _DASHED))
    shapes += _legend(keys)
    height = _LEGEND_TOP + _LEGEND_ROW * math.ceil(len(keys) / 2)
    return (
        f'<svg viewBox="0 0 {_WIDTH} {height}" role="img" aria-label="{escape(labels[1])}" '
        f'font-size="10" stroke-width="1.3" fill="#1b2733">{"".join(shapes)}</svg>'
    )


def _frame(x: _Axis, y: _Axis, labels: tuple[str, str]) -> Iterator[str]:
    for tick in x.ticks:
        yield _line(f"M{x.at(tick)} {_TOP}V{_BOTTOM}", _GRID)
        yield _text(plain(tick), f'x="{x.at(tick)}" y="{_BOTTOM + 14}" text-anchor="middle"')
    for tick in y.ticks:
        yield _line(f"M{_LEFT} {y.at(tick)}H{_RIGHT}", _GRID)
        yield _text(plain(tick), f'x="{_LEFT - 5}" y="{y.at(tick)}" dy="3" text-anchor="end"')
    yield _text(labels[0], f'x="{(_LEFT + _RIGHT) / 2}" y="{_BOTTOM + 29}" text-anchor="middle"')
    upright = f'transform="translate(11 {(_TOP + _BOTTOM) / 2}) rotate(-90)" text-anchor="middle"'
    yield _text(labels[1], upright)


def _legend(keys: Sequence[tuple[str, str, str]]) -> Iterator[str]:
    for at, (name, colour, dashes) in enumerate(keys):
        row, column = divmod(at, 2)
        left, level = 8 + column * _WIDTH // 2, _LEGEND_TOP + row * _LEGEND_ROW
        yield _line(f"M{left} {level - 3}h16", colour, dashes)
        yield _text(printable(name)[:_LONGEST_NAME], f'x="{left + 21}" y="{level}"')


def _line(path: str, colour: str, dashes: str = "") -> str:
    return f'<path d="{path}" stroke="{colour}"{dashes}/>'


def _text(text: str, position: str) -> str:
    return f"<text {position}>{escape(text)}</text>"
