"""What turns a liquid's activities into a pressure, worked out once for each measured point."""

from contextlib import suppress

import numpy as np
import pandas as pd

from thermo_udfs.compounds.lookup import find
from thermo_udfs.compounds.record import Compound
from thermo_udfs.core.arrays import Array
from thermo_udfs.core.constants import R
from thermo_udfs.core.equilibrium.involatile import MOST_K, Involatile
from thermo_udfs.core.equilibrium.vapour import FORMIC_ACID, OTHER_ACIDS
from thermo_udfs.core.errors import MissingDataError
from thermo_udfs.core.pure.correlation import VapourPressure
from thermo_udfs.prediction.chemistry import evaporation

_ROOT_2 = np.sqrt(2)


def with_volatilities(table: pd.DataFrame) -> pd.DataFrame:
    """Add `psat1` …; `v1` …, the monomer's partial pressure over x γ; and `root1` …, an acid's √K.

    The vapour is Peng and Robinson's, with no k12. A compound that has no liquid at T gets NaN. So does one
    that has no vapour pressure, unless it is plainly involatile.
    """
    names = table.columns.intersection(["a", "b", "c"])
    T, P = table["T"].to_numpy(), table.P.to_numpy()
    psat, root, a, b = np.moveaxis(np.array([_pure(table[name], T, P) for name in names]), 1, 0)
    x, y = (_fractions(table, letter, len(names)) for letter in "xy")
    raoult = x * psat
    y = np.where(np.isnan(y).any(axis=0), raoult / raoult.sum(axis=0), y)
    saturated = np.array(
        [_ln_phi(np.ones((1, len(T))), a[[i]], b[[i]], psat[i], T)[0] for i in range(len(names))]
    )
    poynting = 1.2 * b * (P - psat) / (R * T)
    monomer = 2 * psat / (1 + np.sqrt(1 + 4 * root**2 * psat))
    volatility = monomer * np.exp(saturated + poynting - _ln_phi(y, a, b, P, T))
    found = {"psat": psat, "v": volatility, "root": root}
    return table.assign(
        **{f"{key}{i + 1}": rows[i] for key, rows in found.items() for i in range(len(names))}
    )


def _fractions(table: pd.DataFrame, letter: str, count: int) -> Array:
    given = table[[f"{letter}{i}" for i in range(1, count)]].to_numpy().T
    return np.vstack([given, 1 - given.sum(axis=0)])


def _equation(compound: Compound | None) -> VapourPressure | None:
    with suppress(MissingDataError):
        return compound and evaporation(compound)
    return None


def _pure(numbers: pd.Series, T: Array, P: Array) -> Array:
    found = np.full((4, len(T)), np.nan)
    for cas, rows in numbers.groupby(numbers.to_numpy()).indices.items():
        compound = find(cas)
        if not (equation := _equation(compound)):
            continue
        low, high = equation.domain
        Tc, Pc, omega = compound.critical_temperature, compound.critical_pressure, compound.acentric_factor
        rows = rows[(low < T[rows]) & (T[rows] < min(high, Tc or np.inf))]
        found[0, rows], found[1:, rows] = np.exp(equation.ln_p(T[rows])), 0.0
        if isinstance(equation, Involatile):
            found[0, rows[found[0, rows] > MOST_K * P[rows]]] = np.nan
            continue
        if compound.monocarboxylic_acid:
            found[1, rows] = np.sqrt((FORMIC_ACID if cas == "64-18-6" else OTHER_ACIDS).constant(T[rows]))
        if Tc and Pc and omega is not None:
            slope = 0.37464 + 1.54226 * omega - 0.26992 * omega**2
            found[2, rows] = 0.45724 * (R * Tc) ** 2 / Pc * (1 + slope * (1 - np.sqrt(T[rows] / Tc))) ** 2
            found[3, rows] = 0.0778 * R * Tc / Pc
    return found


@np.errstate(invalid="ignore")
def _ln_phi(y: Array, a: Array, b: Array, P: Array, T: Array) -> Array:
    root_a, b = np.sqrt(a * P + 1e-30) / (R * T), b * P / (R * T) + 1e-12
    mean_root, B = (y * root_a).sum(axis=0), (y * b).sum(axis=0)
    A, Z = mean_root**2, np.ones(len(T))
    for _ in range(40):
        Z = 1 + B - A * (Z - B) / (Z * Z + 2 * B * Z - B * B)
    spread = np.log((Z + (1 + _ROOT_2) * B) / (Z + (1 - _ROOT_2) * B)) / (2 * _ROOT_2 * B)
    return b / B * (Z - 1) - np.log(Z - B) - A * (2 * root_a / mean_root - b / B) * spread


def bubble(activities: list, rows: dict) -> tuple:
    """Return the pressure and each y over a liquid, for numpy and JAX alike. Dimers count twice in y."""
    places = range(1, len(activities) + 1)
    monomers = [activity * rows[f"v{i}"] for i, activity in zip(places, activities, strict=True)]
    S = sum(p * rows[f"root{i}"] for i, p in zip(places, monomers, strict=True))
    P = sum(monomers) + S * S
    return P, [
        p * (1 + 2 * S * rows[f"root{i}"]) / (P + S * S) for i, p in zip(places, monomers, strict=True)
    ]
