"""Annual minima of a moving average of white noise, simulated in a stream."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from numba import njit

from dronelib.methods.arrays import Array, require_count
from dronelib.methods.distributions import l_moments
from dronelib.methods.extremal import ESTIMATORS
from dronelib.methods.parallel import spread

BIN_WIDTH = 0.002
EDGES = np.arange(-4000, 4001) * BIN_WIDTH
MOMENTS = ("mean", "l_scale", "l_skewness", "l_kurtosis")


def moving_average(rng: np.random.Generator, window: int, shape: tuple[int, ...]) -> Array:
    """Standard normal series along the last axis: means of `window` innovations."""
    sums = rng.standard_normal((*shape[:-1], shape[-1] + window)).cumsum(axis=-1)
    return (sums[..., window:] - sums[..., :-window]) / np.sqrt(window)


@njit(cache=True, nogil=True, fastmath=True)
def annual_minima(rng: np.random.Generator, windows: Array, steps: int, years: int) -> Array:
    """Each year's least value, over (window, year). All windows share one stream of innovations."""
    memory, block = windows.max(), max(1, 4096 // steps)
    sums = np.zeros(memory + block * steps, np.float32)  # restarted at zero, so it stays precise
    minima = np.empty((windows.size, years), np.float32)
    total = 0.0
    for i in range(1, memory):
        total += rng.standard_normal()
        sums[i] = total
    for first in range(0, years, block):
        for i in range(memory, sums.size):
            total += rng.standard_normal()
            sums[i] = total
        for year in range(min(block, years - first)):
            start = memory + year * steps
            for k, window in enumerate(windows):
                late, early = (
                    sums[start : start + steps],
                    sums[start - window : start - window + steps],
                )
                least = np.float32(1e30)
                for t in range(steps):
                    least = min(least, late[t] - early[t])
                minima[k, first + year] = least / np.sqrt(window)
        sums[:memory] = sums[-memory:] - np.float32(total)
        total = 0.0
    return minima


def simulate_minima(
    windows: Sequence[int], steps_per_year: int, *, years: int, replicates: int, seed: int
) -> xr.Dataset:
    """Summaries of the sign-flipped annual minima, in replicates of `years` each.

    `counts` is a histogram fine enough to stand for the sample, `l_moments` are exact, and
    `extremal_index` is that of the sequence of minima. Each replicate has its own random
    stream and is dropped once summarised, so neither results nor memory depend on the rest.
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
            clustering = [estimate(depth) for estimate in ESTIMATORS.values()]
            summaries.append((counts, np.concatenate(l_moments(depth, 4)), clustering))
        return tuple(map(np.array, zip(*summaries, strict=True)))

    results = spread(replicate, range(replicates), "replicates")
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
            "estimator": list(ESTIMATORS),
        },
        {"years": years, "steps_per_year": steps_per_year, "seed": seed},
    )
