"""A bad building file names the key, its line and the fix; an infeasible one names the cause."""

import re
from concurrent.futures import ThreadPoolExecutor

import highspy
import pandas as pd
import pytest

import pvaim
from pvaim.core.errors import InputError
from pvaim.inputs.building.read import EXAMPLE

TEXT = EXAMPLE.read_text()


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("heated_area_m2 = 180", "heated_aera_m2 = 180", "Did you mean heated_area_m2"),
        ("heated_area_m2 = 180", "heated_area_ft2 = 1900", "heated_area_m2.*unit"),
        ("heated_area_m2 = 180", "heated_area_m2 = -180", "building.heated_area_m2"),
        ("heated_area_m2 = 180", 'heated_area_m2 = "180 m2"', "heated_area_m2.*number"),
        ("heat_loss_w_m2k = 1.5", "heat_loss_w_m2k = 0.0015", "heat_loss_w_m2k.*W per m²"),
        ("heat_loss_w_m2k = 1.5", "heat_loss_w_m2k = nan", "heat_loss_w_m2k"),
        ("supply_c = 50", "supply_c = 323", "supply_c.*°C"),
        ("persons = 4", "persons = true", "persons"),
        ("cost_per_kwh = 600", "round_trip = 90", "round_trip.*not a percent"),
        ("cost_per_kwp = 1700", "efficiency = 21", "efficiency.*not a percent"),
        ("buy = 0.26", "buy = 26", "prices.buy.*cents.*0.26"),
        ("buy = 0.26", 'buy = "0,26"', "prices.buy.*without quotes"),
        ("buy = 0.26", "buy = [0.2, 0.3]", "prices.buy.*24 values"),
        ("gas = 0.13", "gas = 130", "prices.gas.*per MWh"),
        ("sell = 0.08", "sell = 0.30", r"prices.sell \(0.3\) is not below prices.buy"),
        ("sell = 0.08", f"sell = {[0.08] * 23 + [0.4]}", "365 hours, first on 01 January at 23:00"),
        ("tilt = 0", "tilt = 120", r"roof\[3\].tilt"),
        ('azimuth = "ENE"', "azimuth = -90", r"roof\[1\].azimuth.*give 90"),
        ("area_m2 = 40", "area_m2 = 0", r"roof\[3\].area_m2"),
        ('name = "garage"', 'name = "street side"', "two roofs"),
        ('load = "household"', 'load = "meter.csv"', "building.load.*meter.csv: no such file"),
        ("persons = 4", 'load_unit = "joule"', "building.load_unit"),
        ('weather = "example"', 'weather = "https://127.0.0.1/x.epw"', "weather.*Download it"),
        ('name = "example house"', 'tz = "Europe/Zuerich"', "tz.*Europe/Zurich"),
        ("version = 1", 'version = "1"', "version.*integer"),
        ("[battery]", "[batery]", "Did you mean battery"),
    ],
)
def test_a_fault_is_told_by_key_line_and_fix(setting, write, old, new, said):
    line = TEXT[: TEXT.index(old)].count("\n") + 1
    with pytest.raises(InputError, match=said) as caught:
        setting(write(TEXT.replace(old, new, 1), "house.toml"))
    assert (caught.value.row, caught.value.exit_status) == (line, 2)
    assert caught.value.file.endswith("house.toml")
    assert "--" not in str(caught.value)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("version = 1", "version = 2\nlater = 1", "version.*Upgrade"),
        ('weather = "example"', "", "No weather"),
        ('azimuth = "ENE"', "", "pitched roof needs an azimuth"),
        ("return_c = 40", "return_c = 60", "return_c.*between"),
        ("cost_per_kwh = 600", "min_kwh = 9\nmax_kwh = 5", "min_kwh is above max_kwh"),
        ("[battery]", "[[roof]]\narea_m2 = 9\ntilt = 0\n" * 62 + "[battery]", "64"),
    ],
)
def test_an_impossible_building_is_refused(setting, write, old, new, said):
    with pytest.raises(InputError, match=said):
        setting(write(TEXT.replace(old, new, 1), "house.toml"))


def test_a_few_days_of_load_cannot_size_a_building(house, setting, write):
    hours = (f"2024-05-{day:02} {hour:02}:00,1" for day in (1, 2) for hour in range(24))
    load = write("\n".join(["time,kW", *hours]))
    with pytest.raises(InputError, match="covers 2 days"):
        setting(house(load=f"'{load}'"))


def test_a_tariff_with_tiers_is_refused_by_name(house, setting, write):
    tariff = write("buy = [{ up_to_kwh = 100, price = 0.2 }, { price = 0.3 }]", "tariff.toml")
    with pytest.raises(InputError, match="has tiers"):
        setting(house(f"[prices]\ntariff = '{tariff}'"))


