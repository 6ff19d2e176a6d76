"""What a compound's structure says of how it mixes: numbers that describe it, and what it reacts with."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache

from thermo_udfs.compounds.record import Compound
from thermo_udfs.core.constants import ATMOSPHERE
from thermo_udfs.core.equilibrium.involatile import Involatile
from thermo_udfs.core.equilibrium.species import Standard
from thermo_udfs.core.errors import MissingDataError
from thermo_udfs.core.pure.correlation import VapourPressure

_TOKEN = re.compile(r"\[\d*([A-Z][a-z]?|[a-z]{1,2})@*(H\d?)?[^\]]*\]|(Cl|Br|[A-Za-z])|(%\d\d|\d)|([=#()])")
_VALENCES = {"C": 4, "N": 3, "O": 2, "S": 2, "B": 3, "P": 3}
HALOGENS = "F", "Cl", "Br", "I"


@dataclass(eq=False)
class Atom:
    """An atom other than hydrogen, and the order of its bond to each neighbour."""

    element: str
    aromatic: bool
    stated_hydrogens: int | None
    bonds: dict["Atom", int] = field(default_factory=dict)

    @property
    def hydrogens(self) -> int:
        """The number of hydrogens that it holds."""
        if self.stated_hydrogens is not None:
            return self.stated_hydrogens
        return max(_VALENCES.get(self.element, 1) - self.aromatic - sum(self.bonds.values()), 0)

    def bound(self, order: int, *elements: str) -> list["Atom"]:
        """Return the neighbours of these elements that are held by a bond of this order."""
        return [atom for atom, n in self.bonds.items() if n == order and atom.element in elements]

    @property
    def is_acyl(self) -> bool:
        """Tell whether this atom holds an oxygen by a double bond."""
        return bool(self.bound(2, "O"))

    @property
    def is_amine(self) -> bool:
        """Tell whether this is the nitrogen of ammonia, a hydrazine or an aliphatic amine."""
        plain = all(n == 1 and not (atom.aromatic or atom.is_acyl) for atom, n in self.bonds.items())
        fluorinated = any(atom.element == "F" or atom.bound(1, "F") for atom in self.bonds)
        return self.element == "N" and not self.aromatic and plain and not fluorinated

    @property
    def is_acid(self) -> bool:
        """Tell whether this is the hydroxyl of an acid."""
        return self.element == "O" and self.hydrogens == 1 and any(atom.is_acyl for atom in self.bonds)


@lru_cache(maxsize=1024)
def atoms_of(smiles: str) -> list[Atom]:
    """Read a structure."""
    atoms: list[Atom] = []
    stem: list[Atom] = []
    rings: dict[str, tuple[Atom, int]] = {}
    order = 1
    for bracketed, hydrogens, bare, ring, sign in _TOKEN.findall(smiles):
        other = None
        if symbol := bracketed or bare:
            stated = int(hydrogens[1:] or 1) if hydrogens else 0 if bracketed else None
            atoms.append(Atom(symbol.capitalize(), symbol.islower(), stated))
            other = stem.pop() if stem else None
            stem.append(atoms[-1])
        elif ring in rings:
            other, opened = rings.pop(ring)
            order = max(order, opened)
        elif ring:
            rings[ring] = stem[-1], order
        elif sign in "()":
            stem = [*stem, stem[-1]] if sign == "(" else stem[:-1]
        if other:
            other.bonds[stem[-1]] = stem[-1].bonds[other] = order
        order = {"=": 2, "#": 3}.get(sign, 1)
    return atoms


def critical_constants(c: Compound) -> tuple[float, float, float]:
    """Return Tc (K), Pc (Pa) and ω. What is missing follows from the vapour pressure or boiling point."""
    Tc = c.need(c.critical_temperature, "critical temperature", "Tc")
    if c.vapour_pressure and (c.critical_pressure is None or c.acentric_factor is None):
        ln_p = c.vapour_pressure.ln_p
        return Tc, math.exp(ln_p(Tc)), (ln_p(Tc) - ln_p(0.7 * Tc)) / math.log(10) - 1
    Pc, Tb = c.need(c.critical_pressure, "critical pressure", "Pc"), c.boiling_point
    if c.acentric_factor is None and Tb and Tb < Tc:
        return Tc, Pc, 3 / 7 * Tb / (Tc - Tb) * math.log10(Pc / ATMOSPHERE) - 1
    return Tc, Pc, c.need(c.acentric_factor, "acentric factor", "omega")


def evaporation(c: Compound) -> VapourPressure:
    """Return the vapour pressure; or failing one, an `Involatile` estimate from the critical constants."""
    if not c.vapour_pressure:
        with suppress(MissingDataError):
            return Involatile(Standard(*critical_constants(c)).equation)
    return c.need(c.vapour_pressure, "vapour pressure", "psat, A, B and C")


def describe(compound: Compound) -> list[float]:
    """Return the numbers by which compounds are compared: critical constants, then the kinds of atom.

    A compound of unknown structure is described as the paraffin of its size would be.
    """
    Tc, Pc, omega = critical_constants(compound)
    atoms = atoms_of(compound.smiles or "C" * min(max(round(Tc / Pc / 2.8e-5), 1), 40))
    counts = [
        *(sum(a.element in kind for a in atoms) for kind in (("F",), HALOGENS[1:], ("O",), ("N",), ("S",))),
        *(sum(a.hydrogens for a in atoms if a.element == element) for element in "ON"),
        sum(a.hydrogens for a in atoms if a.element == "C") / 3,
        sum(a.aromatic for a in atoms),
        sum(bool(a.bound(2, "C") or a.bound(3, "C")) for a in atoms if a.element == "C"),
        sum(a.is_acyl for a in atoms),
        sum(bool(a.bound(3, "C") or a.bound(2, "O")) for a in atoms if a.element == "N"),
        sum(len(a.bonds) == 2 for a in atoms if a.element == "O"),
        sum(len(a.bonds) for a in atoms) / 2 - len(atoms) + 1,
        sum(a.is_acid for a in atoms),
        sum(a.is_amine for a in atoms),
    ]
    shares = [math.sqrt(max(count, 0) / len(atoms)) for count in counts]
    return [math.log(Tc / 500), math.log(Tc / Pc / 1.5e-4) / 2, math.log(Pc / 4e6), omega, *shares]


_ACID_GASES = "CO2", "H2S", "COS", "CS2", "CHN"
_STRONG = "ClH", "BrH", "FH", "HI", "Cl2", "Br2", "F2", "NO2", "N2O4", "O2S", "O3S", "ClD", "BrD"
"""Formulas, in Hill's order, of what ionises or disproportionates in water."""

