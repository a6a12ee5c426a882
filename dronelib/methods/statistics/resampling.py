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
    """Draw along `dim` with replacement, over a new dimension `draw`.

    All places get the same draws, which keeps their correlation.
    """
    picks = rng.integers(data.sizes[dim], size=(draws, data.sizes[dim]))
    return data.drop_vars(dim, errors="ignore").isel({dim: xr.DataArray(picks, dims=["draw", dim])})


def bootstrap_weights(labels: xr.DataArray, draws: int, rng: np.random.Generator) -> xr.DataArray:
    """How often each label is drawn in each resample, over `draw`; cheaper than `resample`."""
    counts = rng.multinomial(labels.size, np.full(labels.size, 1 / labels.size), draws)
    return xr.DataArray(counts.astype(float), labels.coords, ["draw", *labels.dims])


def interval(draws: xr.DataArray) -> tuple[xr.DataArray, xr.DataArray]:
    """The central 95% of a statistic over `draw`."""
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
    """A statistic of some columns, with its interval from resampling their rows.

    The statistic works along the last axis, so that it takes all resamples at once.
    """
    arrays = [np.asarray(column) for column in columns]
    picks = rng.integers(arrays[0].size, size=(draws, arrays[0].size))
    with np.errstate(invalid="ignore", divide="ignore"):  # a resample may lack a whole group
        return Estimate.of(statistic(*arrays), statistic(*(array[picks] for array in arrays)))


def random_halves(time: xr.DataArray, draws: int, rng: np.random.Generator) -> xr.DataArray:
    """Over (draw, time), whether a date lies in a random half of the years.

    A statistic scatters over such halves about as it would over whole new records. Unlike a
    bootstrap they repeat no year, so they suit statistics of ranks, which ties would upset.
    """
    years = np.unique(time.dt.year)
    halves = rng.permuted(np.tile(years % 2 == 0, (draws, 1)), axis=1)
    return xr.DataArray(halves, {"year": years}, ["draw", "year"]).sel(year=time.dt.year, drop=True)


def _areas(values: xr.DataArray | xr.Dataset) -> Array:
    return values["area"].values if "area" in values.coords else np.ones(values.sizes["site"])


def place_weights(
    values: xr.DataArray | xr.Dataset, draws: int, rng: np.random.Generator
) -> xr.DataArray:
    """Over (draw, site), each site's `area`, if it has one, times how often it is drawn.

    Neighbours are alike, so whole groups are resampled: the sites' `group`, else the squares of a
    grid of about 80 over their positions.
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
    """The mean over `site` as `value`, with the `low` and `high` of its 95% interval.

    Sites weigh by their `area`, if they have one, and are resampled as in `place_weights`.
    """
    value, drawn = _mean_and_its_resamples(values, draws, rng)
    low, high = interval(drawn)
    return xr.Dataset({"value": value, "low": low, "high": high})


def estimate_over_places(values: xr.DataArray, draws: int, rng: np.random.Generator) -> Estimate:
    """`mean_over_places` of values over `site` alone."""
    return Estimate.of(*_mean_and_its_resamples(values, draws, rng))


def as_if_whole(values: xr.DataArray, sampled: int, whole: int) -> xr.DataArray:
    """Means over a few independent places, by `world`, with the scatter of means over all."""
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
    """How far the chosen cases stand above others of their stratum, and the one-sided p-value.

    The first result is the statistic of the chosen cases minus its mean when the choice is
    shuffled within each stratum.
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
