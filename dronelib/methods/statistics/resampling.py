"""Bootstrap intervals and permutation tests."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike

from dronelib.methods.core.arrays import Array
from dronelib.methods.statistics.estimates import ENDS, Estimate


def resample(
    data: xr.DataArray | xr.Dataset, dim: str, draws: int, rng: np.random.Generator
) -> xr.DataArray | xr.Dataset:
    """Bootstrap resamples of data. All places get the same draws, which keeps their correlation.

    Parameters
    ----------
    data
        A DataArray or a Dataset.
    dim
        The dimension along which to draw with replacement, such as "year".
    draws
        The number of resamples.
    rng
        The source of the random numbers.

    Returns
    -------
    The data with the further dimension `draw`, and without the labels of `dim`.
    """
    picks = rng.integers(data.sizes[dim], size=(draws, data.sizes[dim]))
    return data.drop_vars(dim, errors="ignore").isel({dim: xr.DataArray(picks, dims=["draw", dim])})


def bootstrap_weights(labels: xr.DataArray, draws: int, rng: np.random.Generator) -> xr.DataArray:
    """A bootstrap as weights, which needs far less memory than `resample`.

    Parameters
    ----------
    labels
        The coordinate to resample, such as the years.
    draws
        The number of resamples.
    rng
        The source of the random numbers.

    Returns
    -------
    Over `draw` and the labels' dimension, how often each label is drawn.
    """
    counts = rng.multinomial(labels.size, np.full(labels.size, 1 / labels.size), draws)
    return xr.DataArray(counts.astype(float), labels.coords, ["draw", *labels.dims])


def interval(draws: xr.DataArray) -> tuple[xr.DataArray, xr.DataArray]:
    """The 2.5% and the 97.5% point of a statistic's `draws`, along their dimension `draw`."""
    low, high = (draws.quantile(q, "draw").drop_vars("quantile") for q in ENDS)
    return low, high


def block_mean(
    values: ArrayLike, blocks: ArrayLike, weights: ArrayLike, draws: int, rng: np.random.Generator
) -> tuple[float, float, float]:
    """A weighted mean and its 95% interval, from resampling whole blocks of neighbours."""
    cells = pd.DataFrame({"value": np.asarray(values, float), "weight": np.asarray(weights)})
    cells["value"] *= cells["weight"]
    sums = cells.assign(block=np.asarray(blocks)).dropna().groupby("block").sum().to_numpy()
    totals = sums[rng.integers(len(sums), size=(draws, len(sums)))].sum(axis=1)
    low, high = np.quantile(totals[:, 0] / totals[:, 1], ENDS)
    return sums[:, 0].sum() / sums[:, 1].sum(), low, high


def bootstrap(
    statistic: Callable[..., Array], *columns: ArrayLike, draws: int, rng: np.random.Generator
) -> Estimate:
    """A statistic with its 95% percentile interval, from resampling independent cases.

    Parameters
    ----------
    statistic
        Takes the columns, and works along their last axis, so that it gets all resamples at once.
    *columns
        Arrays with one value for each case. A case is drawn with all its columns.
    draws
        The number of resamples.
    rng
        The source of the random numbers.

    Returns
    -------
    An `Estimate`. Resamples in which the statistic is NaN are left out.
    """
    arrays = [np.asarray(column) for column in columns]
    picks = rng.integers(arrays[0].size, size=(draws, arrays[0].size))
    with np.errstate(invalid="ignore", divide="ignore"):  # a resample may lack a whole group
        return Estimate.of(statistic(*arrays), statistic(*(array[picks] for array in arrays)))


def random_halves(time: xr.DataArray, draws: int, rng: np.random.Generator) -> xr.DataArray:
    """Choose half of a record's years at random, many times.

    A statistic scatters over such halves about as it would over whole new records. Unlike a
    bootstrap they repeat no year, so they suit statistics of ranks, which ties would upset.

    Parameters
    ----------
    time
        The record's dates.
    draws
        The number of halves.
    rng
        The source of the random numbers.

    Returns
    -------
    Over (draw, time), whether a date lies in that half.
    """
    years = np.unique(time.dt.year)
    halves = rng.permuted(np.tile(years % 2 == 0, (draws, 1)), axis=1)
    return xr.DataArray(halves, {"year": years}, ["draw", "year"]).sel(year=time.dt.year, drop=True)


