"""The command line that repeats a run."""

import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Real

from pvaim.core.angles import Span
from pvaim.core.errors import flag
from pvaim.requests.base import Option, Request
from pvaim.requests.panels import Face

_DATA = "DATA.csv"  # stands for what was given in Python, and has no name


@dataclass(frozen=True)
class Command:
    parts: list[str]  # each an option with its value, quoted for a POSIX shell
    note: str


def command_of(study: str, request: Request) -> Command:
    options = request.options()
    names = request.given(*options)
    names.sort(key=lambda name: (not options[name].positional, options[name].writes_file))
    parts = [part for name in names for part in _parts(name, options[name], getattr(request, name))]
    unnamed = ", ".join(
        flag(name) for name in names if _is_data(options[name], getattr(request, name))
    )
    note = f"{_DATA} stands for data that was given in Python: {unnamed}."
    return Command([f"pvaim {study}", *parts], note * bool(unnamed))


def _parts(name: str, about: Option, value: object) -> Iterator[str]:
    for one in value if about.repeated and isinstance(value, tuple) else [value]:
        text = _DATA if about.reads_file and _is_data(about, one) else _typed(one)
        if about.positional:
            yield shlex.quote("./" * text.startswith("-") + text)
        else:
            yield flag(name) if one is True else f"{flag(name)} {shlex.quote(text)}"


def _is_data(about: Option, value: object) -> bool:
    if about.repeated and isinstance(value, tuple):
        return any(
            isinstance(one, Face) and not isinstance(one.horizon, str | None) for one in value
        )
    return about.reads_file and not isinstance(value, str | Real)


def _typed(value: object) -> str:
    """A checked value as it would be typed."""
    if isinstance(value, str | int):
        return str(value)
    if isinstance(value, Real):
        return f"{float(value):.12g}"
    if isinstance(value, Span):
        ends = [value.low, value.high - 360 * (value.high > 360)]
        return ":".join(dict.fromkeys(map(_typed, ends)))
    if isinstance(value, Face):
        horizon = value.horizon if isinstance(value.horizon, str | None) else _DATA
        parts = value.tilt, value.azimuth, value.kwp, horizon
        return "/".join(_typed(part) for part in parts if part is not None)
    return ",".join(map(_typed, value)) if isinstance(value, tuple) else _DATA
