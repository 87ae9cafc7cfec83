"""Spreads work over the cores. Compiled loops and HiGHS let go of the interpreter."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from typing import TypeVar

import numba

from pvaim.core import progress

Job = TypeVar("Job")
Done = TypeVar("Done")
_POLL_S = 0.2


def cores() -> int:
    """The cores that this process may use; NUMBA_NUM_THREADS lowers it."""
    return max(1, int(os.environ.get("NUMBA_NUM_THREADS") or numba.config.NUMBA_NUM_THREADS))


def on_all_cores(work: Callable[[slice], None], count: int) -> None:
    """Run `work` on one share of `range(count)` per core.

    Plain threads, because numba's own default pool aborts when two threads call it at once.
    """
    size = -(-count // cores())
    own, *others = (slice(start, start + size) for start in range(0, count, size))
    with ThreadPoolExecutor(len(others) or 1) as pool:
        running = [pool.submit(work, share) for share in others]
        work(own)
        for future in running:
            future.result()


class _Stopper(threading.Event):
    """Listens to a worker's progress only to end its work once nobody waits for it."""

    def report(self, doing: str, share: float | None) -> None:
        if self.is_set():
            raise CancelledError

    def announce(self, message: str) -> None:
        pass


def on_threads(work: Callable[[Job], Done], jobs: Sequence[Job], doing: str) -> Iterator[Done]:
    """Long jobs side by side, with progress. Yields their results in the jobs' order."""
    if len(jobs) == 1:
        yield work(jobs[0])
        return
    stopper = _Stopper()

    def stoppable(job: Job) -> Done:
        with progress.listening(stopper):
            return work(job)

    pool = ThreadPoolExecutor(min(cores(), len(jobs)))
    try:
        futures = [pool.submit(stoppable, job) for job in jobs]
        for future in futures:
            while True:
                progress.report(doing, sum(f.done() for f in futures) / len(futures))
                if wait([future], _POLL_S).done:
                    break
            yield future.result()
    finally:
        stopper.set()
        pool.shutdown(cancel_futures=True)
