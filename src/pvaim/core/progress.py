"""Lets long work say how far it is, without knowing who listens."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Protocol


class Listener(Protocol):
    def report(self, doing: str, share: float | None) -> None:
        """Hear of progress. May raise, which cancels the work."""

    def announce(self, message: str) -> None:
        """Hear of something that the user should see at once."""


_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(doing: str, share: float | None = None) -> None:
    """Say what is being done and, if known, what share of it (0 to 1). Cheap to call often."""
    if listener := _listener.get():
        listener.report(doing, share)


def announce(message: str) -> None:
    if listener := _listener.get():
        listener.announce(message)
