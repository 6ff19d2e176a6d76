"""The screened measurements as arrays, with every pair numbered."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pandas as pd
from gamma_inf.measurements import FOLDS, fold_of

from liquid.library import Library, build_library, candidates
from liquid.measurements import SANDER, Report, Tables, among, pair_names
from liquid.misses import MISSES
from liquid.mosced_folds import Folds, mosced_folds
from liquid.rules import GOOD_FIT, screen
from liquid.wet_oils import wet_oils
from thermo_udfs.core.activity.extended_wilson import SWAPPED
from thermo_udfs.core.arrays import Array, Indices
from thermo_udfs.prediction.liquid_experts import Opinions, by_groups, by_mosced, opinions

_WIDEST_STEP = 0.2
"""A set with no wider step in x shows that the pair is one liquid throughout."""
_SLIGHT_DIP = 0.03
"""In ln a. NRTL, fitted to a pair that nearly splits, often does split by this little."""
_GRID = 1 / (1 + np.exp(-np.linspace(-3.5, 3.5, 15)))


def _with_one_liquid(tables: Tables) -> Tables:
    """Add the states in which a pair was seen as one liquid, unless others saw it split near that T."""
    ties = tables["ties"]
    edges = [
        pd.DataFrame({"pair": pair_names(ties[a], ties[b]), "T": ties["T"]})[
            ties[f"x{k}_I"] + ties[f"x{k}_II"] < 0.002
        ]
        for a, b, k in (("a", "b", 3), ("a", "c", 2), ("b", "c", 1))
    ]
    split = pd.concat([tables["solubility"][["pair", "T"]], *edges]).groupby("pair")["T"].agg(["min", "max"])
    seen = []
    vle, fitted = tables["vle"], tables["fitted"].assign(set=lambda table: table.pair)
    steps = (np.log(fitted.x1) + fitted.ln_gamma1).groupby(fitted.pair).diff()
    rises = steps.groupby(fitted.pair).transform("min") > -_SLIGHT_DIP
    for table in (vle[vle.misfit < GOOD_FIT], fitted[rises], tables["heat"], tables["density"]):
        repeats = table.groupby(["set", table["T"].round(1)]).x1.transform("size")
        for _, rows in table.groupby(["set", table["T"].round(1).where(repeats > 4, 0)]):
            x, T = rows.x1.to_numpy(), rows["T"].to_numpy()
            order = np.argsort(x)
            if np.diff(x[order], prepend=0, append=1).max() < _WIDEST_STEP:
                first = rows.iloc[0]
                seen += [
                    (first["set"], first.paper, first.a, first.b, first.pair, *state)
                    for state in zip(_GRID, np.interp(_GRID, x[order], T[order]), strict=True)
                ]
    states = pd.DataFrame(seen, columns=["set", "paper", "a", "b", "pair", "x1", "T"])
    states = pd.concat([states.assign(ternary=""), *_near_sides(ties)], ignore_index=True)
    low, high = (states.pair.map(split[end]) for end in ("min", "max"))
    return tables | {"one liquid": states[~states["T"].between(low - 25, high + 25)]}


def _near_sides(ties: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield the ends of tie lines that are nearly binary, where it is the third compound that parts them."""
    ends = [ties.filter(regex=f"_{phase}$").to_numpy().T for phase in ("I", "II")]
    for (i, j, k), (x, other) in product([(0, 1, 2), (0, 2, 1), (1, 2, 0)], (ends, ends[::-1])):
        a, b = ties["abc"[i]], ties["abc"[j]]
        rows = ties[["set", "paper", "T"]].assign(a=a, b=b, pair=pair_names(a, b), ternary=system_names(ties))
        is_binary = (x[k] < 0.02) & (np.minimum(x[i], x[j]) > 0.1) & (other[k] > np.maximum(5 * x[k], 0.015))
        yield rows.assign(x1=x[i] / (x[i] + x[j] + 1e-12))[is_binary]


def system_names(table: pd.DataFrame) -> list[str]:
    """Name each row's mixture, in whatever order its compounds are given."""
    return list(
        map(" ".join, np.sort(table[[name for name in "abc" if name in table]].to_numpy(str), axis=1))
    )


@dataclass(frozen=True)
class Kind:
    """One kind of measurement. Rows are sorted by system."""

    table: pd.DataFrame
    rows: dict[str, Array]
    compounds: Indices
    pairs: Indices
    """For each row, the places of its pairs in the result of `both_ways`."""

    def take(self, chosen: Indices) -> "Kind":
        return Kind(
            self.table.iloc[chosen],
            {k: v[chosen] for k, v in self.rows.items()},
            self.compounds[chosen],
            self.pairs[chosen],
        )


