"""The page as a browser without scripts meets it."""

import html
import json
import re
import time
from html.parser import HTMLParser

import pytest

import pvaim
from pvaim.catalog import STUDIES
from pvaim.web.intake import options_of
from pvaim.web.page import routes
from pvaim.web.page.wording import page_of

EXAMPLE = {"weather": "example"}


class Tags(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.all = []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.all.append({"tag": tag, **dict(attributes)})

    def by_id(self, name):
        (found,) = (tag for tag in self.all if tag.get("id") == name)
        return found


def sent(client, study, data, **more):
    """The run's page, once it has ended."""
    page, deadline = (
        client.post(f"/{study}", data=data, follow_redirects=True, **more),
        time.monotonic() + 120,
    )
    while 'http-equiv="refresh"' in page.text:
        assert time.monotonic() < deadline
        page = client.get(page.url, params={"wait": ""})
    return client.get(page.url.copy_with(query=None))


def errors(page):
    found = re.findall(r'id="([\w-]+)-error" role="alert">([^<]+)', page.text)
    return {field: html.unescape(message) for field, message in found}


@pytest.mark.parametrize("study", STUDIES)
def test_every_option_has_a_field_and_no_id_is_used_twice(client, study):
    tags = Tags(client.get(f"/{study}").text).all
    fields = [
        tag for tag in tags if tag["tag"] in ("input", "select") and tag.get("type") != "hidden"
    ]
    assert {tag["name"].partition(".")[0] for tag in fields} >= set(options_of(study))
    ids = [tag["id"] for tag in tags if "id" in tag]
    assert len(ids) == len(set(ids))


@pytest.mark.parametrize("study", STUDIES)
def test_example_gives_an_answer_and_every_download_works(client, study):
    quick = {"design": {"typical_days": "1"}, "offgrid": {"load": ""}}.get(study, {})
    page = sent(client, study, dict(page_of(study).example) | quick)
    links = re.findall(r'href="(/runs/[^"]+)"', page.text)
    files = {link.rpartition("/")[2]: client.get(link) for link in links}
    assert files["result.json"].json()["schema"] == 1
    assert files["report.html"].text.lower().startswith("<!doctype html>")
    for file in files.values():
        assert file.headers["Content-Disposition"].startswith("attachment;")
        assert len(file.content) > 100


def test_rows_a_constant_load_and_decimal_commas_mean_what_the_flags_mean(client):
    rows = {
        "roof.tilt": ["6/12", "", "0"],
        "roof.azimuth": ["SW", "", ""],
        "roof.kwp": ["2", "", "3"],
    }
    typed = {
        "load": "constant",
        "load.constant": "0.5",
        "kwp": "4,5",
        "buy": "0,300",
        "sell": "0,08",
    }
    page = sent(client, "optimize", EXAMPLE | rows | typed)
    wanted = pvaim.optimize(
        **EXAMPLE,
        roof=["6in12/SW/2", "0/180/3"],
        load="constant:0.5",
        kwp=4.5,
        buy="0.3",
        sell="0.08",
    )
    assert client.get(f"{page.url}/result.json").json() == wanted.to_dict()


@pytest.mark.parametrize(
    ("typed", "field", "said"),
    [
        ({}, "weather-file", "Give “Latitude” and “Longitude”, or “Weather file”"),
        ({"lat": "48"}, "lon", "“Longitude” is missing"),
        ({"lat": "36", "lon": "-80"}, "lat", "No weather could be downloaded"),
        (EXAMPLE | {"load": "household", "annual_kwh": "4,000"}, "annual_kwh", "'4,000'"),
        (EXAMPLE | {"load": "household", "buy": "cheap"}, "buy", "is not a number"),
        (EXAMPLE | {"roof.tilt": "30", "roof.kwp": "3"}, "roof", "Row 1 has no direction"),
        (EXAMPLE | {"albedo": "3"}, "albedo", "less than or equal to 1"),
    ],
)
def test_error_stands_at_its_field_in_the_pages_words(client, typed, field, said):
    page = sent(client, "optimize", typed | {"kwp": "7"})
    assert list(errors(page)) == [field]
    assert said in errors(page)[field]
    assert Tags(page.text).by_id("kwp")["value"] == "7"


@pytest.mark.parametrize(
    ("options", "tilt", "azimuth"),
    [({}, 12, 358), ({"load": "household", "buy": "0.3", "battery_kwh": "5"}, 47, 263)],
    ids=["energy", "bill with a battery"],
)
def test_sliders_lose_what_evaluate_says(client, options, tilt, azimuth):
    options = EXAMPLE | options | {"kwp": "4"}
    text = sent(client, "optimize", options).text.partition('id="sliders"')[2]
    tables = json.loads(re.search(r'json">(.*?)</script>', text)[1])
    scored = pvaim.evaluate(array=f"{tilt}/{azimuth}/4", **options)
    lost = scored.best.value - scored.value
    assert tables["loss"][tilt][azimuth] == pytest.approx(lost, abs=1e-3 * scored.value)
    assert tables["percent"][tilt][azimuth] == pytest.approx(100 - scored.percent_of_best, abs=0.15)


def test_names_from_files_and_typed_text_stay_text(client):
    markup = "</script><img src=x>"
    sites = f"id,weather\n{markup},example\nb,{markup}\n"
    answer = sent(client, "fleet", {}, files={"sites": ("<b>.csv", sites)})
    refused = sent(client, "optimize", {"kwp": f'">{markup}', "sky": markup, "roof.tilt": markup})
    for page in (answer, refused):
        assert "&lt;img src=x&gt;" in page.text
        assert "<img src=x>" not in page.text
    assert Tags(refused.text).by_id("kwp")["value"] == f'">{markup}'


def test_old_answers_make_way_and_say_so(client, monkeypatch):
    monkeypatch.setattr(routes, "KEPT_RUNS", 2)
    first, second, _ = (sent(client, "inspect", {"buy": "0.3"}).url for _ in range(3))
    assert "no longer kept" in client.get(first).text
    assert "What was read" in client.get(second).text
