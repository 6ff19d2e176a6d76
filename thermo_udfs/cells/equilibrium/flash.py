"""How feeds divide into phases: the flash drum and the decanter."""

from typing import Annotated, TypeAlias

import numpy as np

from thermo_udfs.cells.equilibrium.mixture import CATEGORY, Mixture, ModelArgument, in_batches, read_mixture
from thermo_udfs.cells.equilibrium.single_cell import plain_condition, plain_fractions
from thermo_udfs.cells.equilibrium.tables import Batch, liquid_headers, listed, no_liquid, table_cells
from thermo_udfs.cells.ranges.arguments import ComponentsArgument, DataArgument, UnitsArgument
from thermo_udfs.cells.ranges.frame import Frame, check_result_size
from thermo_udfs.cells.ranges.values import Cell, Result, flag
from thermo_udfs.cells.registry import Example, cell_function
from thermo_udfs.core.arrays import Array
from thermo_udfs.core.equilibrium.decant import decant
from thermo_udfs.core.equilibrium.division import Division
from thermo_udfs.core.equilibrium.flash import flash
from thermo_udfs.core.equilibrium.saturation import UNDEFINED, usable

Feed: TypeAlias = Annotated[
    object, "Feed mole fraction of the first of two components, or one column for each"
]

_SHARE = "fraction in liquid 2"
_NEARLY_PURE = 0.9
_LIQUIDS = ["", "liquid", "two liquids", "three liquids", "four liquids", "five liquids"]
_AT_25_C = "Raoult's law with thermo's vapour pressures, 12.695 and 3.799 kPa"


@cell_function(CATEGORY, Example((0.6, 298.15, 8.247, "benzene; toluene", "ideal"), 0.371, _AT_25_C, 0.005))
def FLASH(
    z: Feed,
    T: Annotated[object, "Temperature"],
    P: Annotated[object, "Absolute pressure"],
    components: ComponentsArgument,
    model: ModelArgument = None,
    units: UnitsArgument = None,
    data: DataArgument = None,
    liquids: Annotated[object, "TRUE adds the columns of DECANT, with each of two liquids"] = None,
) -> Result:
    """Returns how a feed divides at T and P, as a table: vapour fraction, x1 ..., y1 ..., phases, note.

    The vapour fraction is by moles. A phase that is not there is blank. Where there are several liquids,
    x is that of all together and the note gives each.
    """
    mixture, apart = read_mixture(components, model, units, data), flag(liquids, "liquids")
    count = len(mixture.compounds)
    header = [
        "vapour fraction",
        *(f"{phase}{i + 1}" for phase in "xy" for i in range(count)),
        "phases",
        "note",
    ]
    header += [_SHARE, *liquid_headers(count)] if apart else []
    if not apart and (single := _single_flash(mixture, z, T, P)):
        return [[*header], single]

    def solve(z: Array, T: Array, P: Array) -> Batch:
        found = flash(mixture.boiling, z, T, P)
        fraction, condensed = found.vapour_fraction, found.condensed
        phases = list(map(_phases, condensed.count.tolist(), (fraction > 0).tolist()))
        notes = mixture.notes(z, T, P, found.liquids)
        for row in np.flatnonzero((condensed.count > 1) & np.isnan(found.liquids[:, 0])).tolist():
            notes[row] = f"{_each_liquid(condensed, row)} {notes[row]}".rstrip()
        _add_freezing(notes, mixture, condensed, T)
        cells = table_cells([fraction, *found.x.T, *found.y.T], phases, notes)
        return np.hstack([cells, table_cells(_two_liquids(condensed))]) if apart else cells, found.failures

    fields = mixture.composition(z, "z"), mixture.condition(T, "T"), mixture.condition(P, "P")
    frame = Frame(*fields)
    check_result_size(len(frame), len(header))
    return frame.table(*in_batches(solve, *map(frame.take, fields)), "T and z", header)


