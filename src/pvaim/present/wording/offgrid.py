"""What is said of `offgrid`."""

from datetime import datetime

from pvaim.present import words
from pvaim.present.wording import Fact, Table
from pvaim.studies.offgrid.results import BreakEven, Kit, Latitude, Offgrid, Sized, Spell, System

SYSTEMS = {
    "least_storage": "least storage",
    "most_energy": "most energy, no store",
    "most_energy_stored": "most energy, stored",
    "best_worst_day": "best worst day",
}
_MEANING = {
    "least_storage": "which needs the least storage",
    "most_energy": "for the most energy, without storage",
    "most_energy_stored": "for the most energy, all of it stored",
    "best_worst_day": "which does best on the worst day, without storage",
}
_LETTERS = dict(zip(SYSTEMS, "ABCD", strict=True))  # as in the paper


def headline(result: Offgrid) -> str:
    if sized := result.sized:
        return f"Cheapest: {parts(sized)}, for {words.number(sized.cost)}"
    if result.systems and result.cheapest:
        best = result.systems[result.cheapest]
        facing = words.facing(best.tilt, best.azimuth, spelt=True)
        return f"Cheapest at these prices: {facing}, {_MEANING[result.cheapest]}"
    return "Four stand-alone systems by latitude"


def cautions(result: Offgrid) -> list[str]:
    """What must be read with the headline."""
    codes, lines = {warning.code for warning in result.warnings}, []
    if result.sized and "seasonal-battery" in codes:
        days = f"{result.sized.battery_days:.0f} days"
        lines.append(f"Hardly practical: the battery must hold {days} of the load.")
    if "blank-days" in codes:
        lines.append("The weather has days without any light, which may be missing data.")
    return lines


def parts(kit: Kit) -> str:
    battery = f"{size(kit.battery_kwh)} kWh of battery" if kit.battery_kwh else "no battery"
    return f"{size(sum(array.kwp for array in kit.arrays))} kWp and {battery}"


def size(value: float) -> str:
    """With the four digits that sizes have, since a rounded size may not serve the load."""
    return f"{float(f'{value:.4g}'):,.10g}"


def per_kwh(cost: float) -> str:
    return f"{cost:.3f}" if cost < 10 else words.number(cost)


def ratio(value: float) -> str:
    return f"{float(f'{value:.3g}'):,.10f}".rstrip("0").rstrip(".")


def when(pair: BreakEven) -> str:
    """At which price ratios the first of the pair is the cheaper."""
    if pair.price_ratio is None or pair.price_ratio <= 0:
        return {pair.system: "always", pair.against: "never", None: "a tie"}[pair.cheaper]
    return f"{pair.wins} {ratio(pair.price_ratio)}"


def spell(worst: Spell, with_year: bool) -> str:
    first, last = (
        f"{time.day} {words.MONTHS[time.month - 1]}" + f" {time.year}" * with_year
        for time in map(datetime.fromisoformat, (worst.start, worst.end))
    )
    length = f"{worst.days:.1f} days" if worst.days >= 2 else f"{24 * worst.days:.3g} h"
    return (
        f"{first if first == last else f'{first} to {last}'} ({length}): "
        f"{words.number(worst.pv_kwh)} kWh of sun for {words.number(worst.load_kwh)} kWh of load"
        + f", {words.number(worst.unmet_kwh)} unmet"
        * bool(worst.unmet_kwh)
    )


def rule_of_thumb(sized: Sized) -> str:
    if not (rule := sized.rule_of_thumb):
        return "cannot serve this load"
    (array,) = rule.arrays
    more = f"{words.number(abs(rule.extra_cost))} {'more' if rule.extra_cost >= 0 else 'less'}"
    return f"tilt {array.tilt:.0f}°, {parts(rule)}: {more} ({words.percent(rule.extra_percent)})"


