"""The work that is timed, on synthetic data, with each peer and a check that both agree."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from scipy import ndimage

from dronelib import cross_validate, msdi, spi, track_droughts
from dronelib.methods.copulas.bivariate import fit_copula
from dronelib.methods.copulas.compiled_fit import fit_copulas
from dronelib.methods.forecasts import yearly_forecasts, yearly_models
from dronelib.methods.minima.simulation import annual_minima, simulate_minima

WINDOWS = [15, 30, 60, 90, 182, 274, 365, 730]


@dataclass(frozen=True)
class Race:
    """Our function and a peer's on the same input. `agree` raises, or describes the agreement."""

    work: str
    peer: str
    ours: Callable[[], Any]
    theirs: Callable[[], Any]
    agree: Callable[[Any, Any], str]


def within(limit: float) -> Callable[[Any, Any], str]:
    def agree(ours: Any, theirs: Any) -> str:
        theirs = np.asarray(theirs)
        gap = np.abs(np.asarray(ours) - theirs)[np.abs(theirs) < 3.08].max()  # some peers clip
        assert gap < limit, gap
        return f"within {gap:.0e}"

    return agree


def rain(cells: int, seed: int = 0) -> xr.DataArray:
    values = np.random.default_rng(seed).gamma(2, 40, (828, cells // 50, 50))
    time = pd.date_range("1950", periods=828, freq="MS")
    return xr.DataArray(values, {"time": time}, ["time", "lat", "lon"])


def soil_problem(cells: int, leads: int = 1) -> tuple[xr.DataArray, list[xr.DataArray]]:
    noise = np.random.default_rng(0).normal(size=(3, leads, cells, 58))
    a, b, c = xr.DataArray(noise, dims=["i", "lead", "cell", "year"])
    return np.maximum(a + b, 2 * a) + c / 2, [a, a + b]


def globe(years: int) -> xr.DataArray:
    """A 0.5° index with dry patches some 500 km wide that persist for months."""
    rng, values = np.random.default_rng(0), np.empty((12 * years, 360, 720), np.float32)
    state = np.zeros((360, 720))
    for month in values:
        state = 0.9 * state + ndimage.gaussian_filter(rng.normal(size=state.shape), 4, mode="wrap")
        month[:] = state / state.std()
    coords = {
        "time": range(len(values)),
        "lat": np.arange(-89.75, 90, 0.5),
        "lon": np.arange(0.25, 360, 0.5),
    }
    return xr.DataArray(values, coords)


TRACKING = {"min_area": 1e-4, "min_overlap": 1e-4}


def spi_races() -> list[Race]:
    import xclim
    from climate_indices import compute, indices
    from lmoments3 import distr
    from scipy import stats

    from dronelib.methods.statistics.distributions import fit_gamma

    x, work = rain(3000), "gamma SPI-12, 3,000 cells × 828 months"
    gamma, monthly = indices.Distribution.gamma, compute.Periodicity.monthly
    samples = x.values.reshape(69, -1).T[:3000]

    def with_xclim() -> xr.DataArray:
        with warnings.catch_warnings(action="ignore"):
            return xclim.indices.standardized_precipitation_index(
                x.assign_attrs(units="mm/d"), window=12, method="APP", fitkwargs={"floc": 0}
            ).transpose(*x.dims)

    return [
        Race(
            work,
            "climate-indices",
            partial(spi, x, 12, method="thom"),
            partial(
                indices.spi, x.values, 12, gamma, 1950, 1950, 2018, monthly, spatial_time_major=True
            ),
            within(1e-5),
        ),
        Race(work, "xclim", partial(spi, x, 12), with_xclim, within(1e-2)),
        Race(
            "3,000 gamma fits by likelihood",
            "SciPy, one by one",
            lambda: fit_gamma(samples)[0][:, 0],
            lambda: [stats.gamma.fit(s, floc=0)[0] for s in samples],
            within(1e-6),
        ),
        Race(
            "3,000 gamma fits by L-moments",
            "lmoments3, one by one",
            lambda: fit_gamma(samples, "lmoments")[0][:, 0],
            lambda: [distr.gam.lmom_fit(s)["a"] for s in samples],
            within(1e-6),
        ),
    ]


def vine_races() -> list[Race]:
    target, predictors = soil_problem(10)
    data, fits = np.array([*predictors, target])[:, 0], {fit_copula: [], fit_copulas: []}

    def forecast(fit: Any) -> Any:
        fits[fit].clear()

        def recorded(*arguments: Any) -> Any:
            fits[fit].append(fit(*arguments))
            return fits[fit][-1]

        vine = partial(yearly_models.vine, fit=recorded)
        return yearly_forecasts.forecast_cells(data, vine, "training", -0.84, np.array([]))[..., 1]

    def agree(ours: Any, theirs: Any) -> str:
        same = np.mean(
            [
                (a.name == b.name) | (abs(a.aic - b.aic) < 0.05)
                for a, b in zip(*fits.values(), strict=True)
            ]
        )
        rms = np.sqrt(np.mean((ours - theirs) ** 2))
        assert same >= 0.99 and rms < 0.02, (same, rms)
        return f"same family or AIC in {same:.1%} of fits; forecasts within {rms:.0e} RMS"

    return [
        Race(
            "leave-one-out vine, 10 cells × 58 years",
            "pyvinecopulib loop",
            partial(forecast, fit_copulas),
            partial(forecast, fit_copula),
            agree,
        )
    ]


def minima_races() -> list[Race]:
    years = 100_000

    def with_numpy() -> Any:
        z = np.random.default_rng(0).standard_normal(729 + 365 * years)
        sums = np.r_[0, z.cumsum()]
        return [
            (sums[730:] - sums[730 - q : -q]).reshape(years, 365).min(axis=1) / np.sqrt(q)
            for q in WINDOWS
        ]

    def ours() -> Any:
        return annual_minima(np.random.default_rng(0), np.array(WINDOWS), 365, years)

    return [
        Race(
            "daily minima, 8 windows × 100,000 years",
            "NumPy cumulative sums",
            ours,
            with_numpy,
            within(1e-4),
        )
    ]


def msdi_races() -> list[Race]:
    from pydrght import MSDI

    a, b = rain(50), rain(50, seed=1)

    def cell_by_cell() -> Any:
        pairs = ((a[:, 0, i].to_series(), b[:, 0, i].to_series()) for i in range(50))
        return np.transpose([MSDI(*pair, ts=1).empirical() for pair in pairs])

    return [
        Race(
            "empirical MSDI, 50 cells × 828 months",
            "pydrght",
            lambda: msdi(a, b, kendall=False)[:, 0],
            cell_by_cell,
            within(1e-9),
        )
    ]


def tracking_races() -> list[Race]:
    index = globe(70)
    in_plane = np.pad(np.ones((1, 3, 3)), [(1, 1), (0, 0), (0, 0)])

    def agree(events: xr.DataArray, labels: Any) -> str:
        kept = events.values > 0
        pairs = pd.DataFrame(
            {"cluster": labels[kept], "event": events.values[kept]}
        ).drop_duplicates()
        assert pairs["cluster"].is_unique and pairs["cluster"].min() > 0
        return "no cluster is split between events"

    return [
        Race(
            "tracking a global 0.5° grid, 70 years",
            "scipy.ndimage.label alone",
            partial(track_droughts, index, **TRACKING),
            lambda: ndimage.label(index.values < -1, in_plane)[0],
            agree,
        )
    ]


RACES = [spi_races, vine_races, minima_races, msdi_races, tracking_races]


def _lazy_tracking(times: int) -> Callable[[], Any]:
    decade = globe(10).chunk()
    index = xr.concat([decade] * 7 * times, "time").assign_coords(time=range(840 * times))
    return lambda: track_droughts(index, **TRACKING).max().compute()


JOBS: dict[str, Callable[[int], Callable[[], Any]]] = {
    "SPI-12, 3,000 cells": lambda times: partial(spi, rain(3000 * times), 12),
    "vine, 235 cells": lambda times: partial(cross_validate, *soil_problem(235 * times)),
    "daily minima, 10 million years": lambda times: partial(
        simulate_minima, WINDOWS, 365, years=500_000, replicates=20 * times, seed=1
    ),
    "MSDI, 3,000 cells": lambda times: partial(msdi, rain(3000 * times), rain(3000 * times, 1)),
    "tracking, 70 global years, lazily": _lazy_tracking,
}
"""Each builds its input at a multiple of the usual size, and returns the work to time."""
