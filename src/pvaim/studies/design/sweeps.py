"""What a sweep over the panel area shows: the grid as a store, and the cost of assuming flat."""

from collections.abc import Sequence

import numpy as np

from pvaim.building.account import Account
from pvaim.building.jobs import SWEEP_SHARES
from pvaim.studies.design.indicators import exchange, percent_off, ratio
from pvaim.studies.design.results import FlatPoint, GridStorage, StoragePoint


def compare_flat(real: Sequence[Account], flat: Sequence[Account]) -> list[FlatPoint]:
    return [
        FlatPoint(
            share=share,
            panel_m2=one.panel_m2,
            pv_kwh=one.kwh(one.pv_kw),
            flat_pv_kwh=other.kwh(other.pv_kw),
            pv_error_percent=percent_off(other.kwh(other.pv_kw), one.kwh(one.pv_kw)),
            opex=one.opex,
            flat_opex=other.opex,
            opex_error=other.opex - one.opex,
            opex_error_percent=percent_off(other.opex, one.opex),
        )
        for share, one, other in zip(SWEEP_SHARES, real, flat, strict=True)
        if share
    ]


def grid_storage(sweep: Sequence[Account], efficiency: float) -> GridStorage:
    """Exports come back with a loss, and the grid earns the difference between the two prices."""
    spare_kwh = np.array([efficiency * a.kwh(a.export_kw) - a.kwh(a.import_kw) for a in sweep])
    panel_m2 = revenue = None
    if (spare_kwh >= 0).any():
        enough = int((spare_kwh >= 0).argmax())
        around = slice(max(enough - 1, 0), enough + 1)
        areas = [account.panel_m2 for account in sweep[around]]
        revenues = [account.import_cost - account.export_income for account in sweep[around]]
        panel_m2, revenue = (float(np.interp(0, spare_kwh[around], y)) for y in (areas, revenues))
    return GridStorage(
        efficiency=efficiency,
        panel_m2=panel_m2,
        panel_m2_per_heated_m2=None if panel_m2 is None else ratio(panel_m2, sweep[0].heated_m2),
        grid_revenue=revenue,
        points=[_stored(account, efficiency) for account in sweep],
    )


def _stored(account: Account, efficiency: float) -> StoragePoint:
    made, bought, sold = map(account.kwh, (account.pv_kw, account.import_kw, account.export_kw))
    back = min(bought, efficiency * sold)
    return StoragePoint(
        panel_m2=account.panel_m2,
        pv_kwh=made,
        reimported_kwh=back,
        self_sufficiency=exchange(account, account.import_kw, account.export_kw).self_sufficiency,
        self_sufficiency_with_grid=ratio(made - sold + back, made - sold + bought),
        grid_revenue=(ratio(back, bought) or 0) * account.import_cost - account.export_income,
    )
