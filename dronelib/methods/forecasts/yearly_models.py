"""The canonical vine and the meta-Gaussian model, on plain arrays of probabilities."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import combinations, permutations

import numpy as np
from scipy import special

from dronelib.methods.copulas.bivariate import EDGE, Copulas
from dronelib.methods.copulas.compiled_fit import fit_copulas
from dronelib.methods.core.arrays import Array

VINE_FAMILIES = ("gaussian", "student", "clayton", "frank")

SCORES = np.linspace(-4, 4, 33)
LEVELS = special.ndtr(SCORES)
WEIGHTS = np.exp(-(SCORES**2) / 2) / np.exp(-(SCORES**2) / 2).sum()
"""Quadrature over a forecast's quantiles: the trapezoidal rule in their normal scores."""

OUTPUTS = ("observed", "forecast", "crps", "pit", "drought_probability")
Fit = Callable[[Array, Array, Sequence[str]], Copulas]
Model = Callable[[Array, Array, Array, Array], tuple[Array, Array]]


@dataclass
class _Trees:
    """The pair copulas and conditional margins of all C-vines, each computed once."""

    training: Array
    given: Array
    fit: Fit
    pairs: dict[tuple[int, ...], Copulas] = field(default_factory=dict)
    margins: dict[tuple[int, ...], Array] = field(default_factory=dict)

    def pair(self, a: int, b: int, roots: tuple[int, ...]) -> Copulas:
        """The copula of two variables, given the roots."""
        if (key := (a, b, *roots)) not in self.pairs:
            u, v = self.margin(a, roots), self.margin(b, roots)
            self.pairs[key] = self.fit(u[:, 1:], v[:, 1:], VINE_FAMILIES)[:, None]
        return self.pairs[key]

    def margin(self, variable: int, roots: tuple[int, ...]) -> Array:
        """F(variable | roots), with the case to forecast in column 0 and the training after it."""
        if (key := (variable, *roots)) in self.margins:
            return self.margins[key]
        if roots:
            a, b = sorted((roots[-1], variable))
            u, v = self.margin(a, roots[:-1]), self.margin(b, roots[:-1])
            copula = self.pair(a, b, roots[:-1])
            self.margins[key] = copula.conditional(u, v, given="v" if a == variable else "u")
        else:
            known = variable < len(self.given)
            case = self.given[variable] if known else np.full(self.given.shape[1], np.nan)
            self.margins[key] = np.column_stack([case, self.training[variable]])
        return self.margins[key]


def vine(
    training: Array, given: Array, levels: Array, values: Array, fit: Fit = fit_copulas
) -> tuple[Array, Array]:
    """Condition a C-vine, with the target last and the predictors in the order of least AIC.

    Parameters
    ----------
    training
        Probabilities over (variable, case, year); the target is the last variable.
    given
        The predictors' probabilities to condition on, over (predictor, case).
    levels, values
        Where to evaluate the target's conditional quantile function (level) and its
        conditional distribution (case, value).

    Returns
    -------
    Quantiles on the normal scale (case, level), and probabilities (case, value).
    """
    target, trees = len(given), _Trees(training, given, fit)
    pair, margin = trees.pair, trees.margin
    orders = list(permutations(range(target)))
    aic = [
        sum(
            pair(min(order[i], order[j]), max(order[i], order[j]), order[:i]).aic[:, 0]
            for i, j in combinations(range(target + 1), 2)
        )
        for order in ((*order, target) for order in orders)
    ]
    best = np.array(aic).argmin(axis=0)
    quantiles, probabilities = np.empty((best.size, levels.size)), np.empty(values.shape)
    for number, order in enumerate(orders):
        here = best == number
        steps = [
            (pair(root, target, order[:i])[here], margin(root, order[:i])[here, :1])
            for i, root in enumerate(order)
        ]
        q, p = levels, values[here]
        for copula, u in reversed(steps):
            q = copula.quantile_of_v(q, given_u=u)
        for copula, u in steps:
            p = copula.conditional(u, p, given="u")
        quantiles[here], probabilities[here] = special.ndtri(np.clip(q, EDGE, 1 - EDGE)), p
    return quantiles, probabilities


