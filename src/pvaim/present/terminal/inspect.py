"""`inspect` on a terminal."""

from rich.console import Group

from pvaim.present import words
from pvaim.present.terminal.parts import View, answer, facts
from pvaim.studies.inspect import Inspection


def inspection(result: Inspection) -> View:
    if weather := result.weather:
        span = (
            "a typical year"
            if weather.typical_year and weather.period == "year"
            else _span(weather.start, weather.end)
        )
        rows = [
            (
                "Place",
                f"{words.coordinates(weather.latitude, weather.longitude)}, {weather.timezone}",
            ),
            ("Covers", f"{span}, in steps of {weather.step_minutes} min"),
            ("GHI", f"{words.number(weather.ghi_kwh_m2)} kWh/m² {words.per(weather.period)}"),
        ]
        yield Group(answer(f"Weather: {weather.format}"), facts(rows))
    if load := result.load:
        rows = [
            ("Covers", f"{_span(load.start, load.end)}, in steps of {load.step_minutes:g} min"),
            ("Import", f"{load.import_kwh:,.1f} kWh"),
            ("Export", f"{load.export_kwh:,.1f} kWh" * bool(load.export_kwh)),
        ]
        yield Group(answer(f"Load: {load.format}"), facts(rows))
    for title, prices in (("Prices", result.prices), ("Export prices", result.sell_prices)):
        if prices:
            rows = [
                ("Mean", f"{prices.mean:.4f}"),
                ("Range", f"{prices.min:.4f} to {prices.max:.4f}"),
            ]
            yield Group(answer(f"{title}, per kWh"), facts(rows))


def _span(start: str | None, end: str | None) -> str:
    if start is None or end is None:
        return "no dates of its own"
    return f"{start[:16]} to {end[:16]}".replace("T", " ")
