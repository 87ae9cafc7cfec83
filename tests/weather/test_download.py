import os
from pathlib import Path

import httpx
import pytest
import samples
from pvlib_chain import PLACE
from replay import weather_services
from samples import aim, angles, codes, message, year

import pvaim
from pvaim.inputs.weather import download

OVER_THE_SEA = (400, '{"message": "Location over the sea. Please, select another location"}')


@pytest.fixture
def services(monkeypatch):
    monkeypatch.setattr(download, "WAITS_S", (0, 0))
    with weather_services(monkeypatch) as server:
        server.replies["/pvgis"] = [(200, samples.pvgis_json(year()))]
        yield server


def paths(services):
    return [call[0] for call in services.calls]


def test_place_alone_downloads_once_and_then_uses_the_cache(services):
    first, second = pvaim.optimize(**PLACE), pvaim.optimize(**PLACE)
    assert angles(first) == pytest.approx(aim(year()), abs=0.3)
    assert first.to_dict() == second.to_dict()
    query = {"lat": "36.100", "lon": "-79.950", "outputformat": "json", "usehorizon": "1"}
    assert [call[:2] for call in services.calls] == [("/pvgis", query)]


def test_cache_of_format_1_opens_without_a_download(services):
    folder = Path(os.environ["PVAIM_CACHE_DIR"]) / "weather-v1"
    folder.mkdir(parents=True)
    (folder / "pvgis_36.100_-79.950_horizon1.json").write_text(samples.pvgis_json(year()))
    assert pvaim.optimize(**PLACE).period == "year"
    assert not services.calls


def test_own_horizon_asks_for_a_year_without_terrain(services):
    pvaim.optimize(**PLACE)
    pvaim.optimize(horizon=[(0, 5), (180, 5)], **PLACE)
    assert [call[1]["usehorizon"] for call in services.calls] == ["1", "0"]


@pytest.mark.parametrize("status", [429, 529])
def test_busy_service_is_tried_again(services, status):
    services.replies["/pvgis"].insert(0, (status, ""))
    assert codes(pvaim.optimize(**PLACE)) == []
    assert paths(services) == ["/pvgis"] * 2


@pytest.mark.parametrize(
    ("reply", "tries", "said"),
    [
        (OVER_THE_SEA, 1, "Location over the sea"),
        ((529, ""), 3, "529"),
        ((200, "<html>Please log in</html>"), 1, "its reply"),
        ((200, '{"outputs": {"tmy_hourly": [{"G(h)": 1'), 1, "not valid JSON"),
        ((0, ""), 1, "in time"),
    ],
)
def test_nasa_power_stands_in_when_pvgis_fails(services, monkeypatch, reply, tries, said):
    if not reply[0]:
        monkeypatch.setattr(download, "TIMEOUT", httpx.Timeout(2))
    services.replies = {"/pvgis": [reply], "/nasa": [(200, samples.nasa_power(year()))]}
    result = pvaim.optimize(**PLACE)
    assert angles(result) == pytest.approx(aim(year()), abs=0.3)
    assert said in message(result, "weather-fallback")
    assert paths(services) == ["/pvgis"] * tries + ["/nasa"]
    assert {"time-standard": "UTC", "community": "re"}.items() <= services.calls[-1][1].items()


def test_both_failing_is_a_service_error_and_caches_nothing(services):
    services.replies = {"/pvgis": [OVER_THE_SEA], "/nasa": [(422, '{"messages": ["Bad dates"]}')]}
    with pytest.raises(pvaim.ServiceError, match=r"over the sea.*Bad dates.*--clear-sky"):
        pvaim.optimize(**PLACE)
    assert not list(download.cache_folder().glob("*"))


def test_no_network_says_so_and_names_clear_sky(monkeypatch):
    with weather_services(monkeypatch):
        pass  # its port is closed now
    with pytest.raises(pvaim.ServiceError, match=r"no network.*--clear-sky") as raised:
        pvaim.optimize(**PLACE)
    assert raised.value.exit_status == 3


def test_damaged_cache_is_downloaded_again(services):
    pvaim.optimize(**PLACE)
    (file,) = download.cache_folder().iterdir()
    file.write_bytes(file.read_bytes()[:5000])
    assert pvaim.optimize(**PLACE).period == "year"
    assert len(services.calls) == 2


def test_real_replies_of_both_services_are_read(services, data):
    services.replies = {
        "/pvgis": [(200, (data / "weather/pvgis-45n-8e.json").read_bytes()), OVER_THE_SEA],
        "/nasa": [(200, (data / "weather/nasa-power-malta.csv").read_bytes())],
    }
    assert angles(pvaim.optimize(lat=45, lon=8)) == pytest.approx((40, 183), abs=1)
    malta = pvaim.inspect(lat=35.9375, lon=14.3754).weather
    assert (malta.format, malta.ghi_kwh_m2) == ("NASA POWER", pytest.approx(1894.2, abs=0.1))