@cell_function(
    CATEGORY,
    Example(
        (0.5, 300, "hexane; methanol", [["model", "Margules"], ["A12", 2.5], ["A21", 2.5]]),
        0.14479,
        "the root of ln((1 - x)/x) = A (1 - 2x)",
        1e-5,
    ),
)
def DECANT(
    z: Feed,
    T: Annotated[object, "Temperature"],
    components: ComponentsArgument,
    model: ModelArgument = None,
    units: UnitsArgument = None,
    data: DataArgument = None,
) -> Result:
    """Returns how a liquid feed settles, as a table: fraction in liquid 2, liquid 1, liquid 2, note.

    All are mole fractions. Liquid 2 is the richer in the first component, and is blank if there is one
    liquid. Three liquids leave the numbers blank, and the note gives them. The pressure is taken to be
    enough to prevent boiling; FLASH allows for a vapour.
    """
    mixture = read_mixture(components, model, units, data, settling=True)

    def solve(z: Array, T: Array) -> Batch:
        found = decant(mixture.liquid.model, z, usable(mixture.liquid, z, T))
        notes = [
            "One liquid." if count == 1 else _each_liquid(found, row) if count > 2 else ""
            for row, count in enumerate(found.count.tolist())
        ]
        cautions = mixture.notes(z, T, None, np.full((len(z), 2), np.nan))
        notes = [f"{note} {caution}".strip() for note, caution in zip(notes, cautions, strict=True)]
        _add_freezing(notes, mixture, found, T)
        undefined = dict.fromkeys(np.flatnonzero(found.count == 0).tolist(), UNDEFINED)
        return table_cells(_two_liquids(found), notes), undefined | no_liquid(mixture.liquid, z, T)

    fields = mixture.composition(z, "z"), mixture.condition(T, "T")
    frame = Frame(*fields)
    header = [_SHARE, *liquid_headers(len(mixture.compounds)), "note"]
    check_result_size(len(frame), len(header))
    return frame.table(*in_batches(solve, *map(frame.take, fields)), "T and z", header)


def _single_flash(mixture: Mixture, z: object, T: object, P: object) -> list[Cell] | None:
    """Return the row of one feed the quick way, if that can be done."""
    feed, kelvin = plain_fractions(mixture, z), plain_condition(mixture, T, "T")
    pascals = plain_condition(mixture, P, "P")
    single = mixture.single
    if not (single and feed and kelvin and pascals and (found := single.flash(feed, kelvin, pascals))):
        return None
    (fraction, point), absent = found, [""] * len(feed)
    notes = mixture.notes(np.array([feed]), np.array([kelvin]), np.array([pascals]), np.full((1, 2), np.nan))
    x, y = point.x if fraction < 1 else absent, point.y if fraction > 0 else absent
    return [fraction, *x, *y, _phases(int(fraction < 1), fraction > 0), *notes]


def _add_freezing(notes: list[str], mixture: Mixture, found: Division, T: Array) -> None:
    """Caution where one of several liquids is nearly pure, and under its melting point."""
    melting = np.array([compound.melting_point or 0.0 for compound in mixture.compounds])
    frozen = (found.x > _NEARLY_PURE).any(axis=1) & (melting > T[:, None]) & (found.count > 1)[:, None]
    for row, i in np.argwhere(frozen).tolist():
        caution = f"The {mixture.compounds[i].name} may freeze: it melts at {melting[i]:.4g} K."
        notes[row] = f"{notes[row]} {caution}".lstrip()


def _phases(liquids: int, vapour: bool) -> str:
    return " and ".join(filter(None, [_LIQUIDS[liquids], "vapour" if vapour else ""]))


def _two_liquids(found: Division) -> list[Array]:
    """Return the share of liquid 2 and both compositions, which cannot hold three liquids."""
    columns = np.column_stack([found.amounts[:, 1], found.x[:, 0], found.x[:, 1]])
    columns[found.count > 2] = np.nan
    return list(columns.T)


def _each_liquid(found: Division, row: int) -> str:
    amounts = found.amounts[row][found.amounts[row] > 0]
    each = [
        f"{amount:.4g} of the feed at x = {listed(x)}"
        for amount, x in zip(amounts, found.x[row], strict=False)
    ]
    return f"{_LIQUIDS[len(each)].capitalize()}: {'; '.join(each)}."