def _areas(values: xr.DataArray | xr.Dataset) -> Array:
    return values["area"].values if "area" in values.coords else np.ones(values.sizes["site"])


def place_weights(
    values: xr.DataArray | xr.Dataset, draws: int, rng: np.random.Generator
) -> xr.DataArray:
    """A bootstrap of places, as weights. Neighbours are alike, so it draws whole groups of them.

    The groups are the sites' `group`; else the squares of a grid of about 80 over their `lon` and
    `lat`; else the single sites.

    Parameters
    ----------
    values
        Anything over `site`. Only its coordinates are used.
    draws
        The number of resamples.
    rng
        The source of the random numbers.

    Returns
    -------
    Over (draw, site), how often each site is drawn, times its `area` if it has one.
    """
    if "group" in values.coords:
        blocks = values["group"].values
    elif "lon" in values.coords:
        lon, lat = values["lon"].values, values["lat"].values
        side = max(np.sqrt(np.ptp(lon) * np.ptp(lat) / 80), 0.01)
        blocks = 1e5 * (lon // side) + lat // side
    else:
        blocks = np.arange(values.sizes["site"])
    names, block = np.unique(blocks, return_inverse=True)
    counts = bootstrap_weights(xr.DataArray(names), draws, rng).values[:, block]
    return xr.DataArray(counts * _areas(values), dims=["draw", "site"])


def _mean_and_its_resamples(
    values: xr.DataArray, draws: int, rng: np.random.Generator
) -> tuple[xr.DataArray, xr.DataArray]:
    value = values.weighted(xr.DataArray(_areas(values), dims="site")).mean("site")
    return value, values.weighted(place_weights(values, draws, rng)).mean("site")


def mean_over_places(values: xr.DataArray, draws: int, rng: np.random.Generator) -> xr.Dataset:
    """The mean over sites, with a 95% interval that allows for the likeness of neighbours.

    Parameters
    ----------
    values
        Over `site` and any other dimensions. Sites weigh by their `area`, if they have one.
    draws, rng
        As in `place_weights`.

    Returns
    -------
    Over the other dimensions, the mean as `value`, and the `low` and `high` end of its interval.
    """
    value, drawn = _mean_and_its_resamples(values, draws, rng)
    low, high = interval(drawn)
    return xr.Dataset({"value": value, "low": low, "high": high})


def estimate_over_places(values: xr.DataArray, draws: int, rng: np.random.Generator) -> Estimate:
    """`mean_over_places` as an `Estimate`, for `values` that are over `site` alone.

    `draws` and `rng` are as in `place_weights`."""
    return Estimate.of(*_mean_and_its_resamples(values, draws, rng))


def as_if_whole(values: xr.DataArray, sampled: int, whole: int) -> xr.DataArray:
    r"""Narrow the scatter of means over a few independent places to that of means over all.

    .. math:: \bar m + (m - \bar m) \sqrt{n / N}

    Parameters
    ----------
    values
        The mean m of each null world, over `world`.
    sampled, whole
        The number n of places behind each mean, and the number N in the real data.

    Returns
    -------
    The means, drawn towards their own mean. They are never spread further apart.
    """
    centre = values.mean("world")
    return centre + (values - centre) * np.sqrt(min(sampled / whole, 1))


def permutation_test(
    values: Array,
    chosen: Array,
    strata: Array,
    draws: int,
    rng: np.random.Generator,
    statistic: Callable[[Array], float] = np.mean,
) -> tuple[float, float]:
    """Test whether some chosen cases have higher values than others that are like them.

    Parameters
    ----------
    values
        One number for each case.
    chosen
        True for the cases in question.
    strata
        A label for each case. The choice is shuffled only among the cases with the same label.
    draws, rng
        The number of shuffles, and their source.
    statistic
        What to take of the chosen values.

    Returns
    -------
    The statistic less its mean over the shuffles, and the one-sided p-value.
    """
    order = np.argsort(strata, kind="stable")
    values, chosen, strata = values[order], chosen[order], strata[order]
    shuffled = np.array(
        [
            statistic(values[np.lexsort((rng.random(values.size), strata))][chosen])
            for _ in range(draws)
        ]
    )
    seen = statistic(values[chosen])
    return seen - shuffled.mean(), (1 + (shuffled >= seen - 1e-12).sum()) / (1 + draws)
