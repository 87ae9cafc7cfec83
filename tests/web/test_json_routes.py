import csv
import io
import json
import signal
import socket
import subprocess
import sys
from pathlib import Path

import httpx
import pytest
import samples
from shell import pvaim_command

import pvaim
from pvaim.catalog import STUDIES

EXAMPLES = Path(__file__).parents[2] / "examples"
METER = (EXAMPLES / "meter.csv").read_bytes()
SHED = """version = 1
weather = "example"
[building]
load = "data/meter.csv"
[prices]
buy = 0.3
sell = 0.08
[[roof]]
area_m2 = 30
tilt = 30
azimuth = 180
"""


@pytest.mark.parametrize(
    ("study", "options"),
    [
        ("optimize", {"load": "household", "kwp": 6, "buy": 0.3, "sell": 0.08}),
        ("evaluate", {"array": ["30/SW/4", "10/E/1"]}),
        ("inspect", {}),
    ],
)
def test_route_gives_what_the_function_gives(client, study, options):
    options = options | {"weather": "example"}
    reply = client.post(f"/api/v1/{study}", json=options)
    assert reply.json() == getattr(pvaim, study)(**options).to_dict()


def test_uploads_give_what_the_same_files_give_on_disk(client, write, monkeypatch):
    monkeypatch.chdir(write(METER, "meter.csv").parent)
    wall = write("azimuth,elevation\n0,0\n44,0\n45,30\n135,30\n136,0\n", "wall.csv")
    options = {"weather": "example", "kwp": "4", "roof": ["30/E/3/wall.csv", "30/W/3"]}
    files = {"load": ("meter.csv", METER), "attachment": ("wall.csv", wall.read_bytes())}
    reply = client.post("/api/v1/optimize", data=options, files=files)
    assert reply.json() == pvaim.optimize(load="meter.csv", **options).to_dict()


@pytest.mark.parametrize("name", ["household", "0.5", "weather.csv"])
def test_upload_is_read_whatever_it_is_called(client, name):
    files = {"weather": ("weather.csv", samples.epw(samples.weeks())), "load": (name, METER)}
    read = client.post("/api/v1/inspect", files=files).json()
    rows = list(csv.reader(METER.decode().splitlines()))[2:]
    assert read["load"]["import_kwh"] == pytest.approx(
        sum(float(v or 0) for r in rows for v in r[1:])
    )
    assert read["weather"]["latitude"] == 36.1


def test_building_file_finds_an_upload_without_its_folder(client):
    files = {"files": ("shed.toml", SHED), "attachment": ("meter.csv", METER)}
    reply = client.post("/api/v1/design", data={"typical_days": "2"}, files=files)
    assert reply.json()["name"] == "shed"


def test_fleet_gives_its_table_and_tells_files_of_one_name_apart(client):
    sites = "id,kwp,load\na,2,\nb,3,north/meter.csv\nc,3,south/meter.csv\n"
    files = {"sites": ("sites.csv", sites), "attachment": ("meter.csv", METER)}
    result = client.post("/api/v1/fleet", data={"weather": "example"}, files=files).json()
    a, b, c = csv.DictReader(io.StringIO(result["csv"]))
    assert float(a["value"]) == pytest.approx(pvaim.optimize(weather="example", kwp=2).value)
    assert (result["out"], b["status"]) == ("results.csv", "ok")
    assert "cannot be told from 'north/meter.csv'" in c["error"]


def test_bad_file_is_told_with_its_option_name_and_row(client):
    tariff = 'version = 1\nbuy = "dear"\n'
    reply = client.post("/api/v1/inspect", files={"tariff": ("mine.toml", tariff)})
    told = {key: reply.json()[key] for key in ("code", "option", "file", "row")}
    assert reply.status_code == 422
    assert told == {"code": "bad-input", "option": "tariff", "file": "mine.toml", "row": 2}


@pytest.mark.parametrize(
    ("body", "kind", "status"),
    [
        (b"{", "application/json", 400),
        (b"[]", "application/json", 400),
        (b"[" * 100_000, "application/json", 400),
        (b'{"kwpp": 1}', "application/json", 422),
        (b'{"weather": "example", "kwp": NaN}', "application/json", 422),
        (b'{"weather": "\\ud800"}', "application/json", 422),
        (b'{"weather": "example", "tariff": [1, 2]}', "application/json", 422),
        (b'{"weather": "example", "sell": 1%s}' % (b"0" * 400), "application/json", 422),
        (b"weather=example&kwp=1&kwp=2", "application/x-www-form-urlencoded", 422),
        (b"nonsense", "multipart/form-data", 400),
        (b"nonsense", "multipart/form-data; boundary=x", 400),
        (b"weather", "text/plain", 415),
    ],
    ids=range(12),
)
def test_bad_request_gets_a_message(client, body, kind, status):
    reply = client.post("/api/v1/optimize", content=body, headers={"Content-Type": kind})
    assert reply.status_code == status
    assert reply.json()["message"]


def test_failed_weather_service_is_not_the_callers_fault(client):
    reply = client.post("/api/v1/optimize", json={"lat": 36.1, "lon": -79.95})
    assert (reply.status_code, reply.json()["code"]) == (502, "service-failed")


def test_openapi_describes_every_study_and_its_references_resolve(client):
    document = client.get("/openapi.json").json()
    assert list(document["paths"]) == [f"/api/v1/{name}" for name in STUDIES]
    names = {text.partition('"')[0] for text in json.dumps(document).split('"$ref": "')[1:]}
    assert names == {f"#/components/schemas/{name}" for name in document["components"]["schemas"]}
    answer = client.post("/api/v1/optimize", json={"weather": "example"}).json()
    assert set(answer) <= set(document["components"]["schemas"]["Optimum"]["properties"])
    assert all(f"POST {path}" in client.get("/docs").text for path in document["paths"])


def test_command_serves_on_loopback_and_ends_quietly_on_ctrl_c():
    command = [sys.executable, "-m", "pvaim", "serve", "--port", "0"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as serve:
        try:
            address = serve.stdout.readline().split()[1]
            assert address.startswith("http://127.0.0.1:")
            assert "Which way" in httpx.get(address, trust_env=False).text
            serve.send_signal(signal.SIGINT)
            assert (serve.wait(30), serve.stderr.read()) == (0, "")
        finally:
            serve.kill()


def test_port_in_use_is_refused_with_a_remedy():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = pvaim_command(f"serve --port {taken.getsockname()[1]}")
    assert run.status == 2
    assert "is in use. Choose another with --port" in run.err
