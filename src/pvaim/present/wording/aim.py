"""What is said of `optimize` and `evaluate`."""

from collections.abc import Iterator

from pvaim.present import words
from pvaim.present.wording import Fact, Table
from pvaim.studies.aim.results import (
    Aimed,
    Evaluation,
    Layout,
    Optimum,
    Plateau,
    Size,
    Spread,
    Year,
)

GOALS = {"energy": "Yield", "self-consumption": "Self-consumption", "bill": "Saving"}


def lead(result: Optimum) -> str:
    if len(result.arrays) > 1:
        return f"Share the panels among {len(result.arrays)} groups"
    (array,) = result.arrays
    if array.tilt < words.FLAT_DEG:
        return "Lay the panels flat; the way they are turned does not matter"
    lead = f"Estimated by {result.estimate.method}" if result.estimate else "Best"
    return f"{lead}: {words.facing(array.tilt, array.azimuth, spelt=True)}"


def optimum_facts(result: Optimum) -> Iterator[Fact]:
    gain, several = result.gain, len(result.arrays) > 1
    yield from _outcome(result)
    if not several:
        yield "Within 1 %", leeway(result.arrays[0].tilt, result.plateau[0])
    yield "Rule of thumb", _other(result, result.rule_of_thumb, gain.over_rule_of_thumb_percent)
    if result.goal != "energy" or several:
        yield "Most energy", _other(result, result.most_energy, gain.over_most_energy_percent)
        yield "Ceiling", _ceiling(result)
    yield from _estimate(result)


def evaluation_facts(result: Evaluation) -> Iterator[Fact]:
    best = result.best
    yield "Yours", words.layout(result.arrays)
    yield from _outcome(result)
    yield "Best", f"{words.layout(best.arrays)}: {words.amount(best.value, result.value_unit)}"


def months(result: Evaluation) -> Table:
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
    return Table(header, rows, "l" + "r" * (len(header) - 1))


def by_size(sizes: list[Size], period: str) -> Table:
    rows = [[f"{s.kwp:g}", words.money(s.saving), words.number(s.cost), payback(s)] for s in sizes]
    return Table(["kWp", f"saving {words.per(period)}", "cost", "payback"], rows, "rrrr")


def by_year(years: list[Year]) -> Table:
    rows = [
        [
            str(y.year),
            words.number(y.pv_kwh),
            words.facing(y.tilt, y.azimuth),
            words.number(y.best_pv_kwh),
        ]
        for y in years
    ]
    return Table(["year", "kWh", "its own most energy", "kWh there"], rows, "lrlr")


def spread(years: Spread) -> Fact:
    low, high, std = map(words.number, (years.min_kwh, years.max_kwh, years.std_kwh))
    return "Spread", f"{low} to {high} kWh, standard deviation {std}"


def map_title(result: Aimed) -> str:
    group = " of one group" * (result.goal != "energy")
    return f"{GOALS[result.goal]}{group} by tilt and azimuth, as a share of the best"


def groups(result: Optimum) -> Table:
    rows = [
        [words.size(array), words.facing(array.tilt, array.azimuth), leeway(array.tilt, plateau)]
        for array, plateau in zip(result.arrays, result.plateau, strict=True)
    ]
    free = any(row[2] for row in rows)
    return Table(["size", "facing", "within 1 %" * free], rows, "rll")


def ladder(result: Optimum) -> Table:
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
    return Table(["groups", GOALS[result.goal].lower(), "adds", ""], rows, "rrrl")


def leeway(tilt: float, plateau: Plateau) -> str:
    (flattest, steepest), (left, right) = plateau.tilt, plateau.azimuth
    parts = [f"tilt {flattest:.0f}° to {steepest:.0f}°"] * (flattest != steepest)
    if tilt >= words.FLAT_DEG and left != right:
        parts.append(
            "any azimuth"
            if right - left >= 360
            else f"azimuth {words.heading(left)} to {words.heading(right)}"
        )
    return ", or ".join(parts)


def payback(size: Size) -> str:
    if size.payback_years is None:
        return "never" if size.saving <= 0 else "needs a year of data"
    return f"{size.payback_years:.1f} years"


def _outcome(result: Aimed) -> Iterator[Fact]:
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
            f"{payback(result.payback)}, on a cost of {words.number(result.payback.cost)}",
        )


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


def _estimate(result: Optimum) -> Iterator[Fact]:
    if estimate := result.estimate:
        said = f"{estimate.method}: a mean of {estimate.mean_kw:.3f} kW per kWp by day"
        if estimate.std_kw is not None:
            said += f", standard deviation {estimate.std_kw:.3f}"
        if estimate.standard_error_kw is not None:
            said += f", standard error {estimate.standard_error_kw:.4f}"
        yield "Estimate", said
        exact = words.layout(result.most_energy.arrays)
        yield "Loses", f"{estimate.loss_percent:.2f} % against the exact answer, {exact}"
