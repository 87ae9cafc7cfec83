import json
import re
from pathlib import Path

import pytest
import samples
from browser import DESKTOP, PHONE, chromium, visit
from playwright.sync_api import expect

import pvaim
from pvaim.catalog import STUDIES

METER = Path(__file__).parents[2] / "examples/meter.csv"
MARKUP = "<img src=x onerror=console.error(1)>"
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def seen(browser, server):
    """The home page on a phone. Whatever a test does there, it must fit and raise no fault."""
    with visit(browser, server, PHONE) as visited:
        yield visited
        assert (visited.faults, visited.overflow()) == ([], 0)


def file(name, text):
    return {"name": name, "mimeType": "text/plain", "buffer": text.encode()}


def drop(page, selector, path):
    """Drag a file in from outside the browser."""
    page.locator(selector).evaluate("field => field.scrollIntoView({block: 'center'})")
    box, browser = page.locator(selector).bounding_box(), page.context.new_cdp_session(page)
    data = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
    at = {"x": box["x"] + box["width"] - 10, "y": box["y"] + 10}
    for kind in ("dragEnter", "dragOver", "drop"):
        browser.send("Input.dispatchDragEvent", {"type": kind, "data": data, **at})


def downloaded(page, label):
    with page.expect_download() as download:
        page.get_by_role("link", name=label, exact=True).click()
    return Path(download.value.path()).read_text()


def test_newcomer_has_an_answer_in_one_click_and_tries_a_roof(browser, server):
    with visit(browser, server, DESKTOP) as seen:
        page = seen.page
        page.get_by_role("button", name="Show me an example").click()
        expect(page.locator("#answer")).to_contain_text("azimuth 180° (south)")
        expect(page.locator("pvaim-chart:not([data-drawn])")).to_have_count(0)
        expect(page.locator("output")).to_contain_text("Loses nothing")

        page.get_by_role("slider", name="Tilt").fill("45")
        page.get_by_role("slider", name="Direction").fill("270")
        home = {"weather": "example", "load": "household", "buy": 0.3, "sell": 0.08}
        scored = pvaim.evaluate(array="45/270/6", **home)
        lost = float(re.search(r"Loses ([\d.]+) %", page.inner_text("output"))[1])
        assert lost == pytest.approx(100 - scored.percent_of_best, abs=0.1)

        assert json.loads(downloaded(page, "JSON"))["value"] == pytest.approx(scored.best.value)
        assert "azimuth 180° (south)" in downloaded(page, "Report")
        page.go_back()
        expect(page.get_by_label("Size in kWp", exact=True)).to_have_value("6")
        assert (seen.faults, seen.overflow()) == ([], 0)


def test_coordinates_pasted_from_a_map_are_enough_by_keyboard_alone(seen, services):
    services.replies["/pvgis"] = [(200, samples.pvgis_json(samples.year()))]
    keyboard = seen.page.keyboard
    for _ in range(len(STUDIES) + 4):  # the skip link, the name, the tabs and the example
        keyboard.press("Tab")
    keyboard.type("36.1, -79.95")
    keyboard.press("Enter")
    expect(seen.page.locator("#answer")).to_contain_text("36.10° N, 79.95° W")
    expect(seen.page.locator("#answer")).to_be_focused()
    keyboard.press("Tab")
    keyboard.press("Enter")
    expect(seen.page.get_by_label("Longitude")).to_have_value("-79.95")
    expect(seen.page.get_by_label("Longitude")).to_be_visible()


