"""What an account says of a design: its costs, energies and ratios."""

from typing import Any

import numpy as np

from pvaim.building.account import Account
from pvaim.building.hours import DAY_H
from pvaim.core.arrays import Floats
from pvaim.studies.design.results import Costs, Drift, Energy, Exchange, Indicators, PerArea, Replay

_NOTHING = 1e-6  # kW, kWh or money that is only the solver's rounding


def ratio(part: float, whole: float) -> float | None:
    return float(part / whole) if abs(whole) > _NOTHING else None


def percent_off(value: float, true: float) -> float | None:
    return ratio(100 * (value - true), abs(true))


def performance(account: Account) -> dict[str, Any]:
    """The fields of a `Performance`."""
    costs = {"capex": account.capex, "opex": account.opex, "totex": account.capex + account.opex}
    per_m2 = None
    if floor_m2 := account.heated_m2:
        scaled = {name: cost / floor_m2 for name, cost in costs.items()}
        per_m2 = PerArea(**scaled, gwp_kg=account.gwp_kg / floor_m2)
    return {
        "costs": Costs(**costs),
        "gwp_kg": account.gwp_kg,
        "per_m2": per_m2,
        "totals": _energy(account),
        "indicators": _indicators(account),
    }


def replay_of(typical: Account, year: Account, ghi_error_percent: float | None) -> Replay:
    guessed, true = _energy(typical), _energy(year)
    energies = ("load_kwh", "pv_kwh", "import_kwh", "export_kwh")
    drift = Drift(
        **{name: percent_off(getattr(guessed, name), getattr(true, name)) for name in energies},
        ghi=ghi_error_percent,
        opex=percent_off(typical.opex, year.opex),
        totex=percent_off(typical.capex + typical.opex, year.capex + year.opex),
    )
    return Replay(
        **performance(year),
        error_percent=drift,
        unmet_heat_kwh=year.unmet_heat_kwh,
        over_limit_kwh=year.over_limit_kwh,
    )


def at_transformer(account: Account) -> Exchange:
    net_kw = account.import_kw - account.export_kw
    return exchange(account, np.maximum(net_kw, 0), np.maximum(-net_kw, 0))


def exchange(account: Account, import_kw: Floats, export_kw: Floats) -> Exchange:
    made, in_days = account.kwh(account.pv_kw), account.weight > 0
    kept = max(made - account.kwh(export_kw), 0)
    return Exchange(
        self_consumption=ratio(kept, made),
        self_sufficiency=ratio(kept, kept + account.kwh(import_kw)),
        peak_import_kw=import_kw[in_days].max(),
        peak_export_kw=export_kw[in_days].max(),
    )


def _energy(account: Account) -> Energy:
    flows = (name for name in Energy.model_fields if name != "bought_and_sold_kwh")
    return Energy(
        **{name: account.kwh(getattr(account, name.removesuffix("h"))) for name in flows},
        bought_and_sold_kwh=account.bought_and_sold_kwh,
    )


def _indicators(account: Account) -> Indicators:
    energy, grid = _energy(account), exchange(account, account.import_kw, account.export_kw)
    made, in_days = energy.pv_kwh, account.weight > 0
    peak_load_kw = account.load_kw[in_days].max()
    return Indicators(
        **dict(grid),
        pv_penetration=ratio(made, made - energy.export_kwh + energy.import_kwh),
        curtailment=ratio(energy.curtailed_kwh, made + energy.curtailed_kwh),
        peak_import_over_load=ratio(grid.peak_import_kw, peak_load_kw),
        peak_export_over_load=ratio(grid.peak_export_kw, peak_load_kw),
        grid_multiple_import=_grid_multiple(account.import_kw[in_days]),
        grid_multiple_export=_grid_multiple(account.export_kw[in_days]),
        lcoe=ratio(account.solar_capex, made),
        net_lcoe=ratio(account.solar_capex - account.solar_worth, made),
        roof_occupancy=ratio(account.roof_used_m2, account.roof_m2),
        too_cool_kelvin_hours=account.too_cool_kelvin_hours,
    )


def _grid_multiple(kw: Floats) -> float | None:
    """The largest ratio of a day's peak to its mean."""
    days = kw.reshape(-1, DAY_H)
    days = days[days.mean(axis=1) > _NOTHING]
    return float((days.max(axis=1) / days.mean(axis=1)).max()) if len(days) else None
