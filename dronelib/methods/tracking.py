"""Droughts as clusters in latitude, longitude and time (Pontes Filho 2023, chapter 5)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numba import njit
from scipy import ndimage, sparse

from dronelib.methods.arrays import BLOCK_VALUES, Array, labelled, require_dims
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
def _areas_by_label(labels: Array, areas: Array, n: int) -> Array:
    total = np.zeros(n + 1)
    for i in range(labels.size):
        if labels[i]:
            total[labels[i]] += areas[i]
    return total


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


@dataclass(frozen=True)
class _Labeller:
    """Finds the clusters of single steps, the same way each time that it sees one."""

    threshold: float
    areas: Array
    least: float
    wraps: bool
    reach: int = 1

    def __call__(self, values: Array, labels: Array, first: int) -> Array:
        """Fill `labels` with the numbers of the clusters kept, from `first`; return their areas."""
        dry = grown = values < self.threshold
        if self.reach > 1:  # squares of this side touch if their cells are within reach
            modes = ["constant", "wrap" if self.wraps else "constant"]
            grown = ndimage.maximum_filter(dry, self.reach, mode=modes)
        n = ndimage.label(grown, EIGHT_NEIGHBOURS, output=labels)
        cluster = _across_seam(labels, n) if self.wraps else np.arange(n + 1)
        if self.reach > 1:
            labels *= dry
        area = np.bincount(cluster, _areas_by_label(labels.reshape(-1), self.areas, n))
        kept = (area >= self.least) & (np.arange(area.size) > 0)
        _renumber(labels.reshape(-1), np.where(kept, first - 1 + kept.cumsum(), 0)[cluster])
        return area[kept]


def _steps(values: Any) -> Iterator[Array]:
    """The (lat, lon) maps in turn; of a dask array, one chunk is in memory at a time."""
    for chunk in values.blocks if hasattr(values, "blocks") else [values]:
        yield from np.asarray(chunk)


def _survey(
    grid: xr.DataArray,
    threshold: float,
    min_area: float,
    min_overlap: float,
    labels: Array,
    reach: int = 1,
) -> tuple[_Labeller, pd.DataFrame, pd.DataFrame]:
    """Find the clusters and their links. `labels` holds as many steps as are to be kept."""
    areas = cell_areas(grid).values.ravel()
    valid = ~np.isnan(reduce(np.fmax, _steps(grid.data))).ravel()
    if not valid.any():
        raise ValueError("The index is NaN everywhere, so there is nothing to track.")
    domain = areas[valid].sum() * (1 - 1e-9)
    wraps = np.ptp(cell_edges(np.unwrap(grid["lon"].values.astype(float), period=360))) > 359.99
    label = _Labeller(threshold, areas, min_area * domain, wraps, reach)
    follows = np.diff(step_numbers(grid["time"]), prepend=-2) == 1
    sizes, pairs, found, total = [], [np.empty(0, np.int64)], np.empty((areas.size, 3)), 0
    for step, values in enumerate(_steps(grid.data)):
        before, now = labels[(step - 1) % len(labels)], labels[step % len(labels)]
        sizes.append(label(values, now, total + 1))
        total += sizes[-1].size
        if follows[step]:
            parent, child, shared = found[
                : _shared_runs(before.ravel(), now.ravel(), areas, found)
            ].T
            keys, which = np.unique(
                parent.astype(np.int64) << 32 | child.astype(np.int64), return_inverse=True
            )
            pairs.append(keys[np.bincount(which, shared) >= min_overlap * domain])
    parents, children = np.divmod(np.concatenate(pairs), 2**32)
    clusters = {
        "time": np.repeat(grid["time"].values, [each.size for each in sizes]),
        "area": np.concatenate(sizes),
        "event": _components(total + 1, parents, children)[1:],
    }
    numbers = pd.RangeIndex(1, total + 1, name="cluster")
    return (
        label,
        pd.DataFrame(clusters, numbers),
        pd.DataFrame({"parent": parents, "child": children}),
    )


def _rules(threshold: float, min_area: float, min_overlap: float) -> dict[str, float]:
    shares = {"min_area": min_area, "min_overlap": min_overlap}
    for name, share in shares.items():
        if not 0 <= share <= 1:
            raise ValueError(f"{name}={share!r} must be a share from 0 to 1: write 1.6% as 0.016.")
    return {"threshold": threshold, **shares}


def _as_given(
    labels: Any, grid: xr.DataArray, index: xr.DataArray, rules: dict[str, float]
) -> xr.DataArray:
    """Event numbers over (time, lat, lon), with each axis running as it does in the input."""
    events = xr.DataArray(labels, grid.coords, grid.dims)
    events = events.sel({dim: index[dim] for dim in grid.dims if not grid[dim].equals(index[dim])})
    return labelled(events, grid, "event", long_name="drought event number", **rules)


def track(
    index: xr.DataArray,
    *,
    threshold: float = -1.0,
    min_area: float = 0.016,
    min_overlap: float = 0.016,
    reach: int = 1,
) -> Tracks:
    """`track_droughts` in memory, with the clusters and their history of merges and splits.

    Dry cells up to `reach` rows and columns apart are neighbours.
    """
    rules, grid = _rules(threshold, min_area, min_overlap), _oriented(index).compute()
    labels = np.zeros(grid.shape, np.int32)
    _, clusters, links = _survey(grid, rules["threshold"], min_area, min_overlap, labels, reach)
    _renumber(labels.reshape(-1), np.r_[0, clusters["event"]])
    return Tracks(_as_given(labels, grid, index, rules), clusters, links)


def _track_lazily(index: xr.DataArray, rules: dict[str, float]) -> xr.DataArray:
    """One task streams through time to number the clusters; then each chunk labels itself."""
    import dask.array

    grid = _oriented(index)
    steps = max(BLOCK_VALUES // (grid.sizes["lat"] * grid.sizes["lon"]), 1)
    grid = grid.chunk(time=steps, lat=-1, lon=-1)

    def survey() -> tuple[_Labeller, pd.DataFrame, pd.DataFrame]:
        return _survey(grid, labels=np.zeros((2, *grid.shape[1:]), np.int32), reach=1, **rules)

    def paint(surveyed: Any, block_id: tuple[int, ...]) -> Array:
        label, clusters, _ = surveyed
        # Were the chunk an input of this task, idle threads would load them all during the survey.
        values = grid.data.blocks[block_id].compute(scheduler="synchronous")
        labels = np.zeros(values.shape, np.int32)
        first = 1 + int((clusters["time"] < grid["time"].values[block_id[0] * steps]).sum())
        for one, into in zip(values, labels, strict=True):
            first += label(one, into, first).size
        _renumber(labels.reshape(-1), np.r_[0, clusters["event"]])
        return labels

    surveyed = dask.delayed(survey, pure=False)()
    labels = dask.array.map_blocks(
        paint, surveyed, chunks=grid.chunks, dtype=np.int32, meta=np.empty((0, 0, 0), np.int32)
    )
    return _as_given(labels, grid, index, rules)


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
    Event numbers over (time, lat, lon), from 1 in order of onset; 0 where there is none. A dask
    array gives a lazy result, which reads the index three times: compute a costly index first.

    Examples
    --------
    >>> field = [[[-2, 0, -2]], [[-2, -2, -2]], [[0, 0, 0]], [[0, -2, 0]]]
    >>> index = xr.DataArray(field, {"time": range(4), "lat": [0], "lon": [0, 1, 2]})
    >>> track_droughts(index).values[:, 0].tolist()
    [[1, 0, 1], [1, 1, 1], [0, 0, 0], [0, 2, 0]]
    """
    require_dims(index)
    rules = _rules(threshold, min_area, min_overlap)
    return (
        track(index, reach=1, **rules).events
        if index.chunks is None
        else _track_lazily(index, rules)
    )
