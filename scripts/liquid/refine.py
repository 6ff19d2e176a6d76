"""Move each measured pair from the networks' prediction to what its own measurements say."""

from collections.abc import Sequence
from functools import partial

import jax
import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.linalg import cg

from liquid.misses import MISSES, Rows, curvature, fractions, ln_gamma, second_gap, untamed, water_in_oil
from liquid.problem import Kind, Problem, both_ways
from thermo_udfs.core.activity.extended_wilson import SWAPPED
from thermo_udfs.core.arrays import Array, Indices
from thermo_udfs.prediction.liquid_experts import Opinions

_FREEDOMS = 100.0, 100.0, 30.0, 10.0, 4.0, 4.0, 4.0, 4.0
"""Of the Student-t loss, in each round. A pair's own sets are heard in full before any is an outlier."""

_FIXED_FREEDOMS = {"one liquid": 400.0, "second gap": 400.0, "wet oil": 400.0, "ties": 4.0, "ternary": 4.0}
"""A false split is never an outlier, and ternary data give way from the start."""

_POINTS_IN_A_SET = {
    "vle": 5,
    "ternary": 3,
    "heat": 4,
    "limit": 2,
    "fitted": 0.7,
    "solubility": 3,
    "one liquid": 30,
    "ties": 3,
    "wet oil": 20,
}
"""The errors within a set go together, so it counts for no more than this many independent points."""

_DEEP_SPLIT, _WELL_MIXED = -0.2, 0.4
"""In `curvature`."""
_SWAPPED = np.arange(15).reshape(5, 3)[SWAPPED].ravel()
_CHUNK = 4096
"""Rows at a time. One size for all spares JAX from compiling again."""
_MISSES = MISSES | {
    "hot": lambda rows, terms, sizes: untamed(terms[:, 0]),
    "second gap": lambda rows, terms, sizes: second_gap(terms, sizes),
}


def spreads(terms: Array, opinion: Opinions, sets: Indices) -> Array:
    """Return, for each pair, the matrix that turns 15 standard normal numbers into a likely error.

    The ends move less where MOSCED is sure of them. A pair moves less the fewer binary sets it has.
    Λ and C move little: binary data hardly tell them apart, while ternaries depend on each. The Λ of water
    in an oil stays where `pair_terms` confines it. So does their C, which tie lines would drive up until
    other ternaries had three liquids.
    """
    size = np.abs(terms[:, :2, 0])
    usual = 0.07 + 0.04 * size + 0.04 * size.min(axis=1, keepdims=True)
    ends = np.minimum(0.7 * usual, 0.6 * opinion.doubt.T)
    shape = np.zeros((len(terms), 5, 5))
    shape[:, :2, :2] = ends[..., None] * np.sqrt([0.8, 0.2]) * [[1, 1], [1, -1]]
    shape[:, 2, 2], shape[:, 3, 3] = np.where(water_in_oil(terms, opinion.in_water, 3.0).T, 0, 0.25)
    shape[:, 4, 4] = np.where(water_in_oil(terms, opinion.in_water, 5.0).any(axis=1), 0, 0.12)
    shape *= np.interp(sets, [0, 1, 4], [0.1, 0.5, 1])[:, None, None]
    return np.einsum("pij,kl->pikjl", shape, np.diag([1, 0.6, 0.25])).reshape(-1, 15, 15)


@partial(jax.jit, static_argnums=0)
def _linearised(name: str, rows: Rows, terms: Array, sizes: Array) -> tuple[Array, Array]:
    """Return the misses, and their derivatives by each row's own terms."""
    misses, back = jax.vjp(lambda own: _MISSES[name](rows, own, sizes), terms)
    ones = (np.broadcast_to(row, misses.shape) for row in np.eye(misses.shape[1], dtype=np.float32))
    return misses, jax.numpy.stack([back(one)[0].reshape(len(terms), -1, 15) for one in ones], 1)