def test_files_show_what_was_read_and_stay_through_an_error(seen):
    page = seen.page
    page.get_by_label("Use the example weather").check()
    page.set_input_files("#weather-file", file(f"{MARKUP}.epw", samples.epw(samples.year())))
    drop(page, "#load-file", METER)
    used = pvaim.inspect(load=METER).load.import_kwh
    expect(page.locator("#load-file-field")).to_contain_text(f"{used:,.1f} kWh")
    expect(page.locator("#weather-file-field")).to_contain_text("36.10° N, 79.95° W")

    page.fill("#kwp", "4")
    page.get_by_text("Roofs", exact=True).click()
    page.locator("#roof").get_by_text("Add a row").click()
    for row, face in zip(page.locator("#roof .face").all(), ["30 E 3", "130 W 3"], strict=True):
        for box, text in zip(row.locator("[type=text]").all(), face.split(), strict=True):
            box.fill(text)
    page.get_by_text("Roofs", exact=True).click()
    page.click("#send")
    expect(page.locator("#roof-error")).to_contain_text("'130' is not a tilt")
    expect(page.locator("[name='roof.tilt']").first).to_be_focused()

    page.locator("[name='roof.tilt']").last.fill("30")
    page.click("#send")
    expect(page.locator("#answer")).to_contain_text(f"{MARKUP}.epw")
    answer = json.loads(downloaded(page, "JSON"))
    assert answer["totals"]["load_kwh"] == pytest.approx(used, rel=1e-3)
    assert {array["azimuth"] for array in answer["arrays"]} == {90, 270}


def test_bad_file_is_told_at_its_field_as_text(seen):
    page, field = seen.page, seen.page.locator("#load-file-field")
    page.get_by_label("Use the example weather").check()
    page.set_input_files("#load-file", file(f"{MARKUP}.csv", f"{MARKUP}\nno,numbers\n"))
    expect(field.locator(".read .error")).to_contain_text(f"{MARKUP}.csv")
    page.click("#send")
    expect(page.locator("#load-file-error")).to_contain_text(f"{MARKUP}.csv")
    expect(page.locator("#load-file")).to_be_focused()
    expect(page.locator("main img")).to_have_count(0)
    field.get_by_text("Remove").click()
    expect(field).not_to_contain_text(MARKUP)


def test_long_run_shows_progress_and_can_be_cancelled(seen, gate):
    page = seen.page
    page.fill("#kwp", "7")
    page.dblclick("#send", position={"x": 320, "y": 20})  # where Cancel is about to be
    expect(page.get_by_role("progressbar", name="Held back")).to_have_attribute("value", "0.25")
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator("#status")).to_have_text("Cancelled.")
    assert gate.cancelled.wait(30)
    expect(page.locator("#kwp")).to_have_value("7")
    expect(page.locator("#send")).to_be_focused()


def test_cancel_pressed_before_the_server_has_named_the_run_still_stops_it(seen, gate):
    page = seen.page

    def cancel_before_the_reply(route):
        reply = route.fetch(max_redirects=0)
        assert gate.entered.acquire(timeout=30)
        page.get_by_role("button", name="Cancel").click()
        route.fulfill(response=reply)

    page.route("**/optimize", cancel_before_the_reply)
    page.click("#send")
    expect(page.locator("#status")).to_have_text("Cancelled.")
    assert gate.cancelled.wait(30)


def test_cancel_that_never_reaches_the_server_is_not_called_done(browser, server, gate):
    with visit(browser, server, PHONE) as seen:
        page = seen.page
        page.route("**/cancel", lambda route: route.abort())
        page.click("#send")
        expect(page.get_by_role("progressbar", name="Held back")).to_be_visible()
        page.get_by_role("button", name="Cancel").click()
        expect(page.locator("#status")).to_contain_text("pvaim does not answer")
        assert not gate.cancelled.is_set()


def test_every_form_fits_a_phone_and_labels_its_fields(seen, server):
    for address in [*STUDIES, "docs"]:
        seen.page.goto(f"{server}/{address}")
        seen.page.locator("details").evaluate_all("all => all.forEach(one => one.open = true)")
        unlabelled = seen.page.locator("#form :is(input, select)").evaluate_all(
            "all => all.filter(one => !one.labels[0]?.textContent.trim()).map(one => one.name)"
        )
        assert (unlabelled, seen.overflow()) == ([], 0), address


def test_answer_comes_without_scripts_too(browser, server):
    with visit(browser, f"{server}/inspect", PHONE, java_script_enabled=False) as seen:
        seen.page.set_input_files("#load-file", METER)
        seen.page.click("#send")
        expect(seen.page.locator("#answer")).to_contain_text("Load, as read")
        assert seen.faults == []
