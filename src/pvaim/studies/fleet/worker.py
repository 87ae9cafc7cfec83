"""A Dask worker's job: optimize a batch of sites that share a sky, from the files it is sent."""

import threading
import time
from dataclasses import dataclass
from typing import Any

from pvaim.core.errors import PvaimError
from pvaim.core.notes import Notes
from pvaim.core.supplied import only_these_files
from pvaim.physics.panels import Panels
from pvaim.requests.aim import OptimizeRequest
from pvaim.studies.aim.optimize import optimum_at
from pvaim.studies.fleet.journal import Outcome
from pvaim.studies.fleet.standards import standard_losses
from pvaim.studies.site import read_site

_STORED_KEYS = {
    "site", "period", "goal", "value", "value_unit", "ceiling", "arrays", "totals", "gain",
    "payback", "warnings", "assumptions",
}  # fmt: skip
_last = threading.local()  # the sky of this thread's last batch; the next is mostly the same


@dataclass(frozen=True, eq=False)
class Batch:
    sky_key: str
    sites: dict[str, dict[str, Any]]  # each one's options, by its fingerprint
    files: dict[str, bytes]


@dataclass(frozen=True, eq=False)
class Finished:
    outcomes: list[tuple[str, Outcome | str]]
    seconds: float


def run_batch(batch: Batch) -> Finished:
    start = time.monotonic()
    with only_these_files(batch.files):
        outcomes = [(key, _outcome(batch.sky_key, options)) for key, options in batch.sites.items()]
    return Finished(outcomes, time.monotonic() - start)


def _outcome(sky_key: str, options: dict[str, Any]) -> Outcome | str:
    try:
        request, notes = OptimizeRequest.of(**options), Notes()
        result = optimum_at(_sky(sky_key, request, notes), request, notes, brief=True)
        kept = result.model_dump(mode="json", include=_STORED_KEYS)
        return kept | {"standard_losses": standard_losses(result)}
    except PvaimError as error:
        return str(error)
    except Exception as error:  # one site's fault must not stop thousands of others
        return f"This is a fault in pvaim ({error!r}). Please report it."


def _sky(key: str, request: OptimizeRequest, notes: Notes) -> Panels:
    if getattr(_last, "key", None) != key:
        found = Notes()
        try:
            _last.panels = read_site(request, found, own_horizon=request.shades_faces)
        except PvaimError as error:
            _last.panels = error
        _last.key, _last.notes = key, found
    if isinstance(_last.panels, PvaimError):
        raise _last.panels.with_traceback(None)
    notes.extend(_last.notes)
    return _last.panels
