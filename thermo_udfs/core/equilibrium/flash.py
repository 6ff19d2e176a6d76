"""The isothermal flash: how a feed z divides into a vapour and liquids at T (K) and P (Pa)."""

from dataclasses import dataclass

import numpy as np

from thermo_udfs.core.arrays import Array, Mask
from thermo_udfs.core.equilibrium.cubic import CRITICAL_PACKING
from thermo_udfs.core.equilibrium.division import Division, divide
from thermo_udfs.core.equilibrium.saturation import UNDEFINED, binary_liquids, phase_coefficients, usable
from thermo_udfs.core.equilibrium.system import System

_NO_LIQUIDS = Division(np.empty((0, 1)), np.empty((0, 1, 1)), np.empty((0, 1), dtype=bool))


@dataclass(frozen=True)
class Flash:
    """The phases of each feed. The composition of a phase that is not there is NaN."""

    vapour_fraction: Array
    """Moles of vapour per mole of feed."""
    x: Array
    """Of the liquid as a whole, if it is several."""
    y: Array
    liquids: Array
    """x1 of a binary's two liquids, shape (n, 2); NaN unless there are two."""
    failures: dict[int, str]
    condensed: Division = _NO_LIQUIDS
    """Each liquid, with its moles per mole of feed."""


@np.errstate(all="ignore")
def flash(system: System, z: Array, T: Array, P: Array) -> Flash:
    """Return the phases of least Gibbs energy."""
    failures = system.out_of_range(z, T)
    T = usable(system, z, T)
    found = divide(phase_coefficients(system, T, P, True), z, None, phase_coefficients(system, T, P, False))
    failures = dict.fromkeys(np.flatnonzero(found.count == 0).tolist(), UNDEFINED) | failures
    gaseous = _vapours(system, found, T, P) if system.is_one_fluid else found.gaseous
    vapour, liquid = found.only(gaseous), found.only(~gaseous)
    fraction = np.where(liquid.count > 0, vapour.amounts.sum(axis=1), 1.0)
    x, y = liquid.mean, vapour.mean
    failures = system.drop_involatile(np.fmax(x, z), y) | failures
    fraction[list(failures)] = np.nan
    x[fraction == 0] = z[fraction == 0]
    x[list(failures)] = y[list(failures)] = np.nan
    pair = np.where((liquid.count == 2)[:, None, None], liquid.x[:, :2], np.nan)
    return Flash(fraction, x, y, binary_liquids(pair), failures, liquid)


def _vapours(system: System, found: Division, T: Array, P: Array) -> Mask:
    """Tell which phase of an equation of state is the vapour: the least packed, unless it is dense."""
    packing, cold = np.full(found.amounts.shape, np.inf), np.zeros(found.amounts.shape, dtype=bool)
    for dense in True, False:
        rows, places = np.nonzero((found.amounts > 0) & (found.gaseous != dense))
        if len(rows):
            x = found.x[rows, places]
            packing[rows, places] = system.phases(T[rows]).phase(list(x.T), P[rows], dense)[1]
            cold[rows, places] = system.is_cold(x, T[rows])
    liquid = (packing > CRITICAL_PACKING) & (cold | (found.count == 1)[:, None])
    vapour: Mask = (packing == packing.min(axis=1, keepdims=True)) & ~liquid
    return vapour
