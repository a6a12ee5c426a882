"""A daily SPI whose parameters follow cyclic splines through the year (Stagge and Sung 2022)."""

import numpy as np
import pandas as pd
import xarray as xr
from scipy import special
from scipy.interpolate import BSpline
from statsmodels.genmod import families
from statsmodels.genmod.generalized_linear_model import GLM

from dronelib.methods.arrays import (
    MIN_YEARS,
    Array,
    dates_of,
    labelled,
    require_count,
    require_rain,
)
from dronelib.methods.distributions import gamma_shape
from dronelib.methods.standardiser import normal_score, varies
from dronelib.methods.traces import measured

MAX_MISSING = 0.02
"""A window may lack this share of its days, so that one lost day does not cost two years."""


def _cyclic_basis(phase: Array, knots: int) -> Array:
    """Cubic B-splines on the circle, at phases from 0 to 1."""
    basis = BSpline.design_matrix(phase * knots, np.arange(-3.0, knots + 4), 3).toarray()
    basis[:, :3] += basis[:, knots:]
    return basis[:, :knots]


def _smooth(values: Array, weights: Array, basis: Array, family: families.Family) -> Array:
    """Fit a generalized linear model to the days that have data, and predict all days."""
    used = weights > 0
    model = GLM(values[used], basis[used], family, var_weights=weights[used]).fit()
    return model.predict(basis)


def daily_spi(precip: xr.DataArray, window: int, *, knots: int = 12) -> xr.DataArray:
    """The SPI of the `window` days that end on each day of one series.

    The gamma's mean and shape and the probability of zero are splines of the date's phase in
    its year, so leap days need no rule. A zero takes the middle of its probability.
    """
    require_rain(precip)
    require_count("window", window)
    time = dates_of(precip["time"])
    day = np.asarray((time - time.min()).days)
    if precip.ndim != 1 or np.bincount(day).max() > 1:
        raise ValueError("daily_spi takes one series with one value a day. Select one site.")
    rain = pd.Series(measured(precip, 0.1).values, day).reindex(range(day.max() + 1))
    windows = rain.rolling(window, min_periods=int(np.ceil(window * (1 - MAX_MISSING))))
    total = (windows.mean() * window).mask(windows.max() == 0, 0).to_numpy()[day]
    dates = xr.DataArray(time).dt
    if np.isfinite(total).sum() < MIN_YEARS * 360:
        raise ValueError(
            f"The series has fewer than {MIN_YEARS} years of whole {window}-day totals. Give a "
            "longer record, or a shorter window."
        )
    if (total > 0).sum() < 10 * knots or not varies(total[total > 0]):
        raise ValueError(
            "The series is constant or nearly always dry, so no law fits it. Give another site."
        )
    phases, place = np.unique((dates.dayofyear - 0.5) / dates.days_in_year, return_inverse=True)
    basis, wet = _cyclic_basis(phases, knots), total > 0

    def by_phase(values: Array, where: Array) -> tuple[Array, Array]:
        n = np.bincount(place[where], minlength=phases.size)
        return np.bincount(place[where], values[where], phases.size) / np.maximum(n, 1), n

    gamma = families.Gamma(families.links.Log())
    mean = _smooth(*by_phase(total, wet), basis, gamma)[place]
    ratio = np.where(wet, total / mean, 1)
    shape = gamma_shape(_smooth(*by_phase(ratio - 1 - np.log(ratio), wet), basis, gamma))[place]
    p_zero = np.zeros(total.size)
    if (total == 0).any():
        share, n = by_phase(total == 0, np.isfinite(total))
        # In a season that is never dry the logit has no finite fit, so no share is quite zero.
        p_zero = _smooth(share.clip(1e-4, 1 - 1e-4), n, basis, families.Binomial())[place]
    p = p_zero + (1 - p_zero) * special.gammainc(shape, shape * total / mean)
    index = precip.copy(data=normal_score(np.where(total == 0, p_zero / 2, p)))
    return labelled(index, precip, "spi", units="1", window=window)


def yearly_extremes(index: xr.DataArray, fewest_days: int = 330) -> pd.DataFrame:
    """The `min` and `max` of a daily index in each year in which it is known on enough days."""
    by_year = pd.Series(index.values).groupby(np.asarray(dates_of(index["time"]).year))
    return by_year.agg(["min", "max"])[by_year.count() >= fewest_days].rename_axis("year")
