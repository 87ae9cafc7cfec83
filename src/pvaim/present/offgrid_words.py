"""The four stand-alone systems, and a sized one, in the words that every view uses."""

from datetime import datetime

from pvaim.present import words
from pvaim.studies.offgrid_results import BreakEven, Offgrid, Sized, Spell

SYSTEMS = {
    "least_storage": "least storage",
    "most_energy": "most energy, no store",
    "most_energy_stored": "most energy, stored",
    "best_worst_day": "best worst day",
}


def headline(result: Offgrid) -> str:
    if sized := result.sized:
        kwp = sum(array.kwp for array in sized.arrays)
        battery = f"{size(sized.battery_kwh)} kWh of battery" if sized.battery_kwh else "no battery"
        return f"Cheapest: {size(kwp)} kWp and {battery}, for {words.number(sized.cost)}"
    if result.systems and result.cheapest:
        best = result.systems[result.cheapest]
        facing = words.facing(best.tilt, best.azimuth, spelt=True)
        return f"Cheapest at these prices: {SYSTEMS[result.cheapest]}, {facing}"
    return "Four stand-alone systems by latitude"


def cautions(result: Offgrid) -> list[str]:
    """What must be read with the headline."""
    if result.sized and any(warning.code == "seasonal-battery" for warning in result.warnings):
        days = f"{result.sized.battery_days:.0f} days"
        return [f"Hardly practical: the battery must hold {days} of the load."]
    return []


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
    return (
        f"tilt {array.tilt:.0f}° takes {size(array.kwp)} kWp and {size(rule.battery_kwh)} kWh: "
        f"{more} ({words.percent(rule.extra_percent)})"
    )
