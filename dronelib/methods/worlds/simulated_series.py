"""Simulated or shuffled twins of a study's input, in which the truth is known."""

from collections.abc import Callable

import numpy as np
import xarray as xr
from scipy import signal, special, stats

from dronelib.methods.copulas.bivariate import Copulas
from dronelib.methods.copulas.compiled_fit import kendall_tau
from dronelib.methods.core.arrays import Array, Labelled
from dronelib.methods.core.months import accumulate, season_months
from dronelib.methods.statistics.ranks import (
    normal_scores,
    scores_of_ranks,
)


def _twin(data: xr.Dataset, draw: Callable[[Array], Array]) -> xr.Dataset:
    """Replace each complete (variable, year) sample of normal scores by a draw like it."""
    whole = data.to_dataarray().transpose(..., "variable", "year")
    whole = normal_scores(whole.where(whole.notnull().all("variable")), "year")
    values = np.full(whole.shape, np.nan)
    for at in np.ndindex(whole.shape[:-2]):
        sample = whole.values[at]
        known = np.isfinite(sample[0])
        if known.sum() > 2 and np.ptp(sample[:, known], axis=1).all():
            values[at][:, known] = draw(sample[:, known])
    return whole.copy(data=values).to_dataset("variable")


def gaussian_world(data: xr.Dataset, rng: np.random.Generator) -> xr.Dataset:
    """Simulate years in which the meta-Gaussian model is exactly right.

    Parameters
    ----------
    data
        Variables over `year` and any other dimensions. Years that lack any of them stay NaN.
    rng
        The source of the random numbers.

    Returns
    -------
    Multivariate normal values in place of the variables, with each place's own correlations of
    normal scores.
    """
    return _twin(
        data, lambda x: rng.multivariate_normal(np.zeros(len(x)), np.corrcoef(x), x.shape[1]).T
    )


def clayton_world(data: xr.Dataset, rng: np.random.Generator) -> xr.Dataset:
    """Simulate years whose variables are tied more closely when dry than when wet.

    The last variable is the root of a vine of Clayton copulas, which joins it to each other
    variable with that place's Kendall's τ. Given the root, the others are independent.

    Parameters
    ----------
    data
        Variables over `year` and any other dimensions. Years that lack any of them stay NaN.
    rng
        The source of the random numbers.

    Returns
    -------
    Standard normal values in place of the variables.
    """

    def draw(x: Array) -> Array:
        tau = kendall_tau(np.repeat(x[-1:], len(x) - 1, axis=0), x[:-1].copy()).clip(0.01, 0.93)
        root, *levels = rng.random(x.shape)
        copulas = (Copulas.of("clayton", 2 * each / (1 - each)) for each in tau)
        others = [c.quantile_of_v(p, given_u=root) for c, p in zip(copulas, levels, strict=True)]
        return special.ndtri([*others, root])

    return _twin(data, draw)


def shuffled_years(values: Labelled, rng: np.random.Generator) -> Labelled:
    """Remove all memory from month to month, by shuffling each calendar month's years.

    All places and variables get the same order, which keeps the seasons and each month's map.

    Parameters
    ----------
    values
        A monthly DataArray or Dataset over `time`.
    rng
        The source of the random numbers.

    Returns
    -------
    The same values under other dates.
    """
    month, order = values["time"].dt.month.values, np.arange(values.sizes["time"])
    for each in np.unique(month):
        order[month == each] = rng.permutation(order[month == each])
    return values.isel(time=order).assign_coords(time=values["time"])


def gamma_seasons(
    mean: Array,
    variance: Array,
    correlation: float,
    shape: tuple[int, int],
    rng: np.random.Generator,
) -> Array:
    """Simulate the rain of seasons whose months are gamma distributed.

    Parameters
    ----------
    mean, variance
        Of each month of the season, in mm and mm².
    correlation
        Between the normal scores of any two months of one season, from 0 to 1.
    shape
        The number of records, and the number of seasons in each.
    rng
        The source of the random numbers.

    Returns
    -------
    The rain so far in mm, over (record, month, season).
    """
    records, seasons = shape
    shared = rng.normal(size=(records, 1, seasons))
    own = rng.normal(size=(records, len(mean), seasons))
    scores = np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * own
    law = stats.gamma((mean**2 / variance)[:, None], scale=(variance / mean)[:, None])
    return law.ppf(special.ndtr(scores)).cumsum(axis=1)


