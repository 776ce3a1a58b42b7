"""The part of the forecasts that one start needs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ratingcore.formats.weather.grib import Half, knots_in
from ratingcore.formats.weather.grib_messages import damaged
from ratingcore.formats.weather.grib_points import grid_of
from ratingcore.formats.weather.grids import Grid, mesh_for
from ratingcore.formats.weather.wind_table import WindRow
from ratingcore.model.errors import InputError
from ratingcore.model.forecast import Box, Forecast, WindGrid, WindTable


class Message(NamedTuple):
    file: str
    half: Half
    data: bytes


class Extract(NamedTuple):
    """It has a table's `rows`, or else U and V `messages`, which are not yet decoded.

    It is small enough to send to another process. Each notice has the time from which it matters.
    """

    source: str
    start: float
    times: Sequence[float]
    rows: Sequence[WindRow]
    messages: Sequence[tuple[Message, Message]]
    ending: str
    notices: Sequence[tuple[float, str]]

    @property
    def may_crash(self) -> bool:
        return any(each.half.is_compressed for pair in self.messages for each in pair)

    def crashed(self) -> InputError:
        files = dict.fromkeys(each.file for pair in self.messages for each in pair)
        return damaged(" or ".join(files), "its wind cannot be unpacked")

    def notices_within(self, hours: float) -> list[str]:
        return [text for since, text in self.notices if since <= self.start + 3600 * hours]

    def within(self, seconds: float) -> "Extract":
        count = int(np.searchsorted(self.times, self.start + seconds)) + 1
        return self._replace(
            times=self.times[:count], rows=self.rows[:count], messages=self.messages[:count]
        )

    def forecast(self, box: Box) -> Forecast:
        if self.messages:
            return self._decoded(box)
        times, speeds, directions = np.array(self.rows).T
        return WindTable(
            source=self.source,
            times=times,
            speeds=speeds,
            directions=directions,
            ending=self.ending,
        )

    def _decoded(self, box: Box) -> WindGrid:
        grids: dict[str, Grid] = {}
        for u, v in self.messages:
            if u.half.grid != v.half.grid:
                raise InputError(
                    f"{v.file}: its U and V are on different grids; download the forecast on one"
                )
            if u.half.grid not in grids:
                grids[u.half.grid] = grid_of(u.file, u.data)
        mesh, winds = mesh_for(list(grids.values()), box), []
        for pair in self.messages:
            grid = grids[pair[0].half.grid]
            parts = (knots_in(each.file, each.data, grid) for each in pair)
            winds.append(np.array(grid.wind_on(mesh, *parts), np.float32))
        eastward, northward = np.stack(winds, axis=1)
        return WindGrid(
            source=self.source,
            times=np.array(self.times),
            box=mesh.box,
            eastward=eastward,
            northward=northward,
            covers=next(iter(grids.values())).covers(),
            ending=self.ending,
        )
