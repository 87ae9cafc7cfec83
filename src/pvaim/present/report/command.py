"""The command line that repeats a run."""

import shlex
from dataclasses import dataclass
from numbers import Real

from pvaim.core.angles import Span
from pvaim.core.errors import flag
from pvaim.requests.base import Request
from pvaim.requests.panels import Face

_DATA = "DATA.csv"  # stands for what was given in Python, and has no name


@dataclass(frozen=True)
class Command:
    parts: list[str]  # each an option with its value, quoted for a POSIX shell
    note: str


def command_of(study: str, request: Request) -> Command:
    options = request.options()
    arguments, flags, unnamed = [], [], []
    for name in sorted(request.given(*options), key=lambda name: options[name].writes_file):
        value, about = getattr(request, name), options[name]
        for text in map(_typed, value if about.repeated else [value]):
            if about.positional:
                arguments.append(shlex.quote("./" * text.startswith("-") + text))
            else:
                flags.append(flag(name) if value is True else f"{flag(name)} {shlex.quote(text)}")
            if text.rpartition("/")[2] == _DATA and _DATA not in repr(value):
                unnamed.append(flag(name))
    note = f"{_DATA} stands for data that was given in Python: {', '.join(dict.fromkeys(unnamed))}."
    return Command([f"pvaim {study}", *arguments, *flags], note * bool(unnamed))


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
        parts = value.tilt, value.azimuth, value.kwp, value.horizon
        return "/".join(_typed(part) for part in parts if part is not None)
    return _DATA
