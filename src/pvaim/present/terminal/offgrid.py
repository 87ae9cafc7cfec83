"""`offgrid` on a terminal."""

from rich.console import Group, RenderableType
from rich.text import Text

from pvaim.present import offgrid_words as said
from pvaim.present import words
from pvaim.present.terminal.parts import View, answer, facts, table
from pvaim.studies.offgrid_results import Latitude, Offgrid, Sized, System

_LETTERS = dict(zip(said.SYSTEMS, "ABCD", strict=True))  # as in the paper


def offgrid(result: Offgrid) -> View:
    yield Group(answer(said.headline(result)), *map(Text, said.cautions(result)))
    if result.sized:
        yield _sized(result, result.sized)
        if len(result.sized.by_groups) > 1:
            yield _ladder(result.sized)
    if result.systems:
        yield _systems(result)
        if not result.sized:
            yield _break_even(result)
    if result.by_latitude:
        yield _by_latitude(result.by_latitude, result.kwp)


def _sized(result: Offgrid, sized: Sized) -> RenderableType:
    assert result.site and result._sized
    panels = [
        f"{said.size(array.kwp)} kWp, {words.facing(array.tilt, array.azimuth, spelt=True)}"
        for array in sized.arrays
    ]
    battery = (
        f"{said.size(sized.battery_kwh)} kWh and {said.size(sized.battery_kw)} kW, "
        f"{sized.battery_days:.1f} days of the load"
    )
    served = "all served"
    if sized.unmet_kwh:
        served = f"{words.number(sized.unmet_kwh)} kWh ({sized.unmet_percent:.2g} %) unmet"
    per, unused = words.per(result.period), 100 * sized.curtailed_kwh / sized.pv_kwh
    cost = f"{said.per_kwh(sized.lcoe)} per kWh served"
    if sized.cost_floor is not None:
        cost += f"; nothing allowed costs under {words.number(sized.cost_floor)}"
    return facts(
        [
            ("Panels", "\n".join(panels)),
            ("Battery", battery * bool(sized.battery_kwh)),
            ("Load", f"{words.number(sized.load_kwh)} kWh {per}, {served}"),
            ("Energy", f"{words.number(sized.pv_kwh)} kWh {per}, {unused:.0f} % of it curtailed"),
            ("Cost", cost),
            (
                "Worst spell",
                said.spell(sized.worst_spell, result._sized.panels.timeline.days > 367),
            ),
            ("Latitude + 15°", said.rule_of_thumb(sized)),
        ]
    )


def _ladder(sized: Sized) -> RenderableType:
    rows = [
        [str(r.groups), words.number(r.cost), said.size(r.battery_kwh), words.layout(r.arrays)]
        for r in sized.by_groups
    ]
    return table(["groups", "cost", "battery kWh", ""], rows, "rrrl")


def _systems(result: Offgrid) -> RenderableType:
    assert result.site and result.systems
    azimuth = words.heading(result.systems["most_energy"].azimuth)
    title = f"A steady load on {result.kwp:g} kWp facing {azimuth} at {words.place(result.site)}"
    header = ["", "\ntilt", "by\nrule", "carries\nkWh/day", "storage\nkWh", "curtails\nkWh/day"]
    rows = [[said.SYSTEMS[name], *_row(system)] for name, system in result.systems.items()]
    return Group(Text(title), table([*header, "cost\nper kWh"], rows, "lrrrrrr"))


def _row(system: System) -> list[str]:
    return [
        f"{system.tilt:.0f}°",
        "" if system.rule_tilt is None else f"{system.rule_tilt:.0f}°",
        "nothing" if system.lcoe is None else words.number(system.baseload_kwh_per_day),
        words.number(system.storage_kwh),
        words.number(system.curtailed_kwh_per_day),
        "" if system.lcoe is None else said.per_kwh(system.lcoe),
    ]


def _break_even(result: Offgrid) -> RenderableType:
    assert result.break_even
    yours = said.ratio(result.costs.price_ratio)
    rows = [
        [said.SYSTEMS[pair.system], said.SYSTEMS[pair.against], said.when(pair)]
        for pair in result.break_even
    ]
    return Group(
        Text(f"Break-even prices of a kWh of storage over a kWp of panels; yours is {yours}"),
        table(["system", "is cheaper than", "at a ratio"], rows, "lll"),
    )


def _by_latitude(latitudes: list[Latitude], kwp: float) -> RenderableType:
    header = ["\nlat", "A\ntilt", "\nload", "\nstore", "B\ntilt", "\nload", "\ncurt."]
    header += ["C\ntilt", "\nload", "\nstore", "D\ntilt", "\nload", "\ncurt."]
    rows = [
        [f"{row.latitude:g}", *(c for system in row.systems.values() for c in _cells(system))]
        for row in latitudes
    ]
    key = "; ".join(f"{letter} {said.SYSTEMS[name]}" for name, letter in _LETTERS.items())
    units = f"For {kwp:g} kWp: load and curtailment in kWh a day, store in kWh"
    return Group(table(header, rows, "r" * len(header)), facts([("", f"{key}\n{units}")]))


def _cells(system: System) -> list[str]:
    if not system.baseload_kwh_per_day:
        return ["", "none", ""]
    last = system.storage_kwh or system.curtailed_kwh_per_day
    return [f"{system.tilt:.0f}°", words.number(system.baseload_kwh_per_day), words.number(last)]
