"""Sizes past which input is refused. Below them, time and memory grow in line with the rows."""

MAX_FILE_BYTES = 1_000_000_000
MAX_ROWS = 12_000_000
MAX_LINE_BYTES = 10_000_000  # a year by the minute fits into one line
MAX_COLUMNS = 20_000  # more than a spreadsheet has; a list in one row may be longer
MAX_TOML_BYTES = 5_000_000
MAX_GROUPS = 12
MAX_ROOFS = 64
