"""The geometry of a grid: regular in degrees, rotated, projected, or given by its coordinates."""

from collections.abc import Hashable

import numpy as np
import pyproj
import xarray as xr
from scipy import ndimage

from dronelib.methods.core.arrays import Array, require_dims

EARTH = pyproj.Geod(ellps="WGS84")
LENGTHS_KM = {"m": 1e-3, "meter": 1e-3, "meters": 1e-3, "metre": 1e-3, "metres": 1e-3, "km": 1.0}
AREAS_KM2 = {"m2": 1e-6, "m^2": 1e-6, "m**2": 1e-6, "km2": 1.0, "km^2": 1.0, "km**2": 1.0}
AREA_NAMES = ("area", "cell_area", "areacella")
ROWS = ("lat", "latitude", "rlat", "y")


def grid_dims(grid: xr.DataArray) -> tuple[Hashable, Hashable]:
    """The dimensions of the rows and of the columns."""
    require_dims(grid)
    if {"lat", "lon"} <= set(grid.dims):
        return "lat", "lon"
    dims = [dim for dim in grid.dims if dim != "time"]
    dims = list(grid["lat"].dims) if "lat" in grid.coords and grid["lat"].ndim == 2 else dims
    if len(dims) != 2:
        raise ValueError(
            "A grid has two dimensions in space, such as lat and lon, but this array has "
            f"{list(grid.dims)}. Select one member of any other."
        )
    return (dims[1], dims[0]) if dims[1] in ROWS else (dims[0], dims[1])


def in_degrees(grid: xr.DataArray) -> bool:
    """Whether rows and columns are latitudes and longitudes, of the globe or of a rotated one."""
    row, column = grid_dims(grid)
    if not {row, column} <= set(grid.coords) or grid[row].attrs.get("units") in LENGTHS_KM:
        return False
    if row not in ROWS[:3] and not str(grid[row].attrs.get("units")).startswith("degree"):
        return False
    if abs(grid[row]).max() > 90.001 or abs(grid[column]).max() > 720:
        raise ValueError(
            f"{row} runs to {float(abs(grid[row]).max()):g}, so it is not in degrees. If the grid "
            f"is projected, say so: array[{row!r}].attrs['units'] = 'm', and the same for "
            f"{column!r}."
        )
    return True


def eastward(lon: Array) -> tuple[Array, Array]:
    """The order that runs west to east from the widest gap, and the longitudes so unwrapped."""
    lon = lon.astype(float)
    order = np.argsort(lon, kind="stable")
    gaps = np.diff(lon[order], append=lon.min() + 360)
    has_a_gap = gaps.max() > 1.75 * max(gaps[-1], np.median(gaps))  # as a grid across 0° has
    start = (gaps.argmax() + 1) % lon.size if has_a_gap else 0
    return np.roll(order, -start), np.r_[lon[order][start:], lon[order][:start] + 360]


def breaks(centres: Array) -> Array:
    """For each step between rising centres, whether cells have been left out there."""
    steps = np.diff(centres.astype(float))
    if steps.size < 2:
        return np.zeros(steps.size, bool)
    beside = np.fmin(np.r_[np.nan, steps[:-1]], np.r_[steps[1:], np.nan])
    return steps > 1.75 * np.maximum(beside, np.quantile(steps, 0.5, method="lower"))


def cell_edges(centres: Array) -> Array:
    """The n + 1 edges of cells with n `centres`, in their unit.

    They lie halfway between the centres, and as far beyond the outer two. A lone cell is one degree
    wide.
    """
    if centres.size == 1:
        return centres[0] + np.array([-0.5, 0.5])
    middle = (centres[1:] + centres[:-1]) / 2
    return np.r_[2 * centres[0] - middle[0], middle, 2 * centres[-1] - middle[-1]]


def _sides(centres: Array, *, circular: bool = False) -> Array:
    """The two edges of each cell, in the centres' own order. No cell reaches across a break."""
    order, rising = (
        eastward(centres) if circular else (centres.argsort(), np.sort(centres).astype(float))
    )
    steps, cut = np.diff(rising), breaks(rising)
    usual = np.median(steps[~cut]) if steps.size else 1.0
    steps = np.where(cut, np.nan, steps)
    before, after = np.r_[np.nan, steps], np.r_[steps, np.nan]
    halves = np.where(np.isnan([before, after]), [after, before], [before, after]) / 2
    sides = np.empty((2, centres.size))
    sides[:, order] = rising + np.nan_to_num(halves, nan=usual / 2) * [[-1], [1]]
    return sides


def mapping_name(values: xr.DataArray | xr.Dataset) -> str | None:
    """The coordinate that holds the CF grid mapping, if there is one."""
    names = (name for name, each in values.coords.items() if "grid_mapping_name" in each.attrs)
    return next(map(str, names), None)


def positions(grid: xr.DataArray) -> tuple[Array, Array]:
    """Each cell's longitude and latitude over (row, column); NaN if the grid does not say."""
    row, column = dims = grid_dims(grid)
    for names in [("lon", "lat"), ("longitude", "latitude")]:
        if set(names) <= set(grid.coords) and (grid[names[0]].ndim == 2 or in_degrees(grid)):
            lon, lat = xr.broadcast(*(grid[name] for name in names))
            return lon.transpose(*dims).values, lat.transpose(*dims).values
    x, y = np.meshgrid(grid[column].values.astype(float), grid[row].values.astype(float))
    if not (name := mapping_name(grid)):
        return x * np.nan, y * np.nan
    metres = 1000 * LENGTHS_KM.get(grid[row].attrs.get("units", ""), 1e-3)
    to_degrees = pyproj.Transformer.from_crs(
        pyproj.CRS.from_cf(grid[name].attrs), 4326, always_xy=True
    )
    return to_degrees.transform(metres * x, metres * y)