def test_heating_is_not_sized_on_weather_without_temperatures(house, setting):
    with pytest.raises(InputError, match="no air temperatures") as caught:
        setting(house(heated=True, top='clear_sky = "ineichen"\nlat = 60\nlon = 10'))
    assert caught.value.row == 6


def test_a_file_of_emission_factors_is_not_spoken_of_as_prices(house, setting, write):
    factors = write("\n".join(["hour,direct,life cycle", *(f"{h},0.1,0.2" for h in range(24))]))
    with pytest.raises(InputError, match="could be the factor: 'direct', 'life cycle'") as caught:
        setting(house(f"[emissions]\nelectricity = '{factors}'"))
    assert "buy" not in caught.value.remedy


def test_doubted_clock_of_emission_factors_has_a_remedy_that_works(house, setting, write):
    def warnings(heading):
        hours = pd.date_range("2023-10-01", "2023-12-01", freq="h")
        file = write("\n".join([f"{heading},kg/kWh", *(f"{hour:%F %R},0.2" for hour in hours)]))
        notes = setting(house(f"[emissions]\nelectricity = '{file}'")).plots[0].notes
        return {warning.code: warning.message for warning in notes.warnings}

    doubt = warnings("time")["clock-doubt"]
    assert "the heading 'time (UTC-05:00)'" in doubt
    assert "--price" not in doubt
    assert "clock-doubt" not in warnings("time (UTC-05:00)")


def test_prices_in_utc_reach_their_own_hour(house, setting, write):
    hours = pd.date_range("2023-01-01", "2024-01-02", freq="h", tz="UTC")
    dear = hours.tz_convert("America/New_York").hour == 18
    rows = [f"{hour:%F %R},{0.3 + 0.2 * peak}" for hour, peak in zip(hours, dear, strict=True)]
    file = write("\n".join(["time,EUR/kWh", *rows]))
    read = setting(house(f"[prices]\nbuy = '{file}'\nprice_tz = 'UTC'"))
    assert read.plots[0].year.buy == pytest.approx(0.3 + 0.2 * (read.calendar.local.hour == 18))
    with pytest.raises(InputError, match=r"prices\.price_stamps"):
        setting(house(f"[prices]\nbuy = '{file}'\nprice_stamps = 'late'"))


def test_a_district_has_one_weather(house, setting):
    with pytest.raises(InputError, match="same weather"):
        setting([house(), house(top='clear_sky = "ineichen"\nlat = 47\nlon = 8')])


def test_an_output_never_replaces_a_file_that_the_building_reads(house, setting, write):
    load = write("\n".join(["kW", *["0.5"] * 24]))
    with pytest.raises(InputError, match="would overwrite"):
        setting(house(load=f"'{load}'"), series=load)


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        (
            "[boiler]\nmax_kw = 5\n[heat_pump]\nallowed = false",
            r"space heating demand cannot be met.*-16.7 °C.*boiler.max_kw or heat_pump.allowed",
        ),
        ("[boiler]\nallowed = false\n[water_heater]\nallowed = false", "hot water demand"),
        ("[water_tank]\nmax_m3 = 0.01", "hot water demand.*water_tank of 0.066 m³"),
    ],
)
def test_an_unmet_demand_is_named_with_the_limits_that_cause_it(house, design, tables, said):
    with pytest.raises(InputError, match=said) as caught:
        design(house(tables, heated=True), typical_days=2)
    assert caught.value.row


def test_too_small_a_budget_is_told_the_least_that_works(house, design):
    file = house(heated=True)
    with pytest.raises(InputError, match="CAPEX") as caught:
        design(file, max_capex=100, typical_days=2, pareto=3)
    least = int(re.search(r"--max-capex to (\d+)", caught.value.remedy)[1])
    assert least - 1 <= design(file, max_capex=least, typical_days=2).costs.capex <= least


def test_too_low_a_peak_is_told_the_least_that_works(house, design):
    file = house(load='"constant:2"', roofs="")
    with pytest.raises(InputError, match=r"Raise --peak-kw to 2(\.01)? or more"):
        design(file, peak_kw=1, typical_days=2)


def test_a_flat_import_without_any_store_cannot_be_had(house, design):
    with pytest.raises(InputError, match=r"grid multiple of 1\.1"):
        design(house("[battery]\nallowed = false", roofs=""), grid_multiple=1.1, typical_days=2)


def test_design_follows_other_work_with_highs_in_the_same_thread():
    def after_other_work():
        other = highspy.Highs()
        other.silent()
        other.setOptionValue("threads", 2)
        other.addVar(0, 1)
        other.run()
        return pvaim.design("example", typical_days=1)

    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(after_other_work).result().costs.totex > 0
