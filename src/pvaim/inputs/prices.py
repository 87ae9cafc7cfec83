"""Reads prices: one number, a day or a year of values, or a dated series."""

import numbers
import os
import re
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from pvaim.core.arrays import Floats, Mask
from pvaim.core.errors import InputError, quoted
from pvaim.core.notes import Notes
from pvaim.inputs.dated.cycles import Cycle, cycle_of, percent
from pvaim.inputs.dated.like_days import filled
from pvaim.inputs.dated.placing import Clock, place
from pvaim.inputs.dated.shapes import numbers_in, table_of_object, table_of_source
from pvaim.inputs.dated.sheet import LABELS, Sheet, read_sheet
from pvaim.inputs.dated.spans import Spans, own_timeline
from pvaim.inputs.dated.words import Words
from pvaim.inputs.source import is_file, open_source
from pvaim.inputs.table.table import Table, plain_name
from pvaim.inputs.timeline import Timeline

Side = Literal["buy", "sell"]
_PRICE = Words(
    "*price* *preis* prix precio* prezzo preco* *prijs* *pris* *hinta* cena rates? tarif* spot* rrp"
    " lmp lbmp pun pvpc epex"
)
_SIDE = {
    "buy": Words(
        "import* buy* purchase* *bezug* achat compra acquisto afname inkoop kop* kob* osto*"
    ),
    "sell": Words(
        "export* sell* sale feed_?in *einspeis* verkauf* vente venta vendita inject* teruglever*"
        " verkoop outgoing excedent* salg* myynti*"
    ),
}
_WITHOUT_TAX = Words("exc excl* ex net netto ohne ht")
_AMOUNT = Words("volume* consum* usage load verbrauch* demand quantity menge mw")
_HUNDREDTHS = Words(
    "p c ct cts (?:euro)?cents? centimes? centimos? pence ore oere snt rp rappen gr"
)
_PER = re.compile(r"(?i)(?:^|/|per|pro|par|_|\b)\s*([km])wh")
_LIKELY_NOT_PER_KWH = 3.0  # a usual price above this may be in cents, or per MWh
_SMALLEST_FLAT = 0.01  # per kWh
_LARGEST = 1e9


@dataclass(frozen=True, eq=False)
class Prices:
    """Money per kWh. The statistics are of the values as read, before any gap is filled."""

    name: str
    mean: float
    min: float
    max: float
    timeline: Timeline | None  # a dated series' own calendar
    _values: Spans | Cycle

    def as_read(self, undated: Timeline) -> tuple[Timeline, Floats]:
        """On their own calendar, with NaN in its gaps; prices without dates on `undated`."""
        if isinstance(self._values, Cycle):
            return undated, self.on(undated, Notes())
        assert self.timeline is not None
        return self.timeline, self._values.means(self.timeline)

    def on(self, timeline: Timeline, notes: Notes) -> Floats:
        """The price in each step: of the same date, or else of a like day."""
        if isinstance(self._values, Cycle):
            return self._values.on(timeline, notes, "prices-filled")
        assert self.timeline is not None
        same, known = self._values.means(timeline), self._values.means(self.timeline)
        if not (missing := np.isnan(same)).any():
            return same
        own = self.timeline.starts
        outside = (timeline.starts < own[0]) | (timeline.starts > own[-1])
        if outside.mean() > 0.001:
            notes.assume(
                f"{self.name} has other dates than the study, so {percent(outside.mean()).lower()} "
                "of the steps take the price of the same weekday at that time of year."
            )
        gaps = float(np.isnan(known).mean() if outside.any() else missing.mean())
        if outside.any() and self.timeline.days < 364:
            gaps = float(missing.mean())
        if gaps:
            notes.warn(
                "prices-filled",
                f"{percent(gaps)} of the prices are not in {self.name} and are filled from "
                "like days.",
            )
        return filled(same, timeline, self.timeline, known)


def read_prices(
    spec: Any,
    side: Side,
    *,
    unit: str | None,
    date_order: str | None,
    timezone: str | None,
    notes: Notes,
) -> Prices:
    name, scale = f"--{side}", None if unit is None else _flag_scale(unit)
    if isinstance(spec, str) and (values := numbers_in(spec)):
        spec = values if values[1:] else spec if is_file(spec) else values[0]
    if isinstance(spec, numbers.Real):
        return _flat(name, float(spec), scale, notes)
    named = isinstance(spec, str | os.PathLike)
    table = table_of_source(open_source(spec)) if named else table_of_object(name, spec)
    sheet = read_sheet(table, date_order, notes)
    label, column, rows = _choose(sheet, side, notes)
    table = sheet.table.where(rows)
    raw = _numbers(table, column)
    stated = _stated_scale(sheet, label)
    if scale and stated and scale != stated:
        notes.warn("price-unit", f"--price-unit overrules the other unit that {table.name} names.")
    prices = raw * (scale or stated or _assumed_scale(sheet, raw, named, notes))
    if sheet.times is None:
        cycle = cycle_of(table.name, prices)
        return _listed(
            replace(cycle, values=prices[sheet.day_order()]) if cycle.days == 1 else cycle
        )
    placed = place(sheet.table, sheet.times, rows, prices, Clock(timezone), notes)
    if placed.marks_guessed:
        notes.assume(f"Each stamp in {table.name} is the {placed.marks} of its step.")
    spans = placed.spans()
    if not len(spans.start) or spans.length_s.sum() < 3600:
        raise table.error("holds less than an hour of prices", "Export a longer time.")
    timeline = own_timeline(table.name, [spans], timezone or "UTC")
    if np.isnan(spans.means(timeline)).all():
        raise table.error("holds no whole quarter hour of prices", "Export it again.")
    mean = float(np.average(spans.values, weights=spans.length_s))
    low, high = float(spans.values.min()), float(spans.values.max())
    return Prices(table.name, mean, low, high, timeline, spans)


