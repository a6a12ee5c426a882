"""A user's files, named by a study's `inputs`, in the form that the pinned loaders give."""

import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely
import xarray as xr

from dronelib.data.readers import cells, headings, numbers, polygons
from dronelib.data.readers.reading import Reading, plain
from dronelib.data.records import Records
from dronelib.data.series import read_variable
from dronelib.methods.core.place_matching import at_places_of

KINDS = {"precip": "rain", "pet": "pet", "soil": "soil", "temperature": "temperature"}
MAX_BYTES = 4 * 2**30


def _sites(path: Path) -> xr.Dataset:
    """`lon` and `lat` over `site`, from a table with those headings; and any `group`."""
    reading = Reading(kind="position")
    try:
        text = cells.text_of(path, reading)
        table, _ = cells.table(cells.split(text, cells.separator_of(text)))
    except ValueError as error:
        raise ValueError(f"{path.name}: {error}") from error
    roles = table.iloc[0].map(headings.roles)
    columns = {
        role: next((c for c in table if role in roles[c]), None) for role in ("site", "lon", "lat")
    }
    if None in columns.values():
        raise ValueError(f"{path.name} needs a first line with the headings site, lon and lat.")
    body = table.iloc[1:]
    written = body[[columns["lon"], columns["lat"]]].map(lambda cell: cell.replace(",", "."))
    found = numbers.read(written, replace(reading, decimal=".")).set_axis(["lon", "lat"], axis=1)
    for column in table.columns[table.iloc[0].map(plain) == "group"]:
        found["group"] = body[column]
    found = found.set_axis(body[columns["site"]]).dropna()
    if (
        found.index.has_duplicates
        or (found["lat"].abs() > 90).any()
        or (found["lon"].abs() > 360).any()
    ):
        raise ValueError(
            f"{path.name} must list each site once, with lon and lat in decimal degrees."
        )
    return found.rename_axis("site").to_xarray()


def _bare(name: str) -> str:
    """A site's name without its case or accents, and a code without its leading zeros."""
    return name.lstrip("0") if name.isdigit() else plain(name)


def _placed(values: xr.DataArray, sites: xr.Dataset) -> xr.DataArray:
    """Give gauges their positions; or, of a grid, keep the cell nearest to each site."""
    if "site" not in values.dims:
        lon = sites["lon"] % 360 if values["lon"].max() > 180 else (sites["lon"] + 180) % 360 - 180
        try:
            nearest = values.sel(
                lon=lon, lat=sites["lat"], method="nearest", tolerance=_spacing(values)
            )
        except KeyError:
            raise ValueError("Some of inputs.sites lie outside the grid. Remove them.") from None
        return nearest.assign_coords(sites.drop_vars(["lon", "lat"]).data_vars)
    spelled = {_bare(name): name for name in sites["site"].values}
    if absent := [name for name in values["site"].values.tolist() if _bare(name) not in spelled]:
        raise ValueError(
            f"inputs.sites has no position for {absent[:5]}. Add them, spelled as in the rain file."
        )
    found = sites.sel(site=[spelled[_bare(name)] for name in values["site"].values])
    return values.assign_coords({name: ("site", found[name].values) for name in found})


def _spacing(grid: xr.DataArray) -> float:
    return max(np.abs(np.diff(grid[name])).max(initial=1e-3) for name in ("lat", "lon"))


def _cut(grid: xr.DataArray, shapes: dict[str, shapely.Geometry]) -> xr.DataArray:
    """Keep the cells whose centre lies inside the shapes."""
    lat, lon = xr.broadcast(grid["lat"], grid["lon"])
    domain = shapely.union_all(list(shapes.values()))
    turns = [shapely.contains_xy(domain, lon.values - turn, lat.values) for turn in (0, 360)]
    inside = lat.copy(data=np.any(turns, axis=0))
    if not inside.any():
        raise ValueError(
            "No cell's centre lies inside inputs.shapes. Check that both cover the same region."
        )
    span = {
        dim: slice(*(np.flatnonzero(inside.any(other))[[0, -1]] + [0, 1]))
        for dim, other in [("lat", "lon"), ("lon", "lat")]
    }
    return grid.isel(span).where(inside.isel(span))


