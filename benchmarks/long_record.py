"""Ten years by the minute, from CSV. Run: python benchmarks/long_record.py"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
from measure import PLACE, greensboro, process, row


def generate(path, years):
    """The example year, interpolated to minutes, with seeded flicker."""
    hourly, rng = greensboro().to_numpy(), np.random.default_rng(0)
    for year in range(2011, 2011 + years):
        times = pd.date_range(f"{year}", f"{year + 1}", freq="min", inclusive="left")
        hours = np.linspace(-0.5, 8759.5, len(times))
        sun = pvlib.solarposition.ephemeris(times.tz_localize("Etc/GMT+5"), *PLACE.values())
        up = np.maximum(np.sin(np.radians(sun.apparent_elevation.to_numpy())), 0)
        _, dni, dhi, air, wind = (np.interp(hours, np.arange(8760), column) for column in hourly.T)
        dni, dhi = dni * rng.uniform(0.8, 1.1, len(times)) * (up > 0), dhi * (up > 0)
        columns = {
            "ghi": dhi + dni * up,
            "dni": dni,
            "dhi": dhi,
            "temp_air": air,
            "wind_speed": wind,
        }
        frame = pd.DataFrame(columns, times.rename("time")).round(1)
        frame.to_csv(path, mode="a", header=year == 2011)


def read_and_place_the_sun(path):
    frame = pd.read_csv(path, index_col=0, parse_dates=True).tz_localize("Etc/GMT+5")
    pvlib.solarposition.get_solarposition(frame.index, *PLACE.values())


def main():
    with tempfile.TemporaryDirectory() as folder:
        runs = {}
        process("-m", "pvaim", "optimize", "--weather", "example")
        for years in (1, 10):
            path = Path(folder) / f"{years}.csv"
            process(__file__, "generate", path, years)
            runs[years] = process(
                "-m",
                "pvaim",
                "optimize",
                "--weather",
                path,
                "--lat",
                PLACE["lat"],
                "--lon",
                PLACE["lon"],
            )
        peer, _ = process(__file__, "peer", path)
    (one, _), (ten, megabytes) = runs.values()
    ours = f"{ten:.0f} s, {megabytes / 1e3:.1f} GB"
    row(
        "ten years by the minute",
        ours,
        f"one such year, {one:.1f} s",
        f"{ten / one:.1f} × the time",
        "≤ 12, < 3 GB",
    )
    row(
        "the same",
        f"{ten:.0f} s",
        f"`read_csv` and pvlib's sun, {peer:.0f} s",
        f"{ten / peer:.2f} × the time",
        "≤ 3",
    )


if __name__ == "__main__":
    if sys.argv[1:2] == ["generate"]:
        generate(sys.argv[2], int(sys.argv[3]))
    elif sys.argv[1:2] == ["peer"]:
        read_and_place_the_sun(sys.argv[2])
    else:
        main()
