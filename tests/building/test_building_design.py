"""`design` from a file to its result."""

import json
import math
import re
import runpy
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from rich.console import Console

from pvaim.core import progress
from pvaim.core.errors import InputError
from pvaim.core.supplied import only_these_files
from pvaim.core.threads import on_threads
from pvaim.inputs.building.keys import BuildingFile
from pvaim.inputs.building.read import EXAMPLE
from pvaim.present.terminal.design import design as view

EXAMPLES = Path(__file__).parents[2] / "examples"
CHEAP_PV = "[pv]\nfixed_cost = 0\ncost_per_kwp = 1000"


def codes(result):
    return [warning.code for warning in result.warnings]


def shown(result):
    console = Console(width=100)
    with console.capture() as text:
        for part in view(result):
            console.print(part)
    return text.get()


@pytest.fixture(scope="module")
def example(design):
    return design("example", pareto=5, peak_kw=5, compare_flat=True, grid_storage=0.85)


def test_the_json_has_the_promised_keys(example):
    result = json.loads(json.dumps(example.to_dict(), allow_nan=False))
    for one in (result, *result["pareto"]):
        assert one["costs"]["totex"] == pytest.approx(one["costs"]["capex"] + one["costs"]["opex"])
        assert 0 <= one["gap_percent"] <= 0.01
        assert {"boiler_kw", "heat_pump_kw", "battery_kwh"} <= one["equipment"].keys()
        assert sum(a["kwp"] for a in one["arrays"]) == pytest.approx(one["equipment"]["pv_kwp"])
    assert {"roof", "tilt", "azimuth", "kwp"} <= result["arrays"][0].keys()
    assert result["pareto"][0]["arrays"] == []
    assert result["pareto"][0]["indicators"]["self_consumption"] is None
    ratios = result["indicators"]
    product = ratios["self_consumption"] * ratios["pv_penetration"]
    assert ratios["self_sufficiency"] == pytest.approx(product)
    assert sum(day["days"] for day in result["typical_days"]) == 365


def test_the_terminal_shows_every_part(example):
    text = shown(example)
    for words in ("Heat pump", "garage", "every hour", "limit costs", "least OPEX", "as a store"):
        assert words in text


def test_rows_are_spaced_by_the_limiting_angle(example):
    (rows,) = (array for array in example.arrays if array.roof == "garage")
    gap_m = math.sin(math.radians(rows.tilt)) / math.tan(math.radians(20))
    assert rows.row_gap_m == pytest.approx(gap_m)
    assert rows.row_pitch_m == pytest.approx(gap_m + math.cos(math.radians(rows.tilt)))
    assert rows.roof_m2 <= 0.7 * 40 + 1e-6
    assert rows.panels == int(rows.kwp / 0.32)


def test_a_peak_cap_holds_both_ways_and_has_a_price(example):
    assert max(example.indicators.peak_import_kw, example.indicators.peak_export_kw) <= 5 + 1e-6
    free = example.limit_cost.without
    assert free.indicators.peak_export_kw > 5
    assert example.limit_cost.extra_totex == pytest.approx(example.costs.totex - free.costs.totex)
    assert example.limit_cost.extra_totex > 0


def test_the_year_balances_in_every_hour(example):
    year = example.series()
    assert len(year) == 8760
    supplied = year.import_kw + year.pv_kw + year.battery_kw
    assert np.allclose(supplied, year.load_kw + year.heating_kw + year.export_kw, atol=1e-5)
    assert year.load_kw.sum() == pytest.approx(5500)
    bill = 0.26 * year.import_kw.sum() - 0.08 * year.export_kw.sum()
    assert example.replay.costs.opex == pytest.approx(bill)


def test_without_stores_the_replay_is_plain_subtraction(house, design, case):
    file = house(CHEAP_PV + "\n[battery]\nallowed = false")
    result = design(file)
    year = result.series()
    assert np.allclose(year.import_kw, (year.load_kw - year.pv_kw).clip(0), atol=1e-6)
    assert result.totals.gas_kwh == result.totals.heating_kwh == 0
    assert "per_m2" not in result.to_dict()
    every_day = design(file, typical_days=365)
    assert every_day.replay.error_percent.opex == pytest.approx(0, abs=1e-4)


def test_a_peak_that_the_typical_days_miss_is_counted_in_the_replay(house, design, write):
    kw = np.full(8760, 0.5)
    kw[5000] = 9
    load = write("\n".join(["kW", *map(str, kw)]))
    result = design(house(load=f"'{load}'", roofs=""), peak_kw=2)
    assert result.replay.over_limit_kwh == pytest.approx(7)
    assert "over-limit-in-replay" in codes(result)