def is_cell_area(name: Hashable, variable: xr.DataArray) -> bool:
    """Whether a variable holds the cells' areas, by its name or its standard name."""
    return name in AREA_NAMES or variable.attrs.get("standard_name") == "cell_area"


def _stated_areas(grid: xr.DataArray) -> Array | None:
    dims = grid_dims(grid)
    for name, each in grid.coords.items():
        if is_cell_area(name, each) and set(each.dims) == set(dims):
            if_unstated = 1e-6 if each.mean() > 3e5 else 1.0  # no cell has so many km²
            unit = AREAS_KM2.get(each.attrs.get("units", ""), if_unstated)
            return each.transpose(*dims).fillna(0).values * unit
    return None


def _areas_between(lon: Array, lat: Array) -> Array:
    """From the spacing of neighbouring centres on the ellipsoid."""
    east, north = np.deg2rad(lon.astype(float)), np.deg2rad(lat.astype(float))
    radius = EARTH.a / 1000 / np.sqrt(1 - EARTH.es * np.sin(north) ** 2)
    points = radius * np.array(
        [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), (1 - EARTH.es) * np.sin(north)]
    )
    per_row, per_column = np.gradient(points, axis=(1, 2))
    return np.linalg.norm(np.cross(per_row, per_column, axis=0), axis=0)


def _areas(grid: xr.DataArray) -> Array:
    row, column = grid_dims(grid)
    if (stated := _stated_areas(grid)) is not None:
        return stated
    if in_degrees(grid):
        sine, e = np.sin(np.deg2rad(_sides(grid[row].values).clip(-90, 90))), np.sqrt(EARTH.es)
        # The area from the equator to each edge, in km² for one radian of longitude.
        zone = EARTH.b**2 / 2e6 * (sine / (1 - EARTH.es * sine**2) + np.arctanh(e * sine) / e)
        if row == "lat" or not np.isfinite(positions(grid)).all():
            return np.outer(
                np.diff(zone, axis=0),
                np.deg2rad(np.diff(_sides(grid[column].values, circular=True), axis=0)),
            )
    lon, lat = positions(grid)
    if np.isfinite(lon + lat).all() and min(lon.shape) > 1:
        return _areas_between(lon, lat)
    if km := LENGTHS_KM.get(grid[row].attrs.get("units", "")):
        return km**2 * np.outer(
            *(np.diff(_sides(grid[dim].values), axis=0) for dim in (row, column))
        )
    raise ValueError(
        f"The size of the cells over {row!r} and {column!r} is not known. Give the array "
        "two-dimensional lat and lon coordinates, or a cell_area coordinate, or set the units of "
        f"{row!r} and {column!r} to 'm'."
    )


def cell_areas(grid: xr.DataArray) -> xr.DataArray:
    """The area in km² of each cell of a `grid`, over its rows and columns.

    The areas are those on the WGS84 ellipsoid, unless the grid has a `cell_area` coordinate of its
    own.
    """
    dims = grid_dims(grid)
    return xr.DataArray(_areas(grid), {dim: grid[dim] for dim in dims if dim in grid.coords}, dims)


def as_sites(data: xr.Dataset) -> xr.Dataset:
    """List the cells of a grid as sites, so that gauges and grids can take the same steps.

    Parameters
    ----------
    data
        Variables over `time` and a grid. Data that are over `site` already pass unchanged.

    Returns
    -------
    The variables over (time, site), for the cells in which each has some value. A site is named
    after its position, and has its `area` in km².
    """
    if "site" in data.dims:
        return data
    first = data[next(iter(data))]
    dims = grid_dims(first)
    data = data.assign_coords(area=cell_areas(first))
    if dims != ("lat", "lon") and np.isfinite(where := positions(first)).all():
        data = data.assign_coords(lon=(dims, where[0]), lat=(dims, where[1]))
    cells = data.drop_vars(mapping_name(data) or []).stack(site=dims)
    cells = cells.isel(
        site=cells.notnull().any("time").to_dataarray().all("variable").values
    ).reset_index("site")
    row, column = ("lat", "lon") if "lat" in cells.coords else dims
    names = [
        f"{row} {y:.7g} {column} {x:.7g}" if row != "lat" else f"lat {y:g} lon {x:g}"
        for y, x in zip(cells[row].values, cells[column].values, strict=True)
    ]
    return cells.assign_coords(site=names)


def split_cells(grid: xr.DataArray) -> xr.DataArray:
    """The same field on a grid twice as fine: each cell becomes four with its value."""
    finer = {}
    for axis in ("lat", "lon"):
        edges = cell_edges(grid[axis].values)
        quarter = np.diff(edges) / 4
        finer[axis] = np.column_stack([edges[:-1] + quarter, edges[1:] - quarter]).ravel()
    return grid.sel(finer, method="nearest").assign_coords(finer)


def smooth(grid: xr.DataArray, cells: float) -> xr.DataArray:
    """Average over the known cells, with Gaussian weights of this standard deviation."""
    axes = grid.get_axis_num(["lat", "lon"])
    total, weight = (
        ndimage.gaussian_filter(x.values, cells, mode="constant", axes=axes)
        for x in (grid.fillna(0), 1.0 * grid.notnull())
    )
    return grid.copy(data=total / np.where(grid.notnull(), weight, np.nan))
