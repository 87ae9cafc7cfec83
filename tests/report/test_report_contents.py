import html
import json
import re
import shlex

import numpy as np
import pandas as pd
import pytest
import samples
from pvlib_chain import PLACE
from shell import pvaim_command

import pvaim
from pvaim.present.report import report_body

# The names are public: add to them, and take none away.
CHARTS = {
    "optimize": "orientations summer_day winter_day months groups sun_paths",
    "schedule": "tilts moves",
    "offgrid": "least_storage most_energy most_energy_stored best_worst_day state_of_charge "
    "price_ratio latitude_tilts latitude_loads",
    "offgrid sized": "daily_energy state_of_charge price_ratio",
    "design": "sunny_day dull_day pareto roof_use electric",
    "fleet": "sites gains orientations standards",
    "inspect": "weather weather_day load load_day prices prices_day",
}


def trace(figure, name):
    return next(one for one in figure.data if one.name == name)


def text_of(page):
    bare = re.sub(r"<(script|style).*?</\1>|<[^>]*>", "", page, flags=re.DOTALL)
    return " ".join(html.unescape(bare).split())


def command_in(page):
    return text_of(re.search(r"<code>.*</code>", page[: page.index("</article>")])[0])


@pytest.fixture(scope="module")
def figures(result_of):
    drawn = {}
    return lambda name: drawn.get(name) or drawn.setdefault(name, result_of(name).figures())


@pytest.mark.parametrize("name", CHARTS)
def test_charts_keep_their_names(name, figures):
    assert set(figures(name)) == set(CHARTS[name].split())


@pytest.mark.parametrize("name", CHARTS)
def test_every_axis_names_its_unit(name, figures):
    for figure in figures(name).values():
        assert figure.layout.title.text
        for axis in (figure.layout.xaxis, figure.layout.yaxis):
            if axis.visible is not False:
                assert re.fullmatch(r"Date|Month|Year|.+ \(.+\)", axis.title.text)


def test_answer_comes_first_and_assumptions_warnings_and_command_last():
    result = pvaim.optimize(weather=samples.weeks(), **PLACE, load="household")
    text = text_of(report_body(result))
    parts = [
        "Lay the panels flat",
        result.verdict,
        "From above",
        "From the side",
        "Through the record",
    ]
    parts += [*result.assumptions, *(w.message for w in result.warnings), "pvaim optimize"]
    assert len(result.warnings) == 2
    assert [text.index(part) for part in parts] == sorted(text.index(part) for part in parts)
    assert "DATA.csv stands for data that was given in Python: --weather" in text


@pytest.mark.parametrize(
    "line",
    [
        "optimize --weather example --tilt 3in12:50 --azimuth NW:100 --groups 2 --equal-groups",
        'evaluate --lat -33.9 --lon 151 --clear-sky textbook --array "30/NE/2/it\'s a wall.csv" '
        "--array 0/0/1.25",
        "offgrid --latitudes -30:30:30",
        "schedule --lat 52 --method noon --periods 2",
    ],
)
def test_command_in_the_report_repeats_the_run(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "it's a wall.csv").write_text("0\n30\n0\n0\n")
    first = pvaim_command(f"{line} --report 'my report.html' --json")
    again = shlex.split(command_in((tmp_path / "my report.html").read_text(encoding="utf-8")))
    second = pvaim_command(shlex.join([*again[1:], "--json"]))
    assert again[0] == "pvaim"
    assert json.loads(second.out) == json.loads(first.out)


@pytest.mark.parametrize(
    ("name", "said"), [("r.pdf", "prints it to PDF"), ("nowhere/r.html", "folder that exists")]
)
def test_unusable_name_is_refused_before_the_work(name, said, tmp_path):
    ran = pvaim_command(f"optimize --weather missing.epw --report {tmp_path / name}")
    assert (ran.status, said in ran.err, list(tmp_path.iterdir())) == (2, True, [])


def test_notebook_shows_the_answer_in_a_few_kilobytes(result_of):
    shown = result_of("optimize")._repr_html_()
    assert result_of("optimize").verdict in text_of(shown)
    assert "<svg" in shown and "<script" not in shown and len(shown) < 50_000


def test_fragment_holds_no_code_that_a_strict_policy_would_block(result_of):
    body = report_body(result_of("schedule"))
    assert set(re.findall(r"<script[^>]*>", body)) == {'<script type="application/json">'}