def test_a_rescaled_load_has_the_years_total(house, design):
    result = design(house("[model]\nrescale_load = true\ntypical_days = 2"))
    assert len(result.typical_days) == 2
    assert result.totals.load_kwh == pytest.approx(4000)


@pytest.mark.parametrize("form", ["import", "export", "both", "net"])
def test_a_grid_multiple_flattens_each_day(house, design, form):
    file = house(f'{CHEAP_PV}\n[model]\ngrid_multiple_on = "{form}"')
    result = design(file, grid_multiple=1.5, typical_days=3)
    for day in result.typical_days:
        bought, sold = np.array(day.flows.import_kw), np.array(day.flows.export_kw)
        flows = {"import": [bought], "export": [sold], "both": [bought, sold]}
        for kw in flows.get(form, [bought - sold]):
            assert kw.max() <= 1.5 * kw.mean() + 1e-3
    assert result.limit_cost.extra_totex > 0
    assert ("bought-and-sold" in codes(result)) == (result.totals.bought_and_sold_kwh > 1)


def test_rows_south_of_the_equator_face_north(house, design):
    top = 'clear_sky = "ineichen"\nlat = -34\nlon = 151'
    (rows,) = design(house("[pv]\nfixed_cost = 0", roofs="flat", top=top)).arrays
    assert rows.layout == "rows"
    assert min(rows.azimuth, 360 - rows.azimuth) < 25


def test_a_load_at_sunrise_and_sunset_gets_east_west_rows(house, design, write):
    day = [3 * (hour in (7, 8, 17, 18)) for hour in range(24)]
    load = write("\n".join(["kW", *map(str, day)]))
    tables = f"[prices]\nbuy = 0.6\nsell = 0\n{CHEAP_PV}\n[battery]\nallowed = false"
    east, west = design(house(tables, load=f"'{load}'", roofs="flat")).arrays
    assert (east.layout, east.azimuth, west.azimuth) == ("east-west", 90, 270)
    assert east.kwp == west.kwp
    assert east.roof_m2 + west.roof_m2 <= 0.7 * 60 + 1e-6


def test_a_time_limit_gives_the_first_design_marked_as_unproven(design):
    hurried = design("example", time_limit=0, typical_days=3)
    best = design("example", typical_days=3)
    assert best.proven
    assert not hurried.proven
    assert "time-limit" in codes(hurried)
    assert "Unproven" in shown(hurried)
    assert hurried.costs.totex * (1 - hurried.gap_percent / 100) <= best.costs.totex


def test_a_tariffs_periods_follow_the_wall_clock(house, setting, write):
    tariff = write(
        'buy = 0.2\nsell = 0.05\n[[period]]\nhours = "17:00-20:00"\nbuy = 0.5\n', "tariff.toml"
    )
    read = setting(house(f"[prices]\ntariff = '{tariff}'"))
    year = read.plots[0].year
    assert set(read.calendar.local.hour[year.buy == 0.5]) == {17, 18, 19}
    assert set(year.sell) == {0.05}


def test_emission_factors_in_grams_are_refused_until_the_unit_is_given(house, setting, write):
    factors = write("\n".join(["hour,intensity", *(f"{h},{100 + h}" for h in range(24))]))
    table = f"[emissions]\nelectricity = '{factors}'\n"
    with pytest.raises(InputError, match='file_unit = "g"'):
        setting(house(table))
    kg = setting(house(table + 'file_unit = "g"')).plots[0].year.grid_kg_per_kwh
    assert (kg.min(), kg.max()) == pytest.approx((0.1, 0.123))


def saturdays(write, year, step="15min"):
    times = pd.date_range(f"{year}-07-01", f"{year + 1}-07-01", freq=step, tz="America/New_York")
    load = pd.Series(1.0 * (times.day_of_week == 5), times.rename("time"), name="kW")[:-1]
    return f"'{write(load.to_csv(), f'{year}.csv')}'"


def test_loads_of_different_years_keep_their_weekdays_in_a_district(house, setting, write):
    loads = ['"household"', saturdays(write, 2021), saturdays(write, 2023, "h")]
    read = setting([house(load=load) for load in loads])
    assert read.calendar.local[12].date().isoformat() == "2021-07-01"
    assert read.plots[0].year.load_kw.sum() == pytest.approx(4000)
    for plot in read.plots[1:]:
        assert plot.year.load_kw == pytest.approx(1.0 * (read.calendar.local.day_of_week == 5))


@pytest.fixture(scope="module")
def pair(house):
    roof = '[[roof]]\narea_m2 = 40\ntilt = 30\nazimuth = "S"'
    return [house(f"{CHEAP_PV}\n{roof}", roofs="south"), house(load='"business"', roofs="")]


