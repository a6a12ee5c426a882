"""Droughts as clusters in latitude, longitude and time (Pontes Filho 2023, chapter 5)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr
from numba import njit
from scipy import ndimage, sparse

from dronelib.methods.arrays import Array, labelled, require_dims
from dronelib.methods.events import step_numbers
from dronelib.methods.spatial import cell_areas, cell_edges

EIGHT_NEIGHBOURS = np.ones((3, 3), bool)


@dataclass(frozen=True)
class Tracks:
    """Events, and the clusters that they are made of."""

    events: xr.DataArray
    clusters: pd.DataFrame
    """`time`, `area` in km² and `event`, indexed by the cluster's number."""
    links: pd.DataFrame
    """`parent` and `child` clusters in successive steps."""

    @property
    def history(self) -> pd.DataFrame:
        """A row per merge or split: its event, its time, and the clusters before and after."""
        rows = []
        for kind, one, many in [("merge", "child", "parent"), ("split", "parent", "child")]:
            for _, group in self.links[self.links.duplicated(one, keep=False)].groupby(one):
                child = self.clusters.loc[group["child"].iloc[0]]
                ends = {one: [int(group[one].iloc[0])], many: group[many].tolist()}
                rows.append([child["event"], child["time"], kind, ends["parent"], ends["child"]])
        history = pd.DataFrame(rows, columns=["event", "time", "kind", "before", "after"])
        return history.sort_values(["event", "time", "kind"], ignore_index=True)


def _components(n: int, a: Array, b: Array) -> Array:
    """Number the connected groups of n nodes in the order of their first member."""
    graph = sparse.coo_array((np.ones(len(a), bool), (a, b)), (n, n))
    return pd.factorize(sparse.csgraph.connected_components(graph, directed=False)[1])[0]


def _across_seam(labels: Array, n: int) -> Array:
    """The new number of each label once the first and last columns are neighbours."""
    west, east = np.pad(labels[:, 0], 1), labels[:, -1]
    a, b = np.concatenate([west[:-2], west[1:-1], west[2:]]), np.tile(east, 3)
    touch = (a > 0) & (b > 0)
    return _components(n + 1, a[touch], b[touch])


@njit(cache=True, nogil=True)
def _renumber(labels: Array, numbers: Array) -> None:
    for i in range(labels.size):
        labels[i] = numbers[labels[i]]


@njit(cache=True, nogil=True)
def _shared_runs(before: Array, now: Array, areas: Array, found: Array) -> int:
    """Write (parent, child, area) for each stretch of cells that two steps share; count them."""
    n = 0
    for i in range(now.size):
        if before[i] and now[i]:
            if n == 0 or found[n - 1, 0] != before[i] or found[n - 1, 1] != now[i]:
                found[n, 0], found[n, 1], found[n, 2] = before[i], now[i], 0.0
                n += 1
            found[n - 1, 2] += areas[i]
    return n


def _oriented(index: xr.DataArray) -> xr.DataArray:
    """Order the axes, so that event numbers do not depend on how a file was written."""
    require_dims(index, "time", "lat", "lon")
    if index.ndim != 3 or not {"lat", "lon"} <= set(index.coords):
        raise ValueError(
            "Tracking needs exactly the dimensions time, lat and lon, with coordinates in degrees, "
            f"but the index has {list(index.dims)}. Select one member of any other."
        )
    for dim in ("time", "lat"):
        if not index[dim].to_index().is_monotonic_increasing:
            index = index.sortby(dim)
    steps = np.diff(np.unwrap(index["lon"].values, period=360))
    if not ((steps > 0).all() or (steps < 0).all()):
        raise ValueError("The longitudes are not in order. Sort them: index.sortby('lon').")
    return index.isel(lon=slice(None, None, -1 if (steps < 0).any() else 1)).transpose(
        "time", "lat", "lon"
    )


