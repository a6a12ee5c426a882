"""Distances, areas and interpolation on the globe."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyproj
import shapely
import xarray as xr
from numpy.typing import ArrayLike
from scipy import ndimage

from dronelib.methods.arrays import Array, require_dims

EARTH = pyproj.Geod(ellps="WGS84")
RADIUS_KM = 6371.0072
"""Of the sphere with the ellipsoid's area."""


def geodesic_km(lon1: ArrayLike, lat1: ArrayLike, lon2: ArrayLike, lat2: ArrayLike) -> Array:
    """Distances on the WGS84 ellipsoid; the arguments broadcast."""
    points = [np.array(x, float) for x in np.broadcast_arrays(lon1, lat1, lon2, lat2)]
    return np.reshape(EARTH.inv(*(x.ravel().tolist() for x in points))[2], points[0].shape) / 1000


def unit_vectors(lon: ArrayLike, lat: ArrayLike) -> Array:
    """Points of the unit sphere, over (3, ...)."""
    east, north = np.broadcast_arrays(np.deg2rad(lon), np.deg2rad(lat))
    return np.array([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])


def great_circle_km(a: xr.DataArray | xr.Dataset, b: xr.DataArray | xr.Dataset) -> Array:
    """Distances on the sphere from each point of `a` (rows) to each of `b`, by `lon` and `lat`."""
    cosine = unit_vectors(a["lon"], a["lat"]).T @ unit_vectors(b["lon"], b["lat"])
    return RADIUS_KM * np.arccos(cosine.clip(-1, 1))


def cell_edges(centres: Array) -> Array:
    """Halfway between centres, and as far beyond the outer two; one degree for a lone centre."""
    if centres.size == 1:
        return centres[0] + np.array([-0.5, 0.5])
    middle = (centres[1:] + centres[:-1]) / 2
    return np.r_[2 * centres[0] - middle[0], middle, 2 * centres[-1] - middle[-1]]


def cell_areas(grid: xr.DataArray) -> xr.DataArray:
    """The area of each (lat, lon) cell on the WGS84 ellipsoid, in km²."""
    require_dims(grid, "lat", "lon")
    sine = np.sin(np.deg2rad(cell_edges(grid["lat"].values.astype(float)).clip(-90, 90)))
    e = np.sqrt(EARTH.es)
    zone = EARTH.b**2 / 2e6 * (sine / (1 - EARTH.es * sine**2) + np.arctanh(e * sine) / e)
    width = np.deg2rad(np.diff(cell_edges(np.unwrap(grid["lon"].values.astype(float), period=360))))
    return xr.DataArray(np.abs(np.outer(np.diff(zone), width)), [grid["lat"], grid["lon"]])


def grid_points(shape: shapely.Geometry, step: float) -> xr.Dataset:
    """The centres of a regular grid that fall inside a shape, over `point`."""
    west, south, east, north = np.array(shape.bounds) / step
    lon, lat = np.meshgrid(
        (np.arange(np.floor(west), east) + 0.5) * step,
        (np.arange(np.floor(south), north) + 0.5) * step,
    )
    inside = shapely.contains_xy(shape, lon, lat)
    if not inside.any():
        raise ValueError(f"No point of a {step}° grid falls inside a region. Use a finer grid.")
    return xr.Dataset(coords={"lon": ("point", lon[inside]), "lat": ("point", lat[inside])})


def inverse_distance(values: xr.DataArray, points: xr.Dataset, power: float = 2) -> xr.DataArray:
    """Interpolate from `site` to `point`, each time from the sites that have a value.

    The coordinate `nearest_km` is the distance to the nearest site that has any.
    """
    require_dims(values, "site")
    values = values.dropna("site", how="all")
    distance = great_circle_km(points, values)
    weights = np.maximum(distance, 1e-3).T ** -power
    x = values.transpose(..., "site")
    with np.errstate(invalid="ignore"):
        field = (np.nan_to_num(x.values) @ weights) / (np.isfinite(x.values) @ weights)
    others = {name: coord for name, coord in x.coords.items() if "site" not in coord.dims}
    coords = {**others, **points.coords, "nearest_km": ("point", distance.min(axis=1))}
    return xr.DataArray(field, coords, (*x.dims[:-1], "point"))


def regional_rain(
    values: xr.DataArray, regions: Mapping[str, shapely.Geometry], step: float
) -> xr.DataArray:
    """Interpolate gauges or cells to a grid of `step` degrees, and average it over each region.

    Without regions, each site is one. The result is over (time, region).
    """
    values = as_sites(values.to_dataset(name="rain"))["rain"]
    if not regions:
        return values.reset_coords(drop=True).rename(site="region").transpose("time", "region")
    if "lon" not in values.coords:
        raise ValueError(
            "Averaging gauges over regions needs their positions. Give the sites' lon and lat."
        )
    fields = (inverse_distance(values, grid_points(shape, step)) for shape in regions.values())
    means = [
        field.weighted(xr.ufuncs.cos(field["lat"] * np.pi / 180)).mean("point") for field in fields
    ]
    return (
        xr.concat(means, "region").assign_coords(region=list(regions)).transpose("time", "region")
    )


def in_boxes(
    lon: ArrayLike, lat: ArrayLike, boxes: Mapping[str, Sequence[Sequence[float]]]
) -> Array:
    """Name the first region with a [west, east, south, north] box on each point."""
    x, y = np.broadcast_arrays(lon, lat)
    names = np.full(x.shape, "", object)
    for name, several in reversed(list(boxes.items())):
        for west, east, south, north in several:
            names[((x - west) % 360 < east - west) & (y >= south) & (y < north)] = name
    return names


def as_sites(data: xr.Dataset) -> xr.Dataset:
    """List a grid's cells that hold data along `site`, with their `area`. Sites pass unchanged."""
    if "site" in data.dims:
        return data
    cells = data.assign_coords(area=cell_areas(data[next(iter(data))])).stack(site=["lat", "lon"])
    cells = cells.isel(
        site=cells.notnull().any("time").to_dataarray().all("variable").values
    ).reset_index("site")
    names = [
        f"lat {lat:g} lon {lon:g}"
        for lat, lon in zip(cells["lat"].values, cells["lon"].values, strict=True)
    ]
    return cells.assign_coords(site=names)


def smooth(grid: xr.DataArray, cells: float) -> xr.DataArray:
    """Average over the known cells, with Gaussian weights of this standard deviation."""
    axes = grid.get_axis_num(["lat", "lon"])
    total, weight = (
        ndimage.gaussian_filter(x.values, cells, mode="constant", axes=axes)
        for x in (grid.fillna(0), 1.0 * grid.notnull())
    )
    return grid.copy(data=total / np.where(grid.notnull(), weight, np.nan))
