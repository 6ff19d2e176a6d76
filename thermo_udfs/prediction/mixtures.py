"""From compounds, or their names, to a system that the core can boil, condense and split."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations

import numpy as np

from thermo_udfs.compounds.lookup import look_up
from thermo_udfs.compounds.record import Compound
from thermo_udfs.compounds.unifac import VARIANTS, unifac_model
from thermo_udfs.core.activity.base import ActivityModel, Matrix
from thermo_udfs.core.activity.ideal import Ideal
from thermo_udfs.core.equilibrium.fluid import Fluid, LinearInteraction, ZeroPressureLiquid
from thermo_udfs.core.equilibrium.species import Matched, Species, Standard
from thermo_udfs.core.equilibrium.system import Component, System
from thermo_udfs.core.equilibrium.vapour import FORMIC_ACID, OTHER_ACIDS, Dimerisation
from thermo_udfs.core.errors import InputError, MissingDataError
from thermo_udfs.prediction.chemistry import critical_constants, evaporation, reaction
from thermo_udfs.prediction.evidence import TIE_LINES, liquid_evidence
from thermo_udfs.prediction.liquid import BUILT_IN, best_liquid, liquid_row, parameters
from thermo_udfs.prediction.mosced import UNFITTED
from thermo_udfs.prediction.pair_terms import PairTerms, trends
from thermo_udfs.prediction.pairs import (
    GAS,
    WARM_LIQUIDS,
    coefficients,
    is_gas,
    pair_record,
    peng_robinson_k,
    trend_weights,
)

PENG_ROBINSON = "Peng-Robinson"

_COVERED = 0.1
"""The largest mean miss in bubble pressure with which measurements still stand behind a reacting pair."""
_MANY_TIE_LINES = 50

PREDICTED: dict[str, Callable[[Sequence[Compound]], ActivityModel]] = {
    "ideal": lambda compounds: Ideal(),
    **{variant: partial(unifac_model, variant=variant) for variant in VARIANTS},
}
"""Activity models that need only the compounds."""


@dataclass(frozen=True)
class ModelChoice:
    """A mixture's model, under the name that results report."""

    name: str
    activity: ActivityModel
    dimers: bool
    """Whether carboxylic acids pair up in the vapour."""
    fitted_range: tuple[float, float] = 0.0, math.inf
    """The temperatures (K) of the data behind the parameters."""
    fluid: Fluid | None = None
    """The equation of state, unless the vapour is an ideal gas."""


def choose_model(compounds: Sequence[Compound], name: str = "auto", settling: bool = False) -> ModelChoice:
    """Return the model that `auto`, `PENG_ROBINSON` or a name in `PREDICTED` stands for.

    `settling` says that it will only divide a feed into liquids, for which tie lines are evidence enough.
    """
    if name in ("auto", PENG_ROBINSON):
        _refuse_reactions(compounds, name == "auto", settling)
    if name == "auto":
        return _automatic(compounds)
    if name == PENG_ROBINSON:
        return peng_robinson(compounds, peng_robinson_k(compounds))
    if name not in PREDICTED:
        known = ", ".join(["auto", *PREDICTED, PENG_ROBINSON])
        raise InputError(f"{name!r} is not a predictive model. Use one of: {known}.")
    return ModelChoice(name, PREDICTED[name](compounds), dimers=name != "ideal")


def _refuse_reactions(compounds: Sequence[Compound], fitted: bool, settling: bool) -> None:
    """Refuse what reacts or ionises, unless the model is `fitted` to it. A dry pair is no guide in water."""
    for first, second in combinations(compounds, 2):
        if how := reaction(first, second):
            wet = any(c.formula == "H2O" for c in compounds if c not in (first, second))
            covered = _is_covered(first, second) or (settling and _has_tie_lines(compounds, first, second))
            if wet or not (fitted and covered):
                raise MissingDataError(
                    f"{how}, and this model is not fitted to such a mixture. It knows no reactions or "
                    "ions, and would be far out. Use measured data, or parameters that were fitted to them."
                )


def _is_covered(first: Compound, second: Compound) -> bool:
    """Tell whether a pair's boiling was measured, and `auto` follows the measurements."""
    rows = np.array([[liquid_row(first)], [liquid_row(second)]])
    if is_gas(first) or is_gas(second) or UNFITTED in rows:
        return pair_record(first, second).measured
    sets, _, _, misfit = parameters().pairs(*rows).boiling[0]
    return bool(sets and misfit < _COVERED)


def _has_tie_lines(compounds: Sequence[Compound], first: Compound, second: Compound) -> bool:
    """Tell whether the mixture's liquid model was fitted to many tie lines that hold a pair."""
    return UNFITTED not in map(liquid_row, compounds) and any(
        data.kind == TIE_LINES and data.points >= _MANY_TIE_LINES for data in liquid_evidence(first, second)
    )


def _automatic(compounds: Sequence[Compound]) -> ModelChoice:
    """Put the liquid model into an equation of state, if the constants for one are known."""
    if any(map(is_gas, compounds)):
        return _with_gas(compounds)
    name, activity = best_liquid(compounds)
    try:
        fluid = Fluid(tuple(map(_matched, compounds)), {}, tuple(range(len(compounds))), activity)
    except MissingDataError:
        return ModelChoice(name, activity, True)
    return ModelChoice(name, activity, True, fluid=_with_pair_terms(compounds, fluid))


