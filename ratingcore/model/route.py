"""An optimal route, as a routing program logs it."""

import attrs


@attrs.frozen(kw_only=True)
class Step:
    """`angle` is the true wind angle from 0 to 180; `speed` is the boat's, in knots."""

    seconds: float
    wind_speed: float
    angle: float
    speed: float | None = None
    wind_direction: float | None = None


@attrs.frozen
class Route:
    source: str
    steps: tuple[Step, ...]