def track(
    index: xr.DataArray,
    *,
    threshold: float = -1.0,
    min_area: float = 0.016,
    min_overlap: float = 0.016,
) -> Tracks:
    """`track_droughts`, with the clusters and their history of merges and splits."""
    for name, share in [("min_area", min_area), ("min_overlap", min_overlap)]:
        if not 0 <= share <= 1:
            raise ValueError(f"{name}={share!r} must be a share from 0 to 1: write 1.6% as 0.016.")
    grid = _oriented(index)
    values, areas = grid.values, cell_areas(grid).values.ravel()
    domain = areas[~np.isnan(np.fmax.reduce(values, axis=0)).ravel()].sum() * (1 - 1e-9)
    if domain == 0:
        raise ValueError("The index is NaN everywhere, so there is nothing to track.")
    wraps = np.ptp(cell_edges(np.unwrap(grid["lon"].values.astype(float), period=360))) > 359.99
    follows = np.diff(step_numbers(grid["time"]), prepend=-2) == 1
    labels, found = np.zeros(values.shape, np.int32), np.empty((areas.size, 3))
    flat = labels.reshape(len(labels), -1)
    sizes: list[Array] = []
    pairs, total = [np.empty(0, np.int64)], 0
    for step in range(len(values)):
        n = ndimage.label(values[step] < threshold, EIGHT_NEIGHBOURS, output=labels[step])
        cluster = _across_seam(labels[step], n) if wraps else np.arange(n + 1)
        area = np.bincount(cluster, np.bincount(flat[step], areas, n + 1))
        kept = (area >= min_area * domain) & (np.arange(area.size) > 0)
        _renumber(flat[step], np.where(kept, total + kept.cumsum(), 0)[cluster])
        sizes.append(area[kept])
        total += kept.sum()
        if follows[step]:
            parent, child, shared = found[
                : _shared_runs(flat[step - 1], flat[step], areas, found)
            ].T
            keys, which = np.unique(
                parent.astype(np.int64) << 32 | child.astype(np.int64), return_inverse=True
            )
            pairs.append(keys[np.bincount(which, shared) >= min_overlap * domain])
    parents, children = np.divmod(np.concatenate(pairs), 2**32)
    event = _components(total + 1, parents, children)
    _renumber(flat.reshape(-1), event)
    events = xr.DataArray(labels, grid.coords, grid.dims)
    if not all(grid[dim].equals(index[dim]) for dim in grid.dims):
        events = events.reindex_like(index)
    settings = {"threshold": threshold, "min_area": min_area, "min_overlap": min_overlap}
    clusters = {
        "time": np.repeat(grid["time"].values, [len(each) for each in sizes]),
        "area": np.concatenate(sizes),
        "event": event[1:],
    }
    return Tracks(
        labelled(events, grid, "event", long_name="drought event number", **settings),
        pd.DataFrame(clusters, pd.RangeIndex(1, total + 1, name="cluster")),
        pd.DataFrame({"parent": parents, "child": children}),
    )


def track_droughts(
    index: xr.DataArray,
    *,
    threshold: float = -1.0,
    min_area: float = 0.016,
    min_overlap: float = 0.016,
) -> xr.DataArray:
    """Number the droughts of a gridded index as they move, merge and split.

    At each step, dry cells that touch by a side or a corner form a cluster; on a global grid,
    across the seam too. Clusters of successive steps that overlap enough belong to one event.
    Clusters that merge all take the oldest number, back to their start, and the parts of a split
    keep theirs (Pontes Filho 2023, section 5.2).

    Parameters
    ----------
    index
        Over `time`, `lat` and `lon`, in degrees. The cells that ever have a value are the domain.
    threshold
        A cell is dry if its index is strictly below this.
    min_area
        The least true area of a cluster, as a share of the domain.
    min_overlap
        The least area that two clusters must share to be linked, as a share of the domain.

    Returns
    -------
    Event numbers over (time, lat, lon), from 1 in order of onset; 0 where there is none.

    Examples
    --------
    >>> field = [[[-2, 0, -2]], [[-2, -2, -2]], [[0, 0, 0]], [[0, -2, 0]]]
    >>> index = xr.DataArray(field, {"time": range(4), "lat": [0], "lon": [0, 1, 2]})
    >>> track_droughts(index).values[:, 0].tolist()
    [[1, 0, 1], [1, 1, 1], [0, 0, 0], [0, 2, 0]]
    """
    return track(index, threshold=threshold, min_area=min_area, min_overlap=min_overlap).events
