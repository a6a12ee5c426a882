"""A daily SPI whose parameters follow cyclic splines through the year (Stagge and Sung 2022)."""

import functools
import warnings
from typing import Any, cast

import numpy as np
import pandas as pd
import xarray as xr
from scipy import special
from scipy.interpolate import BSpline
from statsmodels.genmod import families
from statsmodels.genmod.generalized_linear_model import GLM

from dronelib.methods.core.arrays import (
    MIN_YEARS,
    Array,
    apply_over_dims,
    dates_of,
    labelled,
    require_count,
    require_rain,
)
from dronelib.methods.core.months import ends_of
from dronelib.methods.core.pandas_tables import Function, takes_pandas
from dronelib.methods.core.parallel import progress
from dronelib.methods.core.rainless import measurable_rain
from dronelib.methods.indices.standardiser import MIN_WET_YEARS, normal_score, varies
from dronelib.methods.statistics.distributions import gamma_shape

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
    if np.allclose(values[used], values[used][0], rtol=1e-8, atol=0):
        # A flat curve fits exactly, and statsmodels would divide by the spread around it.
        return np.full(len(basis), values[used][0])
    model = GLM(values[used], basis[used], family, var_weights=weights[used]).fit()
    return model.predict(basis)


def _totals(rain: Array, day: Array, days: int, most_missing: int) -> Array:
    """The rain of the `days` that end on each day. A missing day counts as the others' mean."""
    every_day = pd.Series(rain, day).reindex(range(day.max() + 1))
    windows = every_day.rolling(days, min_periods=days - most_missing)
    return (windows.mean() * days).mask(windows.max() == 0, 0).to_numpy()[day]


def allowed_missing(days: int, max_missing_days: int | None) -> int:
    """How many days a total of so many `days` may lack."""
    most = int(MAX_MISSING * days + 1e-9) if max_missing_days is None else max_missing_days
    if most not in range(days):
        raise ValueError(f"max_missing_days must be a whole number from 0 to {days - 1}.")
    return most


def _require_totals(count: int) -> None:
    if count < MIN_YEARS * 360:
        raise ValueError(
            f"The series has fewer than {MIN_YEARS} years of daily totals to fit. Give a longer "
            "record with a value for each day, or fewer days to a total."
        )


def _unsupported(total: Array, fitted: Array, day_of_year: Array) -> Array:
    """Mark the totals on days of the year for which the calibration has too little to fit.

    The splines would reach there from other seasons, and can then be wrong by any amount. A total
    of zero needs only its probability, so it keeps its index where rain is too rare to fit.
    """
    day = np.minimum(day_of_year, 365)  # only leap years have a day 366

    def too_few(counted: Array) -> Array:
        return np.bincount(day[fitted & counted], minlength=366)[day] < MIN_WET_YEARS

    known, wet = np.isfinite(total), total > 0
    return (known & too_few(known)) | (wet & too_few(wet))


def _scores(total: Array, fitted: Array, place: Array, basis: Array) -> Array:
    """One series' index, from a fit to its `fitted` days. `place` is each day's row of `basis`."""
    sample = np.where(fitted, total, np.nan)
    wet = sample > 0
    _require_totals(np.isfinite(sample).sum())
    if wet.sum() < 10 * basis.shape[1] or not varies(total[wet]):
        raise ValueError(
            "The series is constant or nearly always dry, so no distribution fits it. Give another "
            "site."
        )

    def by_phase(values: Array, where: Array) -> tuple[Array, Array]:
        n = np.bincount(place[where], minlength=len(basis))
        return np.bincount(place[where], values[where], len(basis)) / np.maximum(n, 1), n

    gamma = families.Gamma(families.links.Log())
    mean = _smooth(*by_phase(total, wet), basis, gamma)[place]
    ratio = np.where(wet, total / mean, 1)
    shape = gamma_shape(_smooth(*by_phase(ratio - 1 - np.log(ratio), wet), basis, gamma))[place]
    p_zero = np.zeros(total.size)
    if (total == 0).any():
        share, n = by_phase(sample == 0, np.isfinite(sample))
        # In a season that is never dry the logit has no finite fit, so no share is quite zero.
        p_zero = _smooth(share.clip(1e-4, 1 - 1e-4), n, basis, families.Binomial())[place]
    p = p_zero + (1 - p_zero) * special.gammainc(shape, shape * total / mean)
    return normal_score(np.where(total == 0, p_zero / 2, p))


def _day_numbers(time: Any) -> Array:
    day = np.asarray((time.floor("D") - time.min().replace(hour=0, minute=0, second=0)).days)
    if np.unique(day).size < day.size:
        raise ValueError("daily_spi takes one value a day. Sum finer steps to days first.")
    return day


