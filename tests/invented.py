"""Invented boats in the form of ORC's JSON feed. Their polars come from a toy formula."""

import json
import math
import random

WINDS = [4, 6, 8, 10, 12, 14, 16, 20, 24]
ANGLES = [52, 60, 75, 90, 110, 120, 135, 150]
DRIVE = {42: 0.72, 52: 0.93, 60: 1.0, 75: 1.06, 90: 1.08, 110: 1.06, 120: 1.0, 135: 0.86, 150: 0.68}
BEAT_ANGLES = [46.0, 43.5, 41.5, 40.0, 39.5, 39.0, 39.0, 39.5, 40.5]
GYBE_ANGLES = [140.0, 143.0, 147.0, 152.0, 158.0, 165.0, 172.0, 176.0, 176.0]


def allowances(length, lightness, noise):
    def speed(angle, drive, wind):
        hull = 2.32 * math.sqrt(length) * (0.88 + 0.12 * min(angle, 110) / 110)
        planing = 1 + lightness * max(angle - 60, 0) / 90 * wind**1.5 / 450
        power = wind * drive * (0.085 + 0.02 * lightness) * (1 + noise())
        return hull * planing * (1 - math.exp(-power * 2.1))

    def row(values):
        return [float(f"{value:.1f}") for value in values]

    table = {
        f"R{angle}": row(3600 / speed(angle, DRIVE[angle], wind) for wind in WINDS)
        for angle in ANGLES
    }
    table["Beat"] = row(
        3600 / speed(42, DRIVE[42], wind) / math.cos(math.radians(angle))
        for wind, angle in zip(WINDS, BEAT_ANGLES, strict=True)
    )
    table["Run"] = row(
        allowance * max(1.155 - 0.006 * max(wind - 8, 0), 1) * (1 + noise())
        for wind, allowance in zip(WINDS, table["R150"], strict=True)
    )
    columns = list(zip(*table.values(), strict=True))
    table["CR"] = row(1.02 * sum(column) / len(column) * (1 + noise()) for column in columns)
    grid = {"WindSpeeds": WINDS, "WindAngles": ANGLES}
    return {**grid, **table, "BeatAngle": BEAT_ANGLES, "GybeAngle": GYBE_ANGLES}


def certificate(number, length=10.0, lightness=0.5, noise=float, **fields):
    displacement = int(length**3 * (7.2 - 3.6 * lightness))
    return {
        "RefNo": f"INVENTED{number:03}",
        "SailNo": f"INV {number}",
        "YachtName": f"Invented {number}",
        "Class": f"Invented {length:.1f}",
        "NatAuth": "INV",
        "BIN": f"INV{number}",
        "C_Type": "CLUB",
        "Family": "ORC",
        "Division": "C",
        "IssueDate": "2026-03-01T12:00:00.000Z",
        "Age_Year": 2019,
        "LOA": float(f"{length * 1.1:.2f}"),
        "IMSL": float(f"{length:.2f}"),
        "CDL": float(f"{length * 0.95:.3f}"),
        "MB": float(f"{length * 0.34:.2f}"),
        "Draft": float(f"{length * 0.2:.2f}"),
        "CrewWT": int(length * 60),
        "Dspl_Measurement": displacement,
        "Dspl_Sailing": displacement + int(length * 70),
        "WSS": float(f"{3.3 * math.sqrt(length * displacement / 1025):.2f}"),
        "Area_Main": float(f"{0.3 * length**2:.2f}"),
        "Area_Jib": float(f"{0.27 * length**2:.2f}"),
        "Area_Sym": float(f"{0.8 * length**2:.2f}"),
        "Area_Asym": None,
        **fields,
        "Allowances": allowances(length, lightness, noise),
    }


def fleet(size, seed=1, roughness=0.03):
    chance = random.Random(seed)
    return [
        certificate(n, chance.uniform(6, 18), chance.random(), lambda: chance.gauss(0, roughness))
        for n in range(1, size + 1)
    ]


def write_feed(path, certificates):
    path.write_text(json.dumps({"rms": certificates}), encoding="utf-8")
    return path
