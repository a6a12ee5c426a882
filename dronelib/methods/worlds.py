"""Simulated twins of a forecasting problem, in which the right model is known."""

from collections.abc import Callable

import numpy as np
import xarray as xr
from scipy import special

from dronelib.methods.arrays import Array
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
