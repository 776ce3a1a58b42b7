"""Long work on every core, with a count of how far it has got."""

import time
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, TypeVar

from ratingcore.plugins.engine import Catalogue

T = TypeVar("T")

# Starting other processes takes a second or two.
_WORTH_SHARING_SECONDS = 3.0
# The first job pays for imports, so it says little about the rest.
_TRIED_ALONE = 2


def on_every_core(
    catalogue: Catalogue,
    doing: str,
    function: Callable[..., T],
    jobs: Iterable[tuple[Any, ...]],
    count: int,
) -> Iterator[T]:
    """The function's result for each tuple of arguments, in order. Only a few are held at once."""
    catalogue.progress = (doing, 0, count)
    try:
        for done, result in enumerate(_results(catalogue, function, iter(jobs), count), 1):
            catalogue.progress = (doing, done, count)
            yield result
    finally:
        catalogue.progress = None


def _results(
    catalogue: Catalogue, function: Callable[..., T], jobs: Iterator[tuple[Any, ...]], count: int
) -> Iterator[T]:
    quickest = float("inf")
    for job in islice(jobs, _TRIED_ALONE):
        began = time.perf_counter()
        result = function(*job)
        quickest = min(quickest, time.perf_counter() - began)
        yield result
    # A server's worker has one core, and must leave no process behind when it is stopped.
    if catalogue.sent or not quickest * (count - _TRIED_ALONE) > _WORTH_SHARING_SECONDS:
        yield from (function(*job) for job in jobs)
        return
    # Unlike multiprocessing, it does not run the caller's script again in each process.
    import joblib

    parallel = joblib.Parallel(n_jobs=-1, return_as="generator")
    yield from parallel(joblib.delayed(function)(*job) for job in jobs)
