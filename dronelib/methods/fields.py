"""A null world for any study of tracks: a gridded index with one climate everywhere.

Whatever such a field shows of where droughts start or how they grow is due to the shape of the
domain, the rules of tracking and chance.
"""

from collections.abc import Iterator

import numpy as np
import xarray as xr
from scipy import optimize

from dronelib.methods.arrays import Array, require_count, require_dims
from dronelib.methods.grids import grid_dims, positions
from dronelib.methods.spatial import great_circle_km

MOST_CELLS = 10_000
"""The matrix of all pairs of cells then takes 800 MB."""


def _cells(index: xr.DataArray) -> tuple[xr.DataArray, Array, Array]:
    """The index with time first, its domain, and the distances in km between the domain's cells."""
    require_dims(index, "time")
    grid = index.transpose("time", *grid_dims(index))
    domain = grid.notnull().any("time").values
    if not 2 <= domain.sum() <= MOST_CELLS:
        raise ValueError(
            f"The index has {domain.sum():,} cells with values, and a simulated field takes 2 to "
            f"{MOST_CELLS:,}. Cut the domain, or coarsen the grid."
        )
    lon, lat = (each[domain] for each in positions(grid))
    points = xr.Dataset({"lon": ("cell", lon), "lat": ("cell", lat)})
    return grid, domain, great_circle_km(points, points)


def correlation_length(index: xr.DataArray) -> float:
    """The L, in km, for which exp(-distance / L) best fits the correlations of pairs of cells."""
    grid, domain, distance = _cells(index)
    values = grid.values[:, domain]
    scores = np.nan_to_num((values - np.nanmean(values, axis=0)) / np.nanstd(values, axis=0))
    known = np.isfinite(values).astype(float)
    correlation = scores.T @ scores / np.maximum(known.T @ known, 1)
    best = optimize.minimize_scalar(
        lambda log_length: ((np.exp(-distance / np.exp(log_length)) - correlation) ** 2).sum(),
        bounds=(0, np.log(1e6)),
    )
    return float(np.exp(best.x))


def homogeneous_fields(
    index: xr.DataArray,
    scale: int,
    count: int,
    rng: np.random.Generator,
    *,
    length_km: float | None = None,
) -> Iterator[xr.DataArray]:
    """Simulate `count` standard normal indices with the cells, the months and the gaps of this one.

    Each is a moving sum over `scale` independent steps, as an ideal SPI is. Cells correlate as
    exp(-distance / length_km); by default that length is the index's `correlation_length`.
    """
    require_count("scale", scale)
    grid, domain, distance = _cells(index)
    length_km = length_km or correlation_length(index)
    root = np.linalg.cholesky(np.exp(-distance / length_km) + 1e-9 * np.eye(len(distance)))
    for _ in range(count):
        sums = (rng.normal(size=(len(grid) + scale, len(root))) @ root.T).cumsum(axis=0)
        field = np.full(grid.shape, np.nan)
        field[:, domain] = (sums[scale:] - sums[:-scale]) / np.sqrt(scale)
        yield grid.copy(data=field).where(grid.notnull()).transpose(*index.dims)
