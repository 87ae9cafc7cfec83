"""Files that come with a request, not from the disk: uploads, or a fleet's files on a worker."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

_files: ContextVar[Mapping[str, bytes] | None] = ContextVar("files", default=None)


@contextmanager
def only_these_files(files: Mapping[str, bytes]) -> Iterator[None]:
    """Within the block, a file's name is looked up in `files` and never on the disk."""
    token = _files.set(files)
    try:
        yield
    finally:
        _files.reset(token)


def supplied_files() -> Mapping[str, bytes] | None:
    return _files.get()
