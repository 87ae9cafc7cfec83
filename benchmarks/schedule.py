"""A twelve-period schedule against a plain `optimize`. Run: python benchmarks/schedule.py"""

from functools import partial

from measure import GREENSBORO, row, seconds

import pvaim

SITES = {
    "a typical year": {"weather": GREENSBORO},
    "in rows behind a horizon": {"weather": GREENSBORO, "gcr": 0.5, "horizon": [10, 30, 5, 0]},
    "in the tropics, leaning both ways": {"clear_sky": "ineichen", "lat": -5, "lon": 30},
}

if __name__ == "__main__":
    for name, site in SITES.items():
        ours = seconds(partial(pvaim.schedule, periods=12, **site))
        peer = seconds(partial(pvaim.optimize, **site))
        row(
            f"twelve periods, {name}",
            f"{ours * 1e3:.0f} ms",
            f"`optimize`, {peer * 1e3:.0f} ms",
            f"{ours / peer:.1f} × the time",
            "≤ 3",
        )
