"""A solute whose vapour pressure is unknown, but by any estimate too low to matter, as is a sugar's."""

import math
from dataclasses import dataclass

from thermo_udfs.core.arrays import Real
from thermo_udfs.core.pure.correlation import VapourPressure

_SUPPRESSION = 40.0
"""In ln p. It hides the solute from every result, while the solvers' logarithms stay finite."""

MOST_K = 1e-3 * math.exp(-_SUPPRESSION)
"""A solver's y/x where the estimate's is 0.001. Were that ten times too low, P would be under 1 % out."""


@dataclass(frozen=True)
class Involatile(VapourPressure):
    """A vapour pressure of next to nothing, in proportion to an estimate of the true one."""

    estimate: VapourPressure

    @property
    def domain(self) -> tuple[float, float]:
        return self.estimate.domain

    def ln_p(self, T: Real) -> Real:
        return self.estimate.ln_p(T) - _SUPPRESSION

    def slope(self, T: Real) -> Real:
        return self.estimate.slope(T)
