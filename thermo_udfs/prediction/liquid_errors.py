"""How far the built-in model may be from a new measurement.

The logarithm of each 90 % limit is linear in some signs of doubt. The weights are fitted to the misses of a
cross-validation.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from thermo_udfs.compounds.record import Compound
from thermo_udfs.core.activity.extended_wilson import ln_limits
from thermo_udfs.core.arrays import Array, Indices, Mask
from thermo_udfs.core.solvents.corrected import beyond_measurements, difference_width
from thermo_udfs.prediction.chemistry import evaporation
from thermo_udfs.prediction.liquid import Parameters

_FEW_PARTNERS = 3
_HELD = 0.05, 0.3
"""The `Pairs.doubts` of an ordinary pair."""
_HOT_WATER = 380.0
"""K. Few values of γ∞ in water are hotter, so half of the fall beyond this is added to the interval."""


@dataclass(frozen=True)
class Limits:
    """ln γ∞ and its intervals, for rows of the parameters. It has the interface of `CorrectedMosced`."""

    stored: Parameters

    def covers(self, solute: Indices, solvent: Indices) -> Mask:
        """Tell where the equations hold, which is everywhere."""
        return np.ones(np.broadcast(solute, solvent).shape, dtype=bool)

    def ln_gamma(self, solute: Indices, solvent: Indices, T: Array) -> Array:
        """Return ln γ∞ at T (K)."""
        found: Array = ln_limits(self.stored.pairs(solute, solvent).terms, T)[0]
        return found

    def doubts(self, solute: Indices, solvent: Indices, T: Array) -> Array:
        """Return, in columns, what makes each prediction uncertain."""
        pairs, partners, water = (
            self.stored.pairs(solute, solvent),
            self.stored["partners"],
            self.stored["water"],
        )
        sizes = np.log1p(np.abs(ln_limits(pairs.terms, T)[0]))
        # Where a pair's boiling was measured and it is far from splitting, those data hold its ends too.
        is_held = (pairs.boiling[:, :1] > 0) & (np.abs(pairs.terms[:, :2, 0]).max(axis=1, keepdims=True) < 3)
        signs = np.minimum(pairs.doubts[:, 0], np.where(is_held, _HELD, np.inf))
        # MOSCED is a poor guide to water as a solute, and its doubt there says nothing of the networks'.
        signs[solute == water, 1] = _HELD[1]
        known = 1 / np.sqrt(1 + partners[[solute, solvent], 0])
        return np.column_stack(
            [
                np.ones(len(T)),
                np.log(signs + 0.02),
                sizes,
                *known,
                solvent == water,
                solute == water,
            ]
        )

    def half_width(self, solute: Indices, solvent: Indices, T: Array) -> Array:
        """Return the half-width, in ln γ∞, of the interval that holds 90 % of measurements."""
        pairs = self.stored.pairs(solute, solvent)
        width = np.exp(self.doubts(solute, solvent, T) @ self.stored["limit_weights"])
        # Holding out pairs hardly tests a solvent that was never measured. MOSCED's intervals were so tested.
        is_new = self.stored["partners"][solvent, 0] < _FEW_PARTNERS
        width = np.where(is_new, np.maximum(width, pairs.doubts[:, 0, 1].clip(max=1)), width)
        fall = ln_limits(pairs.terms, T)[0] - ln_limits(pairs.terms, T.clip(max=_HOT_WATER))[0]
        width = np.hypot(width * beyond_measurements(T), (solvent == self.stored["water"]) * fall / 2)
        return np.where(solute == solvent, 0.0, width)

    def selectivity_half_width(self, first: Indices, second: Indices, solvent: Indices, T: Array) -> Array:
        """Return the same for ln(γ∞ of the first / γ∞ of the second), in which shared errors cancel."""
        one, other = self.half_width(first, solvent, T), self.half_width(second, solvent, T)
        return np.where(first == second, 0.0, difference_width(one, other, self.stored["correlation"]))


def pressure_doubts(stored: Parameters, compounds: Sequence[Compound], T: Array) -> tuple[bool, Array]:
    """Tell whether a pair's boiling was measured, and return in columns the signs of doubt at T (K)."""
    rows = np.array([stored.rows[compound.cas] for compound in compounds])
    pair = stored.pairs(rows[:1], rows[1:])
    sets, low, high, misfit = pair.boiling[0]
    ln_p, beyond = np.array([_pure(compound, T) for compound in compounds]).transpose(1, 0, 2)
    # Each compound counts as far as it makes the pressure.
    shares = 1 / (1 + np.exp((ln_p[::-1] - ln_p).clip(-20, 20) / 2))
    columns = [
        np.ones(len(T)),
        np.log(0.3 + np.minimum(np.abs(ln_limits(pair.terms, T)), 5).sum(axis=0)),
        np.log1p(np.abs(ln_p[0] - ln_p[1]).clip(max=8)),
        np.log1p((np.log(3e4) - ln_p.max(axis=0)).clip(min=0)),
        np.log1p((shares * beyond).sum(axis=0) / 20),
        np.log(0.003 + stored["pure_misses"][rows] @ shares),
        np.log(0.02 + pair.doubts[0, :, 0] @ shares),
        np.full(len(T), (1 / np.sqrt(1 + stored["partners"][rows, 1])).sum()),
    ]
    if sets:
        own = [1 / sets, np.log(0.003 + misfit), np.log1p(np.abs(T - T.clip(low, high)) / 20)]
    else:
        own = [np.log(pair.doubts[0, :, 1] + 0.02).mean()]
    return bool(sets), np.column_stack(np.broadcast_arrays(*columns, *own))


def pressure_error(stored: Parameters, compounds: Sequence[Compound], T: Array) -> Array:
    """Return the relative miss in bubble pressure that 90 % of new measurements on a pair stay within."""
    measured, doubts = pressure_doubts(stored, compounds, T)
    error: Array = np.exp(doubts @ stored["measured_weights" if measured else "predicted_weights"])
    return error


def _pure(compound: Compound, T: Array) -> tuple[Array, Array]:
    """Return ln(p/Pa), and by how many K its equation is extrapolated."""
    equation = evaporation(compound)
    low, high = equation.domain
    liquid = T.clip(low + 1, min(high, compound.critical_temperature or np.inf) - 1)
    return equation.ln_p(liquid), np.abs(liquid - liquid.clip(*equation.valid_range))
