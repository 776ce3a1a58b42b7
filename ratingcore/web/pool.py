"""Hands each request to a worker process, so that a slow one stalls no other."""

import logging
import os
import pickle
import secrets
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import cached_property

import anyio
import anyio.to_process

from ratingcore.web import calls, worker
from ratingcore.web.messages import Message, Reply, refusal
from ratingcore.web.pages import render
from ratingcore.web.site import Site

# More than there are cores, so that a few slow requests leave a worker free.
_WORKERS = min(2 * (os.cpu_count() or 1) + 2, 16)
_FIRST_PAGE = Message("sailor")
_log = logging.getLogger("ratingcore.web")


class Pool:
    def __init__(self, site: Site, seconds: float) -> None:
        self._site, self._seconds = site, seconds
        self._key, self._setup = secrets.token_hex(8), pickle.dumps(site.setup)

    @cached_property
    def _limiter(self) -> anyio.CapacityLimiter:
        return anyio.CapacityLimiter(_WORKERS)

    @asynccontextmanager
    async def warming(self, _app: object) -> AsyncIterator[None]:
        """Start two workers with the server, so that the first requests need not wait for them."""

        async def warm() -> None:
            with suppress(anyio.BrokenWorkerProcess):
                await self._run(self._setup, _FIRST_PAGE)

        async with anyio.create_task_group() as tasks:
            tasks.start_soon(warm)
            tasks.start_soon(warm)
            yield
            tasks.cancel_scope.cancel()

    async def answer(self, message: Message) -> Reply:
        # The first page is quick to make, and is asked for while the workers are still starting.
        if message == _FIRST_PAGE:
            return render.answer(self._site, message)
        if quick := calls.answer_if_quick(self._site, message):
            return quick
        try:
            reply = await self._run(None, message) or await self._run(self._setup, message)
        except anyio.BrokenWorkerProcess:
            return refusal(
                [
                    f"the request was stopped, as it needs over {self._seconds:g} seconds or too "
                    "much memory; ask for less, or use the command line"
                ]
            )
        if isinstance(reply, Reply):
            return reply
        _log.error("A request to %s failed.\n%s", message.route, reply and reply.traceback)
        return refusal(["ratingcore or a plugin has a fault; the server's log shows it"], 500)

    async def _run(self, setup: bytes | None, message: Message) -> Reply | worker.Fault | None:
        job = (self._key, setup, message, self._seconds)
        return await anyio.to_process.run_sync(
            worker.work, *job, cancellable=True, limiter=self._limiter
        )
