"""Bubble points: the pressure or temperature at which a liquid starts to boil.

x has one mixture to a row; T is in K and P in Pa. A liquid that splits in two gives its three-phase point,
and one that splits in three fails its row. `one_liquid` ignores splits, as a regression may.
"""

from collections.abc import Callable

import numpy as np

from thermo_udfs.core.arrays import Array, Indices
from thermo_udfs.core.equilibrium.coexistence import corrected
from thermo_udfs.core.equilibrium.decant import Settled, settle
from thermo_udfs.core.equilibrium.fugacities import Problem
from thermo_udfs.core.equilibrium.saturation import (
    SPLITS,
    Saturation,
    binary_liquids,
    solve_temperature,
    usable,
)
from thermo_udfs.core.equilibrium.system import System

_SAME_PRESSURE = 1e-8


@np.errstate(all="ignore")
def bubble_pressure(system: System, x: Array, T: Array, one_liquid: bool = False) -> Saturation:
    """Return the bubble points at given temperatures."""
    failures = system.out_of_range(x, T)
    held = usable(system, x, T) if failures else T.copy()
    ideal = _bubble_points(system, x, held, None, settle(system, x, held, one_liquid), failures)
    return corrected(Problem(system, x, T, boiling=True, isobaric=False), ideal, one_liquid)


@np.errstate(all="ignore")
def bubble_temperature(system: System, x: Array, P: Array, one_liquid: bool = False) -> Saturation:
    """Return the bubble points at given pressures."""
    x = np.asfortranarray(x)
    at_first = one_liquid or x.shape[1] > 2
    T, failures = _temperatures(system, x, P, lambda z, T, _: settle(system, z, T, at_first))
    liquid = settle(system, x, T, one_liquid)
    if at_first and not one_liquid and system.model.can_split:
        failures = _boil_again(system, x, P, T, liquid, failures)
    ideal = _bubble_points(system, x, T, P, liquid, failures)
    return corrected(Problem(system, x, P, boiling=True, isobaric=True), ideal, one_liquid)


def _temperatures(
    system: System, x: Array, P: Array, liquid: Callable[[Array, Array, Indices], Settled]
) -> tuple[Array, dict[int, str]]:
    """Return where `liquid(x, T, rows)` boils under an ideal vapour, and why some rows do not."""
    columns, ln_P = np.ascontiguousarray(x.T), np.log(P)

    def excess(T: Array, rows: Indices) -> Array:
        z = columns.take(rows, axis=1).T
        return np.log(system.vapour(T).pressure(list((z * liquid(z, T, rows).gamma).T))) - ln_P[rows]

    T, failures = solve_temperature(system, x, P, excess, "boils")
    return usable(system, x, T) if failures else T, failures


def _boil_again(
    system: System, x: Array, P: Array, T: Array, liquid: Settled, failures: dict[int, str]
) -> dict[int, str]:
    """Correct T and the liquid, in place, where a split was ignored. Return the failures that remain.

    The two liquids are first followed as T changes. Where that misleads, they are sought afresh at each T.
    """

    def following(z: Array, T: Array, among: Indices) -> Settled:
        found = settle(system, z, T, start=liquid.pair[rows[among]])
        liquid.pair[rows[among]] = np.where(np.isnan(found.pair), liquid.pair[rows[among]], found.pair)
        return found

    for search in following, lambda z, T, _: settle(system, z, T):
        wrong = ~(np.abs(system.vapour(T).pressure(list((x * liquid.gamma).T)) / P - 1) < _SAME_PRESSURE)
        rows = np.flatnonzero(wrong)
        if not len(rows):
            return {}
        T[rows], failed = _temperatures(system, x[rows], P[rows], search)
        liquid.gamma[rows], liquid.pair[rows], liquid.crowded[rows] = settle(system, x[rows], T[rows])
        failures = {int(rows[row]): why for row, why in failed.items()}
    return failures


def _bubble_points(
    system: System, x: Array, T: Array, P: Array | None, liquid: Settled, failures: dict[int, str]
) -> Saturation:
    vapour, (gamma, pair, crowded) = system.vapour(T), liquid
    pressure, y = vapour.over(list((x * gamma).T))
    K = gamma * np.array(vapour.volatilities(y, pressure)).T
    if system.fluid:
        crowded = crowded & (system.fluid.modelled_up_to >= T)
    failures = dict.fromkeys(np.flatnonzero(crowded).tolist(), SPLITS) | failures
    P, bubble = pressure if P is None else P.copy(), np.array(y).T
    failures = system.drop_involatile(x, bubble) | failures
    return Saturation(T, P, x, bubble, K, gamma, binary_liquids(pair), failures, pair)
