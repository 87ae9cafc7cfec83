"""A fleet's scaling, and a pvlib loop beside it. Run: python benchmarks/fleet.py (some minutes)"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
from measure import GREENSBORO, Chain, process, row
from scipy.optimize import minimize

import pvaim

SHARING = 100  # sites per weather file


def write_sites(folder, count):
    rng, text = np.random.default_rng(0), GREENSBORO.read_text()
    for number in range(count // SHARING):  # the same year, a little further north each time
        (folder / f"{number}.csv").write_text(
            text.replace("36.100", f"{36.1 + number / 500:.3f}", 1)
        )
    sites = pd.DataFrame(
        {
            "id": range(count),
            "weather": [f"{n % (count // SHARING)}.csv" for n in range(count)],
            "kwp": rng.uniform(2, 10, count).round(3),
            "annual_kwh": rng.uniform(2000, 9000, count).round(),
        }
    )
    sites.to_csv(folder / "sites.csv", index=False)
    return sites


def run_fleet(folder, workers):
    """Prints the client's own peak memory, without its workers'."""
    import resource

    pvaim.fleet(
        Path(folder) / "sites.csv",
        out=Path(folder) / f"out{workers}.csv",
        load="household",
        workers=workers,
    )
    (Path(folder) / "megabytes").write_text(
        str(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3)
    )


def timed(folder, count, workers):
    folder = Path(folder) / str(count)
    folder.mkdir(exist_ok=True)
    write_sites(folder, count)
    seconds, _ = process(__file__, folder, workers)
    return seconds, float((folder / "megabytes").read_text())


def peer_seconds_per_site(folder):
    sites = pd.read_csv(folder / "sites.csv").query("weather == '0.csv'")
    shape = (
        pvaim.optimize(weather="example", load="household", annual_kwh=1)
        .series()
        .load_kw.to_numpy()
    )
    start = time.perf_counter()
    weather, site = pvlib.iotools.read_tmy3(folder / "0.csv")
    chain = Chain(weather.shift(freq="-30min"), site["latitude"], site["longitude"])
    for one in sites.itertuples():
        minimize(
            lambda x, one=one: -np.minimum(one.kwp * chain.power(*x), one.annual_kwh * shape).sum(),
            [site["latitude"], 180],
            method="Nelder-Mead",
            options={"xatol": 0.1, "fatol": 0.01},
        )
    return (time.perf_counter() - start) / len(sites)


def differing_sites(folder):
    sites = (
        pd.read_csv(folder / "sites.csv")
        .merge(pd.read_csv(folder / "out2.csv"))
        .sample(20, random_state=0)
    )
    singles = (
        pvaim.optimize(
            weather=folder / s.weather, load="household", kwp=s.kwp, annual_kwh=s.annual_kwh
        )
        for s in sites.itertuples()
    )
    return sum(
        not np.isclose(single.value, value, rtol=1e-9)
        for single, value in zip(singles, sites.value, strict=True)
    )


def main():
    with tempfile.TemporaryDirectory() as folder:
        timed(folder, 100, 1)  # compiles
        (small, small_mb), (large, large_mb) = (timed(folder, count, 2) for count in (1000, 10_000))
        alone, _ = timed(folder, 10_000, 1)
        row(
            "10,000 sites, two workers",
            f"{large:.0f} s",
            f"one worker, {alone:.0f} s",
            f"{alone / large:.2f} × faster",
            "≥ 1.7",
        )
        row(
            "the same",
            f"{large:.0f} s, client {large_mb:.0f} MB",
            f"1,000 sites, {small:.0f} s, {small_mb:.0f} MB",
            f"{large / small:.1f} × the time",
            "≤ 11",
        )
        ours, peer = 2 * large / 10_000, peer_seconds_per_site(Path(folder) / "1000")
        row(
            "one site on one core",
            f"{ours * 1e3:.0f} ms",
            f"pvlib and Nelder-Mead, {peer * 1e3:.0f} ms",
            f"{peer / ours:.1f} × faster",
            "≥ 2",
        )
        row(
            "sites that differ from their single run",
            f"{differing_sites(Path(folder) / '10000')} of 20",
            "",
            "",
            "0",
        )


if __name__ == "__main__":
    run_fleet(sys.argv[1], int(sys.argv[2])) if sys.argv[1:] else main()
