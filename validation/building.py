"""`design` beside Middelhauve et al. and a separate trial of their model; rows beside pvlib."""

from _shared import NO_DATA, data, table

# isort: split
from dataclasses import replace
from functools import cache

import numpy as np
from building_trial import FLOOR_M2, TRIAL
from pvlib.bifacial import infinite_sheds
from pvlib_chain import PLACE, Chain, greensboro

import pvaim
from pvaim.building.account import account_of
from pvaim.building.case import GridLimits
from pvaim.building.designer import Aim, Designer
from pvaim.building.sunlight import Physics
from pvaim.core.notes import Notes
from pvaim.inputs.building.keys import Roof
from pvaim.physics.model import Model
from pvaim.requests.design import DesignRequest
from pvaim.studies.design.indicators import performance
from pvaim.studies.design.results import Performance
from pvaim.studies.design.setting import read_setting
from pvaim.studies.design.sweeps import grid_storage

KWP_PER_M2 = 0.2
SKIES = "haydavies", "perez"
LARGE_FLAT = [Roof(name="flat", area_m2=400, tilt=0)]
TESTED = [
    (
        "The most light falls at 35° / 182°, 10 % above horizontal",
        "the same azimuth and gain, at about 28°; 35° is within 1 % of it",
    ),
    (
        "Rows lose up to 10 % at a limiting angle of 10°, and 45 % at 30°",
        "about 17 % and 48 %; at 20°, under 10 % up to the best tilt, as in the paper",
    ),
    (
        "Of 14 scenarios, TOTEX is least in 4 to 6, at 25 CHF/(m²·yr)",
        "in the same scenarios, but under 18; the paper's equipment was probably dearer",
    ),
    ("Money goes to the heat pump, then PV, then batteries", "the same"),
    (
        "Emissions fall until batteries raise them",
        "the same; the paper prints g/(m²·yr) where only kg is plausible",
    ),
    (
        "Assuming flat roofs understates a small array by 10 % and overstates a full roof",
        "the same",
    ),
]


def section() -> str:
    return "\n".join([_building() if data() else f"## Buildings\n\n{NO_DATA}\n", _rows()])


def _building():
    return f"""## Buildings (Middelhauve et al.)

The paper's buildings are private, and its equations and unit costs were not at hand. The model is
rebuilt from its prose and from REHO, the authors' later tool. All figures below are for a stand-in:
250 m² in Geneva's typical year, four faces of 50 m² at 30° and a flat one of 60 m², with REHO's
example load, a 145-patch sky, the paper's module, and ten typical days. So they test the paper's
trends, not its figures.

In brackets is one trial by a separate implementation of the same equations. It checks the code, not
the equations.

{_trial()}

These findings are tests in `tests/building`:

{table(["paper", "pvaim"], TESTED)}

The rest turn on small differences in cost, and were run with nothing adjusted. Where one roof is
meant, it is flat and of 400 m². Angles are tilt / azimuth.

### The order in which roofs fill: agrees in part

The paper fills the south face and south-facing rows at 30° first, then west, and last east and
north, when the flat face turns horizontal. Here the faces come in that order, but the rows are less
steep and turn horizontal before the west face is used.

{_filling()}

West leads east narrowly: given only those two faces, 25 m² go {_east_or_west()}.

### No feed-in payment: agrees only with the default physics

In the paper small arrays then turn a little west and steeper. With its patches and module, ours
stay as they are or lie down: its row model shades a whole panel like its foot, which leaves tilted
rows little gain over horizontal panels. With the default physics, whose rows are infinite sheds,
they do turn a little west, and the larger ones steeper.

{_without_feed_in()}

### The grid as a store: the trend agrees, the area does not

The paper covers a year's demand with panels of just under half the heated area. It needs little
more at a round trip of 0.85, where the grid earns almost 7 CHF/(m²·yr), and nearly twice as much
with hydrogen; direct self-sufficiency stays near 50 %. Our panels are 20 % efficient; the paper's
may be 14 %.

{_as_a_store()}

### Limits on the grid: not reproduced

In the paper's district a grid multiple of 3 turns some panels 10° west, 1.5 turns most of them, and
self-consumption rises from 0.52 to 0.54. Turning 20° west halves the peak for 8.3 % more cost. Here
a multiple (on import) turns the rows by a few degrees either way, and is partly met by buying and
selling at once. Halving both peaks costs about as much as in the paper, but is done with horizontal
panels.

{_grid_limits()}

### A lower feed-in price: agrees in part

In the paper it raises the tilt from 30° to 40° and self-consumption from 0.52 to 0.59, with
slightly less PV. Here self-consumption rises because far less PV is bought, and the tilt does not
rise.

{_feed_in_prices()}

The array for no payment saves only {_unpaid_saving():.0f} CHF a year; the trial bought none.
"""


