"""Seeded synthetic rain, with seasons, persistence and spatial correlation, for the stand-ins."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import shapely
import xarray as xr
from numpy.typing import ArrayLike
from scipy import signal, special

from dronelib.methods.core.arrays import Array
from dronelib.methods.geography.distances import great_circle_km

NOTE = (
    "SYNTHETIC: drawn at random, with a climate of roughly the right kind. It describes no real "
    "place."
)


def months(first: int, last: int) -> pd.DatetimeIndex:
    """Every month of these years."""
    return pd.date_range(f"{first}-01-01", f"{last}-12-01", freq="MS")


def sites(lon: ArrayLike, lat: ArrayLike) -> xr.Dataset:
    """Places over `site`, named "Synthetic 1" and so on."""
    names = [f"Synthetic {i + 1}" for i in range(np.size(lon))]
    return xr.Dataset(coords={"site": names, "lon": ("site", lon), "lat": ("site", lat)})


def scattered(rng: np.random.Generator, shape: shapely.Geometry, n: int) -> xr.Dataset:
    """n sites at random inside a shape."""
    lon, lat = rng.uniform(shape.bounds[:2], shape.bounds[2:], (50 * n, 2)).T
    inside = np.flatnonzero(shapely.contains_xy(shape, lon, lat))[:n]
    return sites(lon[inside], lat[inside])


def anomalies(
    rng: np.random.Generator, steps: int, places: xr.Dataset, reach_km: float, memory: float
) -> Array:
    """Standard normal (time, site) values: AR(1) in time, exp(-distance / reach) in space."""
    correlation = np.exp(-great_circle_km(places, places) / reach_km)
    root = np.linalg.cholesky(correlation + 1e-6 * np.eye(len(correlation)))
    noise = rng.standard_normal((steps + 100, len(root))) @ root.T
    return signal.lfilter([np.sqrt(1 - memory**2)], [1, -memory], noise, axis=0)[100:]


def monthly_rain(
    rng: np.random.Generator,
    time: pd.DatetimeIndex,
    places: xr.Dataset,
    normals: Sequence[float],
    *,
    wetness: ArrayLike = 1.0,
    reach_km: float = 500,
    memory: float = 0.2,
) -> xr.DataArray:
    """Gamma rain over (time, site), with mean `normals` times each site's `wetness`.

    Dry months are more skewed, and rounding to 0.1 mm leaves some of them at zero.
    """
    mean = np.array(normals)[time.month - 1, None] * np.asarray(wetness)
    shape = 0.4 + np.sqrt(mean) / 5
    p = special.ndtr(anomalies(rng, len(time), places, reach_km, memory))
    rain = (special.gammaincinv(shape, p) * mean / shape).round(1)
    return xr.DataArray(rain, {"time": time, **places.coords}, ("time", "site"))


def on_grid(data: xr.Dataset) -> xr.Dataset:
    """Turn sites that are cells of a grid into (time, lat, lon)."""
    return (
        data.drop_vars("site").set_index(site=["lat", "lon"]).unstack("site").sortby(["lat", "lon"])
    )
