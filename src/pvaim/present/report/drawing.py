"""Where the parts of a drawing of panels lie, from above and from the side."""

import math
from dataclasses import dataclass

from pvaim.core.angles import compass_word
from pvaim.present import words


@dataclass(frozen=True)
class Drawing:
    tilt: float
    azimuth: float
    title: str
    note: str = ""
    faded: bool = False  # panels that are not the subject

    @property
    def flat(self) -> bool:
        return self.tilt < words.FLAT_DEG

    @property
    def heading(self) -> str:
        return "any direction" if self.flat else words.heading(self.azimuth)

    @property
    def toward(self) -> str:
        return "the sky" if self.flat else compass_word(self.azimuth)

    @property
    def depth(self) -> float:
        """The share of its length that a panel shows from above; an upright one keeps an edge."""
        return max(math.cos(math.radians(self.tilt)), 0.12)

    def along(self, length: float, share_of_tilt: float = 1) -> tuple[float, float]:
        """A point up the slope from the panel's foot, where y runs downward as in SVG."""
        angle = math.radians(self.tilt * share_of_tilt)
        return round(length * math.cos(angle), 1), round(-length * math.sin(angle), 1)
