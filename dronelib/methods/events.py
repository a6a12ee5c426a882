"""Drought events as runs below a threshold (Yevjevich 1967)."""

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.methods.arrays import Array, require_dims


def step_numbers(time: xr.DataArray) -> Array:
    """Number sorted times in their own step (years, months or days), so that gaps show."""
    if not time.to_index().is_unique:
        raise ValueError(f"{time.name!r} has repeated values. Remove the duplicates.")
    if time.dtype.kind in "iuf":
        ticks = time.values
    else:
        ticks = (time.dt.year * 12 + time.dt.month).values
        if (np.diff(ticks) == 0).any():
            ticks = np.asarray((time.to_index() - time.to_index()[0]).total_seconds())
        elif np.unique(ticks % 12).size > 1 and (np.diff(ticks) == 1).any():
            return ticks - ticks[0]
    return (
        np.round((ticks - ticks[0]) / np.diff(ticks).min()).astype(int)
        if ticks.size > 1
        else ticks * 0
    )


def find_events(index: xr.DataArray, *, threshold: float = 0.0) -> pd.DataFrame:
    r"""Find the runs of an index below a threshold.

    .. math:: \text{severity} = -\sum_{t = \text{start}}^{\text{end}} \text{index}_t

    Parameters
    ----------
    index
        Over `time` (or `year`), daily, monthly or yearly, and any other dimensions.
    threshold
        A step belongs to a run if its index is strictly below this.

    Returns
    -------
    A row per event: its place along the other dimensions, `start` and `end` (both inside the
    run), `duration` in steps, `severity`, and `censored`, which is true when the run touches
    the start or the end of the record, or a gap, and so may have been longer.

    Examples
    --------
    >>> index = xr.DataArray([1, -1, -0.5, 1, -2], {"time": [2001, 2002, 2003, 2004, 2005]})
    >>> find_events(index)
       start   end  duration  severity  censored
    0   2002  2003         2       1.5     False
    1   2005  2005         1       2.0      True
    """
    require_dims(index)
    dim = "year" if "year" in index.dims and "time" not in index.dims else "time"
    require_dims(index, dim)
    index = index.sortby(dim).transpose(..., dim)
    steps, places = step_numbers(index[dim]), index.dims[:-1]
    values = np.full((*index.shape[:-1], steps[-1] + 3), np.nan)  # unknown at both ends
    values[..., steps + 1] = index.values
    change = np.diff((values < threshold).astype(int))
    *where, first = np.nonzero(change == 1)
    stop = np.nonzero(change == -1)[-1]
    events = pd.DataFrame(
        {place: index[place].values[i] for place, i in zip(places, where, strict=True)}
    )
    events["start"] = index[dim].values[np.searchsorted(steps, first)]
    events["end"] = index[dim].values[np.searchsorted(steps, stop - 1)]
    events["duration"] = stop - first
    sums = np.where(values < threshold, values, 0).cumsum(axis=-1)
    events["severity"] = sums[*where, first] - sums[*where, stop]
    events["censored"] = np.isnan(values[*where, first]) | np.isnan(values[*where, stop + 1])
    return events
