"""Filling a gauge's missing months by regression on the gauge that follows it best."""

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.methods.core.arrays import (
    MIN_YEARS,
    Array,
    apply_over_dims,
    between_first_and_last,
    labelled,
    require_dims,
)
from dronelib.methods.core.months import Calendar


def _fill_month(table: Array, wanted: Array) -> Array:
    """Fill the wanted entries of one calendar month's (site, year) table."""
    correlation = pd.DataFrame(table.T).corr(min_periods=MIN_YEARS).to_numpy()
    known, filled = np.isfinite(table), table.copy()
    for site in np.flatnonzero(wanted.any(axis=1)):
        score = np.where(known & (correlation[site] > 0)[:, None], correlation[site][:, None], 0)
        donors = np.where(wanted[site] & (score.max(axis=0) > 0), score.argmax(axis=0), -1)
        for donor in np.unique(donors[donors >= 0]):
            both = known[site] & known[donor]
            line = np.polyfit(table[donor, both], table[site, both], 1)
            years = donors == donor
            filled[site, years] = np.maximum(np.polyval(line, table[donor, years]), 0)
    return filled


def fill_gaps(precip: xr.DataArray, *, extend: bool = False) -> xr.DataArray:
    """Fill each gauge's missing months from the gauge that follows it best.

    Among the gauges that have the month, we take the one with the highest correlation in that
    calendar month, over ten or more shared years. The value comes from the regression line on it,
    and is never below zero. Only observed values serve.

    Parameters
    ----------
    precip
        Monthly rain over `time` and `site`.
    extend
        Also fill the months before a gauge's first value and after its last.

    Returns
    -------
    The rain, shaped like `precip`. A gap for which there is no such gauge stays NaN.
    """
    require_dims(precip, "time", "site")
    calendar = Calendar(precip)

    def fill(values: Array) -> Array:
        table = calendar.fold(values)
        known = np.isfinite(table).reshape(len(table), -1)
        inside = between_first_and_last(known.T).T
        wanted = (~known & (inside | extend)).reshape(table.shape)
        months = [_fill_month(table[..., month], wanted[..., month]) for month in range(12)]
        return calendar.unfold(np.stack(months, axis=-1))

    sizes = {"site": precip.sizes["site"], "time": precip.sizes["time"]}
    filled = apply_over_dims(fill, precip, takes=[["site", "time"]], gives=sizes)
    return labelled(filled, precip, "precip", **precip.attrs)
