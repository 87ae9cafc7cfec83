"""Compiles inner loops with numba, once per machine."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
from numba.core import event

from pvaim.core import progress

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function, **options: Any) -> Function:
    """Compile on first use. numba caches beside the source, or else in the user's cache folder."""
    try:
        return numba.njit(function, cache=True, nogil=True, error_model="numpy", **options)
    except RuntimeError:  # neither place can be written
        return numba.njit(function, nogil=True, error_model="numpy", **options)


def vectorised(function: Function) -> Function:
    """As `compiled`, and sums may be reordered to fill vector lanes. No value may be NaN or inf."""
    return compiled(function, fastmath=True)


def inlined(function: Function) -> Function:
    """A part of a vectorised loop. Inlined by LLVM: numba's own inlining stops the vectoriser."""
    return numba.njit(function, forceinline=True, fastmath=True, error_model="numpy")


class _CompileNotice(event.Listener):  # type: ignore[misc]
    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"].py_func.__module__.startswith("pvaim."):
            progress.announce("Compiling what this run needs; later runs start sooner.")

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _CompileNotice())
