"""Seeded loads, sun and connections, and a dispatch solved without any of pvaim's goals."""

import numpy as np
from scipy import optimize, sparse

from pvaim.core.notes import Notes
from pvaim.goals import Battery, Connection, goal_for, totals
from pvaim.inputs.tariff import Tariff, read_tariff
from pvaim.inputs.timeline import Timeline


def timeline(count=8760, start="2018-01-01", step_s=3600, zone="UTC"):
    return Timeline(np.datetime64(start, "s"), step_s, count, zone)


def hour_of(line):
    return (line.local.hour + line.local.minute / 60).to_numpy()


def sun(line, rng, kwp=4.0, noon=12.0):
    day = (np.arange(line.count) * line.step_s) // 86_400
    season = 0.7 - 0.3 * np.cos(2 * np.pi * line.local.day_of_year.to_numpy() / 365)
    shape = np.maximum(np.cos((hour_of(line) + 0.5 - noon) * np.pi / 12), 0)
    return kwp * season * shape * rng.uniform(0.2, 1, day[-1] + 1)[day]


def home(line, rng):
    evening = np.exp(-(((hour_of(line) - 19) / 2.5) ** 2))
    return (0.3 + evening) * rng.lognormal(0, 0.4, line.count)


def tariff_on(line, rules, sell=None):
    return read_tariff(rules, Notes()).on(line, Notes(), sell)


def outcome(connection, power_kw, goal="bill"):
    return totals(
        connection, goal_for(goal, connection, Notes()).flows(np.asarray(power_kw, float))
    )


PEAK = {"days": "weekdays", "hours": "16-21"}
RISING = [{"up_to_kwh": 20, "price": 0.1}, {"up_to_kwh": 40, "price": 0.2}, {"price": 0.4}]
FALLING = [{"up_to_kwh": 20, "price": 0.4}, {"price": 0.1}]
NETTED = {"metering": "net-metering"}
RULES = {
    "flat": {"buy": 0.3, "sell": 0.08, "fixed_per_month": 9},
    "unpaid export": {"buy": 0.3},
    "time of use": {"buy": 0.15, "sell": 0.05, "period": [PEAK | {"buy": 0.45, "sell": 0.2}]},
    "rising tiers": {"buy": RISING, "sell": 0.05},
    "falling export tiers": {"buy": 0.5, "sell": FALLING},
    "demand": {"buy": 0.2, "sell": 0.05, "demand": [{"per_kw": 5}, PEAK | {"per_kw": 9}]},
    "demand tiers": {
        "buy": 0.2,
        "demand": [{"per_kw": [{"up_to_kw": 1, "price": 2}, {"price": 9}]}],
    },
    "minimum": {"buy": 0.3, "sell": 0.1, "minimum_per_month": 60, "minimum_per_year": 800},
    "net metering": NETTED | {"buy": 0.3, "sell": 0.04},
    "net metering by period": NETTED | {"buy": 0.2, "period": [PEAK | {"buy": 0.4}]},
    "all sold": {"buy": RISING, "sell": 0.12, "metering": "buy-all-sell-all"},
}
NOT_CONCAVE = {
    "export above import": {"buy": 0.2, "sell": 0.4},
    "falling tiers": {"buy": FALLING, "sell": 0.05},
    "net metering in tiers": NETTED | {"buy": RISING, "sell": 0.03},
    "net metering, dearer later": NETTED | {"buy": 0.2, "period": [{"months": 7, "buy": 0.4}]},
    "tiers by period": {"buy": 0.2, "period": [PEAK | {"buy": RISING}]},
    "demand, export above import": {"buy": 0.2, "sell": 0.3, "demand": [{"per_kw": 5}]},
}
MARKETS = ("market", "negative market", "plant")
BATTERIES = {"none": None, "from PV": Battery(6, 2), "from grid": Battery(5, 2.5, 0.8, True)}


def connection_for(kind, battery, rng, line=None):
    """Ten days across the end of June, with limits drawn at random."""
    line = line or timeline(240, "2018-06-26")
    load = home(line, rng)
    if kind in MARKETS:
        market = rng.normal(0.02 if kind != "market" else 0.1, 0.06, line.count)
        fees = {"market": 0.2, "negative market": 0.03, "plant": 0.0}[kind]
        tariff = Tariff.of_prices(line, market + fees, market)
        load = load * (kind != "plant")
    else:
        tariff = tariff_on(line, (RULES | NOT_CONCAVE)[kind])
    ac_kw, export_kw = rng.choice([None, None, 2.5]), rng.choice([None, None, 0.0, 0.8])
    return Connection(line, load, tariff, BATTERIES[battery], ac_kw, export_kw)


def least_bill(connection, power_kw, one_way=True, demand_per_kw=0.0):
    """The textbook dispatch on HiGHS, with binaries against flowing both ways at once."""
    line, tariff, load = connection.timeline, connection.tariff, connection.load_kw
    battery = connection.battery or Battery(0, 0)
    count, eta, big = line.count, battery.round_trip**0.5, 50.0
    pv = np.minimum(power_kw, connection.ac_limit_kw or np.inf)
    export_kw = big if connection.export_limit_kw is None else connection.export_limit_kw
    one, all_steps = sparse.eye_array(count), np.ones((count, 1))
    rise = (one - sparse.eye_array(count, k=-1)) / line.step_h
    # used PV, import, export, charge, discharge, stored, importing, charging, peak
    rows = [
        ([one, one, -one, -one, one, None, None, None, None], load, load),
        ([None, None, None, -eta * one, one / eta, rise, None, None, None], 0, 0),
        ([-one, None, None, one, *[None] * 5], -np.inf, big * battery.grid_charging),
        ([None, one, None, None, None, None, -big * one, None, None], -np.inf, 0),
        ([None, None, one, None, None, None, big * one, None, None], -np.inf, big),
        ([None, None, None, one, None, None, None, -big * one, None], -np.inf, 0),
        ([None, None, None, None, one, None, None, big * one, None], -np.inf, big),
        ([None, one, *[None] * 6, -all_steps], -np.inf, 0),
    ]

    def stacked(parts):
        return np.concatenate([np.broadcast_to(part, count) for part in parts])

    most = stacked([pv, big, export_kw, battery.kw, battery.kw, battery.kwh, 1, 1])
    cost = stacked([0, tariff.buy * line.hours, -tariff.sell * line.hours, 0, 0, 0, 0, 0])
    result = optimize.milp(
        np.append(cost, demand_per_kw),
        constraints=optimize.LinearConstraint(
            sparse.block_array([row[0] for row in rows]),
            *(stacked([row[side] for row in rows]) for side in (1, 2)),
        ),
        bounds=optimize.Bounds(0, np.append(most, big)),
        integrality=np.append(stacked([0] * 6 + [one_way] * 2), 0),
        options={"mip_rel_gap": 1e-7},
    )
    return result.fun + tariff.fixed