@cache
def _house():
    request = DesignRequest.of(files=data() / "building/house.toml")
    return read_setting(request, Notes()).plots[0].case


def _case(roofs=None, sell=0.08, own_physics=False, **limits):
    house = _house()
    physics = Physics(Model(), False, None) if own_physics else house.sunlight.physics
    return replace(
        house,
        file=house.file.model_copy(update={"roof": roofs or house.file.roof}),
        hours=replace(house.hours, sell=np.full(len(house.hours), sell)),
        sunlight=replace(house.sunlight, physics=physics),
        limits=GridLimits(**limits),
    )


def _solve(case, panel_m2=None):
    """The least-TOTEX plan and its performance."""
    plan = Designer(case).best(Aim(kwp=panel_m2 and panel_m2 * KWP_PER_M2))
    return plan, Performance(**performance(account_of(case, plan)))


def _facing(placed):
    layout = placed.layout
    if layout.kind == "east-west":
        return f"east-west at {layout.tilt:g}°"
    return f"{layout.tilt:g}° / {layout.azimuth:g}°" if layout.tilt else "horizontal"


def _panels(plan):
    return ", ".join(f"{p.kwp / KWP_PER_M2:.0f} m², {_facing(p)}" for p in plan.placed) or "no PV"


def _self_consumption(run):
    share = run.indicators.self_consumption
    return "–" if share is None else f"{share:.2f}"


def _trial():
    designer, rows, worst = Designer(_house()), [], 0.0
    for label, (aim, theirs) in TRIAL.items():
        plan = designer.best(aim)
        ours = np.array([plan.capex, plan.opex, plan.gwp_kg]) / FLOOR_M2
        worst = max(worst, *np.abs(ours / theirs - 1)[:2])
        cells = [f"{a:.2f} ({b:g})" for a, b in zip(ours, theirs, strict=True)]
        rows.append([label, *cells, f"{plan.sizes.get('pv', 0):.1f}"])
    header = ["per m² and year", "CAPEX, CHF", "OPEX, CHF", "kg CO₂-eq", "kWp"]
    return f"{table(header, rows)}\n\nCAPEX and OPEX differ by {100 * worst:.1f} % at most."


def _filling():
    designer, names, rows = Designer(_house()), _house().file.roof_names, []
    for panel_m2 in (20, 50, 70, 100, 130, 160, 180):
        placed = {names[p.roof]: p for p in designer.best(Aim(kwp=panel_m2 * KWP_PER_M2)).placed}
        areas = [f"{placed[n].kwp / KWP_PER_M2:.0f}" if n in placed else "" for n in names]
        rows.append([panel_m2, *areas, _facing(placed["flat"]) if "flat" in placed else ""])
    return table(["panels, m²", *names, "rows on the flat face"], rows)


def _east_or_west():
    roofs = [roof for roof in _house().file.roof if roof.name in ("east", "west")]
    plan, _ = _solve(_case(roofs), 25)
    return " and ".join(f"{p.kwp / KWP_PER_M2:.0f} m² {roofs[p.roof].name}" for p in plan.placed)


def _without_feed_in():
    cases = [_case(LARGE_FLAT, sell, own) for own in (False, True) for sell in (0.08, 0.0)]
    designers = [Designer(case) for case in cases]
    rows = (
        [panel_m2, *(_facing(d.best(Aim(kwp=panel_m2 * KWP_PER_M2)).placed[0]) for d in designers)]
        for panel_m2 in (10, 15, 25, 40, 80)
    )
    header = ["panels, m²", "feed-in 0.08", "none", "default physics: 0.08", "none"]
    return table(header, rows)


