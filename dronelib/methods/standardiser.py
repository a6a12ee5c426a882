"""The one standardiser behind every index: from a sample to a law, and through it both ways.

Samples lie along the last axis. A law is an array with its parameters along that axis: the
probability of zero and then the distribution's own, or for `empirical` the sorted sample.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from dronelib.methods.arrays import MIN_YEARS, Array, require_choice
from dronelib.methods.distributions import DISTRIBUTIONS
from dronelib.methods.ranks import count, gringorten, settle

INDEX_BOUND = 8.0
"""No index lies beyond ±8, near where a float can no longer tell a probability from 1."""

MIN_WET_YEARS = 4
"""The fewest non-zero values from which the positive part of rain is fitted."""


def normal_score(probability: Array) -> Array:
    """Φ⁻¹, held within ±INDEX_BOUND."""
    return np.clip(special.ndtri(probability), -INDEX_BOUND, INDEX_BOUND)


def varies(sample: Array) -> Array:
    """Whether a sample's known values differ by more than rounding; keeps the axis."""
    high = np.fmax.reduce(sample, axis=-1, keepdims=True)
    low = np.fmin.reduce(sample, axis=-1, keepdims=True)
    return high - low > 1e-7 * np.maximum(np.abs(high), np.abs(low))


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

    def fit(self, sample: Array) -> Array:
        """Fit each sample. One that is too short, constant or nearly always dry gives NaN."""
        usable = count(sample) >= MIN_YEARS
        if self.dist == "empirical":
            return np.where(usable & varies(sample), np.sort(settle(sample), axis=-1), np.nan)
        family = DISTRIBUTIONS[self.dist]
        with np.errstate(all="ignore"):
            p_zero = np.zeros(usable.shape)
            if family.for_rain:
                p_zero = (sample == 0).sum(axis=-1, keepdims=True) / count(sample)
                sample = np.where(sample > 0, sample, np.nan)
            usable &= (count(sample) >= MIN_WET_YEARS) & varies(sample)
            law = np.concatenate([p_zero, *family.fit(sample, self.method)], axis=-1)
        return np.where(usable, law, np.nan)

    def index(self, values: Array, law: Array) -> Array:
        """Standardize values (..., m) under their laws (..., parameter)."""
        if self.dist == "empirical":
            return normal_score(self._position(settle(values), law))
        p_zero, *parameters = np.split(law, law.shape[-1], axis=-1)
        with np.errstate(divide="ignore"):
            p = p_zero + (1 - p_zero) * DISTRIBUTIONS[self.dist].cdf(values, *parameters)
        at_zero = p_zero if self.zeros == "upper" else p_zero / 2
        return normal_score(np.where((values == 0) & (p_zero > 0), at_zero, p))

    def amount(self, index: Array, law: Array) -> Array:
        """The inverse of `index`. Any index within the mass at zero gives zero."""
        p = special.ndtr(index)
        if self.dist == "empirical":
            return _order_statistic(p, law)
        family = DISTRIBUTIONS[self.dist]
        p_zero, *parameters = np.split(law, law.shape[-1], axis=-1)
        wet = np.maximum(p - p_zero, 0) / (1 - p_zero)
        amount = family.ppf(wet, *parameters)
        return np.where(wet < 1e-15, 0, np.maximum(amount, 0)) if family.for_rain else amount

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
