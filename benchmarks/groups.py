"""Several groups and a battery, against scipy and HiGHS. Run: python benchmarks/groups.py"""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measure import GREENSBORO, PLACE, Chain, greensboro, process, row, seconds
from scipy import sparse
from scipy.optimize import differential_evolution, linprog

import pvaim

KWP = 6
PRICES = [0.12] * 7 + [0.25] * 9 + [0.55] * 5 + [0.25] * 3
SELL, BATTERY_KWH = 0.05, 8
HOME = {"weather": GREENSBORO, "load": "household", "kwp": KWP}
STORAGE = {"buy": PRICES, "sell": SELL, "battery_kwh": BATTERY_KWH}


def two_groups():
    chain, found = Chain(greensboro(), **PLACE), []
    result = pvaim.optimize(**HOME, groups=2)
    load = result.series().load_kw.to_numpy()

    def used(tilt, azimuth, other_tilt, other_azimuth, share):
        pv = share * chain.power(tilt, azimuth) + (1 - share) * chain.power(
            other_tilt, other_azimuth
        )
        return np.minimum(KWP * pv, load).sum()

    bounds = [(0, 90), (0, 360), (0, 90), (0, 360), (0, 1)]
    for seed in range(3):
        peer = seconds(
            lambda s=seed: found.append(differential_evolution(lambda x: -used(*x), bounds, rng=s)),
            0,
        )
        found[-1] = peer, -found[-1].fun
    ours, peer = seconds(lambda: pvaim.optimize(**HOME, groups=2)), min(found)[0]
    row(
        "two groups",
        f"{ours * 1e3:.0f} ms",
        f"differential evolution, {peer:.1f} s",
        f"{peer / ours:.0f} × faster",
        "≥ 5",
    )
    one, other = result.arrays
    kwh = used(one.tilt, one.azimuth, other.tilt, other.azimuth, one.kwp / KWP)
    best = max(value for _, value in found)
    row(
        "their self-consumption, by pvlib",
        f"{kwh:.2f} kWh",
        f"its best of three, {best:.2f} kWh",
        f"{kwh / best:.5f}",
        "≥ 1",
    )


def twelve_groups():
    result = pvaim.optimize(**HOME, groups=12)
    row(
        "twelve groups",
        f"{result.value:.1f} kWh",
        f"the ceiling, {result.ceiling:.1f} kWh",
        f"{result.gain.left_percent:.3f} % left",
        "≤ 0.1 %",
    )


def plain_dispatch(series):
    """The textbook LP of one year: buy, sell, charge, discharge and content in each hour."""
    count, each_way = len(series), 0.9**0.5
    one, before = sparse.eye_array(count), sparse.eye_array(count, k=-1)
    rows = sparse.block_array(
        [[one, -one, -one, one, None], [None, None, -each_way * one, one / each_way, one - before]]
    )
    power = np.full(count, BATTERY_KWH / 2)
    upper = [
        np.full(count, np.inf),
        series.pv_kw,
        np.minimum(power, series.pv_kw),
        power,
        2 * power,
    ]
    return linprog(
        np.concatenate([series.buy, -series.sell, np.zeros(3 * count)]),
        A_eq=rows,
        b_eq=np.concatenate([series.load_kw - series.pv_kw, np.zeros(count)]),
        bounds=np.column_stack([np.zeros(5 * count), np.concatenate(upper)]),
    )


def battery():
    series = pvaim.optimize(**HOME, **STORAGE).series()
    peer = seconds(lambda: plain_dispatch(series), 3)
    for groups in (1, 2):
        ours = seconds(lambda n=groups: pvaim.optimize(**HOME, **STORAGE, groups=n), 2)
        what = f"battery, time of use, {groups} group{'s' * (groups > 1)}"
        row(
            what,
            f"{ours:.2f} s",
            f"one HiGHS dispatch, {peer:.2f} s",
            f"{ours / peer:.1f} × the time",
            "≤ 15",
        )


def quarter_hours():
    times = pd.date_range("2023", periods=35040, freq="15min", tz="America/New_York", name="start")
    with tempfile.TemporaryDirectory() as folder:
        meter = Path(folder) / "meter.csv"
        pd.Series(np.random.default_rng(0).gamma(1.5, 0.08, len(times)), times, name="kWh").to_csv(
            meter
        )
        prices = ",".join(map(str, PRICES))
        flags = f"--kwp {KWP} --groups 2 --buy {prices} --sell {SELL} --battery-kwh {BATTERY_KWH}"
        ours, megabytes = process(
            "-m",
            "pvaim",
            "optimize",
            "--weather",
            GREENSBORO,
            "--load",
            meter,
            *flags.split(),
            repeats=2,
        )
    row("a 15-minute year with that battery", f"{ours:.1f} s, {megabytes:.0f} MB", "", "", "< 1 GB")


if __name__ == "__main__":
    quarter_hours()
    two_groups()
    twelve_groups()
    battery()
