"""The results of `optimize` and `evaluate`."""

from typing import Literal

import pandas as pd
from pydantic import PrivateAttr

from pvaim.requests.aim import GoalName
from pvaim.studies.operation import Operation
from pvaim.studies.result import Array, Part, Place, Result, optional


class Layout(Part):
    arrays: list[Array]
    value: float


class Step(Part):
    groups: int
    arrays: list[Array]
    value: float


class Totals(Part):
    pv_kwh: float
    load_kwh: float
    self_consumed_kwh: float
    import_kwh: float
    export_kwh: float
    curtailed_kwh: float
    bill: float | None  # null without prices
    bill_without_pv: float | None


class Month(Part):
    month: int
    pv_kwh: float
    load_kwh: float
    self_consumed_kwh: float
    best_pv_kwh: float | None = optional()


class Plateau(Part):
    tilt: tuple[float, float]
    azimuth: tuple[float, float]


class Gain(Part):
    """In per cent of what the new panels are worth in the other layout; null if that is nothing."""

    over_rule_of_thumb_percent: float | None
    over_most_energy_percent: float | None
    left_percent: float | None  # the most that any mix could still add
    worth_having: bool


class Size(Part):
    kwp: float
    saving: float
    cost: float
    payback_years: float | None  # null if it never pays, or the record is shorter than a year


class Estimate(Part):
    """Powers are in kW per kWp, as means over the steps with the sun up."""

    method: str
    coefficients: tuple[float, float, float] | None = optional()
    mean_kw: float
    std_kw: float | None = optional()
    standard_error_kw: float | None = optional()
    loss_percent: float  # of the exact answer's energy


class Year(Part):
    year: int  # in which its twelve months begin
    tilt: float  # its own most-energy orientation
    azimuth: float
    best_pv_kwh: float  # with the new panels in that orientation
    pv_kwh: float  # of the answer


class Spread(Part):
    min_kwh: float
    max_kwh: float
    std_kwh: float


class Aimed(Result):
    site: Place
    period: Literal["year", "record"]
    goal: GoalName
    value: float
    value_unit: Literal["kWh", "money"]
    arrays: list[Array]
    existing: list[Array] | None = optional()
    totals: Totals
    months: list[Month]
    rule_of_thumb: Layout
    most_energy: Layout
    payback: Size | None = optional()
    verdict: str

    _operation: Operation = PrivateAttr()

    def series(self) -> pd.DataFrame:
        return self._operation.series()


class Optimum(Aimed):
    """The best way to aim the panels."""

    ceiling: float | None
    gain: Gain
    by_groups: list[Step]
    plateau: list[Plateau]
    by_size: list[Size] | None = optional()
    estimate: Estimate | None = optional()
    by_year: list[Year] | None = optional()
    spread: Spread | None = optional()


class Evaluation(Aimed):
    """Given panels, scored against the best."""

    best: Layout
    percent_of_best: float | None
