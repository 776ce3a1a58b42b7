"""What every request must pass, and the headers that every reply has."""

import ipaddress
from collections.abc import Collection
from urllib.parse import quote, urlsplit

import anyio
from starlette.datastructures import Headers
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ratingcore.io.limits import MEGABYTE
from ratingcore.web.messages import REFUSED, Reply, refusal

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = [
    (b"content-security-policy", _POLICY.encode()),
    (b"x-content-type-options", b"nosniff"),
    (b"referrer-policy", b"same-origin"),
    (b"cache-control", b"no-store"),
]
_PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, POST",
    "Access-Control-Allow-Headers": "Content-Type",
}
# A body may pause this long, and must then keep up this rate, which a poor mobile signal does.
_PATIENCE_SECONDS, _SLOWEST_BYTES_PER_SECOND = 5, 10_000
# It stands for any IP address. No page of another site can have one of ours as its own host.
ANY_ADDRESS = "0.0.0.0"


def response_of(reply: Reply) -> Response:
    headers = {}
    if reply.file_name:
        headers["Content-Disposition"] = (
            f"attachment; filename*=UTF-8''{quote(reply.file_name, safe='')}"
        )
    return Response(reply.body, reply.status, headers, reply.content_type)


class Guard:
    """Refuses a request that a page of another site has made a browser send."""

    def __init__(self, app: ASGIApp, hosts: Collection[str], origins: Collection[str]) -> None:
        self._app = app
        self._hosts = {"localhost", *(_host_name(host) or host for host in hosts)}
        self._origins = {origin.casefold().rstrip("/") for origin in origins}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        headers, added = Headers(scope=scope), _HEADERS
        host, origin = headers.get("host", ""), headers.get("origin")
        app = self._app
        if not self._is_ours(host):
            problem = f'this server does not answer to the host "{host}"; see --allow-host'
            app = response_of(refusal([problem], 400))
        elif origin is not None and origin.casefold() in self._origins:
            added = [
                *added,
                (b"access-control-allow-origin", origin.encode()),
                (b"vary", b"Origin"),
            ]
            if scope["method"] == "OPTIONS":
                app = Response(status_code=204, headers=_PREFLIGHT)
        elif origin is not None and origin.casefold().partition("://")[2] != host.casefold():
            problem = f'pages of "{origin}" may not call this server; see --allow-origin'
            app = response_of(refusal([problem], 403))

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *added]
            await send(message)

        await app(scope, receive, send_with_headers)

    def _is_ours(self, host: str) -> bool:
        name = _host_name(host)
        if name in self._hosts:
            return True
        try:
            return ipaddress.ip_address(name).is_loopback or ANY_ADDRESS in self._hosts
        except ValueError:
            return False


def _host_name(host: str) -> str:
    if "@" in host or "/" in host:
        return ""
    try:
        return urlsplit(f"//{host}").hostname or ""
    except ValueError:
        return ""


async def read_body(request: Request, most_bytes: int) -> bytes | Reply:
    """The body, or else the refusal of one that is too large or comes too slowly."""
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and int(declared[:19]) > most_bytes:
        return _too_large(most_bytes)
    parts, size, began = [], 0, anyio.current_time()
    try:
        with anyio.fail_after(_PATIENCE_SECONDS) as timer:
            async for part in request.stream():
                parts.append(part)
                size += len(part)
                if size > most_bytes:
                    return _too_large(most_bytes)
                due = min(began + size / _SLOWEST_BYTES_PER_SECOND, anyio.current_time())
                timer.deadline = due + _PATIENCE_SECONDS
    except (TimeoutError, ClientDisconnect):
        return refusal(["the request came too slowly, or was cut short; send it again"], REFUSED)
    return b"".join(parts)


def _too_large(most_bytes: int) -> Reply:
    limit = f"{most_bytes / MEGABYTE:g} MB"
    return refusal([f"the request is larger than this server's limit of {limit}; send less"], 413)
