"""The arguments that every phase-equilibrium function shares: components, model, units and data."""

import pickle
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from thermo_udfs.cells.equilibrium.models import read_model
from thermo_udfs.cells.pure.substances import (
    lowest_unstated,
    read_compositions,
    read_substances,
    read_temperatures,
)
from thermo_udfs.cells.ranges.fields import Field, pressures
from thermo_udfs.cells.ranges.units import Unit, Units, read_units
from thermo_udfs.compounds.record import Compound
from thermo_udfs.core.arrays import Array
from thermo_udfs.core.equilibrium.point import BinaryBubble, binary_bubble
from thermo_udfs.core.equilibrium.single import Single
from thermo_udfs.core.equilibrium.system import System
from thermo_udfs.core.errors import InputError, MissingDataError
from thermo_udfs.prediction.mixtures import ModelChoice, boiling_system, build_system

CATEGORY = "Phase equilibrium"

ModelArgument: TypeAlias = Annotated[
    object,
    '"auto" (default), "ideal", "UNIFAC", "Dortmund", "Dortmund 2.0", "Peng-Robinson", or a block, as in H2#',
]

_REMEMBERED = 256
_ROWS_AT_ONCE = 8192
"""Few enough for the solvers' arrays to stay in the processor's cache."""


@dataclass(frozen=True)
class Mixture:
    """The shared arguments, once read."""

    compounds: tuple[Compound, ...]
    model: ModelChoice
    units: Units

    @cached_property
    def liquid(self) -> System:
        """The system, for calculations that need no vapour pressure."""
        return build_system(self.compounds, self.model.activity, self.model.dimers)

    @cached_property
    def boiling(self) -> System:
        """The system, for bubble points and flashes, in which a solute may be involatile."""
        try:
            return boiling_system(self.compounds, self.model)
        except MissingDataError as error:
            raise MissingDataError(f"components: {error}") from None

    @cached_property
    def system(self) -> System:
        """The system, for other calculations with a vapour."""
        if self.boiling.involatile:
            raise MissingDataError(
                f"components: {self.compounds[self.boiling.involatile[0]].name} has no vapour pressure. Give "
                "it in the data table, under psat, A, B and C. BUBBLE_T, BUBBLE_P, BUBBLE_Y and FLASH do "
                "without one where it hardly evaporates."
            )
        return self.boiling

    @cached_property
    def one_point(self) -> BinaryBubble | None:
        """The quick solver for single cells, if it suits this mixture."""
        return None if self.boiling.involatile else binary_bubble(self.system)

    @cached_property
    def lowest_unstated(self) -> float:
        """The temperature (K) under which a number with no unit is taken for a mistake."""
        return lowest_unstated(self.compounds, self.units)

    @cached_property
    def single(self) -> Single | None:
        """The quick solvers for single cells that `one_point` does not serve, if they suit this mixture."""
        return None if self.boiling.involatile else Single(self.system)

    def composition(self, value: object, name: str) -> Field:
        """Read a range of mixtures of these compounds."""
        return read_compositions(value, name, self.compounds)

    def condition(self, value: object, name: str) -> Field:
        """Read the argument "T" or "P"."""
        if name == "T":
            return read_temperatures(value, name, self.units, self.compounds)
        return pressures(value, name, self.units)

    def unit(self, name: str) -> Unit:
        """Return the unit of "T" or "P"."""
        return self.units.temperature if name == "T" else self.units.pressure

    def header(self, name: str) -> str:
        """Return the heading of a column of "T" or "P"."""
        return f"{name} ({self.unit(name).name})"

    def need_binary(self, function: str, instead: str) -> None:
        """Refuse more than two components."""
        if len(self.compounds) != 2:
            raise InputError(f"components: {function} takes two, not {len(self.compounds)}. {instead}")

    def notes(self, x: Array, T: Array, P: Array | None, liquids: Array) -> list[str]:
        """Return a table's note for each row: two liquids, and whatever is extrapolated."""
        notes = (self.liquid if P is None else self.boiling).cautions(x, T, P)
        for row in np.flatnonzero(~np.isnan(liquids[:, 0])).tolist():
            notes[row] = f"Two liquids: x1 = {liquids[row, 0]:.5g} and {liquids[row, 1]:.5g}. {notes[row]}"
        low, high = self.model.fitted_range
        for row in np.flatnonzero((low - 10 > T) | (high + 10 < T)).tolist():
            notes[row] = f"{notes[row].rstrip()} Parameters extrapolated over 10 K beyond their data."
        return [note.strip() for note in notes]


_mixtures: dict[bytes, Mixture] = {}


def read_mixture(
    components: object, model: object, units: object, data: object, settling: bool = False
) -> Mixture:
    """Read the shared arguments. A sheet repeats them in every cell, so the latest are remembered."""
    arguments = components, model, units, data, settling
    try:
        # A pickle, unlike a tuple, tells TRUE from 1 and is quick to make of nested lists. None is loaded.
        fingerprint = pickle.dumps(arguments)
    except (pickle.PicklingError, TypeError, AttributeError):
        return _read_mixture(*arguments)
    found = _mixtures.get(fingerprint)
    if found is None:
        if len(_mixtures) >= _REMEMBERED:
            _mixtures.clear()
        found = _mixtures[fingerprint] = _read_mixture(*arguments)
    return found


def _read_mixture(components: object, model: object, units: object, data: object, settling: bool) -> Mixture:
    chosen_units = read_units(units)
    compounds = read_substances(data).mixture(components)
    if len(compounds) < 2:
        raise InputError(
            'components: names only one compound. Separate names with semicolons, as in "ethanol; water". '
            "For a pure liquid use TSAT or PSAT."
        )
    return Mixture(compounds, read_model(model, compounds, settling), chosen_units)


def in_batches(
    solve: Callable[..., tuple[NDArray[Any], dict[int, str]]], *columns: Array
) -> tuple[NDArray[Any], dict[int, str]]:
    """Call `solve` on slices of the columns, and join its values and its failures."""
    values, failures = [], {}
    for start in range(0, max(len(columns[0]), 1), _ROWS_AT_ONCE):
        found, failed = solve(*(column[start : start + _ROWS_AT_ONCE] for column in columns))
        values.append(found)
        failures.update({start + row: message for row, message in failed.items()})
    return np.concatenate(values), failures
