"""What the sections share. Importing it puts the tests' helpers on the path."""

import os
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))

NO_DATA = "Not computed: PVAIM_TEST_DATA does not name the folder of public test files."
_YEARS = {
    "Malta": "nasa-power-malta.csv",
    "Golden": "golden-tmy3.epw",
    "45° N, 8° E": "pvgis-45n-8e.csv",
    "Geneva": "geneva-iwec.epw",
    "Denmark": "open-meteo-denmark.csv",
    "Oslo": "oslo-tmyx.epw",
    "Fairbanks (GHI only)": "nsrdb-fairbanks-ghi-only.csv",
}


def data() -> Path | None:
    folder = os.environ.get("PVAIM_TEST_DATA")
    return Path(folder) if folder else None


def real_years() -> dict[str, dict]:
    """The options that give each year of real weather at hand."""
    files = {name: data() / "weather" / file for name, file in _YEARS.items() if data()}
    return {name: {"weather": file} for name, file in {"Greensboro": "example", **files}.items()}


def table(header, rows) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)
