"""Three estimators of the extremal index θ of high values; 1/θ is their mean cluster size."""

import numpy as np
from scipy import ndimage

from dronelib.methods.core.arrays import Array


def sliding_blocks(series: Array, block: int = 50) -> float:
    """The sliding block maxima estimator (Berghaus and Bücher 2018), less its bias of 1/block."""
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
    """Maximum likelihood in the K-gaps model (Süveges and Davison 2010); K is `run`."""
    gaps = _gaps(series, level, run)
    apart, total = np.count_nonzero(gaps), gaps.sum()
    b = gaps.size + apart + total
    return 4 * apart / (b + np.sqrt(b**2 - 8 * apart * total))


def weighted_least_squares(series: Array, level: float = 0.98) -> float:
    """Iterated weighted least squares on the gaps' exponential Q-Q plot (Süveges 2007)."""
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
