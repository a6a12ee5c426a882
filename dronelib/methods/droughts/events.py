"""Drought events as runs below a threshold (Yevjevich 1967)."""

import warnings
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.methods.core.arrays import Array, dates_of, require_count, require_dated, require_dims
from dronelib.methods.core.pandas_tables import takes_pandas
from dronelib.methods.core.place_matching import at_places_of
from dronelib.methods.core.rainless import months_out_of_reach, warn_if_meaningless
from dronelib.methods.indices.monthly import CLIP

Level: TypeAlias = float | xr.DataArray | pd.Series | Mapping[Any, float]
"""A threshold: one number, or one for each place."""


def step_numbers(time: xr.DataArray) -> Array:
    """Number sorted times in their own step, so that gaps show.

    Steps of several days need not be equal: ten-day steps run from 8 to 11 days, and eight-day
    steps start afresh each year.
    """
    require_dated(time.to_index())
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
        has_long_steps = usual > 4 and np.isclose(gaps, usual, rtol=0.25).mean() > 0.6
        step = usual if has_long_steps else gaps[gaps > 0].min()
    return np.r_[0, np.maximum(np.round(gaps / step), 1).cumsum()].astype(int)


def finite(index: xr.DataArray) -> xr.DataArray:
    """Give each infinite value the most extreme finite one of its series, with a warning.

    Other programs give an infinite index to a value past the end of its fitted distribution.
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


@dataclass(frozen=True)
class Rules:
    """What makes an event. See `find_events`."""

    threshold: Array | float = 0.0
    end: Array | float | None = None
    min_duration: int = 1
    pool: int = 0

    def __post_init__(self) -> None:
        require_count("min_duration", self.min_duration)
        if self.pool != 0:
            require_count("pool", self.pool)
        if self.end is not None and np.any(self.end < np.asarray(self.threshold)):
            raise ValueError(
                "`end` lies below `threshold`. An event must end at or above where it starts."
            )

    def at(self, place: tuple[int, ...]) -> "Rules":
        """The rules of one place, from those of `rules_for`."""
        end = None if self.end is None else np.asarray(self.end)[place].item()
        return replace(self, threshold=np.asarray(self.threshold)[place].item(), end=end)

    def runs(self, values: Array) -> tuple[Array, Array, Array]:
        """Each event's first step, the step after its last, and where its dry spell began.

        They count along the flattened `values`, whose series must each start and end with NaN.
        """
        dry = (values < self.threshold).ravel()
        if self.end is None:
            began, stop = _spells(dry)
            first = began
        else:
            began, stop = _spells((values < self.end).ravel())
            first = _next_true(dry, began)
            passes_threshold = first < stop
            first, stop, began = (x[passes_threshold] for x in (first, stop, began))
        if self.pool and first.size:
            unknown_so_far = np.isnan(values).ravel().cumsum()
            too_far = first[1:] - stop[:-1] > self.pool
            gap_between = unknown_so_far[first[1:]] > unknown_so_far[stop[:-1] - 1]
            apart = too_far | gap_between
            apart |= _cancelled(values, first, stop, apart)
            opens, closes = np.r_[True, apart], np.r_[apart, True]
            first, began, stop = first[opens], began[opens], stop[closes]
        long_enough = stop - first >= self.min_duration
        return first[long_enough], stop[long_enough], began[long_enough]


def _cancelled(values: Array, first: Array, stop: Array, apart: Array) -> Array:
    """Between successive runs: whether pooling would let wet steps outweigh the dry ones."""
    opens, closes = np.r_[True, apart], np.r_[apart, True]
    pooled_sum = over_runs(np.add, values, first[opens], stop[closes])
    dry_sum = np.add.reduceat(over_runs(np.add, values, first, stop), np.flatnonzero(opens))
    pooled_event = opens.cumsum()[1:] - 1
    return ((pooled_sum >= 0) & (dry_sum < 0))[pooled_event]


def _spells(inside: Array) -> tuple[Array, Array]:
    """The first step of each run of true values, and the step after its last."""
    changes = np.flatnonzero(inside[1:] != inside[:-1]) + 1
    return changes[::2], changes[1::2]


def _next_true(marks: Array, starts: Array) -> Array:
    """The first marked step at or after each start; past the end if there is none."""
    marked = np.r_[np.flatnonzero(marks), marks.size]
    return marked[np.searchsorted(marked, starts)]


def _step_of_peak(flat: Array, peak: Array, first: Array) -> Array:
    """The first step of each event at which it reaches its peak."""
    if not first.size:
        return first
    latest_event = np.searchsorted(first, np.arange(flat.size), side="right") - 1
    return _next_true(flat == peak[latest_event], first)


def over_runs(function: np.ufunc, values: Array, first: Array, stop: Array) -> Array:
    """Reduce the flattened values from each first step up to its stop."""
    return function.reduceat(values.ravel(), np.column_stack([first, stop]).ravel())[::2]


def by_place(level: Level, index: xr.DataArray, name: str) -> Array:
    """A threshold over the index's places, with an axis of one for its steps."""
    places = index.isel({index.dims[-1]: 0}, drop=True)
    if isinstance(level, Mapping | pd.Series) and places.ndim == 1:
        level = xr.DataArray(pd.Series(level).rename_axis(places.dims[0]))
    try:
        array = at_places_of(xr.DataArray(level), places, covering=True).reset_coords(drop=True)
        return array.variable.set_dims(dict(places.sizes)).values.astype(float)[..., None]
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"`{name}` must be one number, or one for each place of {list(places.dims)}, under "
            "the same labels. For a level that varies in time, subtract it from the index first."
        ) from error


