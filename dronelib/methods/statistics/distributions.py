"""The distributions behind a standardized index, fitted to many samples at once.

A sample lies along the last axis and may hold NaN. Parameters come back along that axis, and
broadcast against it. SciPy and lmoments3 fit one sample a call, which on a grid costs far more
than the index itself (docs/performance.md); they are the tests' references.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from dronelib.methods.core.arrays import Array
from dronelib.methods.statistics.incomplete_gamma import gamma_cdf
from dronelib.methods.statistics.ranks import count

Parameters = tuple[Array, ...]


def mean(sample: Array) -> Array:
    """The mean of the known values; NaN, without a warning, where there are none."""
    with np.errstate(invalid="ignore"):
        return np.nansum(sample, axis=-1, keepdims=True) / count(sample)


def l_moments(sample: Array, orders: int = 3) -> Parameters:
    r"""The unbiased L-moments of samples (Hosking and Wallis 1997).

    .. math:: \ell_1 = b_0, \quad \ell_2 = 2b_1 - b_0, \quad \ell_3 = 6b_2 - 6b_1 + b_0

    where b₀, b₁ and b₂ are the probability weighted moments of the sorted sample.

    Parameters
    ----------
    sample
        Values along the last axis. NaN is left out.
    orders
        How many L-moments to give: 2, 3 or 4.

    Returns
    -------
    The mean ℓ₁ and the L-scale ℓ₂, in the sample's unit; then the L-skewness ℓ₃/ℓ₂ and the
    L-kurtosis ℓ₄/ℓ₂. Each keeps the last axis, with a length of one.
    """
    ordered = np.nan_to_num(np.sort(sample, axis=-1))
    n, below = count(sample), np.arange(sample.shape[-1])
    weight, b = 1 / n, []
    for order in range(orders):
        b.append((weight * ordered).sum(axis=-1, keepdims=True))
        weight = weight * (below - order) / (n - 1 - order)
    moments = [b[0], 2 * b[1] - b[0]]
    if orders > 2:
        moments.append((6 * b[2] - 6 * b[1] + b[0]) / moments[1])
    if orders > 3:
        moments.append((20 * b[3] - 30 * b[2] + 12 * b[1] - b[0]) / moments[1])
    return tuple(moments)


def _thom_shape(gap: Array) -> Array:
    gap = np.maximum(gap, 1e-16)  # a constant sample's gap is zero, and can round to below it
    return (1 + np.sqrt(1 + 4 * gap / 3)) / (4 * gap)


def gamma_shape(gap: Array) -> Array:
    """Solve ln a - ψ(a) = gap, the gamma's likelihood equation, by Newton's method in 1/a."""
    shape = np.array(_thom_shape(gap))
    refined = (shape > 0) & (shape < 1e4)  # beyond, Thom's value is exact to rounding
    a, gap = shape[refined], np.asarray(gap)[refined]
    for _ in range(4):
        excess = np.log(a) - special.digamma(a) - gap
        a = 1 / (1 / a + excess / (a - a**2 * special.zeta(2, a)))
    shape[refined] = a
    return shape


def fit_gamma(sample: Array, method: str = "mle") -> Parameters:
    """Shape and scale, by likelihood, Thom's (1958) approximation to it, or L-moments."""
    centre = mean(sample)
    if method == "lmoments":  # rational approximations of Hosking (1990)
        cv = l_moments(sample, 2)[1] / centre
        z, w = np.pi * cv**2, 1 - cv
        shape = np.where(
            cv < 0.5,
            (1 - 0.3080 * z) / (z - 0.05812 * z**2 + 0.01765 * z**3),
            (0.7213 * w - 0.5947 * w**2) / (1 - 2.1817 * w + 1.2113 * w**2),
        )
    else:
        gap = np.log(centre) - mean(np.log(sample))
        shape = _thom_shape(gap) if method == "thom" else gamma_shape(gap)
    return shape, centre / shape


def _fit_pearson3(sample: Array, method: str) -> Parameters:
    """Mean, standard deviation and skew by L-moments (Hosking and Wallis 1997, A.9)."""
    l1, l2, t3 = l_moments(sample)
    size = np.clip(np.abs(t3), 1e-5, 1 - 1e-5)  # the normal is the limit at zero
    z, w = 3 * np.pi * size**2, 1 - size
    shape = np.where(
        size < 1 / 3,
        (1 + 0.2906 * z) / (z + 0.1882 * z**2 + 0.0442 * z**3),
        (0.36067 * w - 0.59567 * w**2 + 0.25361 * w**3)
        / (1 - 2.78861 * w + 2.56096 * w**2 - 0.77045 * w**3),
    )
    deviation = l2 * np.sqrt(np.pi * shape) / special.poch(shape, 0.5)
    return l1, deviation, np.copysign(2 / np.sqrt(shape), t3)


def _pearson3_cdf(x: Array, centre: Array, deviation: Array, skew: Array) -> Array:
    shape = 4 / skew**2
    z = (x - centre) / deviation
    lower = special.gammainc(shape, np.maximum(shape + 2 * z / skew, 0))
    return np.where(np.abs(skew) < 1e-3, special.ndtr(z), np.where(skew > 0, lower, 1 - lower))


def _pearson3_ppf(p: Array, centre: Array, deviation: Array, skew: Array) -> Array:
    shape = 4 / skew**2
    z = (special.gammaincinv(shape, np.where(skew > 0, p, 1 - p)) - shape) * skew / 2
    return centre + deviation * np.where(np.abs(skew) < 1e-3, special.ndtri(p), z)


