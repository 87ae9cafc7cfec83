"""Which way should solar panels face, for what their owner really wants?

Only the names in `__all__` are public; every module below is free to change.
"""

from pvaim.api import design, evaluate, fleet, inspect, offgrid, optimize, schedule
from pvaim.core.errors import InputError, PvaimError, ServiceError

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "PvaimError",
    "ServiceError",
    "design",
    "evaluate",
    "fleet",
    "inspect",
    "offgrid",
    "optimize",
    "schedule",
]
