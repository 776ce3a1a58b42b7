"""Runs a real server on loopback, for the tests and the benchmark."""

import re
import signal
import subprocess
import sys
from contextlib import contextmanager
from typing import NamedTuple

import requests


class Server(NamedTuple):
    url: str
    process: subprocess.Popen

    @property
    def port(self):
        return int(self.url.rstrip("/").rpartition(":")[2])

    def get(self, path, **more):
        return requests.get(self.url + path, timeout=120, **more)

    def post(self, call, arguments=None, **more):
        return requests.post(f"{self.url}api/v1/{call}", json=arguments, timeout=120, **more)


def serving(*arguments, folder=None):
    command = [sys.executable, "-m", "ratingcore", "serve", "--port", "0", "--no-browser"]
    return running([*command, *map(str, arguments)], folder)


@contextmanager
def running(command, folder=None):
    """The first line that the command prints has the server's address."""
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Server(re.search(r"http://\S+", process.stdout.readline())[0], process)
        finally:
            process.send_signal(signal.SIGTERM)
            process.wait(30)
