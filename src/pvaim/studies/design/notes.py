"""What a design assumed, and what its reader should be warned of."""

import re
from collections.abc import Iterable, Sequence

from pvaim.building.case import Case
from pvaim.building.jobs import Outcome
from pvaim.core.notes import Notes
from pvaim.inputs.building.keys import BuildingFile
from pvaim.inputs.building.read import with_keys
from pvaim.requests.design import DesignRequest
from pvaim.studies.design.results import Replay
from pvaim.studies.design.setting import Plot

_NOTICEABLE_KWH = 1.0  # a year
_FAR_OFF_PERCENT = 5.0


def note_building(plot: Plot, outcome: Outcome) -> None:
    _note_defaults(plot.case, outcome, plot.notes)
    _note_sizes(plot.case.file, outcome, plot.notes)
    _note_operation(outcome, plot.notes)


def note_unproven(outcomes: Iterable[Outcome], notes: Notes) -> None:
    if gaps := [outcome.plan.gap for outcome in outcomes if not outcome.plan.proven]:
        searches = "the search" if len(gaps) == 1 else f"{len(gaps)} searches"
        notes.warn(
            "time-limit",
            f"The time limit ended {searches}. The best design found is given, but is unproven: "
            f"another might be up to {100 * max(gaps):.2g} % better (--time-limit).",
        )


def note_limits(request: DesignRequest, buildings: int, notes: Notes) -> None:
    if not request.given("max_capex", "peak_kw", "grid_multiple"):
        return
    if buildings > 1:
        notes.assume("Each limit holds for every building, not for their sum.")
    if request.given("compare_flat", "grid_storage"):
        notes.assume("The sweep over the panel area is for least TOTEX, without any limit.")


def note_drift(replay: Replay, notes: Notes) -> None:
    drift = replay.error_percent
    totex, load = drift.totex or 0, drift.load_kwh or 0
    if max(abs(totex), abs(load)) > _FAR_OFF_PERCENT:
        notes.warn(
            "typical-days-off",
            f"The typical days are {totex:+.1f} % off the whole year in TOTEX and {load:+.1f} % in "
            "load. Budget with the whole year's figures, or try more --typical-days"
            f"{' or model.rescale_load = true' * (abs(load) > _FAR_OFF_PERCENT)}.",
        )


def gathered(plots: Sequence[Plot], shared: Notes) -> Notes:
    """All notes in the building file's terms. Those that differ only in figures are told once."""
    alike: dict[tuple[str | None, str], list[tuple[str, str]]] = {}
    for plot in plots:
        said = [(None, sentence) for sentence in plot.notes.assumptions]
        for code, text in [*said, *((w.code, w.message) for w in plot.notes.warnings)]:
            kind = re.sub(r"[\d.,]+", "", text) if plots[1:] else text
            alike.setdefault((code, kind), []).append((plot.building.name, text))
    notes = Notes()
    for sentence in shared.assumptions:
        notes.assume(with_keys(sentence))
    for caution in shared.warnings:
        notes.warn(caution.code, with_keys(caution.message))
    for (code, _), found in alike.items():
        name, text = found[0]
        if len(found) < len(plots) or any(other != text for _, other in found):
            text = f"{name}: {text}" + f" Likewise {len(found) - 1} more." * (len(found) > 1)
        if code:
            notes.warn(code, with_keys(text))
        else:
            notes.assume(with_keys(text))
    return notes


def _note_defaults(case: Case, outcome: Outcome, notes: Notes) -> None:
    file = case.file
    unpriced = [
        name
        for name in outcome.plan.largest
        if not any("cost" in key for key in getattr(file, name).model_fields_set)
    ]
    if unpriced:
        tables = ", ".join(f"[{name}]" for name in unpriced)
        notes.assume(f"Costs are the defaults, in Swiss francs of 2023, for {tables}.")
    prices = ["buy", "sell"] * (not file.prices.tariff) + ["gas"] * file.is_heated
    building = ["heat_loss_w_m2k", "supply_c", "return_c"] * file.is_heated
    defaults = [
        f"{table}.{key} = {getattr(getattr(file, table), key):g}"
        for table, keys in (
            ("prices", prices),
            ("building", building),
            ("finance", ["interest_percent", "years"]),
        )
        for key in keys
        if key not in getattr(file, table).model_fields_set
    ]
    if defaults:
        notes.assume(f"By default {', '.join(defaults)}.")
    if not file.is_heated:
        notes.assume("Without building.heated_area_m2, only PV and battery are sized.")
    elif file.building.persons is None:
        notes.assume(f"{file.building.residents:.3g} people live there (building.persons).")
    if not file.roof:
        notes.assume("There is no [[roof]], and so no PV.")
    elif any(roof.is_flat for roof in file.roof):
        notes.assume(
            f"Rows on a flat roof leave each other the sky above "
            f"{case.flat_roof.limiting_angle:.3g}° (pv.limiting_angle)."
        )
    if 0 < (rate := file.finance.interest_percent) < 0.2:
        notes.warn(
            "interest-unit",
            f"finance.interest_percent is {rate:g} %. For {100 * rate:g} %, write {100 * rate:g}.",
        )


def _note_sizes(file: BuildingFile, outcome: Outcome, notes: Notes) -> None:
    if file.roof and file.pv.offer.allowed and not file.most_kwp:
        notes.warn(
            "roofs-too-small",
            f"The roofs hold {sum(map(file.room_kwp, file.roof)):.3g} kWp, less than "
            f"pv.min_kwp = {file.pv.offer.smallest:g}, so there is no PV.",
        )
    for name, size in outcome.plan.sizes.items():
        table = getattr(file, name)
        is_arbitrary = table.offer.largest is None and name not in ("pv", "water_tank")
        if is_arbitrary and size > 0.9999 * outcome.plan.largest[name]:
            notes.warn(
                "size-limit",
                f"The design stands at the default limit {name}.max_{table.size_unit} = "
                f"{size:.4g}; with a higher one it might do better.",
            )


def _note_operation(outcome: Outcome, notes: Notes) -> None:
    typical, year = outcome.account, outcome.year or outcome.account
    for code, kwh, message in (
        (
            "bought-and-sold",
            typical.bought_and_sold_kwh,
            "are bought and sold within one hour, which meets the grid multiple by raising the "
            "mean. --peak-kw has no such loophole.",
        ),
        (
            "charged-and-discharged",
            typical.charged_and_discharged_kwh,
            "go into and out of the battery within one hour, only to be lost there.",
        ),
        (
            "unmet-in-replay",
            year.unmet_heat_kwh,
            "of heat are missing over the whole year. Try more --typical-days.",
        ),
        (
            "over-limit-in-replay",
            year.over_limit_kwh,
            "pass the grid limit over the whole year, on days harder than the typical ones. "
            "Try more --typical-days.",
        ),
    ):
        if kwh > _NOTICEABLE_KWH:
            notes.warn(code, f"{kwh:,.0f} kWh {message}")
