"""How far a prediction by name can be trusted."""

from itertools import combinations
from typing import Annotated

import numpy as np

from thermo_udfs.cells.equilibrium.mixture import CATEGORY, Mixture, read_mixture
from thermo_udfs.cells.ranges.arguments import ComponentsArgument, DataArgument
from thermo_udfs.cells.ranges.values import Cell, Result, omitted
from thermo_udfs.cells.registry import Example, cell_function
from thermo_udfs.compounds.record import Compound
from thermo_udfs.core.errors import InputError
from thermo_udfs.prediction.evidence import Pair
from thermo_udfs.prediction.liquid import liquid_row
from thermo_udfs.prediction.mosced import UNFITTED
from thermo_udfs.prediction.pairs import is_gas

_NEAR = 10.0
"""K beyond the data from which a note says so."""
_LONGEST_TEXT = 255
"""Excel takes no more in one cell of a function's table."""


@cell_function(CATEGORY, Example(("ethanol; water",), "measured", "one of the most measured of all pairs"))
def VLE_DETAILS(
    components: ComponentsArgument,
    T: Annotated[object, "One temperature. Default: near each pair's boiling points"] = None,
    units: Annotated[
        object, 'The unit of T and of the temperatures in the result, such as "C". Default: K'
    ] = None,
    data: DataArgument = None,
) -> Result:
    """Says for each pair of a mixture whether "auto" rests on measurements, its error, and the papers.

    The basis is measured if the pair's own vapour-liquid equilibrium was fitted. Otherwise it is predicted,
    perhaps with the help of other kinds of data, which are listed. The error is the miss in bubble pressure,
    in percent, that nine in ten new measurements stay within. A source is a DOI, a set of the Korean
    Thermophysical Properties Data Bank (KDB), or a compilation. A long list goes on in further columns.
    """
    mixture = read_mixture(components, None, units, data)
    system, count = mixture.boiling, len(mixture.compounds)
    kelvin = None if omitted(T) else mixture.condition(T, "T").one()
    if kelvin and (reasons := system.out_of_range(np.full((1, count), 1 / count), np.array([kelvin]))):
        raise InputError(f"T: {reasons[0]}")
    if kelvin and kelvin > max(compound.critical_temperature or np.inf for compound in mixture.compounds):
        raise InputError("T is above the critical temperature of every component, so there is no liquid.")
    unit = mixture.unit("T").name
    header: list[Cell] = [
        "pair",
        "basis",
        "error (90 %)",
        "data (points)",
        f"from T ({unit})",
        f"to T ({unit})",
        "note",
        "sources",
    ]
    rows = [_row(mixture, *both, kelvin) for both in combinations(mixture.compounds, 2)]
    header += [f"sources {number + 2}" for number in range(max(map(len, rows)) - len(header))]
    return [header, *(row + [""] * (len(header) - len(row)) for row in rows)]


def _in_cells(sources: list[str]) -> list[str]:
    cells = sources[:1]
    for source in sources[1:]:
        joined = f"{cells[-1]}; {source}"
        cells[-1:] = [joined] if len(joined) <= _LONGEST_TEXT else [cells[-1], source]
    return cells


def _row(mixture: Mixture, first: Compound, second: Compound, T: float | None) -> list[Cell]:
    name, unit = f"{first.name} + {second.name}", mixture.unit("T")
    unknown = [c.name for c in mixture.compounds if not is_gas(c) and liquid_row(c) == UNFITTED]
    if unknown and not (is_gas(first) or is_gas(second)):
        note = (
            f"By group contributions, with no stated error: the built-in model lacks {unknown[0]}, "
            "or the data table gives it groups."
        )
        return [name, "predicted", "", "", "", "", note]
    pair = Pair.of(first, second)
    T = T or pair.usual_T
    measured = pair.boiling_range
    ends = measured or [end for data in pair.data for end in data.T_range]
    span: list[Cell] = [unit.from_si(min(ends)), unit.from_si(max(ends))] if ends else ["", ""]
    note = f"The error is for {unit.from_si(T):.0f} {unit.name}."
    if measured and not measured[0] - _NEAR <= T <= measured[1] + _NEAR:
        note += " That is outside the data."
    if not measured:
        note += " No vapour-liquid data of this pair were fitted."
    for compound in (first, second):
        if compound.sources.get("vapour_pressure", "").startswith("Estimate"):
            note += f" The vapour pressure of {compound.name} is an estimate."
        elif not compound.vapour_pressure:
            note += f" No {compound.name} is taken to evaporate."
    kinds = "; ".join(f"{data.kind} ({data.points})" for data in pair.data)
    basis = "measured" if measured else "predicted"
    return [name, basis, pair.error(T), kinds or "none", *span, note, *_in_cells(pair.sources)]
