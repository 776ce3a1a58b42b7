"""A hull for the Delft series."""

from pathlib import Path

import attrs

from ratingcore.io.files import Files
from ratingcore.io.toml import load_toml, structure
from ratingcore.model.hull import Hull
from ratingcore.model.problems import Problems

_POSSIBLE = {
    "LWL": (0.5, 120), "BWL": (0.1, 30), "Tc": (0.01, 10), "T": (0.01, 20), "Cp": (0.3, 1),
    "Cm": (0.3, 1), "LCB": (-25, 25), "volume": (0.001, 5000), "displacement": (1, 5e6),
    "Aw": (0.02, 3000), "wetted_surface": (0.02, 5000), "density": (950, 1300),
    "viscosity": (3e-7, 3e-6),
}  # fmt: skip


def is_hull_file(files: Files, path: Path) -> bool:
    certificate_keys = {"allowances", "printed", "particulars"}
    return files.kind(path) == ".toml" and certificate_keys.isdisjoint(load_toml(files, path))


def read_hull(files: Files, path: Path) -> Hull:
    problems = Problems(path)
    hull = structure(load_toml(files, path), Hull, problems)
    for key, (low, high) in _POSSIBLE.items():
        if (value := getattr(hull, key)) is not None and not low <= value <= high:
            problems.add(key, f"{value:g} is outside {low:g} to {high:g}; check its sign and unit")
    if (hull.volume is None) == (hull.displacement is None):
        problems.add("volume", "give either volume in m3 or displacement in kg")
    problems.raise_any()
    if hull.displaced_volume >= hull.LWL * hull.BWL * hull.Tc:
        problems.add("volume", "is more than LWL x BWL x Tc can hold; check the units")
    if hull.T is not None and hull.Tc > hull.T:
        problems.add("T", "the draft with the keel cannot be less than Tc")
    if hull.Aw is not None and hull.Aw > hull.LWL * hull.BWL:
        problems.add("Aw", "is more than LWL x BWL; check the units")
    box = hull.LWL * (hull.BWL + 2 * hull.Tc)
    if hull.wetted_surface is not None and not box / 4 < hull.wetted_surface < box:
        problems.add("wetted_surface", f"must be from {box / 4:.1f} to {box:.1f} m2 for this hull")
    problems.raise_any()
    return attrs.evolve(hull, name=hull.name or path.stem)
