"""Write the invented forecasts of examples/saronic.

python tools/make_forecasts.py
"""

import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT / "tests"))
from invented_weather import grib, gulf_wind, midnight  # noqa: E402

if __name__ == "__main__":
    for day in range(6):
        path = ROOT / f"examples/saronic/may/{midnight(day):%Y-%m-%d}.grb2"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(grib(gulf_wind(day), midnight(day), range(0, 25, 2), bitsPerValue=8))