def meta_gaussian(
    training: Array, given: Array, levels: Array, values: Array
) -> tuple[Array, Array]:
    """Condition a multivariate normal with the training mean and covariance. See `vine`."""
    scores = special.ndtri(training).swapaxes(0, 1)
    centre = scores.mean(axis=-1, keepdims=True)
    covariance = (scores - centre) @ (scores - centre).swapaxes(1, 2) / (scores.shape[-1] - 1)
    slopes = covariance[:, -1:, :-1] @ np.linalg.pinv(covariance[:, :-1, :-1], 1e-10, True)
    mean = (centre[:, -1:] + slopes @ (special.ndtri(given).T[..., None] - centre[:, :-1]))[:, 0]
    variance = (covariance[:, -1:, -1:] - slopes @ covariance[:, :-1, -1:])[:, 0]
    spread = np.sqrt(np.maximum(variance, 1e-12))
    return mean + spread * special.ndtri(levels), special.ndtr(
        (special.ndtri(values) - mean) / spread
    )


YEARLY_MODELS: dict[str, Model] = {"vine": vine, "gaussian": meta_gaussian}


def _tied_blocks(sample: Array) -> Array:
    """The (position, lower edge, upper edge) of each group of tied Gringorten positions."""
    middle, size = np.unique(sample, return_counts=True)
    edges = np.r_[0, size.cumsum()] / sample.size
    return np.array([middle, edges[:-1], edges[1:]]).T[size > 1]


def crps_of_quantiles(quantiles: Array, observed: Array) -> Array:
    r"""The continuous ranked probability score of forecasts given by their quantiles at LEVELS.

    It is twice the mean quantile loss (Laio and Tamea 2007). With q the quantile at level p and y
    the outcome,

    .. math:: \mathrm{CRPS} = 2 \int_0^1 \begin{cases} (1 - p)(q - y) & q > y \\
              p\,(y - q) & q \le y \end{cases} \; dp
    """
    miss = quantiles - observed[..., None]
    loss_if_too_high = (1 - LEVELS) * miss
    loss_if_too_low = LEVELS * -miss
    loss = np.where(miss > 0, loss_if_too_high, loss_if_too_low)
    return 2 * (loss * WEIGHTS).sum(axis=-1)


def predict(
    training: Array, given: Array, outcome: Array, model: Model, threshold: float, levels: Array
) -> Array:
    """The OUTPUTS and then the quantiles at `levels`, over (case, output). See `vine`.

    The models are continuous, but tied targets share one score. So a quantile among tied values
    takes their score, and they count as a drought all together or not at all.
    """
    values = np.column_stack([outcome, np.full(outcome.size, special.ndtr(threshold))])
    tied = np.flatnonzero((np.diff(np.sort(training[-1])) == 0).any(axis=-1))
    blocks = {case: _tied_blocks(training[-1, case]) for case in tied}
    for case, each in blocks.items():
        for middle, low, high in each:
            if low < values[case, 1] < high:
                values[case, 1] = high if middle < values[case, 1] else low
    quantiles, probabilities = model(training, given, np.r_[LEVELS, levels], values)
    for case, each in blocks.items():
        for middle, low, high in special.ndtri(each):
            quantiles[case, (quantiles[case] > low) & (quantiles[case] < high)] = middle
    probabilities[values == 0] = 0
    observed, nodes = special.ndtri(outcome), quantiles[:, : LEVELS.size]
    mean, crps = (nodes * WEIGHTS).sum(axis=1), crps_of_quantiles(nodes, observed)
    return np.column_stack([observed, mean, crps, probabilities, quantiles[:, LEVELS.size :]])
