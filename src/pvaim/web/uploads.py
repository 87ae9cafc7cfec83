"""A request's files, found by their names alone: an upload comes without its folder."""

import re
from collections.abc import Iterator, Mapping

from pvaim.core.errors import InputError, quoted


def base_name(path: str) -> str:
    return re.split(r"[/\\]", path)[-1]


class Uploads(Mapping[str, bytes]):
    """`data/meter.csv` in a building file finds the upload `meter.csv`."""

    def __init__(self, files: Mapping[str, bytes]) -> None:
        self._files = files
        self._asked_as: dict[str, str] = {}

    def __getitem__(self, path: str) -> bytes:
        name, plain = base_name(path), path.replace("\\", "/").removeprefix("./")
        content = self._files[name]
        if (other := self._asked_as.setdefault(name, plain)) != plain:
            cause = f"cannot be told from {quoted(other)}, as uploads have no folders"
            raise InputError(cause, "Give each file a name of its own.", file=path)
        return content

    def __contains__(self, path: object) -> bool:
        return isinstance(path, str) and base_name(path) in self._files

    def __iter__(self) -> Iterator[str]:
        return iter(self._files)

    def __len__(self) -> int:
        return len(self._files)
