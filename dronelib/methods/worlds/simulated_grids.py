"""A null world for any study of tracks: a gridded index with one climate everywhere.

Whatever such a field shows of where droughts start or how they grow is due to the shape of the
domain, the rules of tracking and chance.
"""

from collections.abc import Iterator

import numpy as np
import xarray as xr
from scipy import optimize

from dronelib.methods.core.arrays import Array, require_count, require_dims
from dronelib.methods.geography.distances import RADIUS_KM, great_circle_km
from dronelib.methods.geography.grids import grid_dims, positions

MOST_CELLS = 10_000
"""The matrix of all pairs of cells then takes 800 MB."""
MOST_PAIRS = 1_000_000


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
    distance = great_circle_km(points, points)
    np.fill_diagonal(distance, 0)  # rounding leaves centimetres, which differ between processors
    return grid, domain, distance


def _correlation(distance: Array, length: float, smoothness: float) -> Array:
    """The stable model, of the chord between two cells; it is then valid on the whole sphere."""
    chord = 2 * RADIUS_KM * np.sin(distance / (2 * RADIUS_KM))
    return np.exp(-((chord / length) ** smoothness))


def correlation_model(index: xr.DataArray) -> tuple[float, float]:
    """The L in km, and the a, for which exp(-(distance / L)^a) best fits the cells' correlations.

    An a of 1 is a rough field, and 2 is the smoothest. A smooth field has fewer and larger
    clusters, so a null world must match both numbers.
    """
    grid, domain, distance = _cells(index)
    values = grid.values[:, domain]
    scores = np.nan_to_num((values - np.nanmean(values, axis=0)) / np.nanstd(values, axis=0))
    known = np.isfinite(values).astype(float)
    correlation = scores.T @ scores / np.maximum(known.T @ known, 1)
    pairs = np.triu(np.ones(distance.shape, bool), 1)
    every = -(-pairs.sum() // MOST_PAIRS)
    apart, alike = distance[pairs][::every], correlation[pairs][::every]
    best = optimize.least_squares(
        lambda x: _correlation(apart, np.exp(x[0]), x[1]) - alike,
        [np.log(np.median(apart)), 1],
        bounds=([0, 0.1], [np.log(1e6), 2]),
    )
    return float(np.exp(best.x[0])), float(best.x[1])


def correlation_length(index: xr.DataArray) -> float:
    """The distance in km at which the correlation between the cells of an `index` is 1/e."""
    return correlation_model(index)[0]


def homogeneous_fields(
    index: xr.DataArray,
    scale: int,
    count: int,
    rng: np.random.Generator,
    *,
    length_km: float | None = None,
) -> Iterator[xr.DataArray]:
    """Simulate gridded indices that have one climate everywhere.

    Each is a moving sum of independent maps, as an ideal SPI is. Two cells at a distance d
    correlate as exp(-(d / L)^a), where L and a are fitted to the real index.

    Parameters
    ----------
    index
        Over `time` and a grid of up to 10,000 cells with values.
    scale
        The index's accumulation, in steps.
    count
        How many to simulate.
    rng
        The source of the random numbers.
    length_km
        An L to use in place of the fitted one, with a = 1.

    Returns
    -------
    One standard normal index at a time, with the cells, the months and the gaps of `index`.
    """
    require_count("scale", scale)
    grid, domain, distance = _cells(index)
    model = (length_km, 1.0) if length_km else correlation_model(index)
    root = np.linalg.cholesky(_correlation(distance, *model) + 1e-8 * np.eye(len(distance)))
    for _ in range(count):
        sums = (rng.normal(size=(len(grid) + scale, len(root))) @ root.T).cumsum(axis=0)
        field = np.full(grid.shape, np.nan)
        field[:, domain] = (sums[scale:] - sums[:-scale]) / np.sqrt(scale)
        yield grid.copy(data=field).where(grid.notnull()).transpose(*index.dims)
