"""Two references for a sized off-grid system: a plain simulation, and one whole LP."""

import numpy as np
from scipy import sparse
from scipy.optimize import linprog


def unmet_kwh(pv_kw, load_kw, battery_kwh, battery_kw=None, round_trip=0.9, step_h=1.0):
    """In the third pass through the record, starting full."""
    limit = battery_kwh / 2 if battery_kw is None else battery_kw
    one_way, stored = round_trip**0.5, battery_kwh
    for _ in range(3):
        unmet = 0.0
        for pv, load in zip(pv_kw.tolist(), load_kw.tolist(), strict=True):
            if pv >= load:
                stored = min(battery_kwh, stored + min(pv - load, limit) * one_way * step_h)
            else:
                given = min(load - pv, limit, stored * one_way / step_h)
                stored -= given / one_way * step_h
                unmet += (load - pv - given) * step_h
    return unmet


def least_cost(
    power, load_kw, pv_cost=1000, battery_cost=300, unmet_percent=0, battery_kw=None,
    battery_round_trip=0.9, max_kwp=None, max_battery_kwh=None,
):  # fmt: skip
    """For hourly steps and any mix of the rows of `power`, in kW per kWp.

    The columns are the rows' kWp, the battery, and each step's charge, discharge, store and unmet.
    """
    count, steps, one_way = len(power), len(load_kw), battery_round_trip**0.5
    eye, each, total = sparse.eye_array(steps), np.ones((steps, 1)), np.ones((1, steps))
    by_size, fixed = (0.5, 0) if battery_kw is None else (0, battery_kw)
    rows = sparse.block_array(
        [
            [-sparse.csr_array(power.T), None, eye, -eye, None, -eye],
            [None, -each, None, None, eye, None],
            [None, -by_size * each, eye, None, None, None],
            [None, -by_size * each, None, eye, None, None],
            [
                None,
                None,
                -one_way * eye,
                eye / one_way,
                eye - eye.tocsr()[np.arange(steps) - 1],
                None,
            ],
            [None, None, None, None, None, total],
            [np.ones((1, count)), None, None, None, None, None],
        ]
    )
    limits = [-load_kw, np.zeros(steps), np.full(2 * steps, fixed), np.zeros(steps)]
    limits.append([unmet_percent / 100 * load_kw.sum(), max_kwp or 1e9])
    costs = np.concatenate([np.full(count, pv_cost), [battery_cost], np.zeros(4 * steps)])
    bounds = [(0, None)] * count + [(0, max_battery_kwh)] + [(0, None)] * (4 * steps)
    solved = linprog(costs, rows, np.concatenate(limits), bounds=bounds)
    return solved.fun if solved.success else np.inf
