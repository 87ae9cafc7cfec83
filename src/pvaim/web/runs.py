"""A bounded queue of studies, each of which tells its progress and can be cancelled."""

import asyncio
import secrets
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from starlette.requests import Request

from pvaim.core import progress
from pvaim.core.errors import PvaimError
from pvaim.core.supplied import only_these_files
from pvaim.web.failures import Failure, RefusalError, failure_of
from pvaim.web.intake import Submission

AT_ONCE = 2  # each study uses all cores; the second keeps a long one from blocking the page
PLACES = 10  # uploading, waiting and running together

Job = Callable[[Submission], Any]
Intake = Callable[[Submission, Request], Any]  # awaited; fills the submission


class Run:
    """One job on its way through the queue. Its outcome is a Failure, or what the job gave."""

    def __init__(self, study: str, job: Job) -> None:
        self.id = secrets.token_urlsafe(12)
        self.submission = Submission(study)
        self.doing = "Waiting for its turn"
        self.share: float | None = None
        self.notice = ""
        self.cancelled = False
        self.outcome: Future[Any] = Future()
        self.outcome.set_running_or_notify_cancel()  # so that no waiter can cancel the future
        self.turn: Future[Any] | None = None
        self._job = job

    def report(self, doing: str, share: float | None) -> None:
        if self.cancelled:
            raise _cancellation()
        self.doing, self.share = doing, share

    def announce(self, message: str) -> None:
        self.notice = message

    def cancel(self) -> None:
        self.cancelled = True
        if self.turn:
            self.turn.cancel()

    def work(self) -> Any:
        try:
            with progress.listening(self), only_these_files(self.submission.read_files()):
                self.report("Reading", None)
                return self._job(self.submission)
        except Exception as error:
            return self.failure(error)

    def failure(self, error: BaseException) -> Failure:
        return failure_of(_cancellation() if self.cancelled else error, self.submission.field_of)

    async def finished(self, request: Request) -> Any:
        """The outcome, for a caller who waits for it. One who hangs up cancels the run."""

        async def cancel_on_hang_up() -> None:
            while (await request.receive())["type"] != "http.disconnect":
                pass
            self.cancel()

        if self.outcome.done():
            return self.outcome.result()
        watch = asyncio.create_task(cancel_on_hang_up())
        try:
            return await asyncio.wrap_future(self.outcome)
        finally:
            watch.cancel()


class Queue:
    def __init__(self) -> None:
        self._pool = ThreadPoolExecutor(AT_ONCE, "pvaim-study")
        self._lock = threading.Lock()
        self._placed: set[Run] = set()

    async def start(self, run: Run, request: Request, intake: Intake | None = None) -> None:
        """Take in the request and queue the run. A refusal becomes the run's outcome."""
        try:
            with self._place(run):
                if intake:
                    await intake(run.submission, request)
        except PvaimError as error:
            failure = run.failure(error)
            if failure.code == "busy":
                async for _ in request.stream():  # or a client that is still sending hears nothing
                    pass
            run.outcome.set_result(failure)

    def close(self) -> None:
        with self._lock:
            runs = list(self._placed)
        for run in runs:
            run.cancel()

    @contextmanager
    def _place(self, run: Run) -> Iterator[None]:
        with self._lock:
            if len(self._placed) >= PLACES:
                cause = f"pvaim is busy with {PLACES} other requests"
                raise RefusalError("busy", cause, "Try again in a moment.")
            self._placed.add(run)
        try:
            yield
            run.turn = self._pool.submit(run.work)
        except BaseException:
            self._leave(run)
            raise
        run.turn.add_done_callback(lambda turn: self._end(run, turn))

    def _end(self, run: Run, turn: Future[Any]) -> None:
        self._leave(run)
        error = _cancellation() if turn.cancelled() else turn.exception()
        run.outcome.set_result(run.failure(error) if error else turn.result())

    def _leave(self, run: Run) -> None:
        run.submission.remove_files()
        with self._lock:
            self._placed.discard(run)


def queue_of(request: Request) -> Queue:
    return request.app.state.queue


def _cancellation() -> RefusalError:
    return RefusalError("cancelled", "The run was cancelled")
