import gc
import socket
import threading
import webbrowser
from contextlib import suppress
from typing import Any

import click

import ratingcore
from ratingcore.cli import common

_USUAL_PORT = 8000
_EVERY_ADDRESS = ("0.0.0.0", "::")
_LIMIT = click.FloatRange(0, 100_000, min_open=True)


@click.command("serve")
@click.argument("feeds", nargs=-1, type=common.FILE)
@click.option(
    "--rules", multiple=True, type=common.FILE, help="Load a rule set from this TOML file."
)
@click.option("--ruleset", "-r", metavar="ID", help="The rule set of a request that names none.")
@click.option("--encoding", metavar="NAME", help="The code page of files that are not UTF-8.")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port", type=click.IntRange(0, 65535), help="Default: 8000, or else any that is free."
)
@click.option("--no-browser", is_flag=True, help="Do not open the page.")
@click.option(
    "--allow-host", "hosts", multiple=True, metavar="NAME", help="Answer to this host name too."
)
@click.option(
    "--allow-origin",
    "origins",
    multiple=True,
    metavar="URL",
    help="Let this site's pages call the API.",
)
@click.option(
    "--size-limit",
    type=_LIMIT,
    default=32,
    show_default=True,
    metavar="MB",
    help="The largest request.",
)
@click.option(
    "--time-limit",
    type=_LIMIT,
    default=10,
    show_default=True,
    metavar="SECONDS",
    help="The longest work on one request.",
)
def command(
    feeds: tuple[str, ...], host: str, port: int | None, no_browser: bool, **given: Any
) -> None:
    """Start the web page and the HTTP API. Without FEEDS, it has an invented fleet."""
    import uvicorn

    from ratingcore.web.guard import ANY_ADDRESS

    context = click.get_current_context()
    given["rules"] = (*context.meta.get("rules", ()), *given["rules"])
    given["hosts"] += (ANY_ADDRESS, socket.gethostname()) if host in _EVERY_ADDRESS else (host,)
    try:
        app = ratingcore.create_app(feeds, **given)
        listener = _listen(host, port)
    except ratingcore.InputError as error:
        common.tell(error.problems, "error: ")
        context.exit(common.BAD_INPUT)
    fleet = app.state.site.fleet()
    common.tell((*fleet.notices, *fleet.rejected))
    address = _address(host, listener.getsockname()[1])
    click.echo(
        f"ratingcore is at {address} with {len(fleet)} certificates. Press Ctrl+C to stop it."
    )
    if not no_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    # A command is short and seldom looks for cycles, but a server must.
    gc.set_threshold(700, 10, 10)
    settings = uvicorn.Config(
        app, log_level="warning", access_log=False, server_header=False, timeout_graceful_shutdown=3
    )
    with suppress(KeyboardInterrupt):
        uvicorn.Server(settings).run([listener])


def _listen(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    if port is None:
        with suppress(ratingcore.InputError):
            return _listen(host, _USUAL_PORT)
    try:
        listener = socket.create_server((host, port or 0), family=family, backlog=1024)
    except (OSError, UnicodeError, TypeError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise ratingcore.InputError(
            f"cannot listen on {host}, port {port or 0}: {cause}; give another --port or --host"
        ) from None
    # Each connection takes this from it. Without it, every reply waits 40 ms between its two parts.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _address(host: str, port: int) -> str:
    if host in _EVERY_ADDRESS:
        host = "localhost"
    if ":" in host:
        host = f"[{host}]"
    return f"http://{host}:{port}/"
