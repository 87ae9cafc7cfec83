"""Benda et al.'s table: groups, load in kW, azimuths, and f, which is 4 × the kWh imported."""

import pvaim

ROWS = [
    (1, 1.0, [180], 60.0712),
    (1, 0.8, [192], 43.7530),
    (1, 0.6, [215], 29.9630),
    (1, 0.3, [270], 12.28),
    (2, 0.9, [132, 228], 51.078),
    (2, 0.8, [111, 249], 42.7376),
    (2, 0.6, [90, 270], 27.8739),
    (3, 0.9, [125, 222, 222], 51.1204),
    (3, 0.8, [104, 240, 240], 42.8827),
    (3, 0.6, [90, 270, 270], 28.21),
]


def ours(data, groups, load_kw, published):
    """Our azimuths, or their mirror image if that is nearer the published ones, and f."""
    result = pvaim.optimize(
        weather=data / "papers/greenwich-june-day.csv", lat=51.4767, lon=0, sky="reindl",
        module="ideal", tilt=36, azimuth="90:270", kwp=1.62866, load=f"constant:{load_kw}",
        groups=groups, equal_groups=True,
    )  # fmt: skip
    found = [array.azimuth for array in result.arrays]
    images = sorted(found), sorted(360 - azimuth for azimuth in found)
    nearest = min(
        images, key=lambda image: sum(abs(a - b) for a, b in zip(image, published, strict=True))
    )
    return nearest, 4 * result.totals.import_kwh
