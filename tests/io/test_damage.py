"""Damaged and oversized files give a result or a clear error, and nothing else."""

import io
import json
import re
import subprocess
import sys
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import DXT, ORCSC, csv_feed, rms_line, workbook

import invented
import ratingcore
from ratingcore import Engine, InputError, PluginError

MEASURED = {
    "rig": {"P": 12, "E": 4, "J": 4, "IG": 13, "ISP": 13, "GO": 0.2, "MW": 0.2, "TPS": 5},
    "hull": {
        "MB": 3,
        "DSPM": 5000,
        "LSM0": 9,
        "LPS": 110,
        "RA90": 0.5,
        "CE": 6,
        "SA": 60,
        "DSPLmin": 5200,
        "trapezes": 1,
    },
    "inclining": {
        "WD": 10,
        "PL": 2000,
        **{f"{k}{n}": 25 * n for k in ("W", "PD") for n in (1, 2, 3, 4)},
    },
    "sails": [
        {"kind": "asymmetric", "SLU": 14, "SLE": 12, "SHW": 6, "SFL": 7},
        {"kind": "mainsail", "MHW": 2.5},
    ],
}


MADE = {
    "f.csv": csv_feed(invented.WINDS),
    "f.rms": rms_line(),
    "a.dxt": DXT,
    "a.orcsc": ORCSC,
    "m.toml": MEASURED,
    "s.xlsx": workbook([["kind", "HLU", "HLP"], ["jib", 10, 4]]),
}
READERS = {
    "fleet.json": lambda e: ratingcore.rate("fleet.json", "finrating", explain=True, engine=e),
    "f.csv": lambda e: ratingcore.rate("f.csv", engine=e),
    "f.rms": lambda e: ratingcore.rate("f.rms", engine=e),
    "typed-certificate.toml": lambda e: ratingcore.rate(
        "typed-certificate.toml", "greece", engine=e
    ),
    "solent.toml": lambda _: ratingcore.rate(
        "fleet.json", "solent", engine=Engine(["solent.toml"])
    ),
    "boats/tern.toml": lambda e: ratingcore.check("boats/tern.toml", engine=e),
    "boats/table-boat.toml": lambda e: ratingcore.check(
        "boats/table-boat.toml", "finrating", engine=e
    ),
    "boats/entry-list.toml": lambda e: ratingcore.check("boats/entry-list.toml", engine=e),
    "boats/gannet-sails.csv": lambda e: ratingcore.check("boats/gannet.toml", engine=e),
    "boats/weigh-in.csv": lambda e: ratingcore.check("boats/tern.toml", engine=e),
    "finrating-table.csv": lambda e: ratingcore.check(
        "boats/table-boat.toml", "finrating", engine=e
    ),
    "m.toml": lambda e: ratingcore.measure("m.toml", engine=e),
    "a.dxt": lambda e: ratingcore.measure("a.dxt", engine=e),
    "s.xlsx": lambda e: ratingcore.measure("s.xlsx", engine=e),
    "event/spring-cup.toml": lambda e: ratingcore.score("event/spring-cup.toml", engine=e),
    "event/pursuit.toml": lambda e: ratingcore.score("event/pursuit.toml", engine=e),
    "event/race1.csv": lambda e: ratingcore.score("event/spring-cup.toml", engine=e),
    "a.orcsc": lambda e: ratingcore.score("a.orcsc", engine=e),
    "routes/day1.csv": lambda e: ratingcore.course_from_routes("routes/day1.csv", engine=e),
    "matrix.csv": lambda e: ratingcore.course_from_matrix("matrix.csv", engine=e),
    "hull.toml": lambda e: ratingcore.estimate_hulls("hull.toml", engine=e),
}
TOKEN = re.compile(rb'"[^"\n]*"|[-\d][\d.:T-]*|\w+|\[[^][]*\]|\{[^{}]*\}')
JUNK = [
    b"",
    b"0",
    b"-1",
    b"0.001",
    b"1e308",
    b"1e-300",
    b"99999999999999999999999",
    b"nan",
    b"NaN",
    b"inf",
    b"null",
    b"true",
    b'""',
    b'"x"',
    b"[]",
    b"{}",
    b"[[1]]",
    b'["x"]',
    b"{a=1}",
    b"9999-12-31",
    b"00:00:00",
    b"\xff",
    b"\x00",
    b",",
    b"\n",
    b'"',
    "²".encode(),
    "٣".encode(),
    b'"\\ud800"',
    b"1",
    b"40",
]


