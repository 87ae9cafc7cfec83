"""`optimize` and `evaluate`: the best way to aim panels, and how given ones compare."""
