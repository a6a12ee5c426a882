"""Readings of the rules by which Pontes Filho (2023, section 5.2) turns dry cells into events."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr
from numpy.lib.stride_tricks import sliding_window_view

from dronelib.methods.droughts.track_measures import evolution, from_onset
from dronelib.methods.droughts.tracking import track
from dronelib.methods.geography.grids import cell_areas, grid_dims


def median_filter(index: xr.DataArray) -> xr.DataArray:
    """Give each cell the median of the 3 × 3 cells around it, in each map.

    Only cells with a value count, so a coast neither shrinks nor grows. SciPy's filter has no such
    rule for NaN.
    """
    maps = index.transpose(..., *grid_dims(index))
    rim = [(0, 0)] * (maps.ndim - 2) + [(1, 1), (1, 1)]
    padded = np.pad(maps.values.astype(float), rim, constant_values=np.nan)
    known = maps.notnull().values
    around = sliding_window_view(padded, (3, 3), axis=(-2, -1))[known]
    filtered = np.full(maps.shape, np.nan)
    filtered[known] = np.nanmedian(around, axis=(1, 2))
    return maps.copy(data=filtered).transpose(*index.dims)


@dataclass(frozen=True)
class TrackingRules:
    """One reading of the rules. The defaults are the rules as the thesis states them.

    Parameters
    ----------
    median_filter
        Smooth each map first, as Herrera-Estrada et al. (2017) do.
    overlap_of_cluster
        Take the minimum overlap as a share of the earlier cluster, and not of the domain.
    whole_events
        Drop an event whose first month is under the minimum area. Otherwise it begins in the first
        month in which it is large enough.
    least_months
        Drop the events that are shorter.
    reach
        Dry cells up to so many rows and columns apart are neighbours.
    """

    median_filter: bool = False
    overlap_of_cluster: bool = False
    whole_events: bool = False
    least_months: int = 1
    reach: int = 1

    def steps(
        self, index: xr.DataArray, *, threshold: float, min_area: float, min_overlap: float
    ) -> pd.DataFrame:
        """Track an index under these rules, and give the rows of `evolution` for its events.

        Parameters
        ----------
        index, threshold, min_area, min_overlap
            As in `track_droughts`, but `min_area` is asked of an event only at its onset.
        """
        if self.median_filter:
            index = median_filter(index)
        tracks = track(
            index,
            threshold=threshold,
            min_area=0,
            min_overlap=min_overlap,
            reach=self.reach,
            overlap_of_cluster=self.overlap_of_cluster,
        )
        steps = evolution(index, tracks.events)
        domain = float(cell_areas(index).where(index.notnull().any("time")).sum())
        large_enough = from_onset(steps, min_area * domain)
        months = large_enough.groupby("event").size()
        kept = months >= self.least_months
        if self.whole_events:
            kept &= months == steps.groupby("event").size()[months.index]  # nothing was cut off
        return large_enough[large_enough.index.isin(months.index[kept], level="event")]


STATED_RULES = TrackingRules()
"""The rules as the thesis states them."""
CLOSEST_RULES = TrackingRules(
    median_filter=True, overlap_of_cluster=True, whole_events=True, least_months=3
)
"""It comes near to the thesis's Table 8, and was picked for that from some fifty combinations."""
