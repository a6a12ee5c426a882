"""Scores of forecasts. Cases where either side is unknown are left out."""

import numpy as np
import pandas as pd
import xarray as xr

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
