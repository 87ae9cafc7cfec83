"""Plans as the parts of a result, for one building or summed over several."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from pvaim.building.account import Account
from pvaim.building.case import Placed
from pvaim.building.hours import DAY_H
from pvaim.building.jobs import Outcome
from pvaim.inputs.building.read import BuildingInput
from pvaim.studies.design.indicators import performance
from pvaim.studies.design.results import Equipment, Flows, Orientation, RoofArray, TypicalDay
from pvaim.studies.design.setting import Plot, Setting

_FIELD_OF = {field.rpartition("_")[0]: field for field in Equipment.model_fields}


def total(outcomes: Iterable[Outcome]) -> Account:
    return Account.total([outcome.account for outcome in outcomes])


def solution(plots: Sequence[Plot], outcomes: Sequence[Outcome]) -> dict[str, Any]:
    """The fields of a `Solution`, from one outcome per building."""
    plans = [outcome.plan for outcome in outcomes]
    return performance(total(outcomes)) | {
        "gap_percent": 100 * max(plan.gap for plan in plans),
        "proven": all(plan.proven for plan in plans),
        "equipment": equipment(plan.sizes for plan in plans),
        "arrays": [
            array
            for plot, plan in zip(plots, plans, strict=True)
            for placed in plan.placed
            for array in _arrays(plot.building, placed, named=len(plots) > 1)
        ],
    }


def equipment(sizes: Iterable[Mapping[str, float]]) -> Equipment:
    sums: dict[str, float] = dict.fromkeys(Equipment.model_fields, 0.0)
    for name, size in (item for one in sizes for item in one.items()):
        sums[_FIELD_OF[name]] += max(size, 0.0)
    return Equipment(**sums)


def by_orientation(arrays: Sequence[RoofArray]) -> list[Orientation]:
    groups: dict[tuple[float, float], list[RoofArray]] = {}
    for array in arrays:
        groups.setdefault((array.tilt, array.azimuth), []).append(array)
    sums = [
        Orientation(
            tilt=tilt,
            azimuth=azimuth,
            panel_m2=sum(array.panel_m2 for array in alike),
            kwp=sum(array.kwp for array in alike),
        )
        for (tilt, azimuth), alike in groups.items()
    ]
    return sorted(sums, key=lambda orientation: -orientation.panel_m2)


def days_of(setting: Setting, account: Account) -> list[TypicalDay]:
    def flows(number: int) -> Flows:
        hours = slice(number * DAY_H, (number + 1) * DAY_H)
        series = {name: getattr(account, name)[hours] for name in Flows.model_fields}
        return Flows(**{name: (kw.round(4) + 0).tolist() for name, kw in series.items()})

    noons = setting.calendar.local[setting.typical.days * DAY_H + DAY_H // 2]
    return [
        TypicalDay(date=f"{noon:%Y-%m-%d}", days=int(days), flows=flows(number))
        for number, (noon, days) in enumerate(zip(noons, setting.typical.weights, strict=True))
    ]


def _arrays(building: BuildingInput, placed: Placed, named: bool) -> Iterator[RoofArray]:
    pv, layout = building.file.pv, placed.layout
    sides = len(layout.azimuths)
    panel_m2 = placed.kwp / sides / pv.efficiency
    pitch_m = gap_m = None
    if layout.kind != "flush":
        pitch_m = layout.pitch * pv.panel_height_m
        gap_m = pitch_m - sides * math.cos(math.radians(layout.tilt)) * pv.panel_height_m
    for azimuth in layout.azimuths:
        yield RoofArray(
            roof=building.file.roof_names[placed.roof],
            building=building.name if named else None,
            tilt=layout.tilt,
            azimuth=azimuth,
            kwp=placed.kwp / sides,
            panels=math.floor(panel_m2 / (pv.panel_height_m * pv.panel_width_m) + 1e-6),
            layout=layout.kind,
            panel_m2=panel_m2,
            roof_m2=panel_m2 * layout.footprint,
            row_pitch_m=pitch_m,
            row_gap_m=gap_m,
        )
