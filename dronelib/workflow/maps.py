"""Base maps that draw offline."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import cartopy.crs as ccrs
import matplotlib.pyplot as plt
import numpy as np
import shapely
import xarray as xr
from cartopy.mpl.ticker import LatitudeFormatter, LongitudeFormatter
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from dronelib.data import outlines
from dronelib.methods.core.arrays import Array
from dronelib.methods.geography.regions import grid_points, inverse_distance

DEGREES = ccrs.PlateCarree()
"""The `transform` of longitudes and latitudes."""
REACH_KM = 60
HATCHED: dict[str, Any] = {"hatch": "////", "edgecolor": "0.6", "linewidth": 0}


def _bounds(thing: Any) -> Array:
    if isinstance(thing, shapely.Geometry):
        return np.array(thing.bounds)
    axes = [np.unique(thing[name]) for name in ("lon", "lat")]
    half_cell = np.array([np.diff(axis).min() / 2 if len(axis) > 1 else 0 for axis in axes])
    return np.r_[[axis[0] for axis in axes] - half_cell, [axis[-1] for axis in axes] + half_cell]


def extent(*things: Any, margin: float = 0.06) -> outlines.Box:
    """A box around shapes, and around anything with `lon` and `lat`."""
    boxes = [_bounds(thing) for thing in things]
    (west, south), (east, north) = np.min(boxes, axis=0)[:2], np.max(boxes, axis=0)[2:]
    pad = max(margin * max(east - west, north - south), 0.1)
    pad_x = min(pad, (359.9 - east + west) / 2)
    return (
        float(west - pad_x),
        float(max(south - pad, -90)),
        float(east + pad_x),
        float(min(north + pad, 90)),
    )


def panels(
    box: outlines.Box, rows: int = 1, columns: int = 1, *, width: float = 7, extra: float = 0.9
) -> tuple[Figure, Array]:
    """A figure of equal maps, as a flat array. `extra` is the height left for text and bars."""
    west, south, east, north = box
    ratio = (north - south) / (east - west) / np.cos(np.deg2rad((north + south) / 2))
    side = min((width - 0.6) / columns * ratio, 5)
    figure = plt.figure(figsize=(width, rows * (side + 0.3) + extra))
    axes = [
        add(
            figure,
            (rows, columns, i + 1),
            box,
            left=i % columns == 0,
            bottom=i // columns == rows - 1,
        )
        for i in range(rows * columns)
    ]
    return figure, np.array(axes)


def add(
    figure: Figure, place: Any, box: outlines.Box, *, left: bool = True, bottom: bool = True
) -> Any:
    """One map with coasts and borders, at a subplot position or a slot of a grid."""
    west, south, east, north = box
    centre = 180 if east > 180 else 0
    where = place if isinstance(place, tuple) else (place,)
    axes: Any = figure.add_subplot(*where, projection=ccrs.PlateCarree(centre))
    axes.set(
        xlim=(west - centre, east - centre),
        ylim=(south, north),
        aspect=1 / np.cos(np.deg2rad((north + south) / 2)),
    )
    coasts = [line - [centre, 0] for line in outlines.lines(box)]
    axes.add_collection(
        LineCollection(coasts, colors="0.35", linewidths=0.4, zorder=3), autolim=False
    )
    locator = MaxNLocator(4, steps=[1, 2, 5, 10])
    if bottom:
        axes.set_xticks([x - centre for x in locator.tick_values(west, east) if west <= x <= east])
        axes.xaxis.set_major_formatter(LongitudeFormatter())
    if left:
        axes.set_yticks([y for y in locator.tick_values(south, north) if south <= y <= north])
        axes.yaxis.set_major_formatter(LatitudeFormatter())
    axes.tick_params(labelsize=7, length=2)
    return axes


def _as_grid(axes: Any, values: xr.DataArray) -> tuple[xr.DataArray, ...]:
    """The x, the y and the values of cells, as `pcolormesh` takes them."""
    if values.ndim == 1:
        points = xr.DataArray(
            values.values, {c: ("point", values[c].values) for c in ("lat", "lon")}, "point"
        )
        values = points.set_index(point=["lat", "lon"]).unstack()
        values = values.reindex(
            {c: _regular(np.sort(values[c].values)) for c in ("lat", "lon")},
            method="nearest",
            tolerance=1e-4,
        )
    shift = axes.projection.transform_point(0, 0, DEGREES)[0] and 180
    return values["lon"] - shift, values["lat"], values.transpose("lat", "lon")


def field(axes: Any, values: xr.DataArray, **style: Any) -> Any:
    """Colour the cells of a (lat, lon) grid, or of a `point` or `cell` list of some of them."""
    return axes.pcolormesh(*_as_grid(axes, values), **style)


def _regular(centres: Array) -> Array:
    """Put back the rows or columns that a list of cells skips, so that no cell is stretched."""
    steps = np.diff(centres)
    if steps.size == 0 or not np.allclose(
        steps / steps.min(), np.round(steps / steps.min()), atol=1e-3
    ):
        return centres
    return np.linspace(centres[0], centres[-1], round(np.ptp(centres) / steps.min()) + 1)


def shapes(axes: Any, geometries: Iterable[shapely.Geometry], **style: Any) -> None:
    """Draw shapes; as thin outlines unless `style` says otherwise."""
    axes.add_geometries(
        list(geometries),
        DEGREES,
        **{"facecolor": "none", "edgecolor": "0.2", "linewidth": 0.5, "zorder": 2, **style},
    )


def boxes(axes: Any, regions: dict[str, list[list[float]]], **style: Any) -> None:
    """Outline and name regions that are each made of [west, east, south, north] boxes."""
    for name, parts in regions.items():
        shape = shapely.union_all([shapely.box(w, s, e, n) for w, e, s, n in parts])
        shapes(axes, [shape], **{"zorder": 4, **style})
        label(axes, shape, name)


def label(axes: Any, shape: shapely.Geometry, text: str, **style: Any) -> None:
    """Write on a shape, where it is widest."""
    x, y = shapely.maximum_inscribed_circle(shape, 0.01).coords[0]
    box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 1}
    axes.text(
        x,
        y,
        text,
        transform=DEGREES,
        ha="center",
        va="center",
        bbox=box,
        zorder=6,
        clip_on=True,
        **{"fontsize": 7, **style},
    )


def fade(axes: Any, nearest_km: xr.DataArray) -> None:
    """Hatch a field out where no gauge is near. Any plain colour would read as a value."""
    if (nearest_km > REACH_KM).any():
        far = nearest_km.where(nearest_km > REACH_KM)
        axes.pcolor(*_as_grid(axes, far), cmap=ListedColormap(["white"]), **HATCHED)


def far_from_gauges() -> Patch:
    """The entry for `fade` in a key."""
    return Patch(facecolor="white", label=f"over {REACH_KM} km from any gauge", **HATCHED)


def surface(axes: Any, values: xr.DataArray, outline: shapely.Geometry, **style: Any) -> Any:
    """Colour an outline by inverse distance from the values at `site`, and mark those sites."""
    between = inverse_distance(values, grid_points(outline, np.sqrt(outline.area / 6000)))
    mesh = field(axes, between, **style)
    fade(axes, between["nearest_km"])
    shapes(axes, [outline])
    known = values.dropna("site")
    axes.plot(known["lon"], known["lat"], "k.", ms=2, transform=DEGREES)
    return mesh


def by_region(
    axes: Any,
    by_name: Mapping[str, shapely.Geometry],
    values: Mapping[str, float],
    colours: ScalarMappable,
    hatched: Collection[str] = (),
) -> None:
    """Colour regions by their values, and write on each its name and its value."""
    for name, shape in by_name.items():
        if name not in values:
            shapes(axes, [shape], facecolor="0.95")
            label(axes, shape, name)
            continue
        hatch = "//" if name in hatched else None
        shapes(axes, [shape], facecolor=colours.to_rgba(np.array(values[name])), hatch=hatch)
        label(axes, shape, f"{name}\n{values[name]:,.0f}")