def _with_gas(compounds: Sequence[Compound]) -> ModelChoice:
    for compound in compounds:
        if not compound.smiles:
            raise MissingDataError(
                f"auto cannot predict a mixture of a gas with {compound.name}, whose structure it does not "
                f"know. Use {PENG_ROBINSON}, with k12 unless that compound is like a paraffin."
            )
    fluid = _with_pair_terms(compounds, without_pair_terms(compounds))
    # Activity coefficients agree with GAMMA_INF's wherever the liquid model knows the gas.
    known = UNFITTED not in map(liquid_row, compounds)
    activity = best_liquid(compounds)[1] if known else ZeroPressureLiquid(fluid)
    return ModelChoice(BUILT_IN, activity, True, fluid=fluid)


def without_pair_terms(compounds: Sequence[Compound]) -> Fluid:
    """Return `auto`'s equation of state with every kij zero."""
    fluid = Fluid(tuple(map(_beside_a_gas if any(map(is_gas, compounds)) else _matched, compounds)))
    liquids = tuple(i for i, compound in enumerate(compounds) if not is_gas(compound))
    if len(liquids) < 2:
        return fluid
    return replace(fluid, modelled=liquids, model=best_liquid([compounds[i] for i in liquids])[1])


def _with_pair_terms(compounds: Sequence[Compound], fluid: Fluid) -> Fluid:
    Tc, terms = fluid.critical_temperatures, {}
    for pair in combinations(range(len(compounds)), 2):
        i, j = sorted(pair, key=Tc.__getitem__)
        liquids = i in fluid.modelled and j in fluid.modelled
        terms[pair] = PairTerms(
            partial(_coefficients, compounds[i], compounds[j], liquids), (Tc[i], Tc[j]), liquids
        )
    return replace(fluid, interactions=terms)


def _coefficients(light: Compound, heavy: Compound, liquids: bool) -> list[float]:
    found = coefficients(WARM_LIQUIDS if liquids else GAS, light, heavy)
    if liquids:
        found = found + trend_weights() @ trends(without_pair_terms([light, heavy]))
    return list(map(float, found))


def _matched(c: Compound) -> Species:
    Tc = c.need(c.critical_temperature, "critical temperature", "Tc")
    equation = c.need(c.vapour_pressure, "vapour pressure", "psat, A, B and C")
    if not equation.domain[0] + 1 < Tc < equation.domain[1]:
        raise MissingDataError(
            f"the vapour-pressure equation of {c.name} does not reach its critical temperature."
        )
    return Matched(Tc, equation)


def _beside_a_gas(c: Compound) -> Species:
    """Here a vapour pressure counts for little, and failing one the acentric factor will do."""
    if c.vapour_pressure:
        return _matched(c)
    standard = Standard(*critical_constants(c))
    return Matched(standard.critical_temperature, standard.equation) if is_gas(c) else standard


def real_vapour(compounds: Sequence[Compound]) -> Fluid:
    """Return the vapour that a block's row `vapour`, `real` stands for."""
    return Fluid(tuple(map(_matched, compounds)), vapour_only=True)


def peng_robinson(compounds: Sequence[Compound], k: Matrix, kb: Matrix | None = None) -> ModelChoice:
    """Return the standard Peng-Robinson equation with kij = k + kb·T, where T is in K."""
    species = tuple(Standard(*critical_constants(c)) for c in compounds)
    pairs = combinations(range(len(compounds)), 2)
    fluid = Fluid(species, {(i, j): LinearInteraction(k[i][j], kb[i][j] if kb else 0.0) for i, j in pairs})
    return ModelChoice(PENG_ROBINSON, ZeroPressureLiquid(fluid), False, fluid=fluid)


def peng_robinson_system(compounds: Sequence[Compound], k: Matrix, kb: Matrix | None = None) -> System:
    """Return the system of `peng_robinson`."""
    choice = peng_robinson(compounds, k, kb)
    return build_system(compounds, choice.activity, choice.dimers, choice.fluid)


def predict_system(names: Sequence[str], model: str = "auto") -> System:
    """Return the system of some built-in compounds, given by name, abbreviation or CAS number."""
    if isinstance(names, str):
        raise InputError('give the names as a list, as in ["ethanol", "water"].')
    compounds = [look_up(name) for name in names]
    if len(compounds) < 2 or len(set(compounds)) < len(compounds):
        raise InputError("a mixture needs two or more compounds, each named once.")
    choice = choose_model(compounds, model)
    return build_system(compounds, choice.activity, choice.dimers, choice.fluid)


def build_system(
    compounds: Sequence[Compound], model: ActivityModel, dimers: bool = True, fluid: Fluid | None = None
) -> System:
    """Give the core what it needs of some compounds. Without a `fluid`, the vapour is an ideal gas."""
    equations = [c.vapour_pressure for c in compounds]
    if fluid and not fluid.vapour_only:
        equations = [species.equation for species in fluid.species]
        model = model if fluid.modelled_up_to else ZeroPressureLiquid(fluid)
    components = (
        Component(c.name, equation, c.critical_temperature, c.melting_point, _dimers(c) if dimers else None)
        for c, equation in zip(compounds, equations, strict=True)
    )
    return System(tuple(components), model, fluid)


def boiling_system(compounds: Sequence[Compound], choice: ModelChoice) -> System:
    """Return a system for bubble points and flashes, in which a solute may be `Involatile`."""
    if not choice.fluid:
        compounds = [replace(compound, vapour_pressure=evaporation(compound)) for compound in compounds]
    return build_system(compounds, choice.activity, choice.dimers, choice.fluid)


def _dimers(compound: Compound) -> Dimerisation | None:
    if not compound.monocarboxylic_acid:
        return None
    return FORMIC_ACID if compound.cas == "64-18-6" else OTHER_ACIDS
