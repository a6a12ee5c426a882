"""Simulated or shuffled twins of a study's input, in which the truth is known."""

from collections.abc import Callable

import numpy as np
import xarray as xr
from scipy import special, stats

from dronelib.methods.arrays import Array, Labelled
from dronelib.methods.copula_kernel import kendall_tau
from dronelib.methods.copulas import Copulas
from dronelib.methods.ranks import normal_scores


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
    """Multivariate normal years, with each place's correlations of normal scores."""
    return _twin(
        data, lambda x: rng.multivariate_normal(np.zeros(len(x)), np.corrcoef(x), x.shape[1]).T
    )


def clayton_world(data: xr.Dataset, rng: np.random.Generator) -> xr.Dataset:
    """Years tied in their dry tail.

    The last variable is the root of a vine of Clayton copulas, which joins it to each other
    variable with that place's Kendall's τ. Given the root, the others are independent.
    """

    def draw(x: Array) -> Array:
        tau = kendall_tau(np.repeat(x[-1:], len(x) - 1, axis=0), x[:-1].copy()).clip(0.01, 0.93)
        root, *levels = rng.random(x.shape)
        copulas = (Copulas.of("clayton", 2 * each / (1 - each)) for each in tau)
        others = [c.quantile_of_v(p, given_u=root) for c, p in zip(copulas, levels, strict=True)]
        return special.ndtri([*others, root])

    return _twin(data, draw)


def shuffled_years(values: Labelled, rng: np.random.Generator) -> Labelled:
    """Each calendar month's years in a random order, alike at all places and for all variables.

    That keeps the seasons and each month's map, and removes all memory from month to month.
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
    """Running totals of gamma rain over (record, month, season), for a `shape` (records, seasons).

    Each month has its own mean and variance, and the normal scores of all the months of a season
    share one correlation.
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
    """Over (world, case), the same values, paired by a Gaussian copula with their Kendall's τ."""
    rho = np.sin(np.pi / 2 * stats.kendalltau(x, y).statistic)
    scores = rng.multivariate_normal([0, 0], [[1, rho], [rho, 1]], (worlds, len(x)))
    rank = scores.argsort(axis=1).argsort(axis=1)
    return np.sort(x)[rank[..., 0]], np.sort(y)[rank[..., 1]]