_REACTIONS = (
    ("acid gas", "amine", "forms a salt with"),
    ("acid", "amine", "forms a salt with"),
    ("strong acid", "amine", "forms a salt with"),
    ("strong acid", "pyridine", "forms a salt with"),
    ("strong acid", "water", "ionises in"),
    *(
        (kind, partner, "reacts with")
        for kind in ("formaldehyde", "acylating")
        for partner in ("water", "alcohol", "amine")
    ),
)


def reaction(first: Compound, second: Compound) -> str | None:
    """Say how two compounds react or ionise as soon as they are mixed, if they do."""
    for a, b in ((first, second), (second, first)):
        for kind, partner, verb in _REACTIONS:
            if kind in kinds_of(a) and partner in kinds_of(b):
                return f"{a.name} {verb} {b.name}"
    return None


@lru_cache(maxsize=1024)
def kinds_of(compound: Compound) -> set[str]:
    """Return the kinds in `_REACTIONS` to which a compound belongs."""
    atoms = atoms_of(compound.smiles or "")
    formula = sorted(re.findall(r"[A-Z][a-z]?\d*", compound.formula or ""))

    def is_among(formulas: tuple[str, ...]) -> bool:
        return any(formula == sorted(re.findall(r"[A-Z][a-z]?\d*", each)) for each in formulas)

    def acylates(atom: Atom) -> bool:
        """An acid halide, an anhydride, an isocyanate or ketene, or a halide of Si, P or B."""
        if atom.element == "O":
            return len(atom.bonds) == 2 and all(other.is_acyl for other in atom.bonds)
        if atom.element == "C" and atom.is_acyl and atom.bound(2, "N", "C"):
            return True
        halide = atom.bound(1, *HALOGENS)
        return bool(halide) and (atom.element in ("Si", "P", "B") or (atom.element == "C" and atom.is_acyl))

    acids = [other for atom in atoms if atom.is_acid for other in atom.bonds]
    tests = {
        "water": is_among(("H2O", "D2O")),
        "formaldehyde": is_among(("CH2O",)),
        "acid gas": is_among(_ACID_GASES),
        "strong acid": is_among(_STRONG) or any(atom.element != "C" for atom in acids),
        "acid": bool(acids),
        "amine": any(atom.is_amine for atom in atoms),
        "pyridine": any(a.element == "N" and a.aromatic and len(a.bonds) + a.hydrogens == 2 for a in atoms),
        "alcohol": any(a.element == "O" and a.hydrogens == 1 and not a.is_acid for a in atoms),
        "acylating": any(map(acylates, atoms)),
    }
    return {kind for kind, found in tests.items() if found}
