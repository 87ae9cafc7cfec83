"""The peer of the main job: read a TMY3 file and climb to a local optimum with pvlib and scipy."""

import sys

import pvlib
from measure import Chain
from scipy.optimize import minimize


def local_optimum(path):
    weather, site = pvlib.iotools.read_tmy3(path)
    chain = Chain(weather.shift(freq="-30min"), site["latitude"], site["longitude"])
    start = [site["latitude"], 180]
    options = {"xatol": 0.1, "fatol": 0.01}  # no finer than pvaim's own answer
    return minimize(lambda x: -chain.power(*x).sum(), start, method="Nelder-Mead", options=options)


if __name__ == "__main__":
    print(local_optimum(sys.argv[1]).x)
