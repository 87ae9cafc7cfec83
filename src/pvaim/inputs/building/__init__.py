"""Building files: their keys, and the series that they name."""
