"""Which measurements stand behind `auto` for a pair, and how far it may be from a new one."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from thermo_udfs.compounds.files import row_of
from thermo_udfs.compounds.record import Compound
from thermo_udfs.prediction import liquid
from thermo_udfs.prediction.chemistry import evaporation
from thermo_udfs.prediction.liquid_errors import pressure_error
from thermo_udfs.prediction.pairs import is_gas, pair_record

BOILING, UNDER_PRESSURE, TIE_LINES = "vapour-liquid", "vapour-liquid under pressure", "tie lines"

_FADING = 600e3, 1200e3
"""Pa. Over these vapour pressures the liquid model's calibration gives way to the equation of state's."""


class Evidence(NamedTuple):
    """One kind of data."""

    kind: str
    points: int
    T_range: tuple[float, float]
    """K."""
    sources: tuple[str, ...]
    """DOIs, KDB set numbers, or the names of compilations."""


def liquid_evidence(first: Compound, second: Compound) -> list[Evidence]:
    """Return the data of a pair to which the liquid model was fitted."""
    row = row_of("evidence.tsv", " ".join(sorted([first.cas or "", second.cas or ""]))) or [""]
    return [
        Evidence(kind, int(points), (float(low), float(high)), tuple(sources.split(";")))
        for kind, points, low, high, sources in (cell.split("|") for cell in row[1:])
    ]


@dataclass(frozen=True)
class Pair:
    """What is known of two compounds under `auto`."""

    compounds: tuple[Compound, Compound]
    data: tuple[Evidence, ...]

    @classmethod
    def of(cls, first: Compound, second: Compound) -> "Pair":
        """Look up the measurements that were fitted."""
        found = [] if is_gas(first) or is_gas(second) else liquid_evidence(first, second)
        if (record := pair_record(first, second)).T_range:
            found.append(Evidence(UNDER_PRESSURE, record.points, record.T_range, record.sources))
        return cls((first, second), tuple(found))

    @property
    def boiling_range(self) -> tuple[float, float] | None:
        """The temperatures (K) over which the pair's vapour-liquid equilibrium was measured."""
        ends = [T for data in self.data if data.kind in (BOILING, UNDER_PRESSURE) for T in data.T_range]
        return (min(ends), max(ends)) if ends else None

    @property
    def sources(self) -> list[str]:
        """Every source, once."""
        return list(dict.fromkeys(source for data in self.data for source in data.sources))

    @property
    def usual_T(self) -> float:
        """The temperature (K) nearest to the mean boiling point at which there are data."""
        liquids = [c for c in self.compounds if not is_gas(c)]
        volatile = [c for c in liquids if c.vapour_pressure] or liquids
        boiling = [c.boiling_point for c in volatile if c.boiling_point]
        T = float(np.mean(boiling)) if boiling else min(c.boiling_point or 298.15 for c in self.compounds)
        return float(np.clip(T, *self.boiling_range or (T, T)))

    def error(self, T: float) -> float:
        """Return the miss in bubble pressure, in percent, that holds 90 % of new measurements at T (K)."""
        under_pressure = pair_record(*self.compounds).error
        if any(map(is_gas, self.compounds)):
            return under_pressure
        own = 100 * float(pressure_error(liquid.parameters(), self.compounds, np.array([T]))[0])
        highest = max(_ln_pressure(compound, T) for compound in self.compounds)
        return own + max(under_pressure - own, 0) * float(np.interp(highest, np.log(_FADING), [0, 1]))


def _ln_pressure(compound: Compound, T: float) -> float:
    equation = evaporation(compound)
    low, high = equation.domain
    return equation.ln_p(float(np.clip(T, low + 1, min(high, compound.critical_temperature or np.inf) - 1)))
