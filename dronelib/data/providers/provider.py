"""What the modules of the providers share."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
import pandas as pd
import shapely
import xarray as xr

from dronelib.data.providers.store import Store, origin
from dronelib.data.readers import polygons
from dronelib.data.sources import SourceError
from dronelib.storage import write

Inputs = dict[str, dict[str, Any]]
"""A study's `inputs`, as in a config: a `path` and options for each."""


class ProviderError(OSError):
    """A provider has not given what a study needs."""


@dataclass(frozen=True)
class Provider:
    """Who serves a study's own input, and what a user is told before we ask for it."""

    name: str
    what: str
    size: str
    time: str
    terms: str
    citation: str
    by_hand: str
    """How to get the files without us, and give them to the study."""
    pace: float
    """Seconds between requests."""
    has_all: Callable[[Store], bool]
    fetch: Callable[[Store], None]
    """Asks for what the store lacks."""
    settings: Callable[[Store, Inputs], dict[str, Any]]
    """The study's `inputs`, beside those that the user gave, and any setting that they imply."""
    serves: str = "precip"
    """The input that it fetches. A user who gives that one has taken the route by hand."""
    has_enough: Callable[[Store], bool] = lambda _: False
    """Whether an earlier fetch ended with parts lacking that the study can do without."""


def noted(path: Path, *notes: str) -> dict[str, Any]:
    """The entry of `inputs` for a file that a store has derived."""
    return {"path": str(path), "notes": [*origin(path)["notes"], *notes]}


def require_months(grid: xr.DataArray, years: range) -> None:
    """Refuse a grid over (time, lat, lon) that lacks any month of these years."""
    known = grid.notnull().any(["lat", "lon"]) & grid["time"].dt.year.isin(years)
    if known.sum() != 12 * len(years):
        raise ProviderError(f"the file lacks months of {years[0]}–{years[-1]}")


def write_netcdf(values: xr.DataArray, units: str, path: Path) -> None:
    """Write one variable. The same values give the same bytes."""
    encoding = {values.name: {"zlib": True, "complevel": 1}}
    labelled = values.drop_attrs(deep=False).assign_attrs(units=units)
    try:
        labelled.to_netcdf(path, engine="netcdf4", encoding=encoding)
    except (RuntimeError, PermissionError):
        # The library's error does not say if the disk is full, and a write of our own does.
        with path.open("ab") as file:
            file.write(bytes(2**20))
        raise


def sites_input(store: Store, places: pd.DataFrame) -> dict[str, Any]:
    """Write a table of sites, with their `lon` and `lat`, as an input."""
    write(path := store.folder / "sites.csv", places.rename_axis("site").to_csv())
    return {"path": str(path)}


def shapes_input(
    store: Store, pinned: Callable[[], dict[str, shapely.Geometry]], dataset: ModuleType
) -> dict[str, Any]:
    """Write our pinned outlines as an input. Only a rehearsal may make do with the stand-in's."""
    try:
        shapes = pinned()
    except SourceError:
        if not store.rehearsal:
            raise
        shapes = dataset.stand_in(np.random.default_rng(0)).shapes
    write(path := store.folder / "outlines.geojson", polygons.as_geojson(shapes))
    return {"path": str(path)}
