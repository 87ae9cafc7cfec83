"""Timing and memory, and the plain pvlib chain that the tests use as their reference."""

import os
import subprocess
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from pvlib_chain import COLUMNS, GREENSBORO, PLACE, Chain, greensboro

__all__ = ["COLUMNS", "GREENSBORO", "PLACE", "Chain", "greensboro"]


def seconds(work, repeats=5):
    """The fastest of some runs, after one that warms the caches."""
    times = []
    for _ in range(repeats + 1):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times[1:] or times)


def process(*arguments, repeats=1):
    """Seconds and peak MB of `python ARGUMENTS`, the fastest of some runs."""
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        child = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        assert status == 0, arguments
        runs.append(
            (
                time.perf_counter() - start,
                usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3),
            )
        )
    return min(runs)


def row(what, ours, peer, ratio, target):
    print(f"| {what} | {ours} | {peer} | {ratio} | {target} |", flush=True)
