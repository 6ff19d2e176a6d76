"""Assess candidate solvents for a liquid-liquid extraction, by one equilibrium stage with each."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from thermo_udfs.compounds.record import Compound
from thermo_udfs.core.arrays import Array, Indices, Mask
from thermo_udfs.core.equilibrium.decant import decant
from thermo_udfs.core.equilibrium.division import divide
from thermo_udfs.core.errors import MissingDataError, ThermoError
from thermo_udfs.prediction.dilution import DilutionModel, Predicted
from thermo_udfs.prediction.dilution_rows import Compounds, predict
from thermo_udfs.prediction.mixtures import PREDICTED
from thermo_udfs.prediction.ternaries import Ternaries
from thermo_udfs.prediction.verdicts import TANK, Verdicts, constants, doubt, ln_pressures

DENSITY_DIFFERENCE = 50.0, 20.0
"""kg/m3 by which the liquids should, and must, differ in order to settle."""
GAP = 25.0, 10.0
"""K by which a solvent should, and must, boil above or below the solute, to be recovered by distillation."""

_RECOVERY_COST = 10.0
"""Recovering a kilogram is taken to cost as much as passing this many round the plant."""
_STRIPPING_COST = 2.0
"""The same for a solvent that strips out of the raffinate, which takes little more than its latent heat."""
_STRIPPING_VOLATILITY = 10.0
"""The least volatility, relative to the carrier, at which it does."""
_DEPRESSION = 10.0
"""K by which the dissolved feed is taken to lower a solvent's melting point."""
WIDTH_WEIGHTS = np.array([[-0.26, 0.26, -0.45], [-0.1, 0.21, -0.48], [-0.86, -0.05, -1.6]])
"""Turn `Stage.signs` into ln of `Stage.half_widths`. scripts/validate_screening.py prints them."""


@dataclass(frozen=True)
class Duty:
    """The extraction to be made."""

    solute: Compound
    carrier: Compound
    T: float
    solvent_ratio: float
    """Mass of solvent to mass of feed."""
    feed: float
    """The solute's mass fraction in the feed."""


@dataclass(frozen=True)
class Stage:
    """Mixtures of solute, carrier and solvent, settled. The last axis runs over the mixtures."""

    liquids: Indices
    """How many; zero where the model gives no answer."""
    fractions: Array
    """By mass, of the raffinate and the extract, shape (2, 3, n). NaN unless there are two liquids."""
    signs: Array
    """Of doubt, in rows; NaN for any model but the built-in one."""
    doubts: Array
    """The half-widths that the γ∞ behind each of `ln_figures` would give it; likewise NaN."""
    failures: dict[int, str]

    @property
    def half_widths(self) -> Array:
        """Those of the 90 % intervals of `ln_figures`. Tie lines hardly test a new solvent; γ∞ does."""
        widths: Array = np.maximum(np.exp(WIDTH_WEIGHTS @ self.signs), self.doubts)
        return widths


@dataclass(frozen=True)
class Assessment:
    """One entry for each solvent, NaN where unknown."""

    stage: Stage
    density_difference: Array
    """The extract's density less the raffinate's, in kg/m3."""
    boiling_point: Array
    melting_point: Array
    verdicts: Verdicts


def ln_figures(fractions: Array) -> Array:
    """Return, in rows, ln of the distribution coefficient, the selectivity and the solvent's loss.

    The loss is in kg per kg of the rest of the raffinate.
    """
    raffinate, extract = np.log(fractions)
    solute, carrier, _ = extract - raffinate
    return np.array([solute, solute - carrier, raffinate[2] - np.logaddexp(*raffinate[:2])])


def assess(model: DilutionModel, duty: Duty, candidates: Sequence[Compound]) -> Assessment:
    """Work out everything that the extraction table shows."""
    T, feed = np.full(len(candidates), duty.T), (duty.solute, duty.carrier)
    compounds = np.array([*(np.full(len(T), compound) for compound in feed), np.array(candidates)])
    masses = np.outer([duty.feed, 1 - duty.feed, duty.solvent_ratio], np.ones(len(T)))
    stage = settle(model, compounds, T, masses)
    figures, difference = ln_figures(stage.fractions), _density_difference(stage, duty, candidates)
    boiling, melting = constants(candidates, "boiling_point"), constants(candidates, "melting_point")
    gap, two = np.abs(boiling - constants([duty.solute], "boiling_point")), stage.liquids == 2

    burden = _burden(figures, stage.doubts, _strips(figures[2], duty, candidates))
    verdicts = Verdicts(candidates, -np.log(burden))
    verdicts.fault("one liquid", stage.liquids == 1)
    verdicts.fault("three liquids", stage.liquids > 2)
    verdicts.fault("stays in the raffinate", stage.fractions[0, 2] > stage.fractions[1, 2])
    verdicts.fault("not selective", figures[1] < 0)
    verdicts.limit(np.abs(difference), DENSITY_DIFFERENCE, "settles slowly", "densities too close")
    verdicts.limit(gap, GAP, "narrow boiling gap", "boiling gap too small")
    verdicts.fault("density unknown", two & np.isnan(difference))
    verdicts.fault("boiling point unknown", np.isnan(boiling))
    verdicts.judge_handling(feed, duty.T + _DEPRESSION)
    verdicts.remark("solid when pure", (melting > duty.T) & (melting <= min(duty.T + _DEPRESSION, TANK[0])))
    return Assessment(stage, difference, boiling, melting, verdicts)


