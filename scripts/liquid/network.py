"""Fit the network to every kind of measurement at once."""

from dataclasses import dataclass

import jax
import jax.numpy as jnp
import numpy as np
import optax
import pandas as pd

from liquid.misses import MISSES, untamed, water_in_oil
from liquid.problem import Kind, Problem, both_ways
from thermo_udfs.core.arrays import Array, Indices
from thermo_udfs.prediction.liquid_network import WEIGHTS, pair_terms, towards_mosced

_BATCH = {
    "vle": (256, 5, 1.0),
    "ternary": (12, 8, 0.06),
    "heat": (96, 3, 0.3),
    "limit": (400, 2, 2.5),
    "fitted": (16, 3, 0.03),
    "solubility": (48, 3, 0.2),
    "one liquid": (64, 8, 0.3),
    "ties": (96, 3, 0.3),
    "wet oil": (12, 6, 0.2),
}
"""For each step: how many systems are drawn, how many rows of each, and their weight in the loss."""

_STEPS, _RATE, _DECAY = 2200, 4e-3, 0.1
_WIDTH, _TRAITS = 128, 32
_DROPPED = 0.1
"""The share of units left out of each step. A compound's own traits go as often, since most have none."""
_KNEE = 6.0
"""Beyond this many times the usual scatter, a miss counts less and less."""
_SCALES = np.array([[0.5, 0.25, 0.08], [1.0, 0.3, 0.05], [0.15, 0.05, 0.01], [1.0, 0.0, 0.0]], np.float32)
"""The usual size of each output, by term in T."""


@dataclass(frozen=True)
class Network:
    weights: dict[str, Array]
    traits: Array
    """A row for each compound of the library; likewise `sizes`."""
    sizes: Array


class _Draw:
    """Draws systems, favouring those with many rows by a power; and within each, its sets nearly evenly."""

    def __init__(self, table: pd.DataFrame, favour: float) -> None:
        systems, _ = pd.factorize(table.system)
        chance = 1 / table.groupby(["system", "set"])["T"].transform("size").to_numpy() ** 0.7
        self._rows = np.cumsum(chance / np.bincount(systems, chance)[systems])
        self._systems = np.cumsum(np.bincount(systems) ** favour)

    def __call__(self, random: np.random.Generator, systems: int, each: int) -> Indices:
        places = np.searchsorted(
            self._systems, self._systems[-1] * (np.arange(systems) + random.random(systems)) / systems
        )
        points = places[:, None] + (np.arange(each) + random.random((systems, each))) / each
        return np.searchsorted(self._rows, points.ravel()).clip(max=len(self._rows) - 1)


def _encoded(weights: dict, own: Array, features: Array, sizes: Array, freedom: float) -> tuple[Array, Array]:
    """Return the compounds' traits and sizes."""
    out = (
        jax.nn.silu(features @ weights["matrixA"] + weights["offsetA"]) @ weights["matrixB"]
        + weights["offsetB"]
    )
    return out[:, 1:] + 0.1 * own, sizes * jnp.exp(freedom * jnp.tanh(out[:, 0] / 2))


def _robust(misses: Array) -> Array:
    return _KNEE * jnp.log1p(jnp.sqrt(misses**2 + 0.25) / _KNEE).sum(1).mean()


def _loss(
    weights: dict, compounds: tuple, masks: Array, shown: Array, pairs: Indices, opinion: tuple, batch: dict
) -> Array:
    traits, sizes = _encoded(weights, weights["own"] * shown, *compounds)
    alone = pair_terms(weights | {"scales": _SCALES}, traits[pairs], sizes[pairs], opinion, jnp, masks)
    terms = towards_mosced(alone, sizes[pairs], opinion, jnp)
    loss = 0.03 * ((alone[:, 4] / _SCALES[2]) ** 2).mean() + 0.2 * _robust(untamed(terms))
    # Fitted to γ∞ with the pull, the network would learn to undo it. Tie lines overstate water in an oil.
    held = 0.7 * jnp.pad(water_in_oil(terms, opinion[-1], 5.0), ((0, 0), (0, 3)))[..., None]
    seen = {"limit": alone, "ties": held * jax.lax.stop_gradient(terms) + (1 - held) * terms}
    for name, (rows, places, members) in batch.items():
        own = both_ways(seen.get(name, terms))[places]
        loss += _BATCH[name][2] * _robust(MISSES[name](rows, own, sizes[members]))
    return loss


