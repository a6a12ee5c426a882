"""Scores of forecasts. Cases where either side is unknown are left out."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.methods.core.arrays import Array

Dims = str | list[str]


def point_scores(observed: xr.DataArray, forecast: xr.DataArray, dim: Dims = "year") -> xr.Dataset:
    r"""Three scores of a forecast that is one number.

    .. math:: \mathrm{NSE} = 1 - \frac{\sum (f - o)^2}{\sum (o - \bar o)^2}

    The Nash-Sutcliffe efficiency is 1 for a perfect forecast, and 0 for one that is no better than
    the mean of the observations.

    Parameters
    ----------
    observed, forecast
        The values o and f, in one unit. Cases that lack either are left out.
    dim
        The dimension, or a list of those, along which the cases lie.

    Returns
    -------
    Over the other dimensions: `NSE`, the squared correlation `R2`, and the root mean square error
    `RMSE` in the values' unit.
    """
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
    r"""The Brier skill score of a forecast of probabilities.

    .. math:: \mathrm{BSS} = 1 - \frac{\sum (p - o)^2}{\sum (r - o)^2}

    Parameters
    ----------
    probability
        The forecast chance p of the event, from 0 to 1.
    outcome
        o, which is 1 where the event happened and 0 where it did not. Cases with any NaN are left
        out.
    reference
        The chance r that the forecast must beat, such as the event's usual frequency.
    dim
        The dimension, or a list of those, along which the cases lie.
    weights
        A weight for each case. Those of `bootstrap_weights` give a skill for each `draw`.

    Returns
    -------
    The skill over the other dimensions. It is 1 for a perfect forecast, 0 for one that is no better
    than the reference, and negative for a worse one.
    """
    outcome = outcome.where((probability + reference).notnull())
    if weights is not None:
        ours, theirs = (
            xr.dot(((outcome - p) ** 2).fillna(0), weights, dim=dim, optimize=True)
            for p in (probability, reference)
        )
        return 1 - ours / theirs.where(theirs > 0)
    return 1 - brier_score(probability, outcome, dim) / brier_score(reference, outcome, dim)


def reliability(probability: xr.DataArray, outcome: xr.DataArray, bins: int = 5) -> pd.DataFrame:
    """The table of a reliability diagram: how often the event came, by the chance that was given.

    Parameters
    ----------
    probability, outcome
        As in `brier_skill`. All their dimensions are pooled.
    bins
        The number of equal classes between 0 and 1.

    Returns
    -------
    A row for each class that has cases: the mean `forecast`, the `observed` frequency, and the
    number of `cases`.
    """
    cases = xr.Dataset({"forecast": probability, "observed": outcome}).to_dataframe()
    cases = cases[["forecast", "observed"]].dropna()
    grouped = cases.groupby(
        np.minimum(cases["forecast"] * bins, bins - 1).astype(int).rename("bin")
    )
    return grouped.mean().assign(cases=grouped.size())


def coverage(pit: xr.DataArray, level: float, dim: Dims = "year") -> xr.DataArray:
    """How often the outcome lay inside the forecast's central interval.

    Parameters
    ----------
    pit
        Each forecast's distribution function at its outcome, as `cross_validate` gives it.
    level
        The interval's stated probability, such as 0.8.
    dim
        The dimension, or a list of those, along which the cases lie.

    Returns
    -------
    The share of the cases, over the other dimensions. For a reliable forecast it equals `level`.
    """
    return (abs(pit - 0.5) < level / 2).where(pit.notnull()).mean(dim)


def ordered_pairs(probability: Array, outcome: Array) -> tuple[Array, Array]:
    """Count the pairs behind the area under the ROC curve.

    A pair is a case in which the event came and one in which it did not. It is in order if the
    first had the higher probability, and a tie counts as half.

    Parameters
    ----------
    probability, outcome
        Over (row, case): the forecast chance, and 1 or 0. Cases are paired only within a row.

    Returns
    -------
    For each row, the pairs that are in order, and all its pairs. Their ratio is the area.
    """
    mixed = (outcome[:, :, None] == 1) & (outcome[:, None] == 0)
    first, second = probability[:, :, None], probability[:, None]
    credit = np.select([first > second, first == second], [1, 0.5], 0)
    return np.where(mixed, credit, 0).sum(axis=(1, 2)), mixed.sum(axis=(1, 2))


def percent_below(index: xr.DataArray, thresholds: Sequence[float]) -> xr.DataArray:
    """How often an index lies below some thresholds.

    Parameters
    ----------
    index
        Over `time` and any other dimensions. NaN is left out.
    thresholds
        Values of the index, such as [-1, -2].

    Returns
    -------
    Percentages, over the other dimensions and `threshold`.
    """
    limit = xr.DataArray(list(thresholds), {"threshold": list(thresholds)})
    return 100 * (index < limit).sum("time") / index.count("time")