def _as_a_store():
    house = _house()
    designer = Designer(house)
    plans = [designer.best(Aim(kwp=kwp)) for kwp in np.linspace(0, house.file.most_kwp, 11)]
    sweep = [account_of(house, plan) for plan in plans]
    rows = []
    for efficiency in (1, 0.85, 0.4):
        store = grid_storage(sweep, efficiency)
        revenue = store.grid_revenue / FLOOR_M2
        rows.append([efficiency, f"{store.panel_m2_per_heated_m2:.2f}", f"{revenue:.1f}"])
    header = ["round trip", "panel area over heated area", "grid's revenue, CHF/(m²·yr)"]
    direct = 100 * store.points[-1].self_sufficiency
    return f"{table(header, rows)}\n\nWithout the grid, full roofs cover {direct:.0f} % of demand."


def _grid_limits():
    free, unlimited = _solve(_case(LARGE_FLAT))
    peaks = unlimited.indicators
    same_m2 = free.sizes["pv"] / KWP_PER_M2
    half_in, half_out = peaks.peak_import_kw / 2, peaks.peak_export_kw / 2
    runs = {
        "none": (free, unlimited),
        "grid multiple 3": _solve(_case(LARGE_FLAT, multiple=3)),
        "grid multiple 1.5": _solve(_case(LARGE_FLAT, multiple=1.5)),
        "half the export peak, same area": _solve(_case(LARGE_FLAT, export_kw=half_out), same_m2),
        "half the export peak": _solve(_case(LARGE_FLAT, export_kw=half_out)),
        "half of both peaks": _solve(_case(LARGE_FLAT, import_kw=half_in, export_kw=half_out)),
    }
    rows = (
        [
            label,
            _panels(plan),
            _self_consumption(run),
            f"{run.indicators.peak_import_kw:.1f} / {run.indicators.peak_export_kw:.1f}",
            f"{run.totals.bought_and_sold_kwh:.0f}",
            f"{100 * (plan.totex / free.totex - 1):+.1f} %",
        ]
        for label, (plan, run) in runs.items()
    )
    names = ["self-consumption", "peak in / out, kW", "kWh bought and sold at once", "TOTEX"]
    return table(["limit", "panels", *names], rows)


def _feed_in_prices():
    runs = {
        f"{sell:g}{', default physics' * own}": _solve(_case(LARGE_FLAT, sell, own))
        for own in (False, True)
        for sell in (0.08, 0.04, 0.0)
    }
    rows = ([label, _panels(plan), _self_consumption(run)] for label, (plan, run) in runs.items())
    return table(["feed-in, CHF/kWh", "panels", "self-consumption"], rows)


def _unpaid_saving():
    case = _case(LARGE_FLAT, 0.0)
    return _solve(case, 0)[0].totex - _solve(case)[0].totex


def _rows():
    chain = Chain(greensboro(), **PLACE)

    def sheds(tilt, azimuth, gcr):
        return infinite_sheds.get_irradiance_poa(
            *(tilt, azimuth, chain.zenith, chain.azimuth, gcr, 1, 1 / gcr),
            *(chain.ghi, chain.dhi, chain.dni, 0.2, "haydavies", chain.extra),
        )["poa_global"].sum()

    def ours(tilt, azimuth, gcr, sky):
        model = {"weather": "example", "module": "ideal", "sky": sky, "gcr": gcr}
        return pvaim.evaluate(array=f"{tilt}/{azimuth}/1", **model).value

    rows = []
    for tilt, azimuth, gcr in [
        *((25, 180, gcr) for gcr in (0.3, 0.5, 0.8)),
        *((10, 180, 0.8), (40, 180, 0.5), (15, 90, 0.8), (30, 230, 0.5)),
    ]:
        kept = [sheds(tilt, azimuth, gcr) / sheds(tilt, azimuth, 0.001)]
        kept += [ours(tilt, azimuth, gcr, s) / ours(tilt, azimuth, None, s) for s in SKIES]
        rows.append([f"{tilt}° / {azimuth}°", gcr, *(f"{100 * (1 - k):.1f}" for k in kept)])
    return f"""## Rows

Per cent of a year's light on the panels that rows take from each other, in Greensboro. pvlib's
`infinite_sheds` has no Perez sky, so its column is for Hay-Davies.

{table(["tilt / azimuth", "`--gcr`", "pvlib", *(f"`--sky {sky}`" for sky in SKIES)], rows)}
"""
