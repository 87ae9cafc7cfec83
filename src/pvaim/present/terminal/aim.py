"""`optimize` and `evaluate` on a terminal."""

from collections.abc import Iterator

from rich.console import Group, RenderableType

from pvaim.present import words
from pvaim.present.terminal.dome_map import dome_map
from pvaim.present.terminal.parts import View, answer, facts, table, verdict
from pvaim.studies.aim_results import (
    Aimed,
    Evaluation,
    Layout,
    Optimum,
    Plateau,
    Size,
    Spread,
    Year,
)

_GOALS = {"energy": "Yield", "self-consumption": "Self-consumption", "bill": "Saving"}


def optimum(result: Optimum) -> View:
    gain, several = result.gain, len(result.arrays) > 1
    lead = "Share the panels among " + f"{len(result.arrays)} groups" if several else _aim(result)
    yield Group(answer(lead), verdict(result.verdict, gain.worth_having))
    if several:
        yield _arrays(result)
    rows = [*_outcome(result)]
    if not several:
        rows.append(("Within 1 %", _plateau(result.arrays[0].tilt, result.plateau[0])))
    rows.append(
        ("Rule of thumb", _other(result, result.rule_of_thumb, gain.over_rule_of_thumb_percent))
    )
    if result.goal != "energy" or several:
        rows.append(
            ("Most energy", _other(result, result.most_energy, gain.over_most_energy_percent))
        )
        rows.append(("Ceiling", _ceiling(result)))
    yield facts([*rows, *_estimate(result)])
    if result.by_year and result.spread:
        yield _by_year(result.by_year, result.spread)
    if len(result.by_groups) > 1:
        yield _ladder(result)
    if result.by_size:
        header = ["kWp", f"saving {words.per(result.period)}", "cost", "payback"]
        sizes = (
            [f"{s.kwp:g}", words.money(s.saving), words.money(s.cost), _years(s)]
            for s in result.by_size
        )
        yield table(header, sizes, "rrrr")
    yield _map(result, "this answer")


def evaluation(result: Evaluation) -> View:
    yield answer(result.verdict)
    best = result.best
    yield facts(
        [
            ("Yours", words.layout(result.arrays)),
            *_outcome(result),
            ("Best", f"{words.layout(best.arrays)}: {words.amount(best.value, result.value_unit)}"),
        ]
    )
    loaded = result.totals.load_kwh > 0
    header = ["kWh", "yours", "best layout", "share", *(["load", "self-consumed"] * loaded)]
    rows = [
        [
            words.MONTHS[month.month - 1],
            words.number(month.pv_kwh),
            words.number(month.best_pv_kwh or 0),
            f"{100 * month.pv_kwh / month.best_pv_kwh:.0f} %" if month.best_pv_kwh else "",
            *([words.number(month.load_kwh), words.number(month.self_consumed_kwh)] * loaded),
        ]
        for month in result.months
    ]
    yield table(header, rows, "l" + "r" * (len(header) - 1))
    yield _map(result, "yours")


def _aim(result: Optimum) -> str:
    (array,) = result.arrays
    if array.tilt < words.FLAT_DEG:
        return "Lay the panels flat; the way they are turned does not matter"
    return "Best: " + words.facing(array.tilt, array.azimuth, spelt=True)


def _outcome(result: Aimed) -> Iterator[tuple[str, str]]:
    totals, per = result.totals, words.per(result.period)
    kwp = sum(array.kwp for array in [*result.arrays, *(result.existing or [])])
    alone = len(result.arrays) == 1 and not result.existing
    size = words.size(result.arrays[0]) if alone else f"{round(kwp, 3):g} kWp"
    yield (
        "Energy",
        f"{words.number(totals.pv_kwh)} kWh {per} from {size} at {words.place(result.site)}",
    )
    if result.existing:
        yield "Existing", words.layout(result.existing)
    if totals.load_kwh:
        share = f"{100 * totals.self_consumed_kwh / totals.load_kwh:.0f} %"
        load = f"{share} of the load of {words.number(totals.load_kwh)} kWh"
        yield "Self-consumed", f"{words.number(totals.self_consumed_kwh)} kWh, {load}"
    if totals.load_kwh or totals.curtailed_kwh:
        flows = {
            "bought": totals.import_kwh,
            "exported": totals.export_kwh,
            "curtailed": totals.curtailed_kwh,
        }
        yield "Grid", ", ".join(f"{words.number(v)} kWh {k}" for k, v in flows.items() if v > 1e-6)
    if totals.bill is not None and totals.bill_without_pv is not None:
        saving = words.money(totals.bill_without_pv - totals.bill)
        bills = f"{words.money(totals.bill)} instead of {words.money(totals.bill_without_pv)}"
        yield (
            ("Bill", f"{bills}, saving {saving} {per}")
            if totals.load_kwh
            else ("Revenue", f"{saving} {per}")
        )
    if result.payback:
        yield (
            "Payback",
            f"{_years(result.payback)}, on a cost of {words.money(result.payback.cost)}",
        )