def rules_for(
    index: xr.DataArray, threshold: Level, end: Level | None, min_duration: int, pool: int
) -> Rules:
    """The rules at each place of an index whose steps come last. Warns if ties defeat them."""
    until = None if end is None else by_place(end, index, "end")
    rules = Rules(by_place(threshold, index, "threshold"), until, min_duration, pool)
    warn_if_meaningless(months_out_of_reach(index, rules.threshold), rules.threshold)
    return rules


def settings_of(
    threshold: Level, end: Level | None, min_duration: int, pool: int
) -> dict[Hashable, Any]:
    """The rules, as a result's `attrs`."""
    levels = {"threshold": threshold, "end": threshold if end is None else end}
    stated: dict[Hashable, Any] = {
        name: x if np.isscalar(x) else "by place" for name, x in levels.items()
    }
    return {**stated, "min_duration": min_duration, "pool": pool}


@takes_pandas
def find_events(
    index: xr.DataArray,
    *,
    threshold: Level = 0.0,
    end: Level | None = None,
    min_duration: int = 1,
    pool: int = 0,
) -> pd.DataFrame:
    r"""Find the droughts of an index, as runs below a threshold (Yevjevich 1967).

    .. math:: \text{severity} = -\sum_{t = \text{start}}^{\text{end}} \text{index}_t

    Parameters
    ----------
    index
        Over `time` (or `year`), in steps from a day to a year, and any other dimensions.
    threshold
        An event starts at the first value strictly below this. It may differ by place: give an
        array, a Series or a mapping by site.
    end
        The event lasts while the values stay below this; `threshold` by default.
    min_duration
        Shorter events are left out, after pooling.
    pool
        Events that lie this many known steps apart, or fewer, become one. The steps between them
        then count towards its duration and its severity. If they are so wet that no severity would
        be left, the events stay apart.

    Returns
    -------
    pandas.DataFrame
        A row per event: its place, `start` and `end` (both inside the run), `duration` in steps,
        `severity`, `censored`, its lowest value `peak`, and that value's `peak_date`. An event is
        censored if it touches an end of the record or a gap, and so may have been longer.

    Examples
    --------
    >>> index = xr.DataArray([1, -1, -0.5, 1, -2], {"time": [2001, 2002, 2003, 2004, 2005]})
    >>> find_events(index)
       start   end  duration  severity  censored  peak  peak_date
    0   2002  2003         2       1.5     False  -1.0       2002
    1   2005  2005         1       2.0      True  -2.0       2005
    >>> find_events(index, pool=1).duration.tolist()
    [4]
    """
    dim = time_dim(index)
    if not index.sizes[dim]:
        raise ValueError("The series is empty. Check the period that you selected.")
    index = finite(index.compute()).sortby(dim).transpose(..., dim)
    events = events_under(rules_for(index, threshold, end, min_duration, pool), index)
    events.attrs = settings_of(threshold, end, min_duration, pool)
    return events


def events_under(rules: Rules, index: xr.DataArray) -> pd.DataFrame:
    """The table of `find_events`, for a finite index whose sorted steps come last."""
    dim = index.dims[-1]
    steps, values = on_steps(index)
    first, stop, began = rules.runs(values)
    *where, column = np.unravel_index(first, values.shape)
    flat, peak = values.ravel(), over_runs(np.minimum, values, first, stop)

    def date(position: Array) -> Any:
        return index[dim].to_index()[np.searchsorted(steps, position - first + column - 1)]

    return pd.DataFrame(
        {
            **{place: index[place].values[i] for place, i in zip(index.dims, where, strict=False)},
            "start": date(first),
            "end": date(stop - 1),
            "duration": stop - first,
            "severity": -over_runs(np.add, values, first, stop),
            "censored": np.isnan(flat[began - 1]) | np.isnan(flat[stop]),
            "peak": peak,
            "peak_date": date(_step_of_peak(flat, peak, first)),
        }
    )


def on_steps(index: xr.DataArray) -> tuple[Array, Array]:
    """The step of each time, along the last axis, and the values with NaN in gaps and at ends."""
    steps = step_numbers(index[index.dims[-1]])
    values = np.full((*index.shape[:-1], steps[-1] + 3), np.nan)
    values[..., steps + 1] = index.values
    return steps, values
