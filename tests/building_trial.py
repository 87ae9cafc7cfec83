"""What a separate implementation of the building model gave for the test house in Geneva."""

from pvaim.building.designer import Aim

FLOOR_M2 = 250
# The aim; then CAPEX and OPEX in CHF, and emissions in kg, each per m² and year.
TRIAL = {
    "least CAPEX": (Aim("capex"), (2.05, 24.83, 34.3)),
    "CAPEX ≤ 4": (Aim("opex", 4 * FLOOR_M2), (4.00, 15.12, 8.4)),
    "CAPEX ≤ 8": (Aim("opex", 8 * FLOOR_M2), (8.00, 9.97, 5.1)),
    "least TOTEX": (Aim("totex"), (10.75, 6.97, 2.0)),
    "CAPEX ≤ 16": (Aim("opex", 16 * FLOOR_M2), (16.00, 2.70, -2.8)),
    "CAPEX ≤ 24": (Aim("opex", 24 * FLOOR_M2), (24.00, -2.35, -8.4)),
    "least OPEX": (Aim("opex"), (44.20, -4.98, -6.0)),
}
