"""Rezaei et al.'s results for a 310 W module: coefficients in W, tilt, azimuth and mean W."""

ROWS = {
    "spc": ((-47.1587, 6.3855, 69.6145), 34.38, 172.30, 84.326),
    "cve": ((-54.6176, 12.6480, 76.1953), 36.33, 166.95, 94.598),
}
MONTE_CARLO = (34, 169, 89.396)
MODULE_W = 310
