"""The product's misses on unscreened measurements, each with the parameters that never saw it.

Each table gets the columns `auto` and `Dortmund`, which hold NaN where the product refuses.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd

from liquid.arrays import held_out, paper_held_out
from liquid.calibration import neighbours
from liquid.measurements import SANDER, WATER, Tables
from liquid.problem import Problem, system_names
from liquid.rules import GOOD_FIT, with_misfit
from liquid.volatility import with_volatilities
from thermo_udfs.compounds.lookup import find, look_up
from thermo_udfs.compounds.record import Compound
from thermo_udfs.core.activity.base import ActivityModel
from thermo_udfs.core.activity.extended_wilson import ln_limits
from thermo_udfs.core.arrays import Array
from thermo_udfs.core.equilibrium.bubble import bubble_pressure, bubble_temperature
from thermo_udfs.core.equilibrium.decant import decant
from thermo_udfs.core.equilibrium.split import liquid_gaps
from thermo_udfs.core.equilibrium.system import System
from thermo_udfs.core.errors import ThermoError
from thermo_udfs.core.solvents.corrected import difference_width
from thermo_udfs.prediction import liquid
from thermo_udfs.prediction.dilution import NAMED
from thermo_udfs.prediction.dilution_rows import half_widths, predict
from thermo_udfs.prediction.liquid_errors import pressure_error
from thermo_udfs.prediction.mixtures import ModelChoice, boiling_system, build_system, choose_model
from thermo_udfs.prediction.pairs import is_gas

_MODELS = "auto", "Dortmund"
_LOW_PRESSURE = 300e3


class CrossValidation:
    def __init__(self, tables: Tables, problem: Problem, folds: list[liquid.Parameters]) -> None:
        self._problem, self._folds = problem, folds
        self._tables = {kind: self._with_folds(table) for kind, table in tables.items()}

    def _with_folds(self, table: pd.DataFrame) -> pd.DataFrame:
        if "c" not in table:
            return table.assign(
                system=table.pair,
                fold=table.pair.map({p: self._problem.pair_fold(p) for p in table.pair.unique()}),
            )
        table = table.assign(system=system_names(table))
        return table.assign(fold=self._problem.ternary_folds(table.system))

    def _by_fold(self, table: pd.DataFrame) -> Iterator[pd.DataFrame]:
        """Yield each fold's rows, while the product has that fold's parameters."""
        for fold, stored in enumerate(self._folds):
            with patch.object(liquid, "parameters", lambda stored=stored: stored):
                yield table[table.fold == fold]

    def _scored(
        self, table: pd.DataFrame, misses: Callable[[System, pd.DataFrame], Array], stated: bool = False
    ) -> pd.DataFrame:
        parts, build = [], boiling_system if "y1" in table else _liquid_system
        for fold in self._by_fold(table):
            for names, rows in fold.groupby([name for name in "abc" if name in table]):
                found = dict.fromkeys([*_MODELS, "stated"], np.nan)
                for model in _MODELS:
                    with suppress(ThermoError):
                        compounds = [look_up(name) for name in names]
                        choice = choose_model(compounds, model, settling="x1_I" in table)
                        found[model] = misses(build(compounds, choice), rows)
                        if stated and choice.name == liquid.BUILT_IN:
                            found["stated"] = 100 * pressure_error(
                                liquid.parameters(), compounds, rows["T"].to_numpy()
                            )
                parts.append(rows.assign(**found))
        return pd.concat(parts, ignore_index=True)

    def bubble_pressures(self) -> pd.DataFrame:
        """Score the sets to 300 kPa that NRTL can fit, and those that lack a vapour pressure."""
        table = self._tables["vle"]
        table = table[(table.groupby("set").P.transform("max") <= _LOW_PRESSURE) & (table.P > 0)]
        table = with_volatilities(_of_liquids(table[table.x1.between(0, 1, inclusive="neither")]))
        unknown = (
            table[["a", "b"]].map(lambda cas: not getattr(find(cas), "vapour_pressure", None)).any(axis=1)
        )
        liquids = table[~unknown].dropna(subset=["v1", "v2"])
        table = pd.concat([liquids[with_misfit(liquids).misfit < GOOD_FIT], table[unknown]])
        cases, fitted, count = [], self._problem.kinds["vle"].table, len(self._problem.pairs)
        ternaries = [self._problem.kinds[name] for name in ("ties", "ternary")]
        for fold in range(len(self._folds)):
            left = fitted.pair[~paper_held_out(fitted, fold)]
            other = table[paper_held_out(table, fold) & (table.fold != fold) & table.pair.isin(left)]
            inside = np.concatenate(
                [kind.pairs[~held_out(self._problem, kind, fold)].ravel() % count for kind in ternaries]
            )
            own = table[table.fold == fold]
            cases += [
                own.assign(case="pair", in_ternary=own.pair.map(self._problem.numbers).isin(inside)),
                other.assign(case="paper", fold=fold, in_ternary=False),
            ]

        def misses(system: System, rows: pd.DataFrame) -> Array:
            return 100 * (
                bubble_pressure(system, _binary(rows), rows["T"].to_numpy()).P / rows.P.to_numpy() - 1
            )

        return self._scored(pd.concat(cases, ignore_index=True), misses, stated=True)

    def heats(self) -> pd.DataFrame:
        table = _of_liquids(self._tables["heat"])
        return self._scored(
            table,
            lambda system, rows: (
                system.model.excess_enthalpy(_binary(rows), rows["T"].to_numpy()) - rows.heat.to_numpy()
            ),
        )

    def solubilities(self) -> pd.DataFrame:
        """Compare with the nearer branch. No gap scores the cap."""

        def misses(system: System, rows: pd.DataFrame) -> Array:
            ends, x = liquid_gaps(system.model, rows["T"].to_numpy()), rows.x1.to_numpy()
            return np.nan_to_num(np.abs(ends.reshape(len(x), -1) - np.log(x / (1 - x))[:, None]), nan=3).min(
                axis=1, initial=3
            )

        table = _of_liquids(self._tables["solubility"])
        return self._scored(table[table.x1.between(0, 1, inclusive="neither")], misses)

    def tie_lines(self) -> pd.DataFrame:
        """Flash each midpoint. One liquid counts as both ends; a refusal, or three liquids, likewise."""

        def misses(system: System, rows: pd.DataFrame) -> Array:
            ends = np.stack([rows.filter(regex=f"_{phase}$").to_numpy() for phase in ("I", "II")], axis=1)
            feed = ends.sum(axis=1) / ends.sum(axis=(1, 2))[:, None]
            found = decant(system.model, feed, rows["T"].to_numpy())
            x = np.where((found.count == 2)[:, None, None], found.x[:, :2], feed[:, None])
            return np.minimum(*(np.abs(x - order).mean(axis=(1, 2)) for order in (ends, ends[:, ::-1])))

        table = self._scored(_of_liquids(self._tables["ties"]), misses)
        lengths = (table.filter(regex="_I$") - table.filter(regex="_II$").to_numpy()).abs().mean(axis=1)
        return table.assign(auto=table.auto.fillna(lengths / 2))

    def ternary_vapours(self) -> pd.DataFrame:
        def misses(system: System, rows: pd.DataFrame) -> Array:
            x, y = (rows[[f"{letter}{i}" for i in "123"]].to_numpy() for letter in "xy")
            found = bubble_temperature(system, x / x.sum(axis=1, keepdims=True), rows.P.to_numpy())
            return np.abs(found.y - y).mean(axis=1) + 0 * found.T

        table = _of_liquids(self._tables["ternary"])
        return self._scored(table[table.P <= _LOW_PRESSURE], misses)

    def limits(self) -> pd.DataFrame:
        """Score ln γ∞, beside the corrected MOSCED that never saw the pair."""
        table, parts = self._tables["limit"], []
        table = table[(table["set"] != SANDER) & table[["a", "b"]].map(find).notna().all(axis=1)]
        for rows in self._by_fold(table):
            solutes, solvents = (np.array(list(map(look_up, rows[name]))) for name in "ab")
            where, measured = ([solutes], solvents, rows["T"].to_numpy()), np.log(rows.gamma_inf.to_numpy())
            number = rows.pair.map(self._problem.numbers).fillna(-1).to_numpy(int)
            first, second = (
                np.array([liquid.liquid_row(c) for c in column]) for column in (solutes, solvents)
            )
            mosced = self._problem.opinion.limits[(first > second).astype(int), number, -1]
            mosced = np.where(number < 0, np.nan, ln_limits(np.stack([mosced, mosced], axis=1), where[2])[0])
            found = {model: predict(NAMED[model], *where).ln_value - measured for model in _MODELS}
            partners = liquid.parameters()["partners"][:, 0]
            parts.append(
                rows.assign(
                    **found, MOSCED=mosced - measured, width=half_widths(NAMED["auto"], *where),
                    hydrocarbon=[bool(c.family) for c in solutes], in_water=rows.b == WATER,
                    lonely=partners[first] * partners[second] == 0,
                    correlation=float(liquid.parameters()["correlation"]),
                )
            )  # fmt: skip
        return pd.concat(parts, ignore_index=True).astype({"compiled": bool})

    def miscibility(self) -> dict[str, tuple[int, list[str]]]:
        """Return how many well-known pairs there are, and those that each model wrongly splits or mixes."""
        table = pd.DataFrame(well_known(), columns=["first", "second", "splits"])
        table["fold"] = [
            self._problem.pair_fold(" ".join(sorted([a.cas, b.cas]))) for a, b, _ in table.to_numpy()
        ]

        def wrong(rows: pd.DataFrame, model: str) -> Iterator[str]:
            for first, second, splits, _ in rows.to_numpy():
                with suppress(ThermoError):
                    if _splits(choose_model([first, second], model).activity) == splits:
                        continue
                yield f"{first.name} + {second.name}"

        unseen = [name for rows in self._by_fold(table) for name in wrong(rows, "auto")]
        found = {
            "as shipped": list(wrong(table, "auto")),
            "never seen": unseen,
            "Dortmund": list(wrong(table, "Dortmund")),
        }
        return {label: (len(table), names) for label, names in found.items()}


def well_known() -> Iterator[tuple[Compound, Compound, bool]]:
    """Yield two liquids, and whether they split at 25 °C."""
    for line in Path(__file__).with_name("well_known.txt").read_text("utf-8").splitlines():
        if not line.startswith("#"):
            name, *lists = line.split("|")
            for splits, names in enumerate(lists):
                yield from (
                    (look_up(name.strip()), look_up(other.strip()), bool(splits))
                    for other in names.split(";")
                )


def selectivities(limits: pd.DataFrame) -> tuple[int, float, float]:
    """Return the number of cases, the mean error in ln S, and the share inside the interval."""
    both = neighbours(limits)
    misses = (both.auto_x - both.auto_y).abs()
    return (
        len(both),
        misses.mean(),
        (misses <= difference_width(both.width_x, both.width_y, both.correlation_x)).mean(),
    )


def _liquid_system(compounds: Sequence[Compound], choice: ModelChoice) -> System:
    return build_system(compounds, choice.activity, choice.dimers, choice.fluid)


def _splits(model: ActivityModel) -> bool:
    return bool(np.isfinite(liquid_gaps(model, np.array([298.15]))).any())


def _binary(rows: pd.DataFrame) -> Array:
    return np.column_stack([rows.x1, 1 - rows.x1])


def _of_liquids(table: pd.DataFrame) -> pd.DataFrame:
    """Leave out the mixtures with a gas. An unknown compound stays, to be refused."""
    members = table[[name for name in "abc" if name in table]]
    gases = [cas for cas in np.unique(members.to_numpy(str)) if (compound := find(cas)) and is_gas(compound)]
    return table[~members.isin(gases).any(axis=1)]
