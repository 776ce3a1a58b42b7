"""A canoe body: the hull without its keel and rudder."""

import attrs


@attrs.frozen(kw_only=True)
class Hull:
    """A canoe body in metres. `LCB` is a percentage of LWL from midships, positive forward.

    Give `volume` (m3) or `displacement` (kg). `T` is the draft with the keel, and `Aw` the
    waterplane area. `density` (kg/m3) and `viscosity` (m2/s) are sea water's at 15 C.
    """

    format: int = 1
    name: str = ""
    LWL: float
    BWL: float
    Tc: float
    Cp: float
    LCB: float
    volume: float | None = None
    displacement: float | None = None
    T: float | None = None
    Cm: float | None = None
    Aw: float | None = None
    wetted_surface: float | None = None
    density: float = 1025.0
    viscosity: float = 1.19e-6

    @property
    def displaced_volume(self) -> float:
        return self.volume or (self.displacement or 0) / self.density
