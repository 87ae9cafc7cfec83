"""The reference: pvaim's documented model, written in plain pvlib."""

from pathlib import Path

import numpy as np
import pandas as pd
import pvlib

PVLIB_DATA = Path(pvlib.__file__).parent / "data"
GREENSBORO = PVLIB_DATA / "723170TYA.CSV"
PLACE = {"lat": 36.1, "lon": -79.95}
COLUMNS = ["ghi", "dni", "dhi", "temp_air", "wind_speed"]


def greensboro(year=None):
    """The example year, stamped at the middle of each hour in standard time."""
    frame, _ = pvlib.iotools.read_tmy3(GREENSBORO, coerce_year=year)
    frame = frame[COLUMNS].astype(float)
    return frame.set_axis((frame.index - pd.Timedelta(minutes=30)).rename("time"))


class Chain:
    """`weather` is stamped at the instants of its irradiance."""

    def __init__(self, weather, lat, lon, sky="perez", module="standard", altitude=0):
        sun = pvlib.solarposition.get_solarposition(weather.index, lat, lon, altitude)
        self.zenith, self.azimuth = sun["apparent_zenith"].to_numpy(), sun["azimuth"].to_numpy()
        self.extra = pvlib.irradiance.get_extra_radiation(weather.index).to_numpy()
        self.ghi, self.dni, self.dhi, self.air, self.wind = weather[COLUMNS].to_numpy(float).T
        self.sky, self.module = sky, module

    def power(self, tilt, azimuth, albedo=0.2, losses=0.14):
        """kW per kWp in each step."""
        model = {"perez": "perez-driesse", "beam": "isotropic"}.get(self.sky, self.sky)
        light = pvlib.irradiance.get_total_irradiance(
            tilt, azimuth, self.zenith, self.azimuth, self.dni, self.ghi, self.dhi,
            dni_extra=self.extra, albedo=albedo, model=model,
        )  # fmt: skip
        beam, sky, ground = (light[f"poa_{k}"] for k in ("direct", "sky_diffuse", "ground_diffuse"))
        if self.sky == "beam":
            sky = ground = 0
        poa = beam + sky + ground
        if self.module == "ideal":
            return poa / 1000
        if self.module == "noct-wind":
            cell = self.air + self.ghi * 25 / (800 + 6.62 * (self.wind - 1) * 25)
            return 0.93 * poa / 1000 * (1 - 0.0041 * (cell - 25))
        aoi = pvlib.irradiance.aoi(tilt, azimuth, self.zenith, self.azimuth)
        let_in = pvlib.iam.martin_ruiz_diffuse(tilt)
        absorbed = beam * pvlib.iam.martin_ruiz(aoi) + sky * let_in["sky"]
        absorbed = absorbed + np.nan_to_num(ground * let_in["ground"])
        cell = pvlib.temperature.faiman(poa, self.air, self.wind)
        return pvlib.pvsystem.pvwatts_dc(absorbed, cell, 1, -0.0037) * (1 - losses) * 0.96