def test_map_has_north_up_and_east_right_and_agrees_with_evaluate():
    chart = pvaim.optimize(weather="example", horizon=[(0, 0), (90, 40), (180, 0)])
    chart = chart.figures()["orientations"]
    bands, readings = chart.data[0], trace(chart, "Share of the best")
    for tilt, azimuth, x, y in [(60, 90, 60, 0), (60, 270, -60, 0), (30, 180, 0, -30)]:
        scored = pvaim.evaluate(
            weather="example", horizon=[(0, 0), (90, 40), (180, 0)], array=(tilt, azimuth)
        ).percent_of_best
        nearest = np.hypot(readings.x - x, readings.y - y).argmin()
        assert readings.customdata[nearest] == pytest.approx([tilt, azimuth, scored], abs=0.05)
        band = bands.z[list(bands.y).index(y), list(bands.x).index(x)]
        assert int(band) == np.searchsorted([50, 70, 80, 90, 95, 99], scored)
    rule = trace(chart, "Rule of thumb")
    assert (rule.x[0], rule.y[0]) == pytest.approx((0, -36.1), abs=1e-4)


def test_summer_day_is_the_mean_of_the_series_on_the_wall_clock(result_of, figures):
    series = result_of("optimize").series()
    summer = series[series.index.month.isin([6, 7, 8])]
    means, day = summer.groupby(summer.index.hour).mean(), figures("optimize")["summer_day"]
    assert list(trace(day, "Load").x) == [hour + 0.5 for hour in range(24)]
    assert trace(day, "Load").y == pytest.approx(means["load_kw"].to_numpy())
    assert trace(day, "Solar power").y == pytest.approx(means["pv_kw"].to_numpy())


def test_southern_summer_is_in_december_with_the_noon_sun_to_the_north():
    drawn = pvaim.optimize(lat=-45, lon=170, clear_sky="textbook").figures()
    assert "December" in drawn["summer_day"].layout.title.text
    for day, highest in (("21 December", 45 + 23.44), ("21 June", 45 - 23.44)):
        path = trace(drawn["sun_paths"], day)
        assert np.nanmax(path.y) == pytest.approx(highest, abs=0.2)
        assert path.x[path.y == np.nanmax(path.y)].mean() == pytest.approx(0, abs=2)


def test_wall_to_the_east_is_drawn_there_for_the_site_or_a_face(figures):
    for study, name in (("optimize", "Horizon"), ("evaluate", "Horizon of 30°/225° (SW)")):
        wall = trace(figures(study)["sun_paths"], name)
        assert (wall.x[wall.y.argmax()], wall.y.max()) == (90, 30)


def test_schedule_steps_to_each_tilt_on_its_date(result_of, figures):
    line = trace(figures("schedule")["tilts"], "This schedule")
    steps = {line.x[i][5:]: line.y[i] for i in range(365) if line.y[i] != line.y[i - 1]}
    assert steps == {period.start: period.tilt for period in result_of("schedule").periods}


def test_cost_curves_pass_through_each_systems_cost_at_the_prices_given(result_of, figures):
    for name, label in (("least_storage", "least storage"), ("best_worst_day", "best worst day")):
        curve = trace(figures("offgrid")["price_ratio"], label)
        cost = result_of("offgrid").systems[name].lcoe
        assert np.interp(300 / 1000, curve.x, curve.y) == pytest.approx(cost)


def test_cheapest_battery_runs_from_full_to_empty(figures):
    chart = figures("offgrid sized")["state_of_charge"]
    assert trace(chart, "The day's highest").y.max() == pytest.approx(100)
    assert trace(chart, "The day's lowest").y.min() == pytest.approx(0, abs=0.5)


def test_typical_day_has_as_much_above_the_line_as_below(figures):
    bars = np.array([bar.y for bar in figures("design")["sunny_day"].data])
    assert bars.max() > 0.3
    assert bars.sum(axis=0) == pytest.approx(np.zeros(24), abs=1e-3)


def test_fleet_in_both_hemispheres_faces_the_equator(figures):
    sites = trace(figures("fleet")["orientations"], "A site's best")
    assert sites.x == pytest.approx([0, 0, 0], abs=1)


def test_meters_gap_is_left_open_and_its_evening_peak_stays_at_six():
    hours = pd.date_range("2024-06-01", periods=24 * 20, freq="h", tz="Europe/Berlin")
    load = pd.Series(np.where(hours.hour == 18, 2.0, 0.3), hours, name="kWh")
    drawn = pvaim.inspect(load=load[hours.day != 10], tz="Europe/Berlin").figures()
    carpet = drawn["load"].data[0]
    assert [carpet.x[i] for i in np.flatnonzero(np.isnan(carpet.z).any(axis=0))] == ["2024-06-10"]
    assert drawn["load_day"].data[0].y == pytest.approx([0.3] * 18 + [2] + [0.3] * 5)


@pytest.mark.parametrize("name", ["optimize", "evaluate", "schedule", "offgrid sized"])
def test_no_line_can_break_before_a_per_cent_sign(name, result_of):
    text = re.sub(r"(?s)<script.*?</script>|<[^>]*>", "", report_body(result_of(name)))
    assert "\u00a0%" in text
    assert re.findall(r".{0,30}\d %", text) == []
