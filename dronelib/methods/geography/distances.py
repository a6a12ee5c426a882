"""Distances on the globe."""

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from dronelib.methods.core.arrays import Array
from dronelib.methods.geography.grids import EARTH

RADIUS_KM = 6371.0072
"""Of the sphere with the ellipsoid's area."""


def geodesic_km(lon1: ArrayLike, lat1: ArrayLike, lon2: ArrayLike, lat2: ArrayLike) -> Array:
    """Distances on the WGS84 ellipsoid; the arguments broadcast."""
    points = [np.array(x, float) for x in np.broadcast_arrays(lon1, lat1, lon2, lat2)]
    return np.reshape(EARTH.inv(*(x.ravel().tolist() for x in points))[2], points[0].shape) / 1000


def unit_vectors(lon: ArrayLike, lat: ArrayLike) -> Array:
    """Points of the unit sphere, over (3, ...)."""
    # In single precision, which many files have, a distance would be wrong by a kilometre.
    east, north = np.broadcast_arrays(*(np.deg2rad(np.asarray(x, float)) for x in (lon, lat)))
    return np.array([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])


def great_circle_km(a: xr.DataArray | xr.Dataset, b: xr.DataArray | xr.Dataset) -> Array:
    """The distance on the sphere from each point of one set to each point of another.

    Parameters
    ----------
    a, b
        Points along one dimension, with the coordinates `lon` and `lat` in degrees.

    Returns
    -------
    Distances in km, with a row for each point of `a` and a column for each of `b`.
    """
    cosine = unit_vectors(a["lon"], a["lat"]).T @ unit_vectors(b["lon"], b["lat"])
    return RADIUS_KM * np.arccos(cosine.clip(-1, 1))
