"""The summary of a fleet. The sites themselves are in the output file."""

from dataclasses import dataclass, field

import numpy as np
from pydantic import PrivateAttr

from pvaim.core.angles import azimuth_westward, west_of_equator
from pvaim.core.arrays import Floats
from pvaim.studies.fleet.journal import Journal, Outcome
from pvaim.studies.fleet.standards import best_sets, orientation
from pvaim.studies.layouts import WORTH_HAVING
from pvaim.studies.result import Part, Result

SAMPLE_SITES = 5000  # a larger fleet is summed up from this many, evenly through its table
_SHOWN_FAILURES = 5


class Failure(Part):
    id: str
    row: int
    error: str


class Gains(Part):
    """Over the rule of thumb, in per cent."""

    min: float
    median: float
    max: float


class Standard(Part):
    tilt: float
    west_of_equator: float  # degrees from facing the equator; east is negative
    share_percent: float  # of the sites, that it serves best

    def azimuth_at(self, latitude: float) -> float:
        return azimuth_westward(self.west_of_equator, latitude)


class StandardSet(Part):
    orientations: list[Standard]
    mean_loss_percent: float
    worst_loss_percent: float


@dataclass(frozen=True)
class SitePoint:
    id: str
    latitude: float
    longitude: float
    tilt: float  # of its largest group
    azimuth: float
    gain_percent: float | None

    @property
    def west_of_equator(self) -> float:
        return west_of_equator(self.azimuth, self.latitude)


class Fleet(Result):
    """What a fleet's run did."""

    out: str
    sites: int
    ok: int
    errors: int
    computed: int  # in this run; the rest came from earlier runs or from a row that is the same
    first_errors: list[Failure]
    gain_percent: Gains | None
    standard_sets: list[StandardSet]

    _points: list[SitePoint] = PrivateAttr()

    @property
    def exit_status(self) -> int:
        return 2 if self.errors else 0

    @property
    def _enough_standards(self) -> StandardSet | None:
        """The fewest orientations whose mean loss is not worth avoiding, or else the most."""
        enough = (s for s in self.standard_sets if s.mean_loss_percent < 100 * WORTH_HAVING)
        return next(enough, self.standard_sets[-1] if self.standard_sets else None)


@dataclass
class Tally:
    """One pass over the journal, in bounded memory."""

    ok: int = 0
    errors: int = 0
    groups: int = 1
    warned: int = 0
    assumed: list[str] = field(default_factory=list)  # what holds for every site
    failures: list[Failure] = field(default_factory=list)
    points: list[SitePoint] = field(default_factory=list)
    losses: list[Floats] = field(default_factory=list)

    @classmethod
    def of(cls, journal: Journal, sites: int) -> "Tally":
        tally, every = cls(), -(-sites // SAMPLE_SITES)
        for line, name, outcome in journal.rows():
            if isinstance(outcome, str):
                tally.errors += 1
                if len(tally.failures) < _SHOWN_FAILURES:
                    tally.failures.append(Failure(id=name, row=line, error=outcome))
                continue
            if tally.ok % every == 0:
                tally._sample(name, outcome)
            own = outcome["assumptions"]
            tally.assumed = [one for one in tally.assumed if one in own] if tally.ok else own
            tally.warned += bool(outcome["warnings"])
            tally.ok += 1
            tally.groups = max(tally.groups, len(outcome["arrays"]))
        return tally

    def gains(self) -> Gains | None:
        gains = [point.gain_percent for point in self.points if point.gain_percent is not None]
        return (
            Gains(min=min(gains), median=float(np.median(gains)), max=max(gains)) if gains else None
        )

    def standard_sets(self) -> list[StandardSet]:
        """Ever larger sets, for as long as one more orientation shows in the losses."""
        losses = np.array(self.losses, float)
        sets: list[StandardSet] = []
        for chosen in best_sets(losses) if self.losses else ():
            found = _standard_set(losses, chosen)
            if sets and _shown_losses(found) == _shown_losses(sets[-1]):
                break
            sets.append(found)
        return sets

    def _sample(self, name: str, outcome: Outcome) -> None:
        site, array = outcome["site"], max(outcome["arrays"], key=lambda array: array["kwp"])
        gain = outcome["gain"]["over_rule_of_thumb_percent"]
        self.points.append(
            SitePoint(
                name, site["latitude"], site["longitude"], array["tilt"], array["azimuth"], gain
            )
        )
        if outcome["standard_losses"]:
            self.losses.append(np.array(outcome["standard_losses"], np.float32))


def _shown_losses(found: StandardSet) -> tuple[float, float]:
    return round(found.mean_loss_percent, 1), round(found.worst_loss_percent, 1)


def _standard_set(losses: Floats, chosen: list[int]) -> StandardSet:
    own = losses[:, chosen]
    shares = 100 * np.bincount(own.argmin(axis=1), minlength=len(chosen)) / len(own)
    standards = [
        Standard(tilt=tilt, west_of_equator=west, share_percent=share)
        for (tilt, west), share in zip(map(orientation, chosen), shares, strict=True)
    ]
    return StandardSet(
        orientations=sorted(standards, key=lambda standard: -standard.share_percent),
        mean_loss_percent=round(own.min(axis=1).mean(), 2),
        worst_loss_percent=round(own.min(axis=1).max(), 2),
    )
