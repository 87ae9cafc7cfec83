"""A panel whose temperature follows from its heat balance (Middelhauve et al., 2021)."""

from dataclasses import dataclass

from pvaim.core.arrays import Floats
from pvaim.physics.module import STC_W_M2

ZERO_C_IN_K = 273.15


@dataclass(frozen=True)
class HeatBalance:
    """Absorbed light that is not converted leaves as heat; efficiency falls linearly with it."""

    efficiency: float = 0.20
    efficiency_loss_per_k: float = 0.0012  # absolute, not a share of the efficiency
    inverter_efficiency: float = 0.97
    heat_loss_w_m2k: float = 29.1
    absorptance: float = 0.9
    reference_k: float = 298.0

    def temperature_k(self, poa_global: Floats, temp_air: Floats) -> Floats:
        loss = self.efficiency_loss_per_k
        warming = self.absorptance - self.efficiency - loss * self.reference_k
        shed = self.heat_loss_w_m2k * (temp_air + ZERO_C_IN_K)
        return (shed + poa_global * warming) / (self.heat_loss_w_m2k - loss * poa_global)

    def power(self, poa_global: Floats, temp_air: Floats) -> Floats:
        """AC kW per kWp, from W/m² on the panel and °C."""
        excess_k = self.temperature_k(poa_global, temp_air) - self.reference_k
        relative = (1 - self.efficiency_loss_per_k * excess_k / self.efficiency).clip(min=0)
        return self.inverter_efficiency * relative * poa_global / STC_W_M2
