"""Downloads weather for a place from PVGIS, or else NASA POWER, and keeps it."""

import os
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import httpx
import platformdirs

from pvaim.core import progress
from pvaim.core.errors import InputError, ServiceError
from pvaim.core.notes import Notes
from pvaim.core.output import whole_file
from pvaim.core.supplied import supplied_files
from pvaim.inputs.source import source_of
from pvaim.inputs.weather.assemble import weather_of
from pvaim.inputs.weather.formats import read_record
from pvaim.inputs.weather.weather import Weather
from pvaim.requests.weather import WeatherOptions

PVGIS_URL = "https://re.jrc.ec.europa.eu/api/v5_3/tmy"
NASA_POWER_URL = "https://power.larc.nasa.gov/api/temporal/hourly/point"
CACHE_FORMAT = "weather-v1"  # the folder's name; each file in it is a service's reply, unchanged
TIMEOUT = httpx.Timeout(60.0, connect=8.0)
WAITS_S = (1.0, 3.0)  # before the second and the third try
_MAX_WAIT_S = 15.0
_MAX_REPLY_S = 120.0
_MAX_REPLY_BYTES = 50_000_000
_PASSING = {429, 500, 502, 503, 504, 529}  # too many calls, or overloaded


@dataclass(frozen=True)
class _Service:
    name: str
    gives: str
    url: str
    query: dict[str, str]
    file: Path


class _FailureError(Exception):
    def __init__(self, reason: str, wait_s: float | None = None) -> None:
        super().__init__(reason)
        self.wait_s = wait_s  # None if trying again cannot help


def downloaded_weather(options: WeatherOptions, own_horizon: bool, notes: Notes) -> Weather:
    cached = cached_replies(options, own_horizon)
    for service in _services(options, own_horizon):
        if service.file.name in cached:
            with suppress(_FailureError):  # a damaged file is downloaded again
                return _read(service, cached[service.file.name], options, notes)
    return _downloaded(options, own_horizon, notes)[0]


def cached_replies(options: WeatherOptions, own_horizon: bool) -> dict[str, bytes]:
    """What has been downloaded for this place, by its name in the cache."""
    supplied, replies = supplied_files() or {}, {}
    for service in _services(options, own_horizon):
        name = service.file.name
        with suppress(OSError):
            replies[name] = supplied[name] if name in supplied else service.file.read_bytes()
    return replies


def download(options: WeatherOptions, own_horizon: bool) -> dict[str, bytes]:
    """Fetch a reply for another process to read, as `cached_replies` would give it."""
    return _downloaded(options, own_horizon, Notes())[1]


def _downloaded(
    options: WeatherOptions, own_horizon: bool, notes: Notes
) -> tuple[Weather, dict[str, bytes]]:
    failures: list[str] = []
    for service in _services(options, own_horizon):
        try:
            reply = _fetch(service)
            weather = _read(service, reply, options, notes)
        except _FailureError as failure:
            failures.append(f"{service.name}: {failure}")
            continue
        if failures:
            notes.warn("weather-fallback", f"{failures[0]}. {service.name} was used instead.")
        _keep(service, reply, notes)
        return weather, {service.file.name: reply}
    raise ServiceError(
        f"No weather could be downloaded ({'; '.join(failures)})",
        "Try again later, give --weather FILE, or work offline with --clear-sky ineichen.",
        option="lat",
    )


def cache_folder() -> Path:
    root = os.environ.get("PVAIM_CACHE_DIR") or platformdirs.user_cache_dir("pvaim")
    return Path(root) / CACHE_FORMAT


def _services(options: WeatherOptions, own_horizon: bool) -> list[_Service]:
    lat, lon = f"{options.lat:.3f}", f"{options.lon:.3f}"  # about 100 m
    terrain = "0" if own_horizon else "1"
    return [
        _Service(
            "PVGIS",
            "a typical year" + ("" if own_horizon else ", with the terrain's shade"),
            os.environ.get("PVAIM_PVGIS_URL", PVGIS_URL),
            {"lat": lat, "lon": lon, "outputformat": "json", "usehorizon": terrain},
            cache_folder() / f"pvgis_{lat}_{lon}_horizon{terrain}.json",
        ),
        _Service(
            "NASA POWER",
            "hourly records",
            os.environ.get("PVAIM_NASA_POWER_URL", NASA_POWER_URL),
            {
                "latitude": lat,
                "longitude": lon,
                "start": "20210101",
                "end": "20231231",
                "community": "re",
                "time-standard": "UTC",
                "format": "CSV",
                "parameters": "ALLSKY_SFC_SW_DWN,ALLSKY_SFC_SW_DNI,ALLSKY_SFC_SW_DIFF,T2M,WS10M",
            },
            cache_folder() / f"nasa-power_{lat}_{lon}.csv",
        ),
    ]


def _read(service: _Service, reply: bytes, options: WeatherOptions, notes: Notes) -> Weather:
    found = Notes([f"Weather from {service.name} ({service.gives})."])
    try:
        record = read_record(source_of(f"the {service.name} data", reply), None, found)
        weather = weather_of(record, options, found)
    except InputError as error:
        raise _FailureError(f"its reply {error.cause}") from error
    if weather.timeline.period != "year":
        raise _FailureError("its reply holds less than a year")
    notes.extend(found)
    return weather


def _fetch(service: _Service) -> bytes:
    for wait_s in WAITS_S:
        try:
            return _get(service)
        except _FailureError as failure:
            if failure.wait_s is None:
                raise
            time.sleep(min(max(wait_s, failure.wait_s), _MAX_WAIT_S))
    return _get(service)


def _get(service: _Service) -> bytes:
    progress.report(f"Downloading weather from {service.name}")
    deadline, body = time.monotonic() + _MAX_REPLY_S, bytearray()
    try:
        with httpx.stream(
            "GET", service.url, params=service.query, timeout=TIMEOUT, follow_redirects=True
        ) as reply:
            for block in reply.iter_bytes():
                body += block
                if len(body) > _MAX_REPLY_BYTES or time.monotonic() > deadline:
                    raise _FailureError("its reply does not end")
    except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
        raise _FailureError("no network connection to it") from error
    except httpx.TimeoutException as error:
        raise _FailureError("it did not answer in time") from error
    except httpx.HTTPError as error:
        raise _FailureError("the connection broke", wait_s=0) from error
    if reply.is_success:
        return bytes(body)
    asked = reply.headers.get("Retry-After", "")
    wait_s = float(asked) if asked.isdecimal() else 0.0
    reason = f"status {reply.status_code}{_message_in(bytes(body))}"
    raise _FailureError(reason, wait_s if reply.status_code in _PASSING else None)


def _message_in(body: bytes) -> str:
    try:
        said = source_of("reply", body).json()
        message = said.get("message") or said["messages"][0]
    except (InputError, AttributeError, LookupError, TypeError):
        return ""
    return ", " + " ".join(str(message).split())[:200].rstrip(".")


def _keep(service: _Service, reply: bytes, notes: Notes) -> None:
    try:
        service.file.parent.mkdir(parents=True, exist_ok=True)
        with whole_file(service.file) as draft:
            draft.write_bytes(reply)
    except (OSError, InputError):
        notes.warn(
            "cache-unwritable",
            f"The download could not be kept in {service.file.parent}; set PVAIM_CACHE_DIR.",
        )
