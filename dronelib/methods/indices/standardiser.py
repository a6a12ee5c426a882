"""The standardiser behind every index: it fits a distribution, and maps through it both ways.

Samples lie along the last axis. A distribution is an array with its parameters along that axis: the
probability of zero, the distribution's own, and the anchors of its tails if it ends; or for
`empirical` the sorted sample.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from dronelib.methods.core.arrays import MIN_YEARS, Array, require_choice
from dronelib.methods.statistics.distributions import ANCHORS, DISTRIBUTIONS, Tails
from dronelib.methods.statistics.ranks import count, gringorten, round_for_ties

INDEX_BOUND = 8.0
"""No index lies beyond ±8, near where a float can no longer tell a probability from 1."""

MIN_WET_YEARS = 4
"""The fewest non-zero values from which the positive part of rain is fitted."""


def normal_score(probability: Array) -> Array:
    """Φ⁻¹, held within ±INDEX_BOUND."""
    return np.clip(special.ndtri(probability), -INDEX_BOUND, INDEX_BOUND)


def varies(sample: Array) -> Array:
    """Whether a sample's known values differ by more than float32's rounding; keeps the axis."""
    high = np.fmax.reduce(sample, axis=-1, keepdims=True)
    low = np.fmin.reduce(sample, axis=-1, keepdims=True)
    return high - low > 1e-6 * np.maximum(np.abs(high), np.abs(low))


@dataclass(frozen=True)
class Standardiser:
    """A distribution, the way to fit it, and the place of zero."""

    dist: str = "gamma"
    method: str = "mle"
    zeros: str = "upper"

    def __post_init__(self) -> None:
        require_choice("dist", self.dist, [*DISTRIBUTIONS, "empirical"])
        require_choice("method", self.method, ["mle", "thom", "lmoments"])
        require_choice("zeros", self.zeros, ["upper", "centred"])
        if self.method == "thom" and self.dist != "gamma":
            raise ValueError("method='thom' fits the gamma only. Drop it, or use dist='gamma'.")

    @property
    def estimator(self) -> str:
        """The method really used: only the gamma offers a choice."""
        return {"gamma": self.method, "empirical": "gringorten"}.get(self.dist, "lmoments")

    @property
    def parameters(self) -> list[str]:
        """The names along a distribution's last axis; none for `empirical`."""
        if self.dist == "empirical":
            return []
        family = DISTRIBUTIONS[self.dist]
        anchors = ANCHORS if family.has_an_end else ()
        return ["p_zero", *family.parameters, *anchors]

    def fit(self, sample: Array) -> Array:
        """Fit each sample. One that is too short, constant or nearly always dry gives NaN."""
        usable = count(sample) >= MIN_YEARS
        if self.dist == "empirical":
            return np.where(
                usable & varies(sample), np.sort(round_for_ties(sample), axis=-1), np.nan
            )
        family = DISTRIBUTIONS[self.dist]
        with np.errstate(all="ignore"):
            p_zero = np.zeros(usable.shape)
            if family.for_rain:
                p_zero = (sample == 0).sum(axis=-1, keepdims=True) / count(sample)
                sample = np.where(sample > 0, sample, np.nan)
            usable &= (count(sample) >= MIN_WET_YEARS) & varies(sample)
            fitted = tuple(np.where(usable, x, np.nan) for x in family.fit(sample, self.method))
            anchors = Tails(family, fitted).anchors(sample) if family.has_an_end else ()
        return np.concatenate([np.where(usable, p_zero, np.nan), *fitted, *anchors], axis=-1)

    def _wet_part(self, function: str, x: Array, law: Array) -> Array:
        """The "cdf" or "ppf" of the distribution without its mass at zero."""
        family, parameters = DISTRIBUTIONS[self.dist], np.split(law, law.shape[-1], axis=-1)[1:]
        with np.errstate(all="ignore"):
            if family.has_an_end:
                return getattr(Tails(family, tuple(parameters[:3])), function)(x, *parameters[3:])
            return getattr(family, function)(x, *parameters)

    def index(self, values: Array, law: Array, trace: Array | float = 0.0) -> Array:
        """Standardize values (..., m) under their distributions (..., parameter).

        Where the calibration had no zero, a zero stands for all amounts below the `trace`.
        """
        if self.dist == "empirical":
            return normal_score(self._position(round_for_ties(values), law))
        p = self._wet_part("cdf", values, law)
        if DISTRIBUTIONS[self.dist].for_rain:
            p_zero = law[..., :1]
            p = p_zero + (1 - p_zero) * p
            if (zero := values == 0).any():
                unseen = self._wet_part("cdf", trace + np.zeros(p_zero.shape), law)
                mass = np.where(p_zero > 0, p_zero, unseen)
                p = np.where(zero, mass if self.zeros == "upper" else mass / 2, p)
        return normal_score(p)

    def past_the_end(self, values: Array, law: Array) -> Array:
        """Mark the values that a tail scores in place of the fitted distribution."""
        family = DISTRIBUTIONS[self.dist]
        with np.errstate(all="ignore"):
            plain = family.cdf(values, *np.split(law, law.shape[-1], axis=-1)[1:4])
        own_mass = (values == 0) & (law[..., :1] > 0)
        return (np.abs(self._wet_part("cdf", values, law) - plain) > 0) & ~own_mass

    def amount(self, index: Array, law: Array) -> Array:
        """The inverse of `index`. Any index within the mass at zero gives zero."""
        p = special.ndtr(index)
        if self.dist == "empirical":
            return _order_statistic(p, law)
        p_zero = law[..., :1]
        wet = np.maximum(p - p_zero, 0) / (1 - p_zero)
        amount = self._wet_part("ppf", wet, law)
        for_rain = DISTRIBUTIONS[self.dist].for_rain
        return np.where(wet < 1e-15, 0, np.maximum(amount, 0)) if for_rain else amount

    def _position(self, values: Array, ordered: Array) -> Array:
        """Gringorten position of the mean rank; a new value ranks between its neighbours."""
        below = equal = np.zeros(np.broadcast_shapes(values.shape, (*ordered.shape[:-1], 1)), int)
        for member in np.split(ordered, ordered.shape[-1], axis=-1):
            below, equal = below + (member < values), equal + (member == values)
        rank = below + (equal + 1) / 2
        if self.zeros == "upper":
            rank = np.where((values == 0) & (below == 0) & (equal > 0), equal, rank)
        n = count(ordered)
        return np.where(np.isnan(values) | (n == 0), np.nan, gringorten(rank, n))


def _order_statistic(p: Array, ordered: Array) -> Array:
    """Interpolate a sorted sample at Gringorten position p, stopping at its ends."""
    n = np.maximum(count(ordered), 1)
    place = np.clip(p * (n + 0.12) + 0.44, 1, n) - 1
    lower = np.nan_to_num(place).astype(int)
    ordered = np.broadcast_to(ordered, (*place.shape[:-1], ordered.shape[-1]))
    low, high = (np.take_along_axis(ordered, i, -1) for i in (lower, np.minimum(lower + 1, n - 1)))
    return low + (place - lower) * (high - low)
