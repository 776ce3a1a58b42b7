"""Long work on every core, with a count of how far it has got."""

import faulthandler
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor
from itertools import chain
from typing import Any, Generic, NamedTuple, TypeVar

from ratingcore.model.errors import InputError
from ratingcore.plugins.engine import Catalogue

T = TypeVar("T")

# Starting other processes takes a second or two.
_WORTH_SHARING_SECONDS = 3.0
# The first job pays for imports, so it says little about the rest.
_TRIED_ALONE = 2


class Job(NamedTuple, Generic[T]):
    """One that may crash is never run in this process. `if_crashed` is then its result."""

    work: Callable[[], T]
    if_crashed: T | None = None


def on_every_core(
    catalogue: Catalogue, doing: str, jobs: Iterable[Job[T]], count: int
) -> Iterator[T]:
    """Each job's result, in order. Only a few jobs are held at once."""
    # A server's worker has one core, and must leave no process behind when it is stopped.
    results = (job.work() for job in jobs) if catalogue.sent else _results(iter(jobs), count)
    catalogue.progress = (doing, 0, count)
    try:
        for done, result in enumerate(results, 1):
            catalogue.progress = (doing, done, count)
            yield result
    finally:
        catalogue.progress = None


def _results(jobs: Iterator[Job[T]], count: int) -> Iterator[T]:
    seconds: list[float] = []
    for done, job in enumerate(jobs):
        to_come = sum(seconds[1:]) / max(done - 1, 1) * (count - done)
        is_long = done >= _TRIED_ALONE and to_come > _WORTH_SHARING_SECONDS
        if is_long or job.if_crashed is not None:
            yield from _in_other_processes(chain([job], jobs))
            return
        began = time.perf_counter()
        result = job.work()
        seconds.append(time.perf_counter() - began)
        yield result


def _in_other_processes(jobs: Iterator[Job[T]]) -> Iterator[T]:
    """After a crash, the jobs that were under way are run one at a time, to tell whose it was."""
    under_way: deque[Job[T]] = deque()

    def begun() -> Iterator[Job[T]]:
        for job in jobs:
            under_way.append(job)
            yield job

    while True:
        try:
            for result in _parallel(begun()):
                under_way.popleft()
                yield result
            return
        except BrokenExecutor:
            while under_way:
                yield _alone(under_way.popleft())


def _alone(job: Job[T]) -> T:
    try:
        (result,) = _parallel([job])
    except BrokenExecutor:
        if job.if_crashed is None:
            raise InputError("the system stopped the work; it may have run out of memory") from None
        return job.if_crashed
    return result


def _parallel(jobs: Iterable[Job[T]]) -> Iterable[T]:
    # Unlike multiprocessing, it does not run the caller's script again in each process.
    import joblib

    # With one process it would use this one.
    parallel = joblib.Parallel(max(joblib.cpu_count(), 2), return_as="generator", batch_size=1)
    results: Iterable[T] = parallel(joblib.delayed(_quietly)(job.work) for job in jobs)
    return results


def _quietly(work: Callable[[], Any]) -> Any:
    faulthandler.disable()
    return work()
