"""The unit of a price, as the factor that turns it into money per kWh."""

import re

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.core.errors import InputError, quoted
from pvaim.core.notes import Notes
from pvaim.inputs.dated.sheet import Sheet
from pvaim.inputs.dated.words import Words
from pvaim.inputs.table.table import plain_name

_CENTS = Words("(?:euro)?cents? centimes? centimos? centesimi pence oere snt rappen grosz*")
_HUNDREDTHS = Words("p c cts? ore rp gr")  # only where they stand for the money
_PER = re.compile(r"(?i)(?:^|/|per|pro|par|_|\b)\s*([km])(?:wh|(?:ilo|ega)[ _]?watt[ _-]?h)")
_LIKELY_NOT_PER_KWH = 3.0  # a usual price above this may be in cents, or per MWh
# Headings under which a large price is per MWh: that of a wholesale market, or a currency of which
# no kWh costs that many. Then the usual price from which that holds.
_PER_MWH = (
    (Words("rrp lmp lbmp pun hoep settlement_point_price"), _LIKELY_NOT_PER_KWH),
    (Words("*eur euros? usd gbp chf aud cad nzd"), _LIKELY_NOT_PER_KWH),
    (Words("*dkk *nok *sek pln"), 30.0),
)


def names_energy(label: str) -> bool:
    return _PER.search(label) is not None


def flag_scale(unit: str) -> float:
    if scale := _scale_in(unit) or _scale_in(f"{unit}/kWh" if _HUNDREDTHS(unit) else ""):
        return scale
    raise InputError(
        f"{quoted(unit)} is not a unit of price",
        "Give --price-unit kwh, mwh or cents, or a unit such as EUR/MWh or p/kWh.",
        option="price_unit",
    )


def stated_scale(sheet: Sheet, label: str) -> float | None:
    title = [cell for row in sheet.table.preamble for cell in row if _PER.search(cell)]
    for texts in ([label], [text for text in sheet.constants() if _PER.search(text)], title):
        if len(scales := set(filter(None, map(_scale_in, texts)))) == 1:
            return scales.pop()
    return None


def assumed_scale(sheet: Sheet, label: str, values: Floats, from_file: bool, notes: Notes) -> float:
    name, usual = sheet.table.name, float(np.nanmedian(np.abs(values)))
    if any(names(label) and usual > least for names, least in _PER_MWH):
        notes.assume(f"{name} names no unit: at {usual:.0f}, it is per MWh (--price-unit).")
        return 0.001
    if from_file and usual > _LIKELY_NOT_PER_KWH:
        raise InputError(
            f"names no unit, and a price of {usual:g} may be per kWh, per MWh or in cents",
            "Give --price-unit kwh, mwh or cents.",
            file=name,
            option="price_unit",
        )
    if from_file or usual > _LIKELY_NOT_PER_KWH:
        notes.assume(f"{name} names no unit: its prices are per kWh (--price-unit).")
    return 1.0


def _scale_in(text: str) -> float | None:
    per = {prefix.lower() for prefix in _PER.findall(text)}
    if len(per) > 1:
        return None
    if per == {"m"}:
        return 0.001
    money = plain_name(_PER.split(text)[0]).split()[-1:] if per else []
    loose = re.findall(r"\b\w{1,3}(?=[])])" if per else r"\b\w(?=[])])|\w\w+", text)
    cents = "¢" in text or _CENTS(text) or any(map(_HUNDREDTHS, money + loose))
    return 0.01 if cents else 1.0 if per else None
