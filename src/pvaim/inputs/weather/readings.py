"""The ways in which stamps can be read, and which of them the light fits best."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pvaim.core.arrays import Ints, Times
from pvaim.inputs.site import Site
from pvaim.inputs.table.stamps import Marks, wall_to_utc
from pvaim.inputs.timeline import standard_offset_s
from pvaim.inputs.weather.record import Record
from pvaim.inputs.weather.sun_fit import Fit, fit_sun, sample_rows
from pvaim.inputs.weather.values import Values

DISAGREEMENT_S = 20 * 60  # past this, a clock and the sun are said to disagree


@dataclass(frozen=True, eq=False)
class Zone:
    label: str
    utc: Times


@dataclass(frozen=True, eq=False)
class Reading:
    zone: Zone
    fit: Fit
    marks: Marks
    off_s: float  # how much later than by this reading the sun fits best


@dataclass(frozen=True, eq=False)
class Judge:
    """Sets readings of one record against the sun."""

    values: Values
    site: Site
    choices: dict[Marks, float]  # what a stamp may mark, and the seconds from it to the middle
    ahead_s: float  # added to every stamp

    def best(self, zones: list[Zone], closure: bool = True) -> Reading:
        """Of the zones that fit the light as well as any, the reading that needs least shift."""
        rows, ahead = self._rows, np.timedelta64(round(self.ahead_s), "s")
        fits = [fit_sun(z.utc[rows] + ahead, self.values, rows, self.site, closure) for z in zones]
        if all(fit.exact and np.isinf(fit.error_s) for fit in fits):  # a component is wrong
            return self.best(zones, closure=False)
        least = min(fit.misfit for fit in fits)
        readings = [
            self._nearest(zone, fit)
            for zone, fit in zip(zones, fits, strict=True)
            if fit.misfit <= (1.15 * least + 0.5 if fit.exact else 1.02 * least)
        ]
        least_s = min(abs(reading.off_s) for reading in readings)
        if least_s > DISAGREEMENT_S:  # a shift is needed anyway: tell it from the likeliest zone
            return readings[0]
        return next(r for r in readings if abs(r.off_s) <= least_s + (60 if r.fit.exact else 300))

    def is_within(self, fit: Fit) -> bool:
        """Whether the light's instant lies in a step that the stamp could start or end."""
        return min(self.choices.values()) < fit.shift_s < max(self.choices.values())

    @cached_property
    def _rows(self) -> Ints:
        return sample_rows(self.values)

    def _nearest(self, zone: Zone, fit: Fit) -> Reading:
        readings = [Reading(zone, fit, m, fit.shift_s - s) for m, s in self.choices.items()]
        as_good_s = 60 if fit.exact else min(max(60, 2 * fit.error_s), 300)
        least_s = min(abs(reading.off_s) for reading in readings)
        return next(r for r in readings if abs(r.off_s) <= least_s + as_good_s)


def zones_of(record: Record, site: Site, given: str | None) -> list[Zone]:
    """The clocks that the stamps could be on, the likeliest first."""
    clock = record.stamps.clock
    if given:
        return [Zone(f"{given} time", wall_to_utc(clock, given))]
    if record.stamps.utc is not None:
        return [Zone("their own zone", record.stamps.utc)]
    if record.utc_offset_h is not None:
        return [_fixed(clock, record.utc_offset_h * 3600)]
    return local_zones(clock, site)


def local_zones(clock: Times, site: Site) -> list[Zone]:
    year = clock[len(clock) // 2].astype(object).year
    return [
        _fixed(clock, standard_offset_s(site.timezone, year), "local standard time ({})"),
        Zone(f"{site.timezone} wall-clock time", wall_to_utc(clock, site.timezone)),
        _fixed(clock, 0),
    ]


def _fixed(clock: Times, offset_s: float, label: str = "{}") -> Zone:
    name = f"UTC{offset_s / 3600:+g}" if offset_s else "UTC"
    return Zone(label.format(name), clock - np.timedelta64(round(offset_s), "s"))
