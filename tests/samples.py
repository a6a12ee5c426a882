"""Small synthetic inputs."""

import numpy as np
import xarray as xr


def rain(years=40, *, seed=0, start="1981-01", **sizes):
    """Monthly gamma rain with a wet winter, over time and any named dimensions."""
    time = xr.date_range(start, periods=round(12 * years), freq="MS")
    mean = 70 + 50 * np.cos(2 * np.pi * np.asarray(time.month) / 12)
    values = np.random.default_rng(seed).gamma(2, mean / 2, (*sizes.values(), len(time)))
    coords = {dim: np.arange(size) for dim, size in sizes.items()}
    return xr.DataArray(values.round(1) + 0.1, {**coords, "time": time}).transpose("time", ...)


def normal(seed, **sizes):
    return xr.DataArray(
        np.random.default_rng(seed).normal(size=list(sizes.values())), dims=list(sizes)
    )
