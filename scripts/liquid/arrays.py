"""Fit the whole model to some of the measurements, and lay it out as the product reads it."""

import numpy as np
import pandas as pd

from liquid.measurements import WATER
from liquid.misses import boiling
from liquid.network import Trainer
from liquid.problem import Kind, Problem, both_ways, text_number
from liquid.refine import refine
from thermo_udfs.core.arrays import Array, Mask
from thermo_udfs.prediction.liquid_network import WEIGHTS, consensus

NETWORKS = 3

_UNKNOWN_PURE_MISS = 0.03
"""What a compound's miss near its pure end is taken to be before any is seen. It counts as one set."""


def held_out(problem: Problem, kind: Kind, fold: int) -> Mask:
    """Tell which rows are of a fold's pairs, or of its ternary systems."""
    if kind.pairs.shape[1] == 3:
        return (problem.ternary_folds(kind.table.system) == fold).to_numpy()
    return problem.folds[kind.pairs[:, 0] % len(problem.pairs)] == fold


def paper_held_out(table: pd.DataFrame, fold: int) -> Mask:
    """Tell which vapour-liquid rows a fold holds out by their paper: a tenth, so that enough are left."""
    return table.paper.isin(
        [name for name in table.paper.unique() if text_number(name) % 10 == fold]
    ).to_numpy()


def without(problem: Problem, fold: int) -> dict[str, Kind]:
    """Return what is left to fit when a fold is held out."""
    found = {}
    for name, kind in problem.kinds.items():
        hidden = held_out(problem, kind, fold) | (
            paper_held_out(kind.table, fold) & (name in ("vle", "one liquid"))
        )
        if "ternary" in kind.table:
            hidden |= (
                (problem.ternary_folds(kind.table.ternary) == fold) & (kind.table.ternary != "")
            ).to_numpy()
        found[name] = kind.take(np.flatnonzero(~hidden))
    return found


def fit_arrays(problem: Problem, trainer: Trainer, kinds: dict[str, Kind]) -> dict[str, Array]:
    """Fit to `kinds`. Every pair is stored: one that is held out, as the networks predict it."""
    networks = [trainer.fit(kinds, 0)]
    networks += [trainer.fit(kinds, seed, networks[0].sizes) for seed in range(1, NETWORKS)]
    sizes = networks[0].sizes.astype(np.float32)
    arrays = {name: np.array([network.weights[name] for network in networks], np.float32) for name in WEIGHTS}
    arrays |= {"traits": np.array([network.traits for network in networks], np.float16), "sizes": sizes}
    return with_pairs(problem, arrays, kinds)


def with_pairs(problem: Problem, arrays: dict[str, Array], kinds: dict[str, Kind]) -> dict[str, Array]:
    """Add to the networks the refined pairs, and what the stated errors need to know of them."""
    count, sizes = len(problem.library.compounds), arrays["sizes"]
    pairs = consensus(arrays, problem.pairs.T, problem.opinion)
    terms = refine(problem, pairs[:, :15].reshape(-1, 5, 3), sizes, kinds)
    vle = kinds["vle"]
    P, y = boiling(vle.rows, both_ways(terms)[vle.pairs], sizes[vle.compounds])
    rows = vle.table.assign(
        miss=np.abs(np.log(P / vle.rows["P"])).clip(max=0.2), number=vle.pairs[:, 0] % len(terms)
    )
    sets = rows.groupby(["number", "set"]).agg(low=("T", "min"), high=("T", "max"), miss=("miss", "mean"))
    boiled = sets.groupby("number").agg(
        sets=("low", "size"), low=("low", "min"), high=("high", "max"), miss=("miss", "mean")
    )
    held = [kind.pairs.ravel() for name, kind in kinds.items() if name != "wet oil"]
    measured = np.unique(np.concatenate(held) % len(terms))
    partners = [
        np.bincount(problem.pairs[numbers].ravel(), minlength=count) for numbers in (measured, boiled.index)
    ]
    return arrays | {
        "cas": np.array([compound.cas for compound in problem.library.compounds], bytes),
        "water": np.array(problem.library.rows[WATER]),
        "partners": np.array(partners, np.int32).T,
        "pure_misses": _pure_misses(rows, vle, np.array(y), count).astype(np.float32),
        "codes": (problem.pairs @ [count, 1]).astype(np.int32),
        "pairs": np.hstack(
            [terms.reshape(-1, 15), pairs[:, 15:], boiled.reindex(range(len(terms)), fill_value=0)]
        ).astype(np.float32),
    }


def _pure_misses(rows: pd.DataFrame, vle: Kind, y: Array, count: int) -> Array:
    """Return each compound's usual miss in pressure where it is nearly pure: its vapour pressure's."""
    ends = [
        rows.assign(compound=vle.compounds[:, i])[(x > 0.8) & (y[i] > 0.7)]
        for i, x in enumerate([rows.x1, 1 - rows.x1])
    ]
    by_set = pd.concat(ends).groupby(["compound", "set"]).miss.mean().groupby("compound")
    pooled = (by_set.median() * by_set.size() + _UNKNOWN_PURE_MISS) / (by_set.size() + 1)
    return pooled.reindex(range(count), fill_value=_UNKNOWN_PURE_MISS).to_numpy()
