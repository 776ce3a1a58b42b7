"""A request reads no file of the server's, meets no other request, and cannot hold it up."""

import html
import json
import os
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
import requests
from samples import workbook
from serving import serving

from conftest import ROOT
from ratingcore.web import calls
from ratingcore.web.messages import Message
from ratingcore.web.site import Site, read_setup

EXAMPLES = ROOT / "examples"
RACE = {"option": "aph", "finishes": [{"boat": "Tern", "elapsed": 5000}]}
TERN = {"certificate": {"boat": "Tern"}}


def naming(name):
    """Every place where a request can name a file. Each is given a file of the right kind."""
    feed, table, boat = name("fleet.json"), name("finrating-table.csv"), name("boats/tern.toml")
    crew, sheet, book = (
        name("boats/weigh-in.csv"),
        name("event/race1.csv"),
        name("regatta/regatta.xlsx"),
    )
    listed = {"boats": [{"boat": "Tern"}]}
    boats = [
        boat, book, [boat], {"boats": [boat]}, {"boats": f"{book}#boats"},
        {"certificate": {"file": feed, "boat": "Tern"}},
        {"table_boat": {"file": table, "type": "Invented Cruiser 29"}},
        TERN | {"crew": crew}, TERN | {"sails": name("boats/gannet-sails.csv")},
        TERN | {"sails": name("boats/tern.dxt")},
        listed | {"certificates": feed}, listed | {"table": table}, listed | {"crew": crew},
        listed | {"sails": f"{book}#sails"},
    ]  # fmt: skip
    protest = {"boat": "Tern", "certificate": {"file": feed, "boat": "Tern"}}
    marks = [{"lat": lat, "lon": 0} for lat in (0, 0.1)]
    course = {"start": "2026-05-09T10:00Z", "marks": marks, "land": False}
    routed = {"method": "weather-routing", "course": course, "finishes": RACE["finishes"]}
    events = [
        {"certificates": [feed]}, {"certificates": [{"rms": []}, feed]}, {"entries": book},
        {"table": table, "entries": [{"name": "A", "type": "B"}]},
        {"ruleset": "phrf", "facts": sheet, "races": [{"finishes": RACE["finishes"]}]},
        {"races": [{"finishes": sheet}]}, {"races": [RACE | {"predicted": sheet}]},
        {"protests": [protest]},
        {"races": [routed | {"course": name("saronic/course.toml"), "weather": sheet}]},
        {"races": [routed | {"weather": name("saronic/may")}]},
        {"races": [routed | {"weather": name("saronic/wind.csv")}]},
    ]  # fmt: skip
    for call in ("rate", "audit", "divide"):
        yield from ((call, {"certificates": each}) for each in (feed, [feed], name("regatta")))
    yield from (("rate", {"rules": each}) for each in (name("solent.toml"), [name("solent.toml")]))
    yield "rate", {"ruleset": "phrf", "facts": sheet}
    yield "rate", {"ruleset": "phrf", "certificates": {"certificate": {"file": feed}}}
    yield from (("check", {"boats": each}) for each in boats)
    yield from (
        ("measure", {"boat": each}) for each in (boat, book, name("boats/gannet-sails.csv"))
    )
    yield from (("score", {"event": {"races": [RACE]} | each}) for each in events)
    yield "score", {"event": name("event/spring-cup.toml")}
    yield "protest", {"certificate": feed, "measured": feed, "boat": "Tern"}


NAMES = {
    "relative": str,
    "absolute": lambda file: str(EXAMPLES / file),
    "upwards": lambda file: f"../examples/{file}",
    "address": lambda file: (EXAMPLES / file).as_uri(),
}


@pytest.mark.parametrize("form", NAMES)
def test_no_key_names_a_file_of_the_servers(server, form):
    for call, arguments in naming(NAMES[form]):
        answer = server.post(call, arguments)
        said = " ".join(answer.json().get("problems", ()))
        assert answer.status_code == 422, (call, arguments)
        assert "among those that were sent" in said or "not a kind of file" in said, arguments


_watching = []
sys.addaudithook(lambda event, arguments: _watching and _watching[0](event, arguments))


def test_no_request_so_much_as_looks_at_the_disk(monkeypatch):
    """An answer could otherwise tell whether a file exists."""
    site, touched = Site(read_setup((), (), None, None)), []

    def watch(event, arguments):
        if event in ("open", "os.listdir", "os.scandir", "stat") and "examples" in str(
            arguments[0]
        ):
            touched.append((event, arguments[0]))

    for name in ("stat", "lstat"):
        real = getattr(os, name)
        monkeypatch.setattr(
            os, name, lambda path, *a, real=real, **k: watch("stat", [path]) or real(path, *a, **k)
        )
    _watching.append(watch)
    try:
        for call, arguments in naming(NAMES["absolute"]):
            calls.answer(site, Message(call, "application/json", json.dumps(arguments).encode()))
        assert touched == []
        (EXAMPLES / "fleet.json").read_bytes()
        assert touched
    finally:
        _watching.clear()


