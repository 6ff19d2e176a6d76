"""How far the model is from each kind of measurement, in units of its usual scatter. Written in JAX.

Each function takes rows of a table, the `PairTerms` of each row's pairs, shape (n, pairs, 5, 3), and the
sizes of its compounds, shape (n, compounds). It returns a column for each kind of miss.
"""

from collections.abc import Callable

import jax.numpy as jnp
from jax import Array, nn
from jax.lax import cummin, fori_loop, stop_gradient
from jax.scipy.special import logit

from liquid.volatility import bubble
from thermo_udfs.core.activity.extended_wilson import coldness, leaning, ln_gammas, unlikeness
from thermo_udfs.core.constants import R

Rows = dict[str, Array]

_LEAST_CURVATURE = 0.04
"""Of d ln a/d ln x in a liquid that was measured as one. At 0 it would split."""
_LEAST = 1e-4
"""The least mole fraction in a tie line that is believed."""
_FAR_SIDE = jnp.array([0, 0.3, 0.7, 1.2, 1.8, 2.6, 3.6, 5, 7, 10])[:, None]
"""Where the other liquid is looked for, in steps of ln(θ1/θ2)."""
_MIDDLE = jnp.linspace(-1.8, 1.8, 7)[:, None]
"""Where an unstable liquid is looked for, likewise."""
_FLASH_STEPS = 10
_PLANE = jnp.array([[1, -1, 0], [1, 1, -2]]) / jnp.sqrt(jnp.array([[2], [6]]))
"""Two directions in the triangle of compositions."""


def _at(T: Array, terms: Array) -> list[list[Array]]:
    first, second = coldness(T, jnp.log)
    return [[a + b * first + c * second for a, b, c in pair] for pair in terms.transpose(1, 2, 3, 0)]


def ln_gamma(x: list[Array], T: Array, terms: Array, sizes: Array) -> list[Array]:
    """Return ln γ of a binary or ternary. x and T may have further axes in front of the rows'."""
    values = _at(T, terms)
    if len(x) == 2:
        pairs = [(0, 1, values[0], [1.0, -1.0])]
    else:
        ab, ac, bc = stop_gradient(unlikeness(terms[:, :, 0, 0], terms[:, :, 1, 0])).T
        pairs = [
            (0, 1, values[0], [1.0, -1.0, leaning(ac, bc)]),
            (0, 2, values[1], [1.0, leaning(ab, bc), -1.0]),
            (1, 2, values[2], [leaning(ab, ac), 1.0, -1.0]),
        ]
    return ln_gammas(x, list(sizes.T), iter(pairs), jnp.exp, jnp.log)


def _binary(x1: Array, T: Array, terms: Array, sizes: Array) -> list[Array]:
    return ln_gamma([x1, 1 - x1], T, terms, sizes)


def fractions(rows: Rows, count: int) -> list[Array]:
    """Return the mole fractions of a binary or a ternary."""
    return [rows["x1"], 1 - rows["x1"]] if count == 2 else [rows[f"x{i}"] for i in "123"]


def boiling(rows: Rows, terms: Array, sizes: Array) -> tuple[Array, list[Array]]:
    """Return the bubble pressure and the vapour."""
    x = fractions(rows, sizes.shape[1])
    found = ln_gamma(x, rows["T"], terms, sizes)
    return bubble([a * jnp.exp(b.clip(max=25)) for a, b in zip(x, found, strict=True)], rows)


def _vapour_liquid(rows: Rows, terms: Array, sizes: Array) -> Array:
    P, y = boiling(rows, terms, sizes)
    measured = [rows["y1"]] if len(y) == 2 else [rows[f"y{i}"] for i in "123"]
    misses = [jnp.log(P / rows["P"]) / 0.012]
    for found, given in zip(y, measured, strict=False):
        known = jnp.nan_to_num(given)
        misses.append(~jnp.isnan(given) * (found - known) / (0.003 + 0.028 * known * (1 - known)))
    return jnp.stack(misses, 1) / rows["scatter"][:, None]


def heat(rows: Rows, terms: Array, sizes: Array) -> Array:
    """Return the heat of mixing, in J/mol."""
    x, T = rows["x1"], rows["T"]
    first, second = _binary(x, jnp.stack([T - 1, T + 1]), terms, sizes)
    cold, warm = x * first + (1 - x) * second
    return R * T * T * (cold - warm) / 2


def _heat(rows: Rows, terms: Array, sizes: Array) -> Array:
    return ((heat(rows, terms, sizes) - rows["heat"]) / (50 + 0.02 * abs(rows["heat"])))[:, None]


