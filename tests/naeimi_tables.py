"""Naeimi et al.'s tables for Isfahan."""

LATITUDE = 32.7
QUARTERS = [48, 24, 16, 40]  # table II
# Table I: the tilt less the latitude, January to December.
MONTHS = [23.45, 15.47, 7.49, -0.5, -8.48, -16.46, -24.45, -16.46, -8.48, -0.5, 7.49, 15.47]
