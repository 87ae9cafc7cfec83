"""Real exports, against totals that were each computed by a script for that file alone."""

import json

import numpy as np
import pytest

from pvaim.core.notes import Notes
from pvaim.inputs.load import LoadOptions, read_load, read_meter
from pvaim.inputs.prices import read_prices
from pvaim.inputs.timeline import Timeline
from pvaim.requests.demand import PriceFlags

YEAR = Timeline(np.datetime64("2023-01-01T00", "s"), 3600, 8760, "UTC")
METERS = [
    "green-button-opower.csv", "green-button-espi.xml", "green-button-sdge.csv", "ameren.csv",
    "smart-meter-texas.csv", "octopus.csv", "nem12.csv", "enedis.csv", "homewizard.csv",
    "spain-cups.csv", "wiener-netze.csv", "lastgang.xlsx", "eloverblik.csv", "fingrid.csv",
    "sam-8760.csv",
]  # fmt: skip


def expected(data, name):
    return json.loads((data / "expected.json").read_text())[name]["expected"]


@pytest.mark.parametrize("with_zone", [True, False])
@pytest.mark.parametrize("name", METERS)
def test_real_export_gives_its_totals_without_flags(data, name, with_zone):
    right = expected(data, f"meter/{name}")
    zone = right["timezone"] if with_zone else None
    meter = read_meter(data / "meter" / name, LoadOptions(), zone, Notes())
    assert meter.import_kwh == pytest.approx(right["import_kwh"], abs=0.006)
    assert meter.export_kwh == pytest.approx(right.get("export_kwh", 0), abs=0.006)
    assert meter.step_minutes == right["interval_minutes"]
    if right["first_stamp"]:
        back = np.timedelta64(right["interval_minutes"] * (right["stamp_marks"] == "end"), "m")
        assert np.datetime64(meter.start[:19]) == np.datetime64(right["first_stamp"][:19]) - back


@pytest.mark.parametrize("name", METERS)
def test_real_export_fills_a_year_and_loses_no_energy(data, name):
    right = expected(data, f"meter/{name}")
    zone = right["timezone"] or "UTC"
    load = read_load(
        data / "meter" / name,
        LoadOptions(),
        timezone=zone,
        latitude=45,
        weather=YEAR,
        notes=Notes(),
    )
    assert load.timeline.period == "year"
    assert load.kw.min() >= 0
    assert load.kw.sum() * load.timeline.step_h >= right["import_kwh"] - 0.006


@pytest.mark.parametrize(
    ("name", "side", "per_kwh"),
    [
        ("entsoe-france-2020.csv", "sell", 1000),
        ("octopus-agile.csv", "buy", 100),
        ("octopus-agile.csv", "sell", 100),
    ],
)
def test_real_prices_come_out_per_kwh(data, name, side, per_kwh):
    right = expected(data, f"prices/{name}")
    zone = right["timezone"]
    right = right.get("export", right) if side == "sell" else right
    prices = read_prices(
        data / "prices" / name, side, PriceFlags.of(), date_order=None, timezone=zone, notes=Notes()
    )
    found = np.array([prices.mean, prices.min, prices.max]) * per_kwh
    assert found == pytest.approx([right["mean"], right["min"], right["max"]], abs=1e-3)
    laid = prices.on(YEAR, Notes())
    assert prices.min <= laid.min() < laid.max() <= prices.max
