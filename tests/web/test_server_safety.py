import http.client
import json
import os
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

import pytest

import pvaim
from pvaim.catalog import STUDIES
from pvaim.web import guard
from pvaim.web.intake import options_of
from pvaim.web.runs import AT_ONCE, PLACES

EXAMPLE = {"weather": "example"}
HOUSE = """version = 1
weather = "{weather}"
[building]
load = "{load}"
[prices]
{prices}
[[roof]]
area_m2 = 30
tilt = 30
azimuth = 180
"""


def house(weather="example", load="household", prices="buy = 0.3"):
    return {
        "files": {"files": ("house.toml", HOUSE.format(weather=weather, load=load, prices=prices))}
    }


def sites(column, cell):
    return {"files": {"sites": ("sites.csv", f"id,{column}\na,{cell}\n")}, "data": EXAMPLE}


# Every place where a file can be named: the study, and the request that names it there.
NAMING = {
    "weather": lambda name: ("optimize", {"json": {"weather": name}}),
    "load": lambda name: ("inspect", {"json": {"load": name}}),
    "prices": lambda name: ("inspect", {"json": {"buy": name}}),
    "tariff": lambda name: ("inspect", {"json": {"tariff": name}}),
    "horizon": lambda name: ("schedule", {"json": EXAMPLE | {"horizon": name}}),
    "roof": lambda name: ("optimize", {"json": EXAMPLE | {"roof": [f"30/S/4/{name}"]}}),
    "building": lambda name: ("design", {"json": {"files": [name]}}),
    "building's weather": lambda name: ("design", house(weather=name)),
    "building's load": lambda name: ("design", house(load=name)),
    "building's tariff": lambda name: ("design", house(prices=f'tariff = "{name}"')),
    "sites": lambda name: ("fleet", {"json": {"sites": name}}),
    "row's load": lambda name: ("fleet", sites("load", name)),
    "row's roof": lambda name: ("fleet", sites("roof", f"30/S/4/{name}")),
}


def ask(client, place, name):
    study, request = NAMING[place](name)
    return client.post(f"/api/v1/{study}", **request).text


@pytest.mark.parametrize("place", NAMING)
def test_file_on_the_servers_disk_is_not_read(client, write, place):
    assert "is not among the files sent" in ask(client, place, str(write("1,2\n3,4\n")))


@pytest.mark.parametrize(
    "place", ["weather", "load", "building", "building's weather", "row's load"]
)
def test_address_is_not_fetched(client, services, place):
    reply = ask(client, place, os.environ["PVAIM_PVGIS_URL"])
    assert "is not among the files sent" in reply or "is an address" in reply
    assert services.calls == []


