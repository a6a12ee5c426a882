"""Drought events as runs below a threshold (Yevjevich 1967)."""

import warnings

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.methods.arrays import Array, dates_of, require_dims
from dronelib.methods.indices import CLIP


def step_numbers(time: xr.DataArray) -> Array:
    """Number sorted times in their own step, so that gaps show.

    Steps of several days need not be equal: ten-day steps run from 8 to 11 days, and eight-day
    steps start afresh each year.
    """
    if not time.to_index().is_unique:
        raise ValueError(f"{time.name!r} has repeated values. Remove the duplicates.")
    if time.size < 2:
        return np.zeros(time.size, int)
    if time.dtype.kind in "iuf":
        gaps = np.diff(time.values.astype(float))
        step = gaps.min()
    elif (gaps := np.diff((dates := dates_of(time)).year * 12 + dates.month)).all():
        step = gaps.min()
    else:
        gaps = np.asarray((dates[1:] - dates[:-1]).total_seconds()) / 86400
        usual = np.median(gaps)
        step = (
            usual
            if usual > 4 and np.isclose(gaps, usual, rtol=0.25).mean() > 0.6
            else gaps[gaps > 0].min()
        )
    return np.r_[0, np.maximum(np.round(gaps / step), 1).cumsum()].astype(int)


def finite(index: xr.DataArray) -> xr.DataArray:
    """Give each infinite value the most extreme finite one of its series, with a warning.

    Other programs give an infinite index to a value past the end of its fitted law.
    """
    if not (infinite := np.isinf(index)).any():
        return index
    warnings.warn(
        f"{int(infinite.sum())} value(s) of the index are infinite. Each counts as the most "
        f"extreme finite value of its series, and at least as ±{CLIP}.",
        stacklevel=3,
    )
    rest, dim = index.where(~infinite), time_dim(index)
    low, high = np.fmin(rest.min(dim), -CLIP), np.fmax(rest.max(dim), CLIP)
    return index.clip(low, high)


def time_dim(index: xr.DataArray) -> str:
    """`time`, or `year` if the array has only that."""
    require_dims(index)
    dim = "year" if "year" in index.dims and "time" not in index.dims else "time"
    require_dims(index, dim)
    return dim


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
    dim = time_dim(index)
    index = finite(index.compute()).sortby(dim).transpose(..., dim)
    steps, places = step_numbers(index[dim]), index.dims[:-1]
    values = np.full((*index.shape[:-1], steps[-1] + 3), np.nan)  # unknown at both ends
    values[..., steps + 1] = index.values
    change = np.diff((values < threshold).astype(int))
    *where, first = np.nonzero(change == 1)
    stop = np.nonzero(change == -1)[-1]
    events = pd.DataFrame(
        {place: index[place].values[i] for place, i in zip(places, where, strict=True)}
    )
    events["start"] = index[dim].to_index()[np.searchsorted(steps, first)]
    events["end"] = index[dim].to_index()[np.searchsorted(steps, stop - 1)]
    events["duration"] = stop - first
    sums = np.where(values < threshold, values, 0).cumsum(axis=-1)
    events["severity"] = sums[*where, first] - sums[*where, stop]
    events["censored"] = np.isnan(values[*where, first]) | np.isnan(values[*where, stop + 1])
    return events
