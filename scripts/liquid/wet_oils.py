"""Mixtures of water, a small alcohol and a hydrocarbon, which are assumed never to form three liquids.

Few were measured, and the pairs alone would often split an oil that holds the alcohol and some water.
"""

from itertools import product

import numpy as np
import pandas as pd

from liquid.library import Library
from liquid.measurements import WATER, Tables
from thermo_udfs.compounds.record import Compound
from thermo_udfs.prediction.chemistry import atoms_of

_LARGEST_OIL = {2: 2, 3: 8, 4: 12, 5: 12, 6: 12}
"""By the alcohol's carbons, the most that the oil has outside aromatic rings. Beyond, a wet alcohol may
rightly part from the oil, as ethanol does from hexane."""


def _alcohol_carbons(compound: Compound) -> int:
    """Count the carbons of a saturated monohydric alcohol. Any other compound gets 0."""
    atoms = atoms_of(compound.smiles)
    others = [(atom.element, atom.hydrogens) for atom in atoms if atom.element != "C"]
    saturated = sum(atom.hydrogens for atom in atoms) == 2 * len(atoms)
    return len(atoms) - 1 if others == [("O", 1)] and saturated else 0


def _is_oil(compound: Compound) -> bool:
    atoms = atoms_of(compound.smiles)
    return 5 <= len(atoms) <= 12 and all(atom.element == "C" for atom in atoms)


def wet_oils(library: Library, tables: Tables) -> pd.DataFrame:
    """List those whose three pairs were measured. x2 is the alcohol's share of the dry liquid."""
    measured = {
        frozenset(both)
        for table in tables.values()
        for names in ("ab", "ac", "bc")
        if set(names) <= set(table)
        for both in table[list(names)].drop_duplicates().to_numpy()
    }
    with_water = [c for c in library.compounds if {c.cas, WATER} in measured]
    alcohols = [(c, _LARGEST_OIL[n]) for c in with_water if (n := _alcohol_carbons(c)) in _LARGEST_OIL]
    rows = [
        (WATER, alcohol.cas, oil.cas, *state)
        for (alcohol, largest), oil in product(alcohols, filter(_is_oil, with_water))
        if {alcohol.cas, oil.cas} in measured
        and sum(not atom.aromatic for atom in atoms_of(oil.smiles)) <= largest
        for state in product([298.15, 343.15], np.linspace(0.08, 0.85, 12))
    ]
    return pd.DataFrame(rows, columns=["a", "b", "c", "T", "x2"]).assign(set="assumed", paper="assumed")
