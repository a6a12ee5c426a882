"""The exercises of lesson 6."""

import numpy as np
import xarray as xr

from dronelib.methods.droughts.tracking import Tracks, track_droughts
from dronelib.workflow.exercises import checker


@checker("Look for clusters that share only one cell with the month before.")
def check_1(toy: xr.DataArray) -> xr.DataArray:
    return track_droughts(toy, min_area=0, min_overlap=0.04).max()


@checker("Multiply the columns duration and mean_area, and use nlargest(5).")
def check_2(tracks: Tracks) -> float:
    area_months = tracks.clusters.groupby("event")["area"].sum()
    return area_months.nlargest(5).sum() / area_months.sum()


@checker("Every cell of this field has the same climate. Where can a large cluster's centroid lie?")
def check_3() -> str:
    return "b"


@checker("Call track_droughts, then describe_tracks, and look at duration.", within=0)
def check_4(index: xr.DataArray) -> int:
    steps = track_droughts(index, threshold=-1.5).values
    present = np.concatenate([np.unique(step[step > 0]) for step in steps])
    return int(np.bincount(present, minlength=1).max())
