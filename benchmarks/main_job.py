"""The kernel and the main job against plain pvlib. Run: python benchmarks/main_job.py"""

from pathlib import Path

import numpy as np
from measure import GREENSBORO, PLACE, Chain, greensboro, process, row, seconds
from nelder_mead import local_optimum

import pvaim
from pvaim.core.notes import Notes
from pvaim.requests.model import ModelOptions
from pvaim.studies.site import read_site

LOOPED = 300  # orientations that pvlib really computes; its time is scaled up to the dome


def dome():
    panels = read_site(ModelOptions.of(weather=GREENSBORO), Notes())
    tilts, azimuths = (grid.ravel() for grid in np.meshgrid(np.arange(91.0), np.arange(360.0)))
    ours = seconds(lambda: panels.total(panels.timeline.hours, tilts, azimuths), 20)
    chain = Chain(greensboro(), **PLACE)
    some = np.random.default_rng(0).choice(len(tilts), LOOPED)
    peer = seconds(lambda: [chain.power(tilts[i], azimuths[i]).sum() for i in some], 3)
    peer *= len(tilts) / LOOPED
    row(
        "1° dome, one year",
        f"{ours * 1e3:.0f} ms",
        f"pvlib loop, {peer:.0f} s",
        f"{peer / ours:,.0f} × faster",
        "≥ 1,500",
    )


def call():
    ours = seconds(lambda: pvaim.optimize(weather=GREENSBORO), 10)
    peer = seconds(lambda: local_optimum(GREENSBORO), 10)
    row(
        "`pvaim.optimize(weather=path)`",
        f"{ours * 1e3:.0f} ms",
        f"pvlib and Nelder-Mead, {peer * 1e3:.0f} ms",
        f"{ours / peer:.2f} × the time",
        "≤ 1",
    )


def command():
    ours, megabytes = process("-m", "pvaim", "optimize", "--weather", GREENSBORO, repeats=5)
    peer, _ = process(Path(__file__).with_name("nelder_mead.py"), GREENSBORO, repeats=5)
    row(
        "the whole command",
        f"{ours:.2f} s, {megabytes:.0f} MB",
        f"that script, {peer:.2f} s",
        f"{ours / peer:.2f} × the time",
        "≤ 2, < 400 MB",
    )


if __name__ == "__main__":
    command()  # first, because a child's peak memory counts this process's at the time
    dome()
    call()
