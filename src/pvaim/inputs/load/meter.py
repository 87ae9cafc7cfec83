"""What the readers of loads take and give."""

from dataclasses import dataclass, field

from pvaim.core.arrays import Floats
from pvaim.inputs.dated.cycles import Cycle
from pvaim.inputs.dated.spans import Spans
from pvaim.inputs.load.profiles import Profile
from pvaim.inputs.table.stamps import Marks
from pvaim.inputs.timeline import Timeline
from pvaim.requests.demand import LoadFlags


@dataclass(frozen=True)
class LoadOptions:
    """The flags that overrule a guess."""

    tz: str | None = None
    stamps: Marks | None = None
    column: str | None = None
    unit: str | None = None  # kwh, wh, kw or w
    date_order: str | None = None
    annual_kwh: float | None = None

    @classmethod
    def of(cls, flags: LoadFlags, date_order: str | None) -> "LoadOptions":
        return cls(
            tz=flags.load_tz,
            stamps=flags.load_stamps,
            column=flags.load_column,
            unit=flags.load_unit,
            date_order=date_order,
            annual_kwh=flags.annual_kwh,
        )


@dataclass(frozen=True)
class Meter:
    """What was read, before any gap is filled. Lists and profiles have no start or end."""

    format: str
    start: str | None
    end: str | None
    step_minutes: float
    import_kwh: float
    export_kwh: float
    source: "Profile | Listed | Record" = field(compare=False, repr=False)


@dataclass(frozen=True, eq=False)
class Load:
    timeline: Timeline
    kw: Floats  # the mean in each step, without gaps


@dataclass(frozen=True, eq=False)
class Record:
    """A dated load in mean kW. Its parts (day and night registers, phases) add up."""

    name: str
    format: str
    imports: list[Spans]
    exports: list[Spans]
    zone: str  # in which to show its times
    zone_known: bool = True
    is_whole: bool = False  # it measures all consumption, not only what the grid delivered


@dataclass(frozen=True, eq=False)
class Listed:
    """An undated load in mean kW."""

    format: str
    cycle: Cycle
