"""The report of `schedule`."""

from collections.abc import Iterator
from functools import partial

from pvaim.present import words
from pvaim.present.report.charts import schedule as charts
from pvaim.present.report.drawing import Drawing
from pvaim.present.report.parts import Chart, Headline, Report, Section
from pvaim.present.wording import schedule as said
from pvaim.studies.schedule.results import Period, Schedule

_MOST_DRAWN = 4


def schedule(result: Schedule) -> Report:
    return Report(
        subject="When to move the panels",
        where=said.place(result),
        answer=said.lead(result),
        verdict=result.verdict,
        worth_having=result._worth_having,
        drawings=_drawings(result.periods),
        headlines=list(_headlines(result)),
        facts=said.outcome(result),
        sections=list(_sections(result)),
    )


def _drawings(periods: list[Period]) -> list[Drawing]:
    notes = [f"For {period.days} day{'s' * (period.days != 1)}" for period in periods]
    if len(periods) > _MOST_DRAWN:
        periods = [extreme(periods, key=lambda period: period.tilt) for extreme in (min, max)]
        notes = ["The flattest setting", "The steepest setting"]
    return [
        Drawing(period.tilt, period.azimuth, f"From {words.date(period.start)}", note)
        for period, note in zip(periods, notes, strict=True)
    ]


def _headlines(result: Schedule) -> Iterator[Headline]:
    if result.totals and result.fixed:
        unit = f"kWh {words.per(result.period)}"
        yield Headline("Solar energy", words.number(result.totals.pv_kwh), unit)
        yield Headline("Without moving", words.number(result.fixed.value), unit)
        yield Headline("Gain", words.percent(result.gain_percent), "on the best fixed angle")


def _sections(result: Schedule) -> Iterator[Section]:
    text = "A dull day's ideal is flatter, since its light comes from the whole sky. "
    away = "Below zero, the panels lean the other way."
    yield Section(
        "Through the year",
        text * bool(result.totals) + away * bool(result._year.plan.tilts.min() < 0),
        [Chart("tilts", "Tilt by date", partial(charts.tilts, result))],
        said.periods(result),
    )
    if result.by_periods:
        chart = Chart("moves", "Gain by number of moves", partial(charts.gains, result))
        yield Section("What more moves would add", charts=[chart], table=said.ladder(result))
