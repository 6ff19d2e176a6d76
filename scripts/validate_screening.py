"""Score the screening's figures on ternary measurements, and print the tables of docs/screening.md.

    python scripts/validate_screening.py DATA_FOLDER WORK_FOLDER

WORK_FOLDER holds the fits from fit_liquid.py. Each system is predicted with the parameters that were fitted
without it. The script ends with the `WIDTH_WEIGHTS` of prediction/extraction.py, which follow those fits.
"""

import argparse
from collections.abc import Callable
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd
from fit_liquid import OUTPUT
from liquid.calibration import _quantile_line
from liquid.measurements import WATER, Report, read_tables
from liquid.problem import Problem, prepare
from validate_liquid import by_system, print_table

from thermo_udfs.compounds.lookup import find, look_up
from thermo_udfs.core.arrays import Array
from thermo_udfs.prediction import liquid
from thermo_udfs.prediction.dilution import AUTO, CORRECTED, BuiltIn
from thermo_udfs.prediction.dilution_rows import Compounds, predict
from thermo_udfs.prediction.distillation import GAP, load
from thermo_udfs.prediction.extraction import ln_figures, settle
from thermo_udfs.prediction.mosced import UNFITTED
from thermo_udfs.prediction.pairs import is_gas
from thermo_udfs.prediction.verdicts import constants, ln_pressures


class LimitsAlone(BuiltIn):
    """The γ∞ of `auto`, which the screening then treats as it does those of a named model."""

    quick_row = staticmethod(liquid.liquid_row)


_MODELS = {
    "`auto`": AUTO,
    "NRTL from the γ∞ of `auto`": LimitsAlone(),
    "NRTL from corrected MOSCED": CORRECTED,
}
_FIGURES = "Distribution coefficient", "Selectivity", "Solvent in the raffinate"
_LEAST_FRACTION = 1e-3
"""A smaller mole fraction is reported to one digit or so."""


def usable(table: pd.DataFrame, problem: Problem) -> pd.DataFrame:
    """Keep the systems of three liquids that the model covers, and give each its fold."""
    members = table[["a", "b", "c"]]
    found = filter(None, map(find, np.unique(members.to_numpy(str))))
    known = [c.cas for c in found if liquid.liquid_row(c) != UNFITTED and c.boiling_point and not is_gas(c)]
    table = table.assign(system=list(map(" ".join, np.sort(members.to_numpy(str), axis=1))))
    table = table[members.isin(known).all(axis=1)]
    return table.assign(fold=problem.ternary_folds(table.system))


def compounds_of(rows: pd.DataFrame) -> Compounds:
    return rows[["a", "b", "c"]].map(look_up).to_numpy().T


def fractions_of(rows: pd.DataFrame, pattern: str) -> Array:
    return rows[[pattern.format(i) for i in "123"]].to_numpy().T


def each(compounds: Compounds, field: str) -> Array:
    return np.array([constants(row, field) for row in compounds])


def loaded_volatilities(rows: pd.DataFrame) -> pd.DataFrame:
    """Take the highest boiler for the solvent, and return each model's miss in ln of the volatility."""
    compounds, T = compounds_of(rows), rows["T"].to_numpy()
    order = each(compounds, "boiling_point").argsort(axis=0), np.arange(len(rows))
    compounds, x, y = compounds[order], fractions_of(rows, "x{}")[order], fractions_of(rows, "y{}")[order]
    ln_p = np.array([ln_pressures(pair, at) for pair, at in zip(compounds[:2].T, T, strict=True)]).T
    measured = np.subtract(*(np.log(y / x)[:2] - ln_p))
    found = {}
    for name, model in _MODELS.items():
        dilute = predict(model, list(compounds[:2]), compounds[2], T).ln_value
        loaded = load(model, compounds, T, x / x.sum(axis=0), dilute)
        found |= {name: loaded.ln_selectivity - measured, f"{name} splits": loaded.unstable}
    gap = np.diff(each(compounds, "boiling_point"), axis=0)[1]
    rows = rows.assign(**found, extractive=(gap >= GAP[1]) & (x[2] >= 0.3))
    return rows[(np.minimum(x, y)[:2].min(axis=0) >= 0.01) & (x[2] > 0) & (rows.P <= 300e3)]


