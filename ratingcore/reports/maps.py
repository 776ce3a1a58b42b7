"""The map of a fleet's routes, and the wind rose."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ratingcore.io.text import printable
from ratingcore.model.allowances import MONOHULL_WINDS

if TYPE_CHECKING:
    from ratingcore.routing.results import Routes
    from ratingcore.routing.scene import Arrows, Scene
    from ratingcore.workbench.weather import Petal

_SEA, _LAND, _SHORE, _INK, _RED = "#eef5fa", "#e9e0c9", "#a3966f", "#1b2733", "#b3261e"
_MOST_NAMED = 10
_WIDTHS = (6.4, 4.9)


def route_map(figure: Figure, routes: "Routes", moment: int) -> None:
    """The first moment's map is the large one, and has the legend."""
    scene: Scene = routes.scene
    box, is_main = scene.box, not moment
    squeeze = np.cos(np.radians((box.south + box.north) / 2))
    shape = (box.north - box.south) / (box.east - box.west) / squeeze
    width = _WIDTHS[not is_main]
    figure.set_size_inches(width, (width - 0.8) * shape + 0.5 + 0.7 * is_main)
    axes = figure.add_subplot(
        xlim=(box.west, box.east), ylim=(box.south, box.north), facecolor=_SEA
    )
    axes.set_aspect(1 / squeeze)
    _draw_chart(axes, scene)
    _draw_wind(axes, scene.winds[moment])
    tracks = _draw_fleet(axes, routes, scene.winds[moment].seconds)
    if is_main and len(routes.boats) <= _MOST_NAMED:
        # Labels are given outright, as matplotlib drops one that begins with an underscore.
        names = [printable(boat.label)[:28] for boat in routes.boats]
        figure.legend(tracks, names, loc="outside lower center", ncols=3)
    elif is_main:
        colours = mpl.cm.ScalarMappable(_by_hours(routes), "plasma")
        figure.colorbar(colours, ax=axes, location="bottom", shrink=0.6, label="Predicted hours")


def _by_hours(routes: "Routes") -> Any:
    first, last = (routes.boats[at].predicted_seconds / 3600 for at in (0, -1))
    return mpl.colors.Normalize(first, last + (last - first) / 8 + 0.01)


def _draw_chart(axes: Any, scene: "Scene") -> None:
    box = scene.box
    if scene.land is not None and scene.land.any():
        extent = (box.west, box.east, box.south, box.north)
        land = scene.land.astype(float)
        axes.contourf(land, [0.5, 2], colors=[_LAND], extent=extent, origin="lower")
        axes.contour(land, [0.5], colors=[_SHORE], linewidths=0.5, extent=extent, origin="lower")
    for lats, lons in scene.areas:
        axes.fill(lons, lats, facecolor=_RED, edgecolor=_RED, alpha=0.25)
    for name, lat, lon in scene.marks:
        axes.plot(lon, lat, "D", color="white", markeredgecolor=_INK, markersize=5, zorder=5)
        axes.annotate(
            printable(name)[:24], (lon, lat), (6, 5), textcoords="offset points", size=9,
            weight="bold", color=_INK, zorder=6, in_layout=False,
        )  # fmt: skip
    for axis, sides in ((axes.xaxis, "EW"), (axes.yaxis, "NS")):
        axis.set_major_locator(MaxNLocator(5))
        axis.set_major_formatter(FuncFormatter(lambda value, _, s=sides: _degrees(value, s)))
    axes.tick_params(labelsize=8)
    axes.spines[:].set(visible=True, color="#a9b7c4")


def _degrees(value: float, sides: str) -> str:
    value = (value + 180) % 360 - 180
    return f"{abs(value):.6g}°{sides[int(value < 0)]}"


def _draw_wind(axes: Any, wind: "Arrows") -> None:
    """Barbs, as on a weather chart: a long feather is ten knots."""
    known = np.isfinite(wind.speeds)
    speeds, towards = wind.speeds[known], np.radians(wind.directions[known] + 180)
    axes.barbs(
        wind.lons[known], wind.lats[known], speeds * np.sin(towards), speeds * np.cos(towards),
        length=5.5, linewidth=0.6, color="#5b7f9b", pivot="middle", flip_barb=wind.lats[known] < 0,
    )  # fmt: skip


def _draw_fleet(axes: Any, routes: "Routes", seconds: int) -> list[Any]:
    by_hours, tracks = _by_hours(routes), []
    for at, boat in enumerate(routes.boats):
        colour = mpl.colormaps["plasma"](by_hours(boat.predicted_seconds / 3600))
        if len(routes.boats) <= _MOST_NAMED:
            colour = mpl.colormaps["tab10"](at)
        times, lats = [p.seconds for p in boat.track], [p.lat for p in boat.track]
        lons = np.unwrap([routes.scene.marks[0][2], *(p.lon for p in boat.track)], period=360)[1:]
        tracks += axes.plot(lons, lats, color=colour, linewidth=1.3, alpha=0.9)
        if seconds:
            place = np.interp(seconds, times, lons), np.interp(seconds, times, lats)
            axes.plot(
                *place,
                "o",
                color=colour,
                markeredgecolor=_INK,
                markeredgewidth=0.3,
                markersize=5,
                zorder=4,
            )
    return tracks


def wind_rose(figure: Figure, petals: Sequence["Petal"], sectors: int) -> None:
    axes: Any = figure.add_subplot(projection="polar")
    axes.set(theta_zero_location="N", theta_direction=-1)
    axes.set_xticks(np.radians(range(0, 360, 45)), ["N", "NE", "E", "SE", "S", "SW", "W", "NW"])
    directions, inner = np.arange(sectors) * 360 / sectors, np.zeros(sectors)
    for at, speed in enumerate(MONOHULL_WINDS):
        own = {petal.direction: petal.percent for petal in petals if petal.wind_speed == speed}
        if own:
            percents = [own.get(direction, 0) for direction in directions]
            colour = mpl.colormaps["viridis_r"](0.05 + at / len(MONOHULL_WINDS))
            axes.bar(
                np.radians(directions),
                percents,
                1.8 * np.pi / sectors,
                inner,
                color=colour,
                label=f"{speed:g} kt",
            )
            inner = inner + percents
    axes.yaxis.set_major_locator(MaxNLocator(4))
    axes.yaxis.set_major_formatter("{x:g}%")
    axes.set_rlabel_position(directions[inner.argmin()])
    axes.tick_params(axis="y", labelsize=8)
    figure.legend(title="True wind", loc="outside right center")
