"""Shows that a long run is alive, on a terminal only."""

from __future__ import annotations

import sys
import threading
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ratingcore import Engine

# A short run ends before this, and so never pays for importing rich.
_QUIET_SECONDS = 0.7
_REFRESH_SECONDS = 0.1


class Progress:
    def __init__(self, title: str) -> None:
        self._title = title
        self._done = threading.Event()
        self._thread: threading.Thread | None = None

    def watch(self, engine: Engine) -> None:
        if sys.stderr.isatty():
            self._thread = threading.Thread(target=self._show, args=(engine,), daemon=True)
            self._thread.start()

    def stop(self) -> None:
        self._done.set()
        if self._thread:
            self._thread.join()

    def _show(self, engine: Engine) -> None:
        if self._done.wait(_QUIET_SECONDS):
            return
        from rich import console, progress

        from ratingcore.plugins.engine import catalogue_of

        columns = (
            progress.SpinnerColumn("line"),
            "{task.description}",
            progress.TimeElapsedColumn(),
        )
        terminal = console.Console(stderr=True)
        with progress.Progress(
            *columns, console=terminal, transient=True, redirect_stdout=False
        ) as bar:
            task = bar.add_task(self._title, total=None)
            while not self._done.wait(_REFRESH_SECONDS):
                catalogue = catalogue_of(engine)
                said = f"{len(catalogue.inputs)} files read"
                if counted := catalogue.progress:
                    said = "{1} of {2} {0}".format(*counted)
                bar.update(task, description=f"{self._title}: {said}")
