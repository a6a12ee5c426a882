"""A measured value with its 95% interval, and the textbook ways to get one."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import scipy  # its stats load only when they are used
from numpy.typing import ArrayLike

from dronelib.methods.core.arrays import Array

ENDS = (0.025, 0.975)
"""The levels between which every interval lies."""


@dataclass(frozen=True)
class Estimate:
    """A measured value with its 95% interval.

    Parameters
    ----------
    value
        The best estimate.
    low, high
        The ends of its interval. A value without them is taken as exact.
    """

    __slots__ = ("__dict__", "_draws")  # so that `vars` gives the three numbers alone

    value: float
    low: float | None = None
    high: float | None = None

    @classmethod
    def of(cls, value: ArrayLike, draws: ArrayLike) -> "Estimate":
        """A `value` with the central 95% of its `draws`, which are its values in resamples."""
        known = np.asarray(draws, float).ravel()
        known = known[~np.isnan(known)]
        ends = np.quantile(known, ENDS) if known.size else (np.nan, np.nan)
        estimate = cls(float(np.asarray(value)), *ends)
        object.__setattr__(estimate, "_draws", known)
        return estimate

    def __setstate__(self, state: Any) -> None:
        """Unpickle. The usual way would assign `_draws`, which a frozen class forbids."""
        attributes = state[0] | state[1] if isinstance(state, tuple) else state
        for name, value in attributes.items():
            object.__setattr__(self, name, value)

    @property
    def draws(self) -> Array:
        """The resamples behind the interval, if it has any."""
        return getattr(self, "_draws", np.empty(0))

    @property
    def known(self) -> bool:
        """Whether the value and its interval could be measured."""
        return not np.isnan([float(self.value), *self.ends]).any()

    @classmethod
    def at(cls, table: Any) -> "Estimate":
        """The `value`, `low` and `high` of a `table`, which is one row or a data set."""
        return cls(*(float(table[name]) for name in ("value", "low", "high")))

    @property
    def ends(self) -> tuple[float, float]:
        """The interval."""
        low, high = (float(self.value if end is None else end) for end in (self.low, self.high))
        return low, high

    def moved_to(self, value: ArrayLike) -> "Estimate":
        """Another `value` of the same measure, with an interval as wide as this one."""
        shift = float(np.asarray(value)) - float(self.value)
        return Estimate(float(np.asarray(value)), self.ends[0] + shift, self.ends[1] + shift)

    def __format__(self, spec: str) -> str:
        """Such as "0.31 (0.20 to 0.42)"."""
        spec = re.sub(r"^([-+ ]?)(?=,?\.\d+f$)", r"\1z", spec)  # "z" writes -0.00 as 0.00
        text, (low, high) = format(float(self.value), spec), self.ends
        return text if self.low is None else f"{text} ({low:{spec}} to {high:{spec}})"


def mean_with_interval(sample: ArrayLike) -> Estimate:
    """The mean of a `sample` of independent values, as an `Estimate` with Student's interval."""
    ends = scipy.stats.ttest_1samp(sample, 0).confidence_interval()
    return Estimate(float(np.mean(np.asarray(sample))), *ends)


def pearson_with_interval(x: ArrayLike, y: ArrayLike) -> Estimate:
    """Pearson's correlation of the samples `x` and `y`, as an `Estimate` with Fisher's interval."""
    test = scipy.stats.pearsonr(x, y)
    return Estimate(test.statistic, *test.confidence_interval())


def difference_of_shares(happened: Array, chosen: Array) -> Estimate:
    """The share of the chosen cases in which it happened, less that of the others, in points.

    The interval is Newcombe's, since resampling would give a count of zero no uncertainty.
    """
    from statsmodels.stats.proportion import confint_proportions_2indep  # slow to import

    first, second = happened[chosen], happened[~chosen]
    if not first.size or not second.size:
        return Estimate(np.nan)
    counts = first.sum(), first.size, second.sum(), second.size
    low, high = confint_proportions_2indep(*counts, method="newcomb")
    return Estimate(100 * (first.mean() - second.mean()), 100 * low, 100 * high)


def rounding_reach(
    function: Callable[..., Any], printed: Sequence[float], last_digits: Sequence[float]
) -> Any:
    """How far a result can move because the numbers behind it were rounded for print.

    Parameters
    ----------
    function
        Takes the printed numbers. It must be nearly linear within their rounding.
    printed
        Those numbers, such as [0.42, 13.1].
    last_digits
        The unit of each one's last digit, such as [0.01, 0.1].

    Returns
    -------
    The greatest change of the function's result, when each number moves by half of that unit either
    way.
    """
    ranges = [(x - unit / 2, x + unit / 2) for x, unit in zip(printed, last_digits, strict=True)]
    reach = 0 * (central := function(*printed))
    for corner in product(*ranges):
        reach = np.maximum(reach, abs(function(*corner) - central))
    return reach
