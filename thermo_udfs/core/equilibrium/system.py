"""A mixture to be boiled or condensed: its components, its liquid model, and where they hold."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from thermo_udfs.core.activity.base import ActivityModel
from thermo_udfs.core.arrays import Array, Mask, Real
from thermo_udfs.core.elementary import exp
from thermo_udfs.core.equilibrium.cubic import CRITICAL_ATTRACTION
from thermo_udfs.core.equilibrium.fluid import Fluid, Isotherm
from thermo_udfs.core.equilibrium.involatile import MOST_K, Involatile
from thermo_udfs.core.equilibrium.phases import ActivityPhases, FluidPhases, Phases
from thermo_udfs.core.equilibrium.split import HOTTEST, Miscibility
from thermo_udfs.core.equilibrium.vapour import Dimerisation, Dimers, Vapour
from thermo_udfs.core.errors import MissingDataError
from thermo_udfs.core.pure.correlation import VapourPressure

IDEAL_VAPOUR_LIMIT = 300e3
"""Pa. Above it, results with an ideal vapour carry a caution."""
GAS_BELOW = 330.0
"""K. A compound with a lower critical temperature counts as a gas."""

_COLDEST = 1.0
_SUPERCOOLING = 0.6
"""A mixture is refused below this share of its lowest melting point: deeper than ordinary eutectics."""
_SOLVENT_SUPERCOOLING = 0.8
_TRACE_OF_SOLVENT = 0.1
_TESTED_PRESSURE = 10e6


@dataclass(frozen=True)
class Component:
    """What phase equilibrium needs to know of a compound, in SI units. The name is only for messages."""

    name: str
    vapour_pressure: VapourPressure | None
    critical_temperature: float | None = None
    melting_point: float | None = None
    dimerisation: Dimerisation | None = None

    @cached_property
    def equation(self) -> VapourPressure:
        """The vapour pressure, which activity coefficients and liquid splits can do without."""
        if self.vapour_pressure is None:
            raise MissingDataError(
                f"{self.name} has no vapour pressure. Give it in the data table, under psat, A, B and C."
            )
        return self.vapour_pressure

    @cached_property
    def span(self) -> tuple[float, float]:
        """The temperatures (K) between which this liquid can be calculated."""
        low, high = (0.0, HOTTEST) if self.vapour_pressure is None else self.vapour_pressure.domain
        return max(low * (1 + 1e-12), _COLDEST), min(high, self.critical_temperature or HOTTEST, HOTTEST)

    def ln_p(self, T: Real) -> Real:
        """Return ln(Psat/Pa), held at the end of the span.

        It thus stays finite in rows from which the component is absent. `System.out_of_range` finds the rest.
        """
        low, high = self.span
        return self.equation.ln_p(min(max(T, low), high) if isinstance(T, float) else T.clip(low, high))

    @cached_property
    def tangent(self) -> tuple[float, float]:
        """A and B (K) of a rough ln(p/Pa) = A - B/T, from which the solvers start."""
        low, high = self.span
        T = 0.65 * self.critical_temperature if self.critical_temperature else 350.0
        if not low < T < high:
            T = (low + high) / 2
        B = self.equation.slope(T) * T * T
        return self.equation.ln_p(T) + B / T, B


@dataclass(frozen=True)
class System:
    """Components and the model of their liquid. Compositions have one row per mixture, shape (n, N)."""

    components: tuple[Component, ...]
    model: ActivityModel
    """Where an equation of state gives the liquid, this is that liquid at zero pressure."""
    fluid: Fluid | None = None
    """The equation of state. Without one, the vapour is an ideal gas."""

    @cached_property
    def is_one_fluid(self) -> bool:
        """Whether an equation of state gives both phases, so that components may be supercritical."""
        return self.fluid is not None and not self.fluid.vapour_only

    @cached_property
    def critical_temperatures(self) -> Array:
        """Of each component (K); infinite if unknown."""
        return np.array([component.critical_temperature or np.inf for component in self.components])

    @cached_property
    def miscibility(self) -> Miscibility | None:
        """The liquid gaps, for a binary whose model can have any."""
        return Miscibility(self.model) if len(self.components) == 2 and self.model.can_split else None

    @cached_property
    def involatile(self) -> list[int]:
        """The components that are taken not to evaporate. Only bubble points and flashes allow for them."""
        return [i for i, c in enumerate(self.components) if isinstance(c.vapour_pressure, Involatile)]

    def drop_involatile(self, x: Array, y: Array) -> dict[int, str]:
        """Set their y to 0, in place. Say, by row, where one of them is too volatile for that."""
        failures: dict[int, str] = {}
        for i in self.involatile:
            failures |= dict.fromkeys(
                np.flatnonzero(y[:, i] > MOST_K * x[:, i]).tolist(),
                f"{self.components[i].name} has no vapour pressure, and may be too volatile here to be "
                "neglected. Give it in the data table, under psat, A, B and C.",
            )
            y[:, i] *= 0
        return failures

    def phases(self, T: Real) -> Phases[Real]:
        """Return the liquid and the vapour at T (K), a float or an array."""
        acids = {i: c.dimerisation.constant(T) for i, c in enumerate(self.components) if c.dimerisation}
        dimers = Dimers(acids, {i: exp(self.components[i].ln_p(T)) for i in acids}) if acids else None
        if self.fluid and self.is_one_fluid:
            return FluidPhases(self.fluid, T, dimers)
        return ActivityPhases(self.model, T, [c.ln_p(T) for c in self.components], dimers, self.fluid)

    def is_cold(self, x: Array, T: Array, share: float = 1.0) -> Mask:
        """Tell where a phase is under this share of its critical temperature, and so a liquid if dense.

        An azeotrope's critical temperature lies well under the mean, which only its attraction shows.
        """
        cold: Mask = share * (x @ self.critical_temperatures) > T
        if self.fluid and cold.any():
            cold[cold] = Isotherm(self.fluid, T[cold]).mix(list(x[cold].T))[1] > CRITICAL_ATTRACTION / share
        return cold

    def vapour(self, T: Array, P: Array | None = None, y: Array | None = None) -> Vapour:
        """Return the vapour at T (K) as an ideal gas, from which the solvers for real phases start.

        Given P (Pa) and y, an activity model's real vapour is corrected as at that state.
        """
        if self.fluid and self.is_one_fluid:
            ln_p = [species.ln_volatility(T) for species in self.fluid.species]
        else:
            ln_p = [component.ln_p(T) for component in self.components]
        acids = {i: c.dimerisation.constant(T) for i, c in enumerate(self.components) if c.dimerisation}
        corrections = None
        if P is not None and y is not None and isinstance(phases := self.phases(T), ActivityPhases):
            corrections = phases.corrections(list(y.T), P)
        return Vapour([np.exp(value) for value in ln_p], acids, corrections)

    def limits(self, x: Array) -> tuple[Array, Array]:
        """Return the lowest and highest temperature (K) of each mixture, from the components present."""
        low, high, frozen = np.zeros(len(x)), np.full(len(x), HOTTEST), np.full(len(x), np.inf)
        for component, present in zip(self.components, x.T > 0, strict=True):
            np.maximum(low, component.span[0], out=low, where=present)
            np.minimum(frozen, _SUPERCOOLING * (component.melting_point or 0.0), out=frozen, where=present)
            if not self.is_one_fluid:
                np.minimum(high, component.span[1], out=high, where=present)
        return np.maximum(np.maximum(low, frozen), self._solvent_freezes(x)), high

    def _solvent_freezes(self, x: Array) -> Array | float:
        """Return the floor (K) under solvents that hold a gas, whose own melting point would set none."""
        gases = self.critical_temperatures < GAS_BELOW
        if not (self.is_one_fluid and gases.any()):
            return 0.0
        melting = np.array([component.melting_point or 0.0 for component in self.components])
        lowest = np.where((x > 0) & ~gases, melting, np.inf).min(axis=1)
        return np.where(
            (x @ ~gases > _TRACE_OF_SOLVENT) & (x @ gases > 0), _SOLVENT_SUPERCOOLING * lowest, 0.0
        )

    def upper_limit(self, x: Array) -> str:
        """Say what sets the highest temperature of the one mixture x."""
        if self.is_one_fluid:
            return f"{HOTTEST:g} K"
        first = min(self._present(x), key=lambda component: component.span[1])
        high = first.span[1]
        if first.critical_temperature and high > first.critical_temperature - 1:
            return f"the critical temperature of {first.name} ({high:.5g} K)"
        if high == HOTTEST:
            return f"{HOTTEST:g} K"
        return f"{high:.5g} K, where the vapour-pressure equation of {first.name} ends"

    def lower_limit(self, x: Array) -> str:
        """Say what sets the lowest temperature of the one mixture x."""
        last = max(self._present(x), key=lambda component: component.span[0])
        low = self.limits(x[None])[0][0]
        if low == self._solvent_freezes(x[None]):
            return f"{low:.4g} K, far under the melting point of the solvent"
        if low > last.span[0]:
            return f"{low:.4g} K, far under the melting point of every component"
        return f"{low:.4g} K, where the vapour-pressure equation of {last.name} ends"

    def _present(self, x: Array) -> list[Component]:
        return [component for component, fraction in zip(self.components, x, strict=True) if fraction > 0]

    def out_of_range(self, x: Array, T: Array) -> dict[int, str]:
        """Say, by row, why there can be no such liquid at T (K)."""
        low, high = self.limits(x)
        cure = "" if self.is_one_fluid else ", or use an equation of state: auto or Peng-Robinson"
        hot = {
            row: f"{T[row]:.6g} K is above {self.upper_limit(x[row])}, where these models do not apply. "
            f"Check the units{cure}."
            for row in np.flatnonzero(high < T).tolist()
        }
        return hot | {
            row: f"{T[row]:.6g} K is below {self.lower_limit(x[row])}. Check the units."
            for row in np.flatnonzero(low > T).tolist()
        }

    def cautions(self, x: Array, T: Array, P: Array | None) -> list[str]:
        """Return, for each row, the sentences that qualify its result; mostly none. With no P, no vapour."""
        found = []
        if P is not None and self.fluid:
            found = [(P > _TESTED_PRESSURE, f"Above {_TESTED_PRESSURE / 1e6:g} MPa the model is only rough.")]
        elif P is not None:
            limit = IDEAL_VAPOUR_LIMIT
            found = [(limit < P, f"Above {limit / 1e3:g} kPa the vapour is not ideal.")]
        liquids = (x > 0) & (T[:, None] <= self.critical_temperatures)
        frozen = liquids.sum(axis=1) > 0
        for component, present in zip(self.components, liquids.T, strict=True):
            frozen &= ~present | ((component.melting_point or 0.0) > T)
            if P is not None:
                low, high = component.equation.valid_range
                side = f"Vapour pressure of {component.name} extrapolated"
                found += [(present & (low > T), f"{side} below {low:.5g} K.")]
                found += [(present & (high < T), f"{side} above {high:.5g} K.")]
        for i in self.involatile:
            found.append((x[:, i] > 0, f"No {self.components[i].name} is taken to evaporate or crystallise."))
        found.append((frozen, "Below the melting point of every component: the liquid may freeze."))
        notes = [""] * len(T)
        for rows, sentence in found:
            for row in np.flatnonzero(rows).tolist():
                notes[row] = f"{notes[row]} {sentence}".lstrip()
        return notes
