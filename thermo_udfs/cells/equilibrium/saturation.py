"""Bubble points, dew points and activity coefficients, row by row."""

from collections.abc import Callable
from typing import Annotated, TypeAlias

import numpy as np

from thermo_udfs.cells.equilibrium.mixture import CATEGORY, Mixture, ModelArgument, in_batches, read_mixture
from thermo_udfs.cells.equilibrium.single_cell import plain_condition, plain_fractions
from thermo_udfs.cells.ranges.arguments import ComponentsArgument, DataArgument, UnitsArgument
from thermo_udfs.cells.ranges.frame import Frame
from thermo_udfs.cells.ranges.values import Result, grid, omitted
from thermo_udfs.cells.registry import Example, cell_function
from thermo_udfs.core.arrays import Array
from thermo_udfs.core.equilibrium.bubble import bubble_pressure, bubble_temperature
from thermo_udfs.core.equilibrium.dew import dew_pressure, dew_temperature
from thermo_udfs.core.equilibrium.saturation import UNDEFINED, Saturation
from thermo_udfs.core.equilibrium.single import Point
from thermo_udfs.core.equilibrium.system import System
from thermo_udfs.core.errors import InputError

Liquid: TypeAlias = Annotated[
    object, "Liquid mole fraction of the first of two components, or one column for each component"
]
Vapour: TypeAlias = Annotated[
    object, "Vapour mole fraction of the first of two components, or one column for each component"
]
Temperature: TypeAlias = Annotated[object, "Temperature"]
Pressure: TypeAlias = Annotated[object, "Absolute pressure"]

_SOLVERS: dict[tuple[str, str], Callable[[System, Array, Array], Saturation]] = {
    ("x", "P"): bubble_temperature,
    ("x", "T"): bubble_pressure,
    ("y", "P"): dew_temperature,
    ("y", "T"): dew_pressure,
}
_MEASURED = "measured at 323.15 K: Korean Thermophysical Properties Data Bank, binary VLE set 3592"


@cell_function(CATEGORY, Example((0.0874, 20.333, "ethanol; water"), 323.15, _MEASURED, 0.5))
def BUBBLE_T(
    x: Liquid,
    P: Pressure,
    components: ComponentsArgument,
    model: ModelArgument = None,
    units: UnitsArgument = None,
    data: DataArgument = None,
) -> Result:
    """Returns the temperature at which a liquid mixture starts to boil.

    Where the liquid splits in two, this is the three-phase temperature.
    """
    mixture = read_mixture(components, model, units, data)
    if type(x) is float and (type(P) is float or type(P) is int) and mixture.one_point:
        T = mixture.one_point.temperature(x, mixture.units.pressure.to_si(P))
        if T is not None:
            return mixture.units.temperature.from_si(T)
    return _saturation(mixture, "x", x, "P", P)


@cell_function(CATEGORY, Example((0.0874, 323.15, "ethanol; water"), 20.333, _MEASURED, 0.5))
def BUBBLE_P(
    x: Liquid,
    T: Temperature,
    components: ComponentsArgument,
    model: ModelArgument = None,
    units: UnitsArgument = None,
    data: DataArgument = None,
) -> Result:
    """Returns the pressure at which a liquid mixture starts to boil: its vapour pressure.

    Where the liquid splits in two, this is the three-phase pressure.
    """
    mixture = read_mixture(components, model, units, data)
    if type(x) is float and (type(T) is float or type(T) is int) and mixture.one_point:
        kelvin = mixture.units.temperature.to_si(T)
        P = mixture.one_point.pressure(x, kelvin) if kelvin >= mixture.lowest_unstated else None
        if P is not None:
            return mixture.units.pressure.from_si(P)
    return _saturation(mixture, "x", x, "T", T)


@cell_function(CATEGORY, Example((0.4341, 20.333, "ethanol; water"), 323.15, _MEASURED, 0.5))
def DEW_T(
    y: Vapour,
    P: Pressure,
    components: ComponentsArgument,
    model: ModelArgument = None,
    units: UnitsArgument = None,
    data: DataArgument = None,
) -> Result:
    """Returns the temperature at which a vapour mixture starts to condense."""
    return _saturation(read_mixture(components, model, units, data), "y", y, "P", P)


@cell_function(CATEGORY, Example((0.4341, 323.15, "ethanol; water"), 20.333, _MEASURED, 0.5))
def DEW_P(
    y: Vapour,
    T: Temperature,
    components: ComponentsArgument,
    model: ModelArgument = None,
    units: UnitsArgument = None,
    data: DataArgument = None,
) -> Result:
    """Returns the pressure at which a vapour mixture starts to condense."""
    return _saturation(read_mixture(components, model, units, data), "y", y, "T", T)


@cell_function(CATEGORY, Example((0.0874, "ethanol; water", None, 323.15), 0.4341, _MEASURED, 0.015))
def BUBBLE_Y(
    x: Liquid,
    components: ComponentsArgument,
    P: Annotated[object, "Absolute pressure. Give either P or T"] = None,
    T: Annotated[object, "Temperature. Give either P or T"] = None,
    model: ModelArgument = None,
    units: UnitsArgument = None,
    data: DataArgument = None,
) -> Result:
    """Returns the composition of the vapour over a boiling liquid.

    The result is laid out like x: y1 for x1, or one column for each component.
    """
    return _other_phase(read_mixture(components, model, units, data), "x", x, P, T)


