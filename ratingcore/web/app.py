"""The ASGI application."""

import json
from collections.abc import Iterable
from functools import cache, partial
from importlib.resources import files
from typing import Any

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from ratingcore.api.common import Certificates, Several
from ratingcore.io.limits import MEGABYTE
from ratingcore.model.errors import InputError
from ratingcore.web.calls import CALLS
from ratingcore.web.guard import Guard, read_body, response_of
from ratingcore.web.messages import JSON, Message, Reply, refusal
from ratingcore.web.pages.render import PAGES
from ratingcore.web.pool import Pool
from ratingcore.web.site import INVENTED_FLEET, Site, read_setup

# By name, the package and the folder of each file that is served, and its type.
_STATIC = {
    "app.js": ("ratingcore.web", "static/", "text/javascript"),
    "app.css": ("ratingcore.web", "static/", "text/css"),
    "icon.svg": ("ratingcore.web", "static/", "image/svg+xml"),
    "invented-race.csv": ("ratingcore.web", "static/", "text/csv"),
    INVENTED_FLEET: ("ratingcore.web", "static/", JSON),
    "report.css": ("ratingcore.reports", "", "text/css"),
}


def create_app(
    certificates: Certificates = (),
    *,
    rules: Several = (),
    ruleset: str | None = None,
    encoding: str | None = None,
    hosts: Iterable[str] = (),
    origins: Iterable[str] = (),
    size_limit: float = 32,
    time_limit: float = 10,
) -> Any:
    """Make the HTTP API and the web page, as an ASGI application to run or to mount in your own.

    It starts worker processes, which import your main script. So start your server only under
    `if __name__ == "__main__":`.

    Args:
        certificates: The feeds in which boats are found. By default, an invented fleet.
        rules: Your own rule sets.
        ruleset: The rule set of a request that names none. By default, the last of `rules`.
        encoding: The code page of files that are not UTF-8.
        hosts: The host names that it answers to, beside those of loopback.
        origins: Other sites whose pages may call it, such as "https://club.example".
        size_limit: The largest request, in megabytes.
        time_limit: The longest work on one request, in seconds.

    Returns:
        The application.

    Raises:
        InputError: A file has a fault, or a limit is not above 0.

    Example:
        >>> callable(ratingcore.create_app("examples/fleet.json", hosts=["rating.example"]))
        True
    """
    if not (size_limit > 0 and 0 < time_limit < 1e6):
        raise InputError("the limits on size and time must be above 0")
    site = Site(read_setup(certificates, rules, ruleset, encoding))
    site.fleet()
    pool = Pool(site, time_limit)
    answer = partial(_answer, pool, int(size_limit * MEGABYTE))
    routes = [
        Route(f"/api/v1/{name}", partial(answer, name), methods=[call.method])
        for name, call in CALLS.items()
    ]
    routes += [
        Route("/api/v1/health", _health),
        Route("/openapi.json", _openapi),
        *(
            Route(f"/{page.path}", partial(answer, name), methods=["GET", "POST"])
            for name, page in PAGES.items()
        ),
        *(Route(f"/static/{name}", partial(_static, name)) for name in _STATIC),
    ]
    app = Starlette(
        routes=routes,
        lifespan=pool.warming,
        middleware=[Middleware(Guard, _listed(hosts), _listed(origins))],
        exception_handlers={HTTPException: _no_such_route},
    )
    app.router.redirect_slashes = False
    app.state.site = site
    return app


def _listed(names: Iterable[str]) -> list[str]:
    if isinstance(names, str):
        return [names]
    return list(names)


async def _answer(pool: Pool, most_bytes: int, route: str, request: Request) -> Response:
    query = request.scope["query_string"]
    if request.method != "POST":
        return response_of(await pool.answer(Message(route, "", query)))
    if query and route in CALLS:
        return response_of(refusal(["give the arguments in the body, and not in the address"]))
    body = await read_body(request, most_bytes)
    if isinstance(body, Reply):
        return response_of(body)
    return response_of(
        await pool.answer(Message(route, request.headers.get("content-type", ""), body))
    )


async def _health(_request: Request) -> Response:
    return Response(status_code=204)


def _openapi(_request: Request) -> Response:
    return Response(_openapi_text(), media_type=JSON)


@cache
def _openapi_text() -> str:
    from ratingcore.web.openapi import openapi

    return json.dumps(openapi(), indent=1)


async def _static(name: str, _request: Request) -> Response:
    package, folder, kind = _STATIC[name]
    return Response(files(package).joinpath(folder + name).read_bytes(), media_type=kind)


async def _no_such_route(_request: Request, error: Any) -> Response:
    response = response_of(
        refusal([f"{error.detail}; openapi.json lists the routes"], error.status_code)
    )
    response.headers.update(error.headers or {})
    return response