def test_an_uploads_own_name_and_a_workbooks_lead_nowhere(server):
    boat = (EXAMPLES / "boats/gannet.toml").read_bytes()
    for name in ("boats/gannet.toml", str(EXAMPLES / "boats/gannet.toml"), "..\\gannet.toml"):
        problems = server.post("check", files={"boats": (name, boat)}).json()["problems"]
        assert "fleet.json: no such file among" in problems[0]
    sheets = {"event": [["certificates", "fleet.json"]], "boats": [["boat"], ["Tern"]]}
    problems = server.post("check", files={"boats": ("r.xlsx", workbook([], **sheets))}).json()
    assert "fleet.json: no such file among" in problems["problems"][0]
    page = requests.post(
        f"{server.url}measurer", files={"files": ("boats/g.toml", boat)}, timeout=60
    )
    assert "fleet.json: no such file among" in html.unescape(page.text)


@pytest.mark.parametrize("path", ["static/..%2fapp.py", "static/%2e%2e/app.py", "fleet.json"])
def test_only_the_pages_own_files_are_served(server, path):
    assert server.get(path).status_code == 404


def test_one_requests_rules_reach_no_other(server):
    def rated(factor):
        option = {"id": "own", "formula": f"{factor} / 100", "gives": "tot"}
        rules = {"id": "club", "extends": "orc", "options": [option]}
        answer = server.post("rate", {"rules": [rules], "boat": "Tern", "option": "own"})
        return answer.json()["boats"][0]["handicaps"][0]["tot"]

    with ThreadPoolExecutor(3) as clients:
        assert list(clients.map(rated, range(80, 110))) == [n / 100 for n in range(80, 110)]
    assert server.post("rate", {"ruleset": "club"}).status_code == 422
    assert '"club"' not in server.get("api/v1/rulesets").text


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:8000"}, 204),
        ({"Host": "[::1]:8000"}, 204),
        ({"Host": "other.example"}, 400),
        ({"Host": "localhost.other.example"}, 400),
        ({"Host": "other.example@localhost"}, 400),
        ({"Host": "localhost:8000", "Origin": "http://localhost:8000"}, 204),
        ({"Host": "localhost:8000", "Origin": "http://localhost:9000"}, 403),
        ({"Origin": "https://other.example"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_a_request_from_another_site_is_refused(server, headers, status):
    answer = server.get("api/v1/health", headers=headers)
    assert answer.status_code == status
    assert "default-src 'none'" in answer.headers["Content-Security-Policy"]
    assert "Access-Control-Allow-Origin" not in answer.headers


@pytest.fixture(scope="module")
def strict():
    allowed = ["--allow-host", "rating.example", "--allow-origin", "https://club.example"]
    with serving("--size-limit", 0.5, "--time-limit", 3, *allowed) as running:
        yield running


def test_an_office_may_allow_its_own_host_and_site(strict):
    headers = {"Host": "rating.example", "Origin": "https://club.example"}
    answer = strict.post("rate", {"boat": "Tern"}, headers=headers)
    assert answer.json()["boats"][0]["name"] == "Tern"
    asked = requests.options(f"{strict.url}api/v1/rate", headers=headers, timeout=60)
    for each in (answer, asked):
        assert each.headers["Access-Control-Allow-Origin"] == "https://club.example"


@contextmanager
def begun(server, headers, body=b""):
    """A request whose body is still to come."""
    with socket.create_connection(("127.0.0.1", server.port), timeout=60) as connection:
        head = f"POST /api/v1/rate HTTP/1.1\r\nHost: localhost\r\n{headers}\r\n\r\n"
        connection.sendall(head.encode() + body)
        yield connection


def test_an_oversize_request_is_refused_before_it_has_all_come(strict):
    with begun(strict, "Content-Length: 1000000000") as connection:
        assert connection.recv(12) == b"HTTP/1.1 413"
    chunks = b"10000\r\n%b\r\n" % (b" " * 0x10000) * 9
    with begun(strict, "Transfer-Encoding: chunked", chunks) as connection:
        assert connection.recv(12) == b"HTTP/1.1 413"
    assert "limit of 0.5 MB" in strict.post("rate", data=b" " * 3_000_000).json()["problems"][0]


def test_a_request_that_stalls_is_refused_while_others_are_served(strict):
    with begun(strict, "Content-Length: 100", b"{") as connection:
        assert strict.post("audit", {}).status_code == 200
        assert connection.recv(12) == b"HTTP/1.1 422"


def test_a_slow_request_is_stopped_while_others_are_served(strict):
    """Each of 3,000 rankings scores 1,500 boats again, which would take many minutes."""
    entries = [{"name": f"B{n}", "tot": 1} for n in range(1500)]
    finishes = [{"boat": f"B{n}", "elapsed": 5000 + n} for n in range(1500)]
    rankings = [{"name": f"R{n}"} for n in range(3000)]
    races = [{"option": "custom", "finishes": finishes}]
    event = {"entries": entries, "races": races, "rankings": rankings}
    with ThreadPoolExecutor(1) as client:
        slow, served = client.submit(strict.post, "score", {"event": event}), 0
        while not slow.done():
            assert strict.post("score", {"event": {"races": [RACE]}}).status_code == 200
            served += 1
    assert (slow.result().status_code, served > 2) == (422, True)
    assert "needs over 3 seconds" in slow.result().json()["problems"][0]
