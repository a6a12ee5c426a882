"""Annual return periods of a moving average of white noise, from the process itself.

A year dips below c if its last value does, or if it has a last upward crossing of c, after
which it stays above. The process is stationary, so with N steps a year

    P = Φ(c) + P(upward crossing) · E[min(L, N - 1)],

where L is the length of the run above c that follows a crossing. Only that mean is simulated,
from paths drawn at a crossing, so the error does not grow as the event gets rare.
"""

import numpy as np
from scipy import optimize, special

from dronelib.methods.core.arrays import Array, require_count
from dronelib.methods.core.compiling import kernel

RELATIVE_ERROR = 0.002
"""The standard error at which sampling stops: 1% is five of them."""
BATCH = 20_000
MAX_STEPS = 10_000


@kernel()
def _runs(
    rng: np.random.Generator, kept: Array, newest: Array, level: float, window: int, limit: int
) -> Array:
    """Lengths of runs above `level`, from the sum of the window's older terms and its newest.

    The older terms are drawn only as they leave, each given what remains of their sum.
    """
    lengths, entered = np.empty(kept.size), np.empty(limit)
    for path in range(kept.size):
        rest, entered[0] = kept[path], newest[path]
        total, length = rest + entered[0], 1
        while length < limit:
            left = window - length
            if left > 0:
                leaving = rest / left + np.sqrt(1 - 1 / left) * rng.standard_normal()
                rest -= leaving
            else:
                leaving = entered[-left]
            entered[length] = rng.standard_normal()
            total += entered[length] - leaving
            if total < level:
                break
            length += 1
        lengths[path] = length
    return lengths


def annual_return_period(threshold: float, window: int, *, steps_per_year: int = 12) -> float:
    r"""The mean wait, in years, for a year in which a moving-average index dips below a threshold.

    .. math:: T = 1 / P\big(\min_{t \le N} X_t < c\big), \quad
              X_t = \frac{1}{\sqrt q} \sum_{j=0}^{q-1} Z_{t-j}, \quad Z \sim N(0, 1)

    This is the idealised SPI of Stagge et al., with no fitted distribution. The result is within
    1%, and the same at every call.

    Parameters
    ----------
    threshold
        The index value c, from -8 to 8.
    window
        The accumulation q, in steps.
    steps_per_year
        N: 12 for a monthly index, 365 for a daily one.

    Examples
    --------
    >>> round(annual_return_period(-2, 3), 1)
    5.4
    """
    return period_within(RELATIVE_ERROR, threshold, window, steps_per_year)


def period_within(error: float, threshold: float, window: int, steps_per_year: int) -> float:
    """`annual_return_period` with a precision of your choice. A rougher result comes sooner.

    Parameters
    ----------
    error
        The relative standard error at which the sampling stops, such as 0.01.
    threshold, window, steps_per_year
        As in `annual_return_period`.

    Returns
    -------
    The return period in years.
    """
    require_count("window", window)
    require_count("steps_per_year", steps_per_year)
    if not -8 <= threshold <= 8:
        raise ValueError(f"threshold={threshold!r} must be an index value from -8 to 8.")
    if steps_per_year > MAX_STEPS:
        raise ValueError(f"steps_per_year may be at most {MAX_STEPS:,}, finer than hourly.")
    if steps_per_year == 1:
        return float(1 / special.ndtr(threshold))
    crossing = 2 * special.owens_t(threshold, 1 / np.sqrt(2 * window - 1))
    level = threshold * np.sqrt(window)
    # At a crossing, the terms that both windows share add up to near the level.
    reach = 12 if window > 1 else 0  # windows of one step share no term
    shared = level * (1 - 1 / window) + np.linspace(-reach, reach, 9601)
    weight = special.log_ndtr(level - shared) + special.log_ndtr(shared - level)
    weight = special.softmax(weight - shared**2 / (2 * max(window - 1, 1)))
    rng, n, total, squares = np.random.default_rng(0), 0, 0.0, 0.0
    while True:
        kept = np.repeat(shared, rng.multinomial(BATCH, weight))
        newest = -special.ndtri((1 - rng.random(BATCH)) * special.ndtr(kept - level))
        lengths = _runs(rng, kept, newest, level, int(window), int(steps_per_year) - 1)
        n, total, squares = n + BATCH, total + lengths.sum(), squares + (lengths**2).sum()
        probability = special.ndtr(threshold) + crossing * total / n
        if crossing * np.sqrt(max(squares - total**2 / n, 0)) / n < error * probability:
            return float(1 / min(probability, 1))


def annual_threshold(period: float, window: int, *, steps_per_year: int = 12) -> float:
    """The inverse of `annual_return_period`.

    Parameters
    ----------
    period
        The return period, from 1.05 to 1e9 years.
    window, steps_per_year
        As in `annual_return_period`.

    Returns
    -------
    The value below which the year's lowest index falls once in so many years.
    """
    require_count("steps_per_year", steps_per_year)
    if not 1.05 <= period <= 1e9:
        raise ValueError(f"period={period!r} must be from 1.05 to 1e9 years.")

    def excess(threshold: float) -> float:
        return np.log(
            annual_return_period(threshold, window, steps_per_year=steps_per_year) / period
        )

    # The answer lies between those for N independent values a year and for a single one.
    independent = special.ndtri(-np.expm1(np.log1p(-1 / period) / steps_per_year))
    return optimize.brentq(excess, independent - 0.1, special.ndtri(1 / period) + 0.1, xtol=2e-3)
