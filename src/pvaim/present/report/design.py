"""The report of `design`."""

from collections.abc import Iterator, Sequence
from functools import partial

from pvaim.present import words
from pvaim.present.report.charts import design as charts
from pvaim.present.report.drawing import Drawing
from pvaim.present.report.parts import Chart, Headline, Report, Section
from pvaim.present.wording import design as said
from pvaim.studies.design.results import Design, District, Solution, TypicalDay

_MOST_DRAWN = 4
_EQUIPMENT_CHARTS = {
    "electric": ("Panels and battery", "Size (kWp or kWh)", ("pv_kwp", "battery_kwh")),
    "heating": (
        "Heating",
        "Size (kW)",
        ("boiler_kw", "heat_pump_kw", "space_heater_kw", "water_heater_kw"),
    ),
    "tanks": ("Tanks", "Volume (m³)", ("heating_tank_m3", "water_tank_m3")),
}


def design(result: Design) -> Report:
    limit = said.limit_cost(result.limit_cost) if result.limit_cost else []
    return Report(
        subject="Panels, heating and storage",
        where=words.place(result.site),
        answer=said.lead(result),
        verdict=said.proof(result),
        worth_having=result.proven,
        drawings=_drawings(result),
        headlines=list(_headlines(result)),
        facts=[*said.sizes(result.equipment), *limit],
        sections=list(_sections(result)),
    )


def _drawings(result: Design) -> list[Drawing]:
    if result.district:
        note = f"Among the largest of {len(result.district.by_orientation)} orientations"
        return [
            Drawing(one.tilt, one.azimuth, f"{words.number(one.kwp)} kWp", note)
            for one in result.district.by_orientation[:2]
        ]
    largest = sorted(result.arrays, key=lambda array: -array.kwp)[:_MOST_DRAWN]
    return [Drawing(one.tilt, one.azimuth, words.size(one), one.roof) for one in largest]


def _headlines(result: Design) -> Iterator[Headline]:
    yield Headline("Equipment (CAPEX)", words.number(result.costs.capex), "a year")
    yield Headline("Energy (OPEX)", words.number(result.costs.opex), "a year")
    yield Headline("Emissions", words.number(result.gwp_kg), "kg CO₂ a year")
    if own := result.indicators.self_sufficiency:
        yield Headline("Self-sufficiency", said.share(own), "of the electricity")


def _sections(result: Design) -> Iterator[Section]:
    if result.district:
        yield from _district(result.district)
    elif result.arrays:
        yield Section("On the roofs", table=said.roofs(result.arrays))
    yield _days(result.typical_days)
    text = "The design is chosen on typical days, then run through every hour of the year."
    yield Section("Over a year", text, table=said.performance(result))
    if (points := result.pareto) and result.pareto_settings:
        yield Section(
            said.FRONT_TITLE,
            "Each point spends more on equipment, and less on energy, than the one before.",
            [Chart("pareto", "The Pareto front", partial(charts.front, result, points))],
            said.front(points),
            said.front_settings(result.pareto_settings),
        )
        if along := list(_along(points)):
            yield Section("Equipment and roofs along the front", charts=along)
    if result.compare_flat:
        yield Section(said.FLAT_TITLE, table=said.flat(result.compare_flat))
    if storage := result.grid_storage:
        yield Section(said.storage_title(storage), table=said.grid_storage(storage))


def _district(district: District) -> Iterator[Section]:
    if district.by_orientation:
        chart = Chart("orientations", "Area by orientation", partial(charts.orientations, district))
        yield Section("On the roofs", charts=[chart], table=said.orientations(district))
    yield Section(
        "The buildings", table=said.buildings(district), facts=list(said.transformer(district))
    )


def _days(days: Sequence[TypicalDay]) -> Section:
    """The typical day with the most sun, and the one with the most drawn from the grid."""
    sunny = max(days, key=lambda day: sum(day.flows.pv_kw))
    shown = {"sunny_day": sunny}
    if others := [day for day in days if day is not sunny]:
        shown["dull_day"] = max(others, key=lambda day: sum(day.flows.import_kw))
    return Section(
        "Electricity on typical days",
        "Where it comes from is above the line, where it goes below; in standard time.",
        [Chart(name, _dated(day), partial(charts.day, day.flows)) for name, day in shown.items()],
    )


def _dated(day: TypicalDay) -> str:
    return f"{words.date(day.date[5:])}, standing for {day.days} day{'s' * (day.days != 1)}"


def _along(points: Sequence[Solution]) -> Iterator[Chart]:
    if any(one.arrays for one in points):
        yield Chart("roof_use", "Roof use, by facing", partial(charts.roof_use, points))
    for name, (title, y, fields) in _EQUIPMENT_CHARTS.items():
        if any(getattr(one.equipment, field) for one in points for field in fields):
            yield Chart(name, title, partial(charts.equipment, points, fields, y))
