"""How tracked droughts move and grow (Pontes Filho 2023, Table 7)."""

from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.methods.core.alignment import align_exactly
from dronelib.methods.core.arrays import require_dims
from dronelib.methods.droughts.events import finite
from dronelib.methods.geography.distances import geodesic_km, unit_vectors
from dronelib.methods.geography.grids import cell_areas, grid_dims, positions

CHARACTERISTICS = ("path", "severity", "area")


def evolution(index: xr.DataArray, events: xr.DataArray) -> pd.DataFrame:
    """Measure each tracked drought at each of its steps (Pontes Filho 2023, Table 7).

    Three things are followed: the `path` of the centroid in km, the `severity`, which is minus the
    mean index of the event's cells, and the `area` in km². Each has a `_rate`, which is its value
    in this step; a `_growth`, its running sum; and an `_acceleration`, its change since the step
    before.

    Parameters
    ----------
    index
        Over `time` and a grid.
    events
        The event numbers that `track_droughts` gives for it.

    Returns
    -------
    A row for each `event` and `time`, with those nine measures. It also has the number of `cells`,
    the `deficit`, which is minus the sum of their index, and the `lon` and `lat` of the area's
    centroid on the sphere.
    """
    events = events.compute().transpose("time", *grid_dims(events))
    step, row, column = np.nonzero(events.values)
    area = cell_areas(events).values[row, column]
    x, y, z = unit_vectors(*(each[row, column] for each in positions(events))) * area
    cells = {
        "event": events.values[step, row, column],
        "time": events["time"].to_index()[step],
        "cells": 1,
        "area_rate": area,
        "deficit": -finite(index.compute()).transpose(*events.dims).values[step, row, column],
    }
    steps = (
        pd.DataFrame({**cells, "x": x, "y": y, "z": z}).groupby(["event", "time"]).sum(min_count=1)
    )
    x, y, z = steps.pop("x"), steps.pop("y"), steps.pop("z")
    steps["lon"], steps["lat"] = (
        np.rad2deg(np.arctan2(y, x)),
        np.rad2deg(np.arctan2(z, np.hypot(x, y))),
    )
    before = steps.groupby("event")[["lon", "lat"]].shift()
    steps["path_rate"] = geodesic_km(before["lon"], before["lat"], steps["lon"], steps["lat"])
    steps["severity_rate"] = steps["deficit"] / steps["cells"]
    for name in CHARACTERISTICS:
        rate = steps.pop(f"{name}_rate")
        steps[f"{name}_growth"] = rate.fillna(0).groupby("event").cumsum()
        steps[f"{name}_rate"] = rate
        steps[f"{name}_acceleration"] = rate.groupby("event").diff()
    return steps


def catalogue(steps: pd.DataFrame) -> pd.DataFrame:
    """The table of `describe_tracks`, with a row for each event, from `evolution`'s `steps`."""
    return (
        steps.reset_index("time")
        .groupby("event")
        .agg(
            start=("time", "first"),
            end=("time", "last"),
            duration=("time", "size"),
            severity=("severity_growth", "last"),
            deficit=("deficit", "sum"),
            mean_severity=("severity_rate", "mean"),
            mean_area=("area_rate", "mean"),
            peak_area=("area_rate", "max"),
            onset_area=("area_rate", "first"),
            path=("path_growth", "last"),
            speed=("path_rate", "mean"),
            onset_lon=("lon", "first"),
            onset_lat=("lat", "first"),
            end_lon=("lon", "last"),
            end_lat=("lat", "last"),
        )
    )


def describe_tracks(events: xr.DataArray, index: xr.DataArray) -> pd.DataFrame:
    """The catalogue of the events of `track_droughts` (Pontes Filho 2023, Table 7).

    Parameters
    ----------
    events
        Event numbers, as `track_droughts` gives them.
    index
        The index that was tracked.

    Returns
    -------
    pandas.DataFrame
        A row for each event, by its number. It has the `start`, the `end` and the `duration` in
        steps; the `severity`, which is minus the mean index of its cells summed over the steps, and
        the `deficit`, which sums over the cells too; the `mean_severity` of a step; the mean, peak
        and onset areas in km²; the centroid's `path` in km and `speed` in km a step; and the
        longitude and latitude of the first and the last centroid.

    Examples
    --------
    >>> from dronelib import track_droughts
    >>> field = [[[-2, 0, 0]], [[-2, -1.5, 0]], [[0, 0, 0]]]
    >>> index = xr.DataArray(field, {"time": range(3), "lat": [0], "lon": [0, 1, 2]})
    >>> catalogue = describe_tracks(track_droughts(index), index)
    >>> catalogue[["duration", "severity", "path"]].round(2).to_numpy().tolist()
    [[2.0, 3.75, 55.66]]
    """
    for each in (events, index):
        require_dims(each, "time")
    if events.dtype.kind not in "iu":
        raise ValueError(
            "`events` must be the whole numbers of track_droughts. Give them first, then the index."
        )
    return catalogue(evolution(*align_exactly(index, events)))


def from_onset(steps: pd.DataFrame, area: float) -> pd.DataFrame:
    """Let each event begin only when it is large enough.

    Parameters
    ----------
    steps
        What `evolution` gives.
    area
        The minimum area at the onset, in km².

    Returns
    -------
    Each event's rows from its first step with that area on, even if it shrinks again.
    """
    return steps[(steps["area_rate"] >= area * (1 - 1e-9)).groupby("event").cummax()]


def unbroken_spells(clusters: pd.DataFrame, time: pd.Index) -> pd.DataFrame:
    """The runs of steps with any cluster: their `duration`, and their largest area, `peak`."""
    largest = clusters.groupby("time")["area"].max().reindex(time)
    breaks_so_far = largest.isna().cumsum()
    return largest.dropna().groupby(breaks_so_far).agg(duration="size", peak="max")


def tracks_geojson(steps: pd.DataFrame) -> dict[str, Any]:
    """The centroids' paths as GeoJSON, from the `steps` of `evolution`.

    Each event is a line, or a point if it never moves.
    """
    features = []
    for event, rows in steps.groupby("event"):
        points = rows[["lon", "lat"]].round(3).to_numpy().tolist()
        points = [point for point, _ in groupby(points)]
        geometry = {"type": "LineString", "coordinates": points}
        if len(points) == 1:
            geometry = {"type": "Point", "coordinates": points[0]}
        months = [str(time)[:7] for time in rows.index.get_level_values("time")]
        properties = {"event": int(event), "start": months[0], "end": months[-1]}
        features.append({"type": "Feature", "geometry": geometry, "properties": properties})
    return {"type": "FeatureCollection", "features": features}
