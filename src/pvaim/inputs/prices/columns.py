"""Picks the price among a table's series."""

import re
from collections.abc import Callable
from typing import Literal, NamedTuple

from pvaim.core.arrays import Mask
from pvaim.core.errors import InputError, quoted
from pvaim.core.notes import Notes
from pvaim.inputs.dated.sheet import LABELS, Sheet
from pvaim.inputs.dated.words import Words
from pvaim.inputs.prices.units import names_energy
from pvaim.inputs.table.table import plain_name

Side = Literal["buy", "sell"]
_PRICE = Words(
    "*price* *preis* prix precio* prezzo preco* *prijs* *pris* *hinta* cena rates? tarif* spot* rrp"
    " lmp lbmp pun pvpc epex hoep per_[km]wh"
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
_PART = Words("loss losses congestion cong mcc mce mcl mghg")  # of a price at a node
_TOTAL = Words("total")


class PriceSeries(NamedTuple):
    label: str
    column: int
    rows: Mask


def price_series(
    sheet: Sheet, side: Side, wanted: str | None, unit: str | None, notes: Notes
) -> PriceSeries:
    """`wanted` and `unit` are what --price-column and --price-unit say."""
    header = sheet.table.header
    columns = sheet.number_columns()
    columns = [i for i in columns if not LABELS(header[i])] or columns
    every = [
        PriceSeries(f"{name} {header[i]}".strip() or f"column {i + 1}", i, rows)
        for name, rows in sheet.series([])
        for i in columns
    ]
    if not every:
        raise sheet.table.error("has no column of prices", "Check that it is the file meant.")
    found = _named(sheet, every, wanted) if wanted and every[1:] else every
    other = _SIDE["sell" if side == "buy" else "buy"]
    currency = re.match(r"[A-Z]{3}(?=/)", (unit or "").upper())
    preferences: tuple[Callable[[str], object], ...] = (
        lambda label: _PRICE(label) or "/" in label,
        lambda label: not _AMOUNT(label),
        lambda label: not _PART(label),
        lambda label: currency and currency[0] in label.upper(),
        _SIDE[side],
        lambda label: not other(label),
        lambda label: not _WITHOUT_TAX(label),
        names_energy,
        _TOTAL,
    )
    for fits in preferences:
        found = [series for series in found if fits(series.label)] or found
    if not all(_same(sheet, found[0], series) for series in found[1:]):
        raise _which(sheet, f"has several series that could be the price to {side} at:", found)
    if every[1:] or other(found[0].label):
        notes.assume(
            f"The price to {side} at is {quoted(found[0].label, 70)} in {sheet.table.name} "
            "(--price-column)."
        )
    _doubt_amounts(sheet, found[0].label, notes)
    return found[0]


def _doubt_amounts(sheet: Sheet, label: str, notes: Notes) -> None:
    texts = [label, *(cell for row in sheet.table.preamble for cell in row)]
    if any(map(_AMOUNT, texts)) and not any(_PRICE(text) or "/" in text for text in texts):
        notes.warn(
            "prices-doubt",
            f"{sheet.table.name} speaks of consumption and not of prices, but is read as prices. "
            "Give a meter's export with --load.",
        )


def _named(sheet: Sheet, every: list[PriceSeries], wanted: str) -> list[PriceSeries]:
    """By the whole label, by the column's number, or by words of the label."""
    key = plain_name(wanted)
    for found in (
        [s for s in every if plain_name(s.label) == key],
        [s for s in every if str(s.column + 1) == key],
        [s for s in every if set(key.split()) <= set(plain_name(s.label).split())],
        [s for s in every if all(word in plain_name(s.label) for word in key.split())],
    ):
        if found:
            return found
    raise _which(sheet, f"has no prices named {quoted(wanted)}, only", every)


def _same(sheet: Sheet, first: PriceSeries, second: PriceSeries) -> bool:
    cells = (sheet.table.cells(series.column).filter(series.rows) for series in (first, second))
    return bool(next(cells).equals(next(cells)))


def _which(sheet: Sheet, cause: str, found: list[PriceSeries]) -> InputError:
    labels = ", ".join(quoted(series.label) for series in found[:20]) + ", …" * (len(found) > 20)
    return InputError(
        f"{cause} {labels}",
        "Name one with --price-column; a word of its name is enough.",
        file=sheet.table.name,
        option="price_column",
    )
