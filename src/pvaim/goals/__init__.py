"""What a power series is worth, and what one more kW in each step would add."""

from pvaim.goals.choose import goal_for
from pvaim.goals.connection import Battery, Connection
from pvaim.goals.summary import Totals, totals

__all__ = ["Battery", "Connection", "Totals", "goal_for", "totals"]