def _limit(rows: Rows, terms: Array, sizes: Array) -> Array:
    return ((_at(rows["T"], terms)[0][0] - rows["ln_gamma"]) / rows["scatter"])[:, None]


def _fitted(rows: Rows, terms: Array, sizes: Array) -> Array:
    """Parameters fitted to boiling points say little of a dilute component."""
    x = rows["x1"]
    first, second = _binary(x, rows["T"], terms, sizes)
    misses = jnp.stack([first - rows["ln_gamma1"], second - rows["ln_gamma2"]], 1)
    return misses / (0.03 + 0.15 * jnp.stack([1 - x, x], 1) ** 4)


def _solubility(rows: Rows, terms: Array, sizes: Array) -> Array:
    """A saturated liquid's tangent just touches the Gibbs energy on the far side of the gap."""
    x, T, shift = rows["x1"], rows["T"], stop_gradient(jnp.log(sizes[:, 0] / sizes[:, 1]))
    own = logit(x) + shift
    first, second = _binary(x, T, terms, sizes)
    tangent = jnp.log(x) + first, jnp.log1p(-x) + second

    def distance(s: Array) -> Array:
        ends = zip((s, -s), _binary(nn.sigmoid(s), T, terms, sizes), tangent, strict=True)
        return sum(nn.sigmoid(end) * (nn.log_sigmoid(end) + value - plane) for end, value, plane in ends)

    nearest = (0.35 * abs(own)).clip(max=0.8) + (0.7 - abs(own)).clip(min=0)
    trials = jnp.where(own < 0, 1, -1) * (nearest + _FAR_SIDE) - shift
    far = jnp.take_along_axis(trials, stop_gradient(distance(trials)).argmin(0, keepdims=True), 0)[0]
    # This scale turns the distance roughly into a miss in ln(x1/x2).
    scale = abs(nn.sigmoid(far) - x) * (0.08 + jnp.tanh(own / 2) ** 2)
    # Near a critical solution temperature that distance is slight whether or not the model splits.
    least = curvature({"x1": nn.sigmoid(_MIDDLE - shift), "T": T}, terms, sizes).min(axis=0)
    return jnp.stack([distance(far) / scale / 0.15, nn.relu(least + _LEAST_CURVATURE / 2) / 0.03], 1)


def curvature(rows: Rows, terms: Array, sizes: Array) -> Array:
    """Return d ln a/d ln x, which is 1 in an ideal liquid and 0 where a liquid becomes unstable."""
    s = jnp.stack([logit(rows["x1"]) + step for step in (-0.05, 0.05)])
    first, second = _binary(nn.sigmoid(s), rows["T"], terms, sizes)
    low, high = first - second
    return 1 + (high - low) / 0.1


def _one_liquid(rows: Rows, terms: Array, sizes: Array) -> Array:
    return (nn.relu(_LEAST_CURVATURE - curvature(rows, terms, sizes)) / 0.02)[:, None]


def _flashed(ends: Array, T: Array, terms: Array, sizes: Array) -> Array:
    """Return the two liquids after some steps of a flash from the amounts `ends`, shape (3, 2, n)."""

    def amounts(ratios: Array) -> Array:
        return ends.mean(1, keepdims=True) * nn.sigmoid(jnp.stack([ratios, -ratios], 1))

    def step(_: int, ratios: Array) -> Array:
        total = amounts(ratios).sum(0)
        found = jnp.stack(ln_gamma(list(amounts(ratios) / total), T, terms, sizes))
        return 0.2 * ratios + 0.8 * (jnp.log(total[0] / total[1]) + found[:, 1] - found[:, 0])

    last = amounts(fori_loop(0, _FLASH_STEPS, step, jnp.log(ends[:, 0] / ends[:, 1])))
    return last / last.sum(0)


def _brittle(ends: Array, T: Array, terms: Array, sizes: Array) -> Array:
    """Return, in a row for each of two liquids, how far it falls short of being safely stable.

    The determinant of d ln a/d ln x is 1 in an ideal liquid. It may rightly vanish where the two ends meet.
    """
    steps = 0.05 * jnp.array([[1, -1, 0, 0], [0, 0, 1, -1], [0, 0, 0, 0]])[..., None, None]
    found = jnp.stack(ln_gamma(list(nn.softmax(jnp.log(ends)[:, None] + steps, axis=0)), T, terms, sizes))
    rises = (found[:, ::2] - found[:, 1::2]) / 0.1
    (a, b), (c, d) = rises[:2] - rises[2]
    apart = stop_gradient(abs(ends[:, 0] - ends[:, 1]).max(axis=0) / 0.6).clip(max=1)
    return nn.relu(_LEAST_CURVATURE * apart**2 - (1 + a) * (1 + d) + b * c) / 0.02


