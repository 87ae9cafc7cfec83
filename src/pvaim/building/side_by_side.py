"""Runs independent jobs on all cores. HiGHS lets go of the interpreter, so threads suffice."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from typing import Protocol, TypeVar

from pvaim.core import progress

Job = TypeVar("Job")
Done = TypeVar("Done")
DOING = "Designing"
_POLL_S = 0.2


class Runner(Protocol):
    """Like `map`: the results in the jobs' order. The function and the jobs can be pickled."""

    def __call__(self, work: Callable[[Job], Done], jobs: Sequence[Job], /) -> Iterable[Done]: ...


class _Stopper(threading.Event):
    """Listens to a worker's progress only to end its work once nobody waits for it."""

    def report(self, doing: str, share: float | None) -> None:
        if self.is_set():
            raise CancelledError

    def announce(self, message: str) -> None:
        pass


def on_threads(work: Callable[[Job], Done], jobs: Sequence[Job], /) -> Iterator[Done]:
    if len(jobs) == 1:
        yield work(jobs[0])
        return
    stopper = _Stopper()

    def stoppable(job: Job) -> Done:
        with progress.listening(stopper):
            return work(job)

    pool = ThreadPoolExecutor(min(_cores(), len(jobs)))
    try:
        futures = [pool.submit(stoppable, job) for job in jobs]
        for future in futures:
            while True:
                progress.report(DOING, sum(f.done() for f in futures) / len(futures))
                if wait([future], _POLL_S).done:
                    break
            yield future.result()
    finally:
        stopper.set()
        pool.shutdown(cancel_futures=True)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
