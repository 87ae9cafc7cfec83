"""`schedule` on a terminal."""

from rich.console import Group, RenderableType

from pvaim.core.angles import compass
from pvaim.present import words
from pvaim.present.terminal.parts import View, answer, facts, table, verdict
from pvaim.studies.layouts import WORTH_HAVING
from pvaim.studies.schedule_results import Period, Schedule

_RULES = {
    "best": ", on the best dates",
    "noon": ", facing the noon sun",
    "linear": ", by the straight-line rule",
}
_MOST_LISTED = 12  # periods of the best schedule, beside a rule's


def schedule(result: Schedule) -> View:
    count = len(result.periods)
    lead = f"{count} moves a year" if count > 1 else "One setting all year"
    yield Group(
        answer(lead + _RULES[result.method] * (count > 1 or result.method != "best")),
        verdict(result.verdict, (result.gain_percent or 0) >= 100 * WORTH_HAVING),
    )
    header = ["from", "days", "facing", "kWh" if result.totals else ""]
    yield table(header, map(_row, result.periods), "rrlr")
    if result.totals and result.fixed:
        (array,) = result.fixed.arrays
        place = words.coordinates(result.site.latitude, result.site.longitude or 0)
        energy = f"{words.number(result.totals.pv_kwh)} kWh {words.per(result.period)}"
        yield facts(
            [
                ("Energy", f"{energy} from {words.size(array)} at {place}"),
                ("Best fixed", words.facing(array.tilt, array.azimuth)),
                *_against_best(result),
            ]
        )
        yield _ladder(result, result.fixed.value)


def day(start: str) -> str:
    """03-21 as 21 Mar."""
    return f"{int(start[3:])} {words.MONTHS[int(start[:2]) - 1]}"


def _row(period: Period) -> list[str]:
    energy = "" if period.pv_kwh is None else words.number(period.pv_kwh)
    return [day(period.start), str(period.days), words.facing(period.tilt, period.azimuth), energy]


def _against_best(result: Schedule) -> list[tuple[str, str]]:
    if not (best := result.best):
        return []
    moves = ", ".join(f"{day(p.start)} {p.tilt:.0f}° {compass(p.azimuth)}" for p in best.periods)
    return [
        ("Loses", f"{best.loss_percent:.1f} % against the best, {words.number(best.pv_kwh)} kWh"),
        ("Best moves", moves if len(best.periods) <= _MOST_LISTED else ""),
    ]


def _ladder(result: Schedule, fixed_kwh: float) -> RenderableType:
    assert result.by_periods and result.trackers
    names = {1: "fixed", 365: "daily moves"}
    energies = {
        names.get(rung.periods, f"{rung.periods} moves"): rung.pv_kwh for rung in result.by_periods
    }
    energies["one-axis tracker"] = result.trackers.one_axis_kwh
    energies["two-axis tracker"] = result.trackers.two_axis_kwh
    rows = [
        [name, words.number(kwh), words.percent(100 * (kwh / fixed_kwh - 1)) * (name != "fixed")]
        for name, kwh in energies.items()
    ]
    return table(["at best", f"kWh {words.per(result.period)}", "gain"], rows, "lrr")
