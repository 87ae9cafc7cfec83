"""Runs many jobs on Dask: a cluster started here, or one that is running."""

import logging
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from typing import Any, TypeVar

from pvaim.core import progress
from pvaim.core.errors import InputError, ServiceError
from pvaim.core.supplied import supplied_files
from pvaim.core.threads import cores
from pvaim.requests.cluster import ClusterFlags

Job = TypeVar("Job")
Done = TypeVar("Done")
_CONNECT_S = 10
_POLL_S = 1.0
_LOGGERS = ("distributed", "distributed.client", "tornado.application")


class WorkerDiedError(Exception):
    """A job was on several workers as they died, so it may be the cause."""


@dataclass(frozen=True)
class Runner:
    client: Any

    def each(
        self, work: Callable[[Job], Done], jobs: Iterable[Job]
    ) -> Iterator[tuple[Job, Done | WorkerDiedError]]:
        """Results as they come. Only a few jobs are under way at once, so memory stays flat."""
        from distributed import wait

        waiting = iter(jobs)
        running: dict[Any, Job] = {}
        threads = self._threads()
        while True:
            while (
                len(running) < 2 * max(threads, 1) + 1 and (job := next(waiting, None)) is not None
            ):
                running[self.client.submit(work, _Sealed(job), pure=False)] = job
            if not running:
                return
            with suppress(TimeoutError):
                wait(list(running), _POLL_S, "FIRST_COMPLETED")
            finished = [future for future in running if future.done()]
            for future in finished:
                yield running.pop(future), _outcome(future)
            if not finished and not (threads := self._threads()):
                progress.report("Waiting for a Dask worker to join")

    def _threads(self) -> int:
        return sum(self.client.nthreads().values())


class _InThisThread(Runner):
    def each(
        self, work: Callable[[Job], Done], jobs: Iterable[Job]
    ) -> Iterator[tuple[Job, Done | WorkerDiedError]]:
        for job in jobs:
            with progress.listening(None):  # as on a worker, only whole jobs count as progress
                done = work(job)
            yield job, done


class _Sealed:
    """Unpickles as the job itself, and keeps Dask from searching the job for tasks of its own."""

    def __init__(self, job: Any) -> None:
        self._job = job

    def __reduce__(self) -> tuple[Any, ...]:
        return _same, (self._job,)


def _same(job: Job) -> Job:
    return job


@contextmanager
def cluster(request: ClusterFlags, most_workers: int) -> Iterator[Runner]:
    if supplied_files() is not None:  # a request to the server opens no port and starts no process
        yield _InThisThread(None)
        return
    try:
        import dask
        from distributed import Client
    except ImportError as error:
        raise InputError(
            "This needs Dask, which is not installed",
            'Run pip install "dask[distributed]", which is all that pvaim[fleet] adds.',
        ) from error
    with ExitStack() as stack:
        stack.enter_context(warnings.catch_warnings())
        warnings.filterwarnings("ignore", "Sending large graph")
        for name in _LOGGERS:  # they log tracebacks of what is told here in a line
            log = logging.getLogger(name)
            stack.callback(log.setLevel, log.level)
            log.setLevel(logging.CRITICAL)
        address = request.scheduler
        if address is None:
            progress.report("Starting workers")
            stack.enter_context(dask.config.set({"distributed.worker.profile.enabled": False}))
            address = stack.enter_context(_local(min(request.workers or cores(), most_workers)))
        try:
            client = stack.enter_context(Client(address, timeout=_CONNECT_S, set_as_default=False))
        except ValueError as error:
            remedy = "Give an address such as tcp://HOST:8786."
            raise InputError(f"--scheduler: {error}", remedy, option="scheduler") from error
        except OSError as error:
            raise ServiceError(
                f"No Dask scheduler answers at {address}", "Start one with `dask scheduler`."
            ) from error
        with client.as_current():
            try:
                yield Runner(client)
            except Exception as error:
                if client.status == "running" or isinstance(error, InputError):
                    raise
                raise _lost() from error


def _local(workers: int) -> Any:
    from distributed import LocalCluster

    try:
        return LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            silence_logs=logging.CRITICAL,
            env={"NUMBA_NUM_THREADS": "1"},
        )
    except RuntimeError as error:
        remedy = 'In a script, put the call under `if __name__ == "__main__":`.'
        raise ServiceError("The local Dask workers did not start", remedy) from error


def _outcome(future: Any) -> Any:
    from distributed import KilledWorker

    if future.cancelled():
        raise _lost()
    try:
        return future.result()
    except KilledWorker:
        return WorkerDiedError()
    except ImportError as error:
        raise ServiceError(
            f"A Dask worker cannot load pvaim ({error})", "Install the same pvaim on every worker."
        ) from error


def _lost() -> ServiceError:
    return ServiceError(
        "The Dask scheduler was lost", "Run the same command again once it is back."
    )
