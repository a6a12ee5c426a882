"""Annual minima of a moving average of white noise, simulated in a stream."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from dronelib.methods.core.arrays import Array, require_count
from dronelib.methods.core.compiling import kernel
from dronelib.methods.core.parallel import parallel_map
from dronelib.methods.minima.extremal_index import EXTREMAL_ESTIMATORS
from dronelib.methods.statistics.distributions import l_moments

FIXED_POINT = 2.0**20
"""Steps to a unit. A window's sum may then reach 2,048, which is 8 sd for 65,000 steps."""
BIN_WIDTH = 0.002
"""Of the histograms of minima, in units of the index."""
EDGES = np.arange(-4000, 4001) * BIN_WIDTH
MOMENTS = ("mean", "l_scale", "l_skewness", "l_kurtosis")


def moving_average(rng: np.random.Generator, window: int, shape: tuple[int, ...]) -> Array:
    r"""Simulate the idealised SPI of Stagge et al. (2025), a moving average of white noise.

    .. math:: X_t = \frac{1}{\sqrt q} \sum_{j=0}^{q-1} Z_{t-j}, \quad Z \sim N(0, 1)

    Parameters
    ----------
    rng
        The source of the random numbers.
    window
        The accumulation q, in steps.
    shape
        That of the result, with time as its last axis.

    Returns
    -------
    Standard normal series.
    """
    sums = rng.standard_normal((*shape[:-1], shape[-1] + window)).cumsum(axis=-1)
    return (sums[..., window:] - sums[..., :-window]) / np.sqrt(window)


@kernel()
def annual_minima(rng: np.random.Generator, windows: Array, steps: int, years: int) -> Array:
    """Each year's least value, over (window, year). All windows share one stream of innovations.

    The running sum is kept in fixed point. Integers give exact differences even after they wrap
    around, and their minimum is vectorised, which that of floats is not.
    """
    memory, block = windows.max(), max(1, 4096 // steps)
    sums, total = np.zeros(memory + block * steps, np.int32), 0
    minima = np.empty((windows.size, years), np.float32)
    for first in range(0, years, block):
        for i in range(memory if first else 1, sums.size):
            total += int(rng.standard_normal() * FIXED_POINT)
            sums[i] = total
        for k, window in enumerate(windows):
            for year in range(min(block, years - first)):
                late = np.uint64(memory + year * steps)  # unsigned, to spare a test for negatives
                early, least = late - np.uint64(window), np.int32(2**31 - 1)
                for t in range(np.uint64(steps)):
                    least = min(least, np.int32(sums[late + t] - sums[early + t]))
                minima[k, first + year] = least / (FIXED_POINT * np.sqrt(window))
        sums[:memory] = sums[-memory:]
    return minima


def simulate_minima(
    windows: Sequence[int], steps_per_year: int, *, years: int, replicates: int, seed: int
) -> xr.Dataset:
    """Simulate the annual minima of `moving_average` over millions of years, and summarise them.

    Each replicate has its own random stream and is dropped once summarised, so neither results nor
    memory depend on the rest.

    Parameters
    ----------
    windows
        The accumulations, in steps.
    steps_per_year
        12 for a monthly index, or 365 for a daily one.
    years, replicates
        The length of each simulation, and their number.
    seed
        Of the random streams.

    Returns
    -------
    Summaries of the minima with their sign flipped, over `replicate` and `window`. `counts`, over
    `depth`, is a histogram that is fine enough to stand for the sample. `l_moments` are the
    sample's own, and `extremal_index` is that of the sequence of years, by three estimators.
    """
    for name, value in [
        ("years", years),
        ("replicates", replicates),
        *(("window", w) for w in windows),
    ]:
        require_count(name, value)

    def replicate(number: int) -> tuple[Array, ...]:
        rng = np.random.default_rng([seed, steps_per_year, number])
        summaries = []
        for minima in annual_minima(rng, np.array(windows), steps_per_year, years):
            depth = -minima.astype(float)
            counts = np.histogram(depth, EDGES.size - 1, (EDGES[0], EDGES[-1]))[0]
            clustering = [estimate(depth) for estimate in EXTREMAL_ESTIMATORS.values()]
            summaries.append((counts, np.concatenate(l_moments(depth, 4)), clustering))
        return tuple(map(np.array, zip(*summaries, strict=True)))

    results = parallel_map(replicate, range(replicates), "replicates")
    counts, moments, clustering = map(np.array, zip(*results, strict=True))
    return xr.Dataset(
        {
            "counts": (("replicate", "window", "depth"), counts),
            "l_moments": (("replicate", "window", "moment"), moments),
            "extremal_index": (("replicate", "window", "estimator"), clustering),
        },
        {
            "window": list(windows),
            "depth": (EDGES[:-1] + EDGES[1:]) / 2,
            "moment": list(MOMENTS),
            "estimator": list(EXTREMAL_ESTIMATORS),
        },
        {"years": years, "steps_per_year": steps_per_year, "seed": seed},
    )