def _evaluated(name: str, kind: Kind, terms: Array, sizes: Array) -> tuple[Array, Array]:
    count = len(kind.pairs)
    chunks = np.resize(np.arange(count), (-(-count // _CHUNK), _CHUNK))
    parts = [
        _linearised(
            name, {k: v[c] for k, v in kind.rows.items()}, terms[kind.pairs[c]], sizes[kind.compounds[c]]
        )
        for c in chunks
    ]
    misses, slopes = (np.concatenate(part)[:count] for part in zip(*parts, strict=True))
    return np.nan_to_num(misses, nan=1e3).clip(-1e3, 1e3).astype(float), np.nan_to_num(
        slopes, posinf=0, neginf=0
    )


def _unsplit(kind: Kind, terms: Array, sizes: Array) -> Kind:
    """Leave out boiling points with an activity plainly above 1: their x is of two liquids together."""
    x = fractions(kind.rows, kind.compounds.shape[1])
    found = ln_gamma(x, kind.rows["T"], both_ways(terms)[kind.pairs], sizes[kind.compounds])
    return kind.take(np.flatnonzero((np.array(x) * np.exp(found)).max(axis=0) < 1.1))


def _believed(kind: Kind, terms: Array, sizes: Array) -> Kind:
    """Leave out a lone set that shows one liquid where the networks, which saw it too, find a deep split."""
    found = curvature(kind.rows, both_ways(terms)[kind.pairs], sizes[kind.compounds])
    pairs = kind.table.assign(found=np.asarray(found)).groupby("pair")
    doubted = (pairs.found.transform("min") < _DEEP_SPLIT) & (pairs["set"].transform("nunique") == 1)
    return kind.take(np.flatnonzero(~doubted))


def _credible(kind: Kind, terms: Array, sizes: Array) -> Kind:
    """Leave out a lone paper's solubilities where the networks, which saw them too, are far from a split."""
    across = kind.rows | {"x1": np.linspace(0.05, 0.95, 10)[:, None]}
    found = curvature(across, both_ways(terms)[kind.pairs], sizes[kind.compounds]).min(axis=0)
    pairs = kind.table.assign(found=np.asarray(found)).groupby("pair")
    doubted = (pairs.found.transform("min") > _WELL_MIXED) & (pairs.paper.transform("nunique") == 1)
    return kind.take(np.flatnonzero(~doubted))


def _sets_by_pair(kinds: dict[str, Kind], names: Sequence[str], count: int) -> Indices:
    """Return how many sets of these kinds hold each pair."""
    pairs = [kinds[name].pairs[~kinds[name].table.duplicated(["system", "set"])].ravel() for name in names]
    return np.bincount(np.concatenate(pairs) % count, minlength=count)


def _shares(kinds: dict[str, Kind], count: int) -> dict[str, Array]:
    """Weigh each row. A pair's own data keep up with the ternaries that hold it, which would else bend it."""
    emphasis, found = (_sets_by_pair(kinds, ("ties", "ternary"), count) / 3).clip(1, 8), {}
    for name, kind in kinds.items():
        in_set, most = kind.table.groupby(["system", "set"])["T"].transform("size"), _POINTS_IN_A_SET[name]
        share = (most / (most + in_set - 1) * min(most, 1)).to_numpy()[:, None]
        found[name] = share * emphasis[kind.pairs % count] if kind.pairs.shape[1] == 1 else share
    return found


def refine(problem: Problem, start: Array, sizes: Array, kinds: dict[str, Kind]) -> Array:
    """Return the most probable terms, by damped Gauss-Newton steps on a Student-t loss."""
    count = len(start)
    kinds = kinds | {name: _unsplit(kinds[name], start, sizes) for name in ("vle", "ternary")}
    kinds["one liquid"] = _believed(kinds["one liquid"], start, sizes)
    kinds["solubility"] = _credible(kinds["solubility"], start, sizes)
    sets = _sets_by_pair(kinds, ("vle", "heat", "limit", "fitted", "solubility"), count)
    spread, shares = spreads(start, problem.opinion, sets), _shares(kinds, count)
    # Several sets may show that the networks' γ∞ are far out. A lone one is more likely wrong itself, and
    # heats or γ∞ do not second what it says of the Gibbs energy in between.
    seconded = (sets > 1) & (_sets_by_pair(kinds, ("vle", "fitted", "solubility"), count) != 1)
    trust = np.where(seconded[:, None] & (np.arange(15) < 6), 3.0, 100.0)
    every = Kind(pd.DataFrame(), {}, problem.pairs, np.arange(count)[:, None])
    for name in ("hot", "second gap"):
        kinds[name], shares[name] = every, np.ones(1)

    def terms_at(z: Array) -> Array:
        return start + (spread @ z[..., None]).reshape(-1, 5, 3)

    def assess(z: Array, patience: float) -> tuple[Array, dict[str, tuple[Array, Array, Array]]]:
        """Return each pair's part of the loss, with the whole of a ternary's; and what a step needs."""
        cost, found = (trust * np.log1p(z**2 / trust)).sum(axis=1), {}
        terms = both_ways(terms_at(z)).astype(np.float32)
        for name, kind in kinds.items():
            misses, slopes = _evaluated(name, kind, terms, sizes)
            freedom = _FIXED_FREEDOMS.get(name) or np.where(seconded[kind.pairs % count], patience, 4.0)
            loss = (shares[name] * freedom * np.log1p(misses**2 / freedom)).sum(axis=1)
            cost += sum(np.bincount(pairs % count, loss, count) for pairs in kind.pairs.T)
            found[name] = misses, slopes, np.sqrt(shares[name] / (1 + misses**2 / freedom))
        return cost, found

    scaled = sparse.csr_array(sparse.bsr_array((spread, np.arange(count), np.arange(count + 1))))
    scaled.eliminate_zeros()
    z, damping = np.zeros((count, 15)), np.full(count, 0.5)
    for patience in _FREEDOMS:
        cost, state = assess(z, patience)
        stiffness = 1 / (1 + z**2 / trust)
        normal, gradient = sparse.diags_array((stiffness + damping[:, None]).ravel()), (stiffness * z).ravel()
        total, pull = 0, 0
        for name, (misses, slopes, root) in state.items():
            row, column = np.nonzero(misses)
            pairs, slopes, root = kinds[name].pairs[row], slopes[row, column], root[row, column]
            slopes = (
                np.where((pairs >= count)[..., None], slopes[..., _SWAPPED], slopes) * root[:, None, None]
            )
            places = 15 * (pairs[..., None] % count) + np.arange(15)
            design = sparse.csr_array(
                (slopes.ravel(), places.ravel(), np.arange(len(row) + 1) * 15 * pairs.shape[1]),
                (len(row), z.size),
            )
            design.eliminate_zeros()
            total, pull = total + design.T @ design, pull + design.T @ (misses[row, column] * root)
        step = _solve(normal + scaled.T @ total @ scaled, gradient + scaled.T @ pull).reshape(-1, 15)
        better = assess(z - step, patience)[0] <= cost + 1e-3
        z, damping = z - step * better[:, None], np.where(better, damping / 3, damping * 10 + 3)
    return terms_at(z)


def _solve(normal: sparse.csr_array, gradient: Array) -> Array:
    """Solve by conjugate gradients. Only ternaries join the pairs' blocks, whose inverses guide it."""
    blocks = sparse.bsr_array(sparse.csr_array(normal), blocksize=(15, 15))
    rows = np.repeat(np.arange(len(blocks.indptr) - 1), np.diff(blocks.indptr))
    diagonal = np.linalg.inv(blocks.data[blocks.indices == rows])
    guide = sparse.bsr_array((diagonal, np.arange(len(diagonal)), np.arange(len(diagonal) + 1)))
    return cg(blocks, gradient, M=guide, rtol=1e-4, maxiter=100)[0]
