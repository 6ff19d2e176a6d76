"""The pair parameters of the equations of state, for any two compounds, and what stands behind them.

There are three families: `auto`'s pairs with a gas, `auto`'s pairs of warm liquids, and standard
Peng-Robinson's. In each, a Gaussian process weighs the measured pairs by their likeness to the one asked for.
"""

import io
import pkgutil
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from thermo_udfs.compounds.record import Compound
from thermo_udfs.core.activity.base import Matrix
from thermo_udfs.core.arrays import Array
from thermo_udfs.core.equilibrium.system import GAS_BELOW
from thermo_udfs.prediction.chemistry import describe
from thermo_udfs.prediction.pair_terms import likeness

GAS, WARM_LIQUIDS, STANDARD = "gas", "warm", "standard"
FILE = "data/pressure.npz"

_HYDROGEN_SULFIDE = "7783-06-4"


@dataclass(frozen=True)
class PairRecord:
    """What `auto` knows of a pair with a gas, or of two liquids under pressure."""

    measured: bool
    error: float
    """The miss in bubble pressure, in percent, within which nine in ten new measurements stay."""
    T_range: tuple[float, float] | None = None
    """K."""
    P_range: tuple[float, float] | None = None
    """Pa."""
    points: int = 0
    sources: tuple[str, ...] = ()
    """DOIs, sets of the Korean Thermophysical Properties Data Bank as KDB#n, or names of compilations."""


def is_gas(compound: Compound) -> bool:
    """Tell whether `auto` mixes a compound by the classical rule, and not by the liquid model."""
    return (compound.critical_temperature or GAS_BELOW) < GAS_BELOW or compound.cas == _HYDROGEN_SULFIDE


def coefficients(family: str, first: Compound, second: Compound) -> Array:
    """Return the estimate of a pair's coefficients. Warm liquids add their trends, by `trend_weights`."""
    table = _tables()
    i, j = table[f"{family} pairs"].T
    a, b = _likeness(family, first), _likeness(family, second)
    weights = (a[i] * b[j] + a[j] * b[i]) * amplitude(family, first, second)
    found: Array = weights @ table[f"{family} weights"]
    row = _row(family, first, second)
    return found if row is None else found + table[f"{family} own"][row]


def trend_weights() -> Array:
    """Return how much of each of its `trends` a pair of warm liquids takes."""
    return _tables()[f"{WARM_LIQUIDS} trends"]


def amplitude(family: str, first: Compound, second: Compound) -> float:
    """Return the relative size of such a pair's coefficients."""
    return float(np.exp((_described(first) + _described(second)) @ _tables()[f"{family} amplitude"]))


def peng_robinson_k(compounds: Sequence[Compound]) -> Matrix:
    """Return the built-in kij of the standard Peng-Robinson equation."""
    return tuple(
        tuple(0.0 if a is b else float(coefficients(STANDARD, a, b)[0]) for b in compounds) for a in compounds
    )


def pair_record(first: Compound, second: Compound) -> PairRecord:
    """Return the basis and the expected error of `auto` for a pair, from 300 to 5,000 kPa."""
    table, family = _tables(), GAS if is_gas(first) or is_gas(second) else WARM_LIQUIDS
    row = _row(family, first, second)
    if row is None or not table[f"{family} facts"][row, -1]:
        partners = [int((table[f"{family} pairs"] == _place(c)).sum()) for c in (first, second)]
        signs = doubts(_described(first), _described(second), partners, table[f"{family} scatter"])
        return PairRecord(False, 100 * float(np.exp(signs @ table[f"{family} calibration"])))
    error, T_low, T_high, P_low, P_high, points = table[f"{family} facts"][row].tolist()
    sources = table[f"{family} sources"].tobytes().decode().splitlines()[row].split("\t")
    T_range = round(T_low, 2), round(T_high, 2)
    return PairRecord(True, 100 * error, T_range, (P_low, P_high), int(points), tuple(sources))


def doubts(first: Array, second: Array, partners: Sequence[int], scatter: Array) -> Array:
    """Return the signs from which the logarithm of an unmeasured pair's error is estimated."""
    contrast = abs(first[0] - second[0])
    return np.array(
        [1.0, (first + second) @ scatter, min(contrast, 0.7), np.sum(np.add(partners, 1.0) ** -0.5)]
    )


@cache
def _tables() -> dict[str, NDArray[Any]]:
    return dict(np.load(io.BytesIO(pkgutil.get_data("thermo_udfs.compounds", FILE) or b"")))


@cache
def _places() -> dict[str, int]:
    return {cas: place for place, cas in enumerate(_tables()["compounds"].tobytes().decode().split())}


def _place(compound: Compound) -> int:
    return _places().get(compound.cas or "", -1)


@lru_cache(maxsize=256)
def _described(compound: Compound) -> Array:
    """Return a compound's description: as it was fitted, or else held within the range of those that were."""
    known: Array = _tables()["descriptions"].astype(float)
    place = _place(compound)
    found: Array = np.clip(
        known[place] if place >= 0 else describe(compound), known.min(axis=0), known.max(axis=0)
    )
    return found


@lru_cache(maxsize=256)
def _likeness(family: str, compound: Compound) -> Array:
    table = _tables()
    known = table["descriptions"].astype(float)
    settings = {name: table[f"{family} {name}"] for name in ("near", "linear", "shares")}
    same = (np.arange(len(known)) == _place(compound)).astype(float)
    return likeness(_described(compound)[None], known, same, settings).ravel()


def _row(family: str, first: Compound, second: Compound) -> int | None:
    pairs, a, b = _tables()[f"{family} pairs"], _place(first), _place(second)
    rows = np.flatnonzero((pairs == [a, b]).all(axis=1) | (pairs == [b, a]).all(axis=1))
    return int(rows[0]) if len(rows) else None