def _strips(ln_lost: Array, duty: Duty, solvents: Sequence[Compound]) -> Mask:
    """Tell which solvents are volatile in the raffinate, where their activity is nearly 1."""
    both = [duty.carrier, *solvents]
    ln_vapour = ln_pressures(both, duty.T) + np.log(constants(both, "molar_mass"))
    return np.asarray(ln_vapour[1:] - ln_vapour[0] - ln_lost > np.log(_STRIPPING_VOLATILITY))


def _burden(figures: Array, widths: Array, strips: Mask) -> Array:
    """Return a measure of cost per kg of carrier, with each figure made worse by its doubt.

    At the least flow of solvent, 1/K goes round, and takes up 1/selectivity of carrier. That carrier, and the
    solvent in the raffinate, must be recovered.
    """
    flow, carrier, lost = np.exp(figures * [[-1], [-1], [1]] + list(map(doubt, widths)))
    burden: Array = flow + _RECOVERY_COST * carrier + np.where(strips, _STRIPPING_COST, _RECOVERY_COST) * lost
    return burden


def settle(model: DilutionModel, compounds: Compounds, T: Array, masses: Array) -> Stage:
    """Bring these masses of `compounds`, both of shape (3, n), to equilibrium at T (K)."""
    molar_masses = np.array([constants(row, "molar_mass") for row in compounds.tolist()])
    z = (masses / molar_masses / (masses / molar_masses).sum(axis=0)).T
    failures = predict(model, list(compounds[:2]), compounds[2], T).failures
    liquids, x = np.zeros(len(T), dtype=np.intp), np.full((len(T), 2, 3), np.nan)
    ternaries = Ternaries(model, compounds, T)
    if ternaries.covered.any():
        found = divide(ternaries.ln_gamma, z[ternaries.covered])
        liquids[ternaries.covered], x[ternaries.covered] = found.count, found.x[:, :2]
    for row in set(np.flatnonzero(~ternaries.covered).tolist()).difference(failures):
        try:
            found = decant(
                PREDICTED[_mixture_model(model, compounds[:, row])](tuple(compounds[:, row])),
                z[[row]],
                T[[row]],
            )
            liquids[row], x[row] = found.count[0], found.x[0, :2]
        except ThermoError as error:
            failures[row] = str(error)
    for row in np.flatnonzero(liquids == 0).tolist():
        failures.setdefault(row, "no equilibrium of the liquids was found. Check T.")

    fractions = np.where(liquids == 2, x.transpose(1, 2, 0), np.nan) * molar_masses
    fractions /= fractions.sum(axis=1, keepdims=True)
    richness = fractions[:, 2] - fractions[:, 1]
    ordered = np.where(richness[0] > richness[1], fractions[::-1], fractions)
    signs, doubts = np.full((2, 3, len(T)), np.nan)
    own = ternaries.covered
    signs[:, own], doubts[:, own] = _signs(ternaries, ordered[0, 2, own])
    return Stage(liquids, ordered, signs, doubts, failures)


def _mixture_model(model: DilutionModel, compounds: Compounds) -> str:
    """Return the name of the model that serves three compounds, if it describes whole mixtures."""
    for compound in compounds:
        compound.need(compound.molar_mass, "molar mass", "M")
    chosen = model.chosen(list(compounds))
    if not isinstance(chosen, Predicted):
        raise MissingDataError(
            f"{chosen.name} holds only at infinite dilution. Give Dortmund groups instead."
        )
    return chosen.name


def _signs(ternaries: Ternaries, lost: Array) -> tuple[Array, Array]:
    """Return the `signs` and `doubts` of a stage that leaves this mass fraction of solvent behind."""
    in_carrier, solute, carrier, solvent = (
        ternaries.half_width(*pair) for pair in ((0, 1), (0, 2), (1, 2), (2, 1))
    )
    signs = np.ones(len(lost)), np.log(np.hypot(in_carrier, solute)), np.log(lost.clip(1e-4)) / 5
    return np.array(signs), np.array([solute, np.hypot(solute, carrier), solvent])


def _density_difference(stage: Stage, duty: Duty, solvents: Sequence[Compound]) -> Array:
    """Take volumes to add. A solute whose own volume is unknown is left out."""
    solute, carrier = (_specific_volume(compound, duty.T) for compound in (duty.solute, duty.carrier))
    volumes = np.array([[solute, carrier, _specific_volume(solvent, duty.T)] for solvent in solvents]).T
    counted = slice(int(np.isnan(solute)), None)
    fractions = stage.fractions[:, counted]
    raffinate, extract = fractions.sum(axis=1) / (fractions * volumes[counted]).sum(axis=1)
    return np.asarray(extract - raffinate)


def _specific_volume(compound: Compound, T: float) -> float:
    with suppress(ThermoError):
        if compound.liquid_volume and compound.molar_mass:
            return compound.liquid_volume(T) / compound.molar_mass
    return np.nan
