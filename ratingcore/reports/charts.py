"""Charts as inline SVG, sized so that their labels can be read on a phone."""

import io
import math
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure

from ratingcore.reports import maps
from ratingcore.reports.document import Chart

Points = Sequence[tuple[float, float]]

_BLUE, _RED = "#14507a", "#b3261e"
_STYLE: Any = {
    "svg.fonttype": "none", "svg.hashsalt": "ratingcore", "text.parse_math": False,
    "font.size": 10, "font.family": "sans-serif", "font.sans-serif": ["Arial", "DejaVu Sans"],
    "axes.spines.top": False, "axes.spines.right": False, "axes.axisbelow": True,
    "grid.color": "#dde3e9", "legend.fontsize": 8.5, "legend.edgecolor": "none",
    "legend.framealpha": 1,
}  # fmt: skip


def draw(chart: Chart) -> str:
    out = io.StringIO()
    with mpl.rc_context(_STYLE), warnings.catch_warnings():
        # The browser sets the text, so a glyph that matplotlib's own font lacks is no loss.
        warnings.simplefilter("ignore")
        figure = Figure(figsize=(4.9, 3.8), layout="constrained")
        _KINDS[chart.kind](figure, *chart.data())
        blank = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        figure.savefig(out, format="svg", metadata=blank)
    return "<svg" + out.getvalue().partition("<svg")[2]


def _polar(figure: Figure, curves: Mapping[float, Points]) -> None:
    figure.set_figheight(5.2)
    axes: Any = figure.add_subplot(projection="polar")
    axes.set(theta_zero_location="N", theta_direction=-1, thetamin=0, thetamax=180)
    for at, (wind, points) in enumerate(curves.items()):
        colour = mpl.colormaps["viridis_r"](0.15 + 0.85 * at / len(curves))
        angles, speeds = [math.radians(a) for a, _ in points], [s for _, s in points]
        axes.plot(angles, speeds, ".-", color=colour, markersize=4, label=f"{wind:g} kt")
    axes.set_ylim(0)
    figure.legend(title="True wind", loc="center right")


def _heat_map(
    figure: Figure, rows: Sequence[str], winds: Sequence[float], cells: Sequence[Sequence[float]]
) -> None:
    figure.set_figheight(1.0 + 0.3 * len(rows))
    axes = figure.add_subplot(xlabel="True wind (kt)")
    most = max(map(max, cells))
    axes.pcolormesh(cells, cmap="Blues", vmin=0, vmax=most, edgecolors="white", linewidth=1)
    axes.set_xticks([at + 0.5 for at in range(len(winds))], [f"{wind:g}" for wind in winds])
    axes.set_yticks([at + 0.5 for at in range(len(rows))], rows)
    axes.invert_yaxis()
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    for y, row in enumerate(cells):
        for x, value in enumerate(row):
            if value >= 0.05:
                colour = "white" if value > 0.55 * most else "#1b2733"
                axes.text(
                    x + 0.5, y + 0.5, f"{value:.1f}", ha="center", va="center", color=colour, size=9
                )


def _scatter(figure: Figure, points: Points, labels: tuple[str, str]) -> None:
    axes = figure.add_subplot(xlabel=labels[0], ylabel=labels[1])
    axes.grid()
    axes.axhline(0, color="#46586a", linewidth=0.8)
    axes.scatter(
        [x for x, _ in points], [y for _, y in points], s=14, color=_BLUE, alpha=0.55, linewidths=0
    )


def _histogram(figure: Figure, values: Sequence[float], label: str, counted: str = "Boats") -> None:
    axes = figure.add_subplot(xlabel=label, ylabel=counted)
    axes.hist(values, bins=min(30, max(5, len(values) // 4)), color=_BLUE, edgecolor="white")
    axes.locator_params(axis="y", integer=True)


def _bars(figure: Figure, counts: Mapping[str, int], labels: tuple[str, str]) -> None:
    figure.set_figheight(3)
    axes = figure.add_subplot(xlabel=labels[0], ylabel=labels[1])
    axes.bar_label(axes.bar(list(counts), list(counts.values()), color=_RED, width=0.6))
    axes.locator_params(axis="y", integer=True)
    axes.tick_params(axis="x", labelrotation=45 if len(counts) > 5 else 0)


def _strips(figure: Figure, groups: Mapping[str, Sequence[float]], label: str) -> None:
    figure.set_figheight(1.2 + 0.45 * len(groups))
    axes = figure.add_subplot(xlabel=label)
    for row, values in enumerate(groups.values()):
        # Spread over the row in a fixed pattern, so that equal ratings do not hide one another.
        heights = [row + 0.06 * ((at * 4 + 4) % 9 - 4) for at in range(len(values))]
        axes.scatter(values, heights, s=16, color=_BLUE, alpha=0.5, linewidths=0)
    names = [f"{name[:24]} ({len(values)})" for name, values in groups.items()]
    axes.set_yticks(range(len(groups)), names)
    axes.set_ylim(len(groups) - 0.5, -0.5)
    axes.grid(axis="x")


_KINDS: dict[str, Any] = {
    "polar": _polar, "heat_map": _heat_map, "scatter": _scatter,
    "histogram": _histogram, "bars": _bars, "strips": _strips,
    "map": maps.route_map, "rose": maps.wind_rose,
}  # fmt: skip
