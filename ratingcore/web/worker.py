"""What runs in a worker process. A request that takes too long ends its process, and no other."""

import faulthandler
import gc
import os
import pickle
import signal
import traceback
from typing import NamedTuple

from ratingcore.model.lookup import match_key, natural_key
from ratingcore.model.words import header_key
from ratingcore.web import calls
from ratingcore.web.messages import Message, Reply
from ratingcore.web.pages import render
from ratingcore.web.site import Site

_BYTES_OF_A_LARGE_REQUEST = 100_000
# By their keys, the sites that this process has been given. It lives only as long as its server.
_sites: dict[str, Site] = {}


class Fault(NamedTuple):
    """A fault of ours or of a plugin, for the server's log."""

    traceback: str


def work(key: str, setup: bytes | None, message: Message, seconds: float) -> Reply | Fault | None:
    """None asks for the setup, which is large and so is sent only once to each process."""
    if key not in _sites:
        if setup is None:
            return None
        _sites[key] = _started(setup)
    if message.route not in calls.CALLS:
        # On a new machine this first lists the fonts, which must not count against the time limit.
        import ratingcore.reports.charts  # noqa: F401
    with open(os.devnull, "w") as nowhere:
        # This timer needs no turn from the interpreter, so it stops even a library's own loop.
        faulthandler.dump_traceback_later(seconds, exit=True, file=nowhere)
        try:
            if message.route in calls.CALLS:
                return calls.answer(_sites[key], message)
            return render.answer(_sites[key], message)
        except Exception:
            return Fault(traceback.format_exc())
        finally:
            faulthandler.cancel_dump_traceback_later()
            if len(message.body) > _BYTES_OF_A_LARGE_REQUEST:
                _forget_names()


def _started(setup: bytes) -> Site:
    # Ctrl+C reaches every process of the terminal, and the server ends its workers itself.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    site = Site(pickle.loads(setup))
    site.fleet()
    gc.freeze()
    return site


def _forget_names() -> None:
    """These caches limit the number of their texts, but not their length."""
    for cached in (match_key, natural_key, header_key):
        cached.cache_clear()