def sized_facts(result: Offgrid, sized: Sized) -> list[Fact]:
    assert result.site and result._sized
    panels = [
        f"{size(array.kwp)} kWp, {words.facing(array.tilt, array.azimuth, spelt=True)}"
        for array in sized.arrays
    ]
    battery = (
        f"{size(sized.battery_kwh)} kWh and {size(sized.battery_kw)} kW, "
        f"{sized.battery_days:.1f} days of the load"
    )
    served = "all served"
    if sized.unmet_kwh:
        served = f"{words.number(sized.unmet_kwh)} kWh ({sized.unmet_percent:.2g} %) unmet"
    per, unused = words.per(result.period), 100 * sized.curtailed_kwh / sized.pv_kwh
    cost = f"{per_kwh(sized.lcoe)} per kWh served"
    if sized.cost_floor is not None:
        cost += f"; nothing allowed costs under {words.number(sized.cost_floor)}"
    return [
        ("Panels", "\n".join(panels)),
        ("Battery", battery * bool(sized.battery_kwh)),
        ("Load", f"{words.number(sized.load_kwh)} kWh {per}, {served}"),
        ("Energy", f"{words.number(sized.pv_kwh)} kWh {per}, {unused:.0f} % of it curtailed"),
        ("Cost", cost),
        (
            "Worst spell",
            spell(sized.worst_spell, result._sized.panels.timeline.days > 367),
        ),
        ("Latitude + 15°", rule_of_thumb(sized)),
    ]


def ladder(sized: Sized) -> Table:
    rows = [
        [str(r.groups), words.number(r.cost), size(r.battery_kwh), words.layout(r.arrays)]
        for r in sized.by_groups
    ]
    return Table(["groups", "cost", "battery kWh", ""], rows, "rrrl")


def systems_title(result: Offgrid) -> str:
    assert result.site and result.systems
    azimuth = words.heading(result.systems["most_energy"].azimuth)
    return f"A steady load on {result.kwp:g} kWp facing {azimuth} at {words.place(result.site)}"


def systems(result: Offgrid) -> Table:
    assert result.systems
    header = ["", "\ntilt", "by\nrule", "carries\nkWh/day", "storage\nkWh", "curtails\nkWh/day"]
    rows = [[SYSTEMS[name], *_row(system)] for name, system in result.systems.items()]
    return Table([*header, "cost\nper kWh"], rows, "lrrrrrr")


def _row(system: System) -> list[str]:
    return [
        f"{system.tilt:.0f}°",
        "" if system.rule_tilt is None else f"{system.rule_tilt:.0f}°",
        "nothing" if system.lcoe is None else words.number(system.baseload_kwh_per_day),
        words.number(system.storage_kwh),
        words.number(system.curtailed_kwh_per_day),
        "" if system.lcoe is None else per_kwh(system.lcoe),
    ]


def break_even_title(result: Offgrid) -> str:
    yours = ratio(result.costs.price_ratio)
    return f"Break-even prices of a kWh of storage over a kWp of panels; yours is {yours}"


def break_even(result: Offgrid) -> Table:
    assert result.break_even
    rows = [[SYSTEMS[pair.system], SYSTEMS[pair.against], when(pair)] for pair in result.break_even]
    return Table(["system", "is cheaper than", "at a ratio"], rows, "lll")


def by_latitude(latitudes: list[Latitude]) -> Table:
    header = ["\nlat", "A\ntilt", "\nload", "\nstore", "B\ntilt", "\nload", "\ncurt."]
    header += ["C\ntilt", "\nload", "\nstore", "D\ntilt", "\nload", "\ncurt."]
    rows = [
        [f"{row.latitude:g}", *(c for system in row.systems.values() for c in _cells(system))]
        for row in latitudes
    ]
    return Table(header, rows, "r" * len(header))


def latitude_key(kwp: float) -> str:
    key = "; ".join(f"{letter} {SYSTEMS[name]}" for name, letter in _LETTERS.items())
    units = f"For {kwp:g} kWp: load and curtailment in kWh a day, store in kWh"
    return f"{key}\n{units}"


def _cells(system: System) -> list[str]:
    if not system.baseload_kwh_per_day:
        return ["", "none", ""]
    last = system.storage_kwh or system.curtailed_kwh_per_day
    return [f"{system.tilt:.0f}°", words.number(system.baseload_kwh_per_day), words.number(last)]
