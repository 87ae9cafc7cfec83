"""The building model: one house, its front and a district. Run: python benchmarks/design.py"""

import time
from pathlib import Path

import highspy
from measure import process, row, seconds

from pvaim.building.designer import Aim, Designer, objective
from pvaim.building.equipment import build_model
from pvaim.building.pareto import scenarios
from pvaim.building.solver import Simplex
from pvaim.core.notes import Notes
from pvaim.core.threads import on_threads
from pvaim.requests.design import DesignRequest
from pvaim.studies.design.setting import read_setting

DISTRICT = Path(__file__).parents[1] / "examples" / "district"


def cases(files):
    return [plot.case for plot in read_setting(DesignRequest.of(files=files), Notes()).plots]


def least_totex(case):
    return Designer(case).best(Aim())


def highs_own_integer_solver(case):
    """The same model with a binary for each layout, to the same gap."""
    model = build_model(case)
    program = model.program
    for face in (face for face in model.faces if face.spare is not None):
        chosen = program.variables(len(face.layouts), 1)
        program.switches += list(chosen.columns[:, 0])
        program.at_most(chosen.sums(), 1)
        program.at_most(face.kwp, case.file.room_kwp(case.file.roof[face.roof]) * chosen)
    simplex = Simplex(program)
    simplex.highs.resetOptions()
    simplex.highs.silent()
    simplex.minimize(objective(model, "totex"))
    for column in program.switches:
        simplex.highs.changeColIntegrality(column, highspy.HighsVarType.kInteger)
    simplex.highs.run()


def commands():
    house, _ = process("-m", "pvaim", "design", "example", repeats=3)
    peer = f"`design example`, {house:.1f} s"
    front, _ = process("-m", "pvaim", "design", "example", "--pareto", 14, repeats=2)
    row("`design --pareto 14`", f"{front:.1f} s", peer, f"{front / house:.1f} × the time", "≤ 10")
    district, megabytes = process("-m", "pvaim", "design", DISTRICT)
    row(
        "`design` on 40 buildings",
        f"{district:.0f} s, {megabytes:.0f} MB",
        peer,
        f"{district / house:.1f} × the time",
        "≤ 25, < 2 GB",
    )


def solves():
    """Without start-up, reading and the replay of the year."""
    (case,), district = cases("example"), cases(DISTRICT)
    whole, building = seconds(lambda: least_totex(case)), seconds(lambda: Designer(case))
    solving, peer = whole - building, f"least TOTEX, {whole:.2f} s"
    row(
        "building the model",
        f"{building * 1e3:.0f} ms",
        f"solving it, {solving * 1e3:.0f} ms",
        f"{building / solving:.2f} × the time",
        "< 0.2",
    )
    front = seconds(lambda: scenarios(case, 14))
    row(
        "14-point front, solves alone",
        f"{front:.2f} s",
        peer,
        f"{front / whole:.1f} × the time",
        "≤ 10",
    )
    many = seconds(lambda: list(on_threads(least_totex, district, "Designing")), 2)
    row(
        "40 buildings, solves alone",
        f"{many:.1f} s",
        peer,
        f"{many / whole:.1f} × the time",
        "≤ 25",
    )
    mean = seconds(lambda: [least_totex(one) for one in district], 1) / len(district)
    row(
        "the same",
        f"{many:.1f} s",
        f"the mean one of them, {mean:.2f} s",
        f"{many / mean:.1f} × the time",
        "≤ 25",
    )
    start = time.perf_counter()
    highs_own_integer_solver(case)
    own = time.perf_counter() - start
    row(
        "least TOTEX",
        f"{whole:.2f} s",
        f"HiGHS's integer solver, {own:.1f} s",
        f"{own / whole:.0f} × faster",
        "",
    )


if __name__ == "__main__":
    commands()  # first, because a child's peak memory counts this process's at the time
    solves()
