"""Tariffs: what a file says (`TariffRules`), and what that means in each time step (`Tariff`)."""

from pvaim.inputs.tariff.read import read_tariff
from pvaim.inputs.tariff.rules import TariffRules
from pvaim.inputs.tariff.tariff import Tariff

__all__ = ["Tariff", "TariffRules", "read_tariff"]
