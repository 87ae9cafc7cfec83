"""The reference: SAM's Utilityrate5, whose year starts on a Monday and has no daylight saving."""

import json

import numpy as np
from goals import cases
from PySAM import Utilityrate5
from PySAM.UtilityRateTools import URDBv8_to_ElectricityRates

from pvaim.goals import Connection

METERINGS = ["Net Metering", "Net Billing Instantaneous", "Net Billing Hourly", "Buy All Sell All"]
ALWAYS = [[0] * 24] * 12
EVENINGS = [[int(16 <= hour < 21) for hour in range(24)]] * 12
SEASONS = [[2 * (5 <= month < 9) + period for period in EVENINGS[0]] for month in range(12)]
SEASON_WEEKENDS = [[2 * (5 <= month < 9)] * 24 for month in range(12)]


def tiers(*prices, ends=(), unit="kWh", sell=0.04):
    steps = [{"rate": price, "adj": 0.003, "sell": sell, "unit": unit} for price in prices]
    return [step | {"max": end} for step, end in zip(steps, ends, strict=False)] + steps[-1:]


def rate(periods, weekdays=ALWAYS, weekends=ALWAYS, **more):
    schedules = {"energyweekdayschedule": weekdays, "energyweekendschedule": weekends}
    return {"energyratestructure": periods} | schedules | more


def fixed(amount, unit):
    return {"fixedchargefirstmeter": amount, "fixedchargeunits": unit}


def least(amount, unit):
    return {"mincharge": amount, "minchargeunits": unit}


BY_SEASON = [tiers(0.14), tiers(0.22, sell=0.08), tiers(0.18), tiers(0.42, sell=0.15)]
RATES = {
    "flat": rate([tiers(0.2)], **fixed(10, "$/month")),
    "time of use": rate([tiers(0.12), tiers(0.35, sell=0.1)], EVENINGS, **fixed(0.4, "$/day")),
    "seasons": rate(BY_SEASON, SEASONS, SEASON_WEEKENDS, **fixed(100, "$/year")),
    "rising tiers": rate([tiers(0.1, 0.2, 0.3, ends=(100, 250))]),
    "falling tiers": rate([tiers(0.3, 0.12, ends=(150,))]),
    "daily tiers": rate([tiers(0.1, 0.25, ends=(6,), unit="kWh daily")]),
    "tiers by period": rate(
        [tiers(0.1, 0.15, ends=(150,)), tiers(0.3, 0.5, ends=(150,))], EVENINGS
    ),
    "export tiers": rate([[{"rate": 0.2, "sell": 0.1, "max": 120}, {"rate": 0.25, "sell": 0.02}]]),
    "demand": rate(
        [tiers(0.1)],
        demandratestructure=[
            [{"rate": 1, "max": 2}, {"rate": 1.5}],
            [{"rate": 4, "max": 2}, {"rate": 7, "adj": 0.5}],
        ],
        demandweekdayschedule=EVENINGS,
        demandweekendschedule=ALWAYS,
        flatdemandstructure=[[{"rate": 3}], [{"rate": 6, "max": 1.5}, {"rate": 2}]],
        flatdemandmonths=[0] * 5 + [1] * 4 + [0] * 3,
    ),
    "monthly minimum": rate([tiers(0.2)], **fixed(5, "$/month"), **least(35, "$/month")),
    "daily minimum": rate([tiers(0.2)], **least(1.1, "$/day")),
    "yearly minimum": rate([tiers(0.2)], **fixed(5, "$/month"), **least(500, "$/year")),
}
SYSTEMS = [(1.5, 3600), (4, 900), (9, 3600)]  # kWp, and the step in seconds
REFUSED = ("export tiers", "Buy All Sell All")
CASES = [
    (name, metering) for name in RATES for metering in METERINGS if (name, metering) != REFUSED
]


def sam_bills(urdb, load_kw, power_kw, **settings):
    model = Utilityrate5.new()
    model.ElectricityRates.assign(URDBv8_to_ElectricityRates(json.loads(json.dumps(urdb))))
    model.ElectricityRates.assign({"rate_escalation": [0], **settings})
    model.Lifetime.assign(
        {"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0}
    )
    model.SystemOutput.assign({"gen": power_kw.tolist(), "degradation": [0]})
    model.Load.load = load_kw.tolist()
    model.execute()
    return model.Outputs.utility_bill_w_sys_year1, model.Outputs.utility_bill_wo_sys_year1


def year(kwp, step_s=3600, scale=1):
    rng = np.random.default_rng(1)
    line = cases.timeline(8760 * 3600 // step_s, step_s=step_s)
    return line, scale * cases.home(line, rng), scale * cases.sun(line, rng, kwp)


def our_bills(rules, line, load_kw, power_kw):
    sums = cases.outcome(Connection(line, load_kw, cases.tariff_on(line, rules)), power_kw)
    return sums.bill, sums.bill_without_pv


def both_bills(name, metering, kwp, step_s):
    """Ours and SAM's, each with and without the panels."""
    urdb = RATES[name] | {"dgrules": metering}
    line, *series = year(kwp, step_s)
    # PySAM reads "Hourly" as credits that wait for the next month, which a minimum can tell.
    at_once = {"ur_metering_option": 2} if "minimum" in name and "Hourly" in metering else {}
    return our_bills(urdb, line, *series), sam_bills(urdb, *series, **at_once)
