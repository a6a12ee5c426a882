"""Scores at and past the end of a three-parameter law.

Pearson III and the log-logistic end on one side, and a fit by L-moments often puts that end inside
its own sample. The law would score such values as infinite. So from an anchor outwards the score
goes on as it would under a law with no end. The anchor is the law's 0.1% point, an index of ±3.09;
or, if some of the fitted sample lies past the end, the last of the sample that does not. Up to
the anchor the law is untouched, and beyond it a drier value never scores wetter.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from dronelib.methods.arrays import Array
from dronelib.methods.distributions import Distribution, Parameters

ANCHORS = ("dry_anchor", "wet_anchor")
LEVEL = 0.001


@dataclass(frozen=True)
class Tails:
    """The fitted laws of one family, with parameters over (..., 1)."""

    family: Distribution
    parameters: Parameters

    def anchors(self, sample: Array) -> Parameters:
        """The dry and the wet anchor of each sample's law; NaN on the side that has no end."""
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

    def _open(self, x: Array) -> Array:
        """Normal scores, up to a constant, under a law of like spread that has no end.

        For rain that is the gamma, by Wilson and Hilferty's cube root; else it is the normal.
        """
        centre, spread, _ = self.parameters
        if self.family.for_rain:
            return 3 * centre / spread * np.cbrt(x / centre)
        return x / (spread * np.pi / np.sqrt(3))

    def _unopen(self, score: Array) -> Array:
        centre, spread, _ = self.parameters
        if self.family.for_rain:
            return centre * (score * spread / (3 * centre)) ** 3
        return score * spread * np.pi / np.sqrt(3)

    def _offset(self, anchor: Array) -> Array:
        return special.ndtri(self.family.cdf(anchor, *self.parameters)) - self._open(anchor)

    def cdf(self, x: Array, dry: Array, wet: Array) -> Array:
        """The law's probability, or the tail's where that is the less extreme."""
        p = self.family.cdf(x, *self.parameters)
        tail = special.ndtr(self._open(x) + self._offset(np.fmin(dry, wet)))
        return np.where(x < dry, np.fmax(p, tail), np.where(x > wet, np.fmin(p, tail), p))

    def ppf(self, p: Array, dry: Array, wet: Array) -> Array:
        """The inverse of `cdf`."""
        x = self.family.ppf(p, *self.parameters)
        tail = self._unopen(special.ndtri(p) - self._offset(np.fmin(dry, wet)))
        return np.where(x < dry, np.fmin(x, tail), np.where(x > wet, np.fmax(x, tail), x))
