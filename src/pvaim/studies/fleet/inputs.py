"""A site's inputs as a worker gets them: its options, its files, and a fingerprint of both."""

import hashlib
import json
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import astuple, dataclass, is_dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pvaim.core.errors import InputError
from pvaim.inputs.source import file_bytes
from pvaim.requests.aim import OptimizeRequest
from pvaim.requests.fleet import ROW_OPTIONS
from pvaim.requests.model import ModelOptions
from pvaim.requests.panels import Face

_NOT_A_FILE = re.compile(r"example|household|business|constant\s*:.*|[-+\d\s.,;e]+", re.IGNORECASE)
# An option of a row sets aside the defaults that it could not stand beside.
_REPLACES = {
    "weather": ("clear_sky",),
    "clear_sky": ("weather",),
    "buy": ("tariff",),
    "tariff": ("buy",),
    "roof": ("tilt", "azimuth", "groups", "equal_groups"),
    **dict.fromkeys(("tilt", "azimuth", "groups"), ("roof",)),
}


@dataclass(frozen=True, eq=False)
class SiteInputs:
    request: OptimizeRequest
    files: Mapping[str, Path]  # by the name that the request has for each
    digest_of: Callable[[Path], str]

    @property
    def options(self) -> dict[str, Any]:
        return {name: getattr(self.request, name) for name in self.request.given(*ROW_OPTIONS)}

    @property
    def fingerprint(self) -> str:
        """Changes with any option and with any file's content."""
        return self._digest(self.options)

    @property
    def sky_key(self) -> str:
        """The same for sites that can share their weather and sky terms."""
        shared = {k: v for k, v in self.options.items() if k in ModelOptions.model_fields}
        return self._digest(shared | {"own_horizon": self.request.shades_faces})

    def _digest(self, options: Mapping[str, Any]) -> str:
        def spelt(value: Any) -> Any:
            if isinstance(value, str) and value in self.files:
                return self.digest_of(self.files[value])
            if isinstance(value, pd.DataFrame | pd.Series):
                return hashlib.sha256(value.to_csv().encode()).hexdigest()
            if is_dataclass(value) and not isinstance(value, type):
                value = astuple(value)
            return (
                [spelt(v) for v in value] if isinstance(value, tuple | list | np.ndarray) else value
            )

        text = json.dumps(
            {name: spelt(v) for name, v in options.items()}, sort_keys=True, default=str
        )
        return hashlib.sha256(text.encode()).hexdigest()[:32]


def site_inputs(
    cells: Mapping[str, Any],
    defaults: Mapping[str, Any],
    folder: str,
    digest_of: Callable[[Path], str],
) -> SiteInputs:
    """A row's files are relative to the table's `folder`; those of the defaults are not."""
    replaced = {other for name in cells for other in _REPLACES.get(name, ())}
    kept = {name: value for name, value in defaults.items() if name not in replaced}
    request = OptimizeRequest.of(**kept | dict(cells))
    moved = {
        name: _beside(folder, getattr(request, name))
        for name in cells
        if ROW_OPTIONS[name].reads_file or ROW_OPTIONS[name].repeated
    }
    request = request.model_copy(update=moved)
    names = (name for _, name in request.files_read() if not _NOT_A_FILE.fullmatch(name))
    return SiteInputs(request, {name: Path(name) for name in names}, digest_of)


def content_digest(path: Path) -> str:
    return hashlib.sha256(file_bytes(os.fspath(path))).hexdigest()


def _beside(folder: str, value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple(_beside(folder, part) for part in value)
    if isinstance(value, Face):
        return replace(value, horizon=_beside(folder, value.horizon))
    if not isinstance(value, str) or _NOT_A_FILE.fullmatch(value):
        return value
    if re.match(r"\w{2,}://", value):
        raise InputError("is an address, and only files are read", "Download it first.", file=value)
    path = value.replace("\\", "/")
    return os.fspath(Path(path) if path.startswith("~/") else Path(folder) / path)
