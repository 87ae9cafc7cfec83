"""`optimize --groups N --equal-groups` beside Benda et al."""

from _shared import NO_DATA, data, table

# isort: split
from benda_table import ROWS, ours


def section() -> str:
    return f"""## Groups matched to a load (Benda et al.)

Equal groups at a tilt of 36° are turned to draw the least from the grid, for a constant load on
14 June at Greenwich. The paper's measure f is four times the kWh imported.

**The paper's weather is not published, and the day used here is fitted to the paper's results.**
The agreement therefore checks the search, and says nothing about the sky model. The loads of the
rows with two and three groups are inferred too. An answer's mirror image about south does about as
well, so the one nearer the paper's is shown.

{_compared() if data() else NO_DATA}

The paper's business and household loads are only drawn, so the tests check those findings by kind:
a load with one afternoon peak wants one westward group, and one with morning and evening peaks
gains from two.
"""


def _compared():
    rows, most_deg, most_f = [], 0, 0
    for groups, load_kw, azimuths, f in ROWS:
        found, our_f = ours(data(), groups, load_kw, azimuths)
        rows.append([groups, load_kw, _angles(azimuths), _angles(found), f, f"{our_f:.4f}"])
        most_deg = max(most_deg, *(abs(a - b) for a, b in zip(found, azimuths, strict=True)))
        most_f = max(most_f, abs(our_f - f))
    header = ["groups", "load, kW", "paper's azimuths", "ours", "paper's f", "ours"]
    largest = f"The largest differences are {most_deg:.1f}° and {most_f:.3f} in f."
    return f"{table(header, rows)}\n\n{largest}"


def _angles(azimuths):
    return ", ".join(f"{azimuth:.0f}°" for azimuth in azimuths)


if __name__ == "__main__":
    print(section())