def test_reply_does_not_tell_what_is_on_the_disk(client, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    asked = [("building", "plans"), ("prices", "0.3"), ("load", "2"), ("row's load", "~/x.csv")]
    before = [ask(client, *one) for one in asked]
    Path("plans").mkdir()
    for name in ("plans/private.toml", "0.3", "2", "x.csv"):
        Path(name).write_text("1")
    assert [ask(client, *one) for one in asked] == before
    assert str(tmp_path) not in "".join(before)


def test_only_the_pages_own_files_are_handed_out(client):
    assert client.get("/static/page.css").headers["content-type"].startswith("text/css")
    assert client.get("/static/..%2Froutes.py").status_code == 404


@pytest.mark.parametrize("study", STUDIES)
def test_no_request_names_an_output_or_a_cluster(client, study, tmp_path):
    closed = {"series", "report", "ics", "out", "scheduler", "workers"}
    assert not closed & set(options_of(study))
    for name in closed & set(STUDIES[study].request.model_fields):
        options = {name: str(tmp_path / "made.csv")}
        reply = client.post(f"/api/v1/{study}", json=options)
        page = client.post(f"/{study}", data=options, follow_redirects=True)
        assert "cannot be set through the server" in reply.json()["message"]
        assert "cannot be set through the server" in page.text


def test_row_of_a_fleet_cannot_name_an_output(client, tmp_path):
    reply = client.post("/api/v1/fleet", **sites("series", tmp_path / "made.csv"))
    assert "'series' is no option" in reply.text
    assert not (tmp_path / "made.csv").exists()


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.test"},
        {"Host": "127.0.0.1.other.test"},
        {"Origin": "http://other.test"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
    ids=str,
)
@pytest.mark.parametrize("path", ["/api/v1/inspect", "/inspect"])
def test_request_of_another_site_is_refused(client, path, headers):
    assert client.post(path, data=EXAMPLE, headers=headers).status_code == 403


def test_page_may_run_only_its_own_scripts(client):
    policy = client.get("/").headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'self';")
    assert "script-src" not in policy


def opened(client, path, **headers):
    """A connection that has sent a form's headers, and leaves the body to the test."""
    connection = http.client.HTTPConnection("127.0.0.1", client.base_url.port, timeout=30)
    connection.putrequest("POST", path)
    for name, value in ({"Content_Type": "multipart/form-data; boundary=b"} | headers).items():
        connection.putheader(name.replace("_", "-"), value)
    connection.endheaders()
    return connection


def test_upload_past_200_mb_is_refused_before_its_first_byte(client):
    reply = opened(client, "/api/v1/inspect", Content_Length=200_000_001).getresponse()
    assert reply.status == 413
    assert "200 MB" in json.load(reply)["message"]


def test_upload_of_unstated_size_is_refused_before_its_end(client, monkeypatch):
    monkeypatch.setattr(guard, "MAX_UPLOAD_BYTES", 10_000)
    connection = opened(client, "/api/v1/inspect", Transfer_Encoding="chunked")
    part = b'--b\r\nContent-Disposition: form-data; name="load"; filename="a.csv"\r\n\r\n'
    part += b"1\n" * 6000
    connection.send(b"%x\r\n%s\r\n" % (len(part), part))
    assert connection.getresponse().status == 413


def test_stalled_upload_gives_up_its_place(client, monkeypatch):
    monkeypatch.setattr(guard, "STALLED_S", 0.05)
    reply = opened(client, "/api/v1/inspect", Content_Length=100).getresponse()
    assert "stalled" in json.load(reply)["message"]


@pytest.mark.skipif(not Path("/proc/self/fd").is_dir(), reason="needs Linux's list of open files")
def test_uploads_and_outputs_are_gone_after_the_answer(client, gate, tmp_path, monkeypatch):
    def held():
        links = (os.path.realpath(link) for link in Path("/proc/self/fd").iterdir())
        return [link for link in links if link.startswith(str(tmp_path))] + list(tmp_path.iterdir())

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    request = sites("kwp", "2")
    request["files"]["attachment"] = "large.csv", b"1\n" * 1_000_000  # too large to stay in memory
    with ThreadPoolExecutor(1) as pool:
        reply = pool.submit(client.post, "/api/v1/fleet", **request)
        assert gate.entered.acquire(timeout=30)
        during = held()
        gate.opened.set()
    assert reply.result().json()["ok"] == 1
    assert (len(during), held()) == (2, [])


def test_twenty_at_once_get_their_own_answer_or_busy(client, gate):
    def answer(kwp):
        return kwp, client.post("/api/v1/optimize", json=EXAMPLE | {"kwp": kwp})

    with ThreadPoolExecutor(20) as pool:
        replies = as_completed([pool.submit(answer, kwp) for kwp in range(1, 21)], 120)
        refused = [next(replies).result()[1] for _ in range(20 - PLACES)]
        gate.opened.set()
        answered = [future.result() for future in replies]
    assert {(r.status_code, r.json()["code"], r.headers["Retry-After"]) for r in refused} == {
        (503, "busy", "2")
    }
    per_kwp = pvaim.optimize(**EXAMPLE).value
    assert [r.json()["value"] / kwp for kwp, r in answered] == pytest.approx([per_kwp] * PLACES)


def test_caller_who_hangs_up_stops_the_study(client, gate):
    connection = opened(
        client, "/api/v1/optimize", Content_Type="application/json", Content_Length=2
    )
    connection.send(b"{}")
    assert gate.entered.acquire(timeout=30)
    connection.close()
    assert gate.cancelled.wait(30)


def test_run_that_is_cancelled_while_it_waits_never_starts(client, gate):
    runs = [client.post("/inspect", data=EXAMPLE).headers["Location"] for _ in range(AT_ONCE + 1)]
    assert "Waiting for its turn" in client.get(runs[-1]).text
    assert "Cancelled." in client.post(f"{runs[-1]}/cancel", follow_redirects=True).text
    gate.opened.set()
    deadline = time.monotonic() + 60
    while not all("What was read" in client.get(run).text for run in runs[:-1]):
        assert time.monotonic() < deadline
    assert sum(gate.entered.acquire(blocking=False) for _ in runs) == AT_ONCE
