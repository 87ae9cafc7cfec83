"""Writes the 40 made-up buildings of examples/district. Run: python examples/make_district.py"""

import math
import random
from pathlib import Path

BUILDINGS = 40
# Heat loss in W/(m²·K), and the radiators' supply and return in °C: old, renovated, new.
STANDARDS = [(2.0, 65, 50), (1.5, 55, 45), (0.85, 40, 33)]


def roof(name, area_m2, tilt, azimuth=None):
    facing = "" if azimuth is None else f"azimuth = {azimuth % 360}\n"
    return f'\n[[roof]]\nname = "{name}"\narea_m2 = {round(area_m2)}\ntilt = {tilt}\n{facing}'


def roofs(rng, ground_m2, is_block):
    if rng.random() < (0.6 if is_block else 0.15):
        return roof("flat", ground_m2, 0)
    tilt, front = rng.randrange(20, 46, 5), rng.randrange(0, 180, 15)
    sloping_m2 = ground_m2 / math.cos(math.radians(tilt))
    gabled = {"front": (0.5, 0), "back": (0.5, 180)}
    hipped = {"front": (0.35, 0), "right": (0.15, 90), "back": (0.35, 180), "left": (0.15, 270)}
    faces = gabled if rng.random() < 0.65 else hipped
    text = "".join(
        roof(name, share * sloping_m2, tilt, front + turn) for name, (share, turn) in faces.items()
    )
    return text + roof("garage", rng.uniform(25, 50), 0) * (rng.random() < 0.3)


def building(rng):
    is_block = rng.random() < 0.35
    floor_m2 = rng.randrange(600, 1500, 10) if is_block else rng.randrange(100, 350, 10)
    floors = rng.choice([3, 4] if is_block else [1.5, 2])
    loss, supply_c, return_c = rng.choices(STANDARDS, [5, 3, 2])[0]
    return f"""# Written by make_district.py
version = 1
weather = "example"

[building]
load = "household"
annual_kwh = {round(floor_m2 * rng.uniform(20, 30), -2):.0f}
heated_area_m2 = {floor_m2}
heat_loss_w_m2k = {loss}
persons = {round(floor_m2 / (40 if is_block else 55))}
supply_c = {supply_c}
return_c = {return_c}

[prices]
buy = 0.24
sell = 0.08
gas = 0.14
{roofs(rng, floor_m2 / floors, is_block)}"""


def district():
    """The text of each file, by its name."""
    rng = random.Random(2021)
    return {f"building-{number:02}.toml": building(rng) for number in range(1, BUILDINGS + 1)}


if __name__ == "__main__":
    folder = Path(__file__).with_name("district")
    folder.mkdir(exist_ok=True)
    for name, text in district().items():
        (folder / name).write_text(text, encoding="utf-8", newline="\n")
