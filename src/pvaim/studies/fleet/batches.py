"""Packs sites into batches for the workers, with every file that they need."""

import time
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby

from pvaim.core.errors import PvaimError, ServiceError
from pvaim.inputs.source import file_bytes
from pvaim.requests.aim import OptimizeRequest
from pvaim.studies.fleet.inputs import SiteInputs
from pvaim.studies.fleet.journal import Todo
from pvaim.studies.fleet.worker import Batch

_BATCH_BYTES = 30_000_000
_BETWEEN_DOWNLOADS_S = 0.1  # PVGIS allows 30 calls a second
_FAILURES_IN_A_ROW = 5  # then the services are taken to be down, and only the cache is used


class Downloads:
    """Weather is fetched here, one place at a time, so that no worker calls a service."""

    def __init__(self) -> None:
        self._next = 0.0
        self._failures: list[ServiceError] = []

    def files_for(self, request: OptimizeRequest) -> dict[str, bytes]:
        if request.weather is not None or request.clear_sky:
            return {}
        from pvaim.inputs.weather.download import cached_replies, download

        own_horizon = request.shades_faces or request.horizon is not None
        if cached := cached_replies(request, own_horizon):
            return cached
        if len(self._failures) >= _FAILURES_IN_A_ROW:
            raise self._failures[-1]
        time.sleep(max(0, self._next - time.monotonic()))
        try:
            reply = download(request, own_horizon)
        except ServiceError as error:
            self._failures.append(error)
            raise
        finally:
            self._next = time.monotonic() + _BETWEEN_DOWNLOADS_S
        self._failures.clear()
        return reply


def batches(
    todo: Iterable[Todo],
    inputs_of: Callable[[Todo], SiteInputs],
    size: Callable[[], int],
    failed: Callable[[str, str], None],
) -> Iterator[Batch]:
    """Each batch has one sky. `failed` hears of a site whose files cannot be had."""
    downloads = Downloads()
    for sky_key, sites in groupby(todo, lambda site: site.sky_key):
        batch = Batch(sky_key, {}, {})
        weather: dict[str, bytes] | ServiceError | None = None
        for site in sites:
            try:
                inputs = inputs_of(site)
                weather = _fetched(downloads, inputs) if weather is None else weather
                if isinstance(weather, ServiceError):
                    raise weather
                batch.files.update(weather)
                batch.files.update({n: file_bytes(n) for n in inputs.files if n not in batch.files})
            except PvaimError as error:
                failed(site.fingerprint, str(error))
                continue
            batch.sites[site.fingerprint] = inputs.options
            if len(batch.sites) >= size() or sum(map(len, batch.files.values())) > _BATCH_BYTES:
                yield batch
                batch = Batch(sky_key, {}, {})
        if batch.sites:
            yield batch


def _fetched(downloads: Downloads, inputs: SiteInputs) -> dict[str, bytes] | ServiceError:
    try:
        return downloads.files_for(inputs.request)
    except ServiceError as error:
        return error
