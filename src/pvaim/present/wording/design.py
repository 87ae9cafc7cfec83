"""What is said of `design`."""

from collections.abc import Iterable, Iterator, Sequence

from pvaim.core.angles import compass
from pvaim.present import words
from pvaim.present.wording import Fact, Table
from pvaim.studies.design import results

_AIMS = {"totex": "total cost", "capex": "CAPEX", "opex": "OPEX", "gwp": "emissions"}
EQUIPMENT = {
    "boiler_kw": ("Gas boiler", "kW"),
    "heat_pump_kw": ("Heat pump", "kW electric"),
    "space_heater_kw": ("Space heater", "kW"),
    "water_heater_kw": ("Water heater", "kW"),
    "heating_tank_m3": ("Heating tank", "m³"),
    "water_tank_m3": ("Hot-water tank", "m³"),
    "pv_kwp": ("PV", "kWp"),
    "battery_kwh": ("Battery", "kWh"),
}
TILT_BANDS = ("flat", "to 15°", "to 30°", "to 45°", "steeper")
FRONT_TITLE = "From least CAPEX to least OPEX"
FLAT_TITLE = "The error of assuming horizontal panels"


def lead(result: results.Design) -> str:
    found = "Least" if result.proven else "Best found for"
    return (
        f"{found} {_AIMS[result.minimize]}, {result.name}: "
        f"{words.number(result.costs.totex)} a year in all"
    )


def proof(result: results.Design) -> str:
    proven = "Proven" if result.proven else "Unproven, as time ran out"
    return (
        f"{proven}: the gap is {result.gap_percent:.2f} % on the typical days. "
        f"Run through every hour, it costs {words.number(result.replay.costs.totex)} a year."
    )


def sizes(equipment: results.Equipment) -> list[Fact]:
    bought = [
        (label, f"{words.number(size)} {unit}")
        for field, (label, unit) in EQUIPMENT.items()
        if (size := getattr(equipment, field))
    ]
    return bought or [("Buy", "nothing")]


def limit_cost(cost: results.LimitCost) -> list[Fact]:
    free = cost.without.indicators
    peaks = f"{words.number(free.peak_import_kw)} kW in, {words.number(free.peak_export_kw)} out"
    extra = f"{words.number(cost.extra_totex)} a year  {words.percent(cost.extra_percent)}"
    return [("The grid limit costs", extra), ("Peaks without it", peaks)]


def point_labels(points: Sequence[results.Solution]) -> list[str]:
    return [f"{number}{'' if one.proven else '?'}" for number, one in enumerate(points, 1)]


def front(points: Sequence[results.Solution]) -> Table:
    return _summary("", point_labels(points), points)


def front_settings(settings: results.FrontSettings) -> list[Fact]:
    limits = ", ".join(
        f"{label.lower()} {size:.3g} {unit}".replace("pv", "PV")
        for field, (label, unit) in EQUIPMENT.items()
        if (size := getattr(settings.size_limits, field))
    )
    return [("Size limits", limits), ("Tie weight", f"{settings.tie_weight:g}")]


def buildings(district: results.District) -> Table:
    return _summary("building", [one.name for one in district.buildings], district.buildings)


