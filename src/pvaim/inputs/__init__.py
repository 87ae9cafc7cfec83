"""Turns what people have into weather, loads, tariffs and horizons: formats, units and clocks."""
