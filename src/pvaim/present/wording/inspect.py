"""What is said of `inspect`."""

from collections.abc import Iterator

from pvaim.present import words
from pvaim.present.wording import Fact
from pvaim.studies.inspect.study import Inspection


def things_read(result: Inspection) -> Iterator[tuple[str, list[Fact]]]:
    """A title and facts for each of weather, load, prices and export prices, in that order."""
    if weather := result.weather:
        typical = weather.typical_year and weather.period == "year"
        span = "a typical year" if typical else _span(weather.start, weather.end)
        place = words.coordinates(weather.latitude, weather.longitude)
        rows = [
            ("Place", f"{place}, {weather.timezone}"),
            ("Covers", f"{span}, in steps of {weather.step_minutes} min"),
            ("GHI", f"{words.number(weather.ghi_kwh_m2)} kWh/m² {words.per(weather.period)}"),
        ]
        yield f"Weather: {weather.format}", rows
    if load := result.load:
        rows = [
            ("Covers", f"{_span(load.start, load.end)}, in steps of {load.step_minutes:g} min"),
            ("Import", f"{load.import_kwh:,.1f} kWh"),
            ("Export", f"{load.export_kwh:,.1f} kWh" * bool(load.export_kwh)),
        ]
        yield f"Load: {load.format}", rows
    for title, prices in (("Prices", result.prices), ("Export prices", result.sell_prices)):
        if prices:
            rows = [
                ("Mean", f"{prices.mean:.4f}"),
                ("Range", f"{prices.min:.4f} to {prices.max:.4f}"),
            ]
            yield f"{title}, per kWh", rows


def _span(start: str | None, end: str | None) -> str:
    if start is None or end is None:
        return "no dates of its own"
    return f"{start[:16]} to {end[:16]}".replace("T", " ")
