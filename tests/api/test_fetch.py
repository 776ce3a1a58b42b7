"""`fetch`, against a server of the test's own on loopback. ORC's own is never called."""

import codecs
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest

import invented
from ratingcore.api import fetch

ASKED = ("INV", "--year", 2026)
FEED = codecs.BOM_UTF8 + json.dumps({"rms": [invented.certificate(n) for n in (1, 2)]}).encode()


class Service(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.queries.append(dict(parse_qsl(urlsplit(self.path).query)))
        status, body, length = self.server.replies[: len(self.server.queries)][-1]
        if status is None:
            self.server.is_over.wait(30)
            return
        self.send_response(status)
        if length:
            self.send_header("Content-Length", str(length))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def fetching(run, monkeypatch):
    """Run the command against a service that gives these replies, and then repeats the last."""
    monkeypatch.setattr(fetch, "_PAUSES_SECONDS", (0, 0))
    monkeypatch.setenv("no_proxy", "*")
    with ThreadingHTTPServer(("127.0.0.1", 0), Service) as server:
        server.queries, server.is_over = [], threading.Event()
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()

        def fetched(replies, *arguments, status=0):
            server.replies = replies
            url = f"http://127.0.0.1:{server.server_port}/WPub.dll"
            return run("fetch", *arguments, "--url", url, status=status).output, server.queries

        yield fetched
        server.is_over.set()
        server.shutdown()


def test_a_feed_is_saved_as_it_came(fetching, here, run):
    output, queries = fetching([(200, FEED, len(FEED))], "inv", "--year", 2026)
    assert (output, (here / "INV.json").read_bytes()) == ("INV.json: 2 certificates.\n", FEED)
    assert queries == [
        {"action": "DownRMS", "CountryId": "INV", "ext": "json", "Family": "1", "VPPYear": "2026"}
    ]
    assert "Invented 2" in run("rate", "INV.json").stdout


def test_one_certificate_is_asked_for_by_its_reference(fetching, here):
    _, queries = fetching([(200, FEED, 0)], "--ref", "INVENTED001")
    assert queries == [{"action": "DownBoatRMS", "RefNo": "INVENTED001", "ext": "json"}]
    assert (here / "INVENTED001.json").exists()


def test_a_passing_fault_gets_another_try(fetching, here):
    _, queries = fetching([(503, b"", 0), (200, FEED[:900], len(FEED)), (200, FEED, 0)], *ASKED)
    assert (len(queries), (here / "INV.json").read_bytes()) == (3, FEED)


@pytest.mark.parametrize(
    ("reply", "cause", "tries"),
    [
        ((200, b"", 0), "the reply is empty", 3),
        ((200, codecs.BOM_UTF8, 0), "the reply is empty", 3),
        ((200, FEED, len(FEED) + 1), "the reply is cut short", 3),
        ((200, FEED[:900], 0), "the feed is cut short", 3),
        ((200, b"<html>Log in to the marina's network</html>", 0), "no feed", 3),
        ((200, b'{"rms": []}', 0), "holds no certificates", 3),
        ((200, b'{"error": "busy"}', 0), "not an ORC feed", 3),
        ((200, b'{"rms": [{"error": "busy"}]}', 0), "no feed", 3),
        ((404, b"", 0), "the server answers 404", 1),
        ((None, b"", 0), "timed out", 3),
    ],
)
def test_a_bad_reply_never_replaces_a_good_file(fetching, write, reply, cause, tries):
    good = write("INV.json", FEED)
    wait = 0.2 if reply[0] is None else 30
    output, queries = fetching([reply], *ASKED, "--timeout", wait, status=2)
    assert cause in output
    assert "INV.json is as it was" in output
    assert (good.read_bytes(), len(queries)) == (FEED, tries)


def test_a_feed_of_another_year_or_family_is_told_and_the_old_one_kept(fetching, write, here):
    write("INV-DH.json", "old")
    output, queries = fetching([(200, FEED, 0)], "INV", "--family", "dh", "--year", 2024)
    assert (queries[0]["Family"], (here / "INV-DH.json.1.bak").read_text()) == ("3", "old")
    assert "2024 was asked for, and the certificates are of 2026" in output
    assert "DH was asked for" in output


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        (["Finland"], "use three letters"),
        ([], "either a country"),
        (["FIN", "-o", "no/x.json"], "folder"),
    ],
)
def test_a_slip_is_refused_before_anything_is_asked(fetching, arguments, error):
    output, queries = fetching([], *arguments, status=2)
    assert (error in output, queries) == (True, [])


def test_only_a_web_address_is_opened(run, here):
    output = run("fetch", "INV", "--url", (here / "fleet.json").as_uri(), status=2).output
    assert "no web address" in output


def test_another_boats_certificate_is_not_saved(fetching, here):
    output, _ = fetching([(200, FEED, 0)], "--ref", "ZZZ", status=2)
    assert ("has no certificate ZZZ" in output, (here / "ZZZ.json").exists()) == (True, False)
