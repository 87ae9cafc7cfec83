"""Runs independent jobs on all cores. HiGHS lets go of the interpreter, so threads suffice."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from typing import TypeVar

from pvaim.core import progress
from pvaim.core.compiled import cores

Job = TypeVar("Job")
Done = TypeVar("Done")
DOING = "Designing"
_POLL_S = 0.2


class _Stopper(threading.Event):
    """Listens to a worker's progress only to end its work once nobody waits for it."""

    def report(self, doing: str, share: float | None) -> None:
        if self.is_set():
            raise CancelledError

    def announce(self, message: str) -> None:
        pass


def on_threads(work: Callable[[Job], Done], jobs: Sequence[Job]) -> Iterator[Done]:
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
                progress.report(DOING, sum(f.done() for f in futures) / len(futures))
                if wait([future], _POLL_S).done:
                    break
            yield future.result()
    finally:
        stopper.set()
        pool.shutdown(cancel_futures=True)
