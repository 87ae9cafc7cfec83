"""The report of `offgrid`."""

from collections.abc import Iterator
from functools import partial

from pvaim.present import words
from pvaim.present.report.charts import offgrid as charts
from pvaim.present.report.drawing import Drawing
from pvaim.present.report.parts import Chart, Headline, Report, Section
from pvaim.present.wording import offgrid as said
from pvaim.studies.offgrid.results import FourSystems, Latitude, Offgrid, Sized, SizedRun, System


def offgrid(result: Offgrid) -> Report:
    drawings, headlines, facts, sections = [], [], [], []
    if (sized := result.sized) and result._sized:
        drawings = [Drawing(a.tilt, a.azimuth, f"{said.size(a.kwp)} kWp") for a in sized.arrays]
        headlines, facts = list(_sized_headlines(sized)), said.sized_facts(result, sized)
        sections = list(_sized(sized, result._sized))
    elif result.systems and result.cheapest:
        best = result.systems[result.cheapest]
        drawings = [Drawing(best.tilt, best.azimuth, f"{result.kwp:g} kWp")]
        headlines = list(_system_headlines(best))
    if result._four:
        sections += _four(result, result._four)
    if result.by_latitude:
        sections.append(_latitudes(result.by_latitude, result.kwp))
    return Report(
        subject="Panels and storage without a grid",
        where=words.place(result.site) if result.site else "",
        answer=said.headline(result),
        verdict=" ".join(said.cautions(result)) or _against_rule(result.sized),
        drawings=drawings,
        headlines=headlines,
        facts=facts,
        sections=sections,
    )


def _against_rule(sized: Sized | None) -> str:
    if sized is None:
        return ""
    if sized.rule_of_thumb is None:
        return "The rule of thumb, a tilt of latitude + 15°, cannot serve this load."
    more = words.percent(sized.rule_of_thumb.extra_percent)
    return f"With the rule of thumb, a tilt of latitude + 15°, the cost would change by {more}."


def _sized_headlines(sized: Sized) -> Iterator[Headline]:
    yield Headline("Panels", said.size(sum(array.kwp for array in sized.arrays)), "kWp")
    yield Headline("Battery", said.size(sized.battery_kwh), "kWh")
    yield Headline("Cost", words.number(sized.cost), "to buy")
    yield Headline("Energy costs", said.per_kwh(sized.lcoe), "per kWh served")


def _system_headlines(system: System) -> Iterator[Headline]:
    yield Headline("Carries", words.number(system.baseload_kwh_per_day), "kWh a day")
    yield Headline("Storage", words.number(system.storage_kwh), "kWh")
    if system.lcoe is not None:
        yield Headline("Energy costs", said.per_kwh(system.lcoe), "per kWh served")


def _sized(sized: Sized, run: SizedRun) -> Iterator[Section]:
    drawn = [Chart("daily_energy", "Energy by day", partial(charts.sized_energy, run))]
    if sized.battery_kwh:
        drawn.append(Chart("state_of_charge", "The battery", partial(charts.sized_charge, run)))
    yield Section("Day by day", "The worst spell decides the size.", drawn)
    if len(sized.by_groups) > 1:
        yield Section("What more groups would save", table=said.ladder(sized))


def _four(result: Offgrid, four: FourSystems) -> Iterator[Section]:
    """Beside a sized system they are only a comparison, and their days are not drawn."""
    title, text = "Four ways to carry a steady load", f"{said.systems_title(result)}."
    if result.sized:
        yield Section(title, text, table=said.systems(result))
    else:
        days = [
            Chart(name, said.SYSTEMS[name].capitalize(), partial(charts.daily_energy, four, name))
            for name in four.systems
        ]
        yield Section(title, text, days, said.systems(result))
        chart = Chart("state_of_charge", "Energy in store", partial(charts.stored, four))
        yield Section("The store", "Two of the four carry the sunny days' surplus over.", [chart])
    if result.cheapest:
        chart = Chart("price_ratio", "Cost by price ratio", partial(charts.by_ratio, result, four))
        text = f"{said.break_even_title(result)}."
        yield Section("Which of the four is cheapest", text, [chart], said.break_even(result))


def _latitudes(rows: list[Latitude], kwp: float) -> Section:
    draw = partial(charts.by_latitude, rows)
    load = partial(draw, "baseload_kwh_per_day", "Load carried (kWh a day)")
    return Section(
        "By latitude",
        said.latitude_key(kwp).replace("\n", ". ") + ".",
        [
            Chart("latitude_tilts", "Tilt", partial(draw, "tilt", "Tilt (°)")),
            Chart("latitude_loads", "Load carried", load),
        ],
        said.by_latitude(rows),
    )