def tie_lines(rows: pd.DataFrame) -> pd.DataFrame:
    """Settle each midpoint. The solute has the middle K; the carrier is water, or the lower boiler."""
    compounds, T, columns = compounds_of(rows), rows["T"].to_numpy(), np.arange(len(rows))
    ends = np.array([fractions_of(rows, "x{}_" + phase) for phase in ("I", "II")])
    rank = np.where(rows[["a", "b", "c"]].to_numpy().T == WATER, 1, each(compounds, "boiling_point"))
    rank[np.log((ends[0] + 1e-6) / (ends[1] + 1e-6)).argsort(axis=0)[1], columns] = 0
    order = rank.argsort(axis=0)
    compounds, ends = compounds[order, columns], ends[:, order, columns]
    ends = np.where(ends[0, 2] - ends[0, 1] > ends[1, 2] - ends[1, 1], ends[::-1], ends)
    middle, found = ends.sum(axis=0).clip(1e-9) / ends.sum(axis=(0, 1)), {}
    for name, model in _MODELS.items():
        dilute = predict(model, list(compounds[:2]), compounds[2], T).ln_value
        found[f"{name} splits"] = load(model, compounds, T, middle, dilute).unstable
        found[name] = dilute

    molar_masses = each(compounds, "molar_mass")
    stage = settle(AUTO, compounds, T, middle * molar_masses)
    measured = ends * molar_masses / (ends * molar_masses).sum(axis=1, keepdims=True)
    misses = ln_figures(stage.fractions) - ln_figures(measured)
    precise = ends >= _LEAST_FRACTION
    solute = precise[:, 0].all(axis=0)
    counts = np.array([solute, solute & precise[1, 1], precise[0, 2]])
    found |= dict(zip(_FIGURES, np.where(counts & (measured[0, 0] <= 0.2), misses, np.nan), strict=True))
    found |= {f"least {figure}": doubts for figure, doubts in zip(_FIGURES, stage.doubts, strict=True)}
    return rows.assign(**found, **{f"sign {k}": sign for k, sign in enumerate(stage.signs)})


def print_distillation(boiling: pd.DataFrame, ties: pd.DataFrame) -> None:
    boiling, ties = (table.dropna(subset=list(_MODELS)) for table in (boiling, ties))
    rows = [
        [label, str(table.system.nunique()), *(f"{by_system(table, name, 1).mean():.3f}" for name in _MODELS)]
        for label, table in (
            ("Error in ln of the loaded volatility", boiling),
            (
                "The same, with 30 mol % or more of a solvent that boils 30 K higher",
                boiling[boiling.extractive],
            ),
        )
    ]
    for label, table in (
        ("Midpoints of tie lines found to split", ties),
        ("Boiling liquids found to split", boiling),
    ):
        shares = (table.groupby("system")[f"{name} splits"].mean().mean() for name in _MODELS)
        rows.append([label, str(table.system.nunique()), *(f"{100 * share:.0f} %" for share in shares)])
    print_table(["", "Systems", *_MODELS], rows)


def print_extraction(ties: pd.DataFrame) -> None:
    """Score the intervals too with weights that were fitted without the system."""

    def weights(table: pd.DataFrame, figure: str) -> Array:
        shares = 10 / table.groupby("system").system.transform("size").to_numpy()
        return _quantile_line(table.filter(like="sign ").to_numpy(), table[figure].abs().to_numpy(), shares)

    rows, lines = [], []
    for figure in _FIGURES:
        table = ties.dropna(subset=[figure]).assign(width=np.nan)
        for fold in table.fold.unique():
            own = table.fold == fold
            table.loc[own, "width"] = np.exp(table[own].filter(like="sign ") @ weights(table[~own], figure))
        table["width"] = np.maximum(table.width, table[f"least {figure}"])
        errors = by_system(table, figure, 3)
        inside = (table[figure].abs() <= table.width).groupby(table.system).mean().mean()
        figures = f"{errors.mean():.2f}, {errors.median():.2f}", f"{100 * inside:.0f} %"
        rows.append([figure, str(len(errors)), *figures, f"{np.exp(table.width.median()):.1f}"])
        lines.append(weights(table, figure).round(2).tolist())
    print_table(
        ["", "Systems", "Error in ln: mean, median", "Inside the interval", "Its median factor"], rows
    )
    print("WIDTH_WEIGHTS", lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="the folder that holds gamma_inf.csv and measured/")
    parser.add_argument("work", type=Path, help="the folder in which fit_liquid.py left its fits")
    arguments = parser.parse_args()
    tables, shipped = read_tables(arguments.folder), dict(np.load(OUTPUT / "liquid.npz"))
    problem = prepare(tables, arguments.folder, arguments.work, Report())

    def unseen(kind: str, score: Callable[[pd.DataFrame], pd.DataFrame]) -> pd.DataFrame:
        table, parts = usable(tables[kind], problem), []
        for file in sorted(arguments.work.glob("liquid_?.npz")):
            stored = liquid.Parameters(shipped | dict(np.load(file)))
            with patch.object(liquid, "parameters", lambda stored=stored: stored):
                parts.append(score(table[table.fold == int(file.stem[-1])]))
        return pd.concat(parts, ignore_index=True)

    with np.errstate(all="ignore"):
        ties = unseen("ties", tie_lines)
        print_distillation(unseen("ternary", loaded_volatilities), ties)
        print_extraction(ties)


if __name__ == "__main__":
    main()