_RATES = optax.warmup_cosine_decay_schedule(0, _RATE, _STEPS // 15, _STEPS)
_OPTIMISER = optax.chain(
    optax.zero_nans(),
    optax.clip_by_global_norm(5.0),
    optax.partition(
        {
            True: optax.contrib.muon(lambda step: 2 * _RATES(step), weight_decay=_DECAY),
            False: optax.adamw(_RATES, 0.9, 0.98, weight_decay=_DECAY),
        },
        lambda weights: {name: name.startswith("matrix") and name != "matrix3" for name in weights},
    ),
)


@jax.jit
def _step(weights: dict, state: optax.OptState, *inputs: object) -> tuple[dict, optax.OptState]:
    updates, state = _OPTIMISER.update(jax.grad(_loss)(weights, *inputs), state, weights)
    return optax.apply_updates(weights, updates), state


class Trainer:
    """Fits networks to parts of one problem. Every batch has one shape, so the step is compiled once."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._measured = problem, np.unique(problem.pairs)
        self._places = np.searchsorted(self._measured, np.arange(len(problem.library.sizes)))
        self._opinion = [part.astype(np.float32) for part in problem.opinion]
        self._slots = sum(_BATCH[name][0] * kind.pairs.shape[1] for name, kind in problem.kinds.items())

    def fit(self, kinds: dict[str, Kind], seed: int, sizes: Array | None = None) -> Network:
        """Fit one network to these measurements. With `sizes` given, they stay as they are."""
        library, random = self._problem.library, np.random.default_rng(seed)
        weights = self._start(random)
        state = _OPTIMISER.init(weights)
        draws = {name: _Draw(kind.table, 0.5 if name == "limit" else 0.0) for name, kind in kinds.items()}
        masks = ((random.random((40_000, _WIDTH)) > _DROPPED) / (1 - _DROPPED)).astype(np.float32)
        start, freedom = (library.sizes, 0.4) if sizes is None else (sizes, 0.0)
        compounds = jnp.array(library.features[self._measured]), jnp.array(start[self._measured]), freedom
        for _ in range(_STEPS):
            chosen = {name: draw(random, *_BATCH[name][:2]) for name, draw in draws.items()}
            at = random.integers(len(masks) - 4 * self._slots)
            hidden = (
                masks[at : at + 4 * self._slots].reshape(2, 2, self._slots, -1),
                random.random((len(self._measured), 1)) > _DROPPED,
            )
            weights, state = _step(weights, state, compounds, *hidden, *self._batch(kinds, chosen))
        own = np.zeros((len(start), _TRAITS), np.float32)
        own[self._measured] = weights["own"]
        kept = {name: np.asarray((weights | {"scales": _SCALES})[name]) for name in WEIGHTS}
        return Network(kept, *map(np.asarray, _encoded(weights, own, library.features, start, freedom)))

    def _start(self, random: np.random.Generator) -> dict[str, Array]:
        """Layers A and B turn a compound's features into its traits; 1 to 3 are those of `pair_terms`."""
        features, inputs = self._problem.library.features.shape[1], 3 * _TRAITS + self._opinion[0].shape[-1]
        shapes = {
            "A": (features, _WIDTH),
            "B": (_WIDTH, _TRAITS + 1),
            "1": (inputs, _WIDTH),
            "2": (_WIDTH, _WIDTH),
            "3": (_WIDTH, 18),
        }
        weights = {"own": jnp.zeros((len(self._measured), _TRAITS))}
        for name, shape in shapes.items():
            weights[f"matrix{name}"] = jnp.array(
                random.normal(0, (0.1 if name == "3" else 1) / shape[0] ** 0.5, shape)
            )
            weights[f"offset{name}"] = jnp.zeros(shape[1])
        return weights

    def _batch(self, kinds: dict[str, Kind], chosen: dict[str, Indices]) -> tuple:
        """Return the compounds and inputs of the pairs that these rows need, and the rows."""
        count = len(self._problem.pairs)
        wanted = {name: kinds[name].pairs[rows] for name, rows in chosen.items()}
        needed = np.unique(np.concatenate([numbers.ravel() for numbers in wanted.values()]) % count)
        used, batch = np.resize(needed, self._slots), {}
        for name, rows in chosen.items():
            places = np.searchsorted(needed, wanted[name] % count) + self._slots * (wanted[name] >= count)
            batch[name] = (
                {key: column[rows] for key, column in kinds[name].rows.items()},
                places,
                self._places[kinds[name].compounds[rows]],
            )
        return (
            self._places[self._problem.pairs[used]].T,
            tuple(part[:, used] for part in self._opinion),
            batch,
        )
