"""Sizes past which input is refused. Below them, time and memory grow in line with the rows."""

MAX_FILE_BYTES = 1_000_000_000
MAX_ROWS = 12_000_000
MAX_GROUPS = 12
MAX_ROOFS = 64