def _at_the_gauges(values: xr.DataArray, precip: xr.DataArray, notes: list[str]) -> xr.DataArray:
    """Pair another variable's sites with the rain's, as the indices do, and note any doubt."""
    if values.sizes["site"] == precip.sizes["site"] == 1:  # each may be named after its file
        values = values.assign_coords(site=precip["site"].values)
    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always", UserWarning)
        try:
            paired = at_places_of(values, precip, covering=True, lenient=True)
        except ValueError as error:
            raise ValueError(f"inputs.{values.name} lacks sites of the rain. {error}") from error
    for doubt in doubts:
        notes.append(f"{values.name}: {doubt.message}")
        warnings.warn(notes[-1], stacklevel=1)
    return paired.reset_coords(drop=True)


def _match(values: xr.DataArray, precip: xr.DataArray, notes: list[str]) -> xr.DataArray:
    """Put another variable on the rain's months and places."""
    if set(values.dims) != set(precip.dims):
        raise ValueError(
            f"inputs.{values.name} is over {values.dims}, but the rain is over {precip.dims}. "
            "Give both in one form."
        )
    if "site" in precip.dims:
        values = _at_the_gauges(values, precip, notes)
    elif not (values["lat"].equals(precip["lat"]) and values["lon"].equals(precip["lon"])):
        values = values.reindex(
            lat=precip["lat"], lon=precip["lon"], method="nearest", tolerance=_spacing(values)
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
            f"inputs.{values.name} shares no month and place with the rain. Check its period and "
            "its region."
        )
    return values


def load(inputs: dict[str, Any], *, daily: bool = False) -> Records:
    """Read `precip`, and any of `pet`, `soil`, `temperature`, `sites` and `shapes`.

    A grid is cut to the shapes, or to the cells nearest to the sites.
    """
    given = {
        name: {"path": entry} if isinstance(entry, str) else dict(entry)
        for name, entry in inputs.items()
    }
    told: dict[str, Any] = {name: entry.pop("notes", []) for name, entry in given.items()}
    read = {
        name: read_variable(kind=kind, daily=daily, **given[name])
        for name, kind in KINDS.items()
        if name in given
    }
    notes = [
        f"{name}: {note}"
        for name, values in read.items()
        for note in told[name] or values.attrs["assumed"].splitlines()
    ]
    for name, values in read.items():
        if set(values.dims) not in ({"time", "site"}, {"time", "lat", "lon"}):
            raise ValueError(
                f"inputs.{name} is over {values.dims}. A study needs time with either site, or "
                "lat and lon."
            )
        if "site" in values.dims:
            labels = values["site"].values.tolist()
            values["site"] = [x.decode() if isinstance(x, bytes) else str(x) for x in labels]
        if "sites" in given and (name == "precip" or "site" not in values.dims):
            read[name] = _placed(values, _sites(Path(given["sites"]["path"])))
    precip = read.pop("precip")
    shapes = polygons.read(Path(given["shapes"]["path"])) if "shapes" in given else {}
    if shapes and "site" not in precip.dims:
        precip = _cut(precip, shapes)
        notes.append("Only the cells whose centre lies inside the shapes are kept.")
    data = xr.Dataset(
        {"precip": precip, **{name: _match(values, precip, notes) for name, values in read.items()}}
    )
    if data.nbytes > MAX_BYTES:
        raise ValueError(
            f"The inputs come to {data.nbytes / 2**30:.0f} GB, and a study holds "
            f"{MAX_BYTES // 2**30} GB in memory. Cut the grid with inputs.shapes."
        )
    return Records(Path(given["precip"]["path"]).name, data.load(), notes, shapes)