def gaussian_pairing(
    x: Array, y: Array, worlds: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Pair two samples anew by a Gaussian copula, whose extremes are not tied together.

    The copula has the samples' own Kendall's τ, and so the correlation ρ = sin(πτ / 2).

    Parameters
    ----------
    x, y
        One value for each case, such as the durations and the severities of droughts.
    worlds
        How many pairings to make.
    rng
        The source of the random numbers.

    Returns
    -------
    The values of `x` and those of `y` in their new order, each over (world, case).
    """
    rho = np.sin(np.pi / 2 * stats.kendalltau(x, y).statistic)
    scores = rng.multivariate_normal([0, 0], [[1, rho], [rho, 1]], (worlds, len(x)))
    rank = scores.argsort(axis=1).argsort(axis=1)
    return np.sort(x)[rank[..., 0]], np.sort(y)[rank[..., 1]]


def in_order_of(values: xr.DataArray, scores: xr.DataArray) -> xr.DataArray:
    """Each place's own values, dealt out among each calendar month's years by the ranks of scores.

    That keeps the seasons, the amounts and the gaps, and takes all dependence from the scores.
    """
    dealt = values.transpose(..., "time").copy()
    order = scores.broadcast_like(dealt).transpose(*dealt.dims).values
    month = values["time"].dt.month.values
    for each in np.unique(month):
        sample = dealt.values[..., month == each]
        rank = np.where(np.isnan(sample), np.inf, order[..., month == each]).argsort().argsort()
        dealt.values[..., month == each] = np.take_along_axis(np.sort(sample), rank, axis=-1)
    return dealt.transpose(*values.dims)


def tied_to(
    values: xr.DataArray, leader: xr.DataArray, tau: float, rng: np.random.Generator
) -> xr.DataArray:
    """Reorder each calendar month's years, to tie one variable to another by a Gaussian copula.

    Parameters
    ----------
    values, leader
        Monthly values over `time` and the same other dimensions, such as soil water and rain.
    tau
        The Kendall's τ that they are to have. With 0 they are independent.
    rng
        The source of the random numbers.

    Returns
    -------
    `values` in the new order, with its own amounts, seasons and gaps.
    """
    rho = np.sin(np.pi / 2 * tau)
    scores = monthly_scores(leader)
    return in_order_of(values, rho * scores + np.sqrt(1 - rho**2) * rng.normal(size=scores.shape))


def monthly_scores(values: xr.DataArray) -> xr.DataArray:
    """The normal score of each value among the years of its calendar month."""
    scores, month = values.transpose(..., "time").astype(float), values["time"].dt.month.values
    for each in np.unique(month):
        scores.values[..., month == each] = scores_of_ranks(scores.values[..., month == each])
    return scores


def _root(correlation: Array) -> Array:
    """A matrix that gives independent scores these correlations, even if they do not quite fit."""
    sizes, axes = np.linalg.eigh(correlation)
    return axes * np.sqrt(sizes.clip(min=0))


def _like_neighbours(rain: xr.DataArray, rng: np.random.Generator) -> xr.DataArray:
    """Normal scores without memory, over (site, time), that correlate as the gauges do."""
    correlation = monthly_scores(rain).to_pandas().T.corr(min_periods=24)
    same_gauge = np.eye(len(correlation), dtype=bool)
    # Two gauges that share too few months get the mean correlation of the other pairs.
    usual = np.nan_to_num(correlation.mask(same_gauge).stack().mean())
    root = _root(np.where(same_gauge, 1, correlation.fillna(usual)))
    return xr.DataArray(
        root @ rng.normal(size=(len(root), rain.sizes["time"])), dims=["site", "time"]
    )


def memoryless_rain(rain: xr.DataArray, rng: np.random.Generator) -> xr.DataArray:
    """Reorder each gauge's rain, so that one month says nothing of the next.

    Parameters
    ----------
    rain
        Monthly rain over `time` and `site`.
    rng
        The source of the random numbers.

    Returns
    -------
    Rain with the gauges' own amounts, seasons and gaps, and their correlation with each other.
    """
    return in_order_of(rain, _like_neighbours(rain, rng))


def unforeseeable_seasons(
    rain: xr.DataArray, season: tuple[int, int], rng: np.random.Generator
) -> xr.DataArray:
    """Replace each season's last month, so that the rain before it says nothing of the total.

    That month brings the total to that of another season, drawn as in `memoryless_rain`, plus a
    constant that keeps the month's rain from being negative.

    Parameters
    ----------
    rain
        Monthly rain over `time` and `site`.
    season
        The first and the last month.
    rng
        The source of the random numbers.

    Returns
    -------
    The gauges' own rain in all other months.
    """
    months = season_months(season)
    is_last = rain["time"].dt.month == months[-1]
    total = accumulate(rain, len(months)).where(is_last)
    before = total - rain
    last = in_order_of(total, _like_neighbours(rain, rng)) + before.max("time") - before
    return rain.where(~is_last, last)


def slow_swings(steps: int, memory: float, rng: np.random.Generator) -> Array:
    r"""Simulate a standard normal autoregression of the first order.

    .. math:: X_t = \rho X_{t-1} + \sqrt{1 - \rho^2}\,Z_t

    Parameters
    ----------
    steps
        The length of the series.
    memory
        ρ, the correlation from one step to the next.
    rng
        The source of the random numbers.
    """
    shocks = rng.normal(size=steps) * np.sqrt(1 - memory**2)
    shocks[0] = rng.normal()
    return signal.lfilter([1], [1, -memory], shocks)


def gaussian_years(index: xr.DataArray, memory: float, rng: np.random.Generator) -> xr.DataArray:
    """Simulate a yearly index that has one climate everywhere.

    Parameters
    ----------
    index
        The real index, over `year` and one dimension of places, with no gaps.
    memory
        The correlation from one year to the next.
    rng
        The source of the random numbers.

    Returns
    -------
    A standard normal index, shaped like `index` and with its correlation between places.
    """
    table = index.transpose(..., "year")
    root = _root(np.atleast_2d(np.corrcoef(table)))
    apart = np.array([slow_swings(table.sizes["year"], memory, rng) for _ in root])
    return table.copy(data=root @ apart).transpose(*index.dims)