def _fit_loglogistic(sample: Array, method: str) -> Parameters:
    """Location, scale and shape in Hosking's generalized logistic form, which takes any skew."""
    l1, l2, t3 = l_moments(sample)
    shape = np.where(np.abs(t3) < 1e-6, 1e-6, -np.clip(t3, -0.999, 0.999))
    scale = l2 * np.sinc(shape)
    return l1 - scale * (1 - 1 / np.sinc(shape)) / shape, scale, shape


def _loglogistic_cdf(x: Array, location: Array, scale: Array, shape: Array) -> Array:
    return special.expit(-np.log1p(np.maximum(-shape * (x - location) / scale, -1)) / shape)


def _loglogistic_ppf(p: Array, location: Array, scale: Array, shape: Array) -> Array:
    return location - scale * np.expm1(-shape * special.logit(p)) / shape


@dataclass(frozen=True)
class Distribution:
    """A family behind a standardized index."""

    parameters: tuple[str, ...]
    fit: Callable[[Array, str], Parameters]
    cdf: Callable[..., Array]
    ppf: Callable[..., Array]
    for_rain: bool
    """Whether zero is a point mass of its own, fitted apart from the positive values."""

    @property
    def has_an_end(self) -> bool:
        """Whether a fitted distribution has an end of its own, which values may lie past."""
        return len(self.parameters) == 3


DISTRIBUTIONS = {
    "gamma": Distribution(
        ("shape", "scale"),
        fit_gamma,
        lambda x, shape, scale: gamma_cdf(shape, x / scale),
        lambda p, shape, scale: special.gammaincinv(shape, p) * scale,
        for_rain=True,
    ),
    "pearson3": Distribution(
        ("mean", "deviation", "skew"), _fit_pearson3, _pearson3_cdf, _pearson3_ppf, for_rain=True
    ),
    "loglogistic": Distribution(
        ("location", "scale", "shape"),
        _fit_loglogistic,
        _loglogistic_cdf,
        _loglogistic_ppf,
        for_rain=False,
    ),
}


ANCHORS = ("dry_anchor", "wet_anchor")
LEVEL = 0.001


@dataclass(frozen=True)
class Tails:
    """Scores at and past the end of a three-parameter distribution, with parameters over (..., 1).

    Pearson III and the log-logistic end on one side, and a fit by L-moments often puts that end
    inside its own sample. The distribution would score such values as infinite. So from an anchor
    outwards the score goes on as it would under a distribution with no end. The anchor is the
    distribution's 0.1% point, an index of ±3.09; or, if some of the fitted sample lies past the
    end, the last of the sample that does not. Up to the anchor the distribution is untouched, and
    beyond it a drier value never scores wetter.
    """

    family: Distribution
    parameters: Parameters

    def anchors(self, sample: Array) -> Parameters:
        """The dry and the wet anchor of each sample's fit; NaN on the side that has no end."""
        p = self.family.cdf(sample, *self.parameters)
        found = []
        for past, level, inner, outer in [
            (p == 0, LEVEL, np.fmax, np.fmin),
            (p == 1, 1 - LEVEL, np.fmin, np.fmax),
        ]:
            last_inside = outer.reduce(np.where(past, np.nan, sample), axis=-1, keepdims=True)
            last_inside[~past.any(axis=-1)] = np.nan
            found.append(inner(self.family.ppf(np.array(level), *self.parameters), last_inside))
        # A positive skew ends on the dry side. The log-logistic's shape has the other sign.
        dry_end = (self.parameters[2] > 0) == self.family.for_rain
        return np.where(dry_end, found[0], np.nan), np.where(dry_end, np.nan, found[1])

    def _endless_score(self, x: Array) -> Array:
        """Normal scores, up to a constant, under a distribution of like spread that has no end.

        For rain that is the gamma, by Wilson and Hilferty's cube root; else it is the normal.
        """
        centre, spread, _ = self.parameters
        if self.family.for_rain:
            return 3 * centre / spread * np.cbrt(x / centre)
        return x / (spread * np.pi / np.sqrt(3))

    def _endless_amount(self, score: Array) -> Array:
        centre, spread, _ = self.parameters
        if self.family.for_rain:
            return centre * (score * spread / (3 * centre)) ** 3
        return score * spread * np.pi / np.sqrt(3)

    def _offset(self, anchor: Array) -> Array:
        return special.ndtri(self.family.cdf(anchor, *self.parameters)) - self._endless_score(
            anchor
        )

    def cdf(self, x: Array, dry: Array, wet: Array) -> Array:
        """The distribution's probability, or the tail's where that is the less extreme."""
        p = self.family.cdf(x, *self.parameters)
        tail = special.ndtr(self._endless_score(x) + self._offset(np.fmin(dry, wet)))
        return np.where(x < dry, np.fmax(p, tail), np.where(x > wet, np.fmin(p, tail), p))

    def ppf(self, p: Array, dry: Array, wet: Array) -> Array:
        """The inverse of `cdf`."""
        x = self.family.ppf(p, *self.parameters)
        tail = self._endless_amount(special.ndtri(p) - self._offset(np.fmin(dry, wet)))
        return np.where(x < dry, np.fmin(x, tail), np.where(x > wet, np.fmax(x, tail), x))
