"""`fleet`: `optimize` for every row of a table, on Dask, resumable."""
