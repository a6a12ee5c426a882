"""A user's files, named by a study's `inputs`, in the form that the pinned loaders give."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely
import xarray as xr

from dronelib.data.readers import cells, layout, numbers
from dronelib.data.readers.reading import Reading, plain
from dronelib.data.records import Records
from dronelib.data.series import read_variable

KINDS = {"precip": "rain", "pet": "pet", "soil": "soil", "temperature": "temperature"}
MAX_BYTES = 4 * 2**30


def _sites(path: Path, names: list[str]) -> dict[str, Any]:
    """`lon` and `lat` of the named sites, from a table of site, lon and lat."""
    reading = Reading(kind="position", sep=cells.header_separator(path))
    table = cells.read(path, reading).fillna("")
    roles = table.iloc[0].map(layout.roles)
    columns = {
        role: next((c for c in table if role in roles[c]), None) for role in ("site", "lon", "lat")
    }
    if None in columns.values():
        raise ValueError(f"{path.name} needs a first line with the headings site, lon and lat.")
    body = table.iloc[1:]
    found = pd.DataFrame(
        {
            role: numbers.read(
                body[columns[role]].str.replace(",", "."), replace(reading, decimal=".")
            )
            for role in ("lon", "lat")
        }
    )
    found = found.set_axis(body[columns["site"]].map(plain)).dropna()
    if (
        found.index.has_duplicates
        or (found["lat"].abs() > 90).any()
        or (found["lon"].abs() > 360).any()
    ):
        raise ValueError(
            f"{path.name} must list each site once, with lon and lat in decimal degrees."
        )
    if absent := [name for name in names if plain(name) not in found.index]:
        raise ValueError(
            f"{path.name} has no position for {absent[:5]}. Add them, spelled as in the rain file."
        )
    return {role: ("site", found[role][list(map(plain, names))].to_numpy()) for role in found}


def _shapes(path: Path) -> dict[str, shapely.Geometry]:
    """The polygons of a GeoJSON file, by their `name` property or else their number."""
    try:
        content = json.loads(path.read_bytes())
        shapes: dict[str, shapely.Geometry] = {}
        for number, feature in enumerate(content.get("features", [content]), 1):
            properties = {
                key.lower(): value for key, value in (feature.get("properties") or {}).items()
            }
            name = str(
                properties.get("name")
                or properties.get("nome")
                or properties.get("nombre")
                or f"region {number}"
            )
            shape = shapely.make_valid(shapely.geometry.shape(feature.get("geometry", feature)))
            shapes[name] = shape.union(shapes[name]) if name in shapes else shape
    except (ValueError, AttributeError, KeyError, shapely.errors.ShapelyError) as error:
        raise ValueError(
            f"{path.name} is not GeoJSON ({error}). Export the polygons as GeoJSON."
        ) from error
    if not shapes or any(
        shape.area == 0 or np.abs(shape.bounds).max() > 360 for shape in shapes.values()
    ):
        raise ValueError(
            f"{path.name} must hold polygons in degrees of longitude and latitude (EPSG:4326)."
        )
    return shapes


def _match(values: xr.DataArray, precip: xr.DataArray, notes: list[str]) -> xr.DataArray:
    """Put another variable on the rain's months and places."""
    if set(values.dims) != set(precip.dims):
        raise ValueError(
            f"inputs.{values.name} is over {values.dims}, but the rain is over {precip.dims}. Give both in one form."
        )
    if "site" in precip.dims:
        if values.sizes["site"] == precip.sizes["site"] == 1:
            values = values.assign_coords(site=precip["site"].values)
        if absent := sorted(
            set(precip["site"].values.tolist()) - set(values["site"].values.tolist())
        ):
            raise ValueError(
                f"inputs.{values.name} lacks the sites {absent[:5]}. Name them as in the rain file."
            )
        values = values.sel(site=precip["site"].values).reset_coords(drop=True)
    elif not (values["lat"].equals(precip["lat"]) and values["lon"].equals(precip["lon"])):
        reach = max(float(np.abs(values[c].diff(c)).max()) for c in ("lat", "lon"))
        values = values.reindex(
            lat=precip["lat"], lon=precip["lon"], method="nearest", tolerance=reach
        )
        notes.append(
            f"{values.name}: each cell of the rain's grid takes the nearest of this one's."
        )
    stamps = [
        (each["time"].dt.year * 12 + each["time"].dt.month).values for each in (values, precip)
    ]
    values = (
        values.assign_coords(time=stamps[0])
        .reindex(time=stamps[1])
        .assign_coords(time=precip["time"])
    )
    if values.isnull().all():
        raise ValueError(
            f"inputs.{values.name} shares no month and place with the rain. Check its period and its region."
        )
    return values


def load(inputs: dict[str, Any], *, daily: bool = False) -> Records:
    """Read `precip`, and any of `pet`, `soil`, `temperature`, `sites` and `shapes`.

    A grid is cut to the shapes.
    """
    given = {
        name: {"path": entry} if isinstance(entry, str) else entry for name, entry in inputs.items()
    }
    read = {
        name: read_variable(kind=kind, daily=daily, **given[name])
        for name, kind in KINDS.items()
        if name in given
    }
    notes = [
        f"{name}: {note}"
        for name, values in read.items()
        for note in values.attrs["assumed"].splitlines()
    ]
    precip = read.pop("precip")
    if set(precip.dims) not in ({"time", "site"}, {"time", "lat", "lon"}):
        raise ValueError(
            f"inputs.precip is over {precip.dims}. A study needs time with either site, or lat and lon."
        )
    shapes = _shapes(Path(given["shapes"]["path"])) if "shapes" in given else {}
    if "site" in precip.dims:
        precip["site"] = [
            name.decode() if isinstance(name, bytes) else str(name)
            for name in precip["site"].values.tolist()
        ]
        if "sites" in given:
            precip = precip.assign_coords(
                _sites(Path(given["sites"]["path"]), precip["site"].values.tolist())
            )
    elif shapes:
        lat, lon = xr.broadcast(precip["lat"], precip["lon"])
        domain = shapely.union_all(list(shapes.values()))
        inside = lat.copy(
            data=shapely.contains_xy(domain, lon, lat) | shapely.contains_xy(domain, lon - 360, lat)
        )
        if not inside.any():
            raise ValueError(
                "No cell's centre lies inside inputs.shapes. Check that both cover the same region."
            )
        span = {
            dim: slice(*(np.flatnonzero(inside.any(other))[[0, -1]] + [0, 1]))
            for dim, other in [("lat", "lon"), ("lon", "lat")]
        }
        precip = precip.isel(span).where(inside.isel(span))
        notes.append(f"Kept the {int(inside.sum())} cells whose centre lies inside the shapes.")
    data = xr.Dataset(
        {"precip": precip, **{name: _match(values, precip, notes) for name, values in read.items()}}
    )
    if data.nbytes > MAX_BYTES:
        raise ValueError(
            f"The inputs come to {data.nbytes / 2**30:.0f} GB, and a study holds {MAX_BYTES // 2**30} GB in memory. Cut the grid with inputs.shapes."
        )
    return Records(Path(given["precip"]["path"]).name, data.load(), notes, shapes)