def panel_areas(some: Iterable[results.Orientation | results.RoofArray]) -> dict[str, list[float]]:
    """Panel m² for each of eight compass points, or "up", in each of `TILT_BANDS`."""
    areas: dict[float, list[float]] = {}
    for one in some:
        band = 0 if one.tilt < words.FLAT_DEG else min(int(-(-one.tilt // 15)), len(TILT_BANDS) - 1)
        point = round(one.azimuth / 45) % 8 * 45 if band else -1
        areas.setdefault(point, [0.0] * len(TILT_BANDS))[band] += one.panel_m2
    return {compass(point) if point >= 0 else "up": areas[point] for point in sorted(areas)}


def orientations(district: results.District) -> Table:
    rows = [
        [point, *(f"{m2:,.0f}" * bool(m2) for m2 in by_tilt)]
        for point, by_tilt in panel_areas(district.by_orientation).items()
    ]
    return _numbers(["panel m²", *TILT_BANDS], rows, 1)


def transformer(district: results.District) -> Iterator[Fact]:
    nets = {"Transformer": district.transformer, "in every hour": district.transformer_replay}
    for label, net in nets.items():
        yield (
            label,
            f"peaks {words.number(net.peak_import_kw)} kW in and {words.number(net.peak_export_kw)}"
            f" out, self-consumption {share(net.self_consumption)}, self-sufficiency "
            f"{share(net.self_sufficiency)}",
        )


def storage_title(storage: results.GridStorage) -> str:
    enough = (
        "the roofs are too small to cover the year"
        if storage.panel_m2 is None
        else f"{words.number(storage.panel_m2)} m² of panels cover the year"
    )
    return f"With the grid as a store of {share(storage.efficiency)}, {enough}"


def grid_storage(storage: results.GridStorage) -> Table:
    rows = [
        [
            *map(words.number, (point.panel_m2, point.pv_kwh, point.reimported_kwh)),
            *map(share, (point.self_sufficiency, point.self_sufficiency_with_grid)),
            words.number(point.grid_revenue),
        ]
        for point in storage.points
    ]
    header = ["panel m²", "PV kWh", "taken back", "self-suff.", "with the grid", "grid's revenue"]
    return _numbers(header, rows, 0)


def flat(points: Sequence[results.FlatPoint]) -> Table:
    rows = [
        [
            share(point.share),
            *map(words.number, (point.panel_m2, point.pv_kwh)),
            words.percent(point.pv_error_percent),
            *map(words.number, (point.opex, point.opex_error)),
            words.percent(point.opex_error_percent),
        ]
        for point in points
    ]
    header = ["roofs filled", "panel m²", "PV kWh", "error", "OPEX", "error", ""]
    return _numbers(header, rows, 0)


def roofs(arrays: Sequence[results.RoofArray]) -> Table:
    rows = [
        [
            array.roof,
            words.facing(array.tilt, array.azimuth)
            + ", back to back" * (array.layout == "east-west"),
            f"{array.kwp:.2f}",
            str(array.panels),
            f"{array.row_pitch_m:.2f} m, gap {array.row_gap_m:.2f} m" if array.row_pitch_m else "",
        ]
        for array in arrays
    ]
    return Table(["roof", "facing", "kWp", "panels", "row spacing"], rows, "llrrl")


def performance(result: results.Design) -> Table:
    def column(one: results.Performance) -> dict[str, str]:
        costs, energy, ratios = one.costs, one.totals, one.indicators
        amounts = {
            "CAPEX": costs.capex,
            "OPEX": costs.opex,
            "TOTEX": costs.totex,
            "Emissions, kg": one.gwp_kg,
            "Household load, kWh": energy.load_kwh,
            "PV, kWh": energy.pv_kwh,
            "Import, kWh": energy.import_kwh,
            "Export, kWh": energy.export_kwh,
            "Gas, kWh": energy.gas_kwh,
            "Peak import, kW": ratios.peak_import_kw,
            "Peak export, kW": ratios.peak_export_kw,
        }
        shares = {
            "Self-consumption": ratios.self_consumption,
            "Self-sufficiency": ratios.self_sufficiency,
            "PV penetration": ratios.pv_penetration,
            "Curtailment": ratios.curtailment,
        }
        cells = {label: words.number(round(value, 4)) for label, value in amounts.items()}
        return cells | {label: share(value) for label, value in shares.items()}

    typical, year, drift = column(result), column(result.replay), result.replay.error_percent
    off = {
        "OPEX": drift.opex,
        "TOTEX": drift.totex,
        "Household load, kWh": drift.load_kwh,
        "PV, kWh": drift.pv_kwh,
        "Import, kWh": drift.import_kwh,
        "Export, kWh": drift.export_kwh,
    }
    rows = [
        [label, cell, year[label], words.percent(off.get(label))]
        for label, cell in typical.items()
        if not {cell, year[label]} <= {"0", "0 %", "-"}
    ]
    days = f"{len(result.typical_days)} typical day{'s' * (len(result.typical_days) > 1)}"
    return _numbers(["a year", days, "every hour", "off by"], rows, 1)


def share(value: float | None) -> str:
    return "-" if value is None else f"{100 * value:.0f} %"


def _summary(header: str, labels: Sequence[str], some: Sequence[results.Solution]) -> Table:
    rows = [
        [
            label,
            _heating(one.equipment),
            *map(words.number, (one.costs.capex, one.costs.opex, one.costs.totex, one.gwp_kg)),
            f"{one.equipment.pv_kwp:.1f}",
            f"{one.equipment.battery_kwh:.1f}",
            share(one.indicators.self_consumption),
            share(one.indicators.self_sufficiency),
        ]
        for label, one in zip(labels, some, strict=True)
    ]
    names = ["CAPEX", "OPEX", "TOTEX", "kg CO₂", "kWp", "battery", "self-cons.", "self-suff."]
    return _numbers([header, "heat", *names], rows, 2)


def _heating(equipment: results.Equipment) -> str:
    sources = {"boiler": equipment.boiler_kw, "heat pump": equipment.heat_pump_kw}
    return " + ".join(name for name, size in sources.items() if size)


def _numbers(header: Sequence[str], rows: Sequence[Sequence[str]], labels: int) -> Table:
    return Table(header, rows, "l" * labels + "r" * (len(header) - labels))
