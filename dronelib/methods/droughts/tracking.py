"""Droughts as clusters in latitude, longitude and time (Pontes Filho 2023, chapter 5)."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from scipy import ndimage, sparse

from dronelib.methods.core.arrays import BLOCK_VALUES, Array, labelled, require_dims
from dronelib.methods.core.compiling import kernel
from dronelib.methods.core.rainless import months_out_of_reach, warn_if_meaningless
from dronelib.methods.droughts.events import step_numbers
from dronelib.methods.geography.grids import (
    breaks,
    cell_areas,
    cell_edges,
    eastward,
    grid_dims,
    in_degrees,
)

EIGHT_NEIGHBOURS = np.ones((3, 3), bool)


@dataclass(frozen=True)
class Tracks:
    """Events, and the clusters that they are made of.

    Parameters
    ----------
    events
        The event numbers of `track_droughts`.
    clusters
        By each cluster's number, its `time`, its `area` in km² and its `event`.
    links
        The `parent` and the `child` cluster of each overlap between successive steps.
    """

    events: xr.DataArray
    clusters: pd.DataFrame

    links: pd.DataFrame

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


@kernel()
def _renumber(labels: Array, numbers: Array) -> None:
    for i in range(labels.size):
        labels[i] = numbers[labels[i]]


@kernel()
def _areas_by_label(labels: Array, areas: Array, n: int) -> Array:
    total = np.zeros(n + 1)
    for i in range(labels.size):
        if labels[i]:
            total[labels[i]] += areas[i]
    return total


@kernel()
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


@dataclass(frozen=True)
class _Frame:
    """An index with its axes in order, and a blank row or column wherever cells are left out.

    So event numbers do not depend on how a file was written, and no cluster jumps a gap.
    """

    values: xr.DataArray
    areas: Array
    wraps: bool
    back: dict[Hashable, Array]
    """Where each member of each of the input's axes now lies."""

    @classmethod
    def of(cls, index: xr.DataArray) -> "_Frame":
        require_dims(index, "time")
        row, column = grid_dims(index)
        if index.ndim != 3:
            raise ValueError(
                "Tracking needs exactly time and two dimensions in space, but the index has "
                f"{list(index.dims)}. Select one member of any other."
            )
        values, areas, back = index.transpose("time", row, column), cell_areas(index), {}
        wraps = False
        for dim in values.dims:
            order, cut = index[dim].to_index().argsort(), np.zeros(index.sizes[dim] - 1, bool)
            if dim == column and in_degrees(index):
                order, lon = eastward(index[dim].values)
                cut, wraps = breaks(lon), np.ptp(cell_edges(lon)) > 359.99
            elif dim != "time":
                cut = breaks(index[dim].values[order])
            back[dim] = np.empty(order.size, int)
            back[dim][order] = np.arange(order.size) + np.r_[0, cut.cumsum()]
            if (back[dim] != np.arange(order.size)).any():
                source = np.full(order.size + cut.sum(), -1)
                source[back[dim]] = np.arange(order.size)
                values, areas = (
                    values.isel({dim: source}),
                    areas.isel({dim: source}, missing_dims="ignore"),
                )
                values = values.where(xr.Variable([dim], source >= 0)) if cut.any() else values
        return cls(values, areas.values.ravel(), wraps, back)

    def as_given(self, labels: Any, index: xr.DataArray, rules: dict[str, float]) -> xr.DataArray:
        """Event numbers with time first, and each axis running as it does in the input."""
        moved = {
            dim: at
            for dim, at in self.back.items()
            if not np.array_equal(at, np.arange(self.values.sizes[dim]))
        }
        events = xr.DataArray(labels, dims=self.values.dims).isel(moved).assign_coords(index.coords)
        return labelled(
            events,
            index.transpose(*events.dims),
            "event",
            long_name="drought event number",
            **rules,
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
    for chunk in getattr(values, "blocks", [values]):
        yield from np.asarray(chunk)


def _survey(
    frame: _Frame,
    threshold: float,
    min_area: float,
    min_overlap: float,
    labels: Array,
    reach: int = 1,
    overlap_of_cluster: bool = False,
) -> tuple[_Labeller, pd.DataFrame, pd.DataFrame]:
    """Find the clusters and their links. `labels` holds as many steps as are to be kept."""
    grid, areas = frame.values, frame.areas
    valid = ~np.isnan(reduce(np.fmax, _steps(grid.data))).ravel()
    if not valid.any():
        raise ValueError("The index is NaN everywhere, so there is nothing to track.")
    domain = areas[valid].sum() * (1 - 1e-9)
    label = _Labeller(threshold, areas, min_area * domain, frame.wraps, reach)
    follows = np.diff(step_numbers(grid["time"]), prepend=-2) == 1
    sizes, pairs, found, total = [], [np.empty(0, np.int64)], np.empty((areas.size, 3)), 0
    for step, values in enumerate(_steps(grid.data)):
        before, now = labels[(step - 1) % len(labels)], labels[step % len(labels)]
        sizes.append(label(values, now, total + 1))
        total += sizes[-1].size
        if follows[step]:
            count = _shared_runs(before.ravel(), now.ravel(), areas, found)
            parent, child, shared = found[:count].T
            # One 64-bit key for each pair of clusters, so that their shared area can be summed.
            pair_keys = parent.astype(np.int64) << 32 | child.astype(np.int64)
            keys, which = np.unique(pair_keys, return_inverse=True)
            whole = domain
            if overlap_of_cluster:
                first_parent = total - sizes[-1].size - sizes[-2].size + 1
                whole = sizes[-2][(keys >> 32) - first_parent] * (1 - 1e-9)
            pairs.append(keys[np.bincount(which, shared) >= min_overlap * whole])
    parents, children = np.divmod(np.concatenate(pairs), 2**32)
    clusters = {
        "time": grid["time"].to_index().repeat([each.size for each in sizes]),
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


def track(
    index: xr.DataArray,
    *,
    threshold: float = -1.0,
    min_area: float = 0.016,
    min_overlap: float = 0.016,
    reach: int = 1,
    overlap_of_cluster: bool = False,
) -> Tracks:
    """`track_droughts` in memory, with the clusters behind the events and two further rules.

    Parameters
    ----------
    index, threshold, min_area, min_overlap
        As in `track_droughts`.
    reach
        Dry cells up to so many rows and columns apart are neighbours.
    overlap_of_cluster
        Take `min_overlap` as a share of the earlier cluster's area, and not of the domain.

    Returns
    -------
    `Tracks`, with the `events`, the `clusters`, their `links`, and the `history` of merges and
    splits.
    """
    rules, frame = _rules(threshold, min_area, min_overlap), _Frame.of(index.compute())
    labels = np.zeros(frame.values.shape, np.int32)
    _, clusters, links = _survey(
        frame, threshold, min_area, min_overlap, labels, reach, overlap_of_cluster
    )
    _renumber(labels.reshape(-1), np.r_[0, clusters["event"]])
    return Tracks(frame.as_given(labels, index, rules), clusters, links)


def _track_lazily(index: xr.DataArray, rules: dict[str, float]) -> xr.DataArray:
    """One task streams through time to number the clusters; then each chunk labels itself."""
    import dask.array

    frame = _Frame.of(index)
    steps = max(BLOCK_VALUES // frame.areas.size, 1)
    grid = frame.values.chunk(dict.fromkeys(frame.values.dims, -1) | {"time": steps})

    def survey() -> tuple[_Labeller, pd.DataFrame, pd.DataFrame]:
        return _survey(
            replace(frame, values=grid),
            labels=np.zeros((2, *grid.shape[1:]), np.int32),
            reach=1,
            overlap_of_cluster=False,
            **rules,
        )

    def paint(surveyed: Any, block_id: tuple[int, ...]) -> Array:
        label, clusters, _ = surveyed
        # Were the chunk an input of this task, idle threads would load them all during the survey.
        values = grid.data.blocks[block_id].compute(scheduler="synchronous")
        labels = np.zeros(values.shape, np.int32)
        first = 1 + int((clusters["time"] < grid["time"].to_index()[block_id[0] * steps]).sum())
        for one, into in zip(values, labels, strict=True):
            first += label(one, into, first).size
        _renumber(labels.reshape(-1), np.r_[0, clusters["event"]])
        return labels

    surveyed = dask.delayed(survey, pure=False)()
    labels = dask.array.map_blocks(
        paint, surveyed, chunks=grid.chunks, dtype=np.int32, meta=np.empty((0, 0, 0), np.int32)
    )
    return frame.as_given(labels, index, rules)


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
        Over `time`, `lat` and `lon`, in degrees. A rotated or projected grid needs two-dimensional
        `lat` and `lon`, a `cell_area` coordinate, or axes whose `units` are "m" or "km". The cells
        that ever have a value are the domain.
    threshold
        A cell is dry if its index is strictly below this.
    min_area
        The least true area of a cluster, as a share of the domain.
    min_overlap
        The minimum area that two clusters must share to be linked, as a share of the domain.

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
    if index.chunks is not None:
        return _track_lazily(index, rules)
    events = track(index, reach=1, overlap_of_cluster=False, **rules).events
    warn_if_meaningless(months_out_of_reach(index, threshold), threshold)
    return events
