"""From gauges to regions: interpolation, and the mean rain within an outline."""

from collections.abc import Mapping, Sequence

import numpy as np
import shapely
import xarray as xr
from numpy.typing import ArrayLike

from dronelib.methods.core.arrays import Array, require_dims
from dronelib.methods.geography.distances import (
    great_circle_km,
)
from dronelib.methods.geography.grids import (
    as_sites,
)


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
    """The mean rain of each region, from gauges or cells.

    Each month, the sites that have a value are interpolated to a fine grid with weights of 1 /
    distance². The points inside a region are then averaged, each by its area.

    Parameters
    ----------
    values
        Rain over `time` and either `site` or a grid, with `lon` and `lat` in degrees.
    regions
        Each region's outline in degrees, by its name. If there is none, each site is a region.
    step
        The spacing of the fine grid, in degrees.

    Returns
    -------
    Rain over (time, region), in the unit of `values`.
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
    """Name the region in which each point lies.

    Parameters
    ----------
    lon, lat
        The points in degrees. They broadcast against each other.
    boxes
        For each region's name, a list of [west, east, south, north] boxes. A box includes its
        western and southern edge.

    Returns
    -------
    For each point, the name of the first region that holds it; "" if none does.
    """
    # The centroid of two cells can lie on an edge, and its last digit differs between processors.
    # A nudge of 0.1 mm to the north and east puts it in the box that includes that edge.
    x, y = (degrees + 1e-9 for degrees in np.broadcast_arrays(lon, lat))
    names = np.full(x.shape, "", object)
    for name, several in reversed(list(boxes.items())):
        for west, east, south, north in several:
            names[((x - west) % 360 < east - west) & (y >= south) & (y < north)] = name
    return names
