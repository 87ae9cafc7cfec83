"""Dates and tilts for panels that are moved through the year."""
