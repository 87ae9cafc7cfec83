"""The only files that the server hands out from its disk, by name."""

from pathlib import Path

from pvaim.inputs.building.read import EXAMPLE
from pvaim.present.report import ASSETS
from pvaim.web.page.wording import SAMPLE_SITES

_STATIC = Path(__file__).with_name("static")

SAMPLES = {"example-house.toml": EXAMPLE, SAMPLE_SITES: _STATIC / SAMPLE_SITES}
FILES = (
    {
        name: _STATIC / name
        for name in ("page.css", "page.js", "fields.js", "sliders.js", "icon.svg")
    }
    | ASSETS
    | SAMPLES
)
