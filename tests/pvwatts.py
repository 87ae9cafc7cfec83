"""The reference: SAM's PVWatts v8, one kWp on an open rack, at its defaults."""

import pvlib
from PySAM import Pvwattsv8
from scipy.optimize import minimize


def resource(path):
    """SAM's input for a TMY3 or EPW file."""
    if str(path).lower().endswith(".epw"):
        frame, place = pvlib.iotools.read_epw(path)
        starts = frame.index
    else:
        frame, place = pvlib.iotools.read_tmy3(path, coerce_year=2021)
        starts = frame.shift(freq="-1h").index
    names = {"gh": "ghi", "dn": "dni", "df": "dhi", "tdry": "temp_air", "wspd": "wind_speed"}
    data = {sam: frame[ours].astype(float).tolist() for sam, ours in names.items()}
    data |= {part: getattr(starts, part).tolist() for part in ("year", "month", "day", "hour")}
    site = {
        "lat": place["latitude"],
        "lon": place["longitude"],
        "tz": place["TZ"],
        "elev": place["altitude"],
    }
    return data | site | {"minute": [30] * len(frame)}


def yearly_kwh(weather, tilt, azimuth):
    model = Pvwattsv8.new()
    model.SolarResource.solar_resource_data = weather
    model.SolarResource.use_wf_albedo = 0
    model.SolarResource.albedo = [0.2] * 12
    model.SystemDesign.assign(
        {
            "system_capacity": 1, "module_type": 0, "array_type": 0, "tilt": tilt,
            "azimuth": azimuth, "losses": 14, "inv_eff": 96, "dc_ac_ratio": 1.0,
            "gcr": 0.01,  # one row: nothing stands in front of it
        }
    )  # fmt: skip
    model.AdjustmentFactors.adjust_constant = 0
    model.execute()
    return model.Outputs.ac_annual


def optimum(weather):
    """Tilt, azimuth and kWh."""
    tilt = 0.8 * weather["lat"]
    simplex = [[tilt, 170], [tilt + 8, 180], [tilt, 190]]
    options = {"xatol": 0.3, "fatol": 1, "initial_simplex": simplex}
    found = minimize(
        lambda x: -yearly_kwh(weather, *x), simplex[0], method="Nelder-Mead", options=options
    )
    return *found.x, -found.fun
