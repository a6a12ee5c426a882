"""A printed column over sites against ours: does its pattern recur, and is there a bias?"""

from dataclasses import dataclass

import numpy as np
import scipy  # its stats load only when they are used

from dronelib.methods.core.arrays import Array

FEWEST_SITES = 4
"""With three sites, even a perfect match is one shuffle in six."""
LEVEL = 0.05


@dataclass(frozen=True)
class Pattern:
    """The correlation over sites with its p-value against shuffles, and a sign test of the bias."""

    sites: int
    correlation: float
    shuffle_p: float
    ours_higher: int
    median_difference: float
    bias_p: float

    @classmethod
    def of(cls, printed: Array, ours: Array) -> "Pattern":
        """Compare two columns, site by site."""
        correlation, p = np.nan, 1.0
        if np.ptp(printed) and np.ptp(ours):
            shuffles = scipy.stats.PermutationMethod(1999, rng=np.random.default_rng(0))
            correlation, p = scipy.stats.pearsonr(
                printed, ours, alternative="greater", method=shuffles
            )
        gap = ours - printed
        higher, unequal = int((gap > 0).sum()), int((gap != 0).sum())
        bias_p = scipy.stats.binomtest(higher, unequal).pvalue if unequal else 1.0
        return cls(gap.size, correlation, p, higher, float(np.median(gap)), bias_p)

    @property
    def recurs(self) -> bool:
        """Whether our values fit their own sites better than they fit shuffled ones."""
        return self.shuffle_p <= LEVEL

    def __str__(self) -> str:
        text = f"Over {self.sites} sites the correlation is {self.correlation:.2f}"
        text += f" (p = {self.shuffle_p:.2g} against shuffled sites)."
        if np.isnan(self.correlation):
            text = f"One of the columns is the same at all {self.sites} sites."
        if self.bias_p <= LEVEL:
            text += f" The gap is systematic: ours is the higher at {self.ours_higher} of them."
        return text
