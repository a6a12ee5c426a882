"""Five distributions of positive values, fitted and chosen by AIC for many samples at once.

A bootstrap repeats the choice thousands of times, and SciPy's `fit` takes milliseconds a call.
SciPy evaluates the distributions, and its fits are the tests' reference.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special, stats

from dronelib.methods.core.arrays import Array, require_choice
from dronelib.methods.statistics.distributions import fit_gamma


def _mean(x: Array) -> Array:
    return x.mean(axis=-1, keepdims=True)


def _fit_weibull(x: Array) -> tuple[Array, Array]:
    logs = np.log(x / x.max(axis=-1, keepdims=True))
    shape = 1 / _mean(-logs)  # below the root, from where Newton's method rises to it
    for _ in range(25):
        weights = special.softmax(shape * logs, axis=-1) * x.shape[-1]
        first, second = _mean(weights * logs), _mean(weights * logs**2)
        shape = shape - (first - _mean(logs) - 1 / shape) / (second - first**2 + shape**-2)
    return shape, x.max(axis=-1, keepdims=True) * _mean(np.exp(shape * logs)) ** (1 / shape)


def _fit_logistic(x: Array) -> tuple[Array, Array]:
    location, scale = _mean(x), x.std(axis=-1, keepdims=True) * 0.55
    for _ in range(60):  # Fisher scoring
        z = (x - location) / scale
        pull = np.tanh(z / 2)
        location, scale = location + 2 * scale * _mean(pull), scale * _mean(z * pull) ** 0.7
    return location, scale


LAWS: dict[str, tuple[tuple[str, ...], Callable[..., Any], Callable[..., Any]]] = {
    "log-normal": (
        ("μ", "σ"),
        lambda x: (_mean(np.log(x)), np.log(x).std(axis=-1, keepdims=True)),
        lambda mu, sigma: (stats.lognorm, (sigma, 0, np.exp(mu))),
    ),
    "exponential": (
        ("λ",),
        lambda x: (1 / _mean(x), _mean(x) * np.nan),
        lambda rate, _: (stats.expon, (0, 1 / rate)),
    ),
    "Weibull": (
        ("shape", "scale"),
        _fit_weibull,
        lambda k, scale: (stats.weibull_min, (k, 0, scale)),
    ),
    "gamma": (("shape", "scale"), fit_gamma, lambda k, scale: (stats.gamma, (k, 0, scale))),
    "logistic": (("location", "scale"), _fit_logistic, lambda *p: (stats.logistic, p)),
}
"""Each family's parameter names, its fit, and its SciPy distribution with the arguments for it."""


@dataclass(frozen=True)
class Marginals:
    """Distributions of a positive quantity, such as a drought's duration.

    Parameters
    ----------
    law
        The name of each one's family.
    first, second
        Its parameters, over (..., 1) so that they broadcast against values.
    """

    law: Array
    first: Array
    second: Array

    @classmethod
    def of(cls, law: str, first: float, second: float = np.nan) -> "Marginals":
        """One distribution from its parameters.

        Parameters
        ----------
        law
            "log-normal", "exponential", "Weibull", "gamma" or "logistic".
        first, second
            For the log-normal, μ and σ of the logarithms. For the exponential, the rate λ alone.
            For the Weibull and the gamma, the shape and the scale. For the logistic, the location
            and the scale.
        """
        require_choice("law", law, LAWS)
        return cls(*map(np.array, (law, first, second)))

    def cdf(self, x: ArrayLike) -> Array:
        """P(X ≤ `x`)."""
        law, first, second, values = np.broadcast_arrays(self.law, self.first, self.second, x)
        result = np.empty(values.shape)
        for name in np.unique(self.law):
            here = law == name
            distribution, arguments = LAWS[name][2](first[here], second[here])
            result[here] = distribution.cdf(values[here], *arguments)
        return result

    def __str__(self) -> str:
        values = zip(
            LAWS[self.law.item()][0], (self.first.item(), self.second.item()), strict=False
        )
        return f"{self.law.item()} ({', '.join(f'{name} = {value:.2f}' for name, value in values)})"


def fit_marginals(samples: Array, laws: tuple[str, ...] = tuple(LAWS)) -> Marginals:
    """Fit several families by maximum likelihood, and choose for each sample the one of least AIC.

    Parameters
    ----------
    samples
        Positive values along the last axis, with no NaN and not all equal.
    laws
        Some of "log-normal", "exponential", "Weibull", "gamma" and "logistic".

    Returns
    -------
    `Marginals`, with one distribution for each sample.
    """
    samples = np.asarray(samples, float)
    if not (samples > 0).all() or not (np.ptp(samples, axis=-1) > 0).all():
        raise ValueError("A marginal distribution needs positive values that are not all equal.")
    fits, aic = [], []
    for law in laws:
        names, fit, scipy_form = LAWS[law]
        fits.append(fit(samples))
        distribution, arguments = scipy_form(*fits[-1])
        aic.append(
            2 * len(names) - 2 * distribution.logpdf(samples, *arguments).sum(-1, keepdims=True)
        )
    best = np.nanargmin(aic, axis=0)
    first, second = np.take_along_axis(np.array(fits), best[None, None], axis=0)[0]
    return Marginals(np.array(laws)[best], first, second)
