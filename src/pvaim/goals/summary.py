"""Sums a connection's flows to the figures of a result."""

from dataclasses import dataclass

import numpy as np

from pvaim.goals.bill import bill
from pvaim.goals.connection import Connection
from pvaim.goals.goal import Flows
from pvaim.inputs.tariff import Tariff


@dataclass(frozen=True)
class Totals:
    """Per mean year, or per record if that is shorter."""

    pv_kwh: float
    load_kwh: float
    self_consumed_kwh: float  # load less import
    import_kwh: float
    export_kwh: float
    curtailed_kwh: float
    bill: float | None
    bill_without_pv: float | None  # and without the battery


def totals(connection: Connection, flows: Flows) -> Totals:
    hours, tariff = connection.timeline.hours, connection.tariff
    load_kwh, import_kwh = float(hours @ flows.load_kw), float(hours @ flows.import_kw)
    return Totals(
        pv_kwh=float(hours @ flows.pv_kw),
        load_kwh=load_kwh,
        self_consumed_kwh=load_kwh - import_kwh,
        import_kwh=import_kwh,
        export_kwh=float(hours @ flows.export_kw),
        curtailed_kwh=float(hours @ flows.curtailed_kw),
        bill=_bill(tariff, flows) if tariff else None,
        bill_without_pv=bill(tariff, flows.load_kw, np.zeros_like(hours)) if tariff else None,
    )


def _bill(tariff: Tariff, flows: Flows) -> float:
    if tariff.sells_all:
        return bill(tariff, flows.load_kw, flows.load_kw - flows.import_kw + flows.export_kw)
    return bill(tariff, flows.import_kw, flows.export_kw)
