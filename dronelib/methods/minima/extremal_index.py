"""Three estimators of the extremal index θ of high values; 1/θ is their mean cluster size."""

import numpy as np
from scipy import ndimage

from dronelib.methods.core.arrays import Array


def sliding_blocks(series: Array, block: int = 50) -> float:
    """Estimate the extremal index from the maxima of sliding blocks (Berghaus and Bücher 2018).

    With p the mean share of the series that exceeds a block's maximum, θ is (1/p - 1) / block. The
    1 removes the estimator's bias.

    Parameters
    ----------
    series
        Values in their order in time, with no NaN. High values are the extremes.
    block
        The length of a block, in steps.

    Returns
    -------
    θ, from 0 to 1. Extremes come in clusters of 1/θ on average.
    """
    maxima = ndimage.maximum_filter1d(series, block)[block // 2 : series.size - block // 2]
    starts = np.flatnonzero(np.r_[True, maxima[1:] != maxima[:-1]])  # a maximum lasts many blocks
    levels, counts = maxima[starts], np.diff(starts, append=maxima.size)
    high = np.sort(series[series > levels.min()])
    above = (high.size - np.searchsorted(high, levels, side="right")) / series.size
    return min((1 / np.average(above, weights=counts) - 1) / block, 1.0)


def _gaps(series: Array, level: float, run: int) -> Array:
    """The waits between exceedances of a quantile, less `run`, times their frequency."""
    times = np.flatnonzero(series > np.quantile(series, level))
    if times.size < 10:
        raise ValueError(f"Only {times.size} values exceed the threshold; give a longer series.")
    return np.maximum(np.diff(times) - run, 0) * times.size / series.size


def k_gaps(series: Array, level: float = 0.98, run: int = 1) -> float:
    """Estimate the extremal index from the waits between extremes (Süveges and Davison 2010).

    A wait, less K steps, is zero with probability 1 - θ and otherwise exponential. The estimate is
    that of maximum likelihood.

    Parameters
    ----------
    series
        Values in their order in time, with no NaN. High values are the extremes.
    level
        The quantile above which a value is extreme.
    run
        K. Extremes up to so many steps apart are of one cluster.

    Returns
    -------
    θ, from 0 to 1.
    """
    gaps = _gaps(series, level, run)
    apart, total = np.count_nonzero(gaps), gaps.sum()
    b = gaps.size + apart + total
    return 4 * apart / (b + np.sqrt(b**2 - 8 * apart * total))


def weighted_least_squares(series: Array, level: float = 0.98) -> float:
    """Estimate the extremal index from the exponential Q-Q plot of the waits (Süveges 2007).

    A line is fitted to the waits between clusters. It gives θ, which says how many of the waits
    those are, and so the fit is repeated until it uses the same ones.

    Parameters
    ----------
    series
        Values in their order in time, with no NaN. High values are the extremes.
    level
        The quantile above which a value is extreme.

    Returns
    -------
    θ, from 0 to 1.
    """
    gaps = np.sort(_gaps(series, level, 1))[::-1]
    n = gaps.size + 1
    expected = -np.log(np.arange(1, n) / n)
    variance = np.cumsum(1 / np.arange(n, 0, -1) ** 2)[::-1]
    used, tried, theta = max(np.count_nonzero(gaps), 2), set(), 1.0
    while used not in tried:
        tried.add(used)
        slope, intercept = np.polyfit(expected[:used], gaps[:used], 1, w=variance[:used] ** -0.5)
        theta = np.exp(min(intercept / slope, 0.0))
        used = max(int(theta * gaps.size), 2)
    return theta


EXTREMAL_ESTIMATORS = {
    "sliding blocks": sliding_blocks,
    "weighted least squares": weighted_least_squares,
    "K-gaps": k_gaps,
}
