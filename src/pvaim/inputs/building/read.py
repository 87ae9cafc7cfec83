"""Opens building files, finds the files that they name, and tells faults by key and line."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from pvaim.core.errors import InputError, quoted
from pvaim.inputs.building.keys import Building, BuildingFile, Prices, Settings
from pvaim.inputs.source import Source, is_folder, open_source, source_of
from pvaim.inputs.toml import KeyPath, key_name, line_of, read_toml

EXAMPLE = Path(__file__).with_name("example.toml")

# Given a building file's own name and a name inside it, the file to open. May raise InputError.
Locate = Callable[[str, str], Path]

# The keys that stand for the flags of other commands.
_KEY_OF_OPTION: dict[str, tuple[str, ...]] = {
    key: (*table, key)
    for table, section in (
        ((), BuildingFile),
        (("building",), Building),
        (("prices",), Prices),
        (("model",), Settings),
    )
    for key in section.model_fields
    if key != "typical_days"  # a flag of `design` too
}


def beside(building_file: str, name: str) -> Path:
    """A name is a path from the building file's folder."""
    path = name.replace("\\", "/")
    return Path(path) if path.startswith("~") else Path(building_file).parent / path


@dataclass(frozen=True, eq=False)
class Origin:
    """The text that a building came from."""

    source: Source

    @property
    def name(self) -> str:
        return self.source.name

    def error(self, path: KeyPath, cause: str, remedy: str) -> InputError:
        return InputError(cause, remedy, file=self.name, row=line_of(self.source, path))

    @contextmanager
    def reading(self, *path: str) -> Iterator[None]:
        """Tell a reader's fault as one of this key, with keys in place of the flags it names."""
        try:
            yield
        except InputError as error:
            at = _KEY_OF_OPTION.get(error.option or "", path) if error.file is None else path
            file = "" if (error.file or "").startswith("--") else error.file  # a list of values
            place = ", ".join(filter(None, [file, f"row {error.row}" if error.row else ""]))
            cause = with_keys(error.cause)
            if place or key_name(at) not in cause:
                cause = ": ".join(filter(None, [key_name(at), place, cause]))
            raise self.error(at, cause, with_keys(error.remedy)) from error


@dataclass(frozen=True, eq=False)
class BuildingInput:
    name: str
    file: BuildingFile
    origin: Origin


def read_buildings(names: Sequence[str]) -> list[BuildingInput]:
    """Each name is a file, a folder of .toml files, or 'example'. Buildings get distinct names."""
    buildings: dict[str, BuildingInput] = {}
    for path in (path for name in names for path in _files(name)):
        origin = Origin(_source(path))
        file = read_toml(origin.source, BuildingFile)
        _check_roof_names(file, origin)
        name = plain = file.name or Path(path).stem
        count = 1
        while name in buildings:
            name = f"{plain} ({(count := count + 1)})"
        buildings[name] = BuildingInput(name, file, origin)
    return list(buildings.values())


def with_keys(message: str) -> str:
    """A message about flags as one about the building file's keys."""

    def key(found: re.Match[str]) -> str:
        path = _KEY_OF_OPTION.get(found[1].replace("-", "_"))
        return key_name(path) if path else found[0]

    return re.sub(r"(?<![\w-])--([a-z]+(?:-[a-z]+)*)", key, message)


def _files(name: str) -> list[str]:
    if name == "example":
        return [name]
    try:
        files = sorted(map(str, Path(name).glob("[!.]*.toml"))) if is_folder(name) else [name]
    except (OSError, ValueError):
        return [name]  # opening it tells what is wrong
    if not files:
        raise InputError("is a folder without .toml files", "Name a building file.", file=name)
    return files


def _source(name: str) -> Source:
    return (
        source_of("the example", EXAMPLE.read_bytes()) if name == "example" else open_source(name)
    )


def _check_roof_names(file: BuildingFile, origin: Origin) -> None:
    names = file.roof_names
    for number, name in enumerate(names):
        if name in names[:number]:
            path = ("roof", number, "name")
            cause = f"{key_name(path)}: two roofs are called {quoted(name)}"
            raise origin.error(path, cause, "Give each face a name of its own.")