def _also_as_window(function: Function) -> Function:
    """Programs may still give `days` by its earlier name, `window`."""

    @functools.wraps(function)
    def wrapped(*arguments: Any, **options: Any) -> Any:
        if "window" in options:
            options["days"] = options.pop("window")
        return function(*arguments, **options)

    return cast(Function, wrapped)


@_also_as_window
@takes_pandas
def daily_spi(
    precip: xr.DataArray,
    days: int,
    *,
    knots: int = 12,
    calibration: tuple[int, int] | None = None,
    max_missing_days: int | None = None,
) -> xr.DataArray:
    r"""The SPI of the `days` that end on each day (Stagge and Sung 2022).

    .. math:: \mathrm{SPI} = \Phi^{-1}\big(p_0(t) + (1 - p_0(t))\,G_t(x)\big)

    The gamma's mean and shape and the probability of zero are splines of the date's phase t in
    its year, so leap days need no rule. A zero takes the middle of its probability.

    Parameters
    ----------
    precip
        Daily rain over `time` and any other dimensions. Days may be absent or NaN.
    days
        Days to accumulate.
    knots
        Of the splines. More can follow a sharper rainy season.
    calibration
        First and last year of the fit. All by default.
    max_missing_days
        How many days a total may lack; each counts as the mean of the others. The default is 2% of
        `days`, rounded down, so that one lost day does not cost a year of a long index.

    Returns
    -------
    xarray.DataArray
        The index, shaped like `precip`. Among several series, one that is too short or too dry to
        fit is NaN, with a warning. So is any rain at a time of year that had rain in fewer than
        four years of the calibration.

    Examples
    --------
    >>> time = xr.date_range("1991-01-01", "2020-12-31")
    >>> rain = xr.DataArray(np.random.default_rng(1).gamma(0.4, 6, time.size), {"time": time})
    >>> round(float(daily_spi(rain, 90).std()), 1)
    1.0
    """
    precip = require_rain(precip)
    require_count("days", days)
    require_count("knots", knots)
    most_missing = allowed_missing(days, max_missing_days)
    time = dates_of(precip["time"])
    day, dates = _day_numbers(time), xr.DataArray(time).dt
    phases, place = np.unique((dates.dayofyear - 0.5) / dates.days_in_year, return_inverse=True)
    basis = _cyclic_basis(phases, knots)
    first, last = ends_of(calibration, np.asarray(time.year))
    fitted = np.asarray((time.year >= first) & (time.year <= last))
    years = [max(first, int(time.year.min())), min(last, int(time.year.max()))]
    _require_totals(int((fitted & (day >= days - 1 - most_missing)).sum()))
    day_of_year = dates.dayofyear.values

    def index(rain: Array) -> Array:
        result, unsupported = np.full(rain.shape, np.nan), np.zeros(rain.shape, bool)
        problems = []
        for at in progress(list(np.ndindex(rain.shape[:-1])), "series"):
            total = _totals(rain[at], day, days, most_missing)
            try:
                with np.errstate(all="ignore"):  # the splines may overflow where no rain holds them
                    result[at] = _scores(total, fitted, place, basis)
                unsupported[at] = _unsupported(total, fitted, day_of_year)
            except ValueError as problem:
                problems.append(problem)
        if problems and len(problems) * day.size == precip.size:
            raise problems[0]
        if problems:
            warnings.warn(f"{len(problems)} series are NaN. {problems[0]}", stacklevel=2)
        if unsupported.any():
            warnings.warn(
                f"{unsupported.sum():,} total(s) cannot be fitted, and the index is NaN there: at "
                f"their time of year, fewer than {MIN_WET_YEARS} years of the calibration had "
                "rain. Give a longer calibration period, or more days to a total.",
                stacklevel=2,
            )
        return np.where(unsupported, np.nan, result)

    result = apply_over_dims(
        index, measurable_rain(precip, 0.1), takes=[["time"]], gives={"time": day.size}
    )
    name = f"{days}-day Standardized Precipitation Index"
    return labelled(
        result, precip, "spi", long_name=name, units="1", window=days, calibration=years
    )


def yearly_extremes(index: xr.DataArray, fewest_days: int = 330) -> pd.DataFrame:
    """The lowest and the highest value of a daily index in each year.

    Parameters
    ----------
    index
        One series over `time`, such as that of `daily_spi`.
    fewest_days
        A year in which the index is known on fewer days is left out.

    Returns
    -------
    A table with a row for each `year`, and the columns `min` and `max`.
    """
    by_year = pd.Series(index.values).groupby(np.asarray(dates_of(index["time"]).year))
    return by_year.agg(["min", "max"])[by_year.count() >= fewest_days].rename_axis("year")