@dataclass(frozen=True)
class Problem:
    library: Library
    pairs: Indices
    """The library's rows of each measured pair, the lower first."""
    folds: Indices
    opinion: Opinions
    """The network's inputs for each pair, from a MOSCED that has not seen it."""
    kinds: dict[str, Kind]

    @cached_property
    def numbers(self) -> dict[str, int]:
        """The place of each pair in `pairs`, by its name."""
        names = np.array([compound.cas for compound in self.library.compounds])
        return {" ".join(sorted(both)): number for number, both in enumerate(names[self.pairs])}

    def pair_fold(self, pair: str) -> int:
        """Return the fold that holds out a pair's binary data."""
        return self.folds[self.numbers[pair]] if pair in self.numbers else fold_of(*pair.split())

    def ternary_folds(self, systems: pd.Series) -> pd.Series:
        """Deal ternaries into folds that keep their pairs' binary data, which a user has too."""

        def fold(system: str) -> int:
            taken = {self.pair_fold(" ".join(both)) for both in combinations(system.split(), 2)}
            free = sorted(set(range(FOLDS)) - taken)
            return free[text_number(system) % len(free)]

        return systems.map({system: fold(system) for system in systems.unique()})


def text_number(name: str) -> int:
    """Return a number that depends on nothing but the text."""
    return int(hashlib.sha256(name.encode()).hexdigest(), 16)


def both_ways(terms: Array) -> Array:
    """Append each pair's terms with its compounds swapped."""
    return terms.__array_namespace__().concat([terms, terms[:, SWAPPED]])


def prepare(tables: Tables, folder: Path, work: Path, report: Report) -> Problem:
    """Screen the tables, and number their compounds and pairs."""
    tables = screen(tables, {compound.cas for compound in candidates()}, report)
    members = (
        table[name][table["set"] != SANDER] for table in tables.values() for name in "abc" if name in table
    )
    library = build_library(set(pd.concat(members)))
    tables = {kind: table[among(table, library.rows)] for kind, table in tables.items()}
    tables = _with_one_liquid(tables)
    tables["wet oil"] = wet_oils(library, {kind: tables[kind] for kind in MISSES if kind in tables})
    return _numbered(library, tables, mosced_folds(folder, work))


def _numbered(library: Library, tables: Tables, mosced: Folds) -> Problem:
    rows, count = library.rows, len(library.compounds)
    tables = {kind: _prepared(kind, tables[kind]) for kind in MISSES}
    members = {
        kind: np.column_stack([table[name].map(rows).to_numpy(int) for name in "abc" if name in table])
        for kind, table in tables.items()
    }
    ends = {
        kind: np.array([m[:, both] for both in combinations(range(m.shape[1]), 2)])
        for kind, m in members.items()
    }
    codes = {kind: (e.min(axis=2) * count + e.max(axis=2)).T for kind, e in ends.items()}
    known = np.unique(np.concatenate([code.ravel() for code in codes.values()]))
    pairs = np.column_stack(divmod(known, count))
    kinds = {
        kind: Kind(
            table,
            {name: column.to_numpy(np.float32) for name, column in table.select_dtypes("number").items()},
            members[kind],
            np.searchsorted(known, codes[kind]) + len(known) * (ends[kind][..., 0] > ends[kind][..., 1]).T,
        )
        for kind, table in tables.items()
    }
    models, mosced_rows, mosced_pairs = mosced
    names = [frozenset(library.compounds[row].cas for row in both) for both in pairs]
    folds = np.array([mosced_pairs.get(both, fold_of(*both)) for both in names])
    in_mosced = np.array([mosced_rows.get(compound.cas, -1) for compound in library.compounds])[pairs]
    unseen = np.zeros((len(pairs), 2, 5))
    for fold, model in enumerate(models):
        unseen[folds == fold] = by_mosced(model, *in_mosced[folds == fold].T)
    return Problem(library, pairs, folds, opinions(by_groups(library.compounds, *pairs.T), unseen), kinds)


def _prepared(kind: str, table: pd.DataFrame) -> pd.DataFrame:
    """Name each row's system, and say how much it scatters."""
    table = table.assign(system=system_names(table), scatter=1.0)
    if kind == "vle":
        table["scatter"] = np.hypot(1, table.misfit / 0.012)
    if kind == "limit":
        table["system"] = table.a + " in " + table.b
        table["scatter"] = (0.05 + 0.008 * table.ln_gamma.abs()) * np.where(table["set"] == SANDER, 4, 1)
    return table.sort_values(["system", "set"], kind="stable").reset_index(drop=True)
