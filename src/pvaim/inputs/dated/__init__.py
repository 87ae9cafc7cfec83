"""Places the rows of a table in time. Loads and prices share it."""