def test_a_district_is_the_sum_of_its_buildings(pair, design):
    both = design(pair, compare_flat=True, pareto=3)
    solar, shop = (design(file) for file in pair)
    assert both.costs.totex == pytest.approx(solar.costs.totex + shop.costs.totex)
    assert [one.name for one in both.district.buildings] == [file.stem for file in pair]
    assert both.indicators.self_consumption == pytest.approx(solar.indicators.self_consumption)
    (south,) = both.district.by_orientation
    assert (south.tilt, south.azimuth, south.panel_m2) == (30, 180, pytest.approx(0.7 * 90))
    net = sum(one.series().import_kw - one.series().export_kw for one in (solar, shop))
    assert both.district.transformer_replay.peak_export_kw == pytest.approx(-net.min())
    assert both.district.transformer.self_consumption > both.indicators.self_consumption + 0.2
    assert both.compare_flat[0].pv_error_percent < -5
    assert both.district.buildings[1].compare_flat[0].pv_error_percent is None
    assert "Transformer" in shown(both)


def test_a_listener_that_raises_stops_the_running_jobs():
    class Impatient:
        def report(self, doing, share):
            raise KeyboardInterrupt

    def endless(_):
        while True:
            progress.report("working")

    with progress.listening(Impatient()), pytest.raises(KeyboardInterrupt):
        list(on_threads(endless, range(4), "Designing"))


def test_a_request_that_brings_its_files_reads_nothing_else(house, design, write):
    days = {"meter": ("kW", "0.5"), "dear": ("price", "0.3"), "cheap": ("price", "0.1")}
    sent = {name: "\n".join([head, *[value] * 24]).encode() for name, (head, value) in days.items()}

    def run(*tables, **parts):
        with only_these_files(sent | {"house.toml": house(*tables, **parts).read_bytes()}):
            return design("house.toml")

    tables = '[prices]\nbuy = "dear"\nsell = "cheap"\n[emissions]\nelectricity = "cheap"'
    result = run(tables, load='"meter"', roofs="")
    assert (result.costs.opex, result.gwp_kg) == pytest.approx((0.3 * 4380, 0.1 * 4380))
    real = f"'{write(sent['dear'])}'"
    for parts in (
        {"load": real},
        {"top": f"weather = {real}"},
        *({"tables": f"[prices]\n{key} = {real}"} for key in ("buy", "sell", "tariff")),
        {"tables": f"[emissions]\nelectricity = {real}"},
    ):
        with pytest.raises(InputError, match="not among the files sent"):
            run(**parts)


def test_roofs_below_the_smallest_system_are_told(house, design):
    result = design(house("[pv]\nmin_kwp = 10"), typical_days=1)
    (caution,) = (one for one in result.warnings if one.code == "roofs-too-small")
    assert "7 kWp" in caution.message  # 70 % of 50 m² at 200 W/m²


def test_a_version_1_file_keeps_its_meaning(setting):
    """The stored file sets the keys of version 1 to other than their defaults."""
    path = Path(__file__).with_name("building-v1.toml")
    (plot,) = setting(path).plots
    read = plot.building.file.model_dump(exclude_unset=True)
    written = tomllib.loads(path.read_text(encoding="utf-8"))
    written["roof"][0] |= {"tilt": 45, "azimuth": 225}  # "12in12" and "SW"
    assert read == written
    assert plot.year.load_kw.sum() == pytest.approx(5000)
    assert plot.year.water_kw.sum() == pytest.approx(365 * 3 * 50 * (55 - 12) * 4.18 / 3600, 1e-3)
    assert plot.case.file.most_kwp == pytest.approx((40 * 0.9 + 30 * 0.8) * 0.22)


def test_the_examples_are_current_and_readable(setting):
    assert (EXAMPLES / "house.toml").read_text() == EXAMPLE.read_text()
    generated = runpy.run_path(str(EXAMPLES / "make_district.py"))["district"]()
    assert {file.name: file.read_text() for file in (EXAMPLES / "district").iterdir()} == generated
    assert len(setting(EXAMPLES / "district").plots) == 40


def test_the_manual_names_every_key():
    manual = (EXAMPLES.parent / "docs/building.md").read_text(encoding="utf-8")
    schema = BuildingFile.model_json_schema()
    for table in (schema, *schema["$defs"].values()):
        for key in table["properties"]:
            any_unit = re.sub(r"(_per|^min|^max)_(kw[hp]?|m3)$", r"\1_UNIT", key)
            assert re.search(rf"[`.\[]({key}|{any_unit})[`\] ]", manual), key
