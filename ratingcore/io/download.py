"""Downloading one file, with time-outs. Only `fetch` uses it."""

import time
from http.client import HTTPException
from urllib.error import HTTPError, URLError
from urllib.parse import urlsplit
from urllib.request import Request, urlopen

from ratingcore.io import limits
from ratingcore.model.errors import InputError

# A whole download may take this many times as long as one wait for a reply.
_WAITS_IN_A_DOWNLOAD = 10
_WORTH_ANOTHER_TRY = (408, 429, 500, 502, 503, 504)
_CHUNK = 1 << 16


class PassingError(InputError):
    """A fault that another try may not have."""


def download(url: str, seconds: float, user_agent: str) -> bytes:
    """`seconds` is the longest wait for the server to connect, or to send more."""
    try:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise InputError("it is no web address; begin it with https://")
        with urlopen(Request(url, headers={"User-Agent": user_agent}), timeout=seconds) as reply:
            data, due = bytearray(), time.monotonic() + seconds * _WAITS_IN_A_DOWNLOAD
            while part := reply.read1(_CHUNK):
                data += part
                if len(data) > limits.FEED_BYTES:
                    raise InputError("the reply is too large for a feed")
                if time.monotonic() > due:
                    raise PassingError("the reply comes too slowly")
            if reply.length:
                raise PassingError("the reply is cut short")
    except InputError:
        raise
    except HTTPError as error:
        with error:
            kind = PassingError if error.code in _WORTH_ANOTHER_TRY else InputError
            raise kind(f"the server answers {error.code} {error.reason}") from None
    except ValueError as error:
        raise InputError(f"it is no web address: {error}") from None
    except (OSError, HTTPException) as error:
        cause = error.reason if isinstance(error, URLError) else error
        raise PassingError(
            f"no whole reply came ({getattr(cause, 'strerror', None) or cause})"
        ) from None
    return bytes(data)
