"""Everything behind one grid connection, apart from the panels."""

from dataclasses import dataclass

from pvaim.core.arrays import Floats
from pvaim.inputs.tariff import Tariff
from pvaim.inputs.timeline import Timeline


@dataclass(frozen=True)
class Battery:
    """It starts empty, and sits on the AC side of the panels' inverter."""

    kwh: float  # usable
    kw: float  # in and out, on the AC side
    round_trip: float = 0.9
    grid_charging: bool = False


@dataclass(frozen=True, eq=False)
class Connection:
    timeline: Timeline
    load_kw: Floats  # never negative; zeros for a plant
    tariff: Tariff | None = None
    battery: Battery | None = None
    ac_limit_kw: float | None = None
    export_limit_kw: float | None = None