def _wet_oil(rows: Rows, terms: Array, sizes: Array) -> Array:
    """An oil with an alcohol stays one liquid beside water, of which there is too little to strip it.

    The γ∞ of water and the oil are kept out of it, or the oil would be made to dissolve more water.
    """
    x, terms = rows["x2"], terms.at[:, 1, :2].set(stop_gradient(terms[:, 1, :2]))
    aqueous = jnp.array([[0.97], [0.03], [_LEAST]]) * (0.05 + 0.6 * x**2)
    oily = jnp.stack([0.3 * x, x * (1 - 0.3 * x), (1 - x) * (1 - 0.3 * x)])
    ends = _flashed(jnp.stack([aqueous, oily], 1), rows["T"], terms, sizes)
    return _brittle(ends, rows["T"], terms, sizes)[1:].T


def _tie_lines(rows: Rows, terms: Array, sizes: Array) -> Array:
    """A flash of the midpoint gives the measured ends, and neither splits again.

    That hardly sees traces, and gives no lead where the model does not split. So the activities should be
    equal too, and the Gibbs energy at the midpoint above the tie line.
    """
    ends = [jnp.stack([rows[f"x{i}_I"], rows[f"x{i}_II"]]).clip(min=_LEAST) for i in "123"]
    x = [jnp.concatenate([both, both.mean(0, keepdims=True)]) for both in ends]
    ln_a = [jnp.log(a) + b for a, b in zip(x, ln_gamma(x, rows["T"], terms, sizes), strict=True)]
    scatter = [2 * jnp.sqrt(0.06**2 + ((0.003 / both) ** 1.4).sum(0)) for both in ends]
    misses = []
    for a, both, size in zip(ln_a, ends, scatter, strict=True):
        # A fraction that was reported as 0 may be anything below the least one.
        lowest, highest = jnp.where(both[1] > _LEAST, -jnp.inf, 0), jnp.where(both[0] > _LEAST, jnp.inf, 0)
        misses.append((a[0] - a[1]).clip(lowest, highest) / size)
    hump = sum(a[2] * b[2] - (a[0] * b[0] + a[1] * b[1]) / 2 for a, b in zip(x, ln_a, strict=True))
    length = sum((both[0] - both[1]) ** 2 for both in ends) / 2
    flashed = _flashed(jnp.stack(ends), rows["T"], terms, sizes)
    misses += list(jnp.tensordot(_PLANE, flashed - jnp.stack(ends), 1).reshape(4, -1) / 0.012)
    misses += list(0.3 * _brittle(flashed, rows["T"], terms, sizes))
    return jnp.stack([*misses, nn.relu(0.05 * length**2 - hump) / (0.02 * length + 0.001)], 1)


def water_in_oil(terms: Array, in_water: Array, least: float) -> Array:
    """Tell which of each pair's two ln γ∞ is water's, and above `least`. `in_water` is that of `Opinions`."""
    return (in_water[::-1].T > 0) & (terms[:, :2, 0] > least)


def untamed(terms: Array) -> Array:
    """Return by how much each pair's ln γ∞ grows, or passes through 0, from 420 to 650 K.

    Few measurements are that hot, and the equation of state needs a liquid that fades towards ideal there.
    """
    warm, hot = (jnp.stack(_at(jnp.array(T), terms[:, None])[0][:2], 1) for T in (420.0, 650.0))
    return (nn.relu(hot - warm.clip(min=0) - 0.3) + nn.relu(warm.clip(max=0) - 0.2 - hot)) / 0.3


def second_gap(terms: Array, sizes: Array) -> Array:
    """Return how clearly each pair has a stable stretch between two unstable ones, at 25, 100 and 175 °C."""
    s = jnp.linspace(-4.5, 4.5, 13)[:, None, None] - stop_gradient(jnp.log(sizes[:, 0] / sizes[:, 1]))
    first, second = _binary(nn.sigmoid(s), jnp.array([[298.15], [373.15], [448.15]]), terms, sizes)
    bend = 1 + jnp.diff(first - second, axis=0) / 0.75
    worst = jnp.maximum(cummin(bend), cummin(bend, reverse=True))
    return (nn.relu(jnp.minimum(-worst, bend + 0.1)).max(axis=0) / 0.02).T


MISSES: dict[str, Callable[[Rows, Array, Array], Array]] = {
    "vle": _vapour_liquid,
    "ternary": _vapour_liquid,
    "heat": _heat,
    "limit": _limit,
    "fitted": _fitted,
    "solubility": _solubility,
    "one liquid": _one_liquid,
    "ties": _tie_lines,
    "wet oil": _wet_oil,
}