@cell_function(CATEGORY, Example((0.4341, "ethanol; water", None, 323.15), 0.0874, _MEASURED, 0.01))
def DEW_X(
    y: Vapour,
    components: ComponentsArgument,
    P: Annotated[object, "Absolute pressure. Give either P or T"] = None,
    T: Annotated[object, "Temperature. Give either P or T"] = None,
    model: ModelArgument = None,
    units: UnitsArgument = None,
    data: DataArgument = None,
) -> Result:
    """Returns the composition of the first liquid that condenses from a vapour.

    The result is laid out like y: x1 for y1, or one column for each component.
    """
    return _other_phase(read_mixture(components, model, units, data), "y", y, P, T)


@cell_function(
    CATEGORY,
    Example(
        (0.2, 343.15, "ethanol; water", [["model", "Margules"], ["A12", 1.0], ["A21", 1.0]]),
        1.8965,
        "ln γ1 = A x2²",
        1e-4,
    ),
)
def ACTIVITY(
    x: Liquid,
    T: Temperature,
    components: ComponentsArgument,
    model: ModelArgument = None,
    units: UnitsArgument = None,
    data: DataArgument = None,
) -> Result:
    """Returns the activity coefficients in a liquid mixture, one column for each component.

    They are the model's own values for one liquid of composition x, even where it would split.
    """
    mixture = read_mixture(components, model, units, data)

    def solve(x: Array, T: Array) -> tuple[Array, dict[int, str]]:
        gamma = np.exp(mixture.liquid.model.ln_gamma(x, T))
        undefined = np.flatnonzero(~np.isfinite(np.log(gamma)).all(axis=1)).tolist()
        return gamma, dict.fromkeys(undefined, UNDEFINED) | mixture.liquid.out_of_range(x, T)

    fields = mixture.composition(x, "x"), mixture.condition(T, "T")
    frame = Frame(*fields)
    return frame.table(*in_batches(solve, *map(frame.take, fields)), "T")


@cell_function(CATEGORY, Example(("ethanol; water",), "built-in model", "both compounds are built in"))
def VLE_MODEL(
    components: ComponentsArgument, model: ModelArgument = None, data: DataArgument = None
) -> Result:
    """Returns the name of the model that the phase-equilibrium functions use: the one that "auto" chooses.

    It is the built-in model, or for compounds that this lacks, Dortmund, Dortmund 2.0 or UNIFAC.
    """
    return read_mixture(components, model, None, data).model.name


def _single(mixture: Mixture, phase: str, z: object, given: str, value: object) -> Point | None:
    """Find one saturation point the quick way, if that can be done."""
    fractions, fixed = plain_fractions(mixture, z), plain_condition(mixture, value, given)
    if fractions is None or fixed is None or not mixture.single:
        return None
    return mixture.single.saturation(
        fractions, phase == "x", *((fixed, None) if given == "T" else (None, fixed))
    )


def _solve(
    mixture: Mixture, phase: str, z: object, given: str, value: object, pick: Callable[[Saturation], Array]
) -> tuple[Frame, Array, dict[int, str]]:
    """Find the saturation points of the argument `phase` at the argument `given`."""
    solver, system = _SOLVERS[phase, given], mixture.boiling if phase == "x" else mixture.system

    def solve(z: Array, fixed: Array) -> tuple[Array, dict[int, str]]:
        points = solver(system, z, fixed)
        return pick(points), points.failures

    fields = mixture.composition(z, phase), mixture.condition(value, given)
    frame = Frame(*fields)
    return frame, *in_batches(solve, *map(frame.take, fields))


def _saturation(mixture: Mixture, phase: str, z: object, given: str, value: object) -> Result:
    sought = "T" if given == "P" else "P"
    if point := _single(mixture, phase, z, given, value):
        return mixture.unit(sought).from_si(point.T if sought == "T" else point.P)
    frame, values, failures = _solve(mixture, phase, z, given, value, lambda points: getattr(points, sought))
    return frame.result(mixture.unit(sought).from_si(values), failures, f"{given} and {phase}")


def _other_phase(mixture: Mixture, phase: str, z: object, P: object, T: object) -> Result:
    if omitted(P) == omitted(T):
        raise InputError("P and T: give exactly one of them. Equilibrium then fixes the other.")
    given, value = ("T", T) if omitted(P) else ("P", P)
    if point := _single(mixture, phase, z, given, value):
        other = point.y if phase == "x" else point.x
        return other[0] if type(z) is float else [[*other]]
    frame, values, failures = _solve(mixture, phase, z, given, value, lambda p: p.y if phase == "x" else p.x)
    if len(mixture.compounds) == 2 and len(grid(z)[0]) != 2:
        return frame.result(values[:, 0], failures, f"{given} and {phase}")
    return frame.table(values, failures, f"{given} and {phase}")
