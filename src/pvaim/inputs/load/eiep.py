"""Names the columns of EIEP13A, New Zealand's file of consumption, which has no header."""

import re
from functools import cache

import pyarrow as pa
import pyarrow.compute as pc

from pvaim.inputs.source import Source
from pvaim.inputs.table.grid import matches, read_grid
from pvaim.inputs.table.table import Table

# Places in a detail record, by the Electricity Authority's protocol.
_METER, _FLOW, _REGISTER, _HOURS = 5, 6, 7, 8
_COLUMNS = {"start": 9, "end": 10, "kWh": 12}


def is_eiep(source: Source) -> bool:
    return re.match(r'(?i)"?HDR"?,"?ICPCONS', source.opening()) is not None


def eiep_table(source: Source) -> Table:
    """Flow X leaves the network, so it is the customer's import, and I is the export."""
    grid = read_grid(source)

    @cache
    def cells(column: int) -> pa.Array:
        if column:
            return grid.column(list(_COLUMNS.values())[column - 1])
        flow = pc.if_else(matches(grid.column(_FLOW), "^[Ii]"), "export", "import")
        parts = map(grid.column, (_METER, _REGISTER, _HOURS))
        register = pc.dictionary_encode(pc.binary_join_element_wise(*parts, " ")).indices
        return pc.binary_join_element_wise(
            flow, pc.add(register, 1).cast(pa.string()), " register "
        )

    table = Table(source.name, ["series", *_COLUMNS], grid.lines, cells)
    return table.where(matches(grid.column(0), "^(?i:DET)$"))
