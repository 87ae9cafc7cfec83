"""Writes a result's time steps as CSV."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from pvaim.core.output import whole_file
from pvaim.studies.result import Result

_DECIMALS = 6


def write_series(result: Result, path: str) -> None:
    frame = result.series()
    columns = {"time": _stamps(pd.DatetimeIndex(frame.index))}
    columns |= {str(name): pa.array(frame[name].round(_DECIMALS) + 0) for name in frame}
    options = csv.WriteOptions(include_header=False, quoting_style="none")
    with whole_file(path) as draft, draft.open("wb") as file:
        file.write((",".join(columns) + "\n").encode())
        csv.write_csv(pa.table(columns), file, options)


def _stamps(index: pd.DatetimeIndex) -> pa.Array:
    """ISO 8601 with the offset, many times faster than formatting each."""
    clock = index.tz_localize(None).as_unit("s")
    offsets, codes = np.unique(clock - index.tz_convert(None), return_inverse=True)
    minutes = offsets // np.timedelta64(1, "m")
    zones = pa.array([f"{'+-'[int(m < 0)]}{abs(m) // 60:02}:{abs(m) % 60:02}" for m in minutes])
    text = pc.replace_substring(pa.array(clock).cast(pa.string()), " ", "T")
    return pc.binary_join_element_wise(text, zones.take(codes), "")