@st.composite
def damaged(draw, data):
    for _ in range(draw(st.integers(1, 2))):
        spans = [found.span() for found in TOKEN.finditer(data)] or [(0, 0)]
        start, end = draw(st.sampled_from(spans))
        kind = draw(st.integers(0, 9))
        if kind == 0:
            data = data[:end]
        elif kind == 1:
            data = data[:start] + data[data.find(b"\n", end) + 1 or end :]
        else:
            data = data[:start] + draw(st.sampled_from(JUNK)) + data[end:]
    return data


@pytest.mark.parametrize("name", READERS)
def test_a_damaged_file_gives_a_result_or_a_clear_error(here, write, engine, name):
    sound = (write(name, MADE[name]) if name in MADE else here / name).read_bytes()
    assert ratingcore.render(READERS[name](engine))

    @given(damaged(sound))
    def attempt(data):
        write(name, data)
        try:
            result = READERS[name](engine)
        except InputError as error:
            problem = error
        else:
            assert json.loads(ratingcore.render(result, "json"))
            assert ratingcore.render(result, "table").encode()
            return
        assert not isinstance(problem, PluginError), problem
        assert problem.problems
        assert all(problem.problems)

    attempt()


def zip_bomb():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * (65 << 20))
    return out.getvalue()


ENTITIES = '<!DOCTYPE a [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><event>&b;</event>'
EXCESSES = [
    ("rate", "big.json", None, "limit of 256 MB"),
    ("rate", "deep.json", lambda: "[" * 200_000, "nested"),
    (
        "rate",
        "many.json",
        lambda: '{"rms":[' + "{}," * 100_000 + "{}]}",
        "limit of 100000 certificates",
    ),
    (
        "rate",
        "tiny.json",
        lambda: '{"rms":[' + "{}," * 12_000_000 + "{}]}",
        "too many small objects",
    ),
    ("rate", "long.csv", lambda: "a,b\n" * 2_000_000, "limit of 100000 rows"),
    ("rate", "wide.csv", lambda: "a," * 2_000, "1000 columns"),
    ("rate", "bomb.xlsx", zip_bomb, "unpacks to more than"),
    ("check", "deep.toml", lambda: "a = " + "[" * 5000 + "]" * 5000, "nested deeper"),
    ("check", "dotted.toml", lambda: "a" + ".a" * 200_000 + " = 1", "nested deeper"),
    ("check", "big.toml", lambda: "#" * (3 << 20), "limit of 2 MB"),
    ("score", "entities.orcsc", lambda: ENTITIES, "entities are refused"),
    ("score", "deep.orcsc", lambda: "<a>" * 100_000, "nested deeper"),
    ("measure", "many.dxt", lambda: "<a>" + "<b/>" * 1_100_000, "elements"),
]
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (600 << 20, 600 << 20))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from ratingcore.cli.main import main
main()
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the caps on memory and time need Linux")
@pytest.mark.parametrize(
    ("command", "name", "content", "cause"), EXCESSES, ids=[e[1] for e in EXCESSES]
)
def test_the_limits_refuse_within_a_cap_on_memory_and_time(write, command, name, content, cause):
    path = write(name, content() if content else "")
    if content is None:
        with path.open("wb") as sparse:
            sparse.truncate(257 << 20)
    result = subprocess.run(
        [sys.executable, "-c", CAPPED, command, name], capture_output=True, text=True
    )
    assert result.returncode == 2, result.stderr
    assert result.stderr.startswith(f"error: {name}")
    assert cause in result.stderr
