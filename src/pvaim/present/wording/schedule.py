"""What is said of `schedule`."""

from pvaim.core.angles import compass
from pvaim.present import words
from pvaim.present.wording import Fact, Table
from pvaim.studies.schedule.results import Period, Schedule

_RULES = {
    "best": ", on the best dates",
    "noon": ", facing the noon sun",
    "linear": ", by the straight-line rule",
}
_MOST_LISTED = 12  # periods of the best schedule, beside a rule's


def lead(result: Schedule) -> str:
    count = len(result.periods)
    moves = f"{count} moves a year" if count > 1 else "One setting all year"
    return moves + _RULES[result.method] * (count > 1 or result.method != "best")


def periods(result: Schedule) -> Table:
    header = ["from", "days", "facing", "kWh" if result.totals else ""]
    return Table(header, list(map(_row, result.periods)), "rrlr")


def outcome(result: Schedule) -> list[Fact]:
    if not (result.totals and result.fixed):
        return []
    (array,) = result.fixed.arrays
    energy = f"{words.number(result.totals.pv_kwh)} kWh {words.per(result.period)}"
    return [
        ("Energy", f"{energy} from {words.size(array)} at {place(result)}"),
        ("Best fixed", words.facing(array.tilt, array.azimuth)),
        *_against_best(result),
    ]


def place(result: Schedule) -> str:
    both = words.coordinates(result.site.latitude, result.site.longitude or 0)
    return both.partition(",")[0] if result.site.longitude is None else both


def ladder(result: Schedule) -> Table:
    assert result.by_periods and result.trackers
    names = {1: "fixed", 365: "daily moves"}
    steps = [
        (names.get(rung.periods, f"{rung.periods} moves"), rung.pv_kwh, rung.gain_percent)
        for rung in result.by_periods
    ]
    one, two = result._tracker_gains_percent
    steps.append(("one-axis tracker", result.trackers.one_axis_kwh, one))
    steps.append(("two-axis tracker", result.trackers.two_axis_kwh, two))
    rows = [
        [name, words.number(kwh), words.percent(gain) * (name != "fixed")]
        for name, kwh, gain in steps
    ]
    return Table(["at best", f"kWh {words.per(result.period)}", "gain"], rows, "lrr")


def _row(period: Period) -> list[str]:
    energy = "" if period.pv_kwh is None else words.number(period.pv_kwh)
    return [
        words.date(period.start),
        str(period.days),
        words.facing(period.tilt, period.azimuth),
        energy,
    ]


def _against_best(result: Schedule) -> list[Fact]:
    if not (best := result.best):
        return []
    moves = ", ".join(
        f"{words.date(p.start)} {p.tilt:.0f}° {compass(p.azimuth)}" for p in best.periods
    )
    return [
        ("Loses", f"{best.loss_percent:.1f} % against the best, {words.number(best.pv_kwh)} kWh"),
        ("Best moves", moves if len(best.periods) <= _MOST_LISTED else ""),
    ]
