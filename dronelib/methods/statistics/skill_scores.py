"""Scores of forecasts. Cases where either side is unknown are left out."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.methods.core.arrays import Array

Dims = str | list[str]


def point_scores(observed: xr.DataArray, forecast: xr.DataArray, dim: Dims = "year") -> xr.Dataset:
    """Nash-Sutcliffe efficiency, squared correlation and root mean square error."""
    observed, forecast = observed.where(forecast.notnull()), forecast.where(observed.notnull())
    error = ((forecast - observed) ** 2).mean(dim)
    spread = ((observed - observed.mean(dim)) ** 2).mean(dim)
    r2 = xr.corr(observed, forecast, dim) ** 2
    return xr.Dataset({"NSE": 1 - error / spread, "R2": r2, "RMSE": np.sqrt(error)})


def brier_score(
    probability: xr.DataArray | float, outcome: xr.DataArray, dim: Dims = "year"
) -> xr.DataArray:
    """The mean squared difference between probabilities and outcomes of 0 or 1."""
    return ((outcome - probability) ** 2).mean(dim)


def brier_skill(
    probability: xr.DataArray,
    outcome: xr.DataArray,
    reference: xr.DataArray | float,
    dim: Dims = "year",
    weights: xr.DataArray | None = None,
) -> xr.DataArray:
    """1 - BS / BS of a reference forecast, on the same cases; these may have `weights`."""
    outcome = outcome.where((probability + reference).notnull())
    if weights is not None:
        ours, theirs = (
            xr.dot(((outcome - p) ** 2).fillna(0), weights, dim=dim, optimize=True)
            for p in (probability, reference)
        )
        return 1 - ours / theirs.where(theirs > 0)
    return 1 - brier_score(probability, outcome, dim) / brier_score(reference, outcome, dim)


def reliability(probability: xr.DataArray, outcome: xr.DataArray, bins: int = 5) -> pd.DataFrame:
    """Mean forecast, observed frequency and number of cases, in equal bins of the forecast."""
    cases = xr.Dataset({"forecast": probability, "observed": outcome}).to_dataframe()
    cases = cases[["forecast", "observed"]].dropna()
    grouped = cases.groupby(
        np.minimum(cases["forecast"] * bins, bins - 1).astype(int).rename("bin")
    )
    return grouped.mean().assign(cases=grouped.size())


def coverage(pit: xr.DataArray, level: float, dim: Dims = "year") -> xr.DataArray:
    """The share of outcomes inside the forecasts' central intervals, of a level such as 0.8.

    `pit` is each forecast's distribution function at its outcome.
    """
    return (abs(pit - 0.5) < level / 2).where(pit.notnull()).mean(dim)


def ordered_pairs(probability: Array, outcome: Array) -> tuple[Array, Array]:
    """In each row, pair every case that came true with every one that did not.

    Returns the pairs in which the first had the higher probability, with a tie as half, and all
    pairs. Their ratio is the area under the ROC curve.
    """
    mixed = (outcome[:, :, None] == 1) & (outcome[:, None] == 0)
    first, second = probability[:, :, None], probability[:, None]
    credit = np.select([first > second, first == second], [1, 0.5], 0)
    return np.where(mixed, credit, 0).sum(axis=(1, 2)), mixed.sum(axis=(1, 2))


def percent_below(index: xr.DataArray, thresholds: Sequence[float]) -> xr.DataArray:
    """How often an index is below each `threshold`, among its known values over `time`."""
    limit = xr.DataArray(list(thresholds), {"threshold": list(thresholds)})
    return 100 * (index < limit).sum("time") / index.count("time")
