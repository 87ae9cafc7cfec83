"""The report of `inspect`."""

from collections.abc import Callable, Iterator
from functools import cache, partial

from pvaim.present import words
from pvaim.present.report.charts import inspect as charts
from pvaim.present.report.parts import Chart, Report, Section
from pvaim.present.wording.inspect import things_read
from pvaim.studies.inspect import pictures
from pvaim.studies.inspect.study import Inspection

_Read = Callable[[], pictures.Carpet] | None  # a single price has nothing to draw
_TEXTS = {
    "weather": "Any gaps are filled here. The light should be strongest near noon.",
    "load": "Check that the evening lies where it belongs. Gaps in a dated record are grey, "
    "as is the hour that the clock skips in spring.",
}


def inspection(result: Inspection) -> Report:
    sections = [
        Section(title, _TEXTS.get(name, ""), _charts(name, quantity, read), facts=facts)
        for (title, facts), (name, quantity, read) in zip(
            things_read(result), _drawn(result), strict=True
        )
    ]
    weather = result.weather
    *first, last = (name for name in ("weather", "load", "prices") if getattr(result, name))
    return Report(
        subject="What was read",
        where=words.coordinates(weather.latitude, weather.longitude) if weather else "",
        answer=f"{' and '.join(filter(None, [', '.join(first), last]))}, as read".capitalize(),
        sections=sections,
    )


def _drawn(result: Inspection) -> Iterator[tuple[str, str, _Read]]:
    if result._weather:
        yield "weather", "GHI (W/m²)", partial(pictures.of_weather, result._weather)
    if result._meter:
        yield "load", "Load (kW)", partial(pictures.of_meter, result._meter)
    for name, prices in zip(("prices", "sell_prices"), result._prices, strict=False):
        varies = getattr(result, name).min < getattr(result, name).max
        yield name, "Price (money per kWh)", partial(pictures.of_prices, prices) if varies else None


def _charts(name: str, quantity: str, read: _Read) -> list[Chart]:
    if read is None:
        return []
    once = cache(read)
    return [
        Chart(name, "By date and hour", lambda: charts.carpet(once(), quantity)),
        Chart(f"{name}_day", "The mean day", lambda: charts.mean_day(once(), quantity)),
    ]
