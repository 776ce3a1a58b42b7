"""Course models: weights over wind angle and wind speed."""

from collections.abc import Iterator, Mapping

import attrs

from ratingcore.model.allowances import ALL_PURPOSE, BEAT, CURVE_ROWS, RUN, Allowances
from ratingcore.model.errors import InputError

Mix = Mapping[str, float]

_SAME_WEIGHT = 1e-5


def row_order(row: str) -> float:
    if row[0].isalpha():
        return {BEAT: 0, RUN: 180, ALL_PURPOSE: 360}[row]
    return float(row)


@attrs.frozen(kw_only=True, hash=False)
class CourseModel:
    """Shares that each total 1: `wind` over wind speeds, and a mix over angles at each speed.

    `mix` holds at every speed that has no entry in `mix_by_wind`. `curve_field` names the row
    of ORC's feed that prints this course's curve, if one does.
    """

    wind: Mapping[float, float] = attrs.field(factory=dict)
    mix: Mix = attrs.field(factory=dict)
    mix_by_wind: Mapping[float, Mix] = attrs.field(factory=dict)
    curve_field: str | None = None

    @classmethod
    def from_matrix(cls, matrix: Mapping[float, Mix]) -> "CourseModel":
        """From weights by wind speed and angle, on any scale."""
        totals = {speed: sum(matrix[speed].values()) for speed in sorted(matrix)}
        totals = {speed: total for speed, total in totals.items() if total > 0}
        return cls(
            wind={speed: total / sum(totals.values()) for speed, total in totals.items()},
            mix_by_wind={
                speed: {row: weight / total for row, weight in matrix[speed].items() if weight}
                for speed, total in totals.items()
            },
        )

    @property
    def has_weights(self) -> bool:
        return bool(self.mix or self.mix_by_wind)

    def mix_at(self, wind_speed: float) -> Mix:
        return self.mix_by_wind.get(wind_speed, self.mix)

    def weights(self) -> Iterator[tuple[float, str, float]]:
        """(wind speed, row, weight) for each cell that counts."""
        for speed in sorted(self.wind):
            mix = self.mix_at(speed)
            for row in sorted(mix, key=row_order):
                yield speed, row, self.wind[speed] * mix[row]

    def is_same_as(self, other: "CourseModel") -> bool:
        """Whether the two weigh every cell alike, but for the rounding of percentages."""
        mine, theirs = ({(s, row): w for s, row, w in each.weights()} for each in (self, other))
        return all(abs(mine.get(c, 0) - theirs.get(c, 0)) < _SAME_WEIGHT for c in {*mine, *theirs})

    def time_on_distance(self, allowances: Allowances) -> float:
        return sum(w * allowances.time_allowance(row, speed) for speed, row, w in self.weights())

    def printed_curve(self, allowances: Allowances) -> dict[float, float] | None:
        row = CURVE_ROWS.get(self.curve_field or "")
        if row is None or row not in (*allowances.grid.rows, *allowances.grid.damaged):
            return None
        return dict(zip(allowances.wind_speeds, allowances.row(row), strict=True))

    def derived_curve(self, allowances: Allowances) -> dict[float, float]:
        """An allowance for each of the certificate's wind speeds that the model has a mix for."""
        curve = {
            speed: sum(share * allowances.time_allowance(row, speed) for row, share in mix.items())
            for speed in allowances.wind_speeds
            if (mix := self.mix_at(speed))
        }
        if not curve:
            raise InputError("needs a curve that the certificate does not print")
        return curve

    def curve(self, allowances: Allowances) -> dict[float, float]:
        """The curve that races use: the printed one where there is one."""
        return self.printed_curve(allowances) or self.derived_curve(allowances)