def _flat(name: str, price: float, scale: float | None, notes: Notes) -> Prices:
    """--price-unit may be meant for the other side's file, so it holds only where it fits."""
    if not abs(price) <= _LARGEST:
        raise InputError(
            f"{price:g} is not a price", "Give money per kWh, such as 0.30.", file=name
        )
    if scale is not None and scale != 1 and price:
        price *= scale if abs(price) * scale >= _SMALLEST_FLAT else 1
        notes.assume(f"{name} is {price:g} per kWh (--price-unit).")
    return _listed(cycle_of(name, np.full(24, price)))


def _listed(cycle: Cycle) -> Prices:
    known = cycle.values[~np.isnan(cycle.values)]
    low, high = float(known.min()), float(known.max())
    return Prices(cycle.name, min(max(float(known.mean()), low), high), low, high, None, cycle)


def _numbers(table: Table, column: int) -> Floats:
    values = table.numbers(column)
    if (huge := np.abs(values) > _LARGEST).any():
        raise table.error("its price is far too large", "Correct the cell.", int(huge.argmax()))
    if np.isnan(values).all():
        raise table.error("holds no prices", "Export it again.")
    return values


def _choose(sheet: Sheet, side: Side, notes: Notes) -> tuple[str, int, Mask]:
    """The label, column and rows of the prices for this side."""
    header = sheet.table.header
    columns = sheet.number_columns()
    columns = [i for i in columns if not LABELS(header[i])] or columns
    found = [
        (f"{name} {header[i]}".strip(), i, rows) for name, rows in sheet.series([]) for i in columns
    ]
    everything = len(found)
    other = _SIDE["sell" if side == "buy" else "buy"]
    for fits in (
        lambda label: _PRICE(label) or "/" in label,
        lambda label: not _AMOUNT(label),
        _SIDE[side],
        lambda label: not other(label),
        lambda label: not _WITHOUT_TAX(label),
    ):
        found = [series for series in found if fits(series[0])] or found
    if not found:
        raise sheet.table.error("has no column of prices", "Check that it is the file meant.")
    if len(found) > 1:
        labels = ", ".join(quoted(label or f"column {i + 1}") for label, i, _ in found[:8])
        raise sheet.table.error(
            f"has several series that could be the price to {side} at: {labels}",
            f"Keep one, or put the word '{side}' into its heading.",
        )
    if everything > 1 or other(found[0][0]):
        notes.assume(f"The price to {side} at is {quoted(found[0][0], 70)} in {sheet.table.name}.")
    return found[0]


def _scale_in(text: str) -> float | None:
    """What turns a value in the unit that `text` names into money per kWh."""
    per = {prefix.lower() for prefix in _PER.findall(text)}
    if len(per) > 1:
        return None
    if per == {"m"}:
        return 0.001
    money = " ".join(plain_name(_PER.split(text)[0]).split()[-1:])
    cents = "¢" in text or _HUNDREDTHS(money if per else re.sub(r"\b\w\b(?![])])", "", text))
    return 0.01 if cents else 1.0 if per else None


def _flag_scale(unit: str) -> float:
    if scale := _scale_in(unit) or _scale_in(f"{unit}/kWh" if _HUNDREDTHS(unit) else ""):
        return scale
    raise InputError(
        f"{quoted(unit)} is not a unit of price",
        "Give --price-unit kwh, mwh or cents, or a unit such as EUR/MWh or p/kWh.",
        option="price_unit",
    )


def _stated_scale(sheet: Sheet, label: str) -> float | None:
    title = [cell for row in sheet.table.preamble for cell in row if _PER.search(cell)]
    for texts in ([label], [text for text in sheet.constants() if _PER.search(text)], title):
        if len(scales := set(filter(None, map(_scale_in, texts)))) == 1:
            return scales.pop()
    return None


def _assumed_scale(sheet: Sheet, values: Floats, from_file: bool, notes: Notes) -> float:
    usual = float(np.nanmedian(np.abs(values)))
    if from_file and usual > _LIKELY_NOT_PER_KWH:
        raise InputError(
            f"names no unit, and a price of {usual:g} may be per kWh, per MWh or in cents",
            "Give --price-unit kwh, mwh or cents.",
            file=sheet.table.name,
            option="price_unit",
        )
    if from_file or usual > _LIKELY_NOT_PER_KWH:
        notes.assume(f"{sheet.table.name} names no unit: its prices are per kWh (--price-unit).")
    return 1.0
