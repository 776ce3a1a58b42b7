"""Measures the server, on loopback: one warm call, and many clients with rule sets of their own.

    python benchmarks/serve.py FEED.json...

Memory is that of the server and its workers together, and needs Linux.
"""

import json
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.client import HTTPConnection
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from serving import Server, serving

PAIRS = 1000
CLIENTS, REQUESTS = 20, 2000
BUILT_IN = ("orc", "finrating", "greece", "usa")


def call(connection: HTTPConnection, path: str, arguments: object = None) -> tuple[int, bytes]:
    if arguments is None:
        connection.request("GET", f"/api/v1/{path}")
    else:
        body = json.dumps(arguments).encode()
        connection.request("POST", f"/api/v1/{path}", body, {"Content-Type": "application/json"})
    reply = connection.getresponse()
    return reply.status, reply.read()


def warm_call(server: Server, boat: str) -> tuple[float, float]:
    """The median seconds of rating one boat under every option of ORC's, and of an empty reply."""
    connection, rated, empty = HTTPConnection("127.0.0.1", server.port), [], []
    for _ in range(PAIRS):
        for times, arguments in ((rated, ("rate", {"boat": boat})), (empty, ("health",))):
            began = time.perf_counter()
            status, _ = call(connection, *arguments)
            times.append(time.perf_counter() - began)
            if status not in (200, 204):
                sys.exit(f"{arguments} gave {status}")
    return statistics.median(rated), statistics.median(empty)


def client(server: Server, number: int, boat: str, count: int) -> tuple[int, int]:
    """Its errors and its wrong answers. Every client's rule set has the same id."""
    connection, errors, mixed = HTTPConnection("127.0.0.1", server.port, timeout=120), 0, 0
    for turn in range(count):
        tot, parent = 5000 + 200 * number + turn, BUILT_IN[number % len(BUILT_IN)]
        option = {"id": "own", "formula": f"{tot} / 10000", "gives": "tot"}
        rules = {"id": "club", "extends": parent, "options": [option]}
        status, body = call(connection, "rate", {"rules": rules, "boat": boat, "option": "own"})
        if status != 200:
            errors += 1
        elif json.loads(body)["boats"][0]["handicaps"][0]["tot"] != tot / 10000:
            mixed += 1
    return errors, mixed


def load(server: Server, boat: str, requests: int) -> tuple[int, int]:
    with ThreadPoolExecutor(CLIENTS) as clients:
        each = requests // CLIENTS
        found = list(clients.map(lambda n: client(server, n, boat, each), range(CLIENTS)))
    return sum(errors for errors, _ in found), sum(mixed for _, mixed in found)


def megabytes(server: Server) -> float:
    total = 0
    for status in Path("/proc").glob("[0-9]*/status"):
        with suppress(OSError):
            fields = dict(line.split(":", 1) for line in status.read_text().splitlines())
            if server.process.pid in (int(fields["Pid"]), int(fields["PPid"])):
                total += int(fields.get("VmRSS", "0").split()[0])
    return total / 1024


def main(feeds: list[str]) -> None:
    with serving(*feeds) as server:
        boat = server.get("api/v1/boats?limit=1").json()["boats"][0]["ref"]
        # This starts every worker, and so takes the memory that they need.
        load(server, boat, REQUESTS // 2)
        before, began = megabytes(server), time.perf_counter()
        errors, mixed = load(server, boat, REQUESTS)
        seconds, after = time.perf_counter() - began, megabytes(server)
        rated, empty = warm_call(server, boat)
    print(f"rate one boat / an empty reply: {rated / empty:.2f}  target 3", end="  ")
    print(f"({1000 * rated:.2f} and {1000 * empty:.2f} ms)")
    print(f"{REQUESTS} requests from {CLIENTS} clients in {seconds:.0f} s:", end=" ")
    print(f"{errors} errors, {mixed} mixed answers")
    print(f"memory before and after them: {before:.0f} and {after:.0f} MB")
    sys.exit(bool(errors or mixed))


if __name__ == "__main__":
    main(sys.argv[1:])
