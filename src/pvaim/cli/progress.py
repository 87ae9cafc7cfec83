"""Shows progress on stderr, once work has lasted long enough to wonder about."""

import sys
import time
from types import TracebackType

from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

_QUIET_S = 1.0
_LOG_QUIET_S = 2.0  # where stderr is no terminal, a line is written instead, and seldom
_LOG_EVERY_S = 5.0


class TerminalProgress:
    def __init__(self) -> None:
        self._console = Console(stderr=True, highlight=False)
        self._bar: Progress | None = None
        self._due: float | None = None
        self._announced: set[str] = set()

    def report(self, doing: str, share: float | None) -> None:
        now, live = time.monotonic(), self._console.is_terminal
        if self._due is None:
            self._due = now + (_QUIET_S if live else _LOG_QUIET_S)
        if now < self._due:
            return
        self._due = now + (0.05 if live else _LOG_EVERY_S)
        if not live:
            print(doing + ("…" if share is None else f": {share:.0%}"), file=sys.stderr)
            return
        if self._bar is None:
            columns = (
                SpinnerColumn(),
                TextColumn("{task.description}", markup=False),
                BarColumn(),
                TimeElapsedColumn(),
            )
            self._bar = Progress(*columns, console=self._console, transient=True)
            self._bar.add_task(doing, total=None)
            self._bar.start()
        task = self._bar.tasks[0]
        task.total = None if share is None else 1.001  # never quite finished, so the clock runs on
        self._bar.update(task.id, description=doing, completed=share or 0)

    def announce(self, message: str) -> None:
        self._due = None  # the wait that is announced does not count
        if message not in self._announced:
            self._announced.add(message)
            self._console.print(message, style="dim", markup=False, soft_wrap=True)

    def __enter__(self) -> "TerminalProgress":
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        if self._bar is not None:
            self._bar.stop()