def _arrays(result: Optimum) -> RenderableType:
    rows = [
        [words.size(array), words.facing(array.tilt, array.azimuth), _plateau(array.tilt, plateau)]
        for array, plateau in zip(result.arrays, result.plateau, strict=True)
    ]
    free = any(row[2] for row in rows)
    return table(["size", "facing", "within 1 %" * free], rows, "rll")


def _plateau(tilt: float, plateau: Plateau) -> str:
    (flattest, steepest), (left, right) = plateau.tilt, plateau.azimuth
    parts = [f"tilt {flattest:.0f}° to {steepest:.0f}°"] * (flattest != steepest)
    if tilt >= words.FLAT_DEG and left != right:
        parts.append(
            "any azimuth"
            if right - left >= 360
            else f"azimuth {words.heading(left)} to {words.heading(right)}"
        )
    return ", or ".join(parts)


def _other(result: Aimed, other: Layout, gain: float | None) -> str:
    value = words.amount(other.value, result.value_unit)
    return f"{words.layout(other.arrays)}: {value}" + f"; gain {words.percent(gain)}" * (
        gain is not None
    )


def _ceiling(result: Optimum) -> str:
    if result.ceiling is None:
        return "none can be proven for these prices; this is the best that was found"
    left = "" if result.gain.left_percent is None else f" ({result.gain.left_percent:.2f} % more)"
    return f"no arrangement beats {words.amount(result.ceiling, result.value_unit)}{left}"


def _ladder(result: Optimum) -> RenderableType:
    steps = result.by_groups
    rows = [
        [
            str(step.groups),
            words.amount(step.value, result.value_unit),
            "" if before is step else words.amount(step.value - before.value, result.value_unit),
            words.layout(step.arrays) if before is step or step.arrays != before.arrays else "",
        ]
        for before, step in zip([steps[0], *steps], steps, strict=False)
    ]
    return table(["groups", _GOALS[result.goal].lower(), "adds", ""], rows, "rrrl")


def _estimate(result: Optimum) -> Iterator[tuple[str, str]]:
    if estimate := result.estimate:
        said = f"{estimate.method}: a mean of {estimate.mean_kw:.3f} kW per kWp by day"
        if estimate.std_kw is not None:
            said += f", standard deviation {estimate.std_kw:.3f}"
        if estimate.standard_error_kw is not None:
            said += f", standard error {estimate.standard_error_kw:.4f}"
        yield "Estimate", said
        exact = words.layout(result.most_energy.arrays)
        yield "Loses", f"{estimate.loss_percent:.2f} % against the exact answer, {exact}"


def _by_year(years: list[Year], spread: Spread) -> RenderableType:
    rows = [
        [
            str(y.year),
            words.number(y.pv_kwh),
            words.facing(y.tilt, y.azimuth),
            words.number(y.best_pv_kwh),
        ]
        for y in years
    ]
    low, high, std = map(words.number, (spread.min_kwh, spread.max_kwh, spread.std_kwh))
    return Group(
        table(["year", "kWh", "its own most energy", "kWh there"], rows, "lrlr"),
        facts([("Spread", f"{low} to {high} kWh, standard deviation {std}")]),
    )


def _years(size: Size) -> str:
    if size.payback_years is None:
        return "never" if size.saving <= 0 else "needs a year of data"
    return f"{size.payback_years:.1f} years"


def _map(result: Aimed, marked: str) -> RenderableType:
    group = " of one group" * (result.goal != "energy")
    return dome_map(
        result, f"{_GOALS[result.goal]}{group} by tilt and azimuth, as a share of the best", marked
    )
