import shutil
import subprocess

import pytest
from browser import DESKTOP, PHONE, chromium, visit

from pvaim.catalog import STUDIES
from pvaim.present.report import report_html

CHARTS = {
    "optimize": "orientations summer_day winter_day months groups sun_paths",
    "evaluate": "orientations summer_day winter_day months sun_paths",
    "schedule": "tilts moves",
    "offgrid": "least_storage most_energy most_energy_stored best_worst_day state_of_charge "
    "price_ratio latitude_tilts latitude_loads",
    "offgrid sized": "daily_energy state_of_charge price_ratio",
    "design": "sunny_day dull_day pareto roof_use electric",
    "design district": "orientations sunny_day dull_day",
    "fleet": "sites gains orientations standards",
    "inspect": "weather weather_day load load_day prices prices_day",
}
ALL_FIT = """() => [...document.querySelectorAll('pvaim-chart')].every(
    chart => chart.querySelector('svg')?.width.baseVal.value === chart.clientWidth)"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def saved(result_of, tmp_path):
    def saved(name):
        (tmp_path / "report.html").write_text(report_html(result_of(name)), encoding="utf-8")
        return tmp_path / "report.html"

    return saved


def test_every_study_has_a_report():
    assert set(STUDIES) <= set(CHARTS)
    assert all("report" in study.request.options() for study in STUDIES.values())


@pytest.mark.parametrize("name", CHARTS)
def test_report_draws_offline_on_a_phone_and_keeps_names_as_text(name, browser, saved, markup):
    with visit(browser, saved(name), width=PHONE) as seen:
        page = seen.page
        page.wait_for_function(ALL_FIT)
        drawn = page.eval_on_selector_all("[data-drawn]", "all => all.map(c => c.dataset.name)")
        assert drawn == CHARTS[name].split()
        assert seen.overflow() == 0
        text = page.inner_text("article")
        assert f"pvaim {name.split()[0]} " in text
        assert (markup in text) == name.startswith(("design", "fleet"))
        assert ("<b>wall&amp;.csv" in text) == (name in ("optimize", "evaluate"))
        if name == "fleet":
            page.evaluate(
                """() => { const plot = document.querySelector('[data-name=orientations] > div');
                Plotly.Fx.hover(plot, [{curveNumber: 0, pointNumber: 0}]); }"""
            )
            assert markup in page.text_content(".hovertext")
        assert page.locator("article img, article a").count() == 0
        assert seen.faults == []


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler's pdftotext")
def test_wide_window_prints_whole_charts_with_the_notes_last(browser, saved, tmp_path):
    with visit(browser, saved("optimize"), width=DESKTOP) as seen:
        seen.page.wait_for_function(ALL_FIT)
        seen.page.pdf(path=tmp_path / "report.pdf", format="A4")
        seen.page.wait_for_function(ALL_FIT)  # and are as wide as the window again
        assert seen.faults == []
    read = ["pdftotext", tmp_path / "report.pdf", "-"]
    sheets = subprocess.run(read, capture_output=True, encoding="utf-8").stdout.split("\f")[:-1]
    assert "Share the panels among 2 groups" in " ".join(sheets[0].split())
    assert any("Energy by month" in sheet and "Dec" in sheet.split() for sheet in sheets)
    assert "To repeat this run" in sheets[-1]
    assert len(sheets) <= 4
